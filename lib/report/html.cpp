// What goes on the page, and in which order.
#include <algorithm>
#include <cmath>
#include <map>

#include "report/charts.hpp"
#include "report/drawings.hpp"
#include "report/escape.hpp"
#include "report/page.hpp"
#include "report/report.hpp"
#include "support/json.hpp"

namespace ftbdd {
namespace report {
namespace {

// These keep the page small for a whole plant.
constexpr size_t kMostRows = 40;
constexpr size_t kRowsAlone = 25;  // of a detailed table, when only one result has it
constexpr size_t kRowsAmongOthers = 10;
constexpr size_t kMostDetailed = 3;  // results in each chapter
constexpr size_t kMostProblems = 8;
constexpr size_t kMostRecorded = 200;

void write_card(Page& page, const Result& result) {
  const std::string_view accuracy = accuracy_of(result);
  page.raw("<div class=\"card\">");
  if (result.bounds && std::isnan(result.value)) {
    page.paragraph(interval_text(*result.bounds), "number interval");
  } else {
    page.paragraph(scientific(result.value), "number");
    if (result.bounds) page.paragraph(interval_text(*result.bounds), "label");
  }
  page.raw("<p><span class=\"badge", is_certain(accuracy) ? "" : " warns", "\">", accuracy,
           "</span> <span class=\"label\">", kind_of(result), "</span></p>\n");
  page.paragraph(result.name, "name");
  page.paragraph(description_of(result), "label");
  page.raw("</div>\n");
}

void write_opening(Page& page, const Results& results) {
  page.raw("<div class=\"cards\">\n");
  for (const Result* result : headline(results)) write_card(page, *result);
  page.raw("</div>\n");
  const std::vector<std::string> found = problems(results);
  if (results.stop || !found.empty()) {
    page.raw("<div class=\"alert\">");
    page.paragraph(results.stop ? "Stopped early: " + results.stop.reason : "Problems", "warns");
    if (!found.empty()) page.list(found, kMostProblems);
    page.raw("</div>\n");
  }
  std::vector<std::string> sentences = caveats(results);
  if (!results.warnings.empty()) {
    sentences.push_back(cat("The record lists ", counted(results.warnings.size(), "warning"), '.'));
  }
  page.paragraph(join(sentences, " "), "caveats");
}

void write_leading_total(Page& page, const Model& model, const Result& total) {
  page.chapter("overview", total.name);
  if (const std::optional<Section> section = cut_sets_section(model, total, kRowsAlone)) {
    page.heading(section->title);
    page.section(*section);
  }
  if (const std::optional<Section> section = importance_section(model, total, kRowsAlone)) {
    page.heading(section->title);
    page.section(*section, importance_chart(*total.importance));
  }
  if (const std::optional<Section> section = group_importance_section(model, total, kRowsAlone)) {
    page.heading(section->title);
    page.section(*section);
  }
}

void write_contributions(Page& page, const Results& results) {
  const auto write = [&](const Section& section) {
    if (section.table.rows.empty()) return;
    page.heading(section.title);
    page.section(section);
  };
  const ResultList leading = headline(results);
  page.chapter("contributions", results.totals.empty() ? "Results" : "Contributions");
  for (const Result* result : leading) write(members_section(results, *result, kMostRows));
  if (everything(results).size() > leading.size()) {
    write(targets_section(results, kMostRows));
    if (results.totals.size() > leading.size()) write(totals_section(results, kMostRows));
  }
  page.chapter("comparison", "Exact against classical");
  const Section comparison = comparison_section(results, kMostRows);
  if (!comparison.table.rows.empty()) page.section(comparison, comparison_chart(results));
  page.chapter("rules", "Rules");
  write(rules_section(results, kMostRows));
}

// A chapter with a part for each of the first few results that `has` something to show.
template <class Has, class Write>
void write_details(Page& page, ResultList list, std::string_view id, std::string_view title,
                   const Has& has, const Write& write) {
  std::erase_if(list, [&](const Result* result) { return !has(*result); });
  page.chapter(id, title);
  for (size_t i = 0; i < std::min(list.size(), kMostDetailed); ++i) {
    const Result& result = *list[i];
    const std::string_view accuracy = accuracy_of(result);
    page.heading(result.name, description_of(result), accuracy == "exact" ? "" : accuracy);
    write(result, list.size() == 1 ? kRowsAlone : kRowsAmongOthers);
  }
  if (list.size() > kMostDetailed) {
    page.paragraph(cat("Left out of this chapter: ", counted(list.size() - kMostDetailed, "result"),
                       ". Choose targets to see theirs, or read the JSON report."),
                   "aside");
  }
}

void write_detailed_chapters(Page& page, const Results& results) {
  const Model& model = *results.model;
  const ResultList list = by_interest(results);
  ResultList others = list;
  std::erase(others, leading_total(results));
  const auto write_if_any = [&](const std::optional<Section>& section, const Figure& figure = {}) {
    if (section) page.section(*section, figure);
  };
  write_details(
      page, list, "phases", "Phases", [](const Result& result) { return !result.phases.empty(); },
      [&](const Result& result, size_t rows) { write_if_any(phases_section(result, rows)); });
  write_details(page, others, "cut-sets", "Cut sets", std::mem_fn(&Result::cut_sets),
                [&](const Result& result, size_t rows) {
                  write_if_any(cut_sets_section(model, result, rows));
                });
  write_details(page, others, "importance", "Importance", std::mem_fn(&Result::importance),
                [&](const Result& result, size_t rows) {
                  write_if_any(importance_section(model, result, rows),
                               importance_chart(*result.importance));
                  write_if_any(group_importance_section(model, result, rows));
                });
  write_details(
      page, list, "crossings", "Importance thresholds", std::mem_fn(&Result::crossings),
      [&](const Result& result, size_t rows) { write_if_any(crossings_section(result, rows)); });
  write_details(
      page, list, "convergence", "Convergence", std::mem_fn(&Result::convergence),
      [&](const Result& result, size_t /*rows*/) { write_if_any(convergence_section(result)); });
  write_details(
      page, list, "gates", "Gates", std::mem_fn(&Result::gates),
      [&](const Result& result, size_t rows) { write_if_any(gates_section(model, result, rows)); });
  write_details(page, list, "time", "Over time", std::mem_fn(&Result::time),
                [&](const Result& result, size_t /*rows*/) {
                  page.paragraph(join(time_section(result, 0)->sentences, " "));
                  for (const Figure& figure : time_charts(*result.time, result.is_frequency)) {
                    page.figure(figure);
                  }
                });
  write_details(page, list, "uncertainty", "Uncertainty", std::mem_fn(&Result::uncertainty),
                [&](const Result& result, size_t /*rows*/) {
                  const Section section = *uncertainty_section(result);
                  page.paragraph(join(section.sentences, " "));
                  page.raw("<div class=\"beside\">");
                  page.figure(histogram_chart(*result.uncertainty, result.is_frequency));
                  page.table(section.table);
                  page.raw("</div>\n");
                });
}

void write_drawings(Page& page, const Drawings& drawings, std::string_view legend) {
  if (!drawings.items.empty()) page.paragraph(legend);
  for (const Drawings::Item& item : drawings.items) {
    page.heading(item.name, item.label);
    page.figure(item.figure);
  }
  page.paragraph(drawings.left_out, "aside");
}

// Sequences often share one diagram, which is then described once.
std::vector<std::string> work_notes(const Results& results) {
  std::map<std::string, size_t> sharers;
  std::vector<std::pair<const Result*, std::string>> distinct;
  for (const Result* result : by_interest(results)) {
    const std::string text = join(workings(*result), " ");
    if (!text.empty() && sharers[text]++ == 0) distinct.emplace_back(result, text);
  }
  std::vector<std::string> notes;
  for (const auto& [result, text] : distinct) {
    const size_t others = sharers[text] - 1;
    notes.push_back(cat(result->name, others > 0 ? cat(" and ", others, " more") : "", ". ", text));
  }
  return notes;
}

void write_record(Page& page, const Results& results) {
  page.chapter("record", "Record of the run");
  page.paragraph(
      "The same version, input and settings give the same results, unless a limit is reached.");
  page.raw("<table class=\"record\">\n<tr><th>Version</th><td>ftbdd " FTBDD_VERSION_TEXT
           "</td></tr>\n");
  const auto write_rows = [&](std::string_view title, const auto& items, size_t most,
                              const auto& markup_of) {
    if (items.empty()) return;
    page.raw("<tr><th>", title, "</th><td>");
    for (size_t i = 0; i < std::min(items.size(), most); ++i) {
      page.raw("<div>", markup_of(items[i]), "</div>\n");
    }
    page.paragraph(left_out(most, items.size(), "first", "items"), "aside");
    page.raw("</td></tr>\n");
  };
  write_rows("Input", results.model->inputs, kMostRecorded, [](const Input& input) {
    return cat(html_text(input.name), " (", html_text(input.format), ")<br/><code>SHA-256 ",
               html_text(input.sha256), "</code>");
  });
  write_rows("Changed values", results.changes, kMostRecorded, [](const NamedValue& change) {
    return cat(html_text(change.name), " = ", change.value);
  });
  write_rows("Work", work_notes(results), kMostProblems, html_text);
  write_rows("Warnings", results.warnings, kRowsAlone, html_text);
  page.raw("</table>\n");

  page.heading("Settings", "Saved as a file, these are a configuration that repeats the run.");
  std::vector<std::string> lines;
  const Json settings =
      Json::parse(settings_json(results.settings), "settings", FTBDD_ERROR_INTERNAL);
  for (const Json& member : settings.members()) {
    lines.push_back(markup(printable_json(cat(json_quoted(member.key()), ": ", member.dump()))));
  }
  page.raw("<pre>{", join(lines, ",\n "), "}</pre>\n");
}

}  // namespace
}  // namespace report

void write_html(const Results& results, const Sink& sink) {
  if (results.scenarios || results.pair_factor)
    fail(FTBDD_ERROR_ARGUMENT, "a batch is written as text, JSON or CSV, and not as HTML");
  using namespace report;
  Page page;
  write_opening(page, results);
  if (const Result* total = leading_total(results))
    write_leading_total(page, *results.model, *total);
  write_contributions(page, results);
  write_detailed_chapters(page, results);
  page.chapter("event-trees", "Event trees");
  write_drawings(page, draw_event_trees(results), "");
  page.chapter("fault-trees", "Fault trees");
  write_drawings(page, draw_fault_trees(results),
                 "A circle is a basic event and a house a constant. A triangle is a gate whose "
                 "inputs are drawn elsewhere, or not at all.");
  write_record(page, results);
  page.finish(title_of(*results.model), sink);
}

}  // namespace ftbdd

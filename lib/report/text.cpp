#include <algorithm>
#include <cmath>

#include "report/batches.hpp"
#include "report/terminal.hpp"

namespace ftbdd {
namespace report {
namespace {

constexpr size_t kIndent = 2;

// How much a report shows. A whole plant in full runs to a thousand pages, so many results that the
// user did not name are cut to what can be read.
struct Extent {
  explicit Extent(const Results& results) {
    constexpr size_t kMostInFull = 40;  // an event tree or two
    if (everything(results).size() <= kMostInFull || !results.settings.targets.empty()) return;
    rows = kMostInFull;
    detailed = 4;
    rows_of_parts = 10;
  }

  size_t rows = kAllRows;
  size_t detailed = SIZE_MAX;       // results that get their sections
  size_t rows_of_parts = kAllRows;  // in those, after the first result
};

void write_value(Terminal& terminal, const Result& result) {
  if (!std::isnan(result.value)) {
    terminal.item(cat(result.name, " = ", scientific(result.value), " (", kind_of(result), ", ",
                      accuracy_of(result), ')'));
    if (result.bounds)
      terminal.paragraph(cat("It lies ", interval_text(*result.bounds), '.'), kIndent);
  } else if (result.bounds) {
    terminal.item(cat(result.name, " is ", interval_text(*result.bounds), " (", kind_of(result),
                      ", ", accuracy_of(result), ')'));
  } else {
    terminal.item(cat(result.name, " has no value"));
  }
  terminal.paragraph(description_of(result), kIndent);
}

void write_rule(Terminal& terminal) {
  terminal.blank_line();
  terminal.paragraph(std::string(Terminal::kWidth, '-'));
}

Table histogram_table(const UncertaintyResult& uncertainty) {
  constexpr double kLongestBar = 40;
  uint64_t highest = 1;
  for (const auto& bin : uncertainty.histogram) highest = std::max(highest, bin.count);
  Table table{{{"From"}, {"To"}, {"Trials"}, {"", Table::Kind::kWord}}};
  for (const auto& bin : uncertainty.histogram) {
    const double share = static_cast<double>(bin.count) / static_cast<double>(highest);
    table.rows.push_back({{scientific(bin.lower, 4)},
                          {scientific(bin.upper, 4)},
                          {cat(bin.count)},
                          {std::string(static_cast<size_t>(std::ceil(kLongestBar * share)), '#')}});
  }
  return table;
}

bool has_details(const Result* result) {
  return !result->phases.empty() || result->cut_sets || result->importance ||
         result->group_importance || result->gates || result->convergence || result->time ||
         result->uncertainty;
}

// `named` when the report has other results, so that these sections need a heading.
void write_details(Terminal& terminal, const Model& model, const Result& result, bool named,
                   size_t cut_sets, size_t rows) {
  for (const std::optional<Section>& section :
       {phases_section(result, rows), cut_sets_section(model, result, cut_sets),
        importance_section(model, result, rows), group_importance_section(model, result, rows),
        crossings_section(result, rows), convergence_section(result),
        gates_section(model, result, rows), time_section(result, rows),
        uncertainty_section(result)}) {
    if (!section) continue;
    if (std::exchange(named, false)) {
      write_rule(terminal);
      write_value(terminal, result);
    }
    terminal.section(*section);
  }
  if (result.uncertainty && !result.uncertainty->histogram.empty()) {
    terminal.blank_line();
    terminal.table(histogram_table(*result.uncertainty));
  }
}

void write_list(Terminal& terminal, std::string_view title, const std::vector<std::string>& items,
                size_t most) {
  if (items.empty()) return;
  terminal.blank_line();
  terminal.paragraph(title);
  for (size_t at = 0; at < std::min(items.size(), most); ++at) terminal.item(items[at], kIndent);
  terminal.paragraph(left_out(most, items.size(), "first", "items"), kIndent);
}

void write_other_details(Terminal& terminal, const Results& results, const Extent& extent) {
  const ResultList all = everything(results);
  ResultList list = extent.detailed < all.size() ? by_interest(results) : all;
  const Result* const total = leading_total(results);
  std::erase_if(list, [&](const Result* each) { return each == total || !has_details(each); });
  const size_t shown = std::min(list.size(), extent.detailed);
  for (const Result* result : std::span(list).first(shown)) {
    write_details(terminal, *results.model, *result, all.size() > 1, extent.rows_of_parts,
                  extent.rows_of_parts);
  }
  if (shown == list.size()) return;
  terminal.blank_line();
  terminal.paragraph(cat("Left out: the details of ", counted(list.size() - shown, "result"),
                         ". Choose targets to see theirs, or read the JSON report."));
}

// The size of a lone target's diagram is of interest; that of each of a hundred is noise.
std::vector<std::string> run_notes(const Results& results, size_t most) {
  std::vector<std::string> notes;
  const bool alone = results.results.size() == 1;
  for (const Result& result : results.results) {
    if ((!alone && !result.mcs_bdd) || results.results.size() > most) continue;
    for (const std::string& sentence : workings(result)) {
      notes.push_back(alone ? sentence : cat(result.name, ": ", sentence));
    }
  }
  notes.push_back(cat("ftbdd " FTBDD_VERSION_TEXT "; mission time ", results.settings.mission_time,
                      " hours; ", counted(results.warnings.size(), "warning"), '.'));
  return notes;
}

}  // namespace
}  // namespace report

void write_text(const Results& results, const Sink& sink) {
  if (results.scenarios) return report::write_scenarios_text(results, sink);
  if (results.pair_factor) return report::write_pairs_text(results, sink);
  using namespace report;
  Terminal terminal(sink);
  const ResultList leading = headline(results);
  const ResultList all = everything(results);
  for (const Result* result : leading) write_value(terminal, *result);
  if (results.stop) terminal.item(cat("Stopped early: ", results.stop.reason));
  for (const std::string& sentence : caveats(results)) terminal.item(sentence);
  const Extent extent(results);
  write_list(terminal, "Problems", problems(results), extent.rows_of_parts);
  const Result* const total = leading_total(results);
  if (total != nullptr && has_details(total)) {
    write_details(terminal, *results.model, *total, true, kAllRows, extent.rows);
    write_rule(terminal);
  }

  const auto write_if_filled = [&](const Section& section) {
    if (!section.table.rows.empty()) terminal.section(section);
  };
  if (all.size() > leading.size()) {
    write_if_filled(totals_section(results, extent.rows));
    write_if_filled(targets_section(results, extent.rows));
  }
  write_if_filled(comparison_section(results, extent.rows));
  write_if_filled(rules_section(results, extent.rows));
  write_other_details(terminal, results, extent);
  write_list(terminal, "Run", run_notes(results, extent.rows), kAllRows);
  terminal.flush();
}

}  // namespace ftbdd

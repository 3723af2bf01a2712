#include <algorithm>
#include <cmath>

#include "report/report.hpp"
#include "report/terminal.hpp"

namespace ftbdd {
namespace report {
namespace {

constexpr size_t kIndent = 2;

void write_value(Terminal& terminal, const Result& result) {
  if (!std::isnan(result.value)) {
    terminal.item(cat(result.name, " = ", scientific(result.value), " (", kind_of(result), ", ",
                      accuracy_of(result), ')'));
  } else if (result.bounds) {
    terminal.item(cat(result.name, " is ", interval_text(*result.bounds), " (", kind_of(result),
                      ", ", accuracy_of(result), ')'));
  } else {
    terminal.item(cat(result.name, " has no value"));
  }
  terminal.paragraph(description_of(result), kIndent);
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

// `named` when the report has other results, so that these sections need a heading.
void write_details(Terminal& terminal, const Model& model, const Result& result, bool named) {
  for (const std::optional<Section>& section :
       {phases_section(result, kAllRows), cut_sets_section(model, result, kAllRows),
        importance_section(model, result, kAllRows),
        group_importance_section(model, result, kAllRows), gates_section(model, result, kAllRows),
        time_section(result, kAllRows), uncertainty_section(result)}) {
    if (!section) continue;
    if (std::exchange(named, false)) {
      terminal.blank_line();
      terminal.paragraph(std::string(80, '-'));
      write_value(terminal, result);
    }
    terminal.section(*section);
  }
  if (result.uncertainty && !result.uncertainty->histogram.empty()) {
    terminal.blank_line();
    terminal.table(histogram_table(*result.uncertainty));
  }
}

void write_list(Terminal& terminal, std::string_view title, const std::vector<std::string>& items) {
  if (items.empty()) return;
  terminal.blank_line();
  terminal.paragraph(title);
  for (const std::string& item : items) terminal.item(item, kIndent);
}

// The size of a lone target's diagram is of interest; that of each of a hundred is noise.
std::vector<std::string> run_notes(const Results& results) {
  std::vector<std::string> notes;
  const bool alone = results.results.size() == 1;
  for (const Result& result : results.results) {
    if (!alone && !result.mcs_bdd) continue;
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
  using namespace report;
  Terminal terminal(sink);
  const ResultList leading = headline(results);
  const ResultList all = everything(results);
  for (const Result* result : leading) write_value(terminal, *result);
  if (results.stop) terminal.item(cat("Stopped early: ", results.stop.reason));
  for (const std::string& sentence : caveats(results)) terminal.item(sentence);
  write_list(terminal, "Problems", problems(results));

  const auto write_if_filled = [&](const Section& section) {
    if (!section.table.rows.empty()) terminal.section(section);
  };
  if (all.size() > leading.size()) {
    write_if_filled(totals_section(results, kAllRows));
    write_if_filled(targets_section(results, kAllRows));
  }
  write_if_filled(comparison_section(results, kAllRows));
  for (const Result* result : all) write_details(terminal, *results.model, *result, all.size() > 1);
  write_list(terminal, "Run", run_notes(results));
  terminal.flush();
}

}  // namespace ftbdd

// The table of a what-if batch, in each format.
#include <algorithm>

#include "report/batches.hpp"
#include "report/terminal.hpp"

namespace ftbdd::report {
namespace {

constexpr std::string_view kWeightedTotal = "weighted total";

class ScenarioTable {
 public:
  explicit ScenarioTable(const Results& results) : rows(results.scenarios.value()) {
    std::set<std::string_view> targets;
    for (const Result& result : results.results) {
      targets.insert(result.name);
      headings.push_back(result.name);
    }
    for (const Result& total : results.totals)
      headings.push_back(total.name + (targets.contains(total.name) ? " (total)" : ""));
    double frequency = kUndefined;
    for (const ScenarioRow& row : rows) {
      if (!std::isnan(row.frequency)) frequency = std::fmax(frequency, 0) + row.frequency;
      has_bounds = has_bounds || !row.bounds.empty();
    }
    if (std::isnan(frequency)) return;
    weighted = row_of({std::string(kWeightedTotal), "", {}, frequency}, results);
  }

  template <class Visit>
  void for_each_row(const Visit& visit) const {
    std::ranges::for_each(rows, visit);
    if (weighted) visit(*weighted);
  }

  std::vector<std::string> problems_of(const ScenarioRow& row) const {
    std::vector<std::string> problems;
    for (const auto& [column, problem] : row.problems)
      problems.push_back(cat(headings[column], ": ", problem));
    return problems;
  }

  const std::vector<ScenarioRow>& rows;
  std::vector<std::string> headings;
  std::optional<ScenarioRow> weighted;  // if some scenario has a frequency
  bool has_bounds = false;
};

}  // namespace

void write_scenarios_text(const Results& results, const Sink& sink) {
  const ScenarioTable table(results);
  Table values{{{"Scenario", Table::Kind::kNames}}};
  if (table.weighted) values.columns.push_back({"Frequency"});
  for (const std::string& heading : table.headings) values.columns.push_back({heading});
  bool all_exact = true;
  double error = kUndefined;
  table.for_each_row([&](const ScenarioRow& row) {
    std::vector<Cell>& cells = values.rows.emplace_back(1, Cell{row.name});
    if (table.weighted) cells.push_back({scientific(row.frequency)});
    for (size_t at = 0; at < row.values.size(); ++at) {
      const double value = row.values[at];
      const std::string_view accuracy = accuracy_of(value, row.is_exact[at] != 0, false);
      if (const auto bounds = row.bounds_of(at))
        error = std::fmax(error, Estimate{value, *bounds}.error());
      all_exact = all_exact && accuracy == "exact";
      cells.push_back({cat(accuracy == "approximate" ? "~" : "", scientific(value))});
    }
  });
  Terminal terminal(sink);
  terminal.paragraph(cat(counted(table.rows.size(), "scenario"),
                         all_exact
                             ? "; every value is exact."
                             : "; not all values are exact: ~ is approximate, - is missing."));
  if (!std::isnan(error)) {
    terminal.paragraph(cat("No value is off by more than ", at_most(error),
                           ". The JSON and CSV reports have each proven interval."));
  }
  if (table.weighted)
    terminal.paragraph(
        "The last row is the sum of the values, each times its scenario's frequency.");
  terminal.table(values);
  table.for_each_row([&](const ScenarioRow& row) {
    for (const std::string& problem : table.problems_of(row))
      terminal.item(cat("In scenario '", row.name, "', ", problem));
  });
  constexpr size_t kMostRankings = 5;  // as for a whole plant
  constexpr size_t kMostRanked = 40;   // events in each
  const ResultList list = by_interest(results);
  for (const Result* result : std::span(list).first(std::min(list.size(), kMostRankings))) {
    std::optional<Section> section = importance_section(*results.model, *result, kMostRanked);
    if (!section) continue;
    section->title = cat("Importance in the weighted total of ", result->name);
    terminal.section(*section);
  }
  terminal.flush();
}

void write_scenarios_csv(const Results& results, CsvWriter& csv) {
  const ScenarioTable table(results);
  csv.fields("scenario");
  if (table.weighted) csv.fields("frequency");
  for (const std::string& heading : table.headings) csv.fields(heading);
  csv.fields("exact", "problem");
  const size_t bounded = table.has_bounds ? table.headings.size() : 0;
  for (size_t at = 0; at < bounded; ++at)
    csv.fields(table.headings[at] + " (lower)", table.headings[at] + " (upper)");
  csv.record();
  table.for_each_row([&](const ScenarioRow& row) {
    csv.fields(row.name);
    if (table.weighted) csv.fields(row.frequency);
    for (const double value : row.values) csv.fields(value);
    csv.fields(std::ranges::count(row.is_exact, 0) == 0, join(table.problems_of(row), "; "));
    for (size_t at = 0; at < bounded; ++at) {
      const Interval bounds = row.bounds_of(at).value_or(Interval{kUndefined, kUndefined});
      csv.fields(bounds.lower, bounds.upper);
    }
    csv.record();
  });
}

bool write_scenarios_json(const Results& results, JsonWriter& json) {
  const ScenarioTable table(results);
  const auto write_cell = [&](const ScenarioRow& row, uint32_t at) {
    json.member("name", table.headings[at]);
    json.member("value", row.values[at]);
    json.member("exact", row.is_exact[at] != 0);
    if (row.problems.contains(at)) json.member("problem", row.problems.at(at));
    const std::optional<Interval> bounds = row.bounds_of(at);
    if (!bounds) return;
    json.key("bounds").object(JsonWriter::kOneLine, [&] {
      json.member("lower", bounds->lower);
      json.member("upper", bounds->upper);
    });
  };
  json.objects("scenarios", JsonWriter::kLines, table.rows, [&](const ScenarioRow& row) {
    json.member("name", row.name);
    if (!std::isnan(row.frequency)) json.member("frequency", row.frequency);
    json.key("results").array(JsonWriter::kLines, [&] {
      for (uint32_t at = 0; at < row.values.size(); ++at)
        json.object(JsonWriter::kOneLine, [&] { write_cell(row, at); });
    });
  });
  return table.weighted.has_value();
}

}  // namespace ftbdd::report

#include "formats/scenarios.hpp"

#include <set>

#include "formats/csv.hpp"
#include "formats/source.hpp"
#include "support/encoding.hpp"
#include "support/files.hpp"

namespace ftbdd {
namespace {

std::vector<std::string> read_header(const CsvReader& rows) {
  if (lower_case(rows.cell(0)) != "scenario") {
    rows.reject("the header must begin with 'scenario', not with ", excerpt(rows.cell(0)),
                "; a comment begins with '# '");
  }
  std::set<std::string_view> events;
  for (size_t i = 1; i < rows.cells().size(); ++i) {
    if (!rows.cell(i).empty() && !events.insert(rows.cell(i)).second) {
      rows.reject("the event '", rows.cell(i), "' has two columns");
    }
  }
  return rows.cells();
}

Scenario read_scenario(const CsvReader& rows, const std::vector<std::string>& header) {
  Scenario scenario{rows.cells()[0], rows.line(), {}};
  if (scenario.name.empty()) rows.reject("the scenario has no name");
  for (size_t i = 1; i < rows.cells().size(); ++i) {
    const std::string cell = lower_case(rows.cell(i));
    if (cell.empty()) continue;
    if (i >= header.size() || header[i].empty()) {
      rows.reject("scenario '", scenario.name, "' has a value in column ", i + 1,
                  ", for which the header names no event");
    }
    const std::optional<double> value = cell == "failed" || cell == "true"     ? 1.0
                                        : cell == "working" || cell == "false" ? 0.0
                                                                               : rows.number(cell);
    if (!value || *value < 0) {
      rows.reject("scenario '", scenario.name, "', event '", header[i],
                  "': ", excerpt(rows.cell(i)), " is not failed, working or a number from 0 up");
    }
    scenario.probabilities.emplace_back(header[i], *value);
  }
  return scenario;
}

}  // namespace

std::vector<Scenario> parse_scenarios(std::string bytes, const std::string& name,
                                      std::vector<std::string>& warnings) {
  const std::string text = decode_text(std::move(bytes), name, warnings);
  CsvReader rows(text, name, CsvReader::Comments::kHashAndBlank);
  if (!rows.next()) fail(FTBDD_ERROR_INPUT, name, ": the file is empty");
  const std::vector<std::string> header = read_header(rows);
  std::vector<Scenario> scenarios;
  std::set<std::string> names;
  while (rows.next()) {
    scenarios.push_back(read_scenario(rows, header));
    if (!names.insert(scenarios.back().name).second) {
      warnings.push_back(cat(name, ':', rows.line(), ": an earlier scenario is also named '",
                             scenarios.back().name, '\''));
    }
  }
  if (scenarios.empty()) rows.reject("there is no scenario below the header");
  return scenarios;
}

std::vector<Scenario> read_scenarios(const std::string& path, std::vector<std::string>& warnings) {
  return parse_scenarios(read_file(path), path, warnings);
}

}  // namespace ftbdd

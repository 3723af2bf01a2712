// A what-if batch: a run for each scenario, on the same diagrams.
#include <algorithm>
#include <set>

#include "api/analysis.hpp"
#include "api/listing.hpp"
#include "formats/csv/scenarios.hpp"
#include "ftbdd/results.h"
#include "report/report.hpp"
#include "support/warnings.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

namespace {

void refuse_unreported(const Settings& settings) {
  const char* key = settings.importance.on                                          ? "importance"
                    : settings.time.on                                              ? "time"
                    : settings.uncertainty.on                                       ? "uncertainty"
                    : settings.convergence                                          ? "convergence"
                    : settings.gates                                                ? "gates"
                    : settings.compare                                              ? "compare"
                    : settings.cut_sets.on && settings.method == MethodName::kExact ? "cut_sets"
                                                                                    : nullptr;
  if (key == nullptr) return;
  fail(FTBDD_ERROR_SETTINGS, key, " has no meaning in a what-if batch, which reports only values");
}

Results run_scenario(Analysis& analysis, const Scenario& scenario, size_t batch_size,
                     const std::string& path) {
  try {
    return analysis.run(scenario.probabilities, batch_size);
  } catch (const Error& error) {
    // What the host would have passed as an argument came from a file here.
    const bool is_input =
        error.status() == FTBDD_ERROR_ARGUMENT || error.status() == FTBDD_ERROR_NOT_FOUND;
    fail(is_input ? FTBDD_ERROR_INPUT : error.status(), path, ':', scenario.line, ": scenario '",
         scenario.name, "': ", error.what());
  }
}

// A house event can change which sequences exist, so columns are found by name.
void add_row(ScenarioTable& table, const std::string& name, const Results& results) {
  std::map<std::string, size_t> columns;
  for (const std::string& target : table.targets) columns.emplace(target, columns.size());
  std::vector<ScenarioTable::Cell> cells(columns.size());
  for (const auto* list : {&results.results, &results.totals}) {
    for (const Result& result : *list) {
      std::string heading = result.name;
      const auto same_name = [&](const Result& other) { return other.name == heading; };
      if (list == &results.totals && std::ranges::any_of(results.results, same_name)) {
        heading += " (total)";
      }
      const auto [column, is_new] = columns.emplace(heading, columns.size());
      if (is_new) table.targets.push_back(heading);
      cells.resize(columns.size());
      cells[column->second] = {result.value, result.exact, result.problem, result.bounds};
    }
  }
  table.rows.push_back({name, std::move(cells)});
}

struct Batch {
  ScenarioTable table;
  std::vector<std::string> warnings;
  Stop stop;
};

Batch run_batch(Analysis& analysis, NamedBytes file) {
  Batch batch;
  std::set<std::string> warned;
  const std::vector<Scenario> scenarios =
      parse_scenarios(std::move(file.bytes), file.name, batch.warnings, &analysis.model(),
                      analysis.settings().encoding);
  if (analysis.settings().strict) refuse_warnings(batch.warnings);
  for (const Scenario& scenario : scenarios) {
    const Results results = run_scenario(analysis, scenario, scenarios.size(), file.name);
    add_row(batch.table, scenario.name, results);
    for (const std::string& warning : results.warnings) {
      if (warned.insert(warning).second) batch.warnings.push_back(warning);
    }
    batch.stop = results.stop;
    if (batch.stop) break;
  }
  return batch;
}

void write_table(ScenarioTable& table, int32_t format, const Sink& sink) {
  for (ScenarioTable::Row& row : table.rows) row.cells.resize(table.targets.size());
  if (format == FTBDD_FORMAT_JSON) return write_json(table, sink);
  if (format == FTBDD_FORMAT_CSV) return write_csv(table, sink);
  write_text(table, sink);
}

// `read` gives the file of scenarios.
template <class Read>
ftbdd_status what_if(ftbdd_analysis* analysis, const Read& read, int32_t format, const char* path,
                     ftbdd_write_fn write, void* user, ftbdd_listing** notes) {
  give_optional(notes, nullptr);
  return call(analysis, [&] {
    const Destination destination(path, write, user);
    up_to(format, FTBDD_FORMAT_CSV, "format");
    refuse_unreported(analysis->analysis.settings());
    Batch batch = run_batch(analysis->analysis, read());
    auto listing = std::make_unique<ftbdd_listing>();
    listing->add_notes(batch.warnings);
    destination.write([&](const Sink& sink) { write_table(batch.table, format, sink); });
    if (notes != nullptr) *notes = listing.release();
    if (batch.stop) batch.stop.raise();
  });
}

}  // namespace

ftbdd_status ftbdd_analysis_what_if_file(ftbdd_analysis* analysis, const char* scenarios,
                                         int32_t format, const char* path, ftbdd_write_fn write,
                                         void* user, ftbdd_listing** notes) {
  const auto read = [&] {
    const std::string file = required_path(scenarios, "scenarios");
    return NamedBytes{file, read_file(file)};
  };
  return what_if(analysis, read, format, path, write, user, notes);
}

ftbdd_status ftbdd_analysis_what_if_buffer(ftbdd_analysis* analysis, const char* bytes,
                                           int64_t size, const char* name, int32_t format,
                                           const char* path, ftbdd_write_fn write, void* user,
                                           ftbdd_listing** notes) {
  const auto read = [&] { return named_bytes(bytes, size, name); };
  return what_if(analysis, read, format, path, write, user, notes);
}

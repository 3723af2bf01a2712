// Batches of scenarios, and of pairs.
#include <cmath>

#include "api/analysis.hpp"
#include "api/listing.hpp"
#include "api/results.hpp"
#include "formats/csv/scenarios.hpp"
#include "report/report.hpp"
#include "support/warnings.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

namespace {

using Scenarios = ftbdd_analysis::Scenarios;

void check_count(size_t count) {
  if (count <= kMaxScenarios) return;
  fail(FTBDD_ERROR_UNSUPPORTED, "there are more scenarios than the limit of ", kMaxScenarios);
}

Scenarios scenarios_in(const Analysis& analysis, NamedBytes file) {
  Scenarios read;
  for (const Scenario& each : parse_scenarios(std::move(file.bytes), file.name, read.warnings,
                                              &analysis.model(), analysis.settings().encoding))
    read.cases.push_back(case_of(analysis.model(), each, file.name));
  return read;
}

NamedBytes file_at(const char* path, const char* name) {
  const std::string file = required_path(path, name);
  return {file, read_file(file)};
}

void add_file(ftbdd_analysis& analysis, NamedBytes file) {
  Scenarios read = scenarios_in(analysis.analysis, std::move(file));
  Scenarios& kept = analysis.scenarios;
  check_count(kept.cases.size() + read.cases.size());
  reserve_more(kept.cases, read.cases.size());
  reserve_more(kept.warnings, read.warnings.size());
  std::ranges::move(read.cases, std::back_inserter(kept.cases));
  std::ranges::move(read.warnings, std::back_inserter(kept.warnings));
}

Results results_of(Analysis& analysis, const Scenarios& scenarios) {
  if (analysis.settings().strict) refuse_warnings(scenarios.warnings);
  Results results = analysis.run_scenarios(scenarios.cases);
  results.warnings.insert(results.warnings.begin(), scenarios.warnings.begin(),
                          scenarios.warnings.end());
  return results;
}

// `read` gives the file of scenarios.
template <class Read>
ftbdd_status what_if(ftbdd_analysis* analysis, const Read& read, int32_t format, const char* path,
                     ftbdd_write_fn write, void* user, ftbdd_listing** notes) {
  give_optional(notes, nullptr);
  return call(analysis, [&] {
    const Destination destination(path, write, user);
    up_to(format, FTBDD_FORMAT_CSV, "format");
    const Results results =
        results_of(analysis->analysis, scenarios_in(analysis->analysis, read()));
    auto listing = std::make_unique<ftbdd_listing>();
    listing->add_notes(results.warnings);
    destination.write([&](const Sink& sink) {
      write_report(results, format, FTBDD_TABLE_RESULTS, sink, Budget());
    });
    if (notes != nullptr) *notes = listing.release();
    if (results.stop) results.stop.raise();
  });
}

}  // namespace

ftbdd_status ftbdd_analysis_what_if_file(ftbdd_analysis* analysis, const char* scenarios,
                                         int32_t format, const char* path, ftbdd_write_fn write,
                                         void* user, ftbdd_listing** notes) {
  const auto read = [&] { return file_at(scenarios, "scenarios"); };
  return what_if(analysis, read, format, path, write, user, notes);
}

ftbdd_status ftbdd_analysis_what_if_buffer(ftbdd_analysis* analysis, const char* bytes,
                                           int64_t size, const char* name, int32_t format,
                                           const char* path, ftbdd_write_fn write, void* user,
                                           ftbdd_listing** notes) {
  const auto read = [&] { return named_bytes(bytes, size, name); };
  return what_if(analysis, read, format, path, write, user, notes);
}

ftbdd_status ftbdd_analysis_add_scenario(ftbdd_analysis* analysis, const char* name,
                                         double frequency, const char* events, const double* values,
                                         int32_t count) {
  return call(analysis, [&] {
    Scenario scenario{std::string(required_text(name, "name")), 0, {}};
    if (!std::isnan(frequency)) scenario.frequency = frequency;
    const std::vector<std::string> names = lines_in(events, "events");
    const std::span<const double> numbers = array(values, count, "values");
    if (names.size() != numbers.size())
      bad_argument("there are ", names.size(), " events and ", count, " values");
    for (size_t at = 0; at < names.size(); ++at)
      scenario.probabilities.emplace_back(names[at], numbers[at]);
    check_count(analysis->scenarios.cases.size() + 1);
    analysis->scenarios.cases.push_back(case_of(analysis->analysis.model(), scenario, ""));
  });
}

ftbdd_status ftbdd_analysis_load_scenarios_file(ftbdd_analysis* analysis, const char* path) {
  return call(analysis, [&] { add_file(*analysis, file_at(path, "path")); });
}

ftbdd_status ftbdd_analysis_load_scenarios_buffer(ftbdd_analysis* analysis, const char* bytes,
                                                  int64_t size, const char* name) {
  return call(analysis, [&] { add_file(*analysis, named_bytes(bytes, size, name)); });
}

ftbdd_status ftbdd_analysis_clear_scenarios(ftbdd_analysis* analysis) {
  return call(analysis, [&] { analysis->scenarios = {}; });
}

ftbdd_status ftbdd_analysis_run_scenarios(ftbdd_analysis* analysis, ftbdd_results** results) {
  return call_running(analysis, results,
                      [&] { return results_of(analysis->analysis, analysis->scenarios); });
}

ftbdd_status ftbdd_analysis_run_pairs(ftbdd_analysis* analysis, const char* components,
                                      double factor, ftbdd_results** results) {
  return call_running(analysis, results, [&] {
    return analysis->analysis.run_pairs(lines_in(components, "components"), factor);
  });
}

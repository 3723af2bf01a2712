// The pairs that must not be out of service together: a batch of each component alone, and each
// two.
#include <cmath>

#include "analysis/batch.hpp"
#include "analysis/overrides.hpp"
#include "support/sorted.hpp"

namespace ftbdd {
namespace {

Case out_of_service(const Model& model, std::initializer_list<EventId> components) {
  Case scenario;
  for (const EventId component : components) {
    scenario.name += cat(scenario.name.empty() ? "" : " and ", model.events[component].name);
    std::vector<EventId> failures = failures_of_components(model, {component});
    if (failures.empty()) failures = {component};  // a house event in every file
    for (const EventId event : failures) scenario.changes.emplace_back(event, 1);
  }
  if (scenario.name.empty()) scenario.name = "nothing out of service";
  return scenario;
}

std::vector<EventId> components_of(const Model& model, std::span<const std::string> patterns) {
  std::vector<EventId> components;
  for (const std::string& pattern : patterns) {
    for (const EventId event : components_matching(model, pattern)) {
      if (model.events[event].initiator)
        fail(FTBDD_ERROR_ARGUMENT, '\'', pattern, "' is an initiating event, and no component");
      components.push_back(model.component_of(event));
    }
  }
  sort_distinct(components);
  std::ranges::sort(components, {},
                    [&](EventId id) -> const std::string& { return model.events[id].name; });
  const size_t count = components.size();
  if (count < 2)
    fail(FTBDD_ERROR_ARGUMENT, "pairs need two components or more, and there are ", count);
  if (count * (count + 1) / 2 >= kMaxScenarios) {
    fail(FTBDD_ERROR_UNSUPPORTED, count, " components make more pairs than the limit of ",
         kMaxScenarios);
  }
  return components;
}

// The rows are those of nothing, of each component, and of each with every earlier one.
std::vector<Pair> pairs_in(const Results& results, size_t column,
                           std::span<const EventId> components, double factor) {
  const std::vector<ScenarioRow>& rows = results.scenarios.value();
  const auto bounds = [&](size_t row) { return rows[row].estimate_of(column).bounds; };
  const auto ratio = [&](size_t row) { return rows[row].values[column] / rows[0].values[column]; };
  // One that may be above the factor is listed.
  const auto is_above = [&](size_t row) {
    return factor == 0 || (bounds(row).upper > 0 && bounds(row).upper >= factor * bounds(0).lower);
  };
  std::vector<Pair> pairs;
  const auto add = [&](size_t row, size_t first, std::optional<size_t> second) {
    if (row >= rows.size() || !is_above(row)) return;
    const Catalog<Event>& events = results.model->events;
    pairs.push_back({events[components[first]].name, second ? events[components[*second]].name : "",
                     rows[row].values[column], ratio(row), ratio(1 + first),
                     second ? ratio(1 + *second) : kUndefined,
                     rows[row].is_exact[column] != 0 && rows[0].is_exact[column] != 0});
  };
  for (size_t at = 0; at < components.size(); ++at) add(1 + at, at, {});
  size_t row = 1 + components.size();
  for (size_t second = 0; second < components.size(); ++second) {
    for (size_t first = 0; first < second && row < rows.size(); ++first, ++row) {
      if (factor == 0 || (!is_above(1 + first) && !is_above(1 + second))) add(row, first, second);
    }
  }
  const auto rank = [](const Pair& pair) { return std::isnan(pair.value) ? 0 : -pair.value; };
  std::ranges::stable_sort(pairs, {}, rank);
  return pairs;
}

}  // namespace

Results Analysis::run_pairs(std::span<const std::string> patterns, double factor) {
  if (!(factor == 0 || (factor > 1 && std::isfinite(factor))))
    fail(FTBDD_ERROR_ARGUMENT, "the factor must be above 1, or 0 for all pairs, and is ", factor);
  const std::vector<EventId> components = components_of(model(), patterns);
  if (settings().targets.empty() && !model().initiators.empty()) {
    std::vector<std::string> totals;
    for (const Consequence& each : model().consequences) {
      if (!each.is_implied) totals.push_back(each.name);
    }
    totals.insert(totals.begin(), "total");
    fail(FTBDD_ERROR_SETTINGS, "pairs need a target whose risk they raise, such as ",
         list_briefly(totals));
  }
  std::vector<Case> cases{out_of_service(model(), {})};
  for (const EventId component : components) cases.push_back(out_of_service(model(), {component}));
  for (size_t second = 0; second < components.size(); ++second) {
    for (size_t first = 0; first < second; ++first)
      cases.push_back(out_of_service(model(), {components[first], components[second]}));
  }
  Results results = run_batch(*state_, cases);
  for (uint32_t at = 0; at < results.results.size() && !results.scenarios->empty(); ++at) {
    const ScenarioRow& base = results.scenarios->front();
    Result& result = results.results[at];
    result.value = base.values[at];
    result.exact = base.is_exact[at] != 0;
    result.bounds = base.bounds_of(at);
    result.problem = base.problems.contains(at) ? base.problems.at(at) : results.stop.reason;
    result.pairs = pairs_in(results, at, components, factor);
  }
  results.scenarios.reset();
  results.pair_factor = factor;
  return results;
}

}  // namespace ftbdd

#include "analysis/cases.hpp"

#include <cmath>

#include "analysis/overrides.hpp"
#include "model/apply_overlays.hpp"
#include "model/ccf.hpp"
#include "support/pattern.hpp"

namespace ftbdd {

std::vector<EventId> components_matching(const Model& model, const std::string& pattern) {
  if (const EventId named = model.events.find(pattern); named != kNone) return {named};
  // The causes that a CCF group has made are failed through their members.
  std::vector<EventId> found = events_matching(model, pattern, [&](EventId id) {
    const Event& event = model.events[id];
    if (event.kind != EventKind::kBasic) return is_ccf_member(model, id);
    return !event.initiator && (model.ccf_groups.empty() || !event.name.starts_with('['));
  });
  if (found.empty()) {
    found =
        events_matching(model, pattern, [&](EventId id) { return !model.events[id].initiator; });
  }
  if (!found.empty()) return found;
  if (is_pattern(pattern))
    fail(FTBDD_ERROR_NOT_FOUND, "the pattern '", pattern, "' matches no event");
  fail(FTBDD_ERROR_NOT_FOUND, "the model has no event '", pattern, "'.",
       suggestion(pattern, model.events.names()));
}

void blame(const Case& scenario, const Error& error) {
  // What the host would have passed as an argument came from a file here.
  const bool is_input = !scenario.place.empty() && (error.status() == FTBDD_ERROR_ARGUMENT ||
                                                    error.status() == FTBDD_ERROR_NOT_FOUND);
  fail(is_input ? FTBDD_ERROR_INPUT : error.status(), scenario.place, "scenario '", scenario.name,
       "': ", error.what());
}

Case case_of(const Model& model, const Scenario& scenario, const std::string& file) {
  Case made{scenario.name,
            file.empty() ? "" : cat(file, ':', scenario.line, ": "),
            {},
            scenario.frequency.value_or(kUndefined)};
  try {
    if (made.frequency < 0 || std::isinf(made.frequency))
      fail(FTBDD_ERROR_ARGUMENT, "the frequency ", made.frequency, " is negative or not finite");
    std::map<EventId, double> values;
    Overrides checked;
    for (const auto& [name, value] : scenario.probabilities) {
      for (const EventId event : components_matching(model, name)) {
        override_event(model, event, value, checked);
        if (values.try_emplace(event, value).first->second == value) continue;
        fail(FTBDD_ERROR_ARGUMENT, model.describe(event), " is given two different values");
      }
    }
    made.changes.assign(values.begin(), values.end());
  } catch (const Error& error) {
    blame(made, error);
  }
  return made;
}

ScenarioRow row_of(const Case& scenario, const Results& results) {
  ScenarioRow row{scenario.name, scenario.frequency};
  const size_t count = results.count();
  for (size_t at = 0; at < count; ++at) {
    row.values.push_back(results.at(at).value);
    row.is_exact.push_back(results.at(at).exact ? 1 : 0);
  }
  for (uint32_t at = 0; at < count; ++at) {
    const Result& result = results.at(at);
    if (result.bounds) row.set_bounds(at, *result.bounds);
    if (!result.problem.empty()) row.problems[at] = result.problem;
  }
  return row;
}

bool changes_logic(const Model& model, const Case& scenario, const std::set<EventId>& changeable) {
  return std::ranges::any_of(scenario.changes, [&](const auto& change) {
    return model.events[change.first].kind != EventKind::kBasic &&
           !changeable.contains(change.first);
  });
}

}  // namespace ftbdd

#include "analysis/changes.hpp"

#include <algorithm>
#include <cmath>

namespace ftbdd {

void Changes::set(const Model& model, std::string_view name, double value, std::string_view user,
                  ftbdd_status unknown) {
  EventId event = model.events.find(name);
  const auto require = [&](bool holds, std::string_view wanted) {
    if (holds) return;
    fail(FTBDD_ERROR_ARGUMENT, model.describe(event), " cannot be set to ", value, ": it takes ",
         wanted);
  };
  if (event != kNone && model.events[event].kind == EventKind::kHouse) {
    require(value == 0 || value == 1, "0 or 1");
    house_states[event] = value == 1;
    return;
  }
  event = basic_event_named(model, name, user, unknown);
  const auto holds_it = [&](const DependentGroup& group) {
    return std::ranges::find(group.members, event) != group.members.end();
  };
  if (model.events[event].initiator) {
    require(value >= 0 && std::isfinite(value), "a frequency");
  } else if (std::ranges::any_of(model.dependent_groups, holds_it)) {
    require(value == 0 || value == 1, "0 or 1, as it is in a dependent group");
  } else {
    require(value >= 0 && value <= 1, "a probability in [0, 1]");
  }
  overrides.events[event] = value;
}

std::vector<NamedValue> Changes::list(const Model& model) const {
  std::vector<NamedValue> all;
  all.reserve(overrides.events.size() + house_states.size() + overrides.parameters.size());
  for (const auto& [id, value] : overrides.events) all.push_back({model.events[id].name, value});
  for (const auto& [id, state] : house_states)
    all.push_back({model.events[id].name, state ? 1.0 : 0.0});
  for (const auto& [id, value] : overrides.parameters)
    all.push_back({model.parameters[id].name, value});
  return all;
}

EventId basic_event_named(const Model& model, std::string_view name, std::string_view user,
                          ftbdd_status status) {
  const EventId event = model.events.find(name);
  if (event == kNone) {
    fail(status, user, ": the model has no event '", name, "'.",
         suggestion(name, model.events.names()));
  }
  if (model.events[event].kind == EventKind::kBasic) return event;
  const bool in_ccf_group = model.events.find(cat('[', name, ']')) != kNone;
  fail(status, user, ": ", model.describe(event), " is not a basic event",
       in_ccf_group ? cat(" but a member of a CCF group; its own failure is '[", name, "]'") : "");
}

uint32_t parameter_named(const Model& model, std::string_view name) {
  const uint32_t found = model.parameters.find(name);
  if (found != kNone) return found;
  fail(FTBDD_ERROR_NOT_FOUND, "the model has no parameter '", name, "'.",
       suggestion(name, model.parameters.names()));
}

}  // namespace ftbdd

#include "analysis/overrides.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/flags.hpp"
#include "model/ccf.hpp"

namespace ftbdd {
namespace {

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

}  // namespace

EventId settable_event_named(const Model& model, std::string_view name, std::string_view user,
                             ftbdd_status status) {
  const EventId event = model.events.find(name);
  if (event != kNone &&
      (model.events[event].kind == EventKind::kHouse || is_ccf_member(model, event)))
    return event;
  return basic_event_named(model, name, user, status);
}

EventId group_member_named(const Model& model, std::string_view name) {
  const EventId named = model.events.find(name);
  if (named != kNone && model.events[named].kind == EventKind::kHouse) {
    for (EventId event = named; event < model.events.size(); ++event) {
      const Event& each = model.events[event];
      if (each.variant_of == named && each.kind == EventKind::kBasic) return event;
    }
  }
  const EventId event = basic_event_named(model, name, "importance.groups", FTBDD_ERROR_SETTINGS);
  if (!model.events[event].initiator) return event;
  fail(FTBDD_ERROR_SETTINGS, "importance.groups: '", name,
       "' is an initiating event, which has a frequency and cannot be failed or working");
}

std::vector<EventId> failures_of_components(const Model& model, std::vector<EventId> events) {
  for (EventId& event : events) event = model.component_of(event);
  events = model.with_variants(std::move(events));
  std::erase_if(events, [&](EventId event) {
    return model.events[event].kind == EventKind::kHouse || model.events[event].initiator;
  });
  return events;
}

uint32_t parameter_named(const Model& model, std::string_view name) {
  const uint32_t found = model.parameters.find(name);
  if (found != kNone) return found;
  fail(FTBDD_ERROR_NOT_FOUND, "the model has no parameter '", name, "'.",
       suggestion(name, model.parameters.names()));
}

void override_event(const Model& model, EventId event, double value, Overrides& overrides) {
  const auto require = [&](bool holds, std::string_view wanted) {
    if (holds) return;
    fail(FTBDD_ERROR_ARGUMENT, model.describe(event), " cannot be set to ", value, ": it takes ",
         wanted);
  };
  if (model.events[event].kind != EventKind::kBasic) {
    require(value == 0 || value == 1,
            is_ccf_member(model, event)
                ? cat("0 or 1, as it is a member of a CCF group; its own failure is '[",
                      model.events[event].name, "]'")
                : "0 or 1");
    overrides.house_states[event] = value == 1;
    if (model.events[event].kind == EventKind::kGate) set_flag(model, event, value == 1, overrides);
    return;
  }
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

std::vector<NamedValue> list_overrides(const Model& model, const Overrides& overrides) {
  std::vector<NamedValue> all;
  for (const auto& [id, value] : overrides.events) all.push_back({model.events[id].name, value});
  for (const auto& [id, state] : overrides.house_states) {
    all.push_back({model.events[id].name, state ? 1.0 : 0.0});
  }
  for (const auto& [id, value] : overrides.parameters) {
    all.push_back({model.parameters[id].name, value});
  }
  return all;
}

// A variant that is a house event is a file's flag, which a change of the component rightly leaves.
std::string warning_of_variants(const Model& model, const Overrides& overrides) {
  if (model.variants.empty()) return "";
  std::vector<EventId> components;
  for (const auto& [event, value] : overrides.events)
    components.push_back(model.component_of(event));
  for (const auto& [event, state] : overrides.house_states)
    components.push_back(model.component_of(event));
  std::vector<std::string> unset;
  for (const EventId event : model.with_variants(std::move(components))) {
    if (model.events[event].kind == EventKind::kBasic && !overrides.events.contains(event) &&
        !overrides.house_states.contains(event))
      unset.push_back(model.events[event].name);
  }
  if (unset.empty()) return "";
  return cat(
      "a change reaches only the files that define its event in that way; to reach the "
      "others, set ",
      list_briefly(unset), " too");
}

std::string warning_of_flags(const Model& model, const Overrides& overrides) {
  std::vector<std::string> flagged;
  for (const auto& [event, value] : overrides.events) {
    if (model.edits.flags.contains(event) || overrides.house_states.contains(event))
      flagged.push_back(model.events[event].name);
  }
  if (flagged.empty()) return "";
  return cat("a flag overrules the probability that was set for ", list_briefly(flagged));
}

double current_probability(const Model& model, EventId id, const Stochastics::Request& now) {
  const Event& event = model.events[id];
  const auto flag = now.overrides->house_states.find(id);
  if (flag != now.overrides->house_states.end()) return flag->second ? 1 : 0;
  if (event.kind == EventKind::kHouse) return event.state ? 1 : 0;
  if (is_ccf_member(model, id)) {
    double any = 0;
    for (const Argument& cause : event.arguments)
      any += (1 - any) * current_probability(model, cause.event, now);
    return any;
  }
  const auto set = now.overrides->events.find(id);
  if (set != now.overrides->events.end()) return set->second;
  Stochastics stochastics(model);
  const uint32_t as_written = stochastics.add_circumstances({});
  if (event.initiator) {
    return stochastics.value_of(stochastics.frequency(id, event.probability, as_written), now);
  }
  const InstanceId instance = stochastics.add_instance(id, event.probability, as_written);
  return stochastics.evaluate(now, Budget()).chance(instance).p;
}

double current_parameter(const Model& model, uint32_t parameter, const Stochastics::Request& now) {
  const auto set = now.overrides->parameters.find(parameter);
  if (set != now.overrides->parameters.end()) return set->second;
  Stochastics stochastics(model);
  const ExpressionId definition = model.parameters[parameter].value;
  return stochastics.value_of(stochastics.compile(definition, stochastics.add_circumstances({})),
                              now);
}

}  // namespace ftbdd

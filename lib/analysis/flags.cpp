#include "analysis/flags.hpp"

#include "model/apply_overlays.hpp"
#include "model/ccf.hpp"
#include "support/pattern.hpp"

namespace ftbdd {
namespace {

// Whether the test holds for the model's own flag on the event, or its lack, under every initiator.
template <class Test>
bool holds_everywhere(const Model& model, EventId event, const Test& test) {
  const auto holds_in = [&](const Edits::Flags& flags) {
    const auto flag = flags.find(event);
    return test(flag != flags.end() ? std::optional(flag->second.action) : std::nullopt);
  };
  return holds_in(model.edits.flags) &&
         std::ranges::all_of(model.edits.flags_of_initiators,
                             [&](const auto& own) { return holds_in(own.second); });
}

}  // namespace

void set_flag(const Model& model, EventId event, bool state, Overrides& overrides) {
  if (model.events[event].initiator) {
    fail(FTBDD_ERROR_ARGUMENT, '\'', model.events[event].name,
         "' is an initiating event, which has a frequency and takes no flag");
  }
  for (const EventId each : model.with_variants({event})) overrides.house_states[each] = state;
}

bool can_switch(const Model& model, EventId event) {
  return !model.events[event].initiator &&
         holds_everywhere(model, event, [](auto action) { return action != FlagAction::kIgnore; });
}

const char* bar_to_switches(const Model& model, const Settings& settings) {
  if (settings.method != MethodName::kExact) return "an approximate method";
  if (model.edits.edits_cut_sets()) return "exclusions or rules, which are built into the logic";
  for (const auto& [name, failed] : settings.given) {
    const EventId event = model.events.find(name);
    if (failed && event != kNone && is_ccf_member(model, event))
      return "a member of a CCF group that is given as failed";
  }
  return nullptr;
}

std::set<EventId> changeable_events(const Model& model, const Settings& settings) {
  if (settings.changeable.empty()) return {};
  if (const char* bar = bar_to_switches(model, settings))
    fail(FTBDD_ERROR_SETTINGS, "changeable does not go with ", bar);
  std::vector<EventId> all;
  for (const std::string& pattern : settings.changeable) {
    const std::vector<EventId> own =
        events_matching(model, pattern, [&](EventId event) { return can_switch(model, event); });
    if (own.empty()) {
      fail(FTBDD_ERROR_SETTINGS, "changeable: '", pattern,
           "' matches no event or gate that can be flagged.",
           suggestion(pattern, model.events.names()));
    }
    all.insert(all.end(), own.begin(), own.end());
  }
  all = model.with_variants(std::move(all));
  std::erase_if(all, [&](EventId event) { return !can_switch(model, event); });
  return {all.begin(), all.end()};
}

std::map<EventId, bool> fixed_flags(const Model& model, const Overrides& overrides,
                                    const std::set<EventId>& changeable) {
  std::map<EventId, bool> fixed = overrides.house_states;
  std::erase_if(fixed, [&](const auto& flag) {
    const Event& event = model.events[flag.first];
    const auto says_the_same = [&](std::optional<FlagAction> own) {
      if (own) return own == (flag.second ? FlagAction::kTrue : FlagAction::kFalse);
      return event.kind == EventKind::kHouse && event.state == flag.second;
    };
    return changeable.contains(flag.first) || holds_everywhere(model, flag.first, says_the_same);
  });
  return fixed;
}

}  // namespace ftbdd

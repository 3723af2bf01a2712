#include <algorithm>

#include "model/apply_overlays.hpp"
#include "model/ccf.hpp"
#include "model/reach.hpp"
#include "support/pattern.hpp"
#include "support/sorted.hpp"
#include "support/walk.hpp"

namespace ftbdd {
namespace {

// Refuses a cycle of exchanges, and passes "ignore" up to the gates that it leaves empty.
void complete(const Model& model, Edits::Flags& flags, Ticker& ticker) {
  if (flags.empty()) return;
  const auto parts = [&](EventId id, const auto& add) {
    const auto flag = flags.find(id);
    if (flag == flags.end()) {
      for (const Argument& argument : model.events[id].arguments) add(argument.event);
    } else if (flag->second.action == FlagAction::kExchange) {
      add(flag->second.replacement);
    }
  };
  const auto finish = [&](EventId id) {
    size_t count = 0;
    std::vector<Place> ignored;
    parts(id, [&](EventId part) {
      ++count;
      const auto flag = flags.find(part);
      if (flag != flags.end() && flag->second.action == FlagAction::kIgnore)
        ignored.push_back(flag->second.place);
    });
    ticker.tick(1 + count);
    if (ignored.empty()) return;
    if (ignored.size() == count) {
      Edits::Flag& flag = flags[id];
      flag = {FlagAction::kIgnore, flag.replacement, ignored[0], true};
    } else if (model.events[id].connective == Connective::kImply) {
      model.reject(ignored[0], "an argument of the implication in ", model.describe(id),
                   " cannot be ignored");
    }
  };
  const auto refuse = [&](const std::vector<EventId>& cycle) {
    std::vector<std::string> names;
    Place place;
    for (const EventId id : cycle) {
      if (!model.events[id].name.empty()) names.push_back(model.events[id].name);
      if (const auto flag = flags.find(id); flag != flags.end()) place = flag->second.place;
    }
    model.reject(place, "this exchange makes a cycle through ", list_briefly(names));
  };
  std::vector<Visit> visits(model.events.size());
  for (EventId id = 0; id < visits.size(); ++id) {
    walk_children_first(
        id, parts, [&](EventId each) -> Visit& { return visits[each]; }, finish, refuse);
  }
}

class EditFinder {
 public:
  EditFinder(const Model& model, const Budget& budget) : model_(model), ticker_(budget) {
    for (const CcfGroup& group : model.ccf_groups)
      members_.insert(group.members.begin(), group.members.end());
  }

  Edits run() {
    std::map<std::string, Edits::Flags> own;
    for (const Overlay& overlay : model_.overlays) {
      for (const Overlay::Flag& flag : overlay.flags) {
        if (flag.initiators.text.empty()) add_flag(flag, edits_.flags);
        for (const std::string& initiator : initiators_of(flag)) add_flag(flag, own[initiator]);
      }
      for (const NamePattern& gates : overlay.exclusions) {
        const auto is_gate = [&](EventId id) { return model_.events[id].kind == EventKind::kGate; };
        for (const EventId gate :
             model_.with_variants(require_events(model_, gates, "gate", is_gate)))
          edits_.exclusions.insert(gate);
      }
      for (const Overlay::Rule& rule : overlay.rules) add_rule(rule);
    }
    for (auto& [initiator, flags] : own) {
      flags.insert(edits_.flags.begin(), edits_.flags.end());
      complete(model_, edits_.flags_of_initiators[initiator] = std::move(flags), ticker_);
    }
    complete(model_, edits_.flags, ticker_);
    place_exclusions(model_, edits_, ticker_);
    return std::move(edits_);
  }

 private:
  std::vector<uint32_t> initiators_matching(std::string_view pattern) const {
    std::vector<uint32_t> found;
    for (uint32_t at = 0; at < model_.initiators.size(); ++at) {
      if (matches(pattern, model_.initiators[at].name)) found.push_back(at);
    }
    return found;
  }

  // An initiating basic event goes by its own name under a gate, and by its tree's before one.
  std::set<std::string> initiators_of(const Overlay::Flag& flag) const {
    if (flag.initiators.text.empty()) return {};
    const std::vector<EventId> events = model_.with_variants(events_matching(
        model_, flag.initiators.text, [&](EventId id) { return model_.events[id].initiator; }));
    std::set<std::string> found;
    for (const EventId event : events) found.insert(model_.events[event].name);
    for (const Initiator& initiator : model_.initiators) {
      if (matches(flag.initiators.text, initiator.name) ||
          std::ranges::binary_search(events, initiator.event))
        found.insert(initiator.name);
    }
    if (!found.empty()) return found;
    model_.reject(flag.initiators.place, '\'', flag.initiators.text, "' matches no initiator.",
                  suggestion(flag.initiators.text, model_.initiators.names()));
  }

  void add_flag(const Overlay::Flag& written, Edits::Flags& flags) {
    const auto is_plain = [&](EventId id) { return !model_.events[id].initiator; };
    constexpr std::string_view kWhat = "event or gate that can be flagged";
    const Place place = written.events.place;
    Edits::Flag flag{written.action, kNone, place};
    if (written.action == FlagAction::kExchange) {
      const std::vector<EventId> others =
          require_events(model_, {written.replacement, place}, kWhat, is_plain);
      if (others.size() > 1)
        model_.reject(place, "'as' takes one event, and '", written.replacement, "' matches ",
                      others.size());
      flag.replacement = others[0];
      if (!std::ranges::all_of(events_under(model_, others), is_plain)) {
        model_.reject(place, "'as' cannot bring in an initiating event");
      }
    }
    const std::vector<EventId> events = model_.with_loop_copies(
        model_.with_variants(require_events(model_, written.events, kWhat, is_plain)));
    for (const EventId event : events) {
      ticker_.tick();
      const Edits::Flag& old = flags.try_emplace(event, flag).first->second;
      if (old.action == flag.action && old.replacement == flag.replacement) continue;
      model_.reject(place, "the flag on ", model_.describe(event), " contradicts another",
                    old.place.file == kNone
                        ? ""
                        : cat(", at ", model_.inputs[old.place.file].name, ':', old.place.line));
    }
  }

  // A member of a CCF group stands for each event that fails it.
  void add_to_choice(const NamePattern& pattern, bool takes_initiators, Edits::Choice& choice) {
    const auto can_occur = [&](EventId id) {
      const Event& event = model_.events[id];
      return event.initiator ? takes_initiators
                             : event.kind != EventKind::kGate || members_.contains(id);
    };
    ticker_.tick(is_pattern(pattern.text) ? model_.events.size() : 1);
    const std::vector<uint32_t> initiators =
        takes_initiators ? initiators_matching(pattern.text) : std::vector<uint32_t>();
    choice.initiators.insert(choice.initiators.end(), initiators.begin(), initiators.end());
    for (const EventId event : model_.with_variants(
             initiators.empty()
                 ? require_events(model_, pattern, "event that a cut set can hold", can_occur)
                 : events_matching(model_, pattern.text, can_occur))) {
      if (!members_.contains(event)) choice.events.push_back(event);
      for (const Argument& cause : model_.events[event].arguments)
        choice.events.push_back(cause.event);
    }
    sort_distinct(choice.events);
    sort_distinct(choice.initiators);
  }

  void add_rule(const Overlay::Rule& written) {
    Edits::Rule rule{written.name.empty() ? cat("rule ", edits_.rules.size() + 1) : written.name,
                     written.place};
    const bool changes = !written.removed.empty() || !written.added.empty();
    if (written.deletes && changes)
      model_.reject(rule.place, "a rule that deletes a set cannot also edit it");
    if (!written.deletes && !changes && !written.is_last) {
      model_.reject(rule.place,
                    "this rule does nothing: it needs 'delete', 'remove', 'add' or 'last'");
    }
    for (const NamePattern& each : written.wanted)
      add_to_choice(each, true, rule.wanted.emplace_back());
    for (const NamePattern& each : written.unwanted) add_to_choice(each, true, rule.unwanted);
    Edits::Choice removed;
    for (const NamePattern& each : written.removed) add_to_choice(each, false, removed);
    rule.removed = std::move(removed.events);
    const auto is_basic = [&](EventId id) {
      return model_.events[id].kind == EventKind::kBasic && !model_.events[id].initiator;
    };
    for (const NamePattern& each : written.added) {
      for (const EventId event :
           require_events(model_, each, "basic event that can be added", is_basic))
        rule.added.push_back(event);
    }
    sort_distinct(rule.added);
    rule.deletes = written.deletes;
    rule.is_last = written.is_last;
    edits_.rules.push_back(std::move(rule));
  }

  const Model& model_;
  Ticker ticker_;
  std::set<EventId> members_;  // of CCF groups
  Edits edits_;
};

// Most likely a misspelling of an event whose probability it was to replace.
void warn_of_idle_events(Model& model) {
  std::set<EventId> used;
  for (const Event& event : model.events) {
    for (const Argument& argument : event.arguments) used.insert(argument.event);
  }
  for (const Step& step : model.steps) used.insert({step.formula.event, step.classical.event});
  for (const Initiator& initiator : model.initiators) used.insert(initiator.event);
  for (const Substitution& substitution : model.substitutions) used.insert(substitution.target);
  for (const Edits::Rule& rule : model.edits.rules)
    used.insert(rule.added.begin(), rule.added.end());
  model.edits.for_each_replacement(
      [&](EventId /*event*/, EventId replacement) { used.insert(replacement); });
  for (const Overlay& overlay : model.overlays) {
    std::vector<std::string> idle;
    for (const NamePattern& event : overlay.events) {
      if (!used.contains(model.events.find(event.text)))
        idle.push_back(cat('\'', event.text, '\''));
    }
    if (idle.empty()) continue;
    model.warn(overlay.events[0].place, "no gate, flag or rule uses the overlay's ",
               idle.size() == 1 ? "event " : "events ", list_briefly(idle));
  }
}

}  // namespace

std::optional<Edits::Flags> overruled_flags(const Model& model, const Edits::Flags& flags,
                                            const std::map<EventId, bool>& states, Ticker& ticker) {
  const auto is_ignored = [&](EventId event) {
    const auto flag = flags.find(event);
    return flag != flags.end() && flag->second.action == FlagAction::kIgnore;
  };
  if (std::ranges::none_of(states, is_ignored, [](const auto& entry) { return entry.first; }))
    return {};
  Edits::Flags written;
  for (const auto& [event, flag] : flags) {
    if (!flag.is_implied) {
      written[event] = flag;
    } else if (flag.replacement != kNone) {
      written[event] = {FlagAction::kExchange, flag.replacement, flag.place};
    }
  }
  for (const auto& [event, state] : states) {
    // An event tree may set a house event again, which a flag here would prevent.
    if (model.events[event].kind == EventKind::kGate) {
      written[event] = {state ? FlagAction::kTrue : FlagAction::kFalse};
    } else if (is_ignored(event)) {
      written.erase(event);
    }
  }
  complete(model, written, ticker);
  return written;
}

void find_edits(Model& model, const Budget& budget) {
  if (model.overlays.empty()) return;
  model.edits = EditFinder(model, budget).run();
  warn_of_idle_events(model);
}

}  // namespace ftbdd

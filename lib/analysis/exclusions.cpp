#include "analysis/exclusions.hpp"

#include <algorithm>
#include <set>

#include "model/resolve.hpp"

namespace ftbdd {
namespace {

// Through gates that only pass one argument on, or negate it.
Argument plainly(const Model& model, Argument argument) {
  while (true) {
    const Event& gate = model.events[argument.event];
    const bool negates = gate.connective == Connective::kNot ||
                         gate.connective == Connective::kNor ||
                         gate.connective == Connective::kNand;
    const bool passes = gate.connective == Connective::kAnd || gate.connective == Connective::kOr;
    if (gate.arguments.size() != 1 || (!negates && !passes)) return argument;
    argument = {gate.arguments[0].event,
                (argument.negated != gate.arguments[0].negated) != negates};
  }
}

// The gate whose logic an argument forbids; NAND and NOR stand for their own negations.
EventId forbidden_by(const Model& model, Argument argument) {
  argument = plainly(model, argument);
  const Event& gate = model.events[argument.event];
  const bool negates = gate.connective == Connective::kNand || gate.connective == Connective::kNor;
  return gate.kind == EventKind::kGate && argument.negated != negates ? argument.event : kNone;
}

// The basic events in the combinations of a gate; none if it has anything but combinations.
std::vector<EventId> combined_events(const Model& model, EventId top, Ticker& ticker) {
  std::vector<EventId> found;
  std::set<EventId> seen;
  for (std::vector<EventId> open{top}; !open.empty();) {
    const Event& gate = model.events[open.back()];
    open.pop_back();
    const bool is_choice =
        gate.connective == Connective::kOr || gate.connective == Connective::kNor;
    if (gate.kind != EventKind::kGate) return {};
    ticker.tick(gate.arguments.size());
    for (const Argument written : gate.arguments) {
      const Argument argument = plainly(model, written);
      const Event& event = model.events[argument.event];
      if (is_choice && argument.negated) return {};
      if (argument.negated || !seen.insert(2 * argument.event + (is_choice ? 1 : 0)).second)
        continue;
      if (is_choice || event.connective == Connective::kAnd) open.push_back(argument.event);
      if (!is_choice && event.kind == EventKind::kBasic && !event.initiator)
        found.push_back(argument.event);
    }
  }
  return found;
}

}  // namespace

PossibleExclusions::PossibleExclusions(const Model& model, const Budget& budget) : model_(model) {
  Ticker ticker(budget);
  std::set<EventId> seen;
  for (const Event& parent : model.events) {
    if (parent.connective != Connective::kAnd || parent.arguments.size() < 2) continue;
    for (const Argument argument : parent.arguments) {
      ticker.tick();
      const EventId gate = forbidden_by(model, argument);
      if (gate == kNone || !seen.insert(gate).second) continue;
      const std::vector<EventId> events = combined_events(model, gate, ticker);
      if (events.empty()) continue;
      std::vector<EventId> rest;
      for (const Argument other : parent.arguments) {
        if (other.event != argument.event) rest.push_back(other.event);
      }
      rest = events_under(model, rest);
      ticker.tick(rest.size());
      std::ranges::sort(rest);
      const Event& named =
          model.events[argument.event].name.empty() ? parent : model.events[argument.event];
      Candidate candidate{cat("the negation of ", model.describe(gate)), named.place, {}, {}};
      for (const EventId event : events) {
        (std::ranges::binary_search(rest, event) ? candidate.shared : candidate.unshared)
            .push_back(event);
      }
      if (!candidate.shared.empty()) candidates_.push_back(std::move(candidate));
    }
  }
  for (const Substitution& each : model.substitutions) {
    if (!each.source.empty()) continue;
    std::vector<EventId> events = events_under(model, {&each.hypothesis.event, 1});
    ticker.tick(events.size() + model.events.size() / 512);
    std::erase_if(events, [&](EventId event) {
      return model.events[event].kind != EventKind::kBasic || model.events[event].initiator;
    });
    candidates_.push_back(
        {cat("substitution '", each.name, '\''), each.place, std::move(events), {}});
  }
}

std::string PossibleExclusions::warning(const Stochastics::Request& now) const {
  // Tags, alignments and seasons are at least this likely, and failures seldom are.
  constexpr double kLikely = 0.25;
  if (candidates_.empty()) return "";
  Stochastics stochastics(model_);
  const uint32_t as_written = stochastics.add_circumstances({});
  const auto probability_of = [&](EventId event) {
    const auto set = now.overrides->events.find(event);
    if (set != now.overrides->events.end()) return set->second;
    const ExpressionId law = model_.events[event].probability;
    try {
      return law == kNone ? 0 : stochastics.value_of(stochastics.compile(law, as_written), now);
    } catch (const Error& error) {
      if (error.status() != FTBDD_ERROR_INPUT) throw;
      return 0.0;  // a run that needs it says what is wrong
    }
  };
  std::string first;
  size_t others = 0;
  for (const Candidate& candidate : candidates_) {
    EventId likely = kNone;
    for (const EventId event : candidate.unshared)
      likely = probability_of(event) == 1 ? event : likely;
    for (const EventId event : candidate.shared)
      likely = probability_of(event) >= kLikely ? event : likely;
    if (likely == kNone || (!first.empty() && ++others > 0)) continue;
    first = cat(
        model_.at(candidate.place), candidate.subject,
        " is read exactly, as a condition on the state of the plant. It holds '",
        model_.events[likely].name, "', of probability ", format_general(probability_of(likely), 3),
        ", and so also removes states in which other cut sets fail. If it is meant to delete or "
        "edit cut sets, this value is too low: state it in an overlay, as an exclusion or a rule, "
        "or use method=mcub");
  }
  return others == 0 ? first : cat(first, "; ", others, " more are like it");
}

}  // namespace ftbdd

// Where an overlay's exclusions act. One that the logic negates acts there, and one that nothing
// negates acts on every target.
#include <algorithm>

#include "model/apply_overlays.hpp"
#include "model/reach.hpp"

namespace ftbdd {
namespace {

bool negates(Connective connective, size_t position) {
  return connective == Connective::kNot || connective == Connective::kNand ||
         connective == Connective::kNor || (connective == Connective::kImply && position == 0);
}

// A gate that only lists exclusions is one itself. Returns those that such a gate lists.
std::set<EventId> gather_exclusions(const Model& model, const Parents& parents,
                                    std::set<EventId>& exclusions) {
  std::set<EventId> gathered;
  const auto is_exclusion = [&](const Argument& argument) {
    return !argument.negated && exclusions.contains(argument.event);
  };
  for (std::vector pending(exclusions.begin(), exclusions.end()); !pending.empty();) {
    const EventId id = pending.back();
    pending.pop_back();
    for (const EventId parent : parents[id]) {
      const Event& gate = model.events[parent];
      const bool is_list = gate.connective == Connective::kOr ||
                           (gate.connective == Connective::kAnd && gate.arguments.size() == 1);
      if (is_list && !exclusions.contains(parent) &&
          std::ranges::all_of(gate.arguments, is_exclusion)) {
        exclusions.insert(parent);
        pending.push_back(parent);
      }
    }
  }
  for (const EventId id : exclusions) {
    if (model.events[id].connective != Connective::kOr && model.events[id].arguments.size() > 1)
      continue;
    for (const Argument& argument : model.events[id].arguments) gathered.insert(argument.event);
  }
  return gathered;
}

// There it would be part of a success, and no exclusion.
void refuse_negation_above(const Model& model, EventId gate, const Parents& parents,
                           const std::vector<bool>& is_negated, Ticker& ticker) {
  std::set<EventId> seen;
  for (std::vector pending(parents[gate]); !pending.empty(); ticker.tick()) {
    const EventId id = pending.back();
    pending.pop_back();
    if (!seen.insert(id).second) continue;
    if (is_negated[id]) {
      model.reject(model.events[id].place, "the exclusion ", model.describe(gate),
                   " is negated only as a part of ", model.describe(id),
                   ", which holds other logic too; negate the exclusion by itself, or name "
                   "the whole gate");
    }
    pending.insert(pending.end(), parents[id].begin(), parents[id].end());
  }
}

// By event: whether some gate or step negates it.
std::vector<bool> negated_events(const Model& model) {
  std::vector<bool> is_negated(model.events.size());
  for (const Event& gate : model.events) {
    for (size_t at = 0; at < gate.arguments.size(); ++at) {
      if (gate.arguments[at].negated || negates(gate.connective, at))
        is_negated[gate.arguments[at].event] = true;
    }
  }
  for (const Step& step : model.steps) {
    if (step.formula.negated) is_negated[step.formula.event] = true;
  }
  return is_negated;
}

}  // namespace

void place_exclusions(const Model& model, Edits& edits, Ticker& ticker) {
  if (edits.exclusions.empty()) return;
  Parents parents = parents_of_events(model);
  const std::vector<bool> is_negated = negated_events(model);
  const std::set<EventId> gathered = gather_exclusions(model, parents, edits.exclusions);
  for (const EventId gate : edits.exclusions) {
    if (is_negated[gate] || gathered.contains(gate)) continue;
    refuse_negation_above(model, gate, parents, is_negated, ticker);
    edits.unused_exclusions.push_back(gate);
  }
  // A flag or an instruction can put an exclusion under an event that has none as it is written.
  edits.for_each_replacement(
      [&](EventId event, EventId replacement) { parents[replacement].push_back(event); });
  for (const Step& step : model.steps) {
    if (step.kind == StepKind::kSetGate) parents[step.formula.event].push_back(step.event);
  }
  edits.holds_exclusion = at_or_above(parents, {edits.exclusions.begin(), edits.exclusions.end()});
}

}  // namespace ftbdd

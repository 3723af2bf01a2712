#include "model/reach.hpp"

#include <set>

namespace ftbdd {

std::vector<EventId> top_gates(const Model& model) {
  std::vector<bool> used(model.events.size());
  const auto use = [&](EventId event) {
    if (event != kNone) used[event] = true;
  };
  for (const Event& event : model.events) {
    for (const Argument& argument : event.arguments) use(argument.event);
  }
  for (const Substitution& substitution : model.substitutions) use(substitution.hypothesis.event);
  for (const EventId gate : model.edits.exclusions) use(gate);
  model.edits.for_each_replacement(
      [&](EventId /*event*/, EventId replacement) { use(replacement); });
  std::vector<EventId> tops;
  for (EventId id = 0; id < model.events.size(); ++id) {
    const Event& event = model.events[id];
    if (event.kind == EventKind::kGate && !event.name.empty() && !used[id]) tops.push_back(id);
  }
  return tops;
}

std::vector<EventId> events_under(const Model& model, std::span<const EventId> tops) {
  std::vector<EventId> found;
  std::vector<bool> seen(model.events.size());
  for (std::vector pending(tops.begin(), tops.end()); !pending.empty();) {
    const EventId event = pending.back();
    pending.pop_back();
    if (seen[event]) continue;
    seen[event] = true;
    found.push_back(event);
    const std::vector<Argument>& arguments = model.events[event].arguments;
    for (size_t at = arguments.size(); at-- > 0;) pending.push_back(arguments[at].event);
  }
  return found;
}

Parents parents_of_events(const Model& model) {
  Parents parents(model.events.size());
  for (EventId gate = 0; gate < parents.size(); ++gate) {
    for (const Argument& argument : model.events[gate].arguments)
      parents[argument.event].push_back(gate);
  }
  return parents;
}

std::vector<bool> at_or_above(const Parents& parents, std::vector<EventId> events) {
  std::vector<bool> is_reached(parents.size());
  while (!events.empty()) {
    const EventId event = events.back();
    events.pop_back();
    if (is_reached[event]) continue;
    is_reached[event] = true;
    events.insert(events.end(), parents[event].begin(), parents[event].end());
  }
  return is_reached;
}

std::vector<uint32_t> consequences_under(const Model& model, uint32_t consequence) {
  std::vector<uint32_t> found;
  std::set<uint32_t> seen{consequence};
  for (std::vector<uint32_t> pending{consequence}; !pending.empty();) {
    const uint32_t id = pending.back();
    pending.pop_back();
    if (!model.consequences[id].is_group) found.push_back(id);
    for (const std::string& member : model.consequences[id].members) {
      const uint32_t inner = model.consequences.find(member);
      if (seen.insert(inner).second) pending.push_back(inner);
    }
  }
  return found;
}

std::pair<const Definition*, StepId> continuation(const Model& model, const Step& step) {
  const auto of = [](const Routine& routine) { return std::pair(&routine, routine.body); };
  switch (step.kind) {
    case StepKind::kSequence: return of(model.sequences[step.target]);
    case StepKind::kBranch: return of(model.branches[step.target]);
    case StepKind::kRule: return of(model.rules[step.target]);
    case StepKind::kLink:
      return {&model.event_trees[step.target], model.event_trees[step.target].initial_state};
    default: return {nullptr, kNone};
  }
}

}  // namespace ftbdd

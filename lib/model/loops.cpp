#include "model/loops.hpp"

#include <algorithm>

#include "model/reach.hpp"

namespace ftbdd {
namespace {

// Depth first. An argument comes before its gate, unless it closes a loop.
std::vector<EventId> finishing_order(const Model& model, Meter& meter) {
  std::vector<EventId> order;
  std::vector<bool> is_seen(model.events.size());
  std::vector<std::pair<EventId, size_t>> path;
  std::vector<EventId> roots = model.listed_targets;
  for (EventId id = 0; id < is_seen.size(); ++id) roots.push_back(id);
  for (const EventId root : roots) {
    if (!is_seen[root]) path.emplace_back(root, 0);
    is_seen[root] = true;
    while (!path.empty()) {
      meter.tick();
      const std::vector<Argument>& arguments = model.events[path.back().first].arguments;
      if (path.back().second == arguments.size()) {
        order.push_back(path.back().first);
        path.pop_back();
      } else if (const EventId next = arguments[path.back().second++].event; !is_seen[next]) {
        is_seen[next] = true;
        path.emplace_back(next, 0);
      }
    }
  }
  return order;
}

// The strongly connected components that have a cycle, by Kosaraju's method, in finishing order.
std::vector<std::vector<EventId>> find_loops(const Model& model, Meter& meter) {
  const std::vector<EventId> order = finishing_order(model, meter);
  std::vector<size_t> ranks(order.size());
  for (size_t at = 0; at < order.size(); ++at) ranks[order[at]] = at;
  const Parents parents = parents_of_events(model);
  std::vector<std::vector<EventId>> loops;
  std::vector<bool> is_placed(order.size());
  for (auto first = order.rbegin(); first != order.rend(); ++first) {
    if (is_placed[*first]) continue;
    is_placed[*first] = true;
    std::vector<EventId> loop{*first};
    for (size_t at = 0; at < loop.size(); ++at) {
      for (const EventId parent : parents[loop[at]]) {
        if (!is_placed[parent]) loop.push_back(parent);
        is_placed[parent] = true;
      }
    }
    if (loop.size() == 1 && std::ranges::count(parents[*first], *first) == 0) continue;
    std::ranges::sort(loop, {}, [&](EventId gate) { return ranks[gate]; });
    loops.push_back(std::move(loop));
  }
  return loops;
}

void unroll(Model& model, const std::vector<EventId>& loop, size_t& copied, Meter& meter) {
  std::map<EventId, size_t> positions;
  std::vector<std::string> names;
  for (const EventId gate : loop) positions.emplace(gate, positions.size());
  for (auto gate = loop.rbegin(); gate != loop.rend(); ++gate) {
    if (!model.events[*gate].name.empty()) names.push_back(model.events[*gate].name);
  }
  const Place place = model.events[loop.back()].place;
  std::set<EventId> closing;
  size_t arguments = 0;
  for (const EventId id : loop) {
    const Event& gate = model.events[id];
    const bool is_monotone = gate.connective == Connective::kAnd ||
                             gate.connective == Connective::kOr ||
                             gate.connective == Connective::kAtLeast;
    arguments += gate.arguments.size();
    for (const Argument& argument : gate.arguments) {
      if (!positions.contains(argument.event)) continue;
      if (argument.negated || !is_monotone) {
        model.reject(gate.place, "the loop through ", list_briefly(names), " has a negation, in ",
                     model.describe(id), ", and so cannot be broken");
      }
      if (positions[argument.event] >= positions[id]) closing.insert(argument.event);
    }
  }
  copied += closing.size() * arguments;
  if (copied > kMaxUnrolledArguments) {
    fail(FTBDD_ERROR_UNSUPPORTED, model.at(place), "breaking the loop through ",
         list_briefly(names), " takes more arguments than the limit of ", kMaxUnrolledArguments);
  }
  model.warn(place, "the logic loop through ", list_briefly(names),
             " is broken: a gate that meets itself is false on that path");
  // By position: the latest copy, which is this round's below the gate in hand.
  std::vector<EventId> latest(loop.size(), model.add_constant(false));
  for (size_t round = 0; round <= closing.size(); ++round) {
    for (size_t at = 0; at < loop.size(); ++at) {
      const Event& gate = model.events[loop[at]];
      Event copy{{"", gate.place}, EventKind::kGate, gate.connective,
                 gate.min,         gate.max,         gate.arguments};
      meter.tick(copy.arguments.size());
      for (Argument& argument : copy.arguments) {
        if (positions.contains(argument.event)) argument.event = latest[positions[argument.event]];
      }
      if (round == closing.size()) {
        model.events[latest[at] = loop[at]].arguments = std::move(copy.arguments);
        continue;
      }
      latest[at] = model.add(std::move(copy));
      model.loop_copies.emplace(loop[at], latest[at]);
    }
  }
}

}  // namespace

void break_loops(Model& model, Meter& meter) {
  size_t copied = 0;
  for (const std::vector<EventId>& loop : find_loops(model, meter))
    unroll(model, loop, copied, meter);
  for (const Step& step : model.steps) {
    if (step.kind != StepKind::kSetGate || !model.loop_copies.contains(step.event)) continue;
    fail(FTBDD_ERROR_UNSUPPORTED, model.at(step.place), "set-gate cannot change ",
         model.describe(step.event), ", which is on a loop");
  }
}

}  // namespace ftbdd

#include "model/cycles.hpp"

#include "model/reach.hpp"
#include "support/walk.hpp"

namespace ftbdd {
namespace {

// `named(node)` is the definition to show for a node of a cycle, or null.
template <class Children, class Named>
void refuse_cycles(const Model& model, size_t count, std::string_view kind, Meter& meter,
                   const Children& children, const Named& named) {
  std::vector<Visit> visits(count);
  // Most nodes have only finished children by their turn, and need no walk.
  for (uint32_t node = 0; node < count; ++node) {
    bool is_finished = true;
    children(node, [&](uint32_t child) { is_finished &= visits[child] == Visit::kDone; });
    if (is_finished) visits[node] = Visit::kDone;
  }
  for (uint32_t root = 0; root < count; ++root) {
    walk_children_first(
        root, children, [&](uint32_t node) -> Visit& { return visits[node]; },
        [&](uint32_t /*node*/) { meter.tick(); },
        [&](const std::vector<uint32_t>& cycle) {
          std::vector<const Definition*> path;
          for (const uint32_t node : cycle) path.push_back(named(node));
          reject_cycle(model, kind, path);
        });
  }
}

}  // namespace

void refuse_gate_cycles(const Model& model, Meter& meter) {
  refuse_cycles(
      model, model.events.size(), "gates", meter,
      [&](EventId gate, const auto& add) {
        for (const Argument& argument : model.events[gate].arguments) add(argument.event);
      },
      [&](EventId gate) { return &model.events[gate]; });
}

void refuse_parameter_cycles(const Model& model, Meter& meter) {
  if (model.parameters.empty()) return;
  refuse_cycles(
      model, model.expressions.size(), "parameters", meter,
      [&](ExpressionId id, const auto& add) { for_each_part(model, id, add); },
      [&](ExpressionId id) {
        const uint32_t parameter = model.expressions[id].parameter;
        return parameter == kNone ? nullptr : &model.parameters[parameter];
      });
}

void reject_cycle(const Model& model, std::string_view kind,
                  std::span<const Definition* const> path) {
  constexpr size_t kMostShown = 40;
  std::vector<std::string> names;
  Place place;
  for (const Definition* definition : path) {
    if (definition == nullptr || definition->name.empty()) continue;
    if (names.empty()) place = definition->place;
    if (names.size() <= kMostShown) {
      names.push_back(names.size() < kMostShown ? definition->name : "...");
    }
  }
  if (!names.empty()) names.push_back(names.front());
  model.reject(place, "a cycle of ", kind, ": ", join(names, " -> "),
               kind == "gates" ? ". If it is a logic loop, set loops=break" : "");
}

}  // namespace ftbdd

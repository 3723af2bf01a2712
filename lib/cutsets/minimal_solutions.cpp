#include "cutsets/minimal_solutions.hpp"

#include <unordered_map>

#include "support/threads.hpp"

namespace ftbdd {
namespace {

using dd::Edge;
using Levels = std::unordered_map<uint32_t, dd::Level>;

// One order for all modules: each module's level is followed by those of its own inputs.
Levels nest_levels(const std::vector<Reach>& reaches, std::vector<Family::Item>& items) {
  std::unordered_map<uint32_t, const Reach*> by_module;
  for (const Reach& reach : reaches) by_module[reach.module] = &reach;
  Levels levels;
  std::vector<uint32_t> pending(reaches[0].variables.rbegin(), reaches[0].variables.rend());
  while (!pending.empty()) {
    const uint32_t input = pending.back();
    pending.pop_back();
    levels[input] = static_cast<dd::Level>(items.size());
    items.push_back(is_module(input) ? Family::Item{} : Family::Item{input});
    if (!is_module(input)) continue;
    const std::vector<uint32_t>& inner = by_module[input - kModuleInput]->variables;
    pending.insert(pending.end(), inner.rbegin(), inner.rend());
  }
  return levels;
}

Edge solve_module(const dd::Diagram& bdd, Edge root, const Levels& levels, dd::Zbdd& zbdd) {
  Buffer<Edge> solutions(bdd.nodes.memory(), (root | 1U) + size_t{1});
  solutions[root] = 1;
  for (Edge edge = root; edge > dd::kTrue; --edge) {
    if (solutions[edge] == 0) continue;
    const auto [high, low] = bdd.cofactors(edge);
    solutions[high] = solutions[low] = 1;
  }
  solutions[dd::kFalse] = dd::kEmpty;
  solutions[dd::kTrue] = dd::kBase;
  for (const dd::Diagram::Layer& layer : bdd.layers) {
    const auto level = levels.find(layer.variable);
    if (level == levels.end()) continue;
    for (Edge edge = 2 * layer.first; edge < 2 * layer.end && edge <= root; ++edge) {
      if (solutions[edge] == 0) continue;
      zbdd.tick();
      const auto [high, low] = bdd.cofactors(edge);
      const Edge with = zbdd.drop_supersets(solutions[high], solutions[low]);
      solutions[edge] = zbdd.node(level->second, with, solutions[low]);
    }
  }
  return solutions[root];
}

}  // namespace

LiveFamily minimal_solutions(const Forest& forest, Forest::Root root, const Budget& budget) {
  LiveFamily family(budget);
  if (root.edge == dd::kFalse || dd::complement_bit(root.edge) != 0) {
    family.root = root.edge == dd::kFalse ? dd::kEmpty : dd::kBase;
    return family;
  }
  const std::vector<Reach> reaches = reach_of(forest, root, budget);
  const Levels levels = nest_levels(reaches, family.items);
  with_stack_for(levels.size(), [&] {
    std::vector<Edge> modules(levels.size(), dd::kNoEdge);
    for (const Reach& reach : reaches) {
      const Edge solutions =
          solve_module(forest.modules[reach.module].diagram, reach.edge, levels, *family.zbdd);
      const bool is_top = &reach == reaches.data();
      (is_top ? family.root : modules[levels.at(kModuleInput + reach.module)]) = solutions;
    }
    family.root = expand_modules(*family.zbdd, family.root, modules);
  });
  return family;
}

}  // namespace ftbdd

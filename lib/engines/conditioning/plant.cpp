#include "engines/conditioning/plant.hpp"

#include <map>

#include "logic/cone.hpp"

namespace ftbdd::conditioning {

Plant::Plant(const Graph& whole, std::span<const Formula> formulas, const Instances& all_instances,
             const Valuation& valuation, const Budget& budget)
    : instances(all_instances) {
  Flat flat = flatten(whole, formulas, {}, Flattening::kComponents, budget);
  graph = std::move(flat.graph);
  roots = std::move(flat.roots);
  for (const uint32_t origin : flat.origins) {
    const Literal literal = literal_at(whole, origin);
    FTBDD_ASSERT(!literal.is_negated());
    by_variable.push_back(literal.instance());
  }
  rough = rough_probabilities(
      graph, [&](uint32_t variable) { return valuation.chance(by_variable[variable]).p; });
  std::map<uint32_t, std::vector<uint32_t>> members;
  for (uint32_t node = 1; node < graph.size(); ++node) {
    if (group_of(node) != kNone) members[group_of(node)].push_back(node);
  }
  for (auto& [group, nodes] : members) ties.push_back(std::move(nodes));
}

}  // namespace ftbdd::conditioning

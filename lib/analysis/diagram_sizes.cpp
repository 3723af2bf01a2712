#include "analysis/diagram_sizes.hpp"

#include <algorithm>
#include <set>

namespace ftbdd {

void DiagramSizes::Sum::add(const Sum& other) {
  nodes += other.nodes;
  variables += other.variables;
  modules += other.modules;
  attempts += other.attempts;
  if (hardest == nullptr || (other.hardest != nullptr && other.hardest->work > hardest->work)) {
    hardest = other.hardest;
  }
}

DiagramSizes::DiagramSizes(const Compilation& diagrams) : diagrams_(diagrams) {
  for (const Forest& forest : diagrams.forests()) {
    std::vector<Sum>& sums = sums_.emplace_back();
    for (const ModuleDiagram& module : forest.modules) {
      Sum own{0, 0, 1, module.attempts, module.order.empty() ? nullptr : &module};
      const auto add_input = [&](uint32_t input) {
        own.add(is_module(input) ? sums[input - kModuleInput] : Sum{.variables = 1});
      };
      for (const dd::Diagram::Layer& layer : module.diagram.layers) {
        own.nodes += layer.end - layer.first;
        add_input(layer.variable);
      }
      if (module.elimination) std::ranges::for_each(module.elimination->inputs, add_input);
      sums.push_back(own);
    }
  }
}

std::optional<DiagramStatistics> DiagramSizes::of(const Problem& problem,
                                                  const Target& target) const {
  Sum sum;
  std::set<std::pair<uint32_t, uint32_t>> counted;
  for (const uint32_t term : target.terms) {
    const Compilation::Location* at = diagrams_.find(problem.terms[term].formula);
    if (at == nullptr) return {};
    if (!dd::is_terminal(at->root.edge) && counted.emplace(at->forest, at->root.module).second) {
      sum.add(sums_[at->forest][at->root.module]);
    }
  }
  return DiagramStatistics{sum.nodes, sum.variables, sum.modules, sum.attempts,
                           sum.hardest != nullptr ? sum.hardest->order : "as given"};
}

}  // namespace ftbdd

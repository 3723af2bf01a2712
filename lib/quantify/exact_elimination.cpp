// The part of ExactForest for modules that are solved by variable elimination.

#include <algorithm>

#include "quantify/exact.hpp"

namespace ftbdd {

elimination::Laws ExactForest::laws_for(const Elimination& module, const Valuation& valuation,
                                        const Buffer<double>& values) const {
  elimination::Laws laws(module.block_starts.size() - 1);
  std::vector<uint32_t> literals;
  for (size_t block = 0; block < laws.size(); ++block) {
    const auto inputs = std::span(module.inputs)
                            .subspan(module.block_starts[block],
                                     module.block_starts[block + 1] - module.block_starts[block]);
    if (is_module(inputs[0])) {
      const Forest::Root child{inputs[0] - kModuleInput,
                               forest_.module_behind(inputs[0]).diagram.roots[0]};
      laws[block] = {values[place_of(child) ^ 1U], values[place_of(child)]};
      continue;
    }
    if (inputs.size() > elimination::kLargestBlock) continue;  // then no plan uses it
    for (size_t state = 0; state < size_t{1} << inputs.size(); ++state) {
      literals.assign(inputs.begin(), inputs.end());
      for (size_t at = 0; at < inputs.size(); ++at) literals[at] ^= ~(state >> at) & 1U;
      laws[block].push_back(membership_.probability(literals, valuation));
    }
  }
  return laws;
}

void ExactForest::run_eliminations(const Valuation& valuation, const Budget& budget) {
  const auto& modules = forest_.modules;
  if (std::ranges::none_of(modules, [](const auto& each) { return each.elimination != nullptr; })) {
    return;
  }
  stops_.clear();
  eliminated_.clear();
  for (uint32_t index = 0; index < modules.size(); ++index) {
    const size_t outputs = modules[index].elimination ? modules[index].diagram.roots.size() : 0;
    for (size_t output = 0; output < outputs; ++output) {
      eliminated_.push_back({offsets_[index] + 2 * (output + 1), {kUndefined, kUndefined}});
    }
  }
  // The values of the diagrams are renewed whenever one that is needed rests on a new result.
  Buffer<double> values(budget.memory());
  std::vector<bool> is_stale(modules.size());
  auto result = eliminated_.begin();
  for (uint32_t index = 0; index < modules.size(); ++index) {
    const Elimination* own = modules[index].elimination.get();
    const auto inherit = [&](uint32_t input) {
      if (!is_module(input)) return;
      if (is_stale[input - kModuleInput]) is_stale[index] = true;
      const auto stop = stops_.find(input - kModuleInput);
      if (stop != stops_.end()) stops_.emplace(index, stop->second);
    };
    for (const dd::Diagram::Layer& layer : modules[index].diagram.layers) inherit(layer.variable);
    if (own == nullptr) continue;
    std::ranges::for_each(own->inputs, inherit);
    const auto first = std::exchange(result, result + std::ssize(own->plans));
    if (stops_.contains(index)) continue;
    const Stop stop = until_stopped([&] {
      budget.check();
      if (values.empty() || is_stale[index]) {
        values = probabilities(valuation, budget);
        is_stale.assign(modules.size(), false);
      }
      const elimination::Laws laws = laws_for(*own, valuation, values);
      auto next = first;
      for (const elimination::Plan& plan : own->plans) next++->second = run(plan, laws, budget);
    });
    if (stop) stops_.emplace(index, stop);
    is_stale[index] = true;
  }
}

const Stop* ExactForest::stop_of(Forest::Root root) const {
  const auto found = stops_.find(root.module);
  return found != stops_.end() ? &found->second : nullptr;
}

}  // namespace ftbdd

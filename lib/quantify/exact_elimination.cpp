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

void ExactForest::inherit_stops(uint32_t module) {
  const auto inherit = [&](uint32_t input) {
    if (!is_module(input)) return;
    const Stop* stop = stop_of({input - kModuleInput, forest_.module_behind(input).as_input()});
    if (stop != nullptr) stops_.emplace(module, *stop);
  };
  const ModuleDiagram& own = forest_.modules[module];
  for (const dd::Diagram::Layer& layer : own.diagram.layers) inherit(layer.variable);
  if (own.elimination) std::ranges::for_each(own.elimination->inputs, inherit);
}

void ExactForest::run_eliminations(const Valuation& valuation, const Budget& budget) {
  if (eliminated_.empty()) return;
  // Like a pass over the diagrams, a few tenths of a second of elimination may follow the deadline.
  constexpr double kBriefCost = 1e9;
  Budget grace(budget.memory());
  grace.start(0, budget.threads(), nullptr);
  double brief_cost = 0;
  Buffer<double> values(budget.memory());
  size_t evaluated = 0;
  stops_.clear();
  for (uint32_t module = 0; module < forest_.modules.size(); ++module) {
    inherit_stops(module);
    const Elimination* own = forest_.modules[module].elimination.get();
    if (own == nullptr) continue;
    Eliminated& kept = eliminated_.at(module);
    Eliminated last{std::exchange(kept.laws, {}), kept.chances};
    std::ranges::fill(kept.chances, std::nullopt);
    if (stops_.contains(module)) continue;
    const Stop stop = until_stopped([&] {
      evaluate_modules(evaluated, module, {&valuation, 1}, values, grace);
      evaluated = module;
      kept.laws = laws_for(*own, valuation, values);
      if (kept.laws == last.laws) kept.chances = std::move(last.chances);
      for (size_t at = 0; at < own->plans.size(); ++at) {
        if (kept.chances[at]) continue;
        const elimination::Plan& plan = own->plans[at];
        const bool is_brief = brief_cost + plan.cost <= kBriefCost;
        if (is_brief) brief_cost += plan.cost;
        kept.chances[at] = run(plan, kept.laws, is_brief ? grace : budget);
      }
    });
    if (stop) stops_.emplace(module, stop);
  }
}

const Stop* ExactForest::stop_of(Forest::Root root) const {
  const auto stop = stops_.find(root.module);
  if (stop == stops_.end()) return nullptr;
  const auto own = eliminated_.find(root.module);
  const bool is_done = own != eliminated_.end() && own->second.chances[dd::index_of(root.edge) - 1];
  return is_done ? nullptr : &stop->second;
}

}  // namespace ftbdd

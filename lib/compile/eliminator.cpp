#include "compile/eliminator.hpp"

#include <algorithm>

namespace ftbdd {
namespace {

// A pair of nodes takes about as long as 200 multiplications.
constexpr double kCostPerPair = 200;

ModuleDiagram stand_in(const Module& module, std::vector<elimination::Plan> plans,
                       const MemoryPtr& memory) {
  ModuleDiagram built(memory);
  built.diagram.nodes.assign(1 + plans.size(), {dd::kFalse, dd::kFalse});
  uint32_t width = 0;
  for (uint32_t output = 0; output < plans.size(); ++output) {
    built.diagram.roots.push_back((output + 1) << 1U | sign_of(module.outputs[output]));
    built.work += static_cast<uint64_t>(plans[output].cost / kCostPerPair);
    width = std::max(width, plans[output].width);
  }
  built.order = cat("elimination(width=", width, ')');
  built.elimination = std::make_unique<Elimination>(
      Elimination{std::move(plans), module.inputs, module.block_starts});
  return built;
}

bool search_hard(elimination::Planner& planner, const Module& module, double cost) {
  constexpr uint64_t kMostStepsPerArgument = 8192;
  return planner.search(cost, kMostStepsPerArgument * (module.arguments.size() + 1));
}

}  // namespace

elimination::Planner& Eliminator::planner() {
  if (!planner_) planner_.emplace(module_, node_of(module_.outputs[0]), seed_, budget_);
  return *planner_;
}

bool Eliminator::beats(double pairs) {
  // A diagram can answer more questions, and answer them again faster, so cheap ones are built.
  constexpr double kFewestPairs = 5e5;
  constexpr double kBenefitOfDoubt = 8;
  constexpr double kPairsPerStep = 4;
  if (pairs < kFewestPairs) return false;
  has_won_ = planner().search(kBenefitOfDoubt * kCostPerPair * pairs,
                              static_cast<uint64_t>(pairs / kPairsPerStep));
  return has_won_;
}

// Whoever sets a small limit does not expect a long run either.
bool Eliminator::fits_memory() {
  constexpr double kCostPerByte = 64;
  return search_hard(planner(), module_,
                     kCostPerByte * static_cast<double>(budget_.memory()->limit()));
}

ModuleDiagram Eliminator::finish() {
  std::vector<elimination::Plan> plans;
  plans.push_back(planner().finish());
  return stand_in(module_, std::move(plans), budget_.memory());
}

ModuleDiagram eliminate(const Module& module, uint64_t seed, const Budget& budget) {
  std::vector<elimination::Plan> plans;
  for (const Lit output : module.outputs) {
    elimination::Planner planner(module, node_of(output), seed, budget);
    if (!search_hard(planner, module, kInfinity)) {
      fail(FTBDD_LIMIT_MEMORY, "engine=elimination found no tables that fit the memory limit of ",
           budget.memory()->limit() >> 20U, " MB (limits.memory_mb); a BDD may be smaller");
    }
    plans.push_back(planner.finish());
  }
  return stand_in(module, std::move(plans), budget.memory());
}

}  // namespace ftbdd

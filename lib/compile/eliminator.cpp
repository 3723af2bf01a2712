#include "compile/eliminator.hpp"

#include <algorithm>

namespace ftbdd {
namespace {

// A pair of nodes takes about as long as 200 multiplications.
constexpr double kCostPerPair = 200;

uint64_t patience_for(const Module& module) {
  constexpr uint64_t kMostStepsPerArgument = 8192;
  return kMostStepsPerArgument * (module.arguments.size() + module.inputs.size());
}

std::vector<uint32_t> output_nodes(const Module& module) {
  std::vector<uint32_t> nodes(module.outputs.size());
  std::ranges::transform(module.outputs, nodes.begin(), node_of);
  std::ranges::sort(nodes);
  nodes.erase(std::unique(nodes.begin(), nodes.end()), nodes.end());
  return nodes;
}

// `plan_for(node)` gives the plan of each output node, or nothing.
template <class PlanFor>
std::optional<ModuleDiagram> stand_in(const Module& module, const MemoryPtr& memory,
                                      const PlanFor& plan_for) {
  const std::vector<uint32_t> nodes = output_nodes(module);
  ModuleDiagram built(memory);
  Elimination elimination{{}, module.inputs, module.block_starts, Allowance(memory)};
  uint32_t width = 0;
  for (const uint32_t node : nodes) {
    std::optional<elimination::Plan> plan = plan_for(node);
    if (!plan) return {};
    elimination.allowance.take(plan->footprint());
    built.work += static_cast<uint64_t>(plan->cost / kCostPerPair);
    width = std::max(width, plan->width);
    elimination.plans.push_back(std::move(*plan));
  }
  built.diagram.nodes.assign(1 + nodes.size(), {dd::kFalse, dd::kFalse});
  for (const Lit output : module.outputs) {
    const auto plan = std::ranges::lower_bound(nodes, node_of(output)) - nodes.begin();
    built.diagram.roots.push_back(static_cast<dd::Edge>(plan + 1) << 1U | sign_of(output));
  }
  built.order = cat("elimination(width=", width, ')');
  built.elimination = std::make_unique<Elimination>(std::move(elimination));
  return built;
}

}  // namespace

bool Eliminator::search(double cost, uint64_t steps) {
  if (!planner_) {
    if (output_nodes(module_).size() != 1) return false;
    auto network = elimination::network_of(module_, node_of(module_.outputs[0]));
    if (!network) return false;
    planner_.emplace(std::move(*network), options_.room_for_tables, options_.seed, budget_);
  }
  return planner_->search(cost, steps);
}

bool Eliminator::beats(double pairs) {
  // A diagram can answer more questions, and answer them again faster, so cheap ones are built.
  constexpr double kFewestPairs = 5e5;
  constexpr double kBenefitOfDoubt = 8;
  constexpr double kPairsPerStep = 4;
  if (pairs < kFewestPairs) return false;
  const double pairs_per_run = pairs / static_cast<double>(options_.expected_runs);
  has_won_ = search(kBenefitOfDoubt * kCostPerPair * pairs_per_run,
                    static_cast<uint64_t>(pairs / kPairsPerStep));
  return has_won_;
}

// Whoever sets a small limit does not expect a long run either.
bool Eliminator::fits_memory() {
  constexpr double kCostPerByte = 64;
  return search(kCostPerByte * static_cast<double>(budget_.memory()->limit()),
                patience_for(module_));
}

ModuleDiagram Eliminator::finish() {
  return *stand_in(module_, budget_.memory(),
                   [&](uint32_t /*node*/) { return planner_->finish(); });
}

std::optional<ModuleDiagram> eliminate(const Module& module, const CompileOptions& options,
                                       const Budget& budget) {
  return stand_in(module, budget.memory(), [&](uint32_t node) -> std::optional<elimination::Plan> {
    auto network = elimination::network_of(module, node);
    if (!network) return {};
    elimination::Planner planner(std::move(*network), options.room_for_tables, options.seed,
                                 budget);
    if (planner.search(kInfinity, patience_for(module))) return planner.finish();
    fail(FTBDD_LIMIT_MEMORY, "engine=elimination found no tables that fit the memory limit of ",
         budget.memory()->limit() >> 20U, " MB (limits.memory_mb); a BDD may be smaller");
  });
}

}  // namespace ftbdd

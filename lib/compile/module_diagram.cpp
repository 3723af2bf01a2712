#include "compile/module_diagram.hpp"

#include <numeric>

#include "compile/chain.hpp"
#include "compile/eliminator.hpp"
#include "compile/race.hpp"

namespace ftbdd {
namespace {

// One gate is symmetric in its arguments, so every order is as good as any other.
bool needs_no_order(const Module& module) { return module.gates.size() <= 1; }

std::vector<uint32_t> given_order(const Module& module) {
  std::vector<uint32_t> order(module.block_count());
  std::iota(order.begin(), order.end(), 0U);
  return order;
}

ModuleDiagram build_one_gate(const Module& module, std::span<const InputUse> inputs, Upkeep upkeep,
                             const Budget& budget) {
  ModuleDiagram built(budget.memory());
  if (is_chain(module, inputs) && upkeep.truncation == 0) {
    built.diagram = chain_for(module, inputs, budget.memory());
    return built;
  }
  upkeep.reordering = nullptr;
  Builder builder(module, inputs, given_order(module), upkeep, budget);
  builder.advance(UINT64_MAX);
  built.diagram = builder.diagram(budget);
  return built;
}

}  // namespace

ModuleDiagram build_module(const Module& module, std::span<const InputUse> inputs,
                           const CompileOptions& options, const Budget& budget) {
  if (needs_no_order(module)) return build_one_gate(module, inputs, options.upkeep, budget);
  if (options.engine == ValueEngine::kElimination) {
    if (auto eliminated = eliminate(module, options, budget)) return std::move(*eliminated);
  }
  const bool has_rival =
      options.engine == ValueEngine::kAuto && options.ordering->kind() == PluginKind::kStrategy;
  Eliminator rival(module, options, budget);
  Race race(module, inputs, options, budget, has_rival ? &rival : nullptr);
  const Stop stop = until_stopped([&] { race.run(); });
  ModuleDiagram built(budget.memory());
  if (has_rival && (rival.has_won() || stop.status == FTBDD_LIMIT_MEMORY)) {
    race.drop_all();
    if (!rival.has_won() && !rival.fits_memory()) stop.raise();
    built = rival.finish();
  } else {
    const Race::Attempt* best = race.keep_best();
    if (best == nullptr) stop.raise();
    // What did finish is worth a moment past the deadline.
    const Budget unlimited;
    built.diagram = best->builder->diagram(stop ? unlimited : budget);
    built.stop = stop;
    built.order =
        best->plugin->label() + (best->shuffle ? cat(", shuffled, seed ", best->seed) : "");
    built.work = best->outcome.work;
  }
  built.attempts = race.attempt_count();
  return built;
}

std::vector<uint32_t> first_order(const Module& module, const CompileOptions& options,
                                  const Budget& budget) {
  if (needs_no_order(module)) return given_order(module);
  return Race(module, std::nullopt, options, budget).orders(1).front();
}

std::vector<std::vector<uint32_t>> candidate_orders(const Module& module,
                                                    const CompileOptions& options,
                                                    const Budget& budget) {
  constexpr size_t kFewGates = 8;
  constexpr size_t kCandidates = 8;
  if (module.gates.size() <= kFewGates) return {first_order(module, options, budget)};
  return Race(module, std::nullopt, options, budget).orders(kCandidates);
}

}  // namespace ftbdd

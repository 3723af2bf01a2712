#pragma once

#include "compile/builder.hpp"
#include "elimination/plan.hpp"
#include "support/allowance.hpp"
#include "support/error.hpp"

namespace ftbdd {

struct CompileOptions {
  const Plugin* ordering = nullptr;
  uint64_t seed = 0;
  Upkeep upkeep{};
  // Gives up on a module once no attempt has finished within this much work.
  uint64_t work_limit = UINT64_MAX;
  ValueEngine engine = ValueEngine::kBdd;
  // How often the result will be quantified. A diagram is built once, an elimination run each time.
  uint64_t expected_runs = 1;
  size_t room_for_tables = 0;  // the bytes that one elimination may take
};

// What gives the probabilities of a module's outputs, and nothing else, without a diagram.
struct Elimination {
  std::vector<elimination::Plan> plans;  // for the diagram's nodes, from 1 on
  std::vector<uint32_t> inputs;          // these two as in the module
  std::vector<uint32_t> block_starts;
  Allowance allowance;
};

// A module's diagram, whose variables are the module's inputs.
struct ModuleDiagram {
  explicit ModuleDiagram(const MemoryPtr& memory) : diagram(memory) {}

  // The function that an input of another module stands for.
  dd::Edge as_input() const { return diagram.roots[0] & ~1U; }

  dd::Diagram diagram;  // after a stop, the roots that were not finished are kNoEdge
  // If set, the diagram has no layers: only a node for each plan, to hold its probability.
  std::unique_ptr<const Elimination> elimination;
  Stop stop;
  std::string order;  // which one won
  uint64_t work = 0;
  uint32_t attempts = 0;
};

// Builds the module under the order of an ordering plugin, or those that a strategy tries; or
// plans its elimination, as `options.engine` allows.
ModuleDiagram build_module(const Module& module, std::span<const InputUse> inputs,
                           const CompileOptions& options, const Budget& budget);

// The order of blocks that build_module() would try first.
std::vector<uint32_t> first_order(const Module& module, const CompileOptions& options,
                                  const Budget& budget);

// The first few distinct orders that it would try.
std::vector<std::vector<uint32_t>> candidate_orders(const Module& module,
                                                    const CompileOptions& options,
                                                    const Budget& budget);

}  // namespace ftbdd

#pragma once

#include "compile/builder.hpp"
#include "support/error.hpp"

namespace ftbdd {

struct CompileOptions {
  const Plugin* ordering = nullptr;
  uint64_t seed = 0;
  Upkeep upkeep{};
  // Gives up on a module once no attempt has finished within this much work.
  uint64_t work_limit = UINT64_MAX;
};

// A module's diagram, whose variables are the module's inputs.
struct ModuleDiagram {
  explicit ModuleDiagram(const MemoryPtr& memory) : diagram(memory) {}

  // The function that an input of another module stands for.
  dd::Edge as_input() const { return diagram.roots[0] & ~1U; }

  dd::Diagram diagram;  // after a stop, the roots that were not finished are kNoEdge
  Stop stop;
  std::string order;  // which one won
  uint64_t work = 0;
  uint32_t attempts = 0;
};

// Builds the module under the order of an ordering plugin, or those that a strategy tries.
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

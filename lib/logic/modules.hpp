#pragma once

#include <vector>

#include "logic/graph.hpp"
#include "support/budget.hpp"

namespace ftbdd {

// Variables that must stay adjacent and within one module: by variable id, the number of its
// block, or kUntied. Ids past the end are untied.
using Ties = std::vector<uint32_t>;
inline constexpr uint32_t kUntied = UINT32_MAX;

// An input of a module is a variable's id, or kModuleInput plus the index of an earlier module.
inline constexpr uint32_t kModuleInput = 1U << 31U;
inline bool is_module(uint32_t input) { return input >= kModuleInput; }

// A part of the graph that shares nothing with the rest, and so can be solved alone. Its literals
// number first its inputs and then its gates, which come children first.
struct Module {
  struct Gate {
    Op op;
    uint32_t min;
    uint32_t first;
    uint32_t count;
  };

  std::span<const Lit> arguments_of(const Gate& gate) const {
    return {arguments.data() + gate.first, gate.count};
  }
  size_t block_count() const { return block_starts.size() - 1; }

  std::vector<uint32_t> inputs;
  std::vector<uint32_t> block_starts;  // block b is inputs [block_starts[b], block_starts[b + 1])
  std::vector<Gate> gates;
  std::vector<Lit> arguments;
  std::vector<Lit> outputs;  // if the module is an input of another, it stands for the first
  uint32_t height = 0;       // above the modules that have only variables as inputs
};

struct Decomposition {
  // Where a root is found. A constant root has no module, and its value for `output`.
  struct Root {
    uint32_t module;
    uint32_t output;
  };
  static constexpr uint32_t kConstant = UINT32_MAX;

  std::vector<Module> modules;  // children first
  std::vector<Root> roots;
};

// Finds the modules in linear time (Dutuit and Rauzy, 1996), after giving independent arguments of
// a gate a gate of their own. Without `nested`, it only separates roots that share nothing.
Decomposition decompose(const Formulas& formulas, const Ties& ties, bool nested,
                        const Budget& budget);

}  // namespace ftbdd

#pragma once

#include <vector>

#include "logic/graph.hpp"
#include "model/literal.hpp"
#include "support/budget.hpp"

namespace ftbdd {

// A block is some variables that must stay adjacent, and within one module. This gives the number
// of each variable's block; one that has kNoBlock, or lies past the end, is a block by itself.
using Blocks = std::vector<uint32_t>;
inline constexpr uint32_t kNoBlock = UINT32_MAX;

enum class ModuleId : uint32_t {};

// A variable of the graph, or an earlier module.
class ModuleInput {
 public:
  explicit ModuleInput(uint32_t variable = 0) : code_(variable) {}
  explicit ModuleInput(ModuleId module) : code_(kModule | number_of(module)) {}

  bool is_module() const { return code_ >= kModule; }
  ModuleId module() const {
    FTBDD_ASSERT(is_module());
    return ModuleId{code_ - kModule};
  }
  uint32_t variable() const {
    FTBDD_ASSERT(!is_module());
    return code_;
  }
  // The variables of a problem's graph are the codes of literals.
  Literal literal() const { return Literal::from_code(variable()); }

 private:
  static constexpr uint32_t kModule = 1U << 31U;

  uint32_t code_;
};

// A part of the graph that shares nothing with the rest, and so can be solved alone. Its nodes are
// first its inputs and then its gates, which come children first.
struct Module {
  struct Gate {
    Op op;
    uint32_t min;
    uint32_t first;
    uint32_t count;
  };

  std::span<const Formula> arguments_of(const Gate& gate) const {
    return {arguments.data() + gate.first, gate.count};
  }
  size_t block_count() const { return block_starts.size() - 1; }
  // How often each node is an argument or an output.
  std::vector<uint32_t> count_uses() const;

  std::vector<ModuleInput> inputs;
  std::vector<uint32_t> block_starts;  // block b is inputs [block_starts[b], block_starts[b + 1])
  std::vector<Gate> gates;
  std::vector<Formula> arguments;
  // A module that is an input of another stands for its first output. That one is false when all
  // inputs are, so that the module has cut sets as an event has.
  std::vector<Formula> outputs;
  uint32_t height = 0;               // above the modules that have only variables as inputs
  const Module* siblings = nullptr;  // all those of its decomposition, by their ids
};

// Where a formula is found among the modules.
struct ModuleOutput {
  static constexpr ModuleId kNoModule{UINT32_MAX};

  bool is_constant() const { return module == kNoModule; }

  ModuleId module;
  uint32_t output;  // of a constant, its value
};

struct Decomposition {
  Decomposition() = default;
  Decomposition(Decomposition&&) = default;  // which leaves the modules where they are
  Decomposition& operator=(Decomposition&&) = default;

  // Once all modules are there.
  void link_modules() {
    for (Module& module : modules) module.siblings = modules.data();
  }
  // The modules that some roots rest on, children first.
  std::vector<ModuleId> modules_under(std::span<const uint32_t> chosen_roots) const;

  IdVector<ModuleId, Module> modules;  // children first; each is an input of one other at most
  std::vector<ModuleOutput> roots;
};

// Finds the modules in linear time (Dutuit and Rauzy, 1996), after giving independent arguments of
// a gate a gate of their own.
Decomposition decompose(const Formulas& formulas, const Blocks& blocks, const Budget& budget);

}  // namespace ftbdd

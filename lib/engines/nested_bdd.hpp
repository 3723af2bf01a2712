#pragma once

#include <functional>

#include "dd/bdd.hpp"
#include "logic/modules.hpp"

namespace ftbdd {

// A formula's BDD in pieces: a diagram for each module, in which a variable may stand for another.
struct NestedBdd {
  dd::Edge root_edge() const {
    return root.is_constant() ? root.output : diagram_of(root.module).roots[root.output];
  }

  const IdVector<ModuleId, Module>& modules;
  ModuleOutput root;
  std::function<const dd::Diagram&(ModuleId)> diagram_of;
};

// The variables that some functions of the diagram test, from the top down.
std::vector<uint32_t> variables_tested(const dd::Diagram& diagram, std::span<const dd::Edge> edges,
                                       const Budget& budget);

// One order for all that the formula depends on: each module's level is followed by the levels of
// its own inputs.
struct NestedOrder {
  static constexpr dd::Level kUnused = dd::kTerminalLevel;

  struct Piece {
    ModuleId module;
    dd::Edge edge;
    dd::Level own_level;            // unused for the root's module
    std::vector<dd::Level> levels;  // by input
  };

  NestedOrder(const NestedBdd& bdd, const Budget& budget);

  std::vector<ModuleInput> inputs;  // by level
  std::vector<Piece> pieces;        // parents first; none for a constant
};

// The formula as one BDD, over the levels of `order`.
dd::Edge flatten(const NestedBdd& nested, const NestedOrder& order, dd::Bdd& bdd);

// Whether no failure ever repairs the formula.
bool is_coherent(const NestedBdd& nested, const Budget& budget);

}  // namespace ftbdd

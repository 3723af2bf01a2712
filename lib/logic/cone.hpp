#pragma once

#include <map>

#include "logic/modules.hpp"
#include "model/literal.hpp"

// The cone of some formulas is all that lies under them. Work on a cone takes time in proportion to
// its own size, which is what lets a plant of many event trees be solved tree by tree.
namespace ftbdd {

// Sorted, and so children first; without the constant.
std::vector<uint32_t> nodes_under(const Graph& graph, std::span<const Formula> formulas);
// These two are for a problem's graph, whose variables are the codes of literals.
inline Literal literal_at(const Graph& graph, uint32_t node) {
  FTBDD_ASSERT(graph.op(node) == Op::kVariable);
  return Literal::from_code(graph.value(node));
}
std::vector<Literal> literals_under(const Graph& graph, std::span<const Formula> formulas);

// A cone as a graph of its own, whose variables are numbered afresh from 0.
struct Cone {
  Cone(const Graph& graph, std::span<const Formula> roots, const Blocks& all_blocks,
       const Budget& budget);

  Formulas formulas;
  std::vector<Literal> literals;  // by variable, as are the blocks
  Blocks blocks;
};

// Rewrites the cone and cuts it into modules, whose variables are again those of `graph`.
Decomposition modules_of(const Graph& graph, std::span<const Formula> roots, const Blocks& blocks,
                         const Budget& budget);

// A copy of the cone in which some variables are constants.
Formulas with_constants(const Graph& graph, std::span<const Formula> roots,
                        const std::map<uint32_t, bool>& constants, const Budget& budget);

// Whether every variable lies under an even number of negations, and under no exclusive or. A
// formula may be coherent without this.
bool looks_coherent(const Graph& graph, Formula formula);

}  // namespace ftbdd

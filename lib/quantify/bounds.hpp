#pragma once

#include "compile/module_diagram.hpp"
#include "quantify/macro_edges.hpp"

namespace ftbdd {

struct Interval {
  double lower = 0;
  double upper = 1;
};

// Proven bounds on the probabilities of formulas whose diagrams are out of reach. They are
// tightened until they meet, or until the time or the memory runs out.
std::vector<Interval> prove_bounds(const Graph& graph, std::span<const Lit> formulas,
                                   const Ties& ties, const Membership& membership,
                                   const Valuation& valuation, const CompileOptions& options,
                                   const Budget& budget);

}  // namespace ftbdd

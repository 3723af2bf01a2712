#pragma once

#include "analysis/results.hpp"
#include "analysis/solution.hpp"

namespace ftbdd {

// The solution is prepared, under the exact method. Refuses more than `max_nodes` nodes.
DiagramView view_diagram(const Model& model, const Solution& solution, const Target& target,
                         const Valuation& valuation, size_t max_nodes, const Budget& budget);

}  // namespace ftbdd

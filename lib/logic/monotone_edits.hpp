#pragma once

#include <optional>

#include "logic/graph.hpp"
#include "support/budget.hpp"

// Edits of cut sets that can be made in the logic, with no cut set ever found.
//
// The sets of a coherent f that lack the event a are those of f with a false. So deleting the sets
// that hold both a and b gives f(a = 0) or f(b = 0), and adding r to them gives the same, or r and
// f. Either edit passes through an OR, and through any gate with only one argument that it touches.
// The logic therefore keeps its shape, and is copied only below the gates where a and b meet.
namespace ftbdd {

struct MonotoneEdit {
  std::vector<std::vector<Formula>> wanted;  // a set matches if it holds a variable of each list
  Formula added;                             // false deletes the set
};

// `formula` must look coherent. Nothing if the edits would make it many times larger.
std::optional<Formula> apply_monotone_edits(Graph& graph, Formula formula,
                                            std::span<const MonotoneEdit> edits, Ticker& ticker);

// The union of the minimal cut sets of `formula`, leaving out its conjuncts that `successes` has
// too. Nothing unless each other negation is of plain combinations of variables.
std::optional<Formula> widen_exclusions(Graph& graph, Formula formula, Formula successes,
                                        Ticker& ticker);

}  // namespace ftbdd

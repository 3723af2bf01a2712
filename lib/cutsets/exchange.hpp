#pragma once

#include "cutsets/live_family.hpp"
#include "logic/problem.hpp"

namespace ftbdd {

// Applies the problem's exchanges to each set, and minimises the result. Every hypothesis is tested
// on the set as it was. The levels of the result follow `problem.ties`.
LiveFamily apply_exchanges(const Family& family, const Problem& problem, const Budget& budget);

// A cutoff that keeps every set which the exchanges could bring within `cutoff`.
Cutoff cutoff_before_exchanges(Cutoff cutoff, const Problem& problem,
                               std::span<const double> weights);

}  // namespace ftbdd

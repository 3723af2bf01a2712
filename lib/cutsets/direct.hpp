#pragma once

#include "compile/module_diagram.hpp"
#include "cutsets/live_family.hpp"

namespace ftbdd {

// The minimal solutions of a formula by the direct method of Jung, Han and Ha: gate by gate as
// ZBDDs, subsumed and truncated at every step, with no BDD. It finds at least those within the
// cutoff, given each variable's weight.
LiveFamily direct_cut_sets(const Graph& graph, Lit formula, const Ties& ties, const Cutoff& cutoff,
                           std::span<const double> weights, const CompileOptions& options,
                           const Budget& budget);

}  // namespace ftbdd

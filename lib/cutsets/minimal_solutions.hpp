#pragma once

#include "compile/forest.hpp"
#include "cutsets/live_family.hpp"

namespace ftbdd {

// The minimal sets of variables that make the function true while all others are false (Rauzy's
// second decomposition). A variable's id is its literal.
LiveFamily minimal_solutions(const Forest& forest, Forest::Root root, const Budget& budget);

}  // namespace ftbdd

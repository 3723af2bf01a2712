#pragma once

#include "model/model.hpp"
#include "model/reach.hpp"
#include "support/budget.hpp"

namespace ftbdd {

// Replaces every reference by what it names, and checks the model as a whole: undefined names,
// wrong kinds, cycles, events in two groups. An undeclared event becomes a basic event without a
// probability, with a warning. The overlays' end states, distributions and exclusive events become
// ordinary definitions. Throws at the first error, leaving the model of no further use.
void resolve(Model& model, const Budget& budget, bool breaks_loops = false);

// The part of resolve() that concerns event trees.
void resolve_event_trees(Model& model, const Budget& budget);

}  // namespace ftbdd

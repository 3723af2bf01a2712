#pragma once

#include "model/model.hpp"
#include "support/budget.hpp"

namespace ftbdd {

// Turns each member of a CCF group into an OR gate over new basic events, one for each subset of
// the group that contains it, named "[a]", "[a b]". The model must be resolved.
void expand_ccf_groups(Model& model, const Budget& budget);

}  // namespace ftbdd

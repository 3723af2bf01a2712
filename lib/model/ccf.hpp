#pragma once

#include "model/model.hpp"
#include "support/budget.hpp"

namespace ftbdd {

// Turns each member of a CCF group into an OR gate over new basic events, one for each subset of
// the group that contains it, named "[a]", "[a b]". The model must be resolved.
void expand_ccf_groups(Model& model, const Budget& budget);

// After the expansion. Its arguments are then its own failure, and its common causes.
bool is_ccf_member(const Model& model, EventId event);

// Factors may be expressions, so their range is known only at evaluation. The expansion therefore
// passes them through sums that bear the group's name and say what must hold of the result.
enum class Guard : uint8_t { kNothing, kProbability, kUnitSum, kPositiveSum };
Guard guard_of(const Expression& expression);

}  // namespace ftbdd

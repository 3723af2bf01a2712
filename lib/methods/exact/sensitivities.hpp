#pragma once

#include "methods/exact/blends.hpp"

// These are safe side by side for different terms, once the blender is prepared.
namespace ftbdd {

// Fills in the terms of one solution, with a pass backwards for each of the blender's mixes.
void add_solved_sensitivities(const LocatedTerms::InSolution& own,
                              const Probabilities& probabilities, Blender& blender,
                              const Request& request, ByTerm<Sensitivities>& found);

// An event that only decides between the sequences of a union has no effect on it, which is worth a
// row.
void add_cancelled_events(std::span<const TermId> terms, Blender& blender,
                          const Valuation& valuation, Sensitivities& found);

}  // namespace ftbdd

#pragma once

#include "cutsets/family.hpp"
#include "quantify/exact.hpp"
#include "quantify/sensitivity.hpp"

namespace ftbdd {

// For all events at once, in one pass down the diagrams. `probabilities` is the pass up.
Sensitivities exact_sensitivities(const ExactForest& exact, Forest::Root root,
                                  const Valuation& valuation, const Buffer<double>& probabilities,
                                  const Budget& budget);

// Fills in the exact probability of the union of each event's minimal cut sets, which takes a BDD
// for each event.
void add_fussell_vesely(Sensitivities& sensitivities, const Family& cut_sets,
                        const Membership& membership, const Valuation& valuation,
                        const Budget& budget);

}  // namespace ftbdd

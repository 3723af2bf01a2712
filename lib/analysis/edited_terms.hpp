#pragma once

#include "methods/method.hpp"

namespace ftbdd {

// Thrown where the exact meaning of exclusions and rules would need cut sets that cannot all be
// had. It is no Error, since the analysis goes on by another method.
struct FamiliesOutOfReach : std::runtime_error {
  FamiliesOutOfReach()
      : runtime_error(
            "the exclusions and rules act on cut sets, and not all of those are within reach") {}
};

// Gives exclusions and rules their exact meaning: each piece of a term becomes the union of its
// edited cut sets, which is Rauzy's widening, and its successes are conjoined again. Every engine
// and section then works on the outcome as on any other logic. What monotone_edits.hpp cannot do in
// the logic is done on the ZBDD of the cut sets, which is then read as a formula.
//
// Returns what the rules did, if the cut sets were within reach. After a failure the terms are as
// they were.
std::optional<EffectsOfTerms> edit_terms(const Model& model, Problem& problem,
                                         const Instances& instances, const Request& request,
                                         std::shared_ptr<const Plugins> plugins);

}  // namespace ftbdd

#pragma once

#include "model/stochastics.hpp"

namespace ftbdd {

// Negations that may be meant as exclusions.
//
// Tools that work on cut sets write "delete the sets with this forbidden combination" as AND NOT.
// Read exactly, that also removes the states in which the combination holds beside some other cut
// set. While the combination is unlikely the two agree; with a tag of probability 1 in it, they do
// not. An exclusion is known by its shape: alternatives that are all conjunctions, where a system
// that must succeed has single failures too.
class PossibleExclusions {
 public:
  PossibleExclusions(const Model& model, const Budget& budget);

  // Empty unless it matters under these probabilities.
  std::string warning(const Stochastics::Request& now) const;

 private:
  struct Candidate {
    std::string subject;
    Place place;
    std::vector<EventId> shared;  // basic events of its combinations that the rest of the logic has
    std::vector<EventId> unshared;  // the others
  };

  const Model& model_;
  std::vector<Candidate> candidates_;
};

}  // namespace ftbdd

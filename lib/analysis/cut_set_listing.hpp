#pragma once

#include "analysis/results.hpp"
#include "cutsets/family.hpp"
#include "support/allowance.hpp"

namespace ftbdd {

// A target's cut sets with all that is needed to name and value them. It outlives the analysis.
struct CutSetListing {
  struct List {
    std::shared_ptr<const Family> family;
    std::vector<double> weights;
    double factor;
    std::string origin;
    double cutoff = 0;  // on probability, if that is still to be applied
  };

  std::shared_ptr<const Model> model;
  std::shared_ptr<const IdVector<InstanceId, EventId>> events;
  std::vector<List> lists{};
};

// The `count` most probable sets of all lists, in that order. Equal ones go by size and then name.
std::vector<CutSet> most_probable_of(const CutSetListing& listing, size_t count,
                                     Allowance& allowance, const Budget& budget);
// All but the value. Applies the cutoffs, and leaves the lists so.
CutSetTally tally_of(std::shared_ptr<CutSetListing> listing, const Budget& budget);

}  // namespace ftbdd

#pragma once

#include <string>
#include <vector>

#include "analysis/results.hpp"
#include "report/svg.hpp"

namespace ftbdd::report {

// As many drawings as a page can bear, the most relevant first.
struct Drawings {
  struct Item {
    std::string name;
    std::string label;
    Figure figure;
  };

  std::vector<Item> items{};
  std::string left_out{};  // a sentence, if anything was
};

// The trees of the initiators that have results, and those that they link to.
Drawings draw_event_trees(const Results& results);
// The upper levels under the targets, or under the gates that their event trees collect.
Drawings draw_fault_trees(const Results& results);

}  // namespace ftbdd::report

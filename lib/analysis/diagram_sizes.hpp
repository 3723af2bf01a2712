#pragma once

#include "analysis/results.hpp"
#include "compile/compilation.hpp"

namespace ftbdd {

// The statistics of each module's diagram, with those of the modules below it.
class DiagramSizes {
 public:
  explicit DiagramSizes(const Compilation& diagrams);

  // Nothing unless all the target's terms have a diagram.
  std::optional<DiagramStatistics> of(const Problem& problem, const Target& target) const;

 private:
  struct Sum {
    uint64_t nodes = 0;
    uint64_t variables = 0;
    uint64_t modules = 0;
    uint64_t attempts = 0;
    const ModuleDiagram* hardest = nullptr;  // of those that needed an order

    void add(const Sum& other);
  };

  const Compilation& diagrams_;
  std::vector<std::vector<Sum>> sums_;  // by forest and module
};

}  // namespace ftbdd

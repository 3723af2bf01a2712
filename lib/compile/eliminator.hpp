#pragma once

#include "compile/module_diagram.hpp"
#include "elimination/planner.hpp"

namespace ftbdd {

// Variable elimination as the rival of a race for a module with one output. Its cost is known
// before it starts, and a BDD's is not, so it gets the benefit of the doubt.
class Eliminator {
 public:
  Eliminator(const Module& module, uint64_t seed, const Budget& budget)
      : module_(module), seed_(seed), budget_(budget) {}

  // Whether it is a better bet than visiting so many more pairs of nodes.
  bool beats(double pairs);
  // The last resort, once the diagrams have run out of memory.
  bool fits_memory();
  bool has_won() const { return has_won_; }
  ModuleDiagram finish();

 private:
  elimination::Planner& planner();

  const Module& module_;
  uint64_t seed_;
  const Budget& budget_;
  std::optional<elimination::Planner> planner_;
  bool has_won_ = false;
};

// Throws if no plan fits the memory limit.
ModuleDiagram eliminate(const Module& module, uint64_t seed, const Budget& budget);

}  // namespace ftbdd

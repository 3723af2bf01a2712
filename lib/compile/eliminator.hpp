#pragma once

#include "compile/module_diagram.hpp"
#include "elimination/planner.hpp"

namespace ftbdd {

// Variable elimination as the rival of a race. Its cost is known before it starts, and a BDD's is
// not, so it gets the benefit of the doubt. It never wins a module with several distinct outputs,
// which would take a plan each, where they share one diagram.
class Eliminator {
 public:
  Eliminator(const Module& module, const CompileOptions& options, const Budget& budget)
      : module_(module), options_(options), budget_(budget) {}

  // Whether it is a better bet than visiting so many more pairs of nodes.
  bool beats(double pairs);
  // The last resort, once the diagrams have run out of memory.
  bool fits_memory();
  bool has_won() const { return has_won_; }
  ModuleDiagram finish();

 private:
  bool search(double cost, uint64_t steps);

  const Module& module_;
  const CompileOptions& options_;
  const Budget& budget_;
  std::optional<elimination::Planner> planner_;
  bool has_won_ = false;
};

// Nothing if the module has a part that is too large to tabulate. Throws if no plan fits.
std::optional<ModuleDiagram> eliminate(const Module& module, const CompileOptions& options,
                                       const Budget& budget);

}  // namespace ftbdd

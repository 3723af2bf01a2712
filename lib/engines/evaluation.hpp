#pragma once

#include <map>

#include "engines/interval.hpp"
#include "engines/sensitivity.hpp"
#include "engines/solution.hpp"

// The numbers that a solution gives, whichever engines solved its modules. Each pass goes through
// the modules from the bottom up, or from the top down, and leaves the inside of each to its
// Solved. Arrays of outputs are by the solution's places.
namespace ftbdd {

// A solution's probabilities under the valuation of a run, kept for the next one.
class Probabilities {
 public:
  explicit Probabilities(const Solution& solution);

  // The next update may bring another valuation.
  void outdate() { is_current_.assign(is_current_.size(), false); }
  // Evaluates what lies under the roots and is not current. All but the smallest modules are
  // skipped if their own inputs have not changed; one that reaches a limit stops only those above
  // it.
  void update(std::span<const uint32_t> roots, const Valuation& valuation, const Budget& budget);

  bool is_current(uint32_t root) const;
  // Why the last update left the root without a value, if it did.
  Stop stop(uint32_t root) const;
  Chance of(uint32_t root) const { return outputs_[solution_.place_of_root(root)]; }
  std::span<const Chance> outputs() const { return outputs_; }

 private:
  class Update;

  const Solution& solution_;
  std::vector<Chance> outputs_;
  std::vector<bool> is_current_;  // by module
  std::map<ModuleId, Stop> stops_;
  std::map<ModuleId, std::vector<double>> evaluated_under_;
};

// What one thread keeps between batches.
struct BatchWorkspace : Workspace {
  using Workspace::Workspace;

  std::vector<Chances> inputs;
  std::vector<Chances> outputs;
  // Parallel to the numbers of terms, for those that are estimates.
  std::vector<Interval> intervals;
};

// For up to kLanes valuations; further lanes repeat the last. `modules` come children first. The
// result lies in the workspace.
std::span<const Chances> evaluate_batch(const Solution& solution, std::span<const ModuleId> modules,
                                        std::span<const Valuation> valuations,
                                        BatchWorkspace& workspace, const Budget& budget);

struct Rate {
  Chance unavailability;
  double intensity;  // w, the unconditional failure intensity
};

// The modules must have kFlows, and the valuation flows.
std::vector<Rate> evaluate_rates(const Solution& solution, std::span<const ModuleId> modules,
                                 const Valuation& valuation, const Budget& budget);

// A weighted sum of roots. Several must be outputs of one module, which has a diagram.
using Blend = std::vector<Weighted>;

// For each blend. Its roots must have kDerivatives and be current in `probabilities`.
std::vector<Sensitivities> find_sensitivities(const Solution& solution,
                                              std::span<const Blend> blends,
                                              const Probabilities& probabilities,
                                              const Valuation& valuation, const Budget& budget);

}  // namespace ftbdd

#pragma once

#include "analysis/importance_sums.hpp"
#include "analysis/state.hpp"

// Many scenarios on one compiled model.
//
// One scenario is run in the ordinary way, which compiles the model. Each other that changes only
// numbers is then a lane in a pass over the same diagrams. The rest, such as one that changes the
// logic or whose interval comes out too wide, get a run of their own on a clone. Scenarios go in
// blocks whose size depends only on their number, and each block starts from the same clone. So no
// result depends on the threads, or on which process did which block.
namespace ftbdd {

class Batch {
 public:
  // What all blocks have in common.
  struct Plan {
    Case first{};  // that compiles the model
    uint64_t count = 0;
    std::set<EventId> flagged{};  // by the scenarios, if enough of them do so to try switches
  };
  struct Block {
    std::vector<ScenarioRow> rows{};  // up to the first that reached a limit
    std::vector<std::string> warnings{};
    Stop stop{};
    bool rebuilt = false;
    std::vector<ImportanceSums> sums{};  // by result, with importance
  };

  // Runs the first scenario on `origin`, on top of `base`.
  Batch(Analysis::State& origin, Overrides base, const Plan& plan);
  ~Batch();

  const Results& first_results() const { return first_; }
  // Safe to call from several threads. Each call may use so many more.
  Block run(std::span<const Case> cases, uint32_t threads) const;

 private:
  class Passes;

  Overrides with_changes(const Case& scenario) const;
  Results run_alone(Analysis::State& state, const Case& scenario) const;
  void try_switches(const Plan& plan);

  const Model& model_;
  Overrides base_;
  uint64_t count_;
  Results first_;
  std::unique_ptr<Analysis::State> state_;
  std::unique_ptr<Passes> passes_;  // null unless lanes can serve
};

void fields(auto& archive, Case& scenario) {
  archive(scenario.name, scenario.place, scenario.changes, scenario.frequency);
}
void fields(auto& archive, Batch::Plan& plan) { archive(plan.first, plan.count, plan.flagged); }
void fields(auto& archive, ScenarioRow& row) {
  archive(row.name, row.frequency, row.values, row.is_exact, row.bounds, row.problems);
}
void fields(auto& archive, Batch::Block& block) {
  archive(block.rows, block.warnings, block.stop, block.rebuilt, block.sums);
}

// Runs the whole batch, with the analysis's threads and workers.
Results run_batch(Analysis::State& state, std::span<const Case> cases);

}  // namespace ftbdd

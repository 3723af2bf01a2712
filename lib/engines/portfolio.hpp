#pragma once

#include "engines/prover.hpp"
#include "support/packing.hpp"

namespace ftbdd {

// Why something is not solved.
struct Setback {
  Stop stop{};
  bool is_out_of_work = false;  // only the limit on work was reached, so a higher one may do
};

// Chooses among the engines, module by module, by letting their attempts compete.
//
// No engine is best everywhere, and which one is cannot be told from the graph. So the first that
// takes the task leads, and is simply advanced while its steps are small. Before each large step
// the others get as much work to find a way that beats what the leader expects, and one that does
// takes over. That wastes a bounded share of the work, and nothing on an easy module.
class Portfolio {
 public:
  struct Outcome {
    std::unique_ptr<const Solved> solved;  // after a setback, null or with only some outputs
    Setback setback{};
  };

  Portfolio(ValueEngine choice, const EngineOptions& options)
      : choice_(choice), options_(options) {}

  const EngineOptions& options() const { return options_; }
  // What must be asked of an engine to get these abilities under the user's choice.
  Abilities demanded(Abilities wanted) const;
  // A bit for each engine that has the abilities. What some engines failed at, fewer will too.
  static uint32_t engines_with(Abilities abilities);

  // Gives up once the leader's work would pass `limit`.
  Outcome solve(Task task, Work limit) const;
  // Whether evaluating so often could be worth solving the module again, in another way.
  bool could_speed_up(const Solved& solved, uint64_t evaluations) const;
  // Tries that, for no more work than the evaluations would take.
  Outcome speed_up(Task task, const Solved& solved) const;
  // A JobKind::kSlice.
  static void do_slice_job(Unpacker& job, Packer& answer, const Budget& budget);
  // For a task that needs kInterval.
  static std::unique_ptr<Attempt> start_bounding(const Task& task);
  // In the order in which they lead.
  static std::span<const ProvingEngine> proving_engines();

 private:
  ValueEngine choice_;
  EngineOptions options_;
};

}  // namespace ftbdd

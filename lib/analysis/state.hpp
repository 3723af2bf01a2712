#pragma once

#include "analysis/analysis.hpp"
#include "analysis/exclusions.hpp"
#include "analysis/run.hpp"
#include "analysis/tree_review.hpp"

namespace ftbdd {

class Service;

// What an analysis holds. Batches and workers make copies of it, which share what is compiled.
struct Analysis::State {
  State(std::shared_ptr<const Model> checked, std::shared_ptr<Control> line,
        const Budget& checking);
  // It has no workers. With `account` it shares a memory limit, and else has its own.
  State(const State& other, MemoryPtr account);
  ~State();

  // Under these overrides in place of the host's.
  Results run(const Overrides& wanted, const Occasion& occasion);

  // With the settings `given` and `changeable` on top.
  Overrides in_force(Overrides all, const Settings& under) const;
  // Before anything is computed. `all` are in force.
  Results blank_results(const Settings& under, const Overrides& wanted, const Overrides& all) const;
  // These two depend on the probabilities, and so differ between scenarios.
  std::vector<std::string> warnings_of_changes(const Overrides& all) const;
  std::string warning_of_exclusions(const Method& method, const Overrides& all) const;
  // Starts the budget, under the settings' time limit or another; 0 is none.
  void begin_call(const Overrides& wanted, std::optional<double> seconds = {});
  // What a worker's analysis must have in common with this one.
  uint64_t fingerprint();

  std::shared_ptr<const Model> model;
  std::shared_ptr<Control> control;
  Settings settings;
  Overrides overrides;  // the host's
  std::set<EventId> changeable;
  std::shared_ptr<const Plugins> plugins;
  std::shared_ptr<Workers> workers;
  std::unique_ptr<Budget> budget;
  std::unique_ptr<StageCache> cache;
  bool lacks_families = false;  // for exact edits, so that runs fall back on truncated lists
  TreeReview trees;
  std::shared_ptr<const PossibleExclusions> exclusions;
  std::optional<uint64_t> model_checksum;
  std::shared_ptr<Service> service;  // once it has been a worker

 private:
  Results run_under(const Settings& under, const Overrides& wanted, const Occasion& occasion,
                    bool is_fallback);
  void warn_of_doubts(Run& run);
};

// A run whose results go to no one: it is there for what it compiles. It follows begin_call().
struct Rehearsal {
  Rehearsal(Analysis::State& state, const Overrides& wanted, const Occasion& occasion);

  Overrides overrides;  // in force
  Results results;
  Run run;
};

}  // namespace ftbdd

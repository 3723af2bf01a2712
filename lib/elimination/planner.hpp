#pragma once

#include "elimination/plan.hpp"

namespace ftbdd::elimination {

// Searches for a cheap tree. Effort is counted in steps, each about as dear as a hundred
// multiplications, so a seed gives the same plan on any machine and with any number of threads.
class Planner {
 public:
  Planner(const Module& module, uint32_t output_node, uint64_t seed, const Budget& budget);

  // Looks ever harder, in about `most_steps` at most, for a plan that costs no more than `cost` and
  // fits the memory limit.
  bool search(double cost, uint64_t most_steps);
  // After a search has succeeded. It first searches on, while that costs little beside the plan.
  Plan finish();

 private:
  bool try_harder(double cost);
  std::optional<Plan> try_trees(uint32_t width, uint64_t steps, uint64_t seed) const;

  const Budget& budget_;
  std::optional<Network> network_;
  Random random_;
  std::optional<Plan> best_;
  uint64_t next_steps_;
};

}  // namespace ftbdd::elimination

#include "methods/exact/solved_values.hpp"

#include <algorithm>

#include "support/threads.hpp"

namespace ftbdd {

void SolvedValues::outdate() {
  for (auto& [solution, probabilities] : probabilities_) probabilities.outdate();
}

void SolvedValues::evaluate(std::span<const TermId> terms, const Request& request) {
  // A thread is worth starting for a tenth of a millisecond of passes.
  constexpr uint64_t kNodesPerThread = 40'000;
  std::map<const Solution*, std::vector<uint32_t>> roots;
  std::vector<const Solution*> in_order;
  for (const TermId term : terms) {
    const auto at = solver_.find(problem_.terms[term].formula, kValues);
    if (!at) continue;
    const auto& kept = probabilities_.try_emplace(at->solution, *at->solution).first->second;
    if (kept.is_current(at->root)) continue;
    if (!roots.contains(at->solution)) in_order.push_back(at->solution);
    roots[at->solution].push_back(at->root);
  }
  const auto update = [&](const Solution* solution) {
    probabilities_.at(solution).update(roots.at(solution), request.valuation, request.budget);
  };
  // An engine without a diagram may need all the memory and all the threads for itself.
  const auto costly = std::stable_partition(in_order.begin(), in_order.end(), [&](auto* solution) {
    return std::ranges::all_of(roots.at(solution),
                               [&](uint32_t root) { return solution->provides(root, kDiagram); });
  });
  uint64_t nodes = 0;
  for (auto each = in_order.begin(); each != costly; ++each) nodes += (*each)->node_count();
  if (nodes < 2 * kNodesPerThread) {
    std::for_each(in_order.begin(), costly, update);
  } else {
    parallel_for(request.budget, costly - in_order.begin(),
                 [&](size_t at) { update(in_order[at]); });
  }
  std::for_each(costly, in_order.end(), update);
}

TermValue SolvedValues::value_at(Solver::Location at) const {
  const auto kept = probabilities_.find(at.solution);
  Stop stop = kept != probabilities_.end() ? kept->second.stop(at.root) : out_of_memory();
  if (stop) return {.stop = std::move(stop)};
  return {std::min(kept->second.of(at.root).p, 1.0), true};
}

}  // namespace ftbdd

#include "cutsets/bdd_trials.hpp"

#include <algorithm>

namespace ftbdd {
namespace {

// What a BDD may cost before the direct method is the better bet. That method takes about three
// times as long for each decade of the cutoff, and shares more between sequences than BDDs do.
Work work_for_bdd(const Goal& goal, std::optional<double> cutoff) {
  constexpr Work kHalfSecond = 20'000'000;
  constexpr double kUsual = 5e-15;  // down to here, it takes seconds for the largest plants
  constexpr double kDeep = 5e-21;   // and from here, it is slow even for small ones
  if (goal.initiator == kNone || cutoff.value_or(1) < kDeep) return kHalfSecond;
  return cutoff.value_or(0) < kUsual ? Solver::kFirstTurn : Solver::kFirstTurn / 4;
}

}  // namespace

// Under a cutoff a BDD is worth having only if it comes quickly. The initiators of a plant are
// alike in that, as are its fault trees, so they are tried in batches of growing size until most of
// a batch fail.
void try_quick_bdds(Solver& solver, std::vector<Goal> goals, std::optional<double> cutoff,
                    Budget& budget) {
  constexpr double kShareOfTime = 0.25;  // the rest is for the direct method
  constexpr size_t kGrowth = 8;          // few batches, since only those in one share a diagram
  // Under this many nodes, little is risked by one batch, in which all may share their diagrams.
  constexpr uint32_t kSmallGraph = 500;
  const bool is_small = solver.problem().graph.size() < kSmallGraph;
  const Budget::TimeShare share(budget, kShareOfTime);
  std::ranges::stable_sort(goals, {}, &Goal::initiator);
  const auto is_solved = [&](const Goal& each) {
    return solver.find(each.formula, kDiagram).has_value();
  };
  auto next = goals.begin();
  for (size_t size = is_small ? goals.size() : 1; next != goals.end(); size *= kGrowth) {
    const auto first = next;
    for (size_t taken = 0; taken < size && next != goals.end(); ++taken) {
      const uint32_t initiator = next++->initiator;
      while (next != goals.end() && next->initiator == initiator && initiator != kNone) ++next;
    }
    solver.solve({first, next}, {kDiagram}, work_for_bdd(*first, cutoff), budget);
    if (2 * std::count_if(first, next, is_solved) < next - first) return;
  }
}

bool lacks_bdds_after(Solver& solver, std::span<const Goal> goals, Work work,
                      const Budget& budget) {
  // Formulas that share a diagram cost less than their sum, so none is given up in under 2 s.
  constexpr Work kLeastShare = 100'000'000;
  std::vector<Goal> lacking(goals.begin(), goals.end());
  std::erase_if(lacking, [&](const Goal& each) { return solver.find(each.formula, kDiagram); });
  if (lacking.empty()) return false;
  // Later formulas are built on earlier ones, and tend to be the harder.
  const Goal last = std::ranges::max(lacking, {}, &Goal::formula);
  const Work share = std::min(work, std::max(work / lacking.size(), kLeastShare));
  solver.solve({&last, 1}, {kDiagram}, share, budget);
  return !solver.find(last.formula, kDiagram) &&
         solver.setback(last.formula, kDiagram).stop.status != FTBDD_LIMIT_MEMORY;
}

bool gives_up_on_bdds(Solver& solver, std::span<const Goal> goals, const Budget& budget,
                      Work most_wasted) {
  // Some seconds, and more than any public plant wastes. Where event trees waste it all, most of
  // their sequences are hopeless.
  constexpr Work kWorkForSequences = 150'000'000;
  const bool has_sequences =
      std::ranges::any_of(goals, [](const Goal& each) { return each.initiator != kNone; });
  const Work most =
      std::min(has_sequences && goals.size() > 1 ? kWorkForSequences : kPatientWork, most_wasted);
  Work wasted = 0;
  solver.solve(goals, {kDiagram}, std::min(kPatientWork, most_wasted), budget,
               [&](Work fruitless) { return (wasted += fruitless) > most; });
  return std::ranges::any_of(goals, [&](const Goal& each) {
    if (solver.find(each.formula, kDiagram)) return false;
    const Setback setback = solver.setback(each.formula, kDiagram);
    return setback.is_out_of_work || setback.stop.status == FTBDD_LIMIT_TIME;
  });
}

}  // namespace ftbdd

#include "compile/compilation.hpp"

#include <algorithm>
#include <set>

#include "logic/rewrite.hpp"

namespace ftbdd {

Compilation::Compilation(const Graph& graph, const Ties& ties, std::span<const Lit> formulas,
                         bool modular)
    : graph_(graph), ties_(ties), modular_(modular) {
  std::set<Lit> seen;
  for (const Lit formula : formulas) {
    if (seen.insert(formula).second) formulas_.push_back(formula);
  }
}

const Compilation::Location* Compilation::find(Lit formula) const {
  const auto found = located_.find(formula);
  return found == located_.end() ? nullptr : &found->second;
}

std::vector<Lit> Compilation::missing() const {
  std::vector<Lit> found = formulas_;
  std::erase_if(found, [&](Lit formula) { return located_.contains(formula); });
  return found;
}

void Compilation::build_together(std::span<const Lit> formulas, const CompileOptions& options,
                                 const Budget& budget) {
  Forest forest;
  const Stop stop = until_stopped([&] {
    budget.set_progress("simplifying", 0);
    budget.check();
    const Decomposition modules =
        decompose(rewrite(graph_, formulas, budget), ties_, modular_, budget);
    forest = build_forest(modules, options, {}, budget);
  });
  const auto index = static_cast<uint32_t>(forests_.size());
  const bool useful =
      std::ranges::any_of(forest.roots, [](Forest::Root root) { return root.edge != dd::kNoEdge; });
  const Forest& kept = useful ? forests_.emplace_back(std::move(forest)) : forest;
  for (size_t i = 0; i < formulas.size(); ++i) {
    if (!stop && kept.has(i)) {
      located_.insert({formulas[i], {index, kept.roots[i]}});
    } else {
      stops_[formulas[i]] = stop ? stop : kept.stop(i);
    }
  }
}

void Compilation::build(const CompileOptions& options, const Budget& budget,
                        const std::function<void()>& after_forest) {
  constexpr uint64_t kJointWork = 16'000'000;
  constexpr uint64_t kJointWorkPerFormula = 500'000;
  constexpr uint64_t kFirstTurn = 2'000'000;
  CompileOptions capped = options;
  const auto add_forest = [&](std::span<const Lit> formulas) {
    capped.room_for_tables = budget.memory()->spare() / 4 * 3;
    const size_t before = forests_.size();
    build_together(formulas, capped, budget);
    if (after_forest && forests_.size() != before) after_forest();
  };
  std::vector<Lit> waiting = missing();
  if (waiting.size() > 1) {
    capped.work_limit =
        std::min(options.work_limit, kJointWork + kJointWorkPerFormula * waiting.size());
    add_forest(waiting);
    waiting = missing();
  }
  // They take turns of growing length, so that a hopeless one cannot use up the time of the rest.
  for (uint64_t turn = kFirstTurn; !waiting.empty(); turn *= 8) {
    const bool last_turn =
        waiting.size() == 1 || turn >= std::min(options.work_limit, uint64_t{1} << 40U);
    capped.work_limit = last_turn ? options.work_limit : turn;
    for (const Lit formula : waiting) add_forest({&formula, 1});
    std::erase_if(waiting, [&](Lit formula) {
      return last_turn || located_.contains(formula) || stop(formula).status != FTBDD_LIMIT_WORK;
    });
  }
}

}  // namespace ftbdd

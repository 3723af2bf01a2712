// Which lists a term needs under each method, and under which cutoffs.
#include <algorithm>
#include <cmath>

#include "analysis/solution.hpp"

namespace ftbdd {

Solution::CutSets Solution::cut_sets_for(const Term& term, const Valuation& valuation,
                                         const CompileOptions& options,
                                         const Budget& budget) const {
  // A success probability is near 1, so cut sets far below this cannot change it.
  constexpr double kLeastSuccessCutoff = 1e-10;
  const double factor = valuation.factors[term.factor];
  Cutoff cutoff{0, recipe_.cut_sets.max_order};
  if (recipe_.cut_sets.cutoff) {
    cutoff.probability =
        std::min(*recipe_.cut_sets.cutoff / (std::isnan(factor) ? 1 : factor), 2.0);
  }
  const auto find = [&](Lit formula) {
    return finder_.find(formula, cut_set_engine(), cutoff, valuation, diagrams_, options, budget);
  };
  CutSetFinder::Found found = find(term.formula);
  CutSets sets{std::make_shared<const Family>(std::move(found.family)), found.engine};
  const bool merges = recipe_.method == Method::kMcsBdd && recipe_.success == Success::kExact;
  if (term.success != kLitFalse && sets.family->root() != dd::kEmpty) {
    const double usual =
        cutoff.probability > 0 ? std::max(cutoff.probability, kLeastSuccessCutoff) : 0;
    if (recipe_.method == Method::kMcsBdd) {
      cutoff.probability = recipe_.mcs_bdd.success_cutoff.value_or(usual);
    }
    sets.success = find(term.success).family;
  }
  if (recipe_.method == Method::kMcsBdd) {
    const bool has_module = merges && sets.success;
    const CutSetList success =
        has_module ? CutSetList(*sets.success, budget) : CutSetList(budget.memory());
    sets.mcs_bdd.emplace(CutSetList(*sets.family, budget), success, valuation.events,
                         recipe_.mcs_bdd, budget);
    if (merges) sets.success.reset();
  }
  return sets;
}

}  // namespace ftbdd

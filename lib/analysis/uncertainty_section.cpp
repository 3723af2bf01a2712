#include "analysis/run.hpp"

namespace ftbdd {

void Run::add_uncertainty() {
  if (problem_.stochastics->deviate_count() == 0) {
    results_.warnings.emplace_back(
        "uncertainty: the targets have no deviate, so all trials are equal");
  } else if (!problem_.decisions.empty()) {
    results_.warnings.emplace_back(
        "uncertainty: each 'if' of an event tree is decided once, at the means");
  }
  for_quantified([&](const Rows& rows) {
    Allowance allowance(budget_.memory());
    allowance.take(rows.size() * settings_.uncertainty.bins * sizeof(UncertaintyResult::Bin));
    auto found =
        analyze_uncertainty(evaluator_for(rows), *problem_.stochastics, overrides_,
                            settings_.mission_time, settings_.uncertainty, settings_.seed, budget_);
    if (found[0].clamped != 0) {
      results_.warnings.push_back(cat("uncertainty: ", found[0].clamped,
                                      " sampled probabilities had to be brought into [0, 1]"));
    }
    for (size_t at = 0; at < rows.size(); ++at) rows[at].result->uncertainty = std::move(found[at]);
    held_.push_back(std::move(allowance));
  });
}

}  // namespace ftbdd

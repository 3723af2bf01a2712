#include "analysis/sections/sections.hpp"

namespace ftbdd {

void add_uncertainty(Run& run, SectionTry& attempt) {
  const Settings& settings = run.settings();
  const Problem& problem = run.main().problem();
  for (const Event& event : run.model().events) {
    for (const auto& [name, value] : event.attributes) {
      if (name != kUnreadDistribution) continue;
      fail(FTBDD_ERROR_UNSUPPORTED, run.model().at(event.place), "uncertainty: '", event.name,
           "' has SAPHIRE's distribution '", value,
           "', which is not read; give it one in an overlay");
    }
  }
  if (problem.stochastics->deviate_count() == 0) {
    run.warn("uncertainty: the targets have no deviate, so all trials are equal");
  } else if (!problem.decisions.empty()) {
    run.warn("uncertainty: each 'if' of an event tree is decided once, at the means");
  }
  TargetEvaluator evaluator = run.evaluator_for(
      attempt, Purpose::kValues, settings.uncertainty.trials, [&](Ceiling& ceiling) {
        raise_over_samples(ceiling, *problem.stochastics, run.overrides(), settings.mission_time,
                           settings.uncertainty, settings.seed, run.budget());
      });
  const Rows& rows = attempt.rows;
  if (rows.empty()) return;
  std::vector<size_t> indices;
  for (const Row& row : rows) indices.push_back(row.index);
  if (const std::vector<size_t>* awaited = run.occasion().awaited_rows;
      awaited != nullptr && *awaited == indices)
    throw SamplingReached(std::move(evaluator));
  Allowance allowance(run.budget().memory());
  allowance.take(rows.size() * settings.uncertainty.bins * sizeof(UncertaintyResult::Bin));
  auto found = analyze_uncertainty({evaluator, *problem.stochastics, run.overrides(),
                                    settings.mission_time, settings.uncertainty, settings.seed},
                                   run.budget(), Packer()(indices).bytes);
  if (found[0].clamped != 0) {
    run.warn(cat("uncertainty: ", found[0].clamped,
                 " sampled probabilities had to be brought into [0, 1]"));
  }
  for (size_t at = 0; at < rows.size(); ++at) {
    found[at].relative_error = evaluator.largest_error(at);
    rows[at].result->uncertainty = std::move(found[at]);
  }
  run.hold(std::move(allowance));
}

}  // namespace ftbdd

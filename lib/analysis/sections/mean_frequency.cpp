// An initiator that is a fault tree occurs at a rate that changes over the mission. Its terms have
// that rate at one instant as their factor, and a value takes their mean.
#include <algorithm>

#include "analysis/sections/sections.hpp"

namespace ftbdd {
namespace {

Target part_of(const Problem& problem, Target target, bool of_intensities) {
  const auto is_other = [&](TermId term) {
    return problem.terms[term].is_intensity != of_intensities;
  };
  std::erase_if(target.terms, is_other);
  std::erase_if(target.parts, [&](const Part& part) { return is_other(part.terms[0]); });
  return target;
}

}  // namespace

bool has_intensities(const Problem& problem, const Target& target) {
  return std::ranges::any_of(target.terms,
                             [&](TermId term) { return problem.terms[term].is_intensity; });
}

void average_intensities(Run& run, const Rows& rows, Work limit,
                         std::vector<Calculation::Value>& values) {
  const Calculation& main = run.main();
  const Problem& problem = main.problem();
  const Settings& settings = run.settings();
  std::vector<Target> parts;
  parts.reserve(rows.size());
  SectionTry attempt{{}, limit};
  for (size_t at = 0; at < rows.size(); ++at) {
    if (values[at].stop || !has_intensities(problem, *rows[at].target)) continue;
    attempt.rows.push_back(
        {&parts.emplace_back(part_of(problem, *rows[at].target, true)), rows[at].result, at});
  }
  if (attempt.rows.empty()) return;
  if (settings.compare || settings.convergence || settings.importance.has_groups() ||
      settings.mission_time == 0) {
    fail(FTBDD_ERROR_UNSUPPORTED,
         "an initiator with frequency=intensity needs a mission_time above 0, and does not go "
         "with compare, convergence or the importance of groups");
  }
  if (settings.cut_sets.on || settings.importance.on || settings.uncertainty.on) {
    run.warn(
        "with frequency=intensity a value is the mean over the mission, but its cut sets, "
        "importance and uncertainty are those at the end of the mission");
  }
  const TimeSettings time{true, 1};
  const TargetEvaluator evaluator =
      run.evaluator_for(attempt, Purpose::kValues, kPointsOfIntegral, [&](Ceiling& ceiling) {
        raise_over_time(ceiling, *problem.stochastics, run.overrides(), settings.mission_time, time,
                        run.budget());
      });
  for (const auto& [at, stop] : attempt.missed) values[at] = {.stop = stop};
  if (attempt.rows.empty()) return;
  const std::vector<TimeResult> curves = analyze_time(
      evaluator, *problem.stochastics, run.overrides(), settings.mission_time, time, run.budget());
  for (size_t index = 0; index < curves.size(); ++index) {
    const size_t at = attempt.rows[index].index;
    const Calculation::Value rest = main.value_of(part_of(problem, *rows[at].target, false));
    const double mean = curves[index].mean_unavailability;
    const std::optional<double> error = evaluator.largest_error(index);
    values[at].value = rest.value + mean;
    values[at].is_exact = values[at].is_exact && !error;
    if (!values[at].bounds && !error) continue;
    const double slack = error.value_or(0) * mean;
    values[at].bounds =
        Estimate::within(rest.value, rest.bounds).bounds + Slack{slack, slack}.around(mean);
  }
}

}  // namespace ftbdd

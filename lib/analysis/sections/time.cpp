#include "analysis/sections/sections.hpp"

namespace ftbdd {

void add_time(Run& run, SectionTry& attempt) {
  const Settings& settings = run.settings();
  const Problem& problem = run.main().problem();
  if (!problem.decisions.empty()) {
    run.warn("time: each 'if' of an event tree is decided once, at the mission time");
  }
  if (settings.time.reliability && !problem.conditioned.empty()) {
    fail(FTBDD_ERROR_UNSUPPORTED,
         "time.reliability does not go with a CCF member that is given as failed");
  }
  for (const Row& row : attempt.rows) {
    const Target& target = *row.target;
    if (!settings.time.reliability) break;
    if (target.scope == Target::Scope::kEvent && !target.is_frequency) continue;
    fail(FTBDD_ERROR_UNSUPPORTED, "time.reliability describes a system, and '", target.name,
         "' is a sequence or a frequency; choose a gate as the target");
  }
  const uint64_t points =
      settings.time.points.empty() ? settings.time.steps : settings.time.points.size();
  const auto raise = [&](Ceiling& ceiling) {
    raise_over_time(ceiling, *problem.stochastics, run.overrides(), settings.mission_time,
                    settings.time, run.budget());
  };
  // What has just been tested at the mission time may be likely at other times.
  std::optional<Valuation> steering;
  if (run.main().method().estimates()) {
    Ceiling ceiling(run.main().valuation());
    raise(ceiling);
    steering = ceiling.as_probabilities();
  }
  const TargetEvaluator evaluator = run.evaluator_for(
      attempt, settings.time.reliability ? Purpose::kReliability : Purpose::kValues,
      points + kPointsOfIntegral, raise, steering ? &*steering : nullptr);
  const Rows& rows = attempt.rows;
  if (rows.empty()) return;
  if (settings.time.reliability) {
    for (size_t at = 0; at < rows.size(); ++at) {
      if (evaluator.is_coherent(at)) continue;
      fail(FTBDD_ERROR_UNSUPPORTED, "time.reliability assumes a coherent tree, and '",
           rows[at].target->name, "' is not coherent: the failure of some event can repair it");
    }
    for (std::string& warning :
         problem.stochastics->check_flows(settings.mission_time, run.overrides(), run.budget())) {
      run.warn(std::move(warning));
    }
  }
  Allowance allowance(run.budget().memory());
  allowance.take(rows.size() * bytes_of_time_result(settings.time));
  auto found = analyze_time(evaluator, *problem.stochastics, run.overrides(), settings.mission_time,
                            settings.time, run.budget());
  for (size_t at = 0; at < rows.size(); ++at) {
    if (rows[at].target->is_frequency) found[at].pfd_sil = 0;  // its bands are of probabilities
    found[at].relative_error = evaluator.largest_error(at);
    rows[at].result->time = std::move(found[at]);
  }
  run.hold(std::move(allowance));
}

}  // namespace ftbdd

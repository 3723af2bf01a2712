#include "analysis/batch.hpp"

#include <cmath>

#include "analysis/overrides.hpp"
#include "analysis/sections/sections.hpp"
#include "cutsets/bdd_trials.hpp"
#include "model/schedule.hpp"

namespace ftbdd {
namespace {

template <class Work>
auto blaming(const Case& scenario, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    if (error.status() >= FTBDD_LIMIT_MEMORY) throw;
    blame(scenario, error);
  }
}

void add_once(std::vector<std::string>& warnings, const std::vector<std::string>& more) {
  for (const std::string& warning : more) {
    if (std::ranges::find(warnings, warning) == warnings.end()) warnings.push_back(warning);
  }
}

// Tries to build the BDDs of all the targets.
bool is_solved_soon(const Ground& ground, const Budget& budget) {
  // A few seconds, which a handful of rebuilds would take too.
  constexpr Work kMostWasted = 150'000'000;
  std::vector<Goal> goals;
  for (const Target& target : ground.problem.targets) {
    for (const Part& part : target.parts) {
      for (const TermId term : part.united ? std::vector{*part.united} : part.terms)
        goals.push_back(ground.problem.terms[term].goal());
    }
  }
  gives_up_on_bdds(ground.solver, goals, budget, kMostWasted);
  return std::ranges::all_of(goals, [&](const Goal& goal) {
    return ground.solver.find(goal.formula, kValues).has_value();
  });
}

}  // namespace

// The diagrams or the approximations of a run, for many scenarios to a pass.
class Batch::Passes {
 public:
  Passes(Analysis::State& state, const Overrides& wanted, uint64_t count)
      : state_(state), rehearsal_(state, wanted, {count}) {
    const Calculation& main = run_.main();
    const auto has_intensity = [&](const Row& row) {
      return has_intensities(main.problem(), *row.target);
    };
    if (std::ranges::any_of(run_.rows(), has_intensity)) return;
    main.method().quantify(main.request(kAnyWork, count));
    SectionTry attempt{run_.rows(), kAnyWork};
    evaluator_.emplace(run_.evaluator_for(attempt, Purpose::kValues, count));
    if (!attempt.missed.empty()) evaluator_.reset();
  }

  bool serves() const { return evaluator_.has_value(); }

  size_t scenarios_per_call() const { return evaluator_->valuations_per_call(); }

  // A row for each scenario, unless it needs a run of its own.
  std::vector<std::optional<ScenarioRow>> evaluate(const Batch& batch, std::span<const Case> cases,
                                                   Evaluator::Scratch& scratch,
                                                   std::vector<std::string>& warnings) const {
    const Calculation& main = run_.main();
    std::vector<Valuation> valuations;
    std::vector<size_t> served;
    for (size_t at = 0; at < cases.size(); ++at) {
      if (changes_logic(*state_.model, cases[at], state_.changeable)) continue;
      const Overrides all = state_.in_force(batch.with_changes(cases[at]), state_.settings);
      const Stochastics::Request now{state_.settings.mission_time, &all};
      std::vector<std::string> own = state_.warnings_of_changes(all);
      own.push_back(state_.warning_of_exclusions(main.method(), all));
      std::erase(own, "");
      if (!main.stages().still_holds(now) || (state_.settings.strict && !own.empty())) continue;
      add_once(warnings, own);
      valuations.push_back(blaming(
          cases[at], [&] { return main.problem().stochastics->evaluate(now, *state_.budget); }));
      served.push_back(at);
    }
    std::vector<std::optional<ScenarioRow>> rows(cases.size());
    if (served.empty()) return rows;
    state_.budget->check();
    evaluator_->values(valuations, scratch);
    for (size_t lane = 0; lane < served.size(); ++lane)
      rows[served[lane]] = row_in(scratch, lane, cases[served[lane]]);
    return rows;
  }

 private:
  std::optional<ScenarioRow> row_in(const Evaluator::Scratch& scratch, size_t lane,
                                    const Case& scenario) const {
    const size_t count = run_.rows().size();
    ScenarioRow row{scenario.name, scenario.frequency};
    row.values.assign(&scratch.values[lane * count], scratch.values.data() + (lane + 1) * count);
    row.is_exact.assign(count, 1);
    for (const Row& each : run_.rows()) {
      const double value = row.values[each.index];
      if (std::isnan(value)) return {};
      if (!evaluator_->is_estimate(each.index)) continue;
      const Interval bounds = scratch.bounds[lane * count + each.index];
      // A sequence that was not named need only be narrow against its totals.
      const bool leads =
          !state_.settings.targets.empty() || each.target->scope != Target::Scope::kSequence;
      if (leads && !(bounds.width() <= state_.settings.tolerance * value)) return {};
      row.set_bounds(each.index, bounds);
      row.is_exact[each.index] = 0;
    }
    return row;
  }

  Analysis::State& state_;
  Rehearsal rehearsal_;
  Run& run_ = rehearsal_.run;
  std::optional<TargetEvaluator> evaluator_;
};

Batch::Batch(Analysis::State& origin, Overrides base, const Plan& plan)
    : model_(*origin.model),
      base_(std::move(base)),
      count_(plan.count),
      first_(run_alone(origin, plan.first)) {
  state_ = std::make_unique<Analysis::State>(origin, origin.budget->memory());
  const Settings& settings = first_.settings;
  if (first_.stop || plan.count == 1) return;
  const auto is_exact = [](const Result& result) { return result.exact; };
  if (!plan.flagged.empty() && std::ranges::all_of(first_.results, is_exact)) try_switches(plan);
  if (settings.method != MethodName::kExact || settings.importance.on ||
      changes_logic(*state_->model, plan.first, state_->changeable))
    return;
  state_->begin_call(base_);
  until_stopped(
      [&] { passes_ = std::make_unique<Passes>(*state_, with_changes(plan.first), count_); });
  if (passes_ && !passes_->serves()) passes_.reset();
  // A pass takes no longer than the first scenario did, which met the limit.
  state_->begin_call(base_, 0);
}

Batch::~Batch() = default;

// A diagram in which the flags are variables spares each scenario its own. But it can be far
// larger, and it needs the probabilities of what the flags would have switched off.
void Batch::try_switches(const Plan& plan) {
  auto trial = std::make_unique<Analysis::State>(*state_, state_->budget->memory());
  trial->changeable.insert(plan.flagged.begin(), plan.flagged.end());
  trial->begin_call(base_);
  bool is_worth_it = false;
  try {
    until_stopped([&] {
      const Rehearsal rehearsal(*trial, with_changes(plan.first), {});
      const Ground& ground = rehearsal.run.main().ground();
      const Overrides usual = trial->in_force(base_, trial->settings);
      const Stochastics::Request now{trial->settings.mission_time, &usual};
      is_worth_it =
          !lacks_probabilities(ground.problem.stochastics->evaluate(now, *trial->budget)) &&
          is_solved_soon(ground, *trial->budget);
    });
  } catch (const Error& error) {
    // A scenario that does need the faulty law says so itself.
    if (error.status() != FTBDD_ERROR_INPUT) throw;
  }
  if (is_worth_it) state_ = std::move(trial);
}

Overrides Batch::with_changes(const Case& scenario) const {
  Overrides overrides = base_;
  for (const auto& [event, value] : scenario.changes)
    override_event(model_, event, value, overrides);
  return overrides;
}

Results Batch::run_alone(Analysis::State& state, const Case& scenario) const {
  const Overrides overrides = with_changes(scenario);
  std::set<EventId> constants;
  for (const auto& [event, value] : scenario.changes) {
    if (value == 0 || value == 1) constants.insert(event);
  }
  return blaming(scenario, [&] { return state.run(overrides, {count_, &constants}); });
}

Batch::Block Batch::run(std::span<const Case> cases, uint32_t threads) const {
  Block block;
  std::optional<Analysis::State> clone;
  const auto add_alone = [&](const Case& scenario) {
    if (!clone) clone.emplace(*state_, state_->budget->memory()).settings.threads = threads;
    const Results results = run_alone(*clone, scenario);
    block.rows.push_back(row_of(scenario, results));
    add_once(block.warnings, results.warnings);
    block.rebuilt = block.rebuilt || results.rebuilt;
    if (results.stop) results.stop.raise();
    if (!results.settings.importance.on || std::isnan(scenario.frequency)) return;
    block.sums.resize(results.count());
    for (size_t at = 0; at < block.sums.size(); ++at) {
      const std::shared_ptr<const ImportanceSums>& own = results.at(at).sums;
      block.sums[at].add(scenario.frequency, own ? *own : ImportanceSums{kUndefined});
    }
  };
  block.stop = until_stopped([&] {
    Evaluator::Scratch scratch(state_->budget->memory());
    const size_t step = passes_ ? passes_->scenarios_per_call() : 1;
    for (size_t first = 0; first < cases.size(); first += step) {
      const std::span<const Case> some = cases.subspan(first, std::min(step, cases.size() - first));
      std::vector<std::optional<ScenarioRow>> rows(some.size());
      if (passes_) rows = passes_->evaluate(*this, some, scratch, block.warnings);
      for (size_t at = 0; at < some.size(); ++at) {
        if (rows[at]) {
          block.rows.push_back(std::move(*rows[at]));
        } else {
          add_alone(some[at]);
        }
      }
    }
  });
  return block;
}

}  // namespace ftbdd

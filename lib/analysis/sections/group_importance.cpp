// A group's measures come from two more evaluations: with all its events failed, and all working.
#include <algorithm>
#include <cmath>

#include "analysis/overrides.hpp"
#include "analysis/sections/sections.hpp"
#include "analysis/subjects.hpp"

namespace ftbdd {
namespace {

// The values of some rows under changed probabilities.
class Conditionals {
 public:
  Conditionals(Run& run, SectionTry& attempt, size_t subjects)
      : run_(run),
        attempt_(attempt),
        evaluator_(run.evaluator_for(attempt, Purpose::kImportance, 1 + 2 * subjects)) {}

  // These are by row of the attempt, and NaN where a law rules the change out.
  std::vector<Estimate> given(std::span<const EventId> events, double state) const {
    Overrides overrides = run_.overrides();
    for (const EventId event : events) overrides.events[event] = state;
    return under(overrides, state != 0);
  }

  std::vector<Estimate> scaled(const Subject& subject, double factor) const {
    const uint32_t parameter = subject.index;
    Overrides overrides = run_.overrides();
    overrides.parameters[parameter] =
        factor * current_parameter(run_.model(), parameter,
                                   {run_.settings().mission_time, &run_.overrides()});
    return under(overrides, factor > 1, subject.name);
  }

  // A flag changes the logic, which is solved again.
  std::vector<Estimate> flagged(EventId gate, std::optional<bool> state) const {
    Overrides overrides = run_.overrides();
    if (state) overrides.house_states[gate] = *state;
    const Settings& settings = run_.settings();
    Stages stages(run_.model(), question_for(run_.model(), settings, overrides),
                  {settings.mission_time, &overrides}, run_.budget());
    const Calculation own(stages, settings, overrides, run_.plugins(), run_.budget());
    quantify_within_reach(run_, own, own.request(attempt_.limit));
    std::vector<Estimate> found;
    for (const Row& row : attempt_.rows) {
      const Calculation::Value value = own.value_of(own.target_at(row.index));
      if (value.stop) value.stop.raise();
      found.push_back(Estimate::within(value.value, value.bounds));
    }
    return found;
  }

  std::vector<Estimate> undefined() const {
    return std::vector(evaluator_.target_count(), Estimate::exactly(kUndefined));
  }

 private:
  // `name` is that of the parameter, if one was changed.
  std::vector<Estimate> under(const Overrides& overrides, bool is_worse,
                              std::string_view name = {}) const {
    run_.budget().check();
    const Stochastics::Request now{run_.settings().mission_time, &overrides};
    Valuation valuation;
    try {
      if (!run_.main().stages().still_holds(now)) {
        run_.warn(
            cat("importance: a change of ", name,
                " turns an 'if' of an event tree, so the measures that need it are undefined"));
        return undefined();
      }
      valuation = run_.main().problem().stochastics->evaluate(now, run_.budget());
    } catch (const Error& error) {
      if (error.status() != FTBDD_ERROR_INPUT) throw;
      return undefined();
    }
    if (!is_worse || !run_.main().method().estimates()) return evaluate(evaluator_, valuation);
    // An approximation has given up most of the histories in which several events fail.
    SectionTry own{attempt_.rows, attempt_.limit};
    const TargetEvaluator steered =
        run_.evaluator_for(own, Purpose::kImportance, 1, nullptr, &valuation);
    return evaluate(own.missed.empty() ? steered : evaluator_, valuation);
  }

  std::vector<Estimate> evaluate(const TargetEvaluator& evaluator,
                                 const Valuation& valuation) const {
    Evaluator::Scratch scratch(run_.budget().memory());
    std::vector<Estimate> found;
    for (const double value : evaluator.values({&valuation, 1}, scratch)) {
      found.push_back(scratch.bounds.empty() ? Estimate::exactly(value)
                                             : Estimate{value, scratch.bounds[found.size()]});
    }
    return found;
  }

  Run& run_;
  const SectionTry& attempt_;
  TargetEvaluator evaluator_;
};

// `members` are the rows of its events.
Importance measures_of(const std::string& name, const Estimate& base, const Estimate& failed,
                       const Estimate& working, const std::vector<const Importance*>& members) {
  Importance group{.name = name,
                   .given_failed = failed.value,
                   .given_working = working.value,
                   .mif = failed.value - working.value,
                   .cif = base.value == 0 ? kUndefined : (base.value - working.value) / base.value,
                   .raw = failed.value / base.value,
                   .rrw = base.value / working.value,
                   .dim = 0,
                   .dim_proportional = 0};
  Importance::Bounds bounds{.given_failed = failed.bounds,
                            .given_working = working.bounds,
                            .mif = failed.bounds - working.bounds,
                            .cif = Interval{1, 1} - working.bounds / base.bounds,
                            .dif = {kUndefined, kUndefined},
                            .raw = failed.bounds / base.bounds,
                            .rrw = base.bounds / working.bounds,
                            .dim = {0, 0},
                            .dim_proportional = {0, 0}};
  bool is_estimate =
      base.bounds.width() > 0 || failed.bounds.width() > 0 || working.bounds.width() > 0;
  for (const Importance* each : members) {
    group.dim += each->dim;
    group.dim_proportional += each->dim_proportional;
    is_estimate = is_estimate || each->bounds;
    bounds.dim = bounds.dim + (each->bounds ? each->bounds->dim : Slack().around(each->dim));
    bounds.dim_proportional =
        bounds.dim_proportional +
        (each->bounds ? each->bounds->dim_proportional : Slack().around(each->dim_proportional));
  }
  if (is_estimate) group.bounds = std::make_shared<const Importance::Bounds>(bounds);
  return group;
}

// The values of the rows when a subject is failed, and working.
struct Extremes {
  std::vector<Estimate> failed;
  std::vector<Estimate> working;
};

// That any of a member's causes occurs. Nothing if phases or paths give one another probability.
std::optional<Chance> chance_of_member(const Subject& member, const Run& run) {
  const Calculation& main = run.main();
  const auto& instances = main.problem().stochastics->instances();
  Chance any;
  for (const EventId cause : member.working) {
    const double p =
        current_probability(run.model(), cause, {run.settings().mission_time, &run.overrides()});
    any = {any.p + any.q * p, any.q * (1 - p)};
    if (run.overrides().house_states.contains(cause)) continue;
    for (const InstanceId instance : instances.ids()) {
      if (instances[instance].event != cause) continue;
      if (std::abs(main.valuation().chance(instance).p - p) > Estimate::kRounding * p) return {};
    }
  }
  return any;
}

// A member fails if any of its causes does, which no probability can say. But P = p P1 + q P0 gives
// P1, where p is the same in every term.
Extremes extremes_of_member(const Subject& member, const Conditionals& conditionals,
                            std::vector<Estimate> values, Run& run) {
  if (!run.overrides().failed_members.empty()) {
    fail(FTBDD_ERROR_SETTINGS,
         "importance.members does not go with a member that is given as failed");
  }
  std::vector<Estimate> working = conditionals.given(member.working, 0);
  const std::optional<Chance> own = chance_of_member(member, run);
  if (!own) {
    run.warn(cat("importance: phases or paths change the probability of ", member.name,
                 ", so the measures that need it failed are undefined"));
    return {conditionals.undefined(), std::move(working)};
  }
  const auto given_failed = [&](double whole, double without) {
    return std::max(whole - own->q * without, 0.0) / own->p;
  };
  for (size_t at = 0; at < values.size(); ++at) {
    values[at] = {given_failed(values[at].value, working[at].value),
                  {given_failed(values[at].bounds.lower, working[at].bounds.upper),
                   given_failed(values[at].bounds.upper, working[at].bounds.lower)}};
  }
  return {std::move(values), std::move(working)};
}

// Of any subject but a group.
Extremes extremes_of(const Subject& subject, const Conditionals& conditionals,
                     const std::vector<Estimate>& values, Run& run) {
  constexpr double kSensitivity = 10;  // the factor that sensitivity studies usually take
  if (subject.kind == Subject::Kind::kGate)
    return {conditionals.flagged(subject.index, true), conditionals.flagged(subject.index, false)};
  if (subject.kind == Subject::Kind::kParameter)
    return {conditionals.scaled(subject, kSensitivity),
            conditionals.scaled(subject, 1 / kSensitivity)};
  return extremes_of_member(subject, conditionals, values, run);
}

}  // namespace

void add_group_importance(Run& run, SectionTry& attempt) {
  const Model& model = run.model();
  const std::vector<Subject> subjects = subjects_of(model, run.settings().importance);
  std::erase_if(attempt.rows, [&](const Row& row) {
    if (!row.result->importance) attempt.wait(row);
    return !row.result->importance;
  });
  const Conditionals conditionals(run, attempt, subjects.size());
  const Rows& rows = attempt.rows;
  if (rows.empty()) return;
  const std::vector<Estimate> values = conditionals.given({}, 0);
  std::vector<std::vector<Importance>> found(rows.size());
  const auto add = [&](const std::string& name, const std::vector<EventId>& failing,
                       const std::vector<EventId>& events, bool to_totals) {
    const auto is_meant = [&](const Row& row) { return row.target->is_total() == to_totals; };
    if (std::ranges::none_of(rows, is_meant)) return;
    const std::vector<Estimate> if_failed = conditionals.given(failing, 1);
    const std::vector<Estimate> if_working = conditionals.given(events, 0);
    std::vector<EventId> listed = events;
    if (to_totals) {
      for (EventId& event : listed) event = model.component_of(event);
    }
    for (size_t at = 0; at < rows.size(); ++at) {
      if (!is_meant(rows[at])) continue;
      std::vector<const Importance*> members;
      for (const Importance& single : *rows[at].result->importance) {
        if (std::ranges::find(listed, single.event) != listed.end()) members.push_back(&single);
      }
      found[at].push_back(measures_of(name, values[at], if_failed[at], if_working[at], members));
    }
  };
  // The values as the method gives them, where importance may use a sum instead.
  std::vector<Estimate> of_logic;
  for (const Subject& subject : subjects) {
    if (subject.kind == Subject::Kind::kGroup) {
      add(subject.name, subject.failing, subject.working, false);
      // In a total an event is its component.
      add(subject.name, failures_of_components(model, subject.failing),
          failures_of_components(model, subject.working), true);
      continue;
    }
    const bool is_gate = subject.kind == Subject::Kind::kGate;
    if (is_gate && of_logic.empty()) of_logic = conditionals.flagged(subject.index, {});
    const auto [failed, working] = extremes_of(subject, conditionals, values, run);
    for (size_t at = 0; at < rows.size(); ++at) {
      Importance row =
          measures_of(subject.name, (is_gate ? of_logic : values)[at], failed[at], working[at], {});
      row.dim = row.dim_proportional = kUndefined;
      found[at].push_back(std::move(row));
    }
  }
  for (size_t at = 0; at < rows.size(); ++at) {
    rows[at].result->group_importance = std::move(found[at]);
  }
}

}  // namespace ftbdd

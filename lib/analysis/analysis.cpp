#include "analysis/analysis.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/diagram_view.hpp"
#include "analysis/edited_terms.hpp"
#include "analysis/exclusions.hpp"
#include "analysis/law_check.hpp"
#include "analysis/overrides.hpp"
#include "analysis/schedule.hpp"
#include "analysis/subjects.hpp"
#include "analysis/tree_review.hpp"
#include "model/apply_overlays.hpp"
#include "model/ccf.hpp"
#include "model/resolve.hpp"
#include "support/sorted.hpp"
#include "support/warnings.hpp"

namespace ftbdd {
namespace {

void check_against(const Model& model, const Settings& settings) {
  method_named(settings.method).check(model, settings);
}

void record_alignment(const Model& model, Results& results) {
  if (!results.settings.alignment.empty() || model.alignments.size() != 1) return;
  const Alignment& only = model.alignments[0];
  results.settings.alignment = only.name;
  results.warnings.push_back(
      cat(model.at(only.place), "alignment '", only.name,
          "' is applied, as the model has no other: values are means over its "
          "phases. Set alignment=",
          only.name, " to confirm that, or alignment=", kNoAlignment));
}

constexpr std::string_view kSetting = "cannot set or get a probability";

}  // namespace

struct Analysis::State {
  // With the setting `given` on top.
  Overrides in_force(Overrides all, const Settings& under) const {
    for (const auto& [name, failed] : under.given) {
      const EventId event = settable_event_named(*model, name, "given", FTBDD_ERROR_SETTINGS);
      if (model->events[event].initiator) {
        fail(FTBDD_ERROR_SETTINGS, "given: '", name, "' is an initiating event");
      }
      if (model->edits.flags.contains(event)) {
        fail(FTBDD_ERROR_SETTINGS, "given: '", name, "' is also flagged");
      }
      if (!is_ccf_member(*model, event)) {
        override_event(*model, event, failed ? 1 : 0, all);
      } else if (failed) {
        all.failed_members.insert(event);
      } else {
        for (const Argument& cause : model->events[event].arguments) all.events[cause.event] = 0;
      }
    }
    return all;
  }

  void begin_call() {
    if (!plugins) plugins = std::make_shared<Plugins>(settings);
    if (!budget) budget = std::make_unique<Budget>(memory_limit(settings));
    if (!cache) cache = std::make_unique<StageCache>(*model, *budget);
    budget->start(settings.limits.seconds.value_or(0), settings.threads, control);
  }

  // What only the logic of the targets, or the settings, can show to be doubtful.
  void warn_of_doubts(Run& run) {
    const Stochastics::Request now{settings.mission_time, &run.overrides()};
    std::vector<uint32_t> initiators;
    for (const Term& term : run.main().problem().terms) {
      if (term.initiator != kNone) initiators.push_back(term.initiator);
    }
    sort_distinct(initiators);
    for (std::string& each : trees->warnings(initiators, now, *budget)) run.warn(std::move(each));
    if (!run.main().method().conjoins_negations() || model->edits.edits_cut_sets()) return;
    if (std::string each = exclusions->warning(now, *budget); !each.empty())
      run.warn(std::move(each));
  }

  std::shared_ptr<const Model> model;
  std::shared_ptr<Control> control;
  Settings settings;
  Overrides overrides;  // the host's
  std::shared_ptr<const Plugins> plugins;
  std::unique_ptr<Budget> budget;
  std::unique_ptr<StageCache> cache;
  bool lacks_families = false;  // that the exact meaning of the model's edits needs
  std::optional<TreeReview> trees;
  std::optional<PossibleExclusions> exclusions;
};

Analysis::Analysis(Model model, std::shared_ptr<Control> control, const Settings& checking)
    : state_(std::make_unique<State>()) {
  Budget budget(memory_limit(checking));
  budget.start(checking.limits.seconds.value_or(0), 1, control);
  budget.set_progress("checking the model", 0);
  resolve(model, budget, checking.loops == Loops::kBreak);
  explaining(model.warnings, [&] {
    expand_ccf_groups(model, budget);
    find_edits(model, budget);
    check_numbers(model, budget);
  });
  state_->model = std::make_shared<const Model>(std::move(model));
  state_->trees.emplace(*state_->model);
  state_->exclusions.emplace(*state_->model, budget);
  state_->control = std::move(control);
}

Analysis::~Analysis() = default;

const Model& Analysis::model() const { return *state_->model; }

const Settings& Analysis::settings() const { return state_->settings; }

void Analysis::set_control(std::shared_ptr<Control> control) {
  state_->control = std::move(control);
}

void Analysis::configure(const Settings& settings, std::shared_ptr<const Plugins> plugins) {
  check_settings(settings);
  check_against(model(), settings);
  explaining(model().warnings, [&] {
    state_->in_force({}, settings);
    subjects_of(model(), settings.importance);
  });
  if (!plugins) plugins = std::make_shared<Plugins>(settings);
  Settings copy = settings;
  if (!model().loop_copies.empty()) copy.loops = Loops::kBreak;
  state_->lacks_families = false;
  if (settings.limits.memory_mb != state_->settings.limits.memory_mb) {
    // The diagrams are on the old account.
    state_->cache.reset();
    state_->budget.reset();
  }
  state_->plugins = std::move(plugins);
  state_->settings = std::move(copy);
}

void Analysis::set_probability(std::string_view event, double probability) {
  override_event(model(), settable_event_named(model(), event, kSetting, FTBDD_ERROR_NOT_FOUND),
                 probability, state_->overrides);
}

void Analysis::set_parameter(std::string_view parameter, double value) {
  const uint32_t found = parameter_named(model(), parameter);
  if (!std::isfinite(value))
    fail(FTBDD_ERROR_ARGUMENT, "parameter '", parameter, "' must be finite");
  state_->overrides.parameters[found] = value;
}

void Analysis::set_mission_time(double hours) {
  if (!(hours >= 0 && std::isfinite(hours))) {
    fail(FTBDD_ERROR_ARGUMENT, "the mission time must be finite and not negative, and is ", hours);
  }
  Settings changed = state_->settings;
  changed.mission_time = hours;
  check_settings(changed);
  state_->settings.mission_time = hours;
}

void Analysis::reset_probability(std::string_view event) {
  const EventId found = settable_event_named(model(), event, kSetting, FTBDD_ERROR_NOT_FOUND);
  state_->overrides.events.erase(found);
  state_->overrides.house_states.erase(found);
}

void Analysis::reset_parameter(std::string_view parameter) {
  state_->overrides.parameters.erase(parameter_named(model(), parameter));
}

void Analysis::reset_overrides() { state_->overrides = {}; }

double Analysis::probability(std::string_view event) const {
  return current_probability(model(),
                             settable_event_named(model(), event, kSetting, FTBDD_ERROR_NOT_FOUND),
                             {settings().mission_time, &state_->overrides});
}

double Analysis::parameter(std::string_view parameter) const {
  return current_parameter(model(), parameter_named(model(), parameter),
                           {settings().mission_time, &state_->overrides});
}

Results Analysis::run(std::span<const std::pair<std::string, double>> probabilities,
                      uint64_t expected_runs) {
  State& state = *state_;
  Overrides overrides = state.overrides;
  for (const auto& [name, value] : probabilities) {
    // A scenario may also flag a gate.
    EventId event = model().events.find(name);
    if (event == kNone)
      event =
          settable_event_named(model(), name, "cannot set a probability", FTBDD_ERROR_NOT_FOUND);
    override_event(model(), event, value, overrides);
  }
  if (!state.lacks_families) {
    try {
      return run_under(state.settings, overrides, expected_runs, false);
    } catch (const FamiliesOutOfReach& reason) {
      if (state.settings.gates || state.settings.time.reliability ||
          !model().dependent_groups.empty()) {
        fail(FTBDD_ERROR_UNSUPPORTED, reason.what(), "; use method=mcub with a cutoff");
      }
      state.lacks_families = true;
    }
  }
  Settings truncating = state.settings;
  truncating.method = MethodName::kMcsBdd;
  truncating.engine = ValueEngine::kAuto;
  truncating.tolerance = 0;
  return run_under(truncating, overrides, expected_runs, true);
}

Results Analysis::run_under(const Settings& settings, Overrides overrides, uint64_t expected_runs,
                            bool is_fallback) {
  State& state = *state_;
  check_against(model(), settings);
  Results results{state.model,      settings, list_overrides(model(), overrides), {}, {},
                  model().warnings, {}};
  overrides = state.in_force(std::move(overrides), state.settings);
  if (std::string warning = warning_of_variants(model(), overrides); !warning.empty()) {
    results.warnings.push_back(std::move(warning));
  }
  if (std::string warning = warning_of_flags(model(), overrides); !warning.empty()) {
    results.warnings.push_back(std::move(warning));
  }
  if (is_fallback) {
    results.warnings.push_back(
        cat(FamiliesOutOfReach().what(),
            ", so the values are not exact: they are those of method=mcs-bdd, on truncated lists"));
  }
  record_alignment(model(), results);
  state.begin_call();
  std::optional<Run> run;
  const auto enforce_strictness = [&] {
    if (state.settings.strict) refuse_warnings(results.warnings);
  };
  const Stop stop = explaining(results.warnings, [&] {
    return until_stopped([&] {
      enforce_strictness();
      state.budget->check();
      run.emplace(results, *state.cache, overrides, state.plugins, expected_runs, *state.budget);
      state.warn_of_doubts(*run);
      enforce_strictness();
      perform(*run);
    });
  });
  enforce_strictness();
  results.rebuilt = run && run->has_built();
  if (!stop) return results;
  if (!results.stop) results.stop = stop;
  for (std::vector<Result>* list : {&results.results, &results.totals}) {
    for (Result& result : *list) {
      if (result.status != FTBDD_OK) continue;
      result.status = stop.status;
      result.problem = stop.reason;
    }
  }
  return results;
}

Review Analysis::review(const Settings& settings) {
  State& state = *state_;
  Budget budget(memory_limit(settings));
  budget.start(settings.limits.seconds.value_or(0), 1, state.control);
  budget.set_progress("checking the model", 0);
  Review review{model().warnings, {}};
  const auto add = [&](const std::vector<std::string>& more) {
    review.warnings.insert(review.warnings.end(), more.begin(), more.end());
  };
  explaining(review.warnings, [&] {
    const bool is_default = settings.mission_time == Settings().mission_time;
    add(check_laws(model(), is_default ? std::nullopt : std::optional(settings.mission_time),
                   budget));
    const Stochastics::Request now{settings.mission_time, &state.overrides};
    review.completeness = state.trees->find_completeness(now, budget);
    std::vector<uint32_t> initiators;
    for (const auto& [initiator, is_complete] : review.completeness)
      initiators.push_back(initiator);
    add(state.trees->warnings(initiators, now, budget));
    if (settings.method != MethodName::kExact || model().edits.edits_cut_sets()) return;
    if (std::string each = state.exclusions->warning(now, budget); !each.empty()) add({each});
  });
  if (settings.strict) refuse_warnings(review.warnings);
  return review;
}

DiagramView Analysis::diagram(std::string_view target, size_t max_nodes) {
  State& state = *state_;
  Settings plain = state.settings;
  plain.method = MethodName::kExact;
  plain.success = Success::kExact;
  plain.engine = ValueEngine::kBdd;
  plain.cut_sets = {};
  if (!target.empty()) plain.targets = {std::string(target)};
  check_against(model(), plain);
  state.begin_call();
  if (plain.strict) refuse_warnings(model().warnings);
  const Overrides overrides = state.in_force(state.overrides, plain);
  // Stages of its own leave those of the runs as they are.
  Stages stages(model(), question_for(model(), plain, overrides), {plain.mission_time, &overrides},
                *state.budget);
  try {
    const Calculation calculation(stages, plain, overrides, state.plugins, *state.budget);
    return view_diagram(calculation, calculation.problem().targets[0], max_nodes, *state.budget);
  } catch (const FamiliesOutOfReach& reason) {
    fail(FTBDD_ERROR_UNSUPPORTED, reason.what());
  }
}

}  // namespace ftbdd

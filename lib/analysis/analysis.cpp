#include "analysis/analysis.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/batch.hpp"
#include "analysis/diagram_view.hpp"
#include "analysis/edited_terms.hpp"
#include "analysis/flags.hpp"
#include "analysis/law_check.hpp"
#include "analysis/overrides.hpp"
#include "analysis/subjects.hpp"
#include "model/apply_overlays.hpp"
#include "model/ccf.hpp"
#include "model/resolve.hpp"
#include "support/warnings.hpp"

namespace ftbdd {
namespace {

void check_against(const Model& model, const Settings& settings) {
  method_named(settings.method).check(model, settings);
}

EventId event_named(const Model& model, std::string_view name) {
  const EventId event = model.events.find(name);
  if (event != kNone) return event;
  fail(FTBDD_ERROR_NOT_FOUND, "the model has no event or gate '", name, "'.",
       suggestion(name, model.events.names()));
}

constexpr std::string_view kSetting = "cannot set or get a probability";

}  // namespace

Analysis::Analysis(Model model, std::shared_ptr<Control> control, const Settings& checking) {
  Budget budget(memory_limit(checking));
  budget.start(checking.limits.seconds.value_or(0), 1, control);
  budget.set_progress("checking the model", 0);
  resolve(model, budget, checking.loops == Loops::kBreak);
  explaining(model.warnings, [&] {
    expand_ccf_groups(model, budget);
    find_edits(model, budget);
    check_numbers(model, budget);
  });
  model.nameless = model.add_constant(false);
  state_ = std::make_unique<State>(std::make_shared<const Model>(std::move(model)),
                                   std::move(control), budget);
}

Analysis::Analysis(const Analysis& other)
    : state_(std::make_unique<State>(*other.state_, nullptr)) {}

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
  std::set<EventId> changeable = changeable_events(model(), settings);
  Settings copy = settings;
  if (!model().loop_copies.empty()) copy.loops = Loops::kBreak;
  state_->lacks_families = false;
  if (settings.limits.memory_mb != state_->settings.limits.memory_mb) {
    // The diagrams are on the old account.
    state_->cache.reset();
    state_->budget.reset();
  }
  state_->plugins = std::move(plugins);
  state_->changeable = std::move(changeable);
  state_->settings = std::move(copy);
}

void Analysis::set_probability(std::string_view event, double probability) {
  override_event(model(), settable_event_named(model(), event, kSetting, FTBDD_ERROR_NOT_FOUND),
                 probability, state_->overrides);
}

void Analysis::set_flag(std::string_view event, bool state) {
  ftbdd::set_flag(model(), event_named(model(), event), state, state_->overrides);
}

void Analysis::reset_flag(std::string_view event) {
  for (const EventId each : model().with_variants({event_named(model(), event)}))
    state_->overrides.house_states.erase(each);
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

Results Analysis::run() { return state_->run(state_->overrides, {}); }

Results Analysis::run_scenarios(std::span<const Case> cases) { return run_batch(*state_, cases); }

void Analysis::set_workers(uint32_t count, Workers::Send send) {
  state_->workers = count == 0 ? nullptr : std::make_shared<Workers>(count, std::move(send));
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
    review.completeness = state.trees.find_completeness(now, budget);
    std::vector<uint32_t> initiators;
    for (const auto& [initiator, is_complete] : review.completeness)
      initiators.push_back(initiator);
    add(state.trees.warnings(initiators, now, budget));
    if (settings.method != MethodName::kExact || model().edits.edits_cut_sets()) return;
    if (std::string each = state.exclusions->warning(now); !each.empty()) add({each});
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
  state.begin_call(state.overrides);
  if (plain.strict) refuse_warnings(model().warnings);
  Overrides overrides = state.in_force(state.overrides, plain);
  overrides.changeable.clear();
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

#include "analysis/analysis.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/changes.hpp"
#include "analysis/diagram_view.hpp"
#include "analysis/run.hpp"
#include "model/ccf.hpp"
#include "model/resolve.hpp"

namespace ftbdd {
namespace {

// Evaluates every basic event, used or not.
void check_probabilities(const Model& model, const Budget& budget) {
  Stochastics stochastics(model, budget);
  const uint32_t flavour = stochastics.add_flavour({});
  for (EventId id = 0; id < model.events.size(); ++id) {
    const Event& event = model.events[id];
    if (event.kind != EventKind::kBasic || event.probability == kNone) continue;
    const Expression& given = model.expressions[event.probability];
    if (given.op == Operator::kConstant && given.value >= 0 && given.value <= 1) continue;
    if (event.initiator) {
      stochastics.add_factor(std::array{stochastics.frequency(id, event.probability, flavour)});
    } else {
      stochastics.add_instance(id, event.probability, flavour);
    }
  }
  try {
    stochastics.evaluate({Settings().mission_time});
  } catch (const Error& error) {
    if (error.status() >= FTBDD_LIMIT_MEMORY) throw;
    stochastics.evaluate({1});  // a rate times a time may be a probability only for a short mission
  }
}

void check_against(const Model& model, const Settings& settings) {
  for (const Substitution& substitution : model.substitutions) {
    if (substitution.source.empty() || settings.method != Method::kExact) continue;
    fail(FTBDD_ERROR_UNSUPPORTED, model.at(substitution.place), "substitution '", substitution.name,
         "' has a source, so it rewrites cut sets and has no exact meaning; use method=rare-event, "
         "mcub or mcs-bdd");
  }
  if (model.dependent_groups.empty() || settings.method == Method::kExact) return;
  if (settings.method == Method::kMcsBdd || settings.importance.on) {
    fail(FTBDD_ERROR_UNSUPPORTED,
         settings.method == Method::kMcsBdd ? "method=mcs-bdd" : "importance from cut sets",
         " needs independent events, and the model has the dependent group '",
         model.dependent_groups[0].name, "'; use method=exact");
  }
}

}  // namespace

struct Analysis::State {
  // The host's changes, and on top of them the setting `given`.
  Changes conditions(const Settings& under) const {
    Changes all = changes;
    for (const auto& [name, failed] : under.given) {
      const EventId event = model->events.find(name);
      if (event != kNone && model->events[event].initiator) {
        fail(FTBDD_ERROR_SETTINGS, "given: '", name, "' is an initiating event");
      }
      all.set(*model, name, failed ? 1 : 0, "given", FTBDD_ERROR_SETTINGS);
    }
    return all;
  }

  void begin_call() {
    if (!plugins) plugins = std::make_shared<Plugins>(settings);
    if (!budget) budget = std::make_unique<Budget>(memory_limit(settings));
    budget->start(settings.limits.seconds.value_or(0), settings.threads, control);
  }

  Solution& refresh(std::unique_ptr<Solution>& kept, const Settings& under,
                    const Changes& now) const {
    Recipe recipe(*model, under, now.house_states);
    const Stochastics::Request request{under.mission_time, &now.overrides};
    if (!kept || !kept->adopt(recipe) || !kept->still_holds(request)) {
      kept.reset();
      budget->set_progress("reading the logic", 0);
      kept = std::make_unique<Solution>(*model, std::move(recipe), request, *budget);
    }
    return *kept;
  }

  std::shared_ptr<const Model> model;
  std::shared_ptr<Control> control;
  Settings settings;
  Changes changes;
  std::shared_ptr<const Plugins> plugins;
  std::unique_ptr<Budget> budget;
  std::unique_ptr<Solution> solution;
  std::unique_ptr<Solution> classical;
};

Analysis::Analysis(Model model, std::shared_ptr<Control> control, const Settings& checking)
    : state_(std::make_unique<State>()) {
  Budget budget(memory_limit(checking));
  budget.start(checking.limits.seconds.value_or(0), 1, control);
  budget.set_progress("checking the model", 0);
  resolve(model, budget);
  expand_ccf_groups(model, budget);
  check_probabilities(model, budget);
  state_->model = std::make_shared<const Model>(std::move(model));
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
  state_->conditions(settings);
  for (const auto& [name, members] : settings.importance.groups) {
    for (const std::string& member : members) {
      basic_event_named(model(), member, "importance.groups", FTBDD_ERROR_SETTINGS);
    }
  }
  if (!plugins) plugins = std::make_shared<Plugins>(settings);
  Settings copy = settings;
  if (settings.limits.memory_mb != state_->settings.limits.memory_mb) {
    // The diagrams are on the old account.
    state_->solution.reset();
    state_->classical.reset();
    state_->budget.reset();
  }
  state_->plugins = std::move(plugins);
  state_->settings = std::move(copy);
}

void Analysis::set_probability(std::string_view event, double probability) {
  state_->changes.set(model(), event, probability, "cannot set a probability",
                      FTBDD_ERROR_NOT_FOUND);
}

void Analysis::set_parameter(std::string_view parameter, double value) {
  const uint32_t found = parameter_named(model(), parameter);
  if (!std::isfinite(value))
    fail(FTBDD_ERROR_ARGUMENT, "parameter '", parameter, "' must be finite");
  state_->changes.overrides.parameters[found] = value;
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

void Analysis::reset_changes() { state_->changes = {}; }

Results Analysis::run(uint64_t expected_runs) {
  State& state = *state_;
  check_against(model(), state.settings);
  Results results{
      state.model, state.settings, state.changes.list(model()), {}, {}, model().warnings, {}};
  state.begin_call();
  const Stop stop = until_stopped([&] {
    state.budget->check();
    const Changes now = state.conditions(state.settings);
    Solution& solution = state.refresh(state.solution, state.settings, now);
    solution.expect_runs(expected_runs);
    Run run(results, solution, *state.plugins, now.overrides, *state.budget);
    run.analyse();
    if (!state.settings.compare) return;
    Settings classical = state.settings;
    classical.method = Method::kMcub;
    classical.success = Success::kDeleteTerm;
    classical.gates = classical.cut_sets.prime_implicants = false;
    classical.cut_sets.literals = CutSetSettings().literals;
    run.compare_with(state.refresh(state.classical, classical, now));
  });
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

DiagramView Analysis::diagram(std::string_view target, size_t max_nodes) {
  State& state = *state_;
  Settings plain = state.settings;
  plain.method = Method::kExact;
  plain.success = Success::kExact;
  plain.engine = ValueEngine::kBdd;
  plain.gates = false;
  plain.cut_sets = {};
  if (!target.empty()) plain.targets = {std::string(target)};
  check_against(model(), plain);
  state.begin_call();
  const Changes now = state.conditions(plain);
  std::unique_ptr<Solution> own;
  Solution& solution = state.refresh(own, plain, now);
  const Valuation valuation =
      solution.problem().stochastics->evaluate({plain.mission_time, &now.overrides});
  solution.prepare(valuation, *state.plugins, *state.budget);
  return view_diagram(model(), solution, solution.problem().targets[0], valuation, max_nodes,
                      *state.budget);
}

}  // namespace ftbdd

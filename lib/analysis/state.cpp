#include "analysis/state.hpp"

#include "analysis/edited_terms.hpp"
#include "analysis/model_checksum.hpp"
#include "analysis/overrides.hpp"
#include "analysis/schedule.hpp"
#include "model/ccf.hpp"
#include "settings/settings_table.hpp"
#include "support/sorted.hpp"
#include "support/warnings.hpp"

namespace ftbdd {
namespace {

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

}  // namespace

Analysis::State::State(std::shared_ptr<const Model> checked, std::shared_ptr<Control> line,
                       const Budget& checking)
    : model(std::move(checked)),
      control(std::move(line)),
      trees(*model),
      exclusions(std::make_shared<PossibleExclusions>(*model, checking)) {}

Analysis::State::State(const State& other, MemoryPtr account)
    : model(other.model),
      control(other.control),
      settings(other.settings),
      overrides(other.overrides),
      changeable(other.changeable),
      plugins(other.plugins),
      budget(account ? std::make_unique<Budget>(std::move(account))
                     : std::make_unique<Budget>(memory_limit(settings))),
      cache(other.cache ? std::make_unique<StageCache>(*other.cache, *budget) : nullptr),
      lacks_families(other.lacks_families),
      trees(other.trees),
      exclusions(other.exclusions),
      model_checksum(other.model_checksum) {}

Analysis::State::~State() = default;

Overrides Analysis::State::in_force(Overrides all, const Settings& under) const {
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
  all.changeable = changeable;
  return all;
}

uint64_t Analysis::State::fingerprint() {
  if (!model_checksum) model_checksum = checksum_of(*model);
  return checksum(cat(FTBDD_VERSION_TEXT, *model_checksum, recorded_settings_json(settings)));
}

void Analysis::State::begin_call(const Overrides& wanted, std::optional<double> seconds) {
  if (!plugins) plugins = std::make_shared<Plugins>(settings);
  if (!budget) budget = std::make_unique<Budget>(memory_limit(settings));
  if (!cache) cache = std::make_unique<StageCache>(*model, *budget);
  if (workers) workers->set_preface(Packer()(fingerprint(), wanted).bytes);
  budget->set_workers(workers.get());
  budget->start(seconds.value_or(settings.limits.seconds.value_or(0)), settings.threads, control);
}

std::vector<std::string> Analysis::State::warnings_of_changes(const Overrides& all) const {
  std::vector<std::string> warnings{warning_of_variants(*model, all),
                                    warning_of_flags(*model, all)};
  std::erase(warnings, "");
  return warnings;
}

std::string Analysis::State::warning_of_exclusions(const Method& method,
                                                   const Overrides& all) const {
  if (!method.conjoins_negations() || model->edits.edits_cut_sets()) return "";
  return exclusions->warning({settings.mission_time, &all});
}

Results Analysis::State::blank_results(const Settings& under, const Overrides& wanted,
                                       const Overrides& all) const {
  Results results{model, under, list_overrides(*model, wanted), {}, {}, model->warnings, {}};
  for (std::string& each : warnings_of_changes(all)) results.warnings.push_back(std::move(each));
  record_alignment(*model, results);
  return results;
}

// What only the logic of the targets, or the settings, can show to be doubtful.
void Analysis::State::warn_of_doubts(Run& run) {
  std::vector<uint32_t> initiators;
  for (const Term& term : run.main().problem().terms) {
    if (term.initiator != kNone) initiators.push_back(term.initiator);
  }
  sort_distinct(initiators);
  for (std::string& each :
       trees.warnings(initiators, {settings.mission_time, &run.overrides()}, *budget))
    run.warn(std::move(each));
  if (std::string each = warning_of_exclusions(run.main().method(), run.overrides()); !each.empty())
    run.warn(std::move(each));
}

Results Analysis::State::run(const Overrides& wanted, const Occasion& occasion) {
  if (!lacks_families) {
    try {
      return run_under(settings, wanted, occasion, false);
    } catch (const FamiliesOutOfReach& reason) {
      if (settings.gates || settings.time.reliability || !model->dependent_groups.empty()) {
        fail(FTBDD_ERROR_UNSUPPORTED, reason.what(), "; use method=mcub with a cutoff");
      }
      lacks_families = true;
    }
  }
  Settings truncating = settings;
  truncating.method = MethodName::kMcsBdd;
  truncating.engine = ValueEngine::kAuto;
  truncating.tolerance = 0;
  return run_under(truncating, wanted, occasion, true);
}

Results Analysis::State::run_under(const Settings& under, const Overrides& wanted,
                                   const Occasion& occasion, bool is_fallback) {
  method_named(under.method).check(*model, under);
  const Overrides all = in_force(wanted, settings);
  Results results = blank_results(under, wanted, all);
  if (is_fallback) {
    results.warnings.push_back(
        cat(FamiliesOutOfReach().what(),
            ", so the values are not exact: they are those of method=mcs-bdd, on truncated lists"));
  }
  begin_call(wanted);
  std::optional<Run> run;
  const auto enforce_strictness = [&] {
    if (settings.strict) refuse_warnings(results.warnings);
  };
  const Stop stop = explaining(results.warnings, [&] {
    return until_stopped([&] {
      enforce_strictness();
      budget->check();
      run.emplace(results, *cache, all, plugins, occasion, *budget);
      warn_of_doubts(*run);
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

Rehearsal::Rehearsal(Analysis::State& state, const Overrides& wanted, const Occasion& occasion)
    : overrides(state.in_force(wanted, state.settings)),
      results(state.blank_results(state.settings, wanted, overrides)),
      run(results, *state.cache, overrides, state.plugins, occasion, *state.budget) {}

}  // namespace ftbdd

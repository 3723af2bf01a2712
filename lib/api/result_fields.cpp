// Where each field of ftbdd/results.h lies in Results.
#include "api/results.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

namespace {

static_assert(static_cast<int>(Result::Scope::kModel) == FTBDD_SCOPE_MODEL);

// A text must outlive the column.
template <class T>
Column one(const T& value) {
  return {1, [cell = Column::cell(value)](size_t /*row*/) { return cell; }};
}

template <class List, class Get = std::identity>
Column each(const List& list, Get get = {}) {
  return {list.size(), [&list, get](size_t row) {
            return Column::cell(std::invoke(get, list[static_cast<uint32_t>(row)]));
          }};
}

template <class T>
const T& computed(const std::optional<T>& section, const Result& result, const char* what) {
  if (section) return *section;
  fail(FTBDD_ERROR_NOT_FOUND, "the result '", result.name, "' holds no ", what, ": ",
       result.problem.empty() ? "the settings did not ask, or it does not apply" : result.problem);
}

[[noreturn]] void unknown(int32_t field) {
  fail(FTBDD_ERROR_NOT_FOUND, "results have no field ", field);
}

Column::Decimal decimal(const std::string& count) { return {count.c_str()}; }

Column result_column(const Model& model, const Result& result, int32_t field) {
  const auto name_in = [](const auto& catalog, uint32_t index) {
    return one(index != kNone ? catalog[index].name.c_str() : "");
  };
  switch (field) {
    case FTBDD_RESULT_NAME: return one(result.name);
    case FTBDD_RESULT_LABEL: return one(result.label);
    case FTBDD_RESULT_SCOPE: return one(result.scope);
    case FTBDD_RESULT_VALUE: return one(result.value);
    case FTBDD_RESULT_IS_FREQUENCY: return one(result.is_frequency);
    case FTBDD_RESULT_IS_EXACT: return one(result.exact);
    case FTBDD_RESULT_STATUS: return one(result.status);
    case FTBDD_RESULT_PROBLEM: return one(result.problem);
    case FTBDD_RESULT_INITIATOR: return name_in(model.initiators, result.initiator);
    case FTBDD_RESULT_SEQUENCE: return name_in(model.sequences, result.sequence);
    case FTBDD_BOUND_LOWER: return one(computed(result.bounds, result, "bounds").lower);
    case FTBDD_BOUND_UPPER: return one(computed(result.bounds, result, "bounds").upper);
    case FTBDD_CLASSICAL_VALUE: return one(computed(result.classical, result, "classical value"));
    case FTBDD_PHASE_NAME: return each(result.phases, &NamedValue::name);
    case FTBDD_PHASE_VALUE: return each(result.phases, &NamedValue::value);
    default: unknown(field);
  }
}

Column cut_set_column(const CutSetResult& sets, int32_t field,
                      const std::shared_ptr<Control>& control) {
  switch (field) {
    case FTBDD_CUT_SETS_COUNT: return one(decimal(sets.tally.get(control).count));
    case FTBDD_CUT_SETS_LISTED: return one(sets.items.size());
    case FTBDD_CUT_SETS_ENGINE: return one(name_of(sets.engine).data());
    case FTBDD_CUT_SETS_CUTOFF: return one(sets.cutoff.value_or(0));
    case FTBDD_CUT_SETS_MAX_ORDER: return one(sets.max_order ? int64_t{*sets.max_order} : -1);
    case FTBDD_CUT_SETS_VALUE: return one(sets.tally.get(control).value);
    case FTBDD_ORDER_COUNT: return each(sets.tally.get(control).by_order, decimal);
    default: unknown(field);
  }
}

Column importance_column(const Result& result, int32_t field) {
  constexpr std::array kMeasures{&Importance::probability,
                                 &Importance::given_failed,
                                 &Importance::given_working,
                                 &Importance::mif,
                                 &Importance::cif,
                                 &Importance::dif,
                                 &Importance::raw,
                                 &Importance::rrw,
                                 &Importance::fv,
                                 &Importance::dim,
                                 &Importance::dim_proportional};
  const int32_t bound = field - FTBDD_IMPORTANCE_GIVEN_FAILED_LOWER;
  const bool is_bound = bound >= 0 && field <= FTBDD_IMPORTANCE_DIM_PROPORTIONAL_UPPER;
  if (field > FTBDD_IMPORTANCE_DIM_PROPORTIONAL && !is_bound) unknown(field);
  const size_t events = computed(result.importance, result, "importance").size();
  const size_t groups = result.group_importance ? result.group_importance->size() : 0;
  return {events + groups, [=, &result](size_t row) {
            const Importance& item =
                row < events ? (*result.importance)[row] : (*result.group_importance)[row - events];
            if (field == FTBDD_IMPORTANCE_NAME) return Column::cell(item.name);
            if (field == FTBDD_IMPORTANCE_EVENT)
              return Column::cell(row < events ? item.event + 1 : 0);
            if (!is_bound)
              return Column::cell(item.*kMeasures[field - FTBDD_IMPORTANCE_PROBABILITY]);
            if (!item.bounds) return Column::cell(kUndefined);
            const Interval bounds = *item.bounds.*kBoundedMeasures[bound / 2].bounds;
            return Column::cell(bound % 2 == 0 ? bounds.lower : bounds.upper);
          }};
}

Column gate_column(const std::vector<NamedValue>& gates, int32_t field) {
  if (field == FTBDD_INTERMEDIATE_NAME) return each(gates, &NamedValue::name);
  if (field == FTBDD_INTERMEDIATE_VALUE) return each(gates, &NamedValue::value);
  unknown(field);
}

Column time_column(const Result& result, int32_t field) {
  const TimeResult& time = computed(result.time, result, "time analysis");
  const auto reliability = [&] { return &computed(time.reliability, result, "reliability"); };
  switch (field) {
    case FTBDD_TIME_MEAN_UNAVAILABILITY: return one(time.mean_unavailability);
    case FTBDD_TIME_PFD_SIL: return one(time.pfd_sil);
    case FTBDD_TIME_RELATIVE_ERROR: return one(time.relative_error.value_or(kUndefined));
    case FTBDD_RELIABILITY_MEAN_FAILURE_RATE: return one(reliability()->mean_failure_rate);
    case FTBDD_RELIABILITY_PFH: return one(reliability()->pfh);
    case FTBDD_RELIABILITY_PFH_SIL: return one(reliability()->pfh_sil);
    case FTBDD_CURVE_TIME: return each(time.times);
    case FTBDD_CURVE_UNAVAILABILITY: return each(time.unavailability);
    case FTBDD_CURVE_UNCONDITIONAL_INTENSITY: return each(reliability()->unconditional_intensity);
    case FTBDD_CURVE_CONDITIONAL_INTENSITY: return each(reliability()->conditional_intensity);
    case FTBDD_CURVE_MURCHLAND: return each(reliability()->murchland);
    case FTBDD_CURVE_BARLOW_PROSCHAN: return each(reliability()->barlow_proschan);
    case FTBDD_CURVE_VESELY: return each(reliability()->vesely);
    case FTBDD_CURVE_ASYMPTOTIC_VESELY: return each(reliability()->asymptotic_vesely);
    default: unknown(field);
  }
}

Column uncertainty_column(const UncertaintyResult& spread, int32_t field) {
  using Quantile = UncertaintyResult::Quantile;
  using Bin = UncertaintyResult::Bin;
  switch (field) {
    case FTBDD_UNCERTAINTY_TRIALS: return one(spread.trials);
    case FTBDD_UNCERTAINTY_MEAN: return one(spread.mean);
    case FTBDD_UNCERTAINTY_DEVIATION: return one(spread.deviation);
    case FTBDD_UNCERTAINTY_STANDARD_ERROR: return one(spread.standard_error);
    case FTBDD_UNCERTAINTY_CLAMPED: return one(spread.clamped);
    case FTBDD_UNCERTAINTY_IS_LOGARITHMIC: return one(spread.logarithmic);
    case FTBDD_UNCERTAINTY_RELATIVE_ERROR: return one(spread.relative_error.value_or(kUndefined));
    case FTBDD_QUANTILE_LEVEL: return each(spread.quantiles, &Quantile::level);
    case FTBDD_QUANTILE_VALUE: return each(spread.quantiles, &Quantile::value);
    case FTBDD_BIN_LOWER: return each(spread.histogram, &Bin::lower);
    case FTBDD_BIN_UPPER: return each(spread.histogram, &Bin::upper);
    case FTBDD_BIN_COUNT: return each(spread.histogram, &Bin::count);
    default: unknown(field);
  }
}

Column mcs_bdd_column(const Workings::McsBdd& statistics, int32_t field) {
  switch (field) {
    case FTBDD_MCS_BDD_CUT_SETS: return one(statistics.bdd_cut_sets);
    case FTBDD_MCS_BDD_TAIL_CUT_SETS: return one(statistics.tail_cut_sets);
    case FTBDD_MCS_BDD_EXACT_NODES: return one(statistics.exact_nodes);
    case FTBDD_MCS_BDD_APPROXIMATE_NODES: return one(statistics.approximate_nodes);
    case FTBDD_MCS_BDD_MODULES: return one(statistics.modules);
    default: unknown(field);
  }
}

Column diagram_column(const Workings::Diagram& diagram, int32_t field) {
  switch (field) {
    case FTBDD_DIAGRAM_NODES: return one(diagram.nodes);
    case FTBDD_DIAGRAM_VARIABLES: return one(diagram.variables);
    case FTBDD_DIAGRAM_MODULES: return one(diagram.modules);
    case FTBDD_DIAGRAM_ATTEMPTS: return one(diagram.attempts);
    case FTBDD_DIAGRAM_ORDER: return one(diagram.order);
    default: unknown(field);
  }
}

Column review_column(const Result& result, int32_t field) {
  constexpr std::array kOfCutoffs{&CutoffRow::cutoff, &CutoffRow::count, &CutoffRow::value,
                                  &CutoffRow::change, &CutoffRow::lost};
  constexpr std::array kOfCrossings{&Crossing::raw, &Crossing::cif, &Crossing::classical_raw,
                                    &Crossing::classical_cif};
  if (field <= FTBDD_CONVERGENCE_LOST) {
    return each(computed(result.convergence, result, "convergence table"),
                kOfCutoffs[field - FTBDD_CONVERGENCE_CUTOFF]);
  }
  if (field < FTBDD_CROSSING_NAME || field > FTBDD_CROSSING_CLASSICAL_CIF) unknown(field);
  const std::vector<Crossing>& crossings = computed(result.crossings, result, "crossings");
  if (field == FTBDD_CROSSING_NAME) return each(crossings, &Crossing::name);
  return each(crossings, kOfCrossings[field - FTBDD_CROSSING_RAW]);
}

const std::vector<ScenarioRow>& scenarios_of(const Results& results) {
  if (!results.scenarios) fail(FTBDD_ERROR_NOT_FOUND, "these results are not those of scenarios");
  return *results.scenarios;
}

Column scenario_column(const Results& results, uint32_t result, int32_t field) {
  if (field > FTBDD_SCENARIO_PROBLEM) unknown(field);
  const std::vector<ScenarioRow>& rows = scenarios_of(results);
  return {
      rows.size(), [&rows, result, field](size_t at) {
        const ScenarioRow& row = rows[at];
        const Interval bounds = row.bounds_of(result).value_or(Interval{kUndefined, kUndefined});
        switch (field) {
          case FTBDD_SCENARIO_VALUE: return Column::cell(row.values[result]);
          case FTBDD_SCENARIO_IS_EXACT: return Column::cell(row.is_exact[result]);
          case FTBDD_SCENARIO_LOWER: return Column::cell(bounds.lower);
          case FTBDD_SCENARIO_UPPER: return Column::cell(bounds.upper);
          default:
            return Column::Cell(row.problems.contains(result) ? row.problems.at(result).c_str()
                                                              : "");
        }
      }};
}

Column pair_column(const Result& result, int32_t field) {
  constexpr std::array kNumbers{&Pair::value, &Pair::ratio, &Pair::first_ratio,
                                &Pair::second_ratio};
  if (field > FTBDD_PAIR_IS_EXACT) unknown(field);
  const std::vector<Pair>& pairs = computed(result.pairs, result, "pairs");
  if (field == FTBDD_PAIR_FIRST) return each(pairs, &Pair::first);
  if (field == FTBDD_PAIR_SECOND) return each(pairs, &Pair::second);
  if (field == FTBDD_PAIR_IS_EXACT) return each(pairs, &Pair::is_exact);
  return each(pairs, kNumbers[field - FTBDD_PAIR_VALUE]);
}

}  // namespace

Column ftbdd_results::run_column(int32_t field) {
  const Model& model = *results->model;
  switch (field) {
    case FTBDD_RUN_STATUS: return one(results->stop.status);
    case FTBDD_RUN_REASON: return one(results->stop.reason);
    case FTBDD_RUN_REBUILT: return one(results->rebuilt);
    case FTBDD_RUN_SETTINGS: {
      const std::lock_guard lock(making_);
      if (settings_json_.empty()) settings_json_ = settings_json(results->settings);
      return one(settings_json_);
    }
    case FTBDD_SCENARIO_NAME: return each(scenarios_of(*results), &ScenarioRow::name);
    case FTBDD_SCENARIO_FREQUENCY: return each(scenarios_of(*results), &ScenarioRow::frequency);
    case FTBDD_WARNING_TEXT: return each(results->warnings);
    case FTBDD_INPUT_NAME: return each(model.inputs, &Input::name);
    case FTBDD_INPUT_FORMAT: return each(model.inputs, &Input::format);
    case FTBDD_INPUT_SHA256: return each(model.inputs, &Input::sha256);
    case FTBDD_CHANGE_NAME: return each(results->changes, &NamedValue::name);
    case FTBDD_CHANGE_VALUE: return each(results->changes, &NamedValue::value);
    case FTBDD_RULE_NAME: return each(results->rules, &RuleResult::name);
    case FTBDD_RULE_MATCHED: return each(results->rules, &RuleResult::matched);
    case FTBDD_RULE_BEFORE: return each(results->rules, &RuleResult::before);
    case FTBDD_RULE_AFTER: return each(results->rules, &RuleResult::after);
    case FTBDD_EVENT_NAME: return each(model.events, &Event::name);
    case FTBDD_EVENT_LABEL: return each(model.events, &Event::label);
    default: unknown(field);
  }
}

Column ftbdd_results::column(int32_t result, int32_t field) {
  if (field < FTBDD_RESULT_NAME) return run_column(field);
  const Result& found = at(result);
  if (field < FTBDD_CUT_SETS_COUNT) return result_column(*results->model, found, field);
  if (field < FTBDD_IMPORTANCE_NAME)
    return cut_set_column(computed(found.cut_sets, found, "cut sets"), field, control);
  if (field < FTBDD_INTERMEDIATE_NAME) return importance_column(found, field);
  if (field < FTBDD_TIME_MEAN_UNAVAILABILITY)
    return gate_column(computed(found.gates, found, "gate probabilities"), field);
  if (field < FTBDD_UNCERTAINTY_TRIALS) return time_column(found, field);
  if (field < FTBDD_MCS_BDD_CUT_SETS)
    return uncertainty_column(computed(found.uncertainty, found, "uncertainty analysis"), field);
  if (field < FTBDD_DIAGRAM_NODES)
    return mcs_bdd_column(computed(found.mcs_bdd, found, "MCS-BDD"), field);
  if (field >= FTBDD_PAIR_FIRST) return pair_column(found, field);
  if (field >= FTBDD_SCENARIO_VALUE) return scenario_column(*results, result, field);
  if (field >= FTBDD_CONVERGENCE_CUTOFF) return review_column(found, field);
  return diagram_column(computed(found.diagram, found, "diagram"), field);
}

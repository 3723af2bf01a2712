#include "analysis/run.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/diagram_sizes.hpp"
#include "quantify/bounds.hpp"

namespace ftbdd {
namespace {

Result result_for(const Target& target) {
  Result result;
  result.name = target.name;
  result.label = target.label;
  result.scope = target.scope;
  result.event = target.event;
  result.initiator = target.initiator;
  result.sequence = target.sequence;
  result.is_frequency = target.is_frequency;
  return result;
}

std::string some_of(std::vector<std::string> names) {
  std::ranges::sort(names);
  return list_briefly(names);
}

}  // namespace

Run::Run(Results& results, Solution& solution, const Plugins& plugins, const Overrides& overrides,
         Budget& budget)
    : results_(results),
      model_(*results.model),
      settings_(results.settings),
      solution_(solution),
      problem_(solution.problem()),
      plugins_(plugins),
      overrides_(overrides),
      budget_(budget),
      valuation_(problem_.stochastics->evaluate({settings_.mission_time, &overrides})) {
  for (const Target& target : problem_.targets) results.results.push_back(result_for(target));
  for (const Target& total : problem_.totals) results.totals.push_back(result_for(total));
  for (size_t i = 0; i < problem_.targets.size(); ++i) {
    rows_.push_back({&problem_.targets[i], &results.results[i], false});
  }
  for (size_t i = 0; i < problem_.totals.size(); ++i) {
    rows_.push_back({&problem_.totals[i], &results.totals[i], true});
  }
  results.warnings.insert(results.warnings.end(), problem_.warnings.begin(),
                          problem_.warnings.end());
}

void Run::analyse() {
  const bool seeks_bounds = settings_.method == Method::kExact && settings_.limits.bounds_share > 0;
  if (seeks_bounds) budget_.use_time_share(1 - settings_.limits.bounds_share);
  results_.rebuilt = solution_.prepare(valuation_, plugins_, budget_);
  budget_.use_time_share(1);
  add_values();
  if (settings_.gates) add_gates();
  explain_missing_probabilities();
  add_statistics();
  if (settings_.cut_sets.on) add_cut_sets();
  if (settings_.importance.on) add_importance();
  if (settings_.time.on) add_time();
  if (settings_.uncertainty.on) add_uncertainty();
  if (seeks_bounds) add_bounds();
}

void Run::note(Result& result, const Stop& stop) {
  if (!stop) return;
  if (!results_.stop) results_.stop = stop;
  if (result.status != FTBDD_OK) return;
  result.status = stop.status;
  result.problem = stop.reason;
}

const Stop* Run::first_stop(const Target& target, const Solution& solution,
                            const Stop* (Solution::*stop_of)(uint32_t) const) {
  for (const uint32_t term : target.terms) {
    if (const Stop* stop = (solution.*stop_of)(term)) return stop;
  }
  return nullptr;
}

void Run::for_quantified(const std::function<void(const Rows&)>& work) {
  Rows rows = rows_;
  std::erase_if(rows, [](const Row& row) { return std::isnan(row.result->value); });
  if (rows.empty()) return;
  const Stop stop = until_stopped([&] { work(rows); });
  for (const Row& row : rows) note(*row.result, stop);
}

TargetEvaluator Run::evaluator_for(const Rows& rows) const {
  std::vector<const Target*> targets;
  for (const Row& row : rows) targets.push_back(row.target);
  return {solution_, std::move(targets), budget_};
}

void Run::add_values() {
  // One pass over what was built in time, so it may run past the deadline.
  Budget grace;
  grace.start(0, budget_.threads(), nullptr);
  probabilities_ = TermEvaluator(solution_, grace).probabilities(valuation_, budget_.memory());
  for (const auto& [target, result, is_total] : rows_) {
    if (const Stop* stop = first_stop(*target, solution_, &Solution::value_stop)) {
      note(*result, *stop);
      continue;
    }
    result->value = value_of(problem_, *target, valuation_, probabilities_);
    result->exact = !std::isnan(result->value) &&
                    std::ranges::all_of(target->terms,
                                        [&](uint32_t term) { return solution_.is_exact(term); }) &&
                    (settings_.method == Method::kExact || !target->terms.empty());
    for (uint32_t phase = 0; problem_.phases.size() > 1 && phase < problem_.phases.size();
         ++phase) {
      const auto& [name, weight] = problem_.phases[phase];
      result->phases.push_back(
          {name, value_of(problem_, *target, valuation_, probabilities_, phase) / weight});
    }
  }
}

void Run::add_gates() {
  Allowance& allowance = held_.emplace_back(budget_.memory());
  for (const Row& row : rows_) {
    if (row.is_total || row.result->status != FTBDD_OK) continue;
    const Stop stop = until_stopped([&] {
      std::vector<NamedValue> gates;
      gates.reserve(row.target->gates.size());
      for (const uint32_t index : row.target->gates) {
        const Target& gate = problem_.gates[index];
        allowance.take(sizeof(NamedValue) + Allowance::kBlockOverhead + gate.name.size());
        gates.push_back({gate.name, value_of(problem_, gate, valuation_, probabilities_)});
        if (const Stop* own = first_stop(gate, solution_, &Solution::value_stop))
          note(*row.result, *own);
      }
      row.result->gates = std::move(gates);
    });
    note(*row.result, stop);
  }
}

void Run::explain_missing_probabilities() {
  const Graph& graph = problem_.graph;
  std::vector<std::string> affected;
  std::string first_problem;
  Ticker ticker(budget_);
  for (const auto& [target, result, is_total] : rows_) {
    if (!std::isnan(result->value) || result->status != FTBDD_OK) continue;
    ticker.tick(graph.size() / 64);
    std::vector<Lit> formulas;
    for (const uint32_t term : target->terms) formulas.push_back(problem_.terms[term].formula);
    const std::vector<uint32_t> uses = graph.count_uses(formulas);
    std::map<std::string, Place> missing;
    for (uint32_t node = 1; node < graph.size(); ++node) {
      if (uses[node] == 0 || graph.is_gate(node)) continue;
      const Event& event = model_.events[solution_.membership().event_of(graph.value(node))];
      if (std::isnan(valuation_.events[graph.value(node) / 2].p)) missing[event.name] = event.place;
    }
    std::vector<std::string> names;
    for (const auto& [name, place] : missing) names.push_back(name);
    result->problem = missing.empty() ? "an initiating event has no frequency"
                                      : cat("no probability is given for ", some_of(names));
    if (is_total) continue;
    if (affected.empty()) {
      first_problem = (missing.empty() ? "" : model_.at(missing.begin()->second)) + result->problem;
    }
    affected.push_back(result->name);
  }
  if (affected.empty()) return;
  if (affected.size() == results_.results.size() && !settings_.cut_sets.on) {
    fail(FTBDD_ERROR_INPUT, first_problem,
         "; without probabilities only cut sets can be found (set cut_sets=true)");
  }
  results_.warnings.push_back(cat(first_problem, "; there is no value for ", some_of(affected)));
}

void Run::add_statistics() {
  const DiagramSizes sizes(solution_.diagrams());
  double negligible = 0;
  for (const auto& [target, result, is_total] : rows_) {
    if (!is_total) result->diagram = sizes.of(problem_, *target);
    if (settings_.method != Method::kMcsBdd || std::isnan(result->value)) continue;
    result->mcs_bdd.emplace();
    for (const uint32_t term : target->terms) {
      *result->mcs_bdd += solution_.cut_sets(term).mcs_bdd->statistics();
    }
    negligible = std::max(negligible, result->mcs_bdd->negligible);
  }
  if (negligible <= settings_.mcs_bdd.negligible) return;
  results_.warnings.push_back(cat("mcs_bdd.negligible: the work allowed reached only ",
                                  format_general(negligible, 3),
                                  ", so some values are more conservative"));
}

void Run::add_bounds() {
  std::map<Lit, Interval> intervals;
  for (const Row& row : rows_) {
    for (const uint32_t term : row.target->terms) {
      const Stop* stop = solution_.value_stop(term);
      if (stop != nullptr && stop->status != FTBDD_CANCELLED)
        intervals[problem_.terms[term].formula];
    }
  }
  if (intervals.empty()) return;
  std::vector<Lit> formulas;
  for (const auto& [formula, interval] : intervals) formulas.push_back(formula);
  const std::vector<Interval> proven =
      prove_bounds(problem_.graph, formulas, problem_.ties, solution_.membership(), valuation_,
                   solution_.compile_options(plugins_), budget_);
  for (size_t i = 0; i < formulas.size(); ++i) intervals[formulas[i]] = proven[i];
  for (const Row& row : rows_) {
    if (!std::isnan(row.result->value)) continue;
    Result::Bounds sum{0, 0};
    for (const uint32_t index : row.target->terms) {
      const Term& term = problem_.terms[index];
      const auto found = intervals.find(term.formula);
      const Interval own = found != intervals.end()
                               ? found->second
                               : Interval{probabilities_[index], probabilities_[index]};
      sum.lower += valuation_.factors[term.factor] * own.lower;
      sum.upper += valuation_.factors[term.factor] * own.upper;
    }
    if (!std::isnan(sum.lower + sum.upper)) row.result->bounds = sum;
  }
}

void Run::compare_with(Solution& classical) {
  const Valuation valuation =
      classical.problem().stochastics->evaluate({settings_.mission_time, &overrides_});
  results_.rebuilt = classical.prepare(valuation, plugins_, budget_) || results_.rebuilt;
  std::vector<const Target*> targets;
  for (const Target& target : classical.problem().targets) targets.push_back(&target);
  for (const Target& total : classical.problem().totals) targets.push_back(&total);
  const std::vector<double> probabilities =
      TermEvaluator(classical, budget_).probabilities(valuation, budget_.memory());
  for (size_t at = 0; at < rows_.size(); ++at) {
    rows_[at].result->classical =
        value_of(classical.problem(), *targets[at], valuation, probabilities);
    if (const Stop* stop = first_stop(*targets[at], classical, &Solution::value_stop)) {
      note(*rows_[at].result, *stop);
    }
  }
}

}  // namespace ftbdd

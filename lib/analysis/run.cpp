#include "analysis/run.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/changes.hpp"
#include "analysis/diagram_sizes.hpp"
#include "analysis/sections.hpp"
#include "quantify/bounds.hpp"
#include "support/threads.hpp"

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

// The first term's reason for lacking something; null if none lacks it.
const Stop* first_stop(const Target& target, const Solution& solution,
                       const Stop* (Solution::*stop_of)(uint32_t) const) {
  for (const uint32_t term : target.terms) {
    if (const Stop* stop = (solution.*stop_of)(term)) return stop;
  }
  return nullptr;
}

std::string some_of(std::vector<std::string> names) {
  constexpr size_t kMostShown = 5;
  std::ranges::sort(names);
  const size_t shown = std::min(names.size(), kMostShown);
  return join({names.data(), shown}, ", ") +
         (shown < names.size() ? cat(" and ", names.size() - shown, " more") : "");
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

// Runs work(rows, evaluator) on the rows that have a value.
template <class Work>
void Run::for_quantified(const Work& work) {
  std::vector<Row> rows;
  std::vector<const Target*> targets;
  for (const Row& row : rows_) {
    if (std::isnan(row.result->value)) continue;
    rows.push_back(row);
    targets.push_back(row.target);
  }
  if (rows.empty()) return;
  const Stop stop =
      until_stopped([&] { work(rows, TargetEvaluator(solution_, targets, budget_)); });
  for (const Row& row : rows) note(*row.result, stop);
}

void Run::add_values() {
  // One pass over what was built in time, so it may run past the deadline.
  Budget grace;
  grace.start(0, budget_.threads(), nullptr);
  const std::vector<double> probabilities = solution_.probabilities({&valuation_, 1}, grace);
  const auto sum = [&](const Target& target, uint32_t phase = kNone) {
    double value = 0;
    for (const uint32_t index : target.terms) {
      const Term& term = problem_.terms[index];
      if (phase != kNone && term.phase != phase) continue;
      value += valuation_.factors[term.factor] * probabilities[index];
    }
    return value;
  };
  for (const auto& [target, result, is_total] : rows_) {
    if (const Stop* stop = first_stop(*target, solution_, &Solution::value_stop)) {
      note(*result, *stop);
      continue;
    }
    result->value = sum(*target);
    result->exact = !std::isnan(result->value) &&
                    std::ranges::all_of(target->terms,
                                        [&](uint32_t term) { return solution_.is_exact(term); }) &&
                    (settings_.method == Method::kExact || !target->terms.empty());
    for (uint32_t phase = 0; problem_.phases.size() > 1 && phase < problem_.phases.size();
         ++phase) {
      const auto& [name, weight] = problem_.phases[phase];
      result->phases.push_back({name, sum(*target, phase) / weight});
    }
    if (!settings_.gates || is_total) continue;
    result->gates.emplace();
    for (const uint32_t index : target->gates) {
      const Target& gate = problem_.gates[index];
      result->gates->push_back({gate.name, sum(gate)});
      if (const Stop* stop = first_stop(gate, solution_, &Solution::value_stop))
        note(*result, *stop);
    }
  }
}

void Run::explain_missing_probabilities() {
  const Graph& graph = problem_.graph;
  std::vector<std::string> affected;
  std::string first_problem;
  for (const auto& [target, result, is_total] : rows_) {
    if (!std::isnan(result->value) || result->status != FTBDD_OK) continue;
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

void Run::add_cut_sets() {
  std::vector<Stop> stops(results_.results.size());
  parallel_for(budget_, stops.size(), [&](size_t at) {
    stops[at] = until_stopped([&] {
      const Target& target = problem_.targets[at];
      if (const Stop* stop = first_stop(target, solution_, &Solution::cut_set_stop)) stop->raise();
      results_.results[at].cut_sets = gather_cut_sets(results_.model, solution_, target, valuation_,
                                                      settings_.cut_sets.list, budget_);
    });
  });
  for (size_t at = 0; at < stops.size(); ++at) note(results_.results[at], stops[at]);
}

void Run::add_importance() {
  for_quantified([&](const std::vector<Row>& rows, const Evaluator& /*evaluator*/) {
    std::vector<bool> wanted(problem_.terms.size());
    for (const Row& row : rows) {
      for (const uint32_t term : row.target->terms) wanted[term] = true;
    }
    const bool fussell_vesely = settings_.importance.fussell_vesely;
    const auto of_terms = solution_.sensitivities(wanted, valuation_, fussell_vesely, budget_);
    for (const Row& row : rows) {
      budget_.check();
      row.result->importance =
          gather_importance(model_, problem_, *row.target, valuation_, of_terms, fussell_vesely);
    }
    if (!settings_.importance.groups.empty()) add_group_importance(rows);
  });
}

void Run::add_group_importance(const std::vector<Row>& rows) {
  const auto values_under = [&](const Overrides& overrides) {
    std::vector<double> sums(rows.size(), kUndefined);
    Valuation valuation;
    try {
      valuation = problem_.stochastics->evaluate({settings_.mission_time, &overrides});
    } catch (const Error& error) {
      if (error.status() != FTBDD_ERROR_INPUT) throw;
      return sums;  // a dependent group's law rules this state out
    }
    const std::vector<double> bases = solution_.importance_bases(valuation, valuation_, budget_);
    for (size_t at = 0; at < rows.size(); ++at) {
      sums[at] = 0;
      for (const uint32_t term : rows[at].target->terms) {
        sums[at] += valuation.factors[problem_.terms[term].factor] * bases[term];
      }
    }
    return sums;
  };
  const std::vector<double> values = values_under(overrides_);
  std::vector<std::vector<Importance>> found(rows.size());
  for (const auto& [name, members] : settings_.importance.groups) {
    std::vector<EventId> events;
    Overrides failed = overrides_;
    Overrides working = overrides_;
    for (const std::string& member : members) {
      events.push_back(
          basic_event_named(model_, member, "importance.groups", FTBDD_ERROR_SETTINGS));
      failed.events[events.back()] = 1;
      working.events[events.back()] = 0;
    }
    const std::vector<double> if_failed = values_under(failed);
    const std::vector<double> if_working = values_under(working);
    for (size_t at = 0; at < rows.size(); ++at) {
      found[at].push_back(group_importance(name, events, values[at], if_failed[at], if_working[at],
                                           *rows[at].result->importance));
    }
  }
  for (size_t at = 0; at < rows.size(); ++at)
    rows[at].result->group_importance = std::move(found[at]);
}

void Run::refuse_incoherent(const Target& target) const {
  if (target.scope != Target::Scope::kEvent || target.is_frequency) {
    fail(FTBDD_ERROR_UNSUPPORTED, "time.reliability describes a system, and '", target.name,
         "' is a sequence or a frequency; choose a gate as the target");
  }
  for (const uint32_t term : target.terms) {
    const auto [forest, root] = *solution_.diagrams().find(problem_.terms[term].formula);
    if (is_coherent(solution_.diagrams().forests()[forest], root, budget_)) continue;
    fail(FTBDD_ERROR_UNSUPPORTED, "time.reliability assumes a coherent tree, and '", target.name,
         "' is not coherent: the failure of some event can repair it");
  }
}

void Run::add_time() {
  if (!problem_.decisions.empty()) {
    results_.warnings.emplace_back(
        "time: each 'if' of an event tree is decided once, at the mission time");
  }
  for_quantified([&](const std::vector<Row>& rows, const Evaluator& evaluator) {
    if (settings_.time.reliability) {
      for (const Row& row : rows) refuse_incoherent(*row.target);
      for (std::string& warning :
           problem_.stochastics->check_flows(settings_.mission_time, overrides_)) {
        results_.warnings.push_back(std::move(warning));
      }
    }
    auto found = analyze_time(evaluator, *problem_.stochastics, overrides_, settings_.mission_time,
                              settings_.time, budget_);
    for (size_t at = 0; at < rows.size(); ++at) rows[at].result->time = std::move(found[at]);
  });
}

void Run::add_uncertainty() {
  if (problem_.stochastics->deviate_count() == 0) {
    results_.warnings.emplace_back(
        "uncertainty: the targets have no deviate, so all trials are equal");
  } else if (!problem_.decisions.empty()) {
    results_.warnings.emplace_back(
        "uncertainty: each 'if' of an event tree is decided once, at the means");
  }
  for_quantified([&](const std::vector<Row>& rows, const Evaluator& evaluator) {
    auto found =
        analyze_uncertainty(evaluator, *problem_.stochastics, overrides_, settings_.mission_time,
                            settings_.uncertainty, settings_.seed, budget_);
    if (found[0].clamped != 0) {
      results_.warnings.push_back(cat("uncertainty: ", found[0].clamped,
                                      " sampled probabilities had to be brought into [0, 1]"));
    }
    for (size_t at = 0; at < rows.size(); ++at) rows[at].result->uncertainty = std::move(found[at]);
  });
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
  const std::vector<double> known = solution_.probabilities({&valuation_, 1}, Budget());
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
      const Interval own =
          found != intervals.end() ? found->second : Interval{known[index], known[index]};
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
  const std::vector<double> values =
      TargetEvaluator(classical, targets, budget_).values({&valuation, 1});
  for (size_t at = 0; at < rows_.size(); ++at) {
    rows_[at].result->classical = values[at];
    if (const Stop* stop = first_stop(*targets[at], classical, &Solution::value_stop)) {
      note(*rows_[at].result, *stop);
    }
  }
}

}  // namespace ftbdd

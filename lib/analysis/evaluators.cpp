#include "analysis/evaluators.hpp"

#include <algorithm>
#include <mutex>
#include <unordered_map>

#include "cutsets/minimal_solutions.hpp"
#include "quantify/approximate.hpp"
#include "quantify/exact_importance.hpp"
#include "support/threads.hpp"

namespace ftbdd {

TermEvaluator::TermEvaluator(const Solution& solution, const Budget& budget)
    : solution_(solution),
      membership_(solution.membership()),
      budget_(budget),
      method_(solution.recipe().method),
      count_(solution.problem().terms.size()) {
  if (method_ != Method::kExact) return;
  places_.resize(solution.diagrams().forests().size());
  for (uint32_t term = 0; term < count_; ++term) {
    if (const auto* at = solution.diagrams().find(solution.problem().terms[term].formula)) {
      places_[at->forest].push_back({term, solution.exact_forest(at->forest).place_of(at->root)});
    }
  }
}

double TermEvaluator::success_factor(uint32_t term, const Valuation& valuation) const {
  const std::optional<Family>& success = solution_.cut_sets(term).success;
  if (!success) return 1;
  const std::vector<double> weights = weigh(*success, membership_, valuation);
  if (method_ != Method::kRareEvent) return min_cut_upper_bound(*success, weights, 1, budget_).q;
  return std::max(1 - rare_event(*success, weights, budget_), 0.0);
}

double TermEvaluator::approximate(uint32_t term, const Valuation& valuation) const {
  if (solution_.cut_set_stop(term) != nullptr) return kUndefined;
  const Solution::CutSets& sets = solution_.cut_sets(term);
  const double scale = success_factor(term, valuation);
  if (sets.mcs_bdd) {
    budget_.check();
    return scale * sets.mcs_bdd->probability(valuation.events);
  }
  const std::vector<double> weights = weigh(*sets.family, membership_, valuation);
  if (method_ == Method::kRareEvent) return scale * rare_event(*sets.family, weights, budget_);
  return min_cut_upper_bound(*sets.family, weights, scale, budget_).p;
}

std::span<const double> TermEvaluator::probabilities(std::span<const Valuation> valuations,
                                                     Evaluator::Scratch& scratch) const {
  std::vector<double>& found = scratch.terms;
  found.assign(valuations.size() * count_, kUndefined);
  if (method_ != Method::kExact) {
    parallel_for(budget_, found.size(), [&](size_t at) {
      found[at] = approximate(static_cast<uint32_t>(at % count_), valuations[at / count_]);
    });
  }
  for (uint32_t forest = 0; forest < places_.size(); ++forest) {
    const ExactForest& exact = solution_.exact_forest(forest);
    if (forest > 0) budget_.check();
    if (valuations.size() == 1) {
      exact.evaluate(valuations, scratch.edges, budget_);
      for (const auto [term, edge] : places_[forest]) {
        found[term] = std::min(scratch.edges[edge], 1.0);
      }
      continue;
    }
    for (size_t first = 0; first < valuations.size(); first += Evaluator::kLanes) {
      const size_t lanes = std::min(Evaluator::kLanes, valuations.size() - first);
      exact.evaluate(valuations.subspan(first, lanes), scratch.edges_in_lanes, budget_);
      for (const auto [term, edge] : places_[forest]) {
        for (size_t lane = 0; lane < lanes; ++lane) {
          found[(first + lane) * count_ + term] =
              std::min(scratch.edges_in_lanes[edge].lane[lane], 1.0);
        }
      }
    }
  }
  return found;
}

std::vector<double> TermEvaluator::probabilities(const Valuation& valuation,
                                                 const MemoryPtr& memory) const {
  Evaluator::Scratch scratch(memory);
  probabilities({&valuation, 1}, scratch);
  return std::move(scratch.terms);
}

std::vector<Evaluator::Rate> TermEvaluator::rates(const Valuation& valuation) const {
  std::vector<Evaluator::Rate> found(count_, {{kUndefined, kUndefined}, kUndefined});
  for (uint32_t forest = 0; forest < places_.size(); ++forest) {
    budget_.check();
    const ExactForest& exact = solution_.exact_forest(forest);
    const Buffer<double> values = exact.probabilities(valuation, budget_);
    const Buffer<double> flows = exact.intensities(valuation, values, budget_);
    for (const auto [term, edge] : places_[forest]) {
      found[term] = {{values[edge], values[edge ^ 1U]}, flows[edge]};
    }
  }
  return found;
}

std::vector<double> TermEvaluator::importance_bases(const Valuation& valuation,
                                                    const Valuation& nominal) const {
  if (method_ == Method::kExact) return probabilities(valuation, budget_.memory());
  std::vector<double> found(count_, kUndefined);
  for (uint32_t term = 0; term < count_; ++term) {
    if (solution_.cut_set_stop(term) != nullptr) continue;
    const Solution::CutSets& sets = solution_.cut_sets(term);
    const double sum =
        sets.mcs_bdd
            ? sets.mcs_bdd->probability(valuation.events)
            : rare_event(*sets.family, weigh(*sets.family, membership_, valuation), budget_);
    found[term] = success_factor(term, nominal) * sum;
  }
  return found;
}

// The success factor of the simple reading is held constant, as its tools do.
Sensitivities TermEvaluator::approximate_sensitivities(uint32_t term,
                                                       const Valuation& valuation) const {
  const Solution::CutSets& sets = solution_.cut_sets(term);
  Sensitivities found = cut_set_sensitivities(*sets.family, membership_, valuation, budget_);
  if (sets.mcs_bdd) {
    // An event's share of the list is kept, since the structure has no cut sets of its own.
    std::unordered_map<EventId, double> shares;
    for (const Sensitivity& each : found.events) {
      shares[each.event] = found.base > 0 ? each.in_cut_sets / found.base : 0;
    }
    found = {sets.mcs_bdd->probability(valuation.events), {}};
    for (const auto& [instance, failed, working] :
         sets.mcs_bdd->conditionals(valuation.events, budget_)) {
      const EventId event = membership_.event_of(2 * instance);
      found.events.push_back({event, valuation.events[instance].p, failed, working,
                              failed - working, shares[event] * found.base});
    }
  }
  const double scale = success_factor(term, valuation);
  found.base *= scale;
  for (Sensitivity& each : found.events) {
    for (double* value : {&each.given_failed, &each.given_working, &each.mif, &each.in_cut_sets}) {
      *value *= scale;
    }
  }
  return found;
}

std::vector<Sensitivities> TermEvaluator::sensitivities(const std::vector<bool>& wanted,
                                                        const Valuation& valuation,
                                                        bool fussell_vesely,
                                                        Allowance& allowance) const {
  std::vector<Buffer<double>> values;
  for (uint32_t forest = 0; forest < places_.size(); ++forest) {
    values.push_back(solution_.exact_forest(forest).probabilities(valuation, budget_));
  }
  const auto exactly = [&](uint32_t term) {
    const auto* at = solution_.diagrams().find(solution_.problem().terms[term].formula);
    const ExactForest& exact = solution_.exact_forest(at->forest);
    Sensitivities own =
        exact_sensitivities(exact, at->root, valuation, values[at->forest], budget_);
    if (!fussell_vesely) return own;
    const Family all = minimal_solutions(exact.forest(), at->root, budget_).freeze(budget_);
    add_fussell_vesely(own, all, membership_, valuation, budget_);
    return own;
  };
  std::vector<Sensitivities> found(count_);
  std::mutex charging;
  parallel_for(budget_, count_, [&](size_t index) {
    const auto term = static_cast<uint32_t>(index);
    if (!wanted[term]) return;
    budget_.set_progress("importance", static_cast<double>(term) / static_cast<double>(count_));
    budget_.check();
    found[term] =
        method_ == Method::kExact ? exactly(term) : approximate_sensitivities(term, valuation);
    const std::lock_guard lock(charging);
    allowance.take(found[term].events.capacity() * sizeof(Sensitivity));
  });
  return found;
}

double value_of(const Problem& problem, const Target& target, const Valuation& valuation,
                std::span<const double> probabilities, uint32_t phase) {
  double value = 0;
  for (const uint32_t index : target.terms) {
    const Term& term = problem.terms[index];
    if (phase != kNone && term.phase != phase) continue;
    value += valuation.factors[term.factor] * probabilities[index];
  }
  return value;
}

std::span<const double> TargetEvaluator::values(std::span<const Valuation> valuations,
                                                Scratch& scratch) const {
  const std::span<const double> probabilities = terms_.probabilities(valuations, scratch);
  scratch.values.clear();
  for (size_t at = 0; at < valuations.size(); ++at) {
    const std::span<const double> own = probabilities.subspan(at * problem_.terms.size());
    for (const Target* target : targets_) {
      scratch.values.push_back(value_of(problem_, *target, valuations[at], own));
    }
  }
  return scratch.values;
}

std::vector<Evaluator::Rate> TargetEvaluator::rates(const Valuation& valuation) const {
  const std::vector<Rate> of_terms = terms_.rates(valuation);
  std::vector<Rate> sums;
  for (const Target* target : targets_) {
    Rate& sum = sums.emplace_back(Rate{{0, 0}, 0});
    double uncovered = 1;
    for (const uint32_t term : target->terms) {
      const double factor = valuation.factors[problem_.terms[term].factor];
      sum.unavailability.p += factor * of_terms[term].unavailability.p;
      sum.unavailability.q += factor * of_terms[term].unavailability.q;
      sum.intensity += factor * of_terms[term].intensity;
      uncovered -= factor;
    }
    sum.unavailability.q += uncovered;
  }
  return sums;
}

}  // namespace ftbdd

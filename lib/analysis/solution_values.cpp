// The numbers that a prepared solution gives for its terms, under each method.

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "analysis/solution.hpp"
#include "cutsets/minimal_solutions.hpp"
#include "quantify/approximate.hpp"
#include "quantify/exact_importance.hpp"
#include "support/threads.hpp"

namespace ftbdd {

Solution::CutSets Solution::cut_sets_for(const Term& term, const Valuation& valuation,
                                         const CompileOptions& options,
                                         const Budget& budget) const {
  // A success probability is near 1, so cut sets far below this cannot change it.
  constexpr double kLeastSuccessCutoff = 1e-10;
  const double factor = valuation.factors[term.factor];
  Cutoff cutoff{0, recipe_.cut_sets.max_order};
  if (recipe_.cut_sets.cutoff) {
    cutoff.probability =
        std::min(*recipe_.cut_sets.cutoff / (std::isnan(factor) ? 1 : factor), 2.0);
  }
  const auto find = [&](Lit formula) {
    return finder_.find(formula, engine(), cutoff, valuation, diagrams_, options, budget);
  };
  CutSetFinder::Found found = find(term.formula);
  CutSets sets{std::make_shared<const Family>(std::move(found.family)), found.engine};
  const bool merges = recipe_.method == Method::kMcsBdd && recipe_.success == Success::kExact;
  if (term.success != kLitFalse && sets.family->root() != dd::kEmpty) {
    const double usual =
        cutoff.probability > 0 ? std::max(cutoff.probability, kLeastSuccessCutoff) : 0;
    if (recipe_.method == Method::kMcsBdd) {
      cutoff.probability = recipe_.mcs_bdd.success_cutoff.value_or(usual);
    }
    sets.success = find(term.success).family;
  }
  if (recipe_.method == Method::kMcsBdd) {
    const bool has_module = merges && sets.success;
    const CutSetList success =
        has_module ? write_out(*sets.success, budget) : CutSetList(budget.memory());
    sets.mcs_bdd.emplace(write_out(*sets.family, budget), success, valuation.events,
                         recipe_.mcs_bdd, budget);
    if (merges) sets.success.reset();
  }
  return sets;
}

double Solution::success_factor(uint32_t term, const Valuation& valuation,
                                const Budget& budget) const {
  const std::optional<Family>& success = cut_sets(term).success;
  if (!success) return 1;
  const std::vector<double> weights = weigh(*success, membership_, valuation);
  if (recipe_.method != Method::kRareEvent)
    return min_cut_upper_bound(*success, weights, 1, budget).q;
  return std::max(1 - rare_event(*success, weights, budget), 0.0);
}

double Solution::approximate(uint32_t term, const Valuation& valuation,
                             const Budget& budget) const {
  const CutSets& sets = cut_sets(term);
  const double scale = success_factor(term, valuation, budget);
  if (sets.mcs_bdd) return scale * sets.mcs_bdd->probability(valuation.events);
  const std::vector<double> weights = weigh(*sets.family, membership_, valuation);
  if (recipe_.method == Method::kRareEvent)
    return scale * rare_event(*sets.family, weights, budget);
  return min_cut_upper_bound(*sets.family, weights, scale, budget).p;
}

std::vector<double> Solution::probabilities(std::span<const Valuation> valuations,
                                            const Budget& budget) const {
  const size_t count = problem_.terms.size();
  std::vector<double> found(valuations.size() * count, kUndefined);
  if (recipe_.method != Method::kExact) {
    parallel_for(budget, found.size(), [&](size_t at) {
      const auto term = static_cast<uint32_t>(at % count);
      if (cut_sets_[term]) found[at] = approximate(term, valuations[at / count], budget);
    });
    return found;
  }
  for (uint32_t forest = 0; forest < exact_forests_.size(); ++forest) {
    const ExactForest& exact = exact_forests_[forest];
    std::vector<std::pair<size_t, size_t>> places;
    for (size_t term = 0; term < count; ++term) {
      const Compilation::Location* at = diagrams_.find(problem_.terms[term].formula);
      if (at != nullptr && at->forest == forest)
        places.emplace_back(term, exact.place_of(at->root));
    }
    if (valuations.size() == 1) {
      const Buffer<double> values = exact.probabilities(valuations[0], budget);
      for (const auto& [term, place] : places) found[term] = std::min(values[place], 1.0);
      continue;
    }
    for (size_t first = 0; first < valuations.size(); first += Evaluator::kLanes) {
      const size_t lanes = std::min(Evaluator::kLanes, valuations.size() - first);
      const Buffer<Lanes> values = exact.probabilities(valuations.subspan(first, lanes), budget);
      for (size_t lane = 0; lane < lanes; ++lane) {
        for (const auto& [term, place] : places) {
          found[(first + lane) * count + term] = std::min(values[place].lane[lane], 1.0);
        }
      }
    }
  }
  return found;
}

std::vector<Evaluator::Rate> Solution::rates(const Valuation& valuation,
                                             const Budget& budget) const {
  std::vector<Evaluator::Rate> found(problem_.terms.size(), {{kUndefined, kUndefined}, kUndefined});
  for (uint32_t forest = 0; forest < exact_forests_.size(); ++forest) {
    const ExactForest& exact = exact_forests_[forest];
    const Buffer<double> values = exact.probabilities(valuation, budget);
    const Buffer<double> flows = exact.intensities(valuation, values, budget);
    for (size_t term = 0; term < found.size(); ++term) {
      const Compilation::Location* at = diagrams_.find(problem_.terms[term].formula);
      if (at == nullptr || at->forest != forest) continue;
      const size_t place = exact.place_of(at->root);
      found[term] = {{values[place], values[place ^ 1U]}, flows[place]};
    }
  }
  return found;
}

std::vector<double> Solution::importance_bases(const Valuation& valuation, const Valuation& nominal,
                                               const Budget& budget) const {
  if (recipe_.method == Method::kExact) return probabilities({&valuation, 1}, budget);
  std::vector<double> found(problem_.terms.size(), kUndefined);
  for (uint32_t term = 0; term < found.size(); ++term) {
    if (!cut_sets_[term]) continue;
    const CutSets& sets = cut_sets(term);
    found[term] = success_factor(term, nominal, budget) *
                  (sets.mcs_bdd ? sets.mcs_bdd->probability(valuation.events)
                                : rare_event(*sets.family,
                                             weigh(*sets.family, membership_, valuation), budget));
  }
  return found;
}

// The success factor of the simple reading is held constant, as its tools do.
Sensitivities Solution::approximate_sensitivities(uint32_t term, const Valuation& valuation,
                                                  const Budget& budget) const {
  const CutSets& sets = cut_sets(term);
  Sensitivities found = cut_set_sensitivities(*sets.family, membership_, valuation, budget);
  if (sets.mcs_bdd) {
    // An event's share of the list is kept, since the structure has no cut sets of its own.
    std::unordered_map<EventId, double> shares;
    for (const Sensitivity& each : found.events) {
      shares[each.event] = found.base > 0 ? each.in_cut_sets / found.base : 0;
    }
    found = {sets.mcs_bdd->probability(valuation.events), {}};
    for (const auto& [instance, failed, working] :
         sets.mcs_bdd->conditionals(valuation.events, budget)) {
      const EventId event = membership_.event_of(2 * instance);
      found.events.push_back({event, valuation.events[instance].p, failed, working,
                              failed - working, shares[event] * found.base});
    }
  }
  const double scale = success_factor(term, valuation, budget);
  found.base *= scale;
  for (Sensitivity& each : found.events) {
    for (double* value : {&each.given_failed, &each.given_working, &each.mif, &each.in_cut_sets}) {
      *value *= scale;
    }
  }
  return found;
}

std::vector<Sensitivities> Solution::sensitivities(const std::vector<bool>& wanted,
                                                   const Valuation& valuation, bool fussell_vesely,
                                                   const Budget& budget) const {
  std::vector<Buffer<double>> values;
  for (const ExactForest& exact : exact_forests_)
    values.push_back(exact.probabilities(valuation, budget));
  std::vector<Sensitivities> found(problem_.terms.size());
  parallel_for(budget, found.size(), [&](size_t index) {
    const auto term = static_cast<uint32_t>(index);
    if (!wanted[term]) return;
    budget.set_progress("importance",
                        static_cast<double>(term) / static_cast<double>(found.size()));
    if (recipe_.method != Method::kExact) {
      found[term] = approximate_sensitivities(term, valuation, budget);
      return;
    }
    const auto [forest, root] = *diagrams_.find(problem_.terms[term].formula);
    found[term] =
        exact_sensitivities(exact_forests_[forest], root, valuation, values[forest], budget);
    if (!fussell_vesely) return;
    const Family all = minimal_solutions(diagrams_.forests()[forest], root, budget).freeze(budget);
    add_fussell_vesely(found[term], all, membership_, valuation, budget);
  });
  return found;
}

}  // namespace ftbdd

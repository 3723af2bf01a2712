#include "analysis/calculation.hpp"

#include <algorithm>
#include <cmath>

namespace ftbdd {

bool lacks_probabilities(const Valuation& valuation) {
  return std::ranges::any_of(valuation.events, [](Chance chance) { return std::isnan(chance.p); });
}

Calculation::Calculation(Stages& stages, const Settings& settings, const Overrides& overrides,
                         std::shared_ptr<const Plugins> plugins, Budget& budget)
    : stages_(stages),
      ground_(stages.ground()),
      settings_(settings),
      budget_(budget),
      valuation_(problem().stochastics->evaluate({settings.mission_time, &overrides}, budget)),
      method_(stages.begin_run(request(), std::move(plugins))) {}

std::vector<TermId> Calculation::terms_of(const Target& target) const {
  std::vector<TermId> terms;
  for (const Part& part : target.parts) {
    const std::span<const TermId> own = method_.terms_of(part);
    terms.insert(terms.end(), own.begin(), own.end());
  }
  return terms;
}

Calculation::Value Calculation::value_of(const Target& target, uint32_t phase) const {
  Value sum{0, method_.is_exact() || !target.terms.empty(), {}, Interval{0, 0}};
  bool has_interval = false;
  for (const Part& part : target.parts) {
    for (const TermId term : method_.terms_of(part)) {
      if (phase != kNone && problem().terms[term].phase != phase) continue;
      const TermValue own = method_.value_of(term);
      const double factor = factor_of(term);
      sum.value += factor * own.probability;
      sum.is_exact = sum.is_exact && own.is_exact;
      if (!sum.stop) sum.stop = own.stop;
      has_interval = has_interval || own.interval;
      const Interval range = Estimate::within(own.probability, own.interval).bounds;
      sum.bounds->lower += factor * range.lower;
      sum.bounds->upper += factor * range.upper;
    }
  }
  FTBDD_ASSERT(!sum.stop || std::isnan(sum.value));
  sum.is_exact = sum.is_exact && !std::isnan(sum.value);
  if (!has_interval || std::isnan(sum.bounds->lower + sum.bounds->upper)) sum.bounds.reset();
  return sum;
}

TargetEvaluator::TargetEvaluator(const Problem& problem, std::unique_ptr<const TermEvaluator> terms,
                                 std::vector<std::vector<TermId>> sums)
    : problem_(problem),
      terms_(std::move(terms)),
      sums_(std::move(sums)),
      is_estimate_(sums_.size()) {
  for (size_t at = 0; at < sums_.size(); ++at) {
    if (std::ranges::none_of(sums_[at], [&](TermId term) { return terms_->has_intervals(term); }))
      continue;
    errors_.resize(sums_.size());
    errors_[at] = 0;
    is_estimate_[at] = true;
  }
}

// Each group of targets is evaluated for all the valuations before the next group is. Its diagrams
// then stay in the processor's cache, which those of a whole plant do not fit.
size_t TargetEvaluator::valuations_per_call() const {
  constexpr size_t kMostPasses = 16;               // fetching is then a small part of the work
  constexpr size_t kMostBytes = size_t{4} << 20U;  // or the valuations would fill the cache instead
  const Stochastics& stochastics = *problem_.stochastics;
  // Estimates gain nothing, and the states of a dependent group can be many.
  if (!errors_.empty() || stochastics.has_groups()) return kLanes;
  const size_t bytes = sizeof(Valuation) + stochastics.instances().size() * sizeof(Chance) +
                       (problem_.terms.size() + sums_.size()) * sizeof(double);
  return kLanes * std::clamp<size_t>(kMostBytes / (kLanes * bytes), 1, kMostPasses);
}

std::span<const double> TargetEvaluator::values(std::span<const Valuation> valuations,
                                                Scratch& scratch) const {
  const size_t count = problem_.terms.size();
  scratch.terms.resize(valuations.size() * count);
  terms_->evaluate(valuations, scratch, scratch.terms);
  scratch.values.clear();
  scratch.bounds.clear();
  for (size_t at = 0; at < valuations.size(); ++at) {
    for (const std::vector<TermId>& terms : sums_) {
      double& sum = scratch.values.emplace_back(0);
      for (const TermId term : terms) {
        sum += valuations[at].factors[problem_.terms[term].factor] *
               scratch.terms[at * count + number_of(term)];
      }
      if (!errors_.empty())
        scratch.bounds.push_back(bounds_of(terms, valuations[at], at * count, scratch));
    }
  }
  if (errors_.empty()) return scratch.values;
  const std::lock_guard lock(*noting_);
  for (size_t at = 0; at < scratch.values.size(); ++at) {
    const double error = Estimate{scratch.values[at], scratch.bounds[at]}.error();
    std::optional<double>& largest = errors_[at % sums_.size()];
    if (largest && error > 0) largest = std::max(*largest, error / scratch.values[at]);
  }
  return scratch.values;
}

Evaluator::Errors TargetEvaluator::errors() const {
  const std::lock_guard lock(*noting_);
  return errors_;
}

bool TargetEvaluator::merge_errors(const Errors& others) const {
  const std::lock_guard lock(*noting_);
  const auto is_alike = [](const auto& a, const auto& b) { return a.has_value() == b.has_value(); };
  if (!std::ranges::equal(errors_, others, is_alike)) return false;
  for (size_t at = 0; at < others.size(); ++at) errors_[at] = std::max(errors_[at], others[at]);
  return true;
}

Interval TargetEvaluator::bounds_of(std::span<const TermId> terms, const Valuation& valuation,
                                    size_t first, const Scratch& scratch) const {
  Estimate sum = Estimate::exactly(0);
  for (const TermId term : terms) {
    const size_t at = first + number_of(term);
    sum.add(valuation.factors[problem_.terms[term].factor],
            terms_->has_intervals(term) ? Estimate{scratch.terms[at], scratch.intervals[at]}
                                        : Estimate::exactly(scratch.terms[at]));
  }
  return sum.bounds;
}

std::vector<Rate> TargetEvaluator::rates(const Valuation& valuation) const {
  const std::vector<Rate> of_terms = terms_->rates(valuation);
  std::vector<Rate> found;
  for (const std::vector<TermId>& terms : sums_) {
    Rate& sum = found.emplace_back(Rate{{0, 0}, 0});
    double uncovered = 1;
    for (const TermId term : terms) {
      const double factor = valuation.factors[problem_.terms[term].factor];
      const Rate& own = of_terms[number_of(term)];
      sum.unavailability.p += factor * own.unavailability.p;
      sum.unavailability.q += factor * own.unavailability.q;
      sum.intensity += factor * own.intensity;
      uncovered -= factor;
    }
    sum.unavailability.q += uncovered;
  }
  return found;
}

bool TargetEvaluator::is_coherent(size_t target) const {
  return std::ranges::all_of(sums_[target], [&](TermId term) { return terms_->is_coherent(term); });
}

}  // namespace ftbdd

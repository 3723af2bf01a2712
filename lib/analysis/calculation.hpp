#pragma once

#include "analysis/stages.hpp"
#include "studies/evaluator.hpp"

namespace ftbdd {

// Whether some event has none.
bool lacks_probabilities(const Valuation& valuation);

// One problem under one method, for the length of a run. It makes the numbers of targets from
// those that the method gives for terms.
class Calculation {
 public:
  struct Value {
    double value = kUndefined;
    bool is_exact = false;
    Stop stop{};                       // of the first term that has one
    std::optional<Interval> bounds{};  // if some term has one, and each other a value
  };

  // All but the plugins must outlive this object.
  Calculation(Stages& stages, const Settings& settings, const Overrides& overrides,
              std::shared_ptr<const Plugins> plugins, Budget& budget);
  Calculation(const Calculation&) = delete;
  Calculation& operator=(const Calculation&) = delete;

  const Stages& stages() const { return stages_; }
  // Among the targets and then the totals, which are the same under every reading.
  const Target& target_at(size_t index) const {
    const size_t targets = problem().targets.size();
    return index < targets ? problem().targets[index] : problem().totals[index - targets];
  }
  const Ground& ground() const { return ground_; }
  const Problem& problem() const { return ground_.problem; }
  const Valuation& valuation() const { return valuation_; }
  Method& method() const { return method_; }
  Request request(Work limit = kAnyWork, uint64_t evaluations = 1) const {
    return {settings_, valuation_, budget_, limit, evaluations};
  }

  // These follow Method::quantify().
  std::vector<TermId> terms_of(const Target& target) const;
  // Of all its terms, or of those in one phase.
  Value value_of(const Target& target, uint32_t phase = kNone) const;
  double factor_of(TermId term) const { return valuation_.factors[problem().terms[term].factor]; }

 private:
  const Stages& stages_;
  const Ground& ground_;
  const Settings& settings_;
  Budget& budget_;
  Valuation valuation_;
  Method& method_;
};

// Some targets under other probabilities, as sums of their terms.
class TargetEvaluator : public Evaluator {
 public:
  // `sums` has the terms of each target, none of which has a stop in `terms`.
  TargetEvaluator(const Problem& problem, std::unique_ptr<const TermEvaluator> terms,
                  std::vector<std::vector<TermId>> sums);

  size_t target_count() const override { return sums_.size(); }
  size_t valuations_per_call() const override;
  std::span<const double> values(std::span<const Valuation> valuations,
                                 Scratch& scratch) const override;
  std::vector<Rate> rates(const Valuation& valuation) const override;
  Errors errors() const override;
  bool merge_errors(const Errors& others) const override;
  bool is_coherent(size_t target) const;
  bool is_estimate(size_t target) const { return is_estimate_[target]; }
  // If its values are estimates: how far any that it has given can be off, as a share of itself.
  std::optional<double> largest_error(size_t target) const {
    return errors_.empty() ? std::nullopt : errors_[target];
  }

 private:
  Interval bounds_of(std::span<const TermId> terms, const Valuation& valuation, size_t first,
                     const Scratch& scratch) const;

  const Problem& problem_;
  std::unique_ptr<const TermEvaluator> terms_;
  std::vector<std::vector<TermId>> sums_;
  std::vector<bool> is_estimate_;  // by target
  mutable Errors errors_;
  std::unique_ptr<std::mutex> noting_ = std::make_unique<std::mutex>();
};

}  // namespace ftbdd

#pragma once

#include "analysis/solution.hpp"
#include "quantify/sensitivity.hpp"
#include "support/allowance.hpp"

namespace ftbdd {

// The numbers that a prepared solution gives for its terms, under each method. None includes the
// term's factor.
class TermEvaluator {
 public:
  TermEvaluator(const Solution& solution, const Budget& budget);

  // By valuation and then by term; NaN for a term that has no value. They lie in `scratch`.
  std::span<const double> probabilities(std::span<const Valuation> valuations,
                                        Evaluator::Scratch& scratch) const;
  std::vector<double> probabilities(const Valuation& valuation, const MemoryPtr& memory) const;
  std::vector<Evaluator::Rate> rates(const Valuation& valuation) const;
  // The probability that importance measures refer to. From cut sets it is their plain sum, with
  // the success factor held at its value under `nominal`.
  std::vector<double> importance_bases(const Valuation& valuation, const Valuation& nominal) const;
  // For the wanted terms, which must have a value. `allowance` is charged for them.
  std::vector<Sensitivities> sensitivities(const std::vector<bool>& wanted,
                                           const Valuation& valuation, bool fussell_vesely,
                                           Allowance& allowance) const;
  // What the success module multiplies a term's cut sets by: 1 unless success is `simple`.
  double success_factor(uint32_t term, const Valuation& valuation) const;

 private:
  struct Place {
    uint32_t term;
    size_t edge;  // in its forest's arrays
  };

  double approximate(uint32_t term, const Valuation& valuation) const;
  Sensitivities approximate_sensitivities(uint32_t term, const Valuation& valuation) const;

  const Solution& solution_;
  const Membership& membership_;
  const Budget& budget_;
  Method method_;
  size_t count_;
  std::vector<std::vector<Place>> places_;  // by forest, under the exact method
};

// The sum of a target's terms, or of those in one phase. `probabilities` is by term.
double value_of(const Problem& problem, const Target& target, const Valuation& valuation,
                std::span<const double> probabilities, uint32_t phase = kNone);

// The sums of terms that make some targets.
class TargetEvaluator : public Evaluator {
 public:
  TargetEvaluator(const Solution& solution, std::vector<const Target*> targets,
                  const Budget& budget)
      : problem_(solution.problem()), terms_(solution, budget), targets_(std::move(targets)) {}

  size_t target_count() const override { return targets_.size(); }
  std::span<const double> values(std::span<const Valuation> valuations,
                                 Scratch& scratch) const override;
  std::vector<Rate> rates(const Valuation& valuation) const override;

 private:
  const Problem& problem_;
  TermEvaluator terms_;
  std::vector<const Target*> targets_;
};

}  // namespace ftbdd

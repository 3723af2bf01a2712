#pragma once

#include "analysis/cut_set_finder.hpp"
#include "analysis/recipe.hpp"
#include "quantify/exact.hpp"
#include "quantify/mcs_bdd.hpp"
#include "quantify/sensitivity.hpp"

namespace ftbdd {

// A model's targets under one method, with the diagrams and cut sets that quantify their terms.
class Solution {
 public:
  struct CutSets {
    std::shared_ptr<const Family> family;
    Engine engine = Engine::kBdd;
    std::optional<Family> success{};
    std::optional<McsBdd> mcs_bdd{};
  };

  Solution(const Model& model, Recipe recipe, const Stochastics::Request& now,
           const Budget& budget);

  const Recipe& recipe() const { return recipe_; }
  const Problem& problem() const { return problem_; }
  const Membership& membership() const { return membership_; }
  const Compilation& diagrams() const { return diagrams_; }
  const ExactForest& exact_forest(uint32_t index) const { return exact_forests_[index]; }
  // False once an `if` of an event tree would go the other way.
  bool still_holds(const Stochastics::Request& now) const;

  // Builds whatever is missing, or was truncated under other probabilities, as far as the limits
  // allow. Returns whether it had to build a diagram.
  bool prepare(const Valuation& valuation, const Plugins& plugins, const Budget& budget);
  CompileOptions compile_options(const Plugins& plugins) const;

  // Why a term has no value, or no cut sets; null if it has.
  const Stop* value_stop(uint32_t term) const;
  const Stop* cut_set_stop(uint32_t term) const {
    return cut_sets_[term] ? nullptr : &cut_set_stops_[term];
  }
  const CutSets& cut_sets(uint32_t term) const { return *cut_sets_[term]; }
  bool is_exact(uint32_t term) const;

  // Without the factors, by valuation and then by term; NaN for a term that has no value.
  std::vector<double> probabilities(std::span<const Valuation> valuations,
                                    const Budget& budget) const;
  std::vector<Evaluator::Rate> rates(const Valuation& valuation, const Budget& budget) const;
  // What the success module multiplies a term's cut sets by: 1 unless success is `simple`.
  double success_factor(uint32_t term, const Valuation& valuation, const Budget& budget) const;
  // By term, the probability that importance measures refer to. From cut sets it is their plain
  // sum, with the success factor held at its value under `nominal`.
  std::vector<double> importance_bases(const Valuation& valuation, const Valuation& nominal,
                                       const Budget& budget) const;
  // For the wanted terms that have a value.
  std::vector<Sensitivities> sensitivities(const std::vector<bool>& wanted,
                                           const Valuation& valuation, bool fussell_vesely,
                                           const Budget& budget) const;

 private:
  bool needs_cut_sets() const { return recipe_.lists_cut_sets || recipe_.method != Method::kExact; }
  Engine engine() const;
  void find_cut_sets(const Valuation& valuation, const CompileOptions& options,
                     const Budget& budget);
  CutSets cut_sets_for(const Term& term, const Valuation& valuation, const CompileOptions& options,
                       const Budget& budget) const;
  double approximate(uint32_t term, const Valuation& valuation, const Budget& budget) const;
  Sensitivities approximate_sensitivities(uint32_t term, const Valuation& valuation,
                                          const Budget& budget) const;

  const Model& model_;
  Recipe recipe_;
  Problem problem_;
  Membership membership_;
  CutSetFinder finder_;
  std::vector<uint32_t> listed_terms_;  // those of the targets proper, which get cut sets
  Compilation diagrams_;
  std::deque<ExactForest> exact_forests_;
  std::vector<std::optional<CutSets>> cut_sets_;
  std::vector<Stop> cut_set_stops_;
  std::vector<double> truncated_under_;  // the numbers that decided which cut sets were kept
};

// The sums of terms that make some targets.
class TargetEvaluator : public Evaluator {
 public:
  TargetEvaluator(const Solution& solution, std::vector<const Target*> targets,
                  const Budget& budget)
      : solution_(solution), targets_(std::move(targets)), budget_(budget) {}

  size_t target_count() const override { return targets_.size(); }
  std::vector<double> values(std::span<const Valuation> valuations) const override;
  std::vector<Rate> rates(const Valuation& valuation) const override;

 private:
  const Solution& solution_;
  std::vector<const Target*> targets_;
  const Budget& budget_;
};

}  // namespace ftbdd

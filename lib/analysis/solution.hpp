#pragma once

#include "analysis/cut_set_finder.hpp"
#include "analysis/recipe.hpp"
#include "quantify/exact.hpp"
#include "quantify/mcs_bdd.hpp"
#include "support/allowance.hpp"

namespace ftbdd {

// A model's targets under one method, with the diagrams and cut sets that quantify their terms.
class Solution {
 public:
  struct CutSets {
    std::shared_ptr<const Family> family;
    CutSetEngine engine = CutSetEngine::kBdd;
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
  // Takes on the recipe, if what has been built serves it too.
  bool adopt(const Recipe& recipe);
  // False once an `if` of an event tree would go the other way.
  bool still_holds(const Stochastics::Request& now) const;

  // Builds whatever is missing, or was truncated under other probabilities, as far as the limits
  // allow. Returns whether it had to build a diagram.
  bool prepare(const Valuation& valuation, const Plugins& plugins, const Budget& budget);
  void expect_runs(uint64_t runs) { expected_runs_ = runs; }
  CompileOptions compile_options(const Plugins& plugins) const;

  // Why a term has no value, or no cut sets; null if it has.
  const Stop* value_stop(uint32_t term) const;
  const Stop* cut_set_stop(uint32_t term) const {
    return cut_sets_[term] ? nullptr : &cut_set_stops_[term];
  }
  const CutSets& cut_sets(uint32_t term) const { return *cut_sets_[term]; }
  bool is_exact(uint32_t term) const;

 private:
  bool needs_cut_sets() const { return recipe_.lists_cut_sets || recipe_.method != Method::kExact; }
  CutSetEngine cut_set_engine() const;
  void find_cut_sets(const Valuation& valuation, const CompileOptions& options,
                     const Budget& budget);
  CutSets cut_sets_for(const Term& term, const Valuation& valuation, const CompileOptions& options,
                       const Budget& budget) const;

  const Model& model_;
  Allowance allowance_;  // for the model and its logic
  Recipe recipe_;
  Problem problem_;
  Membership membership_;
  CutSetFinder finder_;
  std::vector<uint32_t> listed_terms_;  // those of the targets proper, which get cut sets
  Compilation diagrams_;
  std::deque<ExactForest> exact_forests_;
  std::vector<std::optional<CutSets>> cut_sets_;
  std::vector<Stop> cut_set_stops_;
  uint64_t expected_runs_ = 1;
  std::vector<double> truncated_under_;  // the numbers that decided which cut sets were kept
};

}  // namespace ftbdd

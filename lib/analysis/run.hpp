#pragma once

#include "analysis/evaluators.hpp"
#include "analysis/results.hpp"

namespace ftbdd {

// Fills in the results of one run. A limit costs only the parts that it interrupts.
class Run {
 public:
  // `results` has its model and settings.
  Run(Results& results, Solution& solution, const Plugins& plugins, const Overrides& overrides,
      Budget& budget);

  void analyse();
  // `classical` has the same targets under the classical method.
  void compare_with(Solution& classical);

 private:
  struct Row {
    const Target* target;
    Result* result;
    bool is_total;
  };

  using Rows = std::vector<Row>;

  void note(Result& result, const Stop& stop);
  // The first term's reason for lacking something; null if none lacks it.
  static const Stop* first_stop(const Target& target, const Solution& solution,
                                const Stop* (Solution::*stop_of)(uint32_t) const);
  // Runs the work, if any row has a value, on those that have. A limit is noted on all of them.
  void for_quantified(const std::function<void(const Rows&)>& work);
  TargetEvaluator evaluator_for(const Rows& rows) const;

  void add_values();
  void add_gates();
  void explain_missing_probabilities();
  void add_statistics();
  void add_bounds();

  // Each section has a file of its own.
  void add_cut_sets();
  void add_importance();
  void add_group_importance(const Rows& rows, const TermEvaluator& terms);
  void add_time();
  void refuse_incoherent(const Target& target) const;
  void add_uncertainty();

  Results& results_;
  const Model& model_;
  const Settings& settings_;
  Solution& solution_;
  const Problem& problem_;
  const Plugins& plugins_;
  const Overrides& overrides_;
  Budget& budget_;
  Valuation valuation_;
  std::vector<double> probabilities_;  // by term
  Rows rows_;
  std::vector<Allowance> held_;  // for the sections made so far
};

}  // namespace ftbdd

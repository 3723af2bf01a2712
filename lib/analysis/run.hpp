#pragma once

#include "analysis/results.hpp"
#include "analysis/solution.hpp"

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

  void note(Result& result, const Stop& stop);
  template <class Work>
  void for_quantified(const Work& work);
  void add_values();
  void explain_missing_probabilities();
  void add_statistics();
  void add_cut_sets();
  void add_importance();
  void add_group_importance(const std::vector<Row>& rows);
  void add_time();
  void refuse_incoherent(const Target& target) const;
  void add_uncertainty();
  void add_bounds();

  Results& results_;
  const Model& model_;
  const Settings& settings_;
  Solution& solution_;
  const Problem& problem_;
  const Plugins& plugins_;
  const Overrides& overrides_;
  Budget& budget_;
  Valuation valuation_;
  std::vector<Row> rows_;
};

}  // namespace ftbdd

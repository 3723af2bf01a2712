#pragma once

#include "analysis/run.hpp"

// One function for each part of a result, each in the file of its name. schedule.cpp lists them.
namespace ftbdd {

void add_values(Run& run, SectionTry& attempt);
void add_classical(Run& run, SectionTry& attempt);
void add_importance(Run& run, SectionTry& attempt);
void add_group_importance(Run& run, SectionTry& attempt);
void add_gates(Run& run, SectionTry& attempt);
void add_time(Run& run, SectionTry& attempt);
void add_uncertainty(Run& run, SectionTry& attempt);
void add_cut_sets(Run& run, SectionTry& attempt);
void add_cutoff_table(Run& run, SectionTry& attempt);
void add_crossings(Run& run, SectionTry& attempt);
void add_rule_effects(Run& run);
void add_orders(Run& run);
void warn_of_lowered_cutoff(Run& run);

// Ends a worker's replay of a run, at the rows that its Occasion awaits.
struct SamplingReached : std::exception {
  explicit SamplingReached(TargetEvaluator made)
      : evaluator(std::make_shared<TargetEvaluator>(std::move(made))) {}

  std::shared_ptr<const TargetEvaluator> evaluator;
};

// Hands each row its importance under any of the run's calculations, side by side.
void find_importance(Run& run, const Calculation& calculation, bool fussell_vesely,
                     SectionTry& attempt,
                     const std::function<void(const Row&, std::vector<Importance>)>& take);

bool has_intensities(const Problem& problem, const Target& target);
// `values` is parallel to `rows`.
void average_intensities(Run& run, const Rows& rows, Work limit,
                         std::vector<Calculation::Value>& values);

// Method::quantify(). If that needs whole families which are out of reach, it chooses a cutoff.
void quantify_within_reach(Run& run, const Calculation& calculation, const Request& request);

// These are in values.cpp, and follow add_values(). The first refuses a run that could give
// nothing.
void explain_missing_values(Run& run, const std::function<bool(const Row&)>& is_stopped);
// Returns the rows that gained an interval, or a value since theirs closed.
Rows add_intervals(Run& run);
void warn_of_misleading_numbers(Run& run);
void add_workings(Run& run);

}  // namespace ftbdd

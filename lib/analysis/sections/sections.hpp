#pragma once

#include "analysis/run.hpp"

// The parts of a result. schedule.cpp lists them, and calls them in their order.
namespace ftbdd {

// values.cpp
void add_values(Run& run, SectionTry& attempt);
void add_classical(Run& run, SectionTry& attempt);
// The next four follow add_values(). This one refuses a run that could give nothing.
void explain_missing_values(Run& run, const std::function<bool(const Row&)>& is_stopped);
// Returns the rows that gained an interval, or a value since theirs closed.
Rows add_intervals(Run& run);
void warn_of_misleading_numbers(Run& run);
void add_workings(Run& run);

// mean_frequency.cpp
bool has_intensities(const Problem& problem, const Target& target);
// `values` is parallel to `rows`.
void average_intensities(Run& run, const Rows& rows, Work limit,
                         std::vector<Calculation::Value>& values);

// chosen_cutoff.cpp
// Of the powers of ten that a cutoff is lowered through: the least, and the first for a value.
inline constexpr int kLeastExponent = -300;
int exponent_below(double value);
// Method::quantify(). If that needs whole families which are out of reach, it chooses a cutoff.
void quantify_within_reach(Run& run, const Calculation& calculation, const Request& request);

// importance.cpp
void add_importance(Run& run, SectionTry& attempt);
// Hands each row its importance under any of the run's calculations, side by side.
void find_importance(Run& run, const Calculation& calculation, bool fussell_vesely,
                     SectionTry& attempt,
                     const std::function<void(const Row&, std::vector<Importance>)>& take);

// cut_sets.cpp
void add_cut_sets(Run& run, SectionTry& attempt);
void warn_of_lowered_cutoff(Run& run);

// Each of these has a file to itself.
void add_group_importance(Run& run, SectionTry& attempt);
void add_crossings(Run& run, SectionTry& attempt);
void add_gates(Run& run, SectionTry& attempt);
void add_time(Run& run, SectionTry& attempt);
void add_uncertainty(Run& run, SectionTry& attempt);
void add_cutoff_table(Run& run, SectionTry& attempt);
void add_rule_effects(Run& run);
void add_orders(Run& run);

// Thrown by add_uncertainty(), to end a worker's replay at the rows that its Occasion awaits.
struct SamplingReached : std::exception {
  explicit SamplingReached(TargetEvaluator made)
      : evaluator(std::make_shared<TargetEvaluator>(std::move(made))) {}
  std::shared_ptr<const TargetEvaluator> evaluator;
};

}  // namespace ftbdd

#pragma once

#include <optional>
#include <vector>

#include "settings/settings.hpp"
#include "studies/ceiling.hpp"
#include "studies/evaluator.hpp"
#include "support/budget.hpp"

namespace ftbdd {

// Curves run parallel to `times`. Means and integrals are over the mission, whatever the grid.
struct TimeResult {
  struct Reliability {
    std::vector<double> unconditional_intensity;  // w
    std::vector<double> conditional_intensity;    // w / (1 - Q), Vesely's rate
    // Approximations of the unreliability. The two that need the limit of Vesely's rate are NaN
    // where it has none. All four start from the unavailability at time 0.
    std::vector<double> murchland;
    std::vector<double> barlow_proschan;
    std::vector<double> vesely;
    std::vector<double> asymptotic_vesely;
    double mean_failure_rate = kUndefined;  // the mean of Vesely's rate
    double pfh = kUndefined;                // the mean of w
    int pfh_sil = 0;
  };

  std::vector<double> times;
  std::vector<double> unavailability;
  double mean_unavailability = kUndefined;  // which is the average PFD
  int pfd_sil = 0;                          // the IEC 61508 band, from 1 to 4; 0 for none
  std::optional<Reliability> reliability;
  // If the points are estimates: how far any of them, and so the mean, can be off, as a share.
  std::optional<double> relative_error{};
};

// The evaluations that the mean of a smooth curve takes, beside the curve's own points.
inline constexpr uint64_t kPointsOfIntegral = 200;

// What one result takes.
size_t bytes_of_time_result(const TimeSettings& settings);

// To the probabilities of the whole mission.
void raise_over_time(Ceiling& ceiling, const Stochastics& stochastics, const Overrides& overrides,
                     double mission_time, const TimeSettings& settings, const Budget& budget);

// One result per target. The caller has made sure of coherence where settings.reliability needs it.
std::vector<TimeResult> analyze_time(const Evaluator& evaluator, const Stochastics& stochastics,
                                     const Overrides& overrides, double mission_time,
                                     const TimeSettings& settings, const Budget& budget);

}  // namespace ftbdd

#pragma once

#include <vector>

#include "settings/settings.hpp"
#include "studies/ceiling.hpp"
#include "studies/evaluator.hpp"
#include "support/budget.hpp"
#include "support/packing.hpp"

namespace ftbdd {

struct UncertaintyResult {
  struct Quantile {
    double level;
    double value;
  };
  struct Bin {
    double lower;
    double upper;
    uint64_t count;
  };

  uint64_t trials = 0;
  double mean = kUndefined;
  double deviation = kUndefined;
  double standard_error = kUndefined;  // of the mean, for independent trials
  std::vector<Quantile> quantiles;
  std::vector<Bin> histogram;
  bool logarithmic = false;  // whether the bins have equal ratios rather than equal widths
  uint64_t clamped = 0;      // sampled probabilities that had to be brought into [0, 1]
  // If the trials are estimates: how far any of them, and so the mean and the quantiles, can be
  // off, as a share.
  std::optional<double> relative_error{};
};

// To the probabilities of every trial.
void raise_over_samples(Ceiling& ceiling, const Stochastics& stochastics,
                        const Overrides& overrides, double mission_time,
                        const UncertaintySettings& settings, uint64_t seed, const Budget& budget);

// What is sampled.
struct Study {
  const Evaluator& evaluator;
  const Stochastics& stochastics;
  const Overrides& overrides;
  double mission_time;
  const UncertaintySettings& settings;
  uint64_t seed;
};

// One result per target. A seed gives the same results at any thread count.
// With `common`, which tells a worker how to come by the same study, blocks of trials are shared
// out.
std::vector<UncertaintyResult> analyze_uncertainty(const Study& study, const Budget& budget,
                                                   const std::string& common = {});
// The part of a JobKind::kSamples that follows `common`.
void do_sampling_job(const Study& study, Unpacker& job, Packer& answer, const Budget& budget);

}  // namespace ftbdd

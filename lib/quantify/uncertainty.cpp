#include "quantify/uncertainty.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "support/hash.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

// A permutation of 0 to count - 1 that needs no table: a Feistel network, repeated until its
// result is in range.
uint64_t permuted(uint64_t index, uint64_t count, uint64_t key) {
  constexpr uint64_t kRounds = 8;
  const auto half = static_cast<unsigned>(std::bit_width(count) + 1) / 2;
  const uint64_t mask = (uint64_t{1} << half) - 1;
  do {
    uint64_t left = index >> half;
    uint64_t right = index & mask;
    for (uint64_t round = 0; round < kRounds; ++round) {
      left = std::exchange(right, left ^ (mix(key ^ (right * kRounds + round)) & mask));
    }
    index = left << half | right;
  } while (index >= count);
  return index;
}

// A function of its arguments alone, so that trials may run in any order.
double draw(const UncertaintySettings& settings, uint64_t seed, uint64_t deviate, uint64_t trial) {
  const uint64_t key = mix(seed, deviate);
  const double uniform = (static_cast<double>(mix(key, trial) >> 12U) + 0.5) * 0x1p-52;
  if (settings.sampling == Sampling::kMonteCarlo) return uniform;
  const auto stratum = static_cast<double>(permuted(trial, settings.trials, key));
  return std::min((stratum + uniform) / static_cast<double>(settings.trials), 1 - 0x1p-53);
}

void add_moments(std::span<const double> sorted, UncertaintyResult& result) {
  const auto count = static_cast<double>(sorted.size());
  const double least = sorted.front();
  const double range = sorted.back() - least;
  double sum = 0;
  for (const double sample : sorted) sum += sample - least;
  result.mean = least + sum / count;
  if (sorted.size() < 2) return;
  double squares = 0;  // in units of the range, as those of tiny values would underflow
  for (const double sample : sorted) {
    const double offset = range == 0 ? 0 : (sample - result.mean) / range;
    squares += offset * offset;
  }
  result.deviation = range * std::sqrt(squares / (count - 1));
  result.standard_error = result.deviation / std::sqrt(count);
}

double quantile(std::span<const double> sorted, double level) {
  const double rank = level * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<size_t>(rank);
  if (below + 1 >= sorted.size()) return sorted.back();
  return std::lerp(sorted[below], sorted[below + 1], rank - std::floor(rank));
}

void add_histogram(std::span<const double> sorted, uint32_t bins, UncertaintyResult& result) {
  const double least = sorted.front();
  const double most = sorted.back();
  if (least == most) bins = std::min(bins, 1U);
  // Equal widths would put half of the samples in the first tenth of the range.
  result.logarithmic = least > 0 && most > 10 * quantile(sorted, 0.5);
  double lower = least;
  auto first = sorted.begin();
  for (uint32_t bin = 1; bin <= bins; ++bin) {
    const double share = static_cast<double>(bin) / bins;
    double upper = result.logarithmic ? std::exp(std::lerp(std::log(least), std::log(most), share))
                                      : std::lerp(least, most, share);
    if (bin == bins) upper = most;
    const auto past = bin == bins ? sorted.end() : std::lower_bound(first, sorted.end(), upper);
    result.histogram.push_back({lower, upper, static_cast<uint64_t>(past - first)});
    lower = upper;
    first = past;
  }
}

UncertaintyResult summary(std::span<double> samples, const UncertaintySettings& settings) {
  UncertaintyResult result;
  result.trials = samples.size();
  const bool defined =
      !samples.empty() && std::ranges::all_of(samples, [](double x) { return std::isfinite(x); });
  if (defined) {
    std::sort(samples.begin(), samples.end());
    add_moments(samples, result);
    add_histogram(samples, settings.bins, result);
  }
  for (const double level : settings.quantiles) {
    result.quantiles.push_back({level, defined ? quantile(samples, level) : kUndefined});
  }
  return result;
}

}  // namespace

std::vector<UncertaintyResult> analyze_uncertainty(const Evaluator& evaluator,
                                                   const Stochastics& stochastics,
                                                   const Overrides& overrides, double mission_time,
                                                   const UncertaintySettings& settings,
                                                   uint64_t seed, const Budget& budget) {
  constexpr size_t kBatch = 4 * Evaluator::kLanes;
  const size_t targets = evaluator.target_count();
  if (targets == 0) return {};
  if (settings.trials > SIZE_MAX / (2 * sizeof(double)) / targets) throw std::bad_alloc();
  const auto trials = static_cast<size_t>(settings.trials);
  Buffer<double> samples(budget.memory());
  samples.resize(targets * trials);

  std::atomic<uint64_t> clamped = 0;
  parallel_for(budget, (trials + kBatch - 1) / kBatch, [&](size_t batch) {
    const size_t first = batch * kBatch;
    budget.set_progress("sampling", static_cast<double>(first) / static_cast<double>(trials));
    std::vector<double> draws(stochastics.deviate_count());
    std::vector<Valuation> valuations;
    for (size_t trial = first; trial < std::min(first + kBatch, trials); ++trial) {
      budget.check();
      for (size_t i = 0; i < draws.size(); ++i) draws[i] = draw(settings, seed, i, trial);
      valuations.push_back(stochastics.evaluate({mission_time, &overrides, draws}));
      clamped += valuations.back().clamped;
    }
    const std::vector<double> values = evaluator.values(valuations);
    for (size_t i = 0; i < values.size(); ++i) {
      samples[i % targets * trials + first + i / targets] = values[i];
    }
  });

  std::vector<UncertaintyResult> results(targets);
  parallel_for(budget, targets, [&](size_t target) {
    budget.check();
    results[target] = summary({samples.data() + target * trials, trials}, settings);
    results[target].clamped = clamped;
  });
  return results;
}

}  // namespace ftbdd

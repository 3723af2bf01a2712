#include "studies/uncertainty.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "model/schedule.hpp"
#include "support/hash.hpp"
#include "support/threads.hpp"
#include "support/workers.hpp"

namespace ftbdd {
namespace {

// A permutation of 0 to count - 1 that needs no table: a Feistel network, repeated until its
// result is in range.
uint64_t permuted(uint64_t index, uint64_t count, uint64_t key) {
  constexpr uint64_t kRounds = 8;  // twice the four that the theory asks for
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

// In parts that are soon sorted, as there may be a billion.
void sort_samples(std::span<double> samples, const Budget& budget) {
  constexpr size_t kLongestPart = size_t{1} << 20U;  // a tenth of a second
  budget.check();
  if (samples.size() <= kLongestPart) return std::sort(samples.begin(), samples.end());
  const size_t half = samples.size() / 2;
  Ticker ticker(budget);
  std::nth_element(samples.data(), &samples[half], samples.data() + samples.size(),
                   [&](double a, double b) {
                     ticker.tick();
                     return a < b;
                   });
  parallel_for(budget, 2, [&](size_t part) {
    sort_samples(part == 0 ? samples.first(half) : samples.subspan(half), budget);
  });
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
  result.histogram.reserve(bins);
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

UncertaintyResult summary(std::span<double> samples, const UncertaintySettings& settings,
                          const Budget& budget) {
  UncertaintyResult result;
  result.trials = samples.size();
  const bool defined =
      !samples.empty() && std::ranges::all_of(samples, [](double x) { return std::isfinite(x); });
  if (defined) {
    sort_samples(samples, budget);
    add_moments(samples, result);
    add_histogram(samples, settings.bins, result);
  }
  for (const double level : settings.quantiles) {
    result.quantiles.push_back({level, defined ? quantile(samples, level) : kUndefined});
  }
  return result;
}

// Puts the values of some trials at [target * stride + trial - first]. Returns how many sampled
// probabilities were clamped.
uint64_t sample(const Study& study, size_t first, size_t end, double* samples, size_t stride,
                const Budget& budget) {
  const size_t targets = study.evaluator.target_count();
  std::vector<double> draws(study.stochastics.deviate_count());
  std::vector<Valuation> valuations(study.evaluator.valuations_per_call());
  Stochastics::Workspace workspace;
  Evaluator::Scratch scratch(budget.memory());
  uint64_t clamped = 0;
  for (size_t trial = first; trial < end; trial += valuations.size()) {
    const size_t lanes = std::min(valuations.size(), end - trial);
    for (size_t lane = 0; lane < lanes; ++lane) {
      budget.check();
      for (size_t i = 0; i < draws.size(); ++i)
        draws[i] = draw(study.settings, study.seed, i, trial + lane);
      study.stochastics.evaluate({study.mission_time, &study.overrides, draws}, workspace,
                                 valuations[lane], budget);
      clamped += valuations[lane].clamped;
    }
    const std::span<const double> values =
        study.evaluator.values({valuations.data(), lanes}, scratch);
    for (size_t lane = 0; lane < lanes; ++lane) {
      for (size_t target = 0; target < targets; ++target)
        samples[target * stride + trial - first + lane] = values[lane * targets + target];
    }
  }
  return clamped;
}

// A job is long enough to make up for its scratch space, and short enough to share the work out.
size_t job_size_for(size_t trials, size_t hands) {
  return kLanes * std::clamp<size_t>(trials / (8 * kLanes * hands), 1, 1024);
}

}  // namespace

void do_sampling_job(const Study& study, Unpacker& job, Packer& answer, const Budget& budget) {
  const auto first = job.take<size_t>();
  const auto count = job.take<size_t>();
  std::vector<double> samples(study.evaluator.target_count() * count);
  const size_t size = job_size_for(count, budget.threads());
  std::atomic<uint64_t> clamped = 0;
  parallel_for(budget, (count + size - 1) / size, [&](size_t part) {
    const size_t start = part * size;
    clamped += sample(study, first + start, first + std::min(start + size, count), &samples[start],
                      count, budget);
  });
  answer(study.evaluator.errors(), clamped.load(), samples);
}

void raise_over_samples(Ceiling& ceiling, const Stochastics& stochastics,
                        const Overrides& overrides, double mission_time,
                        const UncertaintySettings& settings, uint64_t seed, const Budget& budget) {
  if (stochastics.deviate_count() == 0) return;
  std::vector<Ceiling> parts(budget.threads(), ceiling);
  parallel_for(budget, parts.size(), [&](size_t part) {
    std::vector<double> draws(stochastics.deviate_count());
    Stochastics::Workspace workspace;
    Valuation valuation;
    for (uint64_t trial = part; trial < settings.trials; trial += parts.size()) {
      budget.check();
      for (size_t i = 0; i < draws.size(); ++i) draws[i] = draw(settings, seed, i, trial);
      stochastics.evaluate({mission_time, &overrides, draws}, workspace, valuation, budget);
      parts[part].raise_to(valuation);
    }
  });
  for (const Ceiling& part : parts) ceiling.raise_to(part.valuation());
}

std::vector<UncertaintyResult> analyze_uncertainty(const Study& study, const Budget& budget,
                                                   const std::string& common) {
  const UncertaintySettings& settings = study.settings;
  const size_t targets = study.evaluator.target_count();
  if (targets == 0) return {};
  if (settings.trials > SIZE_MAX / (2 * sizeof(double)) / targets) throw std::bad_alloc();
  const auto trials = static_cast<size_t>(settings.trials);
  Buffer<double> samples(budget.memory());
  samples.resize(targets * trials);

  const size_t workers = budget.workers() != nullptr ? budget.workers()->count() : 0;
  const size_t size = job_size_for(trials, budget.threads() + workers);
  const auto count_of = [&](size_t job) { return std::min(size, trials - job * size); };
  std::atomic<uint64_t> clamped = 0;
  const auto run = [&](size_t job, size_t /*thread*/) {
    const size_t first = job * size;
    budget.set_progress("sampling", static_cast<double>(first) / static_cast<double>(trials));
    clamped += sample(study, first, first + count_of(job), &samples[first], trials, budget);
  };
  const auto describe = [&](size_t job, Packer& packer) {
    packer(common, job * size, count_of(job));
  };
  const auto accept = [&](size_t job, Unpacker& answer) {
    if (!study.evaluator.merge_errors(answer.take<Evaluator::Errors>())) return false;
    const auto clamped_there = answer.take<uint64_t>();
    const auto values = answer.take<std::vector<double>>();
    if (values.size() != targets * count_of(job)) return false;
    for (size_t target = 0; target < targets; ++target)
      std::copy_n(&values[target * count_of(job)], count_of(job),
                  &samples[target * trials + job * size]);
    clamped += clamped_there;
    return true;
  };
  share_out(budget, {JobKind::kSamples, (trials + size - 1) / size, budget.threads(), run, describe,
                     accept});

  std::vector<UncertaintyResult> results(targets);
  parallel_for(budget, targets, [&](size_t target) {
    results[target] = summary({samples.data() + target * trials, trials}, settings, budget);
    results[target].clamped = clamped;
  });
  return results;
}

}  // namespace ftbdd

#include "studies/time_analysis.hpp"

#include <algorithm>
#include <cmath>

#include "studies/quadrature.hpp"
#include "support/allowance.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

// What is followed over time for each target; the last two only for reliability.
enum Curve : uint8_t { kUnavailability, kIntensity, kVeselyRate };

// Beyond this estimated error an integral is refused.
constexpr double kWorstError = 1e-3;

// Undefined once the system has failed so surely that its availability underflows.
double vesely_rate(const Rate& rate) {
  return rate.unavailability.q > 1e-280 ? rate.intensity / rate.unavailability.q : kUndefined;
}

// `limits` are the upper limits of SIL 1 to 4.
int band(double value, std::initializer_list<double> limits) {
  return static_cast<int>(std::ranges::count_if(limits, [&](double top) { return value < top; }));
}

std::vector<double> grid_of(const TimeSettings& settings, double end) {
  if (!settings.points.empty()) return settings.points;
  std::vector<double> grid;
  for (uint32_t i = 0; i < settings.steps; ++i) grid.push_back(end * i / settings.steps);
  grid.push_back(end);
  return grid;
}

// Each break starts a transient, which could hide between a panel's edge and its first node.
std::vector<double> knots_of(const Stochastics::Timing& timing, std::vector<double> knots) {
  constexpr int kFewestPanels = 8;  // one panel could agree with itself by chance
  const double end = knots.back();
  for (int i = 0; i < kFewestPanels; ++i) knots.push_back(end * i / kFewestPanels);
  for (size_t i = 0; i <= timing.breaks.size(); ++i) {
    const double from = i == 0 ? 0 : timing.breaks[i - 1];
    const double to = i == timing.breaks.size() ? end : timing.breaks[i];
    knots.push_back(from);
    if (timing.fastest_rate == 0) continue;
    double width = std::max({16 / timing.fastest_rate, 1e-12 * from, 1e-30 * to});
    while (from + 2 * width < to) {
      knots.push_back(from + width);
      width *= 32;
    }
  }
  std::sort(knots.begin(), knots.end());
  // Of two knots that differ by rounding the earlier stays, so that no integral loses a panel.
  const auto same = [](double a, double b) { return b - a <= 1e-13 * b; };
  knots.erase(std::unique(knots.begin(), knots.end(), same), knots.end());
  return knots;
}

class TimeAnalysis {
 public:
  TimeAnalysis(const Evaluator& evaluator, const Stochastics& stochastics,
               const Overrides& overrides, bool reliability, const Budget& budget)
      : evaluator_(evaluator),
        stochastics_(stochastics),
        overrides_(overrides),
        budget_(budget),
        targets_(evaluator.target_count()),
        reliability_(reliability),
        width_(targets_ * (reliability ? 3 : 1)) {}

  std::vector<TimeResult> run(const std::vector<double>& grid, double end) {
    const Stochastics::Timing timing = stochastics_.timing(end, overrides_, budget_);
    // The grid, the ends and the knots, in lists that may have grown to twice their size.
    Allowance allowance(budget_.memory());
    allowance.take(4 * (grid.size() + timing.breaks.size()) * sizeof(double));
    trace(grid);
    Integrands integrands{width_, [&](std::span<const double> times) { return curves(times); }};
    if (reliability_) integrands.ends = grid;
    integrands.ends.push_back(end);
    integrands.knots = knots_of(timing, integrands.ends);
    integrals_ = integrate(integrands, budget_);
    means_.assign(integrals_.values.end() - width_, integrals_.values.end());
    for (double& mean : means_) mean /= end;
    if (end == 0) means_ = curves({&end, 1});
    if (reliability_) {
      at_start_ = rates_at(0);
      limits_ =
          timing.periodic ? std::vector<double>(targets_, kUndefined) : limits(timing.fastest_rate);
    }
    std::vector<TimeResult> results;
    for (size_t target = 0; target < targets_; ++target) results.push_back(result(target, grid));
    return results;
  }

 private:
  size_t at(size_t point, Curve curve, size_t target) const {
    return point * width_ + curve * targets_ + target;
  }

  std::vector<Rate> rates_at(double time) const {
    budget_.check();
    return evaluator_.rates(stochastics_.evaluate({time, &overrides_, {}, true}, budget_));
  }

  std::vector<double> curves(std::span<const double> times) const {
    std::vector<Valuation> valuations;
    for (const double time : times) {
      budget_.check();
      valuations.push_back(stochastics_.evaluate({time, &overrides_, {}, reliability_}, budget_));
    }
    Evaluator::Scratch scratch(budget_.memory());
    const std::span<const double> values = evaluator_.values(valuations, scratch);
    if (!reliability_) return {values.begin(), values.end()};
    std::vector<double> all(times.size() * width_);
    for (size_t point = 0; point < times.size(); ++point) {
      budget_.check();
      const std::vector<Rate> rates = evaluator_.rates(valuations[point]);
      for (size_t target = 0; target < targets_; ++target) {
        all[at(point, kUnavailability, target)] = values[point * targets_ + target];
        all[at(point, kIntensity, target)] = rates[target].intensity;
        all[at(point, kVeselyRate, target)] = vesely_rate(rates[target]);
      }
    }
    return all;
  }

  void trace(std::span<const double> grid) {
    constexpr size_t kBatch = 2 * kLanes;  // instants that are worth handing to a thread
    on_grid_.resize(grid.size() * width_);
    parallel_for(budget_, (grid.size() + kBatch - 1) / kBatch, [&](size_t batch) {
      const size_t first = batch * kBatch;
      budget_.set_progress("tracing time curves",
                           static_cast<double>(first) / static_cast<double>(grid.size()));
      std::ranges::copy(curves(grid.subspan(first, std::min(kBatch, grid.size() - first))),
                        on_grid_.data() + first * width_);
    });
  }

  // Follows Vesely's rate at doubling times, for as long as it is defined. It has a limit if the
  // last two values agree.
  std::vector<double> limits(double fastest_rate) const {
    constexpr double kLatest = 1e18;  // hours; far beyond the slowest rate of any model
    std::vector<double> last(targets_, kUndefined);
    std::vector<double> found = last;
    const int first = fastest_rate > 1 ? -std::ilogb(fastest_rate) : 0;
    for (int doublings = first; std::ldexp(1.0, doublings) < kLatest; ++doublings) {
      std::vector<Rate> rates;
      try {
        rates = rates_at(std::ldexp(1.0, doublings));
      } catch (const Error& error) {
        if (error.status() >= FTBDD_LIMIT_MEMORY) throw;
        // A hand-written law, such as rate x time, need hold only within the mission.
        found.assign(targets_, kUndefined);
        break;
      }
      for (size_t target = 0; target < targets_; ++target) {
        const double rate = vesely_rate(rates[target]);
        if (std::isnan(rate)) continue;
        found[target] = std::abs(rate - last[target]) <= 1e-9 * rate ? rate : kUndefined;
        last[target] = rate;
      }
    }
    return found;
  }

  TimeResult::Reliability reliability(size_t target, const std::vector<double>& grid) const {
    TimeResult::Reliability result;
    const Chance start = at_start_[target].unavailability;
    const auto failed_after = [&](double hazard) {
      return start.p - start.q * std::expm1(-hazard);
    };
    for (std::vector<double>* curve :
         {&result.unconditional_intensity, &result.conditional_intensity, &result.murchland,
          &result.barlow_proschan, &result.vesely, &result.asymptotic_vesely}) {
      curve->reserve(grid.size());
    }
    for (size_t point = 0; point < grid.size(); ++point) {
      const double failures = integrals_.values[at(point, kIntensity, target)];
      const double hazard = integrals_.values[at(point, kVeselyRate, target)];
      const bool surely_failed = std::isnan(hazard) && !std::isnan(failures);
      result.unconditional_intensity.push_back(on_grid_[at(point, kIntensity, target)]);
      result.conditional_intensity.push_back(on_grid_[at(point, kVeselyRate, target)]);
      result.murchland.push_back(start.p + failures);
      result.barlow_proschan.push_back(start.p + grid[point] * limits_[target]);
      result.vesely.push_back(surely_failed ? start.p + start.q : failed_after(hazard));
      result.asymptotic_vesely.push_back(failed_after(grid[point] * limits_[target]));
    }
    result.mean_failure_rate = means_[at(0, kVeselyRate, target)];
    result.pfh = means_[at(0, kIntensity, target)];
    result.pfh_sil = band(result.pfh, {1e-5, 1e-6, 1e-7, 1e-8});
    return result;
  }

  TimeResult result(size_t target, const std::vector<double>& grid) const {
    budget_.check();
    TimeResult result;
    result.times = grid;
    result.unavailability.reserve(grid.size());
    for (size_t point = 0; point < grid.size(); ++point) {
      result.unavailability.push_back(on_grid_[at(point, kUnavailability, target)]);
    }
    result.mean_unavailability = means_[at(0, kUnavailability, target)];
    result.pfd_sil = band(result.mean_unavailability, {1e-1, 1e-2, 1e-3, 1e-4});
    if (reliability_) result.reliability = reliability(target, grid);
    double error = 0;
    for (size_t i = target; i < width_; i += targets_)
      error = std::max(error, integrals_.errors[i]);
    if (error <= kWorstError) return result;
    fail(FTBDD_ERROR_UNSUPPORTED, "a curve is too rough to integrate over the mission: the ",
         "relative error stays at ", format_scientific(error, 2));
  }

  const Evaluator& evaluator_;
  const Stochastics& stochastics_;
  const Overrides& overrides_;
  const Budget& budget_;
  size_t targets_;
  bool reliability_;
  size_t width_;  // the numbers per point in time

  Buffer<double> on_grid_{budget_.memory()};
  Integrals integrals_{budget_.memory()};
  std::vector<double> means_;
  std::vector<Rate> at_start_;
  std::vector<double> limits_;
};

}  // namespace

size_t bytes_of_time_result(const TimeSettings& settings) {
  const size_t points =
      settings.points.empty() ? settings.steps + size_t{1} : settings.points.size();
  return points * (settings.reliability ? 8 : 2) * sizeof(double);
}

// A built-in law rises or falls between its breaks, but for the dip after a test, and so is largest
// beside one. For any other, the knots of the integral and some equal steps must do.
void raise_over_time(Ceiling& ceiling, const Stochastics& stochastics, const Overrides& overrides,
                     double mission_time, const TimeSettings& settings, const Budget& budget) {
  constexpr uint32_t kSteps = 512;  // as in the search for breaks
  const Stochastics::Timing timing = stochastics.timing(mission_time, overrides, budget);
  std::vector<double> times = knots_of(timing, grid_of({.steps = kSteps}, mission_time));
  for (const double time : grid_of(settings, mission_time)) times.push_back(time);
  for (const double time : timing.breaks) times.insert(times.end(), {time, time * (1 + 1e-12)});
  for (const double time : times) {
    budget.check();
    ceiling.raise_to(stochastics.evaluate({time, &overrides}, budget));
  }
}

std::vector<TimeResult> analyze_time(const Evaluator& evaluator, const Stochastics& stochastics,
                                     const Overrides& overrides, double mission_time,
                                     const TimeSettings& settings, const Budget& budget) {
  return TimeAnalysis(evaluator, stochastics, overrides, settings.reliability, budget)
      .run(grid_of(settings, mission_time), mission_time);
}

}  // namespace ftbdd

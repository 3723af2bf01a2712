#pragma once

#include <algorithm>
#include <optional>

#include "support/probability.hpp"

namespace ftbdd {

struct Interval {
  double lower = 0;
  double upper = 1;

  double width() const { return upper - lower; }
};

inline Interval operator+(Interval a, Interval b) { return {a.lower + b.lower, a.upper + b.upper}; }
inline Interval operator-(Interval a, Interval b) { return {a.lower - b.upper, a.upper - b.lower}; }
// Without end where the divisor may be 0.
inline Interval operator/(Interval a, Interval b) {
  if (b.upper < 0) {
    a = {-a.upper, -a.lower};
    b = {-b.upper, -b.lower};
  }
  if (b.lower < 0 || b.upper == 0) return {-kInfinity, kInfinity};
  const auto over = [](double part, double whole) { return part == 0 ? 0 : part / whole; };
  return {over(a.lower, a.lower < 0 ? b.lower : b.upper),
          over(a.upper, a.upper < 0 ? b.upper : b.lower)};
}

// A best guess at a number, inside proven bounds.
struct Estimate {
  // Ten times what a pass over a diagram can be off by. Bounds on a probability are widened by it.
  static constexpr double kRounding = 1e-11;

  static Estimate exactly(double value) { return {value, {value, value}}; }
  // Without bounds it is exact.
  static Estimate within(double value, const std::optional<Interval>& bounds) {
    return bounds ? Estimate{value, *bounds} : exactly(value);
  }
  // Of a probability, from numbers that were computed with rounding.
  static Estimate of(double value, double lower, double upper) {
    const Interval bounds{std::clamp(lower * (1 - kRounding), 0.0, 1.0),
                          std::clamp(upper * (1 + kRounding), 0.0, 1.0)};
    return {std::clamp(value, bounds.lower, std::max(bounds.lower, bounds.upper)), bounds};
  }

  // Whether the bounds have met, but for a hundredth of what was allowed for rounding.
  bool is_closed() const { return bounds.width() <= 2.01 * kRounding * bounds.upper; }
  // How far the value can be off.
  double error() const { return std::max(value - bounds.lower, bounds.upper - value); }
  void add(double factor, const Estimate& term) {
    value += factor * term.value;
    bounds.lower += factor * term.bounds.lower;
    bounds.upper += factor * term.bounds.upper;
  }

  double value = 0.5;
  Interval bounds{};
};

}  // namespace ftbdd

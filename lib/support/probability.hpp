#pragma once

#include <limits>

namespace ftbdd {

inline constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();
inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// A probability with its complement. Both are carried because 1 - p loses a small q.
struct Chance {
  double p = 0;
  double q = 1;

  static Chance of(double p) { return {p, 1 - p}; }
  Chance operator!() const { return {q, p}; }
};

// a.p - b.p, taken on the side where the terms are small and so cancel least.
inline double difference(Chance a, Chance b) { return a.p + b.p <= 1 ? a.p - b.p : b.q - a.q; }

}  // namespace ftbdd

#pragma once

#include <array>
#include <cstddef>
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

// One pass over a diagram serves this many valuations: as many as an AVX register holds.
inline constexpr size_t kLanes = 4;

// A number for each of them, which the processor handles as one.
struct Lanes {
  std::array<double, kLanes> lane;
};

struct Chances {
  Lanes p;
  Lanes q;
};

// So that one template serves a number and its lanes.
template <class Number>
inline constexpr size_t kLanesIn = sizeof(Number) / sizeof(double);  // NOLINT(*-sizeof-expression)
inline double& lane_of(double& number, size_t /*lane*/) { return number; }
inline double& lane_of(Lanes& number, size_t lane) { return number.lane[lane]; }

}  // namespace ftbdd

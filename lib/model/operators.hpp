#pragma once

#include <span>

#include "model/expression.hpp"
#include "support/probability.hpp"

namespace ftbdd {

// The value of an expression. Any number carries its complement, since it may be a probability.
struct Number : Chance {
  double flow = 0;  // the derivative in time, leaving out repairs

  static Number of(double value, double flow = 0) { return {Chance::of(value), flow}; }
};

using Operands = std::span<const Number>;

// Either a number, or why there is none.
struct Outcome {
  Number number{};
  const char* problem = nullptr;  // "needs rates that are not negative"
  const char* no_flow = nullptr;  // why the number has no failure intensity
};

inline Outcome invalid(const char* problem) { return {{}, problem}; }
inline bool is_probability(double value) { return value >= 0 && value <= 1; }
// One term of the chain rule. What stands still adds nothing, even under an infinite slope.
inline double chained(double slope, double flow) {
  return flow == 0 || slope == 0 ? 0 : slope * flow;
}

// The operators from `neg` to `geq`.
Outcome calculate(Operator op, Operands operands);

// The operators from `exponential` to `periodic-test`. Time is the last operand.
Outcome failure_law(Operator op, Operands operands);
inline bool is_failure_law(Operator op) {
  return op >= Operator::kExponential && op <= Operator::kPeriodicTest;
}
// The rate of the law's shortest transient.
double fastest_rate_of(Operator op, Operands operands);

// When the tests of a periodic-test law begin, and how long they last.
struct TestPlan {
  struct Position {
    double earlier_tests;  // before the last one that began
    double since_test;     // in (0, interval]
  };

  explicit TestPlan(Operands operands);
  // `time` is after the first test.
  Position at(double time) const;

  double first;
  double interval;
  double duration;
};

// The quantile `draw` of a deviate other than a histogram, or its mean if `draw` is NaN.
Outcome deviate(Operator op, Operands operands, double draw);
// Its mean, or else the value of the bin that `draw` falls in.
Outcome histogram(Operands operands, double draw);

}  // namespace ftbdd

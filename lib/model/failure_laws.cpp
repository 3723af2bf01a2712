#include <algorithm>
#include <array>
#include <cmath>

#include "model/operators.hpp"

namespace ftbdd {
namespace {

constexpr const char* kNegativeRate = "needs rates that are not negative";

Chance failed_after(double hazard) { return {-std::expm1(-hazard), std::exp(-hazard)}; }

// The mean of exp(-y) for y from 0 to x.
double mean_decay(double x) { return x == 0 ? 1 : -std::expm1(-x) / x; }

// (exp(x) - 1 - x) / x, for |x| below 1.
double excess(double x) {
  double sum = 0;
  for (int k = 20; k >= 2; --k) sum = (1 + sum) * x / k;
  return sum;
}

// That two exponential delays in a row, with these hazards, are both over.
double both_over(double a, double b) {
  const double low = std::min(a, b);
  const double gap = std::abs(a - b);
  const double once = low * std::exp(-low);
  const double twice = low < 1 ? once * excess(low) : -std::expm1(-low) - once;
  return twice + once * (gap < 1 ? -excess(-gap) : 1 - mean_decay(gap));
}

Outcome exponential(Number rate, Number time) {
  if (rate.p < 0) return invalid(kNegativeRate);
  const Chance failed = failed_after(rate.p * time.p);
  return {{failed, chained(failed.q, chained(rate.p, time.flow) + chained(time.p, rate.flow))}};
}

Outcome glm(Number on_demand, double rate, double repair, Number time) {
  if (!is_probability(on_demand.p)) return invalid("needs a probability on demand in [0, 1]");
  if (rate < 0 || repair < 0) return invalid(kNegativeRate);
  const double total = rate + repair;
  if (total == 0) return {on_demand};
  const Chance settled = failed_after(total * time.p);
  const Chance failed{on_demand.p * settled.q + rate / total * settled.p,
                      on_demand.q * settled.q + repair / total * settled.p};
  return {{failed, chained(rate * failed.q, time.flow)}};
}

Outcome weibull(Number scale, Number shape, Number shift, Number time) {
  if (scale.p <= 0 || shape.p <= 0) return invalid("needs a positive scale and shape");
  if (shift.p < 0) return invalid("needs a time shift that is not negative");
  if (time.p < shift.p) return {};
  const double age = (time.p - shift.p) / scale.p;
  const double hazard = std::pow(age, shape.p);
  const Chance failed = failed_after(hazard);
  const double ageing = (time.flow - shift.flow - chained(age, scale.flow)) / scale.p;
  double rate = chained(shape.p * std::pow(age, shape.p - 1), ageing);
  if (age > 0) rate += chained(hazard * std::log(age), shape.flow);
  return {{failed, chained(failed.q, rate)}};
}

// The Markov model of a tested component. No step subtracts, so small probabilities stay accurate.
class TestedComponent {
 public:
  enum Condition : uint8_t { kWorking, kFailed, kInRepair };
  using State = std::array<double, 3>;

  explicit TestedComponent(Operands x)
      : plan_(x), rate_(x[0].p), test_rate_(x[x.size() == 5 ? 0 : 1].p) {
    repair_ = x[x.size() == 5 ? 1 : 2].p;
    if (x.size() == 5) return;
    broken_by_test_ = x[5];
    available_in_test_ = x[7].p != 0;
    detected_ = x[8];
    bad_restart_ = x[9];
  }

  Outcome at(Number time) const {
    if (test_rate_ < 0 || repair_ < 0) return invalid(kNegativeRate);
    if (!is_probability(broken_by_test_.p) || !is_probability(detected_.p) ||
        !is_probability(bad_restart_.p)) {
      return invalid("needs its three probabilities in [0, 1]");
    }
    Outcome outcome = time.p <= plan_.first ? exponential(Number::of(rate_), time) : tested(time);
    if (broken_by_test_.p > 0 || (!available_in_test_ && plan_.duration > 0)) {
      outcome.no_flow = "fails at the instant of a test";
    }
    return outcome;
  }

 private:
  using Matrix = std::array<State, 3>;

  static State times(const State& state, const Matrix& matrix) {
    State next{};
    for (size_t from = 0; from < 3; ++from) {
      for (size_t to = 0; to < 3; ++to) next[to] += state[from] * matrix[from][to];
    }
    const double sum = next[0] + next[1] + next[2];  // or rounding would double at each squaring
    for (double& probability : next) probability /= sum;
    return next;
  }

  // While no test acts on the component.
  State running(const State& state, double hours) const {
    const double a = rate_ * hours;
    const double b = repair_ * hours;
    const Chance failed = failed_after(a);
    const Chance repaired = failed_after(b);
    const double back_at_work = b * std::exp(-std::min(a, b)) * mean_decay(std::abs(a - b));
    const double failed_again = bad_restart_.p * repaired.p + bad_restart_.q * both_over(a, b);
    return {state[kWorking] * failed.q + state[kInRepair] * bad_restart_.q * back_at_work,
            state[kFailed] + state[kWorking] * failed.p + state[kInRepair] * failed_again,
            state[kInRepair] * repaired.q};
  }

  // The part of `state` that is tested, some hours into the test. One in repair is not tested.
  State under_test(const State& state, double hours) const {
    const Chance failed = failed_after(test_rate_ * hours);
    return {state[kWorking] * broken_by_test_.q * failed.q,
            state[kFailed] + state[kWorking] * (broken_by_test_.p + broken_by_test_.q * failed.p),
            0};
  }

  // From the start of a test to some hours later, when it is over.
  State past_test(const State& state, double hours) const {
    const State tested = under_test(state, plan_.duration);
    State next = running({0, 0, state[kInRepair]}, plan_.duration);
    next[kWorking] += tested[kWorking];
    next[kFailed] += tested[kFailed] * detected_.q;
    next[kInRepair] += tested[kFailed] * detected_.p;
    return running(next, hours - plan_.duration);
  }

  State before_test(double earlier_tests) const {
    State state = running({1, 0, 0}, plan_.first);
    Matrix cycles{past_test({1, 0, 0}, plan_.interval), past_test({0, 1, 0}, plan_.interval),
                  past_test({0, 0, 1}, plan_.interval)};
    for (auto left = static_cast<uint64_t>(std::min(earlier_tests, 1e19)); left > 0; left /= 2) {
      if (left % 2 == 1) state = times(state, cycles);
      cycles = {times(cycles[0], cycles), times(cycles[1], cycles), times(cycles[2], cycles)};
    }
    return state;
  }

  Outcome tested(Number time) const {
    const auto [earlier_tests, hours] = plan_.at(time.p);
    const State start = before_test(earlier_tests);
    const bool in_test = hours <= plan_.duration;
    const State rest = in_test ? running({0, 0, start[kInRepair]}, hours) : past_test(start, hours);
    State tested = in_test ? under_test(start, hours) : State{};
    if (!available_in_test_) tested = {0, tested[kWorking] + tested[kFailed], 0};
    const Chance failed{std::min(1.0, rest[kFailed] + rest[kInRepair] + tested[kFailed]),
                        std::min(1.0, rest[kWorking] + tested[kWorking])};
    return {{failed, chained(rate_ * rest[kWorking] + test_rate_ * tested[kWorking], time.flow)}};
  }

  TestPlan plan_;
  double rate_;
  double test_rate_;
  double repair_ = 0;
  Chance broken_by_test_{};
  bool available_in_test_ = true;
  Chance detected_{1, 0};
  Chance bad_restart_{};
};

Outcome periodic_test(Operands x) {
  const TestPlan plan(x);
  if (x[0].p < 0) return invalid(kNegativeRate);
  if (plan.interval <= 0) return invalid("needs a positive interval between tests");
  if (plan.first < 0) return invalid("needs a time of the first test that is not negative");
  if (plan.duration < 0 || plan.duration > plan.interval) {
    return invalid("needs a test duration from 0 to the interval between tests");
  }
  Number time = x.back();
  if (x.size() > 4) return TestedComponent(x).at(time);
  if (time.p > plan.first) time.p = plan.at(time.p).since_test;
  return exponential(x[0], time);
}

}  // namespace

TestPlan::TestPlan(Operands operands) {
  const size_t place = operands.size() == 11 ? 3 : operands.size() - 3;
  interval = operands[place].p;
  first = operands[place + 1].p;
  duration = operands.size() == 11 ? operands[6].p : 0;
}

TestPlan::Position TestPlan::at(double time) const {
  const double since_test = std::fmod(time - first, interval);
  const double earlier_tests = std::round((time - first - since_test) / interval);
  // An instant that only rounding puts after a test is the instant of the test.
  if (earlier_tests > 0 && since_test <= 4 * std::numeric_limits<double>::epsilon() * time) {
    return {earlier_tests - 1, interval};
  }
  return {earlier_tests, since_test};
}

Outcome failure_law(Operator op, Operands x) {
  if (x.back().p < 0) return invalid("needs a time that is not negative");
  if (op == Operator::kExponential) return exponential(x[0], x[1]);
  if (op == Operator::kWeibull) return weibull(x[0], x[1], x[2], x[3]);
  Outcome outcome = op == Operator::kGlm ? glm(x[0], x[1].p, x[2].p, x[3]) : periodic_test(x);
  if (std::any_of(x.begin(), x.end() - 1, [](Number operand) { return operand.flow != 0; })) {
    outcome.no_flow = "has parameters that change with time";
  }
  return outcome;
}

double fastest_rate_of(Operator op, Operands x) {
  if (op == Operator::kGlm) return x[1].p + x[2].p;
  if (op == Operator::kWeibull) return std::max(1.0, x[1].p) / x[0].p;
  if (x.size() == 11) return std::max({x[0].p, x[1].p, x[2].p});
  return x.size() == 5 ? std::max(x[0].p, x[1].p) : x[0].p;
}

}  // namespace ftbdd

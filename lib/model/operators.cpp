#include "model/operators.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace ftbdd {
namespace {

// Far from 1, a complement has lost digits that the number keeps.
bool are_large(Number a, Number b) { return std::min(std::abs(a.p), std::abs(b.p)) > 2; }

Number sum(Number a, Number b) {
  if (are_large(a, b)) return Number::of(a.p + b.p, a.flow + b.flow);
  return {{a.p + b.p, a.p > b.p ? a.q - b.p : b.q - a.p}, a.flow + b.flow};
}

Number subtracted(Number a, Number b) {
  if (are_large(a, b)) return Number::of(a.p - b.p, a.flow - b.flow);
  return {{a.q == 0 ? b.q : a.p - b.p, a.q + b.p}, a.flow - b.flow};
}

Number product(Number a, Number b) {
  const double p = a.p * b.p;
  const double q = is_probability(a.p) && is_probability(b.p) ? a.q + a.p * b.q : 1 - p;
  return {{p, q}, chained(b.p, a.flow) + chained(a.p, b.flow)};
}

Number quotient(Number a, Number b) {
  const double p = a.p / b.p;
  return Number::of(p, chained(1 / b.p, a.flow) - chained(p / b.p, b.flow));
}

double logarithm(Number x) { return x.p > 0.5 && x.p < 2 ? std::log1p(-x.q) : std::log(x.p); }

Number power(Number base, Number exponent) {
  Number result = Number::of(std::pow(base.p, exponent.p));
  if (base.p > 0.5 && base.p <= 1) {
    // As in (1 - p)^n, where the base has lost digits that its complement keeps.
    const double log = exponent.p * logarithm(base);
    result.q = -std::expm1(log);
    if (1 - base.p != base.q) result.p = std::exp(log);
  }
  result.flow = chained(exponent.p * std::pow(base.p, exponent.p - 1), base.flow);
  if (result.p != 0) result.flow += chained(result.p * logarithm(base), exponent.flow);
  return result;
}

Number function_of(Operator op, Number operand) {
  const double x = operand.p;
  const auto with_slope = [&](double value, double slope) {
    return Number::of(value, chained(slope, operand.flow));
  };
  switch (op) {
    case Operator::kNeg: return with_slope(-x, -1);
    case Operator::kAbs: return x < 0 ? with_slope(-x, -1) : operand;
    case Operator::kAcos: return with_slope(std::acos(x), -1 / std::sqrt(1 - x * x));
    case Operator::kAsin: return with_slope(std::asin(x), 1 / std::sqrt(1 - x * x));
    case Operator::kAtan: return with_slope(std::atan(x), 1 / (1 + x * x));
    case Operator::kCos: return with_slope(std::cos(x), -std::sin(x));
    case Operator::kCosh: return with_slope(std::cosh(x), std::sinh(x));
    case Operator::kExp: return {{std::exp(x), -std::expm1(x)}, chained(std::exp(x), operand.flow)};
    case Operator::kLog: return with_slope(logarithm(operand), 1 / x);
    case Operator::kLog10: return with_slope(std::log10(x), std::numbers::log10e / x);
    case Operator::kSin: return with_slope(std::sin(x), std::cos(x));
    case Operator::kSinh: return with_slope(std::sinh(x), std::cosh(x));
    case Operator::kTan: return with_slope(std::tan(x), std::pow(std::cos(x), -2));
    case Operator::kTanh: return with_slope(std::tanh(x), std::pow(std::cosh(x), -2));
    case Operator::kSqrt: return with_slope(std::sqrt(x), 0.5 / std::sqrt(x));
    case Operator::kCeil: return Number::of(std::ceil(x));
    default: return Number::of(std::floor(x));
  }
}

bool truth_of(Operator op, Operands x) {
  const auto is_true = [](Number number) { return number.p != 0; };
  switch (op) {
    case Operator::kNot: return !is_true(x[0]);
    case Operator::kAnd: return std::all_of(x.begin(), x.end(), is_true);
    case Operator::kOr: return std::any_of(x.begin(), x.end(), is_true);
    case Operator::kEq: return x[0].p == x[1].p;
    case Operator::kDf: return x[0].p != x[1].p;
    case Operator::kLt: return x[0].p < x[1].p;
    case Operator::kGt: return x[0].p > x[1].p;
    case Operator::kLeq: return x[0].p <= x[1].p;
    default: return x[0].p >= x[1].p;
  }
}

Number number_of(Operator op, Operands x) {
  const auto fold = [&](const auto& combine) {
    Number result = x[0];
    for (const Number& operand : x.subspan(1)) result = combine(result, operand);
    return result;
  };
  switch (op) {
    case Operator::kPi: return Number::of(std::numbers::pi);
    case Operator::kAdd: return fold(sum);
    case Operator::kSub: return fold(subtracted);
    case Operator::kMul: return fold(product);
    case Operator::kDiv: return fold(quotient);
    case Operator::kMin: return fold([](Number a, Number b) { return b.p < a.p ? b : a; });
    case Operator::kMax: return fold([](Number a, Number b) { return b.p > a.p ? b : a; });
    case Operator::kMean: return quotient(fold(sum), Number::of(static_cast<double>(x.size())));
    case Operator::kPow: return power(x[0], x[1]);
    case Operator::kMod:
      return Number::of(std::fmod(x[0].p, x[1].p),
                        x[0].flow - chained(std::trunc(x[0].p / x[1].p), x[1].flow));
    default: break;
  }
  return op >= Operator::kNot ? Number::of(truth_of(op, x) ? 1 : 0) : function_of(op, x[0]);
}

}  // namespace

Outcome calculate(Operator op, Operands operands) {
  const Number number = number_of(op, operands);
  if (std::isfinite(number.p)) return {number};
  const bool divides = op == Operator::kDiv || op == Operator::kMod;
  const bool by_zero = divides && std::any_of(operands.begin() + 1, operands.end(),
                                              [](Number divisor) { return divisor.p == 0; });
  return invalid(by_zero ? "divides by zero" : "has no finite value");
}

}  // namespace ftbdd

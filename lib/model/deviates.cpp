#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <numbers>

#include "model/operators.hpp"

namespace ftbdd {
namespace {

namespace policies = boost::math::policies;
// Without promotion, results do not depend on the platform's long double.
using Policy = policies::policy<policies::promote_double<false>,
                                policies::overflow_error<policies::ignore_error>,
                                policies::evaluation_error<policies::ignore_error>>;

double normal_quantile(double level) {
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * level, Policy());
}

Outcome plain(double value) {
  return std::isfinite(value) ? Outcome{Number::of(value)} : invalid("has no finite value");
}

Outcome lognormal(Operands x, double draw) {
  double mu = x[0].p;
  double sigma = x[1].p;
  if (x.size() == 3) {
    if (x[0].p <= 0) return invalid("needs a positive mean");
    if (x[1].p < 1) return invalid("needs an error factor of at least 1");
    if (x[2].p <= 0.5 || x[2].p >= 1) return invalid("needs a level between 0.5 and 1");
    if (std::isnan(draw)) return {x[0]};
    sigma = std::log(x[1].p) / normal_quantile(x[2].p);
    mu = std::log(x[0].p) - sigma * sigma / 2;
  }
  if (sigma < 0) return invalid("needs a deviation that is not negative");
  return plain(std::exp(mu + sigma * (std::isnan(draw) ? sigma / 2 : normal_quantile(draw))));
}

Outcome drawn(Operator op, Operands x, double draw) {
  const bool mean = std::isnan(draw);
  const double a = x[0].p;
  const double b = x[1].p;
  switch (op) {
    case Operator::kUniform:
      if (a > b) return invalid("needs a lower bound that is not above the upper bound");
      return plain(mean ? (a + b) / 2 : a + (b - a) * draw);
    case Operator::kNormal:
      if (b < 0) return invalid("needs a deviation that is not negative");
      return plain(mean ? a : a + b * normal_quantile(draw));
    case Operator::kLognormal: return lognormal(x, draw);
    case Operator::kGamma:
      if (a <= 0 || b <= 0) return invalid("needs a positive shape and scale");
      return plain(b * (mean ? a : boost::math::gamma_p_inv(a, draw, Policy())));
    default: break;
  }
  if (a <= 0 || b <= 0) return invalid("needs positive shapes");
  Chance value{a / (a + b), b / (a + b)};
  if (!mean) value.p = boost::math::ibeta_inv(a, b, draw, &value.q, Policy());
  return std::isfinite(value.p) ? Outcome{{value}} : plain(value.p);
}

}  // namespace

Outcome deviate(Operator op, Operands operands, double draw) {
  Outcome outcome;
  try {
    outcome = drawn(op, operands, draw);
  } catch (const std::domain_error&) {
    return invalid("cannot be sampled");
  }
  for (const Number& operand : operands) {
    if (operand.flow != 0) outcome.no_flow = "has parameters that change with time";
  }
  return outcome;
}

Outcome histogram(Operands x, double draw) {
  const auto lower = [&](size_t bin) { return x[bin == 1 ? 0 : bin - 2].p; };
  const double width = x[x.size() - 2].p - x[0].p;
  Outcome outcome{{{0, 0}}};
  for (size_t bin = 1; bin < x.size(); bin += 2) {
    if (x[bin].p <= lower(bin)) return invalid("needs increasing bounds");
    if (x[bin].flow != 0 || x[0].flow != 0) outcome.no_flow = "has bounds that change with time";
    const Number& value = x[bin + 1];
    if (std::isnan(draw)) {
      const double weight = (x[bin].p - lower(bin)) / width;
      outcome.number.p += weight * value.p;
      outcome.number.q += weight * value.q;
      outcome.number.flow += weight * value.flow;
    } else if (bin == 1 || draw * width > lower(bin) - x[0].p) {
      outcome.number = value;
    }
  }
  return outcome;
}

}  // namespace ftbdd

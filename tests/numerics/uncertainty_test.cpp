#include "studies/uncertainty.hpp"

#include "numerics/workbench.hpp"

namespace ftbdd::test {
namespace {

using enum Operator;
constexpr uint64_t kTrials = 10'000;

UncertaintyResult sample(Workbench& b, int threshold, Sampling sampling, uint64_t seed = 1) {
  return analyze_uncertainty(
      {Voting({threshold}), b.compile(), b.overrides, 1, {true, kTrials, sampling}, seed},
      b.budget)[0];
}

TEST_CASE("deviates have their moments") {
  struct Case {
    Operator op;
    std::vector<Workbench::Term> terms;
    double mean;
    double variance;
  };
  const double spread = std::expm1(std::pow(std::log(2) / 1.6448536269514722, 2));
  const std::vector<Case> cases{
      {kUniform, {0.1, 0.4}, 0.25, 0.09 / 12},
      {kNormal, {0.5, 0.05}, 0.5, 0.0025},
      {kLognormal, {1e-3, 2, 0.95}, 1e-3, 1e-6 * spread},
      {kLognormal, {-5, 0.4}, std::exp(-4.92), std::exp(-9.84) * std::expm1(0.16)},
      {kGamma, {2.5, 0.01}, 0.025, 2.5e-4},
      {kBeta, {0.5, 9.5}, 0.05, 0.05 * 0.95 / 11},
      {kHistogram, {10, 11, 0.5, 14, 0.1}, 0.2, 0.03}};
  for (const Case& one : cases) {
    CAPTURE(name_of(one.op));
    Workbench b;
    b.event(b(one.op, one.terms));
    CHECK(b.at(0).events[0].p == near(one.mean));
    const UncertaintyResult plain = sample(b, 1, Sampling::kMonteCarlo);
    CHECK(std::abs(plain.mean - one.mean) < 4 * std::sqrt(one.variance / kTrials));
    CHECK(plain.standard_error == near(std::sqrt(one.variance / kTrials), 0.05));
    const UncertaintyResult latin = sample(b, 1, Sampling::kLatinHypercube);
    CHECK(latin.mean == near(one.mean, 5e-4));
    CHECK(latin.deviation == near(std::sqrt(one.variance), 5e-3));
  }
}

TEST_CASE("a shared parameter is drawn once, and deviates that look alike are independent") {
  Workbench shared;
  shared.event(shared.parameter("p", shared(kUniform, {0, 1})));
  shared.event(shared.use("p"));
  Workbench apart;
  for (int i = 0; i < 2; ++i) apart.event(apart(kUniform, {0, 1}));
  CHECK(sample(shared, 2, Sampling::kLatinHypercube).mean == near(1.0 / 3, 1e-5));
  CHECK(sample(apart, 2, Sampling::kLatinHypercube).mean == near(0.25, 0.015));
  CHECK(sample(apart, 2, Sampling::kMonteCarlo).mean == near(0.25, 0.035));
}

TEST_CASE("quantiles, histograms and the count of clamped samples") {
  Workbench b;
  b.event(b(kUniform, {0, 1.25}));
  const UncertaintyResult result = sample(b, 1, Sampling::kLatinHypercube);
  CHECK(result.clamped == kTrials / 5);
  CHECK(result.quantiles[1].value == near(0.625, 1e-3));
  CHECK(result.quantiles[2].value == 1);
  REQUIRE(result.histogram.size() == 20);
  CHECK(static_cast<double>(result.histogram[3].count) == near(400, 0.005));
  CHECK(static_cast<double>(result.histogram[19].count) == near(2400, 0.001));

  Workbench tiny;
  tiny.event(tiny(kLognormal, {-500, 1}));
  const UncertaintyResult wide = sample(tiny, 1, Sampling::kLatinHypercube);
  CHECK(wide.logarithmic);
  CHECK(wide.quantiles[2].value == near(std::exp(-500 + 1.6448536), 2e-3));
  CHECK(wide.deviation == near(std::exp(-499.5) * std::sqrt(std::expm1(1)), 0.1));

  Workbench fixed;
  fixed.event(0.1);
  const UncertaintyResult point = sample(fixed, 1, Sampling::kMonteCarlo);
  CHECK(point.mean == 0.1);
  CHECK(point.deviation == 0);
  CHECK(point.histogram.size() == 1);
}

TEST_CASE("a seed fixes the samples at any thread count") {
  Workbench b;
  for (int i = 0; i < 2; ++i) b.event(b(kLognormal, {0.01, 3, 0.95}));
  const UncertaintyResult alone = sample(b, 1, Sampling::kMonteCarlo);
  b.budget.start(0, 3, std::make_shared<Control>());
  CHECK(sample(b, 1, Sampling::kMonteCarlo).deviation == alone.deviation);
  CHECK(sample(b, 1, Sampling::kMonteCarlo, 2).deviation != alone.deviation);
}

}  // namespace
}  // namespace ftbdd::test

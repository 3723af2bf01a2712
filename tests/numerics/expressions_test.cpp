#include "numerics/workbench.hpp"

namespace ftbdd::test {
namespace {

using enum Operator;
using Terms = std::vector<Workbench::Term>;

Chance chance_of(Operator op, const Terms& terms) {
  Workbench b;
  b.event(b(op, terms));
  return b.at(0).events[0];
}

TEST_CASE("operators have their values, and their flows are their derivatives") {
  struct Case {
    Operator op;
    std::vector<double> rest;  // after a first argument of 0.3
    double expected;
  };
  // clang-format off
  const std::vector<Case> cases{
      {kNeg, {}, -0.3}, {kAdd, {1, 2}, 3.3}, {kSub, {1, 2}, -2.7}, {kMul, {2, 5}, 3},
      {kDiv, {2, 5}, 0.03}, {kAbs, {}, 0.3}, {kAcos, {}, std::acos(0.3)},
      {kAsin, {}, std::asin(0.3)}, {kAtan, {}, std::atan(0.3)}, {kCos, {}, std::cos(0.3)},
      {kCosh, {}, std::cosh(0.3)}, {kExp, {}, std::exp(0.3)}, {kLog, {}, std::log(0.3)},
      {kLog10, {}, std::log10(0.3)}, {kMod, {0.25}, 0.05}, {kPow, {2}, 0.09},
      {kSin, {}, std::sin(0.3)}, {kSinh, {}, std::sinh(0.3)}, {kTan, {}, std::tan(0.3)},
      {kTanh, {}, std::tanh(0.3)}, {kSqrt, {}, std::sqrt(0.3)}, {kCeil, {}, 1}, {kFloor, {}, 0},
      {kMin, {1, 0.2}, 0.2}, {kMax, {0.1}, 0.3}, {kMean, {1, 2}, 1.1}, {kNot, {}, 0},
      {kAnd, {0}, 0}, {kOr, {0}, 1}, {kEq, {1}, 0}, {kDf, {1}, 1}, {kLt, {1}, 1}, {kGt, {1}, 0},
      {kLeq, {1}, 1}, {kGeq, {1}, 0}, {kIte, {2, 3}, 2}, {kSwitch, {1, 1, 2, 3}, 1}};
  // clang-format on
  for (const Case& one : cases) {
    CAPTURE(name_of(one.op));
    Workbench b;
    Terms terms{b.time()};
    terms.insert(terms.end(), one.rest.begin(), one.rest.end());
    b.event(b(kDiv, {b(kAdd, {b(one.op, terms), 4}), 10}));
    const Valuation valuation = b.at(0.3, true);
    CHECK(valuation.events[0].p == near((one.expected + 4) / 10));
    const double slope = (b.at(0.3 + 1e-5).events[0].p - b.at(0.3 - 1e-5).events[0].p) / 2e-5;
    CHECK(valuation.event_flows[0] == near(slope, 1e-8));
  }
}

TEST_CASE("small probabilities and small complements keep their digits") {
  CHECK(chance_of(kExponential, {1e-200, 3}).p == near(3e-200));
  CHECK(chance_of(kExponential, {1, 600}).q == near(std::exp(-600)));
  CHECK(chance_of(kGlm, {0, 1e-30, 1e-20, 2}).p == near(2e-30));
  CHECK(chance_of(kGlm, {0, 1, 1e-20, 1e4}).q == near(1e-20));
  CHECK(chance_of(kWeibull, {1e10, 3, 1, 2}).p == near(1e-30));
  CHECK(chance_of(kPeriodicTest, {1e-30, 1e3, 10, 10, 1005}).p == near(5e-30));
  Workbench b;
  b.event(b(kSub, {1, b(kExp, {b(kMul, {-1e-25, b.time()})})}));
  b.event(b(kSub, {1, b(kPow, {b(kSub, {1, 1e-18}), 5})}));
  CHECK(b.at(2).events[0].p == near(2e-25));
  CHECK(b.at(2).events[1].p == near(5e-18));
}

TEST_CASE("failure laws follow their formulas") {
  CHECK(chance_of(kGlm, {0.1, 0.01, 0.04, 30}).p ==
        near((0.01 - (0.01 - 0.1 * 0.05) * std::exp(-1.5)) / 0.05));
  CHECK(chance_of(kWeibull, {100, 2, 10, 60}).p == near(1 - std::exp(-0.25)));
  CHECK(chance_of(kWeibull, {100, 2, 10, 5}).p == 0);
  CHECK(chance_of(kPeriodicTest, {1e-3, 100, 30, 250}).p == near(1 - std::exp(-0.02)));
  CHECK(chance_of(kPeriodicTest, {1e-3, 100, 30, 230}).p == near(1 - std::exp(-0.1)));
  CHECK(chance_of(kPeriodicTest, {1, 0.1, 0.1, 0.4}).p == near(1 - std::exp(-0.1)));
  for (const double mu : {0.05, 0.002, 0.01}) {
    const auto after = [&](double q, double s) {
      const double waiting = mu == 0.01 ? s * std::exp(-mu * s)
                                        : (std::exp(-0.01 * s) - std::exp(-mu * s)) / (mu - 0.01);
      return 1 - (1 - q) * std::exp(-0.01 * s) - q * mu * waiting;
    };
    double q = 1 - std::exp(-0.3);
    for (int test = 0; test < 11; ++test) q = after(q, 100);
    CHECK(chance_of(kPeriodicTest, {0.01, mu * (1 + 1e-14), 100, 30, 1170}).p ==
          near(after(q, 40)));
  }
}

// The five states are working, failed, in repair, and the first two under test.
TEST_CASE("the long periodic test solves its Markov model") {
  const double rate = 1e-3;
  const double test_rate = 4e-3;
  const double repair = 0.03;
  const double gamma = 0.05;
  const double sigma = 0.8;
  const double omega = 0.1;
  constexpr int kPerHour = 2000;
  double working = 1;
  double failed = 0;
  double in_repair = 0;
  double tested_working = 0;
  double tested_failed = 0;
  for (int hour = 0; hour < 400; ++hour) {
    if (hour % 100 == 50) {
      tested_working = working * (1 - gamma);
      tested_failed = std::exchange(failed, 0) + std::exchange(working, 0) * gamma;
    } else if (hour % 100 == 60) {
      working += std::exchange(tested_working, 0);
      in_repair += tested_failed * sigma;
      failed += std::exchange(tested_failed, 0) * (1 - sigma);
    }
    for (int i = 0; i < kPerHour; ++i) {
      const double repaired = in_repair * repair / kPerHour;
      failed += working * rate / kPerHour + repaired * omega;
      working += repaired * (1 - omega) - working * rate / kPerHour;
      in_repair -= repaired;
      tested_failed += tested_working * test_rate / kPerHour;
      tested_working -= tested_working * test_rate / kPerHour;
    }
    if (hour % 7 != 3) continue;
    for (const double x : {0.0, 1.0}) {
      const Terms terms{rate, test_rate, repair, 100, 50, gamma, 10, x, sigma, omega, hour + 1.0};
      CHECK(chance_of(kPeriodicTest, terms).p == near(1 - working - x * tested_working, 1e-5));
    }
  }
}

TEST_CASE("errors name the place and the user, and count only in the branch taken") {
  Workbench b;
  const auto rate = b.parameter("rate", b(kSqrt, {b.parameter("x", 4)}));
  b.event(b(kIte, {b(kLt, {b.time(), 5}), 0.25, b(kExponential, {rate, 1})}));
  b.overrides.parameters[0] = -1;
  CHECK(b.at(1).events[0].p == 0.25);
  CHECK_REFUSED(b.at(6), "m.xml:7: basic event 'e0', through parameter 'rate': sqrt(-1) has no");
  b.overrides.parameters[1] = -2;
  CHECK_REFUSED(b.at(6), "exponential(-2, 1) needs rates that are not negative");
  b.overrides.events[0] = 0.5;
  CHECK(b.at(6).events[0].p == 0.5);
  b.overrides.events[0] = 2;
  CHECK_REFUSED(b.at(6), "basic event 'e0' is given the probability 2");
  CHECK_REFUSED(chance_of(kAdd, {1, 0.5}), "m.xml:7: basic event 'e0' has the probability 1.5");
  CHECK_REFUSED(chance_of(kDiv, {1, 0}), "divides by zero");
  CHECK_REFUSED(chance_of(kLognormal, {0.1, 0.5, 0.95}), "error factor");
  CHECK_REFUSED(chance_of(kHistogram, {1, 1, 0.5}), "increasing bounds");
  CHECK_REFUSED(chance_of(kPeriodicTest, {0.1, 0, 1, 1}), "positive interval");
}

TEST_CASE("frequencies are factors that may exceed 1, be missing, or be overridden") {
  Workbench b;
  const EventId event = b.event(0);
  const ExpressionId value = b.id(27);
  Stochastics& stochastics = b.compile();
  const std::vector slots{stochastics.frequency(event, value, 0), stochastics.constant(0.5)};
  const std::vector missing{stochastics.frequency(event, kNone, 0)};
  CHECK(stochastics.add_factor(slots) == stochastics.add_factor(std::vector{slots[1], slots[0]}));
  stochastics.add_factor(missing);
  CHECK(b.at(0).factors[0] == 13.5);
  CHECK(std::isnan(b.at(0).factors[1]));
  b.overrides.events[event] = 0.25;
  CHECK(b.at(0).factors == std::vector{0.125, 0.25});
  b.overrides.events[event] = -1;
  CHECK_REFUSED(b.at(0), "m.xml:7: the frequency of basic event 'e0' is negative");
}

TEST_CASE("circumstances replace parameters, scale time and answer tests") {
  Workbench b;
  const auto p = b.parameter("p", 0.1);
  const auto q = b.parameter("q", b(kMul, {p, b.time()}));
  const EventId event = b.event(b(kIte, {b(kTestInitiator, {}, "fire"), 0.9, q}));
  b.model.add(Initiator{{"fire"}});
  const ExpressionId doubled = b.id(b(kMul, {b.use("p"), 2}));
  Stochastics& stochastics = b.compile();
  const auto under = [&](const Circumstances& circumstances) {
    const ExpressionId probability = b.model.events[event].probability;
    return stochastics.add_instance(event, probability,
                                    stochastics.add_circumstances(circumstances));
  };
  CHECK(under({{}, "flood", {{"pump", "failure"}}}) == InstanceId{0});
  const InstanceId fire = under({{}, "fire", {}});
  const InstanceId changed = under({{{0, doubled}}, "", {}, 0.25});
  CHECK(b.at(3).events[number_of(fire)].p == 0.9);
  CHECK(b.at(3).events[number_of(changed)].p == near(0.15));
  CHECK_FALSE(stochastics.varies(stochastics.instances()[fire].value));
  CHECK(stochastics.varies(stochastics.instances()[changed].value));
  CHECK(stochastics.value_of(stochastics.instances()[changed].value, {2}) == near(0.1));
  CHECK_REFUSED(under({{{0, q.id}}, "", {}}), "made by set-parameter: p -> q -> p");
}

TEST_CASE("a deep expression needs no stack") {
  Workbench b;
  Workbench::Term term = b.time();
  for (int i = 0; i < 100'000; ++i) term = b(kNeg, {term});
  b.event(term);
  CHECK(b.at(0.5).events[0].p == 0.5);
}

TEST_CASE("laws without a failure intensity are refused") {
  const auto flows = [](const std::function<Workbench::Term(Workbench&)>& law) {
    Workbench b;
    b.event(law(b));
    const std::vector<std::string> warnings = b.compile().check_flows(100, {}, Budget());
    return join(warnings, "");
  };
  using B = Workbench&;
  CHECK(flows([](B b) { return b(kMul, {0.1, b(kGlm, {0, 0.1, 1, b.time()})}); }).empty());
  CHECK(flows([](B b) { return b(kMul, {1e-3, b.time()}); }).find("not repairable") != SIZE_MAX);
  CHECK_REFUSED(flows([](B b) { return b(kExp, {b(kNeg, {b.time()})}); }), "decreases");
  CHECK_REFUSED(flows([](B b) { return b(kGt, {b.time(), 7.3}); }), "rises by a jump at time 7.3");
  CHECK_REFUSED(flows([](B b) { return b(kMod, {b(kDiv, {b.time(), 99}), 0.3}); }), "decreases");
  CHECK_REFUSED(flows([](B b) {
                  return b(kPeriodicTest, {0.1, 0.1, 1, 10, 5, 0.01, 1, 1, 1, 0, b.time()});
                }),
                "fails at the instant of a test");
}

// The probabilities of a group's events, by name.
std::map<std::string, double> expanded(CcfModel kind, size_t members,
                                       const std::vector<double>& factors, uint32_t level = 0) {
  Workbench b;
  CcfGroup group{{"g", Workbench::kPlace}, kind, {}, b.id(0.01)};
  for (size_t i = 0; i < members; ++i) group.members.push_back(b.model.refer(cat('m', i)));
  for (const double factor : factors) group.factors.push_back({level, b.id(factor)});
  b.model.add(group);
  const Valuation valuation = b.at(0);
  std::map<std::string, double> events;
  for (size_t i = 0; i < valuation.events.size(); ++i) {
    events[b.model.events[b.compile().instances().at(i).event].name] = valuation.events[i].p;
  }
  for (const Argument& argument : b.model.events[b.model.events.find("m1")].arguments) {
    events["m1"] += events.at(b.model.events[argument.event].name);
  }
  return events;
}

TEST_CASE("CCF groups expand by their model") {
  auto beta = expanded(CcfModel::kBetaFactor, 3, {0.1});
  CHECK(beta.size() == 5);
  CHECK(beta["[m2]"] == near(0.009));
  CHECK(beta["[m0 m1 m2]"] == near(0.001));
  auto mgl = expanded(CcfModel::kMgl, 4, {0.1, 0.2, 0.3});
  CHECK(mgl.size() == 16);
  CHECK(mgl["[m0 m3]"] == near(0.01 * 0.1 * 0.8 / 3));
  CHECK(mgl["[m1 m2 m3]"] == near(0.01 * 0.1 * 0.2 * 0.7 / 3));
  CHECK(mgl["m1"] == near(0.01));
  auto alpha = expanded(CcfModel::kAlphaFactor, 3, {0.7, 0.2, 0.1});
  CHECK(alpha["[m0 m2]"] == near(2 * 0.2 * 0.01 / (2 * 1.4)));
  CHECK(alpha["m1"] == near(0.01));
  CHECK(expanded(CcfModel::kPhiFactor, 3, {0.7, 0.2, 0.1})["[m0 m2]"] == near(0.002));
}

TEST_CASE("bad CCF groups are refused by name") {
  CHECK_REFUSED(expanded(CcfModel::kBetaFactor, 1, {0.1}), "m.xml:7: CCF group 'g' needs at least");
  CHECK_REFUSED(expanded(CcfModel::kBetaFactor, 2, {1.5}), "a factor of CCF group 'g' must be in");
  CHECK_REFUSED(expanded(CcfModel::kBetaFactor, 2, {0.1, 0.1}), "takes 1 factor");
  CHECK_REFUSED(expanded(CcfModel::kMgl, 2, {0.1, 0.1}), "has 2 factors");
  CHECK_REFUSED(expanded(CcfModel::kMgl, 3, {0.1, 0.1}, 2), "stray factor of level 2");
  CHECK_REFUSED(expanded(CcfModel::kPhiFactor, 2, {0.5, 0.25}), "'g' must be 1, and is 0.75");
  CHECK_REFUSED(expanded(CcfModel::kMgl, 80, std::vector(79, 0.1)), "past the limit");
}

}  // namespace
}  // namespace ftbdd::test

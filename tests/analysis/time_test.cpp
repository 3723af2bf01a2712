// Time and uncertainty from the model to the results. tests/numerics has the methods themselves.

#include <cmath>

#include "analysis/harness.hpp"

namespace ftbdd::test {
namespace {

constexpr double kFailureRate = 1e-3;
constexpr double kRepairRate = 5e-2;

Model repairable(const std::string& formula) {
  Model model;
  for (const char* name : {"a", "b", "c"}) {
    add_basic_event(model, name,
                    add_operation_on(model, Operator::kGlm, {0, kFailureRate, kRepairRate}));
  }
  add_gate(model, "top", formula);
  return model;
}

double unavailability(double failure_rate, double repair_rate, double time) {
  return -failure_rate / (failure_rate + repair_rate) *
         std::expm1(-(failure_rate + repair_rate) * time);
}

TEST_CASE("series, parallel and 2-of-3 systems match their closed forms") {
  using Form = double (*)(double);
  const auto check = [](const std::string& formula, Form value, Form slope) {
    CAPTURE(formula);
    const TimeResult curve =
        solve_top(repairable(formula), "mission_time=200 time.steps=11 time.reliability=true")
            .time.value();
    for (size_t i = 0; i < curve.times.size(); ++i) {
      const double q = unavailability(kFailureRate, kRepairRate, curve.times[i]);
      const double intensity = slope(q) * kFailureRate * (1 - q);
      CHECK(curve.unavailability[i] == Near{value(q)});
      CHECK(curve.reliability->unconditional_intensity[i] == Near{intensity});
      CHECK(curve.reliability->conditional_intensity[i] == Near{intensity / (1 - value(q))});
    }
  };
  check(
      "a + b", [](double q) { return q * (2 - q); }, [](double q) { return 2 - 2 * q; });
  check(
      "a * b", [](double q) { return q * q; }, [](double q) { return 2 * q; });
  check(
      "a*b + a*c + b*c", [](double q) { return q * q * (3 - 2 * q); },
      [](double q) { return 6 * q * (1 - q); });
}

TEST_CASE("the reliability approximations lie near the Markov chain of a parallel pair") {
  // The chain that stops at the first system failure decays with the roots of s^2 + b s + c.
  constexpr double kHorizon = 20'000;
  const double b = 3 * kFailureRate + kRepairRate;
  const double root = std::sqrt(b * b - 8 * kFailureRate * kFailureRate);
  const double slow = (root - b) / 2;
  const double fast = (-root - b) / 2;
  const double exact =
      1 - (slow * std::exp(fast * kHorizon) - fast * std::exp(slow * kHorizon)) / (slow - fast);
  const TimeResult::Reliability found =
      solve_top(repairable("a * b"), "mission_time=20000 time.steps=1 time.reliability=true")
          .time->reliability.value();
  CHECK(found.vesely[1] == Near{exact, 0.02});
  CHECK(found.asymptotic_vesely[1] == Near{exact, 0.02});
  CHECK(found.murchland[1] > found.vesely[1]);
  CHECK(found.vesely[1] > exact);
  const double limit = 2 * kFailureRate * kFailureRate / (2 * kFailureRate + kRepairRate);
  CHECK(found.barlow_proschan[1] == Near{limit * kHorizon, 1e-8});
}

TEST_CASE("the curves of random trees match brute force, and incoherence is refused") {
  size_t refused = 0;
  for_seeds(120, [&](Random& random) {
    Model model = random_tree(random, random_shape(random, 7));
    Oracle oracle(model);
    const auto rate = [](EventId event) { return 1e-3 * (event + 1); };
    for (const EventId event : oracle.events()) {
      model.events[event].probability =
          add_operation_on(model, Operator::kGlm, {0, rate(event), kRepairRate});
    }
    const Table table = oracle.table("top");
    const bool coherent = oracle.table(oracle.minimal_cut_sets(table)) == table;
    const std::string settings =
        R"(targets=["top"] mission_time=50 time.points=[5,20])" + random.pick(plugin_settings());
    if (!coherent) check_refusal(model, settings + "time.reliability=true", "not coherent");
    refused += coherent ? 0 : 1;
    const TimeResult curve =
        solve_top(model, settings + (coherent ? "time.reliability=true" : "")).time.value();
    for (size_t i = 0; i < 2; ++i) {
      const auto q = [&](EventId event) {
        return unavailability(rate(event), kRepairRate, curve.times.at(i));
      };
      oracle.weigh(q);
      CHECK(curve.unavailability[i] == Near{oracle.probability(table)});
      if (!coherent) continue;
      double intensity = 0;
      for (const EventId event : oracle.events()) {
        const State bit = oracle.bit_of(model.events[event].name);
        intensity +=
            rate(event) * (1 - q(event)) *
            (oracle.probability_with(table, {bit, 0}) - oracle.probability_with(table, {0, bit}));
      }
      CHECK(curve.reliability->unconditional_intensity[i] == Near{intensity, 1e-9});
    }
  });
  check_often(refused, 15);
}

TEST_CASE("the average PFD integrates across periodic tests, under any method") {
  Model model;
  for (const char* name : {"a", "b"}) {
    add_basic_event(model, name,
                    add_operation_on(model, Operator::kPeriodicTest, {1e-4, 730, 730}));
  }
  add_gate(model, "top", "a * b");
  const double x = 1e-4 * 730;
  for (const char* method : {"exact", "mcub", "rare-event", "mcs-bdd"}) {
    const TimeResult curve = solve_top(model, cat("time.steps=7 method=", method)).time.value();
    CHECK(curve.mean_unavailability ==
          Near{1 + 2 * std::expm1(-x) / x - std::expm1(-2 * x) / (2 * x), 1e-9});
    CHECK(curve.pfd_sil == 2);
  }
}

Model uncertain_pair(bool shared) {
  Model model;
  model.add(Parameter{{"p"}, add_operation_on(model, Operator::kUniform, {0, 1})});
  add_basic_event(model, "a", refer_to_parameter(model, "p"));
  add_basic_event(model, "b",
                  shared ? refer_to_parameter(model, "p")
                         : add_operation_on(model, Operator::kUniform, {0, 1}));
  add_gate(model, "top", "a * b");
  return model;
}

TEST_CASE("a shared parameter is drawn once per trial") {
  for (const char* more :
       {"", "uncertainty.sampling=latin-hypercube", "method=mcub", "method=mcs-bdd"}) {
    const std::string settings = cat("uncertainty.trials=4000 ", more);
    const Result shared = solve_top(uncertain_pair(true), settings);
    const UncertaintyResult& square = shared.uncertainty.value();
    CHECK(shared.value == Near{0.25});
    CHECK(std::abs(square.mean - 1.0 / 3) < 4 * square.standard_error);
    CHECK(square.deviation == Near{std::sqrt(4.0 / 45), 0.04});
    CHECK(square.quantiles.at(2).value == Near{0.95 * 0.95, 0.03});
    uint64_t counted = 0;
    for (const UncertaintyResult::Bin& bin : square.histogram) counted += bin.count;
    CHECK(counted == 4000);
    const UncertaintyResult product =
        solve_top(uncertain_pair(false), settings).uncertainty.value();
    CHECK(std::abs(product.mean - 0.25) < 4 * product.standard_error);
  }
}

TEST_CASE("independent deviates leave the mean of an exact value where it is") {
  for_seeds(20, [](Random& random) {
    Model model = random_tree(random, {.events = 10, .gates = 10, .houses = false});
    for (EventId event = 0; event < 10; ++event) {
      model.events[event].probability = add_operation_on(model, Operator::kBeta, {2, 2.0 + event});
    }
    const Result result = solve_top(model, "uncertainty.trials=501");
    CHECK(std::abs(result.uncertainty->mean - result.value) <=
          5 * result.uncertainty->standard_error + 1e-14);
  });
}

TEST_CASE("threads: a seed gives the same samples at any count, and another seed others") {
  const auto run = [](const std::string& more) {
    return fingerprint(solve(uncertain_pair(false), "uncertainty.trials=3001 time=true " + more));
  };
  CHECK(run("threads=4") == run("threads=1"));
  CHECK(run("seed=2") != run("seed=1"));
}

}  // namespace
}  // namespace ftbdd::test

// Whole runs under a tolerance. `engine=bounds` makes small models take the way of large ones.
#include <cmath>

#include "analysis/event_trees.hpp"
#include "analysis/groups.hpp"
#include "analysis/harness.hpp"

namespace ftbdd::test {
namespace {

double any_tolerance(Random& random) {
  return random.chance(0.1) ? 0 : 0.5 * std::pow(10, -6 * random.fraction());
}

void check_narrow(const Result& result, double tolerance, double measure) {
  INFO(result.name, ": ", result.problem);
  CHECK(result.status == FTBDD_OK);
  if (!result.exact) CHECK(result.bounds.value().width() <= tolerance * measure);
}

// Rare events, so that a threshold cuts something off.
Model with_rare_events(Random& random, Model model) {
  for (const std::string& name : names_of(model, EventKind::kBasic)) {
    if (name[0] != 'e' || random.chance(0.2)) continue;
    model.events[model.events.find(name)].probability =
        model.add_number(std::pow(10, -1 - 3 * random.fraction()));
  }
  return model;
}

Model rare_tree(Random& random) {
  Shape shape = random_shape(random, 10);
  shape.gates += 16;
  return with_rare_events(random, random_tree(random, shape));
}

TEST_CASE("values and importance are proven to the tolerance, with negation and groups") {
  size_t estimates = 0;
  for_seeds(800, [&](Random& random) {
    Model model = rare_tree(random);
    const Oracle oracle = random.chance(0.3) ? add_groups(random, model) : Oracle(model);
    const double tolerance = any_tolerance(random);
    const std::string settings = cat("engine=bounds importance=true tolerance=", tolerance);
    CAPTURE(settings);
    for (const Result& result : solve(model, settings).results) {
      check_narrow(result, tolerance, result.value);
      CHECK(result.importance);
      check_intervals(result, oracle, {{1, oracle.table(result.name)}});
      estimates += result.exact ? 0 : 1;
    }
  });
  check_often(estimates, 20);  // on trees this small, most intervals close
}

TEST_CASE("threads: sequences are narrow against their total, whatever the threads") {
  size_t estimates = 0;
  for_seeds(80, [&](Random& random) {
    Model model = rare_tree(random);
    add_event_trees(random, model, {.shared_sequences = random.chance(0.5), .complete = false});
    const Oracle oracle(model);
    const double tolerance = any_tolerance(random);
    const std::string settings = cat("engine=bounds importance=true tolerance=", tolerance);
    CAPTURE(settings);
    const Results results = solve(model, settings + " threads=3");
    CHECK(fingerprint(results) == fingerprint(solve(model, settings + " threads=1")));
    const Result& total = result_named(results, "total");
    check_narrow(total, tolerance, total.value);
    check_intervals(total, oracle, parts_of(oracle, [](const std::string&) { return true; }));
    for (const Result& result : results.results) {
      check_narrow(result, tolerance, total.value);
      check_intervals(result, oracle, parts_of(oracle, [&](const std::string& each) {
                        return each == result.name;
                      }));
      estimates += result.exact ? 0 : 1;
    }
  });
  check_often(estimates, 50);
}

TEST_CASE("an interval is tightened again when changed probabilities widen it") {
  size_t kept = 0;
  size_t tightened = 0;
  for_seeds(200, [&](Random& random) {
    Model model = rare_tree(random);
    add_event_trees(random, model, {.complete = false});
    Oracle oracle(model);
    Analysis analysis(model, nullptr);
    analysis.configure(settings_from(R"(engine=bounds tolerance=1e-2 targets=["total"])"));
    bool was_exact = analysis.run().results.at(0).exact;
    for (int change = 0; change < 6; ++change) {
      const std::string name = model.events[random.pick(oracle.events())].name;
      analysis.set_probability(name, random.chance(0.5) ? 1 : analysis.probability(name) * 0.99);
      oracle.weigh([&](EventId event) { return analysis.probability(model.events[event].name); });
      const Results results = analysis.run();
      const Result& result = results.results.at(0);
      check_narrow(result, 1e-2, result.value);
      check_intervals(result, oracle, parts_of(oracle, [](const std::string&) { return true; }));
      if (!std::exchange(was_exact, result.exact)) ++(results.rebuilt ? tightened : kept);
    }
  });
  check_often(kept, 20);
  check_often(tightened, 10);
}

TEST_CASE("a group's importance is proven too") {
  size_t bounded = 0;
  for_seeds(100, [&](Random& random) {
    const Model model = with_rare_events(random, random_tree(random, {.events = 9, .gates = 14}));
    const Oracle oracle(model);
    const Table table = oracle.table("top");
    const State bits = oracle.bit_of("e1") | oracle.bit_of("e2") | oracle.bit_of("e5");
    const Result result =
        solve_top(model, R"(engine=bounds tolerance=0.1 importance.groups.train=["e1","e2","e5"])");
    const Importance& group = result.group_importance.value().at(0);
    const double failed = oracle.probability_with(table, {bits, 0});
    if (!group.bounds) {
      CHECK(group.given_failed == Near{failed});
      return;
    }
    check_holds(group.bounds->given_failed, failed);
    check_holds(group.bounds->given_working, oracle.probability_with(table, {0, bits}));
    CHECK(group.bounds->given_failed.width() <= 0.1 * group.given_failed);
    ++bounded;
  });
  check_often(bounded, 25);
}

// On a board of this size the intervals stay open, and a BDD is still small.
constexpr size_t kBoard = 6;

TEST_CASE("the interval of a group's importance holds its closed form while it is open") {
  constexpr double kP = 1e-3;
  // The group is two squares of the diagonal.
  const double if_one = std::pow(1 - kP, 2 * kBoard - 2) * chance_of_peace(kBoard - 1, kP);
  const double if_both = std::pow(1 - kP, 4 * kBoard - 6) * chance_of_peace(kBoard - 2, kP);
  const double if_neither =
      (chance_of_peace(kBoard, kP) - 2 * kP * if_one + kP * kP * if_both) / ((1 - kP) * (1 - kP));
  const Result result = solve_top(
      rooks(kBoard, kP), R"(engine=bounds tolerance=0.1 importance.groups.pair=["e0","e7"])");
  const Importance& group = result.group_importance.value().at(0);
  REQUIRE(group.bounds);
  check_holds(group.bounds->given_failed, 1 - if_both, 1);
  check_holds(group.bounds->given_working, 1 - if_neither, 1);
  CHECK(group.bounds->given_failed.width() > 1e-9 * group.given_failed);
  CHECK(group.bounds->given_failed.width() <= 0.1 * group.given_failed);
}

Model board_of(const std::function<ExpressionId(Model&)>& law) {
  Model model = rooks(kBoard, 0);
  for (const std::string& name : names_of(model, EventKind::kBasic)) {
    const ExpressionId own = law(model);
    model.events[model.events.find(name)].probability = own;
  }
  return model;
}

TEST_CASE("a time curve is as near the closed form as it says") {
  constexpr double kRate = 1e-6;
  const Model model = board_of([](Model& own) {
    return add_operation(own, Operator::kExponential,
                         {own.add_number(kRate), add_operation(own, Operator::kMissionTime)});
  });
  const TimeResult time = solve_top(model, "engine=bounds tolerance=1e-2 time=true").time.value();
  const double error = time.relative_error.value();
  CHECK(error > 1e-9);  // the interval has not closed
  CHECK(error < 0.05);
  for (size_t at = 0; at < time.times.size(); ++at) {
    const double p = -std::expm1(-kRate * time.times[at]);
    const double truth = 1 - chance_of_peace(kBoard, p);
    CHECK(std::abs(time.unavailability[at] - truth) <= error * time.unavailability[at]);
  }
}

TEST_CASE("samples are as near those of the BDD as they say") {
  const Model model = board_of([](Model& own) {
    return add_operation_on(own, Operator::kLognormal, {1e-3, 3, 0.95});
  });
  const UncertaintyResult exact = solve_top(model, "uncertainty.trials=300").uncertainty.value();
  const UncertaintyResult found =
      solve_top(model, "uncertainty.trials=300 engine=bounds tolerance=1e-2").uncertainty.value();
  CHECK_FALSE(exact.relative_error);
  const double error = found.relative_error.value();
  CHECK(error > 1e-9);
  CHECK(error < 0.1);
  CHECK(std::abs(found.mean - exact.mean) <= error * found.mean);
  for (size_t at = 0; at < exact.quantiles.size(); ++at) {
    const double quantile = found.quantiles[at].value;
    CHECK(std::abs(quantile - exact.quantiles[at].value) <= error * quantile);
  }
}

// A ring of systems, all of which must fail. Each has an event of its own, and one in common with
// each neighbour.
TEST_CASE("bounds converge on a deep conjunction of tiny values") {
  constexpr size_t kSystems = 60;
  constexpr double kP = 1e-3;
  Model model;
  for (size_t at = 0; at < kSystems; ++at)
    add_basic_events(model, {{cat('s', at), kP}, {cat('o', at), kP}});
  std::vector<std::string> systems;
  for (size_t at = 0; at < kSystems; ++at) {
    systems.push_back(cat("(s", at, "+s", (at + 1) % kSystems, "+o", at, ')'));
  }
  add_gate(model, "top", join(systems, "*"));
  // The trace of the 60th power of the transfer matrix [[p, q], [p, qp]], by its eigenvalues.
  const double half_trace = (kP + (1 - kP) * kP) / 2;
  const double root = std::sqrt(half_trace * half_trace + kP * (1 - kP) * (1 - kP));
  const double truth =
      std::pow(half_trace + root, kSystems) + std::pow(half_trace - root, kSystems);
  const Result result = solve_top(model, "engine=bounds tolerance=1e-4");
  check_narrow(result, 1e-4, result.value);
  CHECK(!result.diagram);
  CHECK(result.value == Near{truth, 1e-4});
}

TEST_CASE("an easy model stays exact under a tolerance") {
  const Result result = solve_top(tree_of("a*b", {{"a", 0.1}, {"b", 0.2}}), "tolerance=0.1");
  CHECK(result.exact);
  CHECK(result.value == Near{0.02});
  CHECK_FALSE(result.bounds);
}

TEST_CASE("a tolerance ends a run whose diagram is hopeless") {
  constexpr size_t kManyPairs = 60;
  const Result result =
      solve_top(far_pairs(kManyPairs, false), "ordering.plugin=depth-first tolerance=0.05");
  check_narrow(result, 0.05, result.value);
  check_holds(result.bounds.value(), 0.3 * (1 - 0.9 * std::pow(1 - 0.02 * 0.5, kManyPairs)));
}

}  // namespace
}  // namespace ftbdd::test

// Every analysis by elimination, with tables so narrow that it must slice.
#include <cmath>
#include <set>

#include "analysis/groups.hpp"
#include "analysis/harness.hpp"

namespace ftbdd::test {
namespace {

std::string narrow(Random& random) {
  return cat(" engine=elimination elimination.max_width=", random.between(2, 4), ' ');
}

Model tangled_tree(Random& random, bool is_coherent = false) {
  Shape shape = random_shape(random, 9);
  shape.gates += 6;
  shape.coherent = shape.coherent || is_coherent;
  return random_tree(random, shape);
}

size_t count_sliced(const Result& result) { return is_sliced(result) ? 1 : 0; }

TEST_CASE("threads: sliced values and importance match brute force, with groups and at any odds") {
  size_t sliced = 0;
  for_seeds(300, [&](Random& random) {
    Model model = tangled_tree(random);
    const Oracle oracle = random.chance(0.3) ? add_groups(random, model) : Oracle(model);
    const std::string settings = narrow(random) + "importance=true threads=";
    CAPTURE(settings);
    const Results results = solve(model, settings + "3");
    CHECK(fingerprint(results) == fingerprint(solve(model, settings + "1")));
    for (const Result& result : results.results) {
      check_importance(result, oracle, {{1, oracle.table(result.name)}}, false, true);
      sliced += count_sliced(result);
    }
  });
  check_often(sliced, 50);
}

TEST_CASE("sliced curves and intensities match brute force") {
  constexpr double kRepairRate = 0.05;
  size_t sliced = 0;
  for_seeds(400, [&](Random& random) {
    Model model = tangled_tree(random, true);
    Oracle oracle(model);
    const auto rate = [](EventId event) { return 1e-3 * (event + 1); };
    for (const EventId event : oracle.events()) {
      model.events[event].probability =
          add_operation_on(model, Operator::kGlm, {0, rate(event), kRepairRate});
    }
    const Table table = oracle.table("top");
    const Result result = solve_top(
        model, narrow(random) + "mission_time=50 time.points=[1,2,5,9,20] time.reliability=true");
    sliced += count_sliced(result);
    const TimeResult& curve = result.time.value();
    for (size_t at = 0; at < curve.times.size(); ++at) {
      const auto q = [&](EventId event) {
        const double both = rate(event) + kRepairRate;
        return -rate(event) / both * std::expm1(-both * curve.times[at]);
      };
      oracle.weigh(q);
      double intensity = 0;
      for (const EventId event : oracle.events()) {
        const State bit = oracle.bit_of(model.events[event].name);
        intensity +=
            rate(event) * (1 - q(event)) *
            (oracle.probability_with(table, {bit, 0}) - oracle.probability_with(table, {0, bit}));
      }
      CHECK(curve.unavailability[at] == Near{oracle.probability(table)});
      CHECK(curve.reliability.value().unconditional_intensity[at] == Near{intensity, 1e-9});
    }
  });
  check_often(sliced, 10);
}

// With one uncertain event the value is linear in it, and so in the mean of its samples.
TEST_CASE("sliced samples have the mean that brute force gives") {
  size_t sliced = 0;
  for_seeds(60, [&](Random& random) {
    Model model = tangled_tree(random);
    Oracle oracle(model);
    const EventId uncertain = random.pick(oracle.events());
    for (const EventId event : oracle.events()) {
      model.events[event].probability = event == uncertain
                                            ? add_operation_on(model, Operator::kUniform, {0, 1})
                                            : model.add_number(0.3);
    }
    const Results results =
        solve(model, cat(narrow(random), R"(uncertainty.trials=23 targets=["top",")",
                         model.events[uncertain].name, "\"]"));
    const double mean = results.results.at(1).uncertainty.value().mean;
    oracle.weigh([&](EventId event) { return event == uncertain ? mean : 0.3; });
    CHECK(results.results[0].uncertainty.value().mean ==
          Near{oracle.probability(oracle.table("top"))});
    sliced += count_sliced(results.results[0]);
  });
  check_often(sliced, 5);
}

// Large enough for the kernels that work on rows. A square that is never taken leaves zeros in the
// tables, at which derivatives are still wanted.
TEST_CASE("threads: the importance of a wide tree has its closed form, however it is sliced") {
  constexpr size_t kSide = kThinning > 1 ? 6 : 7;
  constexpr double kP = 0.03;
  const double peace = chance_of_peace(kSide, kP);
  const double if_taken = std::pow(1 - kP, 2 * kSide - 2) * chance_of_peace(kSide - 1, kP);
  const double if_free = (peace - kP * if_taken) / (1 - kP);
  std::set<std::string> slicings;
  for (const std::string limit : {"", " limits.memory_mb=4", " elimination.max_width=12"}) {
    CAPTURE(limit);
    Analysis analysis(rooks(kSide, kP), nullptr);
    analysis.configure(settings_from(cat("engine=elimination importance=true threads=3", limit)));
    const Result whole = analysis.run().results.at(0);
    REQUIRE(is_sliced(whole));
    CHECK(slicings.insert(whole.diagram->order).second);
    CHECK(whole.value == Near{1 - peace});
    CHECK(whole.importance.value().size() == kSide * kSide);
    for (const Importance& row : whole.importance.value()) {
      CHECK(row.given_failed == Near{1 - if_taken});
      CHECK(row.given_working == Near{1 - if_free});
    }
    analysis.set_probability("e9", 0);
    const std::vector<Importance> rows = analysis.run().results.at(0).importance.value();
    CHECK(std::ranges::find(rows, "e9", &Importance::name)->given_failed == Near{1 - if_taken});
  }
}

}  // namespace
}  // namespace ftbdd::test

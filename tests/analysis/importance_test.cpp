#include <cmath>

#include "analysis/harness.hpp"

namespace ftbdd::test {
namespace {

TEST_CASE("every exact measure matches its definition") {
  for_seeds(400, [](Random& random) {
    const Model model = random_tree(random, random_shape(random, 8));
    const Oracle oracle(model);
    const bool with_fv = random.chance(0.7);
    const Results results =
        solve(model, random.pick(plugin_settings()) +
                         (with_fv ? "importance.fussell_vesely" : "importance") + "=true");
    for (const Result& result : results.results) {
      check_importance(result, oracle, {{1, oracle.table(result.name)}}, with_fv);
    }
  });
}

TEST_CASE("Fussell-Vesely is not the CIF, and RRW can be infinite") {
  const Model model = tree_of("a * (b + c)", {{"a", 0.1}, {"b", 0.5}, {"c", 0.5}});
  const auto rows = solve_top(model, "importance.fussell_vesely=true").importance.value();
  CHECK(rows.at(0).rrw == kInfinity);
  CHECK(rows.at(1).fv == Near{2.0 / 3});
  CHECK(rows.at(1).cif == Near{1.0 / 3});
}

TEST_CASE("a marginal importance far below the value keeps its digits") {
  const Model model = tree_of("a + b*c", {{"a", 0.5}, {"b", 1e-30}, {"c", 1e-40}});
  CHECK(solve_top(model, "importance=true").importance->at(1).mif == Near{0.5e-40});
}

TEST_CASE("approximate methods give the cut-set measures of Rauzy's Table 1") {
  for_seeds(200, [](Random& random) {
    const Model model = random_tree(random, random_shape(random, 8));
    const Oracle oracle(model);
    const bool primes = oracle.events().size() <= 6 && random.chance(0.5);
    const Table table = oracle.table("top");
    const Products sets = primes ? oracle.prime_implicants(table) : oracle.minimal_cut_sets(table);
    const Result result = solve_top(
        model,
        cat("importance.fussell_vesely=true method=", random.chance(0.5) ? "mcub" : "rare-event",
            primes ? " cut_sets.prime_implicants=true" : "", random.pick(plugin_settings())));
    const double sum = rare_event_sum(oracle.valued(sets));
    State used = 0;
    for (const Product set : sets) used |= set.failed | set.working;
    for (const Importance& row : result.importance.value()) {
      const State bit = oracle.bit_of(row.name);
      used ^= bit;
      double failed = 0;
      double working = 0;
      double holding = 0;
      for (const Product set : sets) {
        const double rest = oracle.probability(Product{set.failed & ~bit, set.working & ~bit});
        if ((set.working & bit) == 0) failed += rest;
        if ((set.failed & bit) == 0) working += rest;
        if ((set.failed & bit) != 0) holding += rest;
      }
      CHECK(row.given_failed == Near{failed});
      CHECK(row.given_working == Near{working});
      CHECK(row.raw == Near{failed / sum});
      CHECK(row.rrw == Near{sum / working});
      if (primes || sum == 0) continue;
      CHECK(row.mif == Near{holding});
      CHECK(row.cif == Near{row.probability * holding / sum});
      CHECK(row.fv == Near{row.probability * holding / sum});
      CHECK(row.dif == Near{row.probability * failed / sum});
    }
    CHECK(used == 0);
  });
}

TEST_CASE("a group of events is failed and made perfect as one") {
  for_seeds(150, [](Random& random) {
    const Model model = random_tree(random, {.events = 7, .coherent = random.chance(0.5)});
    const Oracle oracle(model);
    const Table table = oracle.table("top");
    const State bits = oracle.bit_of("e1") | oracle.bit_of("e2") | oracle.bit_of("e5");
    const Result result = solve_top(model, R"(importance.groups.train=["e1","e2","e5"])");
    const Importance& group = result.group_importance.value().at(0);
    const double failed = oracle.probability_with(table, {bits, 0});
    const double working = oracle.probability_with(table, {0, bits});
    const double value = oracle.probability(table);
    CHECK(group.given_failed == Near{failed});
    CHECK(group.given_working == Near{working});
    CHECK(group.mif == Near{failed - working, 1e-11, 1});
    CHECK(group.raw == Near{failed / value});
    CHECK(group.rrw == Near{value / working});
    double dim = 0;
    for (const Importance& row : *result.importance) {
      if ((oracle.bit_of(row.name) & bits) != 0) dim += row.dim;
    }
    CHECK(group.dim == Near{dim});
  });
}

// Both sides of each ratio must come from one formula, or a group of one would differ from its
// event.
TEST_CASE("a group of one event has that event's measures under every method") {
  const Model model = tree_of("a*b + a*c + d", {{"a", 0.3}, {"b", 0.4}, {"c", 0.5}, {"d", 0.2}});
  for (const char* method : {"exact", "rare-event", "mcub", "mcs-bdd"}) {
    INFO(std::string(method));
    const Result result = solve_top(model, cat(R"(importance.groups.alone=["a"] method=)", method));
    const Importance& group = result.group_importance->at(0);
    const Importance& event = result.importance->at(0);
    CHECK(group.mif == Near{event.mif});
    CHECK(group.cif == Near{event.cif});
    CHECK(group.raw == Near{event.raw});
    CHECK(group.rrw == Near{event.rrw});
  }
}

}  // namespace
}  // namespace ftbdd::test

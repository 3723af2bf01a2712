#include <array>
#include <cmath>

#include "analysis/harness.hpp"

namespace ftbdd::test {
namespace {

constexpr std::array kEngines{CutSetEngine::kAuto, CutSetEngine::kBdd, CutSetEngine::kTruncatedBdd,
                              CutSetEngine::kZbdd};

Sets top_sets(const Model& model, const std::string& settings) {
  const Results results = solve(model, R"(targets=["top"] cut_sets=true )" + settings);
  return cut_sets_of(results, results.results[0]);
}

// Most often the value of one of the sets, computed in another order than the solver's.
double random_cutoff(Random& random, const Sets& sets) {
  if (sets.empty() || random.chance(0.3)) return std::pow(10, -6 * random.fraction());
  return std::next(sets.begin(), random.below(sets.size()))->second;
}

TEST_CASE("the list holds the N most probable cut sets") {
  size_t shortened = 0;
  for_seeds(150, [&](Random& random) {
    const Model model = random_tree(random, random_shape(random, 11));
    const Oracle oracle(model);
    const Sets all = oracle.valued(oracle.minimal_cut_sets(oracle.table("top")));
    const size_t list = random.below(6);
    check_sets(top_sets(model, cat("cut_sets.list=", list)), all);
    shortened += list > 0 && list < all.size() ? 1 : 0;
  });
  check_often(shortened, 12);
}

TEST_CASE("a cursor outlives its analysis and its results") {
  const auto cursor = solve_top(tree_of("a + b", {{"a", 0.1}, {"b", 0.2}}), "cut_sets.list=0")
                          .cut_sets->tally->open_cursor();
  double sum = 0;
  CutSet set;
  while (cursor->next(set)) sum += set.value;
  CHECK(sum == Near{0.3});
  CHECK(!cursor->next(set));
}

TEST_CASE("in each engine the truncated result is the full result, filtered") {
  for_seeds(500, [](Random& random) {
    const Model model = random_tree(random, random_shape(random, 10));
    const Oracle oracle(model);
    const Table table = oracle.table("top");
    const Sets all = oracle.valued(oracle.minimal_cut_sets(table));
    const double cutoff = random.chance(0.7) ? random_cutoff(random, all) : 0;
    const size_t order = random.chance(0.4) ? random.between(1, 4) : 1000;
    const std::string limits = cat("targets=[\"top\"] cut_sets.cutoff=", cutoff,
                                   order < 1000 ? cat(" cut_sets.max_order=", order) : "");
    for (const CutSetEngine engine : kEngines) {
      const std::string settings =
          cat(limits, random.pick(plugin_settings()), "cut_sets.engine=", name_of(engine));
      CAPTURE(settings);
      const Results results = solve(model, settings);
      const Result& top = results.results[0];
      check_sets(cut_sets_of(results, top), filtered(all, cutoff, order));
      CHECK(top.value == Near{oracle.probability(table)});
      if (engine != CutSetEngine::kAuto && !all.empty()) CHECK(top.cut_sets->engine == engine);
    }
  });
}

TEST_CASE("truncation is a filter on trees too large for brute force") {
  size_t cut_off = 0;
  for_seeds(40, [&](Random& random) {
    const Model model = random_tree(random, random_shape(random, 32));
    const Sets all = top_sets(model, "");
    const double cutoff = random_cutoff(random, all);
    cut_off += filtered(all, cutoff).size() < all.size() ? 1 : 0;
    for (const CutSetEngine engine : kEngines) {
      const std::string settings = cat("cut_sets.cutoff=", cutoff, random.pick(plugin_settings()),
                                       "cut_sets.engine=", name_of(engine));
      CAPTURE(settings);
      check_sets(top_sets(model, settings), filtered(all, cutoff));
    }
  });
  check_often(cut_off, 8);
}

TEST_CASE("a set on the cutoff stays, and probabilities of 0 and 1 are not constants") {
  const Model model =
      tree_of("a*b*c + sure*d + never",
              {{"a", 0.1}, {"b", 0.7}, {"c", 0.3}, {"d", 0.02}, {"sure", 1}, {"never", 0}});
  for (const CutSetEngine engine : kEngines) {
    const std::string with = cat("cut_sets.engine=", name_of(engine), " cut_sets.cutoff=");
    check_sets(top_sets(model, with + "0"), {{"a b c", 0.021}, {"d sure", 0.02}, {"never", 0}});
    check_sets(top_sets(model, with + "0.021"), {{"a b c", 0.021}});
    check_sets(top_sets(model, with + "0.0210000001"), {});
  }
}

TEST_CASE("prime implicants match brute force, truncated or not") {
  for_seeds(200, [](Random& random) {
    const Model model = random_tree(random, random_shape(random, 6));
    const Oracle oracle(model);
    const Sets all = oracle.valued(oracle.prime_implicants(oracle.table("top")));
    const std::string settings = random.pick(plugin_settings()) + "cut_sets.prime_implicants=true";
    check_sets(top_sets(model, settings), all);
    const double cutoff = random_cutoff(random, all);
    check_sets(top_sets(model, cat(settings, " cut_sets.max_order=3 cut_sets.cutoff=", cutoff)),
               filtered(all, cutoff, 3));
  });
}

TEST_CASE("any set of significant literals gives the primes of the widened function") {
  for_seeds(300, [](Random& random) {
    const Model model = random_tree(random, random_shape(random, 6));
    const Oracle oracle(model);
    Product significant{oracle.bit_of("e0")};
    std::string list = R"("e0")";
    for (const std::string& name : names_of(model, EventKind::kBasic)) {
      for (const bool negated : {false, true}) {
        if (random.chance(0.4)) continue;
        (negated ? significant.working : significant.failed) |= oracle.bit_of(name);
        list += cat(",\"", negated ? "/" : "", name, '"');
      }
    }
    CAPTURE(list);
    check_sets(
        top_sets(model, cat("cut_sets.literals=[", list, ']', random.pick(plugin_settings()))),
        oracle.valued(oracle.significant_products(oracle.table("top"), significant)));
  });
}

TEST_CASE("the rare-event sum and the min-cut upper bound are those of the kept sets") {
  for_seeds(300, [](Random& random) {
    const Model model = random_tree(random, random_shape(random, 10));
    const Oracle oracle(model);
    const Sets all = oracle.valued(oracle.minimal_cut_sets(oracle.table("top")));
    const double cutoff = random.chance(0.5) ? random_cutoff(random, all) : 0;
    const std::string settings =
        cat("cut_sets.cutoff=", cutoff, " cut_sets.engine=", name_of(random.pick(kEngines)));
    const Result sum = solve_top(model, settings + " method=rare-event");
    const Result bound = solve_top(model, settings + " method=mcub");
    CHECK(sum.value == Near{rare_event_sum(filtered(all, cutoff))});
    CHECK(bound.value == Near{min_cut_bound(filtered(all, cutoff))});
    CHECK((!sum.exact && !bound.exact));
  });
}

TEST_CASE("without probabilities there are cut sets by order, and no value") {
  Model model;
  add_gate(model, "top", "a + b*c + b*d*e");
  for (const CutSetEngine engine : kEngines) {
    const Result top =
        solve_top(model, cat("cut_sets.max_order=2 cut_sets.engine=", name_of(engine)));
    CHECK(top.cut_sets->tally->by_order == std::vector<std::string>{"0", "1", "1"});
    CHECK((std::isnan(top.value) && !top.exact));
  }
  check_refusal(model, "", "no probability is given for a", FTBDD_ERROR_INPUT);
}

}  // namespace
}  // namespace ftbdd::test

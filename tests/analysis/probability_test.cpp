#include <cmath>

#include "analysis/harness.hpp"

namespace ftbdd::test {
namespace {

void check_all_tops(const Model& model, const std::string& settings) {
  CAPTURE(settings);
  const Oracle oracle(model);
  const Results results = solve(model, settings + " cut_sets=true");
  for (const Result& result : results.results) {
    CAPTURE(result.name);
    const Table table = oracle.table(result.name);
    CHECK(result.value == Near{oracle.probability(table)});
    CHECK(result.exact);
    check_sets(cut_sets_of(results, result), oracle.valued(oracle.minimal_cut_sets(table)));
  }
}

Model vote(uint32_t min, uint32_t count, double probability) {
  Model model;
  std::vector<Argument> arguments;
  for (uint32_t i = 0; i < count; ++i) {
    arguments.push_back({add_basic_event(model, cat('e', i), model.add_number(probability))});
  }
  add_gate(model, "top", Connective::kAtLeast, arguments, min);
  return model;
}

TEST_CASE("probability and cut sets of several tops match brute force") {
  for_seeds(600, [](Random& random) {
    const Model model = random_tree(random, random_shape(random, 10));
    check_all_tops(model, random.pick(plugin_settings()));
  });
}

TEST_CASE("every plugin and option gives the same function") {
  for_seeds(6, [](Random& random) {
    const Model model = random_tree(random, {.events = 9, .gates = 16, .houses = false});
    for (const std::string& settings : plugin_settings()) check_all_tops(model, settings);
  });
}

TEST_CASE("any event can be a target, together with any others") {
  for_seeds(200, [](Random& random) {
    const Model model = random_tree(random, random_shape(random));
    std::vector<std::string> targets;
    while (targets.size() < 4) targets.push_back(cat('"', random.pick(model.events.names()), '"'));
    check_all_tops(model,
                   cat("targets=[", join(targets, ","), ']', random.pick(plugin_settings())));
  });
}

TEST_CASE("trees too large for brute force agree under all plugins and engines") {
  for_seeds(12, [](Random& random) {
    Shape shape = random_shape(random, 50);
    shape.odds = Odds::kModerate;
    const Model model = random_tree(random, shape);
    const Results plain = solve(model, "cut_sets.list=0 ordering.plugin=depth-first");
    for (const char* engine : {"bdd", "truncated-bdd", "zbdd"}) {
      const std::string settings = cat(random.pick(plugin_settings()), "cut_sets.engine=", engine);
      CAPTURE(settings);
      for (const Result& result : solve(model, settings).results) {
        CHECK(result.value == Near{result_named(plain, result.name).value});
        CHECK(result.cut_sets->tally->by_order ==
              result_named(plain, result.name).cut_sets->tally->by_order);
      }
    }
  });
}

TEST_CASE("constant and single-event tops work in every analysis") {
  for (const char* formula : {"a + /a", "a * /a", "a", "/a", "(a + b) * /a * /b", "a*b + a*/b"}) {
    const Model model = tree_of(formula, {{"a", 0.25}, {"b", 0.5}});
    const Oracle oracle(model);
    const Table table = oracle.table("top");
    INFO(std::string(formula));
    for (const char* engine : {"auto", "bdd", "truncated-bdd", "zbdd"}) {
      check_all_tops(model, cat("cut_sets.cutoff=1e-9 cut_sets.engine=", engine));
    }
    const Result all = solve_top(model,
                                 "importance.fussell_vesely=true gates=true compare=true "
                                 "time.steps=2 uncertainty.trials=4");
    check_importance(all, oracle, {{1, table}}, true);
    CHECK(all.time->mean_unavailability == Near{all.value});
    CHECK(all.uncertainty->mean == Near{all.value});
    const Sets sets = oracle.valued(oracle.minimal_cut_sets(table));
    CHECK(solve_top(model, "method=mcub importance=true").value == Near{min_cut_bound(sets)});
    CHECK(solve_top(model, "method=rare-event importance=true").value ==
          Near{rare_event_sum(sets)});
    CHECK(solve_top(model, "method=mcs-bdd importance=true").value == Near{all.value});
  }
}

TEST_CASE("k out of n is binomial for all k and n") {
  for (uint32_t n = 1; n <= 12; ++n) {
    double tail = 0;
    double ways = 1;
    for (uint32_t k = n; k <= n; ways = ways * k / (n - k + 1), --k) {
      tail += ways * std::pow(0.3, k) * std::pow(0.7, n - k);
      for (const char* engine : {"bdd", "zbdd"}) {
        const Result result = solve_top(vote(k, n, 0.3), cat("cut_sets.engine=", engine));
        CHECK(result.value == Near{tail});
        CHECK(result.cut_sets->tally->by_order.at(k) == cat(ways));
        CHECK(result.cut_sets->tally->count == cat(ways));
      }
    }
  }
}

TEST_CASE("counts pass 2^64, and the best sets are found without the rest") {
  const Result result = solve_top(vote(50, 100, 0.1), "cut_sets.list=3");
  CHECK(result.cut_sets->tally->count == "100891344545564193334812497256");
  CHECK(result.cut_sets->items.at(2).value == Near{1e-50});
  CHECK(result.diagram->nodes == 50 * 51);
}

TEST_CASE("tiny values keep their digits, under negation too") {
  const std::map<std::string, double> tiny{{"a", 1e-100}, {"b", 2e-100}, {"c", 3e-100}};
  for (const char* formula : {"a*b*c", "/(/a + /b + /c)", "(a*b + /c) * /(/c + /a*b)"}) {
    for (const char* method : {"exact", "mcub", "rare-event", "mcs-bdd"}) {
      CHECK(solve_top(tree_of(formula, tiny), cat("method=", method)).value == Near{6e-300, 1e-13});
    }
  }
  CHECK(solve_top(tree_of("/(/a * /b * /c)", tiny)).value == Near{6e-100, 1e-13});
  Model nearly_sure;
  add_basic_event(nearly_sure, "a", add_operation_on(nearly_sure, Operator::kExponential, {1}));
  add_gate(nearly_sure, "top", "/a");
  CHECK(solve_top(nearly_sure, "mission_time=690").value == Near{std::exp(-690.0), 1e-13});
}

TEST_CASE("gates and conditional probabilities match brute force") {
  for_seeds(200, [](Random& random) {
    const Model model = random_tree(random, random_shape(random));
    const Oracle oracle(model);
    Product given;
    std::string settings = "gates=true" + random.pick(plugin_settings());
    for (const std::string& name : names_of(model, EventKind::kBasic)) {
      if (!random.chance(0.2)) continue;
      const bool failed = random.chance(0.5);
      (failed ? given.failed : given.working) |= oracle.bit_of(name);
      settings += cat(" given.", name, failed ? "=true" : "=false");
    }
    const Result result = solve_top(model, settings);
    CHECK(result.value == Near{oracle.probability_with(oracle.table("top"), given)});
    for (const auto& [name, value] : result.gates.value()) {
      CHECK(value == Near{oracle.probability_with(oracle.table(name), given)});
    }
    for (const Argument argument : model.events[oracle.named("top").event].arguments) {
      const Event& below = model.events[argument.event];
      CHECK(std::ranges::count(*result.gates, below.name, &NamedValue::name) ==
            (below.kind == EventKind::kGate ? 1 : 0));
    }
  });
}

TEST_CASE("threads: fault trees give the same bits at any count") {
  for_seeds(20, [](Random& random) {
    const Model model = random_tree(random, random_shape(random, 36));
    const std::string settings =
        random.pick(plugin_settings()) + "cut_sets=true importance.fussell_vesely=true threads=";
    CHECK(fingerprint(solve(model, settings + "4")) == fingerprint(solve(model, settings + "1")));
  });
}

}  // namespace
}  // namespace ftbdd::test

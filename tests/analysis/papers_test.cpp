#include <array>

#include "analysis/event_trees.hpp"
#include "analysis/harness.hpp"
#include "engines/bdd/block_graph.hpp"
#include "engines/solver.hpp"

namespace ftbdd::test {
namespace {

std::string listed(const Model& model, const std::string& settings) {
  const Results results = solve(model, "cut_sets=true " + settings);
  std::string text;
  for (const auto& [set, value] : cut_sets_of(results, results.results.at(0)))
    text += cat('{', set, '}');
  return text;
}

const std::map<std::string, double>& five_events() {
  static const std::map<std::string, double> events{
      {"a", 0.1}, {"b", 0.2}, {"c", 0.3}, {"d", 0.4}, {"e", 0.5}};
  return events;
}

TEST_CASE("Rauzy, section 3.2: prime implicants and significant literals") {
  const Model model = tree_of("a*b + /a*c", five_events());
  CHECK(listed(model, "cut_sets.prime_implicants=true") == "{/a c}{a b}{b c}");
  CHECK(listed(model, R"(cut_sets.literals=["*","/*"])") == "{/a c}{a b}{b c}");
  CHECK(listed(model, "") == "{a b}{c}");
  CHECK(listed(model, R"(cut_sets.literals=["a","b","c"])") == "{a b}{c}");
  CHECK(listed(model, R"(cut_sets.literals=["b","/b","c","/c"])") == "{b}{c}");
  // Here the chapter's two definitions differ, and the second holds.
  CHECK(listed(tree_of("a*b + /a*/b", five_events()), R"(cut_sets.literals=["a","b","/b"])") ==
        "{/b}{a}");
}

TEST_CASE("Jung, Han and Ha: both examples in each engine") {
  for (const char* engine : {"bdd", "truncated-bdd", "zbdd"}) {
    const std::string settings = cat("cut_sets.engine=", engine);
    CHECK(listed(tree_of("(a + b)*(a + c) + d", five_events()), settings) == "{a}{b c}{d}");
    CHECK(listed(tree_of("(b + c + d + a*(d + e))*(a + b)", five_events()), settings) ==
          "{a c}{a d}{a e}{b}");
  }
}

// The paper orders the tree as drawn, so it is neither rewritten nor cut into modules here.
TEST_CASE("Jung, Han and Ha: the order of Table 1") {
  const auto order_for = [](std::string_view formula) {
    const Budget budget;
    const Oracle oracle(tree_of(formula, five_events()));
    const Problem problem = pose(oracle.model(), {}, {}, budget);
    const Module module = as_one_module(problem.graph, problem.terms.at(0).formula);
    const Plugins plugins(
        settings_from("ordering.plugin=depth-first ordering.options.visit=events-first"));
    const std::vector<uint32_t> blocks = call_ordering(plugins.ordering, BlockGraph(module).view(),
                                                       ModuleEvents(module, {}), 1, budget);
    std::string order;
    for (const uint32_t input : inputs_in_order(module, blocks)) {
      order +=
          oracle.model()
              .events[problem.stochastics->instances()[module.inputs[input].literal().instance()]
                          .event]
              .name;
    }
    return order;
  };
  CHECK(order_for("(a + b)*(a + c) + d") == "dabc");
  CHECK(order_for("(a*(d + e) + b + c + d)*(a + b)") == "bcdae");
}

TEST_CASE("Wang, Bäckström and Krcal: Table 2") {
  Model model;
  add_basic_events(model, {{"A", 0.1}, {"B", 0.5}});
  add_gate(model, "F1", "A + B");
  add_gate(model, "F2", "A * B");
  int sequences = 0;
  const auto fork = [&](const std::string& function, const std::function<StepId()>& rest) {
    Step step{StepKind::kFork, {}, function, "T"};
    for (const char* sign : {"-", ""}) {
      const StepId collect = model.add(
          Step{.kind = StepKind::kCollectFormula, .formula = add_formula(model, sign + function)});
      step.children.push_back(
          model.add(Step{StepKind::kPath, {}, sign + function, "T", {collect, rest()}}));
    }
    return model.add(step);
  };
  const auto end = [&] {
    model.add_sequence({{cat(++sequences)}, "T"});
    return model.add(Step{StepKind::kSequence, {}, cat(sequences), "T"});
  };
  model.add(EventTree{{"T"}, {{"F1"}, {"F2"}}, fork("F1", [&] { return fork("F2", end); })});
  model.add(Initiator{{"I"}, "T"});
  const auto check_row = [&](const std::string& settings, const std::array<double, 4>& row) {
    CAPTURE(settings);
    const Results results = solve(model, settings);
    for (size_t i = 0; i < row.size(); ++i) CHECK(results.results.at(i).value == Near{row[i]});
  };
  check_row("success=delete-term method=mcub", {1, 0, 0.55, 0.05});
  check_row("success=simple method=mcub", {0.45, 0, 0.524875, 0.05});
  check_row("method=mcs-bdd", {0.45, 0, 0.5, 0.05});
  check_row("method=exact", {0.45, 0, 0.5, 0.05});
}

TEST_CASE("Wang, Bäckström and Krcal: the three claims") {
  size_t approximated = 0;
  for_seeds(80, [&](Random& random) {
    Shape shape = random_shape(random, 8);
    shape.coherent = true;
    Model model = random_tree(random, shape);
    add_event_trees(random, model, {.complete = false});
    const Oracle oracle(model);
    const double cutoff = random.pick(std::array{0.0, 1e-3, 0.1});
    const Results whole = solve(model,
                                "method=mcs-bdd mcs_bdd.share=1 mcs_bdd.unavailability_level=0 "
                                "mcs_bdd.negligible=0 importance=true");
    const Results coarse =
        solve(model, cat("method=mcs-bdd mcs_bdd.unavailability_level=1 mcs_bdd.success_cutoff=0 "
                         "mcs_bdd.fussell_vesely_level=",
                         random.fraction(), " mcs_bdd.share=", random.fraction(),
                         " cut_sets.cutoff=", cutoff));
    for (const TreePath& path : paths_of(oracle)) {
      CAPTURE(path.name);
      const Table table = path.table(oracle);
      const Result& exact = result_named(whole, path.name);
      CHECK(exact.value == Near{path.factor * oracle.probability(table)});
      CHECK(exact.exact);
      for (const Importance& row : exact.importance.value()) {
        CHECK(row.given_failed ==
              Near{path.factor * oracle.probability_with(table, {oracle.bit_of(row.name), 0})});
        CHECK(row.given_working ==
              Near{path.factor * oracle.probability_with(table, {0, oracle.bit_of(row.name)})});
      }

      Products list = classical_cut_sets(oracle, path);
      std::erase_if(list, [&](Product set) {
        return filtered(oracle.valued({set}, path.factor), cutoff).empty();
      });
      const double of_list = path.factor * oracle.probability(both(oracle.table(list), table));
      const Result& bound = result_named(coarse, path.name);
      CHECK(bound.value >= of_list * (1 - 1e-11));
      CHECK(bound.value <=
            min_cut_bound(oracle.valued(list, path.factor), path.factor) * (1 + 1e-11));
      // With one cut set there is nothing to approximate but the success module, which is exact.
      if (list.size() == 1 && list[0].failed == 0) CHECK(bound.value == Near{of_list});
      if (bound.exact) CHECK(bound.value == Near{exact.value});
      approximated += bound.value > of_list * (1 + 1e-9) ? 1 : 0;
    }
  });
  check_often(approximated, 8);
}

}  // namespace
}  // namespace ftbdd::test

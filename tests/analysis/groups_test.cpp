#include <array>
#include <cmath>
#include <numeric>

#include "analysis/event_trees.hpp"
#include "analysis/groups.hpp"
#include "analysis/harness.hpp"

namespace ftbdd::test {
namespace {

constexpr double kTime = 8760;

Model pair_of(const std::string& formula, JointLaw law) {
  Model model = tree_of(formula, {{"a", 0.5}, {"b", 0.5}, {"c", 0.1}});
  model.add(DependentGroup{{"pumps"}, {model.refer("a"), model.refer("b")}, std::move(law)});
  return model;
}

double sum_of_paths(const DiagramView& view) {
  std::vector<double> values{1};
  for (size_t node = 1; node < view.nodes.size(); ++node) {
    double sum = 0;
    for (const DiagramView::Edge& edge : view.nodes[node].edges)
      sum += edge.probability * values.at(edge.to);
    values.push_back(sum);
  }
  double sum = 0;
  for (const DiagramView::Entry& entry : view.entries) {
    if (entry.node != kNone) sum += entry.factor * values.at(entry.node);
  }
  return sum;
}

DiagramView view_of(const Model& model, const std::string& settings,
                    const std::string& target = "top") {
  Analysis analysis(model, nullptr);
  analysis.configure(settings_from(settings));
  return analysis.diagram(target, 10'000);
}

TEST_CASE("groups match the enumeration of their joint law, with importance") {
  for_seeds(400, [](Random& random) {
    Model model = random_tree(random, random_shape(random, 8));
    const Oracle oracle = add_groups(random, model);
    const std::string settings = random.pick(plugin_settings());
    CAPTURE(settings);
    for (const Result& result : solve(model, settings + "importance.fussell_vesely=true").results) {
      check_importance(result, oracle, {{1, oracle.table(result.name)}}, true);
    }
    CHECK(sum_of_paths(view_of(model, settings)) == Near{oracle.probability(oracle.table("top"))});
  });
}

TEST_CASE("elimination follows the joint law too") {
  size_t eliminated = 0;
  for_seeds(100, [&](Random& random) {
    Model model = random_tree(random, random_shape(random, 8));
    const Oracle oracle = add_groups(random, model);
    for (const Result& result : solve(model, "engine=elimination").results) {
      CHECK(result.value == Near{oracle.probability(oracle.table(result.name))});
      eliminated += is_eliminated(result) ? 1 : 0;
    }
  });
  check_often(eliminated, 35);
}

TEST_CASE("cut sets are valued and truncated by the joint law") {
  for_seeds(250, [](Random& random) {
    Model model = random_tree(random, random_shape(random, 7));
    const Oracle oracle = add_groups(random, model);
    const double cutoff = random.pick(std::array{0.0, 1e-3, 0.03, 0.2});
    const size_t order = random.between(2, 7);
    const std::string kind = random.pick(
        std::array{"engine=bdd", "engine=truncated-bdd", "engine=zbdd", "prime_implicants=true"});
    const std::string settings =
        cat(R"(targets=["top"] method=mcub cut_sets.cutoff=)", cutoff,
            " cut_sets.max_order=", order, " cut_sets.", kind, random.pick(plugin_settings()));
    CAPTURE(settings);
    const Table table = oracle.table("top");
    const Sets sets = filtered(oracle.valued(kind[0] == 'p' ? oracle.prime_implicants(table)
                                                            : oracle.minimal_cut_sets(table)),
                               cutoff, order);
    const Results results = solve(model, settings);
    check_sets(cut_sets_of(results, results.results[0]), sets);
    CHECK(results.results[0].value == Near{min_cut_bound(sets)});
  });
}

TEST_CASE("a member's known state conditions the whole group, without rebuilding") {
  size_t conditioned = 0;
  for_seeds(200, [&](Random& random) {
    Model model = random_tree(random, {.events = 7, .gates = 6, .modular = random.chance(0.5)});
    Oracle oracle = add_groups(random, model);
    Analysis analysis(model, nullptr);
    std::string settings =
        R"(targets=["top"] importance=true cut_sets=true)" + random.pick(plugin_settings());
    analysis.configure(settings_from(settings));
    analysis.run();
    std::vector<std::string> names = names_of(model, EventKind::kBasic);
    random.shuffle(names);
    for (size_t known = 0; known < 3; ++known) {
      const bool failed = random.chance(0.5);
      const State bit = oracle.bit_of(names[known]);
      settings += cat(" given.", names[known], failed ? "=true" : "=false");
      if (!oracle.assume({failed ? bit : 0, failed ? 0 : bit})) {
        return check_refusal(model, settings, "makes it impossible", FTBDD_ERROR_INPUT);
      }
      analysis.set_probability(names[known], failed ? 1 : 0);
      const Results results = analysis.run();
      const Table table = oracle.table("top");
      CHECK(!results.rebuilt);
      check_importance(results.results[0], oracle, {{1, table}}, false);
      check_sets(cut_sets_of(results, results.results[0]),
                 oracle.valued(oracle.minimal_cut_sets(table)));
      CHECK(solve(model, settings).results[0].value == results.results[0].value);
      CHECK(sum_of_paths(analysis.diagram("top", 1000)) == Near{results.results[0].value});
      ++conditioned;
    }
  });
  check_often(conditioned, 300);
}

TEST_CASE("groups span the functions of event trees") {
  for_seeds(80, [](Random& random) {
    Model model = random_tree(random, random_shape(random, 5));
    add_event_trees(random, model, {.complete = false, .sets_logic = true, .flags = true});
    const Oracle oracle = add_groups(random, model);
    const std::string settings =
        cat(random.pick(plugin_settings()), "cut_sets.cutoff=1e-3 cut_sets.engine=",
            random.pick(std::array{"bdd", "truncated-bdd", "zbdd"}));
    const Results results = solve(model, settings + " compare=true importance=true");
    for (const TreePath& path : paths_of(oracle)) {
      const Result& result = result_named(results, path.name);
      CHECK(result.value == Near{path.factor * oracle.probability(path.table(oracle))});
      const Sets sets =
          filtered(oracle.valued(classical_cut_sets(oracle, path), path.factor), 1e-3);
      CHECK(result.classical.value() == Near{min_cut_bound(sets, path.factor)});
    }
    const Parts all =
        parts_of(oracle, [](const std::string& name) { return name.starts_with("I0"); });
    check_importance(result_named(results, "I0"), oracle, all, false);
    CHECK(sum_of_paths(view_of(model, "", "I0")) == Near{oracle.value(all)});
  });
}

TEST_CASE("a total's merged cut sets are valued by the joint law") {
  for_seeds(60, [](Random& random) {
    Model model = random_tree(random, random_shape(random, 7));
    add_event_trees(random, model, {.complete = false});
    const Oracle oracle = add_groups(random, model);
    const Results results = solve(model, "cut_sets=true");
    check_sets(cut_sets_of(results, result_named(results, "total")),
               merged_cut_sets(
                   oracle, [](const TreePath& /*path*/) { return true; }, false));
  });
}

TEST_CASE("a product law gives the independent result") {
  for_seeds(30, [](Random& random) {
    Model model = random_tree(random, {.events = 24, .gates = 30});
    const Result independent = solve_top(model, "importance=true");
    for (uint32_t first = 0; first < 8; ++first) {
      DependentGroup group{{cat("group", first)}, {}, {false, {0}, {1}}};
      for (const EventId event : {first, first + 8, first + 16}) {
        const double p = model.expressions[model.events[event].probability].value;
        for (size_t i = 0, count = group.law.states.size(); i < count; ++i) {
          group.law.states.push_back(count + i);
          group.law.probabilities.push_back(p * group.law.probabilities[i]);
          group.law.probabilities[i] *= 1 - p;
        }
        group.members.push_back(model.refer(model.events[event].name));
      }
      model.add(group);
    }
    const Result grouped = solve_top(model, "importance=true" + random.pick(plugin_settings()));
    CHECK(grouped.value == Near{independent.value});
    REQUIRE(grouped.importance->size() == independent.importance->size());
    for (size_t i = 0; i < grouped.importance->size(); ++i) {
      CHECK(grouped.importance->at(i).raw == Near{independent.importance->at(i).raw});
    }
  });
}

// Both pairs pass through two exponential stages, of rates a and b.
TEST_CASE("load-sharing and standby pairs match their closed forms over time") {
  const auto check = [](const JointLaw& law, double a, double b) {
    const TimeResult curve =
        solve_top(pair_of("a * b", law), "mission_time=1000 time.steps=5 time.reliability=true")
            .time.value();
    for (size_t i = 1; i < curve.times.size(); ++i) {
      const double t = curve.times[i];
      const double one_failed =
          a == b ? a * t * std::exp(-a * t) : a * (std::exp(-a * t) - std::exp(-b * t)) / (b - a);
      const double working = std::exp(-a * t) + one_failed;
      CHECK(curve.unavailability[i] == Near{1 - working, 1e-10});
      CHECK(curve.reliability->unconditional_intensity[i] == Near{b * one_failed, 1e-10});
      CHECK(curve.reliability->conditional_intensity[i] == Near{b * one_failed / working, 1e-10});
      // Without repair these two are the unreliability itself.
      CHECK(curve.reliability->murchland[i] == Near{1 - working, 1e-8});
      CHECK(curve.reliability->vesely[i] == Near{1 - working, 1e-8});
    }
  };
  check(load_sharing_law(std::array{1e-3, 5e-3}, {}, 2, ""), 2e-3, 5e-3);
  check(standby_law(1e-3, 0, 1, {}, 2, ""), 1e-3, 1e-3);
  check(standby_law(1e-3, 4e-4, 1, {}, 2, ""), 1.4e-3, 1e-3);
}

TEST_CASE("a crew for each member is independent repair, in any coherent tree") {
  for_seeds(25, [](Random& random) {
    Model model = random_tree(random, {.events = 6, .gates = 5, .coherent = true});
    for (EventId event = 0; event < 6; ++event) {
      model.events[event].probability = add_operation_on(model, Operator::kGlm, {0, 1e-3, 1e-2});
    }
    const std::string settings = "mission_time=300 time.steps=2 time.reliability=true";
    const TimeResult expected = solve_top(model, settings).time.value();
    model.add(DependentGroup{{"shared"},
                             {model.refer("e0"), model.refer("e2"), model.refer("e3")},
                             shared_repair_law(1e-3, {1e-2, 3}, 3, "")});
    model.add(DependentGroup{{"hot"},
                             {model.refer("e1"), model.refer("e4")},
                             standby_law(1e-3, 1e-3, 1, {1e-2, 2}, 2, "")});
    const TimeResult found =
        solve_top(model, settings + random.pick(plugin_settings())).time.value();
    CHECK(found.mean_unavailability == Near{expected.mean_unavailability, 1e-8});
    CHECK(found.reliability->pfh == Near{expected.reliability->pfh, 1e-8});
    CHECK(found.reliability->unconditional_intensity[1] ==
          Near{expected.reliability->unconditional_intensity[1], 1e-10});
  });
}

TEST_CASE("a symmetric group of 200 takes no exponential work") {
  constexpr uint32_t kSize = 200;
  Model model;
  DependentGroup group{
      {"rods"}, {}, law_by_count(std::vector(kSize + 1, 1.0 / (kSize + 1)), kSize, "")};
  std::vector<Argument> half;
  for (uint32_t i = 0; i < kSize; ++i) {
    const EventId rod = add_basic_event(model, cat('r', i), kNone);
    group.members.push_back(model.refer(cat('r', i)));
    if (i % 2 == 0) half.push_back({rod});
  }
  model.add(group);
  add_gate(model, "top", Connective::kAtLeast, half, 90);
  // A count that is uniform over all members is uniform over any of them (Laplace).
  const Result result = solve_top(model, "importance=true");
  CHECK(result.value == Near{11.0 / 101});
  CHECK(result.importance->at(0).given_failed == Near{2 * 0.95 * 11 / 101});
}

TEST_CASE("the view adds up macro-edges (R2b) and chains them (R3)") {
  const JointLaw law{false, {0, 1, 2, 3}, {0.9, 0.04, 0.04, 0.02}};
  const DiagramView either_one = view_of(pair_of("a + b", law), "");
  REQUIRE(either_one.nodes.size() == 2);
  REQUIRE(either_one.nodes[1].edges.size() == 1);
  CHECK(either_one.nodes[1].edges[0].label == "{a}, {b}, {a, b}");
  CHECK(either_one.nodes[1].edges[0].probability == Near{0.1});

  Model two = pair_of("(a + b) * c * d", law);
  add_basic_events(two, {{"d", 0.5}});
  two.add(DependentGroup{{"valves"}, {two.refer("c"), two.refer("d")}, law});
  const DiagramView chained = view_of(two, "");
  REQUIRE(chained.nodes.size() == 2);
  CHECK(chained.nodes[1].edges.at(0).probability == Near{0.1 * 0.02});
}

TEST_CASE("members that cannot fail together have no importance as a group") {
  const Result result = solve_top(pair_of("a + b*c", {false, {0, 1, 2}, {0.5, 0.25, 0.25}}),
                                  R"(importance.groups={"both":["a","b"],"mixed":["b","c"]})");
  CHECK(std::isnan(result.group_importance->at(0).raw));
  CHECK(result.group_importance->at(0).given_working == 0);
  CHECK(result.group_importance->at(1).given_failed == Near{1});
  CHECK(result.group_importance->at(1).given_working == Near{1.0 / 3});
}

TEST_CASE("what needs independence, or contradicts a group, is refused by its name") {
  const JointLaw law{false, {0, 3}, {0.9, 0.1}};
  const Model model = pair_of("a * b + c", law);
  check_refusal(model, "method=mcs-bdd", "'pumps'");
  check_refusal(model, "method=mcub importance=true", "'pumps'");

  Model twice = model;
  twice.add(DependentGroup{{"valves"}, {twice.refer("b"), twice.refer("c")}, law});
  check_refusal(twice, "", "'valves'", FTBDD_ERROR_INPUT);
  Model unknown = model;
  unknown.add(DependentGroup{{"valves"}, {unknown.refer("c"), unknown.refer("x")}, law});
  check_refusal(unknown, "", "'valves'", FTBDD_ERROR_INPUT);
  Model common = model;
  common.add(CcfGroup{{"ccf"},
                      CcfModel::kBetaFactor,
                      {common.refer("a"), common.refer("c")},
                      common.add_number(0.1),
                      {{0, common.add_number(0.1)}}});
  check_refusal(common, "", "'pumps'", FTBDD_ERROR_INPUT);

  Model reset = model;
  Step set{.kind = StepKind::kSetBasicEvent,
           .expression = reset.add_number(0.3),
           .event = reset.refer("a")};
  reset.add(Alignment{{"year"}, {{{"test"}, 1, reset.add(set)}}});
  check_refusal(reset, "", "'pumps'", FTBDD_ERROR_INPUT);
}

TEST_CASE("threads: groups give the same bits at any count") {
  for_seeds(10, [](Random& random) {
    Model model = random_tree(random, random_shape(random, 8));
    add_groups(random, model);
    const std::string settings =
        "importance.fussell_vesely=true time.steps=20 cut_sets=true threads=";
    CHECK(fingerprint(solve(model, settings + "4")) == fingerprint(solve(model, settings + "1")));
  });
}

}  // namespace
}  // namespace ftbdd::test

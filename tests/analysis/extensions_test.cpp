// The MEF's extra-logical constructs: common cause, substitutions and alignments.

#include <array>
#include <cmath>

#include "analysis/harness.hpp"

namespace ftbdd::test {
namespace {

TEST_CASE("a CCF group acts as its expansion, written out by hand") {
  constexpr double kTotal = 0.1;
  struct Case {
    CcfModel model;
    std::vector<double> factors;
    std::array<double, 3> shares;  // of an event that fails one, two and three members
  };
  const std::array cases{
      Case{CcfModel::kBetaFactor, {0.2}, {0.8, 0, 0.2}},
      Case{CcfModel::kMgl, {0.2, 0.3}, {0.8, 0.2 * 0.7 / 2, 0.2 * 0.3}},
      Case{CcfModel::kAlphaFactor, {0.7, 0.2, 0.1}, {0.7 / 1.4, 0.2 / 1.4, 0.3 / 1.4}},
      Case{CcfModel::kPhiFactor, {0.7, 0.2, 0.1}, {0.7, 0.2, 0.1}}};
  for_seeds(40, [&](Random& random) {
    const Case each = random.pick(cases);
    Model model = random_tree(random, {.events = 5, .gates = 4});
    Model expanded = model;
    CcfGroup group{{"pumps"},
                   each.model,
                   {model.refer("e0"), model.refer("e1"), model.refer("e2")},
                   model.add_number(kTotal)};
    for (const double factor : each.factors) group.factors.push_back({0, model.add_number(factor)});
    model.add(group);
    for (const std::string name : {"x0", "x1", "x2", "x01", "x02", "x12", "x012"}) {
      add_basic_events(expanded, {{name, kTotal * each.shares.at(name.size() - 2)}});
    }
    add_gate(expanded, "e0", "x0 + x01 + x02 + x012");
    add_gate(expanded, "e1", "x1 + x01 + x12 + x012");
    add_gate(expanded, "e2", "x2 + x02 + x12 + x012");
    const Oracle oracle(expanded);
    CHECK(solve_top(model, "").value == Near{oracle.probability(oracle.table("top"))});
    CHECK(solve_top(converted(model), "").value == Near{oracle.probability(oracle.table("top"))});
  });
}

TEST_CASE("a substitution without a source is a Boolean constraint") {
  for_seeds(100, [](Random& random) {
    Model model = random_tree(random, {.events = 7, .gates = 6, .coherent = random.chance(0.5)});
    add_gate(model, "constrained", "top * /(e0*e1) * (/(e2 + e3) + e4)");
    const Oracle oracle(model);
    model.add(
        Substitution{{"exclusive"}, add_formula(model, "e0*e1"), {}, model.add_constant(false)});
    model.add(Substitution{{"entails"}, add_formula(model, "e2 + e3"), {}, model.refer("e4")});
    const Table table = oracle.table("constrained");
    const Results results = solve(
        model, cat(R"(targets=["top"] cut_sets.engine=)", random.chance(0.5) ? "bdd" : "zbdd"));
    CHECK(results.results[0].value == Near{oracle.probability(table)});
    check_sets(cut_sets_of(results, results.results[0]),
               oracle.valued(oracle.minimal_cut_sets(table)));
  });
}

TEST_CASE("a substitution with a source rewrites cut sets before they are cut off") {
  size_t let_in = 0;
  for_seeds(200, [&](Random& random) {
    Model model =
        random_tree(random, {.events = 7, .gates = 6, .coherent = true, .odds = Odds::kRound});
    const Oracle oracle(model);
    model.add(Substitution{{"recovery"},
                           add_formula(model, "e0*e1 + e2"),
                           {model.refer("e0"), model.refer("e2")},
                           model.refer("e3")});
    const State source = oracle.bit_of("e0") | oracle.bit_of("e2");
    Products sets = oracle.minimal_cut_sets(oracle.table("top"));
    for (Product& set : sets) {
      const bool holds = Product{oracle.bit_of("e0") | oracle.bit_of("e1")}.within(set) ||
                         Product{oracle.bit_of("e2")}.within(set);
      if (holds) set.failed = (set.failed & ~source) | oracle.bit_of("e3");
    }
    const double cutoff = random.pick(std::array{0.0, 1e-2, 1e-4});
    const size_t order = random.between(1, 5);
    const Results results = solve(
        model, cat(R"(targets=["top"] method=rare-event cut_sets.cutoff=)", cutoff,
                   " cut_sets.max_order=", order,
                   " cut_sets.engine=", random.pick(std::array{"bdd", "truncated-bdd", "zbdd"})));
    const Sets expected =
        filtered(oracle.valued(oracle.minimal_cut_sets(oracle.table(sets))), cutoff, order);
    check_sets(cut_sets_of(results, results.results[0]), expected);
    CHECK(results.results[0].value == Near{rare_event_sum(expected)});
    check_refusal(model, "", "substitution 'recovery'");
    const Sets before = oracle.valued(oracle.minimal_cut_sets(oracle.table("top")));
    let_in += expected.size() > filtered(before, cutoff, order).size() ? 1 : 0;
  });
  check_often(let_in, 4);
}

StepId set_house_event(Model& model, const std::string& name, bool state) {
  return model.add(Step{.kind = StepKind::kSetHouseEvent,
                        .formula = {model.add_constant(state)},
                        .event = model.refer(name)});
}

TEST_CASE("an alignment weighs its phases by their time") {
  for_seeds(80, [](Random& random) {
    Model model = random_tree(random, {.events = 6, .gates = 7});
    model.add(Alignment{{"year"},
                        {{{"run"}, 0.7},
                         {{"test"}, 0.2, set_house_event(model, "h0", true)},
                         {{"repair"}, 0.1, set_house_event(model, "h1", false)}}});
    const Oracle oracle(model);
    Parts parts;
    for (const Phase& phase : oracle.model().alignments[0].phases) {
      Setup setup;
      if (phase.body != kNone)
        setup.formulas[oracle.model().steps[phase.body].event] =
            oracle.model().steps[phase.body].formula;
      parts.push_back({phase.time_fraction, oracle.table(oracle.named("top"), setup)});
      CHECK(solve_top(model, "alignment=year." + phase.name).value ==
            Near{oracle.probability(parts.back().table)});
    }
    const Result result = solve_top(model, "importance.fussell_vesely=true");
    check_importance(result, oracle, parts, true);
    for (size_t i = 0; i < 3; ++i)
      CHECK(result.phases.at(i).value == Near{oracle.probability(parts[i].table)});
    CHECK(solve_top(converted(model), "").value == Near{result.value});
  });
}

TEST_CASE("a phase lasts its share of the mission") {
  Model model;
  add_basic_event(model, "a", add_operation_on(model, Operator::kExponential, {1e-2}));
  add_gate(model, "top", "a");
  model.add(Alignment{{"year"}, {{{"run"}, 0.75}, {{"test"}, 0.25}}});
  const Result result = solve_top(model, "mission_time=100 importance=true");
  CHECK(result.value == Near{-0.75 * std::expm1(-0.75) - 0.25 * std::expm1(-0.25)});
  CHECK(result.importance->at(0).given_failed == Near{1});
  CHECK(result.importance->at(0).cif == Near{1});
}

}  // namespace
}  // namespace ftbdd::test

// CCF members, initiator fault trees, and what a peer review asks for, against closed forms.
#include <cmath>

#include "analysis/harness.hpp"
#include "formats/load.hpp"

namespace ftbdd::test {
namespace {

// "top" is A and B, which are an alpha-factor group with C.
Model three_members(const std::string& attributes = "") {
  return model_from(R"(<opsa-mef><define-fault-tree name="t">
    <define-gate name="top"><and><event name="A"/><event name="B"/></and></define-gate>
    <define-CCF-group name="g" model="alpha-factor">)" +
                    attributes + R"(
    <members><basic-event name="A"/><basic-event name="B"/><basic-event name="C"/></members>
    <distribution><float value="0.1"/></distribution><factors><factor level="1"><float value="0.9"/></factor>
    <factor level="2"><float value="0.06"/></factor><factor level="3"><float value="0.04"/></factor></factors>
    </define-CCF-group></define-fault-tree></opsa-mef>)");
}

TEST_CASE("a staggered group's member can be given, flagged and ranked") {
  const Model model =
      three_members(R"(<attributes><attribute name="testing" value="staggered"/></attributes>)");
  const double one = 0.9 * 0.1;
  const double two = 0.06 * 0.1 / 2;
  const double three = 0.04 * 0.1;
  const double apart = 1 - (1 - one) * (1 - two);
  const double member = 1 - (1 - apart) * (1 - two) * (1 - three);
  const double both = 1 - (1 - two) * (1 - three) * (1 - apart * apart);
  CHECK(solve_top(model).value == Near{both});
  CHECK(solve_top(model, "given.A=true").value == Near{both / member});
  CHECK(solve_top(model, "given.A=true given.B=true").value == Near{1});
  CHECK(solve_top(model, "given.C=false").value == Near{1 - (1 - two) * (1 - one * one)});

  Model edited = model;
  load_buffer(edited, R"({"overlay": {"events": {"R": 0.1}, "rules": [{"if": "A", "add": "R"}]}})",
              "overlay", {}, Budget());
  CHECK(solve_top(edited, "given.A=true").value == Near{0.1 * both / member});
  check_refusal(edited, "given.A=true method=mcub", "only for exact values");

  Analysis analysis(model, nullptr);
  analysis.set_probability("A", 1);
  CHECK(analysis.run().results[0].value == Near{member});

  const Importance row =
      solve_top(model, R"(importance.members=["A"])").group_importance.value().at(0);
  CHECK(row.given_failed == Near{both / member});
  CHECK(row.given_working == 0);
}

TEST_CASE("an initiator's fault tree occurs when its gate becomes true") {
  const Model model = model_from(R"(<opsa-mef><define-fault-tree name="t">
    <define-gate name="loss"><and><event name="running"/><event name="spare"/></and></define-gate>
    <define-basic-event name="running"><exponential><float value="1e-4"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="spare"><float value="0.02"/></define-basic-event>
    <define-basic-event name="backup"><float value="0.3"/></define-basic-event></define-fault-tree>
    <define-initiating-event name="I" event-tree="et"><attributes><attribute name="frequency" value="intensity"/></attributes>
    <gate name="loss"/></define-initiating-event>
    <define-event-tree name="et"><define-sequence name="S"/><initial-state>
    <collect-formula><and><event name="backup"/><event name="running"/></and></collect-formula><sequence name="S"/>
    </initial-state></define-event-tree></opsa-mef>)");
  const Result result = result_named(solve(model, "mission_time=4380"), "I:S");
  CHECK(result.value == Near{2 * (1 - std::exp(-0.438)) * 0.02 * 0.3, 1e-6});
}

TEST_CASE("an initiator does not occur while its gate is true already") {
  const Model model = model_from(R"(<opsa-mef><define-fault-tree name="t">
    <define-gate name="loss"><or><event name="running"/><event name="down"/></or></define-gate>
    <define-basic-event name="running"><exponential><float value="1e-4"/><system-mission-time/></exponential></define-basic-event>
    <define-basic-event name="down"><float value="0.25"/></define-basic-event></define-fault-tree>
    <define-initiating-event name="I" event-tree="et"><attributes><attribute name="Frequency" value="Intensity"/></attributes>
    <gate name="loss"/></define-initiating-event>
    <define-event-tree name="et"><define-sequence name="S"/><initial-state><sequence name="S"/>
    </initial-state></define-event-tree></opsa-mef>)");
  for (const char* method : {"method=exact", "method=mcs-bdd"}) {
    CHECK(result_named(solve(model, method), "I:S").value ==
          Near{(1 - std::exp(-0.876)) * 0.75, 1e-6});
  }
  // The classical methods drop every success, this one too.
  CHECK(result_named(solve(model, "method=mcub"), "I:S").value == Near{1 - std::exp(-0.876), 1e-6});
  Model edited = model;
  load_buffer(edited, R"({"overlay": {"rules": [{"if": "running", "delete": true}]}})", "overlay",
              {}, Budget());
  check_refusal(edited, "", "does not go with exclusions or rules");
}

TEST_CASE("systems, patterns, parameters and gates are ranked") {
  const Model model = model_from(R"(<opsa-mef><define-fault-tree name="t">
    <define-gate name="top"><or><gate name="pumps"/><event name="valve"/></or></define-gate>
    <define-gate name="pumps"><and><event name="pump1"/><event name="pump2"/></and></define-gate>
    <define-parameter name="p"><float value="0.05"/></define-parameter>
    <define-basic-event name="pump1"><attributes><attribute name="system" value="feed"/></attributes><parameter name="p"/></define-basic-event>
    <define-basic-event name="pump2"><parameter name="p"/></define-basic-event>
    <define-basic-event name="valve"><attributes><attribute name="system" value="feed"/></attributes><float value="0.01"/></define-basic-event>
    </define-fault-tree></opsa-mef>)");
  const auto top = [](double pumps) { return 1 - 0.99 * (1 - pumps); };
  const std::map<std::string, std::pair<double, double>> expected{
      {"both", {1, 0.01}},
      {"system=feed", {1, 0}},
      {"parameter p", {top(0.25), top(0.005 * 0.005)}},
      {"gate pumps", {1, 0.01}}};
  const Result result =
      solve_top(model, R"(importance.groups.both=["pump?"] importance.by=["system"] )"
                       R"(importance.parameters=["*"] importance.gates=["pumps"])");
  REQUIRE(result.group_importance.value().size() == expected.size());
  for (const Importance& row : *result.group_importance) {
    CHECK(row.given_failed == Near{expected.at(row.name).first});
    CHECK(row.given_working == Near{expected.at(row.name).second});
    CHECK(row.raw == Near{expected.at(row.name).first / top(0.0025)});
  }
  for (const char* key : {"groups.g", "by", "members", "parameters", "gates"}) {
    check_refusal(model, cat("importance.", key, R"(=["x*"])"), "matches no", FTBDD_ERROR_SETTINGS);
  }
}

TEST_CASE("the convergence table has the count, the value and the risk lost at each decade") {
  for_seeds(40, [](Random& random) {
    const Model model = random_tree(random, {.coherent = true, .houses = false});
    const Oracle oracle(model);
    const Products all = oracle.minimal_cut_sets(oracle.table("top"));
    const double exact = oracle.probability(oracle.table("top"));
    const std::vector<CutoffRow> table = solve_top(model, "convergence=true").convergence.value();
    CHECK(table.size() >= 7);
    double before = kUndefined;
    for (const CutoffRow& row : table) {
      Products kept = all;
      std::erase_if(kept, [&](Product set) { return oracle.probability(set) < row.cutoff; });
      const double value = min_cut_bound(oracle.valued(kept));
      CHECK(row.count == static_cast<double>(kept.size()));
      CHECK(row.value == Near{value});
      CHECK(row.change == Near{1 - before / value, 1e-9, 1});
      CHECK(row.lost == Near{1 - oracle.probability(oracle.table(kept)) / exact, 1e-4, 1});
      before = value;
    }
  });
}

TEST_CASE("compare names the events that cross a threshold of importance") {
  const Model model = tree_of("a + b*c", {{"a", 0.01}, {"b", 0.1}, {"c", 1e-5}});
  const std::vector<Crossing> found =
      solve_top(model, "compare=true importance=true cut_sets.cutoff=1e-4").crossings.value();
  REQUIRE(found.size() == 1);
  CHECK(found[0].name == "c");
  CHECK(found[0].raw == Near{(1 - 0.99 * 0.9) / (1 - 0.99 * (1 - 1e-6))});
  CHECK(found[0].classical_raw == 1);
}

}  // namespace
}  // namespace ftbdd::test

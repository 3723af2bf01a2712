// Where one feature meets another. Each expected value is worked out by hand.
#include <array>
#include <cmath>

#include "analysis/harness.hpp"
#include "formats/load.hpp"
#include "support/checks.hpp"

namespace ftbdd::test {
namespace {

bool warns_of(const Results& results, std::string_view part) {
  return std::ranges::any_of(results.warnings, [&](const std::string& warning) {
    return warning.find(part) != std::string::npos;
  });
}

TEST_CASE("a batch of flags needs no probability that a flag has switched off") {
  for (const bool is_invalid : {false, true}) {
    CAPTURE(is_invalid);
    Model model;
    add_basic_events(model, {{"a", 0.1}, {"b", 0.2}});
    add_basic_event(model, "spare",
                    is_invalid ? add_operation_on(model, Operator::kAdd, {1, 1}) : kNone);
    add_house_event(model, "open", false);
    add_gate(model, "standby", "spare * b");
    add_gate(model, "top", "a + open * b + standby");
    // The first scenario compiles the model, and only it has a probability for the spare.
    std::vector<Scenario> scenarios{{"first", 0, {{"spare", 0.5}}}};
    for (int at = 0; at < 4; ++at)
      scenarios.push_back({cat('s', at), 0, {{"standby", 0}, {"open", at % 2}}});
    Analysis analysis(model, nullptr);
    analysis.set_flag("standby", false);
    const Results results = run_batch(analysis, scenarios);
    const std::array expected{0.1, 0.1, 0.28, 0.1, 0.28};
    for (size_t at = 0; at < expected.size(); ++at)
      CHECK(results.scenarios.value().at(at).values.at(0) == Near{expected.at(at)});
  }
}

// The member "a" alone fails "top". Its probability grows with the length of the phase.
Model member_in_phases() {
  return model_from(R"(<opsa-mef><define-fault-tree name="t">
    <define-gate name="top"><or><event name="a"/><event name="x"/></or></define-gate>
    <define-basic-event name="x"><float value="0.01"/></define-basic-event></define-fault-tree>
    <define-CCF-group name="pumps" model="beta-factor">
    <members><basic-event name="a"/><basic-event name="b"/></members>
    <distribution><exponential><float value="1e-5"/><system-mission-time/></exponential></distribution>
    <factor level="2"><float value="0.2"/></factor></define-CCF-group>
    <define-alignment name="year"><define-phase name="outage" time-fraction="0.3"/>
    <define-phase name="power" time-fraction="0.7"/></define-alignment></opsa-mef>)");
}

TEST_CASE("a member whose probability differs between phases has no value given its failure") {
  const Results plain = solve(member_in_phases(), "importance.members=a alignment=none");
  CHECK(plain.results[0].group_importance.value().at(0).given_failed == Near{1});
  CHECK(!warns_of(plain, "member a"));

  const Results phased = solve(member_in_phases(), "importance.members=a alignment=year");
  const Importance& row = phased.results[0].group_importance.value().at(0);
  CHECK(std::isnan(row.given_failed));
  CHECK(row.given_working == Near{0.01});
  CHECK(warns_of(phased, "member a"));
}

TEST_CASE("a parameter has no importance on the side where it turns an 'if'") {
  const Model model = model_from(R"(<opsa-mef><define-fault-tree name="t">
    <define-parameter name="load"><float value="0.2"/></define-parameter>
    <define-basic-event name="light"><parameter name="load"/></define-basic-event>
    <define-basic-event name="heavy"><float value="0.5"/></define-basic-event></define-fault-tree>
    <define-initiating-event name="I" event-tree="et"><float value="1"/></define-initiating-event>
    <define-event-tree name="et"><define-sequence name="S"/><initial-state>
    <if><gt><parameter name="load"/><float value="0.3"/></gt>
    <collect-formula><event name="heavy"/></collect-formula>
    <collect-formula><event name="light"/></collect-formula></if>
    <sequence name="S"/></initial-state></define-event-tree></opsa-mef>)");
  Analysis analysis(model, nullptr);
  analysis.configure(settings_from("importance.parameters=load"));
  analysis.set_parameter("load", 0.04);
  const Results results = analysis.run();
  const Importance& row = result_named(results, "I:S").group_importance.value().at(0);
  CHECK(std::isnan(row.given_failed));  // the sequence is then 0.5, and not ten times 0.04
  CHECK(row.given_working == Near{0.004});
  CHECK(warns_of(results, "parameter load"));
}

void make_variant(Model& model, const std::string& name) {
  model.events[model.events.find(name + "#2")].variant_of = model.events.find(name);
}

TEST_CASE("a component that is out of service leaves a file's own flag, whichever file is first") {
  for (const bool is_flag_first : {false, true}) {
    CAPTURE(is_flag_first);
    const std::string flag = is_flag_first ? "pump" : "pump#2";
    const std::string event = is_flag_first ? "pump#2" : "pump";
    Model model;
    add_basic_events(model, {{event, 0.1}, {"valve", 0.2}, {"tank", 0.5}});
    add_house_event(model, flag, false);
    make_variant(model, "pump");
    add_gate(model, "top", cat(flag, " * tank + ", event, " * valve"));
    Analysis analysis(model, nullptr);
    const Results results = analysis.run_pairs(std::array<std::string, 2>{"pump*", "valve"}, 0);
    Sets found;
    for (const Pair& pair : results.results[0].pairs.value())
      found.emplace(pair.first + pair.second, pair.value);
    check_sets(found, {{"pump", 0.2}, {"valve", 0.1}, {"pumpvalve", 1}});
  }
}

Model two_pumps_under(const std::string& overlay) {
  Model model;
  add_basic_events(model, {{"pump", 0.1}, {"pump#2", 0.2}, {"valve", 0.5}});
  make_variant(model, "pump");
  model.events[model.events.find("valve")].attributes = {{"system", "feed"}};
  add_gate(model, "top", "pump * valve");
  add_gate(model, "other", "pump#2 * valve");
  load_buffer(model, R"({"overlay": )" + overlay + '}', "overlay", {}, Budget());
  return model;
}

TEST_CASE("an overlay's new value leaves an event its attributes, and tells of its variants") {
  const Model model = two_pumps_under(R"({"events": {"pump": 0.3, "valve": 0.4}})");
  const Results results = solve(model, "importance.by=system");
  CHECK(warns_of(results, "does not reach the variants of 'pump'"));
  CHECK(result_named(results, "other").value == Near{0.2 * 0.4});
  const Result& top = result_named(results, "top");
  CHECK(top.value == Near{0.3 * 0.4});
  CHECK(top.group_importance.value().at(0).given_failed == Near{0.3});
}

TEST_CASE("a distribution reaches an event's variants, each about its own value") {
  const Model model = two_pumps_under(
      R"({"distributions": [{"events": "pump", "type": "uniform", "half_width": 0.06}]})");
  const Results results = solve(model, "uncertainty.trials=2000");
  for (const auto& [name, mean] : {std::pair{"top", 0.05}, {"other", 0.1}}) {
    const UncertaintyResult& found = result_named(results, name).uncertainty.value();
    CHECK(found.mean == Near{mean, 0.03});
    CHECK(found.deviation == Near{0.5 * 0.06 / std::sqrt(3.0), 0.05});
  }
}

// A sequence of its own for the initiator, which collects the formula.
void add_lone_sequence(Model& model, Initiator initiator, std::string_view formula) {
  const std::string tree = initiator.tree = initiator.name;
  model.add_sequence({{tree + "-end"}, tree});
  const StepId collect =
      model.add(Step{.kind = StepKind::kCollectFormula, .formula = add_formula(model, formula)});
  const StepId end =
      model.add(Step{.kind = StepKind::kSequence, .name = tree + "-end", .tree = tree});
  model.add(EventTree{{tree}, {}, model.add(Step{.children = {collect, end}})});
  model.add(std::move(initiator));
}

TEST_CASE("a variant that is an initiating event keeps its frequency when its component fails") {
  Model model;
  add_basic_events(model, {{"grid", 0.1}, {"diesel", 0.2}});
  add_initiating_event(model, "grid#2", 0.03);
  make_variant(model, "grid");
  add_lone_sequence(model, {{"blackout"}, "", kNone, model.events.find("grid#2")}, "diesel");
  add_lone_sequence(model, {{"trip"}, "", model.add_number(2)}, "grid * diesel");
  constexpr double kWithoutGrid = (0.03 + 2) * 0.2;

  const Results ranked = solve(model, "targets=total importance.groups.supply=grid");
  const Importance& group = ranked.results[0].group_importance.value().at(0);
  CHECK(group.given_failed == Near{kWithoutGrid});
  CHECK(group.given_working == Near{0.03 * 0.2});

  Analysis analysis(model, nullptr);
  analysis.configure(settings_from("targets=total"));
  const Results results = analysis.run_pairs(std::array<std::string, 2>{"grid", "diesel"}, 0);
  Sets found;
  for (const Pair& pair : results.results[0].pairs.value())
    found.emplace(pair.first + pair.second, pair.value);
  check_sets(found, {{"diesel", 0.03 + 2 * 0.1}, {"grid", kWithoutGrid}, {"dieselgrid", 2.03}});
}

TEST_CASE("a worker refuses a model that differs only in a phase or a rule") {
  const auto model_with = [](double outage, const char* recovered) {
    Model model = tree_of("a * b", {{"a", 0.1}, {"b", 0.2}});
    add_basic_events(model, {{"recovery", 0.5}});
    model.add(Alignment{{"year"}, {{{"outage"}, outage}, {{"power"}, 1 - outage}}});
    model.overlays.push_back({.rules = {{"r", {}, {{recovered}}, {}, {}, {{"recovery"}}}}});
    return model;
  };
  Analysis leader(model_with(0.25, "a"), nullptr);
  std::string sent;
  leader.set_workers(1, [&](uint32_t, std::string_view job) -> std::string_view {
    sent = job;
    fail(FTBDD_ERROR_IO, "no answer");
  });
  check_failure(
      [&] {
        run_batch(leader, std::vector<Scenario>(100, {"s", 0, {}}));
      },
      "no answer", FTBDD_ERROR_IO);
  CHECK(!Analysis(model_with(0.25, "a"), nullptr).do_job(sent).empty());
  for (const Model& other : {model_with(0.5, "a"), model_with(0.25, "b")}) {
    check_failure([&] { Analysis(other, nullptr).do_job(sent); }, "another model",
                  FTBDD_ERROR_ARGUMENT);
  }
}

}  // namespace
}  // namespace ftbdd::test

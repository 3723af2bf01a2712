// Other tools' files, each against the closed form of what that tool means.
#include <cmath>

#include "analysis/harness.hpp"
#include "support/checks.hpp"

namespace ftbdd::test {
namespace {

std::string numbers(const std::vector<double>& values) {
  std::string text;
  for (const double value : values) text += cat("<float value='", value, "'/>");
  return text;
}

Model one_event(const std::string& root, const std::string& law, const std::string& arguments) {
  return model_from(cat(
      '<', root, "><define-gate name='top'><event name='a'/></define-gate>",
      "<define-basic-event name='a'><", law, '>', arguments, "</", law, "></define-basic-event>",
      "<define-parameter name='now'><mission-time/></define-parameter></", root, '>'));
}

double at_1000_hours(const std::string& root, const std::string& law,
                     const std::string& arguments) {
  return solve_top(one_event(root, law, arguments), "mission_time=1000").value;
}

TEST_CASE("XFTA's laws leave out the time") {
  const auto xfta = [](const char* law, const std::vector<double>& values) {
    return at_1000_hours("open-psa", law, numbers(values));
  };
  CHECK(xfta("exponential", {2e-4}) == Near{-std::expm1(-0.2)});
  CHECK(xfta("exponential", {2e-4, 10}) == Near{-std::expm1(-2e-3)});
  CHECK(xfta("GLM", {0, 1e-3, 3e-3}) == Near{-0.25 * std::expm1(-4.0)});
  CHECK(xfta("Weibull", {2000, 2, 0}) == Near{-std::expm1(-0.25)});
  CHECK(xfta("periodic-test", {1e-3, 300, 50}) == Near{-std::expm1(-0.05)});
  const std::vector<double> long_form{1e-4, 2e-4, 0.1, 300, 50, 0.01, 2, 1, 0.9, 0.02};
  CHECK(xfta("periodic-test", long_form) ==
        at_1000_hours("opsa-mef", "periodic-test", numbers(long_form) + "<mission-time/>"));
  check_failure([] { one_event("opsa-mef", "exponential", numbers({1e-3})); }, "takes 2 arguments");
}

TEST_CASE(
    "a periodic test of four arguments ends in a time only if XFTA's depends on the mission") {
  const std::string four = numbers({1e-3, 0.1, 2000, 990});
  const double found = -std::expm1(-0.99);
  const double repaired = 1 - (1 - found) * std::exp(-0.01) -
                          found * 0.1 * (std::exp(-0.01) - std::exp(-1.0)) / (0.1 - 1e-3);
  CHECK(at_1000_hours("open-psa", "periodic-test", four) == Near{repaired});
  CHECK(solve_top(converted(one_event("open-psa", "periodic-test", four)), "mission_time=1000")
            .value == Near{repaired});
  for (const char* time : {"<mission-time/>", "<parameter name='now'/>"}) {
    CHECK(at_1000_hours("open-psa", "periodic-test", numbers({1e-3, 300, 50}) + time) ==
          Near{-std::expm1(-0.05)});
  }
  CHECK(at_1000_hours("opsa-mef", "periodic-test", numbers({1e-3, 300, 50, 400})) ==
        Near{-std::expm1(-0.05)});
}

TEST_CASE("XFTA's lognormal has a two-sided level") {
  const std::string settings = "uncertainty.trials=20000 uncertainty.sampling=latin-hypercube";
  const Results results =
      solve(one_event("open-psa", "lognormal-deviate", numbers({1e-4, 5, 0.9})), settings);
  const auto& quantiles = results.results[0].uncertainty.value().quantiles;
  CHECK(quantiles[2].value / quantiles[1].value == Near{5, 1e-2});
  CHECK(results.warnings.at(0).find("two-sided") != std::string::npos);
}

constexpr const char* kTree = R"(
    <define-event-tree name='T'><define-functional-event name='F'/>
    <define-sequence name='OK'/><define-sequence name='LOST'/>
    <initial-state><fork functional-event='F'>
    <path state='up'><collect-formula><not><event name='a'/></not></collect-formula><sequence name='OK'/></path>
    <path state='down'><collect-formula><event name='a'/></collect-formula><sequence name='LOST'/></path>
    </fork></initial-state></define-event-tree>)";
constexpr const char* kData = R"(
    <define-basic-event name='a'><float value='0.25'/></define-basic-event>
    <define-basic-event name='b'><float value='0.1'/></define-basic-event>)";

TEST_CASE("OpenPRA wraps a frequency, and puts initiators in gates") {
  const Model wrapped = model_from(
      cat("<opsa-mef><define-initiating-event name='I' event-tree='T'><frequency><float value='8'/>"
          "</frequency></define-initiating-event>",
          kTree, kData, "</opsa-mef>"));
  CHECK(result_named(solve(wrapped), "I:LOST").value == Near{2});

  const auto initiator = [](const char* name, double frequency) {
    return cat("<define-basic-event name='", name,
               "'><attributes><attribute name='initiator' value='true'/>", "</attributes>",
               numbers({frequency}), "</define-basic-event>");
  };
  const Model in_gates = model_from(
      cat("<opsa-mef><define-gate name='top'><or><and><event name='i'/><event name='a'/></and>"
          "<and><event name='j'/><event name='b'/></and></or></define-gate>",
          initiator("i", 4), initiator("j", 0.5), kData, "</opsa-mef>"));
  CHECK(solve_top(in_gates).value == Near{1.05});
  CHECK(solve_top(in_gates).is_frequency);
  CHECK(result_named(solve(converted(in_gates)), "top").value == Near{1.05});
}

TEST_CASE("a file may be one definition, as RAVEN's are") {
  check_refusal(model_from(kTree), "", "event tree 'T' has no initiating event", FTBDD_ERROR_INPUT);
  CHECK(solve_top(
            model_from(cat("<define-fault-tree name='f'><define-gate name='top'><event name='b'/>"
                           "</define-gate>",
                           kData, "</define-fault-tree>")))
            .value == Near{0.1});
}

TEST_CASE("an initiator whose value is a consequence goes on from its sequences") {
  const auto model = [](const char* first_value) {
    std::string text = cat("<opsa-mef>", kTree, kData);
    for (const std::string name : {"I", "J"}) {
      text += cat("<define-initiating-event name='", name, "' event-tree='T'>", first_value,
                  "</define-initiating-event><define-consequence name='after-", name,
                  "'><initiating-event name='", name,
                  "'/><sequence name='LOST'/></define-consequence>");
    }
    return model_from(text + R"(
        <define-consequence-group name='damage'><consequence name='after-I'/><consequence name='after-J'/>
        </define-consequence-group>
        <define-initiating-event name='L2' event-tree='U'><consequence-group name='damage'/></define-initiating-event>
        <define-event-tree name='U'><define-sequence name='OUT'/><initial-state>
        <collect-formula><and><event name='a'/><event name='b'/></and></collect-formula>
        <sequence name='OUT'/></initial-state></define-event-tree></opsa-mef>)");
  };
  // The event a has failed already, and so counts once.
  const Model chained = model("<float value='3'/>");
  for (const char* settings : {"", "method=mcub success=delete-term", "method=mcs-bdd"}) {
    const Results results = solve(chained, cat(settings, " cut_sets=true"));
    CHECK(result_named(results, "L2:OUT").value == Near{2 * 3 * 0.25 * 0.1});
    CHECK(result_named(results, "L2").cut_sets->tally->value == Near{2 * 3 * 0.25 * 0.1});
  }
  CHECK(solve(chained, "targets=L2").results.at(0).value == Near{0.15});
  CHECK(result_named(solve(chained), "total").value == Near{6});
  CHECK(result_named(solve(converted(chained)), "L2:OUT").value == Near{0.15});
  check_refusal(model("<consequence name='after-J'/>"), "", "a cycle of initiating events",
                FTBDD_ERROR_INPUT);
}

TEST_CASE("a SAPHSOLVE file of fault trees alone has their roots as targets") {
  const Results results = solve(model_from(R"({"saphiresolveinput": {
      "header": {"eventtree": {"name": "", "initevent": 0}, "truncparam": {"ettruncopt": "NormalProbCutOff",
                 "ettruncval": 1e-20, "fttruncopt": "GlobalProbCutOff", "fttruncval": 0.4}},
      "sysgatelist": [{"name": "FEED", "id": 7}],
      "faulttreelist": [{"ftheader": {"ftid": 7, "gtid": 1, "evid": 9},
                         "gatelist": [{"gateid": 1, "gatetype": "or", "eventinput": [0, 2]}]}],
      "eventlist": [{"id": 0, "name": "P", "value": 0.5}, {"id": "2", "name": "V", "value": 0.3}]}})"),
                                "cut_sets=true");
  CHECK(result_named(results, "FEED.TOP").value == Near{0.65});
  check_sets(cut_sets_of(results, results.results.at(0)), {{"P", 0.5}});
}

TEST_CASE("FTAP has comments, a largest order, and PROCESS lines that go on unindented") {
  const Results results = solve(
      model_from("; by hand\nONE + A TWO\n** the pair\nTWO * B\n; more\n  C\nENDTREE\n"
                 "PROCESS ONE\nTWO\nMAXSIZE 1\nIMPORT\n0.5 A\n;0.9 A\n0.5 B\n0.5 C\n*XEQ\n**end\n"),
      "cut_sets=true");
  CHECK(results.warnings.empty());
  CHECK(result_named(results, "TWO").value == Near{0.25});
  check_sets(cut_sets_of(results, result_named(results, "ONE")), {{"A", 0.5}});
}

TEST_CASE("the members of a CCF group have its role, and a path through its container") {
  const auto top = [](const char* role, const char* outer, const char* formula) {
    return solve_top(
               model_from(cat("<opsa-mef><define-fault-tree name='F'><define-gate name='top'><and>",
                              formula, "</and></define-gate>", outer,
                              "<define-component name='C' role='", role,
                              "'><define-CCF-group name='g' model='beta-factor'>"
                              "<members><basic-event name='a'/><basic-event "
                              "name='b'/></members><distribution><float value='0.5'/>"
                              "</distribution><factor><float "
                              "value='1'/></factor></define-CCF-group></define-component>"
                              "</define-fault-tree></opsa-mef>")))
        .value;
  };
  CHECK(top("private", kData,
            "<event name='a'/><event name='b'/><event name='C.a'/><event name='F.C.b'/>") ==
        Near{0.25 * 0.1 * 0.5});
  CHECK(top("public", "", "<event name='C.a'/><event name='F.C.b'/><event name='a'/>") ==
        Near{0.5});
}

}  // namespace
}  // namespace ftbdd::test

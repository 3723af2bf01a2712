// Flags where they meet exclusions, substitutions, rules and initiators, against closed forms.
#include "analysis/harness.hpp"
#include "formats/load.hpp"

namespace ftbdd::test {
namespace {

Model flag_model(const std::string& definitions, const std::string& overlay = "") {
  std::string text = "<opsa-mef>" + definitions;
  for (const auto& [name, value] : {std::pair{'a', 0.1}, {'b', 0.5}, {'c', 0.01}, {'x', 0.3}})
    text += cat("<define-basic-event name='", name, "'><float value='", value,
                "'/></define-basic-event>");
  Model model;
  load_buffer(model, text + "</opsa-mef>", "model", {}, Budget());
  if (!overlay.empty())
    load_buffer(model, R"({"overlay": )" + overlay + '}', "overlay", {}, Budget());
  return model;
}

// The initiator I`n` has one sequence, S`n`, which is the consequence C`n`.
std::string one_path_tree(int n, const std::string& frequency, const std::string& steps) {
  return cat("<define-initiating-event name='I", n, "' event-tree='T", n, "'>", frequency,
             "</define-initiating-event><define-event-tree name='T", n,
             "'><define-sequence name='S", n, "'/><initial-state>", steps, "<sequence name='S", n,
             "'/></initial-state></define-event-tree>", "<define-consequence name='C", n,
             "'><initiating-event name='I", n, "'/><sequence name='S", n,
             "'/></define-consequence>");
}

std::string collecting(const std::string& formula) {
  return "<collect-formula>" + formula + "</collect-formula>";
}

TEST_CASE("the first of a chain of initiators has occurred in all its trees") {
  const Model model =
      flag_model("<define-basic-event name='trip'><float value='2'/></define-basic-event>" +
                 one_path_tree(1, "<basic-event name='trip'/>", collecting("<event name='a'/>")) +
                 one_path_tree(2, "<consequence name='C1'/>",
                               collecting("<or><event name='trip'/><event name='b'/></or>")) +
                 one_path_tree(3, "<consequence name='C2'/>",
                               collecting("<or><event name='trip'/><event name='c'/></or>")));
  CHECK(result_named(solve(model), "I3:S3").value == Near{2 * 0.1});
}

TEST_CASE("an exclusion stays one where a flag or an event tree brings it in") {
  const std::string gates = R"(<define-gate name="top"><event name="x"/></define-gate>
    <define-gate name="g"><and><or><event name="a"/><event name="c"/></or><not><event name="mutex"/></not></and></define-gate>
    <define-gate name="mutex"><and><event name="a"/><event name="b"/></and></define-gate>)";
  const Near either{1 - 0.9 * 0.99};  // no cut set holds both a and b
  CHECK(solve_top(flag_model(gates, R"({"exclusions": "mutex", "flags": {"x": {"as": "g"}}})"))
            .value == either);
  const std::string tree = one_path_tree(
      1, "",
      "<set-gate name='top'><event name='g'/></set-gate>" + collecting("<event name='top'/>"));
  CHECK(
      result_named(solve(flag_model(gates + tree, R"({"exclusions": "mutex"})")), "I1:S1").value ==
      either);
}

TEST_CASE("a substitution takes no other event for a flagged source, and adds no ignored target") {
  const std::string logic =
      R"(<define-gate name="top"><and><event name="a"/><event name="b"/></and></define-gate>
    <define-substitution name="s"><hypothesis><event name="a"/></hypothesis><source><event name="b"/></source>
    <target><event name="x"/></target></define-substitution>)";
  CHECK(solve_top(flag_model(logic, R"({"flags": {"b": true}})"), "method=mcub").value ==
        Near{0.1 * 0.3});
  CHECK(solve_top(flag_model(logic, R"({"flags": {"x": "ignore"}})"), "method=mcub").value ==
        Near{0.1});
}

TEST_CASE("the host's flag on an ignored gate reaches through a parent that it had left empty") {
  Analysis analysis(
      flag_model(
          R"(<define-gate name="top"><or><event name="g"/><event name="b"/></or></define-gate>
    <define-gate name="g"><or><event name="h"/></or></define-gate>
    <define-gate name="h"><and><event name="a"/><event name="c"/></and></define-gate>)",
          R"({"flags": {"h": "ignore"}})"),
      nullptr);
  CHECK(result_named(analysis.run(), "top").value == Near{0.5});
  analysis.set_flag("h", true);
  CHECK(result_named(analysis.run(), "top").value == 1);
}

TEST_CASE("an initiator cannot flag what a rule adds for it") {
  const std::string tree = one_path_tree(1, "", collecting("<event name='a'/>"));
  const std::string flags = R"("initiators": {"I1": {"flags": {"c": true}}})";
  check_refusal(flag_model(tree, R"({"rules": [{"if": "a", "add": "c"}], )" + flags + '}'), "",
                "unless");
  const Model spared =
      flag_model(tree, R"({"rules": [{"if": "a", "unless": "I1", "add": "c"}], )" + flags + '}');
  CHECK(result_named(solve(spared), "I1:S1").value == Near{0.1});
}

TEST_CASE("an initiator's flags cannot change what a substitution looks for") {
  const std::string logic =
      one_path_tree(1, "", collecting("<and><event name='a'/><event name='b'/></and>")) +
      R"(<define-substitution name="s"><hypothesis><event name="a"/></hypothesis>
    <source><event name="b"/></source><target><event name="x"/></target></define-substitution>)";
  const auto flagged = [&](const std::string& flag) {
    return flag_model(logic, R"({"initiators": {"I1": {"flags": {)" + flag + "}}}}");
  };
  for (const char* flag : {R"("a": true)", R"("b": {"as": "c"})"})
    check_refusal(flagged(flag), "method=mcub", "hypothesis or a source");
  CHECK(result_named(solve(flagged(R"("b": true)"), "method=mcub"), "I1:S1").value ==
        Near{0.1 * 0.3});
}

TEST_CASE("a gate that only an initiator's flag brings in is no top") {
  const Results results = solve(flag_model(
      R"(<define-gate name="top"><and><event name="trip"/><event name="x"/></and></define-gate>
    <define-gate name="hot"><or><event name="a"/><event name="b"/></or></define-gate><define-basic-event name="trip">
    <attributes><attribute name="initiator" value="true"/></attributes><float value="2"/></define-basic-event>)",
      R"({"initiators": {"trip": {"flags": {"x": {"as": "hot"}}}}})"));
  REQUIRE(results.results.size() == 1);
  CHECK(results.results[0].value == Near{2 * (1 - 0.9 * 0.5)});
}

}  // namespace
}  // namespace ftbdd::test

#include "formats/mef/writer.hpp"

#include "reading.hpp"
#include "support/hash.hpp"

namespace ftbdd::test {
namespace {

struct Converted {
  std::string text;
  std::vector<std::string> notes;
  Model model;

  explicit Converted(const Model& original) {
    notes = write_mef(original, [&](std::string_view piece) { text += piece; });
    model = model_of(text);
  }
};

// A model of every connective, with constants, negations, and shared and private gates.
Model random_model(std::mt19937& random) {
  Model model;
  std::vector<EventId> pool{model.add_constant(true), model.add_constant(false)};
  for (const char* name : {"a", "b", "T.a", "T.U.b", "T.T.a"}) {
    Event event{{name}};
    event.probability = model.add_number(static_cast<double>(1 + random() % 9) / 10);
    pool.push_back(model.add(std::move(event)));
  }
  for (int i = 0; i < 12; ++i) {
    const std::vector<std::string> names{"", "", cat('g', i), cat("T.g", i), cat("T.U.g", i)};
    Event gate{{names[random() % 5]}, EventKind::kGate, static_cast<Connective>(random() % 10)};
    gate.arguments.resize(gate.connective == Connective::kNot     ? 1
                          : gate.connective == Connective::kImply ? 2
                                                                  : 1 + random() % 4);
    for (Argument& argument : gate.arguments) {
      argument = {pool[random() % pool.size()], random() % 3 == 0};
    }
    gate.min = static_cast<uint32_t>(random() % (gate.arguments.size() + 1));
    gate.max = gate.min + static_cast<uint32_t>(random() % 2);
    pool.push_back(model.add(std::move(gate)));
  }
  resolve(model, Budget());
  return model;
}

TEST_CASE("writer: random fault trees keep their names and values") {
  std::mt19937 random(5);
  for (int trial = 0; trial < 100; ++trial) {
    const Model model = random_model(random);
    const Converted converted(model);
    Values values = brute_force(converted.model);
    std::erase_if(values, [](const auto& entry) { return entry.first.starts_with("formula-"); });
    check_close(values, brute_force(model));
    for (const std::string& warning : converted.model.warnings) {
      CHECK(warning.ends_with("counts each time"));  // random arguments may repeat
    }
  }
}

TEST_CASE("writer: MEF comes back whole") {
  for (const std::string name : {"fault_tree", "event_tree", "stochastic"}) {
    CAPTURE(name);
    const Model model = model_of(sample("mef/" + name + ".xml"));
    const Converted converted(model);
    CHECK(converted.notes.empty());
    CHECK(Converted(converted.model).text.size() == converted.text.size());
    CHECK(converted.model.label == model.label);
    for (const Event& event : model.events) {
      if (event.name.empty()) continue;
      const Event& copy = event_named(converted.model, event.name);
      CHECK(copy.label == event.label);
      CHECK(copy.attributes == event.attributes);
      if (event.probability == kNone) continue;
      CHECK(expression_text(converted.model, copy.probability) ==
            expression_text(model, event.probability));
    }
    if (name != "stochastic") check_close(brute_force(converted.model), brute_force(model));
  }
  const std::string text = Converted(model_of(sample("mef/stochastic.xml"))).text;
  for (const char* part :
       {"model=\"MGL\"", "<factor level=\"2\">", "<source>", "unit=\"years-1\"",
        "time-fraction=\"0.25\"", "<set-gate name=\"top\" direction=\"both\">",
        "<set-basic-event name=\"a\" direction=\"backward\">", "<set-parameter name=\"rate\">"}) {
    CHECK(mentions({text}, part));
  }
}

TEST_CASE("writer: SAPHSOLVE keeps its sequences, and the notes say what is lost") {
  const Model model =
      model_of(replaced(sample("saphsolve/plant.JSInp"), "\"processf\": \" ", "\"processf\": \"W"));
  const Converted converted(model);
  Values expected;
  for (const auto& [name, value] : brute_force(model)) expected[replaced(name, ":", ":_")] = value;
  check_close(brute_force(converted.model), expected);
  CHECK(expression_text(converted.model, converted.model.initiators[0].frequency) == "IE-LOSS");
  CHECK(gate_text(converted.model, "FEED.TOP") == "or(and(B, -FLAG), A, _FALSE_)");
  CHECK(event_named(converted.model, "_FALSE_").label == "<FALSE>");
  CHECK(mentions(converted.notes, "sequence '1' is written as '_1'"));
  CHECK(mentions(converted.notes, "process flags (on FEED)"));
  CHECK(mentions(converted.notes, "cut_sets.cutoff=1e-12"));
}

std::vector<std::string> collected_by(const Model& model) {
  std::vector<std::string> formulas;
  for (const Step& step : model.steps) {
    if (step.kind == StepKind::kCollectFormula)
      formulas.push_back(formula_text(model, step.formula));
  }
  return formulas;
}

TEST_CASE("writer: gates that hold initiators become sequences") {
  const Model model = model_of(sample("ftap/plant.ftp"));
  const Values before = brute_force(model);
  const Converted converted(model);
  check_close(brute_force(converted.model), {{"TRIP:SEQ", before.at("SEQ") * 27 / 27.5},
                                             {"LEAK:SEQ", before.at("SEQ") * 0.5 / 27.5},
                                             {"LEAK:ONLY-LEAK", 0.5 * 0.6},
                                             {"NO-INITIATOR:QUIET", before.at("QUIET")}});
  CHECK(join(collected_by(converted.model), " ") == "FAILS ~WORKS FAILS ~WORKS ONLY-LEAK QUIET");
  const auto& consequences = converted.model.consequences;
  CHECK(join(consequences[consequences.find("SEQ")].members, " ") == "SEQ-TRIP SEQ-LEAK");
  CHECK(!mentions(converted.notes, "delete terms"));
  CHECK(converted.model.warnings.empty());
}

TEST_CASE("writer: a cut-set list keeps its success module as a delete term") {
  const Converted converted(model_of(sample("cut_set_list/list.csv")));
  check_close(brute_force(converted.model),
              {{"TRIP:DAMAGE", 2 * 0.25}, {"LEAK:DAMAGE", 0.5 * 0.08}});
  CHECK(mentions(collected_by(converted.model), "~COOLED"));
}

TEST_CASE("writer: names, plain negations and what MEF cannot carry") {
  const Converted plain(model_of(
      {"TOP + S\nS * 1A _1A -G\nG + a--b\nENDTREE\nPROCESS TOP\nIMPORT\n", "event,1A,0.1,Pump",
       R"({"dependent_groups": [{"name": "pair", "members": ["1A"], "by_count": [1, 0]}]})"}));
  CHECK(gate_text(plain.model, "S") == "and(_1A-2, _1A, -G)");
  CHECK(event_named(plain.model, "_1A-2").label == "Pump");
  CHECK(event_named(plain.model, "_1A-2").attributes.at(0).second == "1A");
  for (const char* part :
       {"event 'a--b' is written as 'a-_b'", "delete terms inside gates (gate 'S')",
        "PROCESS list: name these targets yourself: TOP", "groups (pair)"}) {
    CHECK(mentions(plain.notes, part));
  }
  const Converted mixed(model_of("S * I -A -G\nG + B\nENDTREE\nIMPORT\n2 I I\n*XEQ"));
  CHECK(join(collected_by(mixed.model), " ") == "I and(-A, true) ~G");
}

TEST_CASE("writer: deep and shared structures stay within the reader's limits") {
  Model model;
  ExpressionId value = model.add_number(0.5);
  for (int i = 0; i < 300; ++i)
    value = model.add(Expression{Operator::kMul, {value, model.add_number(1)}});
  Event event{{"a"}};
  event.probability = value;
  EventId formula = model.add(std::move(event));
  StepId rest = model.add(Step{StepKind::kSequence, {}, "S", "T"});
  StepId conditional = model.add(Step{.kind = StepKind::kCollectExpression, .expression = value});
  for (int i = 0; i < 300; ++i) {
    Event gate{{}, EventKind::kGate, Connective::kNand};
    gate.arguments.assign(i < 100 ? 2 : 1, {formula});
    formula = model.add(std::move(gate));
    const StepId path = model.add(Step{StepKind::kPath, {}, "on", "T", {rest}});
    rest = model.add(Step{StepKind::kFork, {}, "F", "T", {path}});
    conditional = model.add(
        Step{.kind = StepKind::kIf, .children = {conditional}, .expression = model.add_number(1)});
  }
  const StepId collect = model.add(Step{.kind = StepKind::kCollectFormula, .formula = {formula}});
  model.add(EventTree{{"T"}, {{"F"}}, model.add(Step{.children = {collect, conditional, rest}})});
  model.add_sequence({{"S"}, "T"});
  model.add(Initiator{{"I"}, "T", model.add_number(3)});
  resolve(model, Budget());
  check_close(brute_force(Converted(model).model), {{"I:S", 3 * 0.5 * 0.5}});
}

TEST_CASE("public data: written plant models reach the same sequences in random states") {
  if (!std::filesystem::exists(FTBDD_PUBLIC_DATA)) {
    MESSAGE("SKIPPED: the public data is absent");
    return;
  }
  for (const std::string name : {"pwr/LOOPGR-1.JSInp", "pwr-mef/FRI-MCR-1.xml"}) {
    const Model model = model_of(read_file(FTBDD_PUBLIC_DATA "/" + name));
    const Converted converted(model);
    const auto letters = [](std::string text) {
      std::erase_if(text, [](char c) { return c == '_' || c == '-' || c == '/' || c == '.'; });
      return text;
    };
    size_t reached = 0;
    for (uint64_t seed = 0; seed < 30; ++seed) {
      const auto outcomes_of = [&](const Model& either) {
        Values plain;
        const Failed failed = [&](const Event& event) {
          return mix(seed, std::hash<std::string>()(letters(event.name))) % (3 + seed) == 0;
        };
        for (const auto& entry : outcomes(either, failed))
          plain[letters(entry.first)] = entry.second;
        return plain;
      };
      const Values expected = outcomes_of(model);
      check_close(outcomes_of(converted.model), expected);
      reached += expected.size();
    }
    CHECK(reached > 0);
  }
}

TEST_CASE("writer: a name is a plain identifier wherever the schema wants one") {
  const Model model = model_of(mef(R"(
      <define-initiating-event name='I' event-tree='T'><event name='on'/></define-initiating-event>
      <define-initiating-event-group name='nobody'/>
      <define-event-tree name='T'><define-sequence name='S'/><initial-state>
      <set-house-event name='f.h'><true/></set-house-event>
      <collect-formula><and><event name='f.h'/><event name='a'/></and></collect-formula>
      <sequence name='S'/></initial-state></define-event-tree>
      <define-fault-tree name='f'><define-house-event name='h' role='private'/>
      <define-house-event name='on'><true/></define-house-event>
      <define-basic-event name='a'><attributes><attribute name='room no.' value=''/></attributes>
      <float value='0.5'/></define-basic-event></define-fault-tree>)"));
  std::string text;
  write_mef(model, [&](std::string_view bytes) { text += bytes; });
  for (const char* part :
       {R"(<set-house-event name="f_h">)", R"(<attribute name="room_no_" value=""/>)",
        R"(<gate name="formula-1"/>)"}) {
    CHECK_MESSAGE(text.find(part) != std::string::npos, text);
  }
  CHECK(text.find("nobody") == std::string::npos);
  check_close(brute_force(model_of(text)), {{"I:S", 0.5}});
}

}  // namespace
}  // namespace ftbdd::test

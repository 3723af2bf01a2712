// Models built in memory, against closed forms.
#include <array>
#include <cmath>

#include "client.hpp"

using namespace client;

namespace {

double value_of(const Model& model, const char* name, const std::string& settings = "{}") {
  return number(run(analysis_of(model, settings)), name);
}

ftbdd_id step(const Model& model, int32_t kind, const char* name, const Ids& operands = {}) {
  return model.get<ftbdd_id>(ftbdd_model_add_step, "tree", kind, name, operands.data(),
                             length(operands), FTBDD_DIRECTION_FORWARD);
}

// The gate "both" over two events, which the test then makes dependent.
struct Pair {
  Model model;
  Ids members{model.event("a", 0.5), model.event("b", 0.5)};
  ftbdd_id both = model.gate("both", FTBDD_GATE_AND, members);

  double at_100_hours() const { return value_of(model, "both", R"({"mission_time": 100})"); }
};

}  // namespace

TEST_CASE("every connective has its probability") {
  const Model model;
  const ftbdd_id a = model.event("a", 0.1);
  const ftbdd_id b = model.event("b", 0.2);
  const auto c = model.get<ftbdd_id>(ftbdd_model_refer, "c");
  const auto house =
      model.get<ftbdd_id>(ftbdd_model_add_event, "h", FTBDD_EVENT_KIND_HOUSE, FTBDD_ID_TRUE);
  const std::vector<std::pair<ftbdd_id, double>> cases{
      {model.gate("", FTBDD_GATE_AND, {a, -b, house, FTBDD_ID_TRUE}), 0.08},
      {model.gate("", FTBDD_GATE_OR, {a, b, FTBDD_ID_FALSE}), 0.28},
      {model.gate("", FTBDD_GATE_NOT, {a}), 0.9},
      {model.gate("", FTBDD_GATE_XOR, {a, b}), 0.26},
      {model.gate("", FTBDD_GATE_IFF, {a, b}), 0.74},
      {model.gate("", FTBDD_GATE_NAND, {a, b}), 0.98},
      {model.gate("", FTBDD_GATE_NOR, {a, b}), 0.72},
      {model.gate("", FTBDD_GATE_IMPLY, {a, b}), 0.92},
      {model.gate("", FTBDD_GATE_AT_LEAST, {a, b, c}, 2), 0.098},
      {model.gate("", FTBDD_GATE_CARDINALITY, {a, b, c}, 2, 2), 0.092},
      {model.gate("", FTBDD_GATE_SUCCESS, {b}), 0.8}};
  model.event("c", 0.3);
  for (const auto& [id, value] : cases) model.gate(std::to_string(id), FTBDD_GATE_OR, {id});
  const Results results = run(analysis_of(model));
  for (const auto& [id, value] : cases)
    CHECK(number(results, std::to_string(id).c_str()) == near(value));
}

TEST_CASE("sequences given as lists are solved, totalled and written as MEF") {
  const Model model;
  const ftbdd_id shared = model.event("shared", 0.1);
  const ftbdd_id first = model.gate("first", FTBDD_GATE_OR, {shared, model.event("a", 0.2)});
  const ftbdd_id second = model.gate("second", FTBDD_GATE_OR, {shared, model.event("b", 0.3)});
  model(ftbdd_model_add_sequence, "tree", "ok", Ids{-first}.data(), 1);
  model(ftbdd_model_add_sequence, "tree", "late", Ids{first, -second}.data(), 2);
  model(ftbdd_model_add_sequence, "tree", "lost", Ids{first, second}.data(), 2);
  CHECK(ftbdd_model_add_sequence(model, "tree", "lost", nullptr, 0) == FTBDD_ERROR_INPUT);
  model(ftbdd_model_add_initiator, "trip", nullptr, model.number(2));
  model(ftbdd_model_add_to_initiator_group, "transients", "tree", "trip");
  model(ftbdd_model_add_consequence, "slow", "trip", "late");
  model(ftbdd_model_add_consequence, "fast", "trip", "lost");
  model(ftbdd_model_add_to_consequence_group, "damage", "slow");
  model(ftbdd_model_add_to_consequence_group, "damage", "fast");
  model(ftbdd_model_set_label, FTBDD_ITEM_SEQUENCE, "tree.lost", "Both systems fail");
  model(ftbdd_model_set_label, FTBDD_ITEM_FUNCTIONAL_EVENT, "tree.first", "The first system");
  model(ftbdd_model_set_attribute, FTBDD_ITEM_EVENT, "a", "room", "B12");

  const Results results = run(analysis_of(model));
  CHECK(number(results, "trip:ok") == near(2 * 0.9 * 0.8));
  CHECK(number(results, "trip:late") == near(2 * 0.9 * 0.2 * 0.7));
  CHECK(number(results, "damage") == near(2 * 0.28));
  CHECK(number(results, "damage", FTBDD_RESULT_SCOPE) == FTBDD_SCOPE_CONSEQUENCE);
  CHECK(text(results, "trip:lost", FTBDD_RESULT_LABEL) == "Both systems fail");
  CHECK(text(results, "trip:lost", FTBDD_RESULT_INITIATOR) == "trip");
  // The success deletes the cut set {shared}, and leaves {a} as it is.
  CHECK(value_of(model, "trip:late", R"({"method": "mcub", "success": "delete-term"})") ==
        near(0.4));

  const std::string mef = model.mef();
  CHECK(mef.find("The first system") != std::string::npos);
  CHECK(mef.find("B12") != std::string::npos);
  const Model copy;
  copy.load(mef);
  CHECK(value_of(copy, "trip:lost") == near(2 * (0.1 + 0.9 * 0.06)));
}

TEST_CASE("steps build forks, branches, rules, conditions and settings of events") {
  const Model model;
  const ftbdd_id a = model.event("a", 0.1);
  const auto down = model.get<ftbdd_id>(ftbdd_model_add_named_expression, "test-functional-event",
                                        "cooling", "down");
  const ftbdd_id halve = step(model, FTBDD_STEP_COLLECT_EXPRESSION, nullptr, {model.number(0.5)});
  model(ftbdd_model_add_routine, FTBDD_ITEM_RULE, nullptr, "recovery",
        step(model, FTBDD_STEP_IF, nullptr, {down, halve}));
  model(ftbdd_model_add_routine, FTBDD_ITEM_SEQUENCE, "tree", "good",
        step(model, FTBDD_STEP_RULE, "recovery"));
  model(ftbdd_model_add_routine, FTBDD_ITEM_SEQUENCE, "tree", "bad",
        step(model, FTBDD_STEP_RULE, "recovery"));
  model(ftbdd_model_add_routine, FTBDD_ITEM_BRANCH, "tree", "end",
        step(model, FTBDD_STEP_SEQUENCE, "bad"));
  const ftbdd_id fork = step(model, FTBDD_STEP_FORK, "cooling",
                             {step(model, FTBDD_STEP_PATH, "up",
                                   {step(model, FTBDD_STEP_COLLECT_FORMULA, nullptr, {-a}),
                                    step(model, FTBDD_STEP_SEQUENCE, "good")}),
                              step(model, FTBDD_STEP_PATH, "down",
                                   {step(model, FTBDD_STEP_COLLECT_FORMULA, nullptr, {a}),
                                    step(model, FTBDD_STEP_BRANCH, "end")})});
  const ftbdd_id worsen = step(model, FTBDD_STEP_SET_BASIC_EVENT, "a", {model.number(0.4)});
  model(ftbdd_model_add_event_tree, "tree", step(model, FTBDD_STEP_BLOCK, nullptr, {worsen, fork}));
  model(ftbdd_model_add_functional_event, "tree", "cooling");
  model(ftbdd_model_add_initiator, "trip", "tree", FTBDD_ID_NONE);
  CHECK(value_of(model, "trip:good") == near(0.6));
  CHECK(value_of(model, "trip:bad") == near(0.2));
}

TEST_CASE("an alignment averages its phases") {
  const Model model;
  const auto out =
      model.get<ftbdd_id>(ftbdd_model_add_event, "out", FTBDD_EVENT_KIND_HOUSE, FTBDD_ID_FALSE);
  model.gate("top", FTBDD_GATE_OR, {out, model.event("a", 0.1)});
  const Ids phases{step(model, FTBDD_STEP_PATH, "running"),
                   step(model, FTBDD_STEP_PATH, "repair",
                        {step(model, FTBDD_STEP_SET_HOUSE_EVENT, "out", {FTBDD_ID_TRUE})})};
  model(ftbdd_model_add_alignment, "year", phases.data(), std::array{0.75, 0.25}.data(), 2);
  const Results results = run(analysis_of(model, R"({"alignment": "year"})"));
  CHECK(number(results, "top") == near(0.75 * 0.1 + 0.25));
  CHECK(number(results, "top", FTBDD_PHASE_VALUE, 1) == 1);
}

TEST_CASE("a substitution removes an impossible cut set") {
  const Model model;
  const Ids both{model.event("a", 0.1), model.event("b", 0.2)};
  model.gate("top", FTBDD_GATE_OR, {model.gate("", FTBDD_GATE_AND, both), model.event("c", 0.3)});
  model(ftbdd_model_add_substitution, "exclusive", model.gate("", FTBDD_GATE_AND, both), nullptr, 0,
        FTBDD_ID_FALSE);
  CHECK(value_of(model, "top", R"({"method": "rare-event"})") == near(0.3));
}

TEST_CASE("a list of cut sets from another tool is quantified") {
  const Model model;
  const ftbdd_id a = model.event("a", 0.5);
  model(ftbdd_model_add_event, "trip", FTBDD_EVENT_KIND_INITIATING, model.number(3), nullptr);
  model(ftbdd_model_add_cut_set, "list", "trip", nullptr, Ids{a, model.event("b", 0.2)}.data(), 2);
  model(ftbdd_model_add_cut_set, "list", "trip", nullptr, Ids{a, model.event("c", 0.4)}.data(), 2);
  CHECK(value_of(model, "list", R"({"method": "mcs-bdd"})") == near(3 * 0.5 * (1 - 0.8 * 0.6)));
}

TEST_CASE("a beta-factor group adds its common cause") {
  const Model model;
  const Ids pumps{model.get<ftbdd_id>(ftbdd_model_refer, "a"),
                  model.get<ftbdd_id>(ftbdd_model_refer, "b")};
  model.gate("top", FTBDD_GATE_AND, pumps);
  model(ftbdd_model_add_ccf_group, "pumps", "beta-factor", pumps.data(), 2, model.number(0.1),
        Ids{model.number(0.2)}.data(), nullptr, 1);
  CHECK(value_of(model, "top") == near(0.02 + 0.98 * 0.08 * 0.08));
}

TEST_CASE_FIXTURE(Pair, "each way to give a joint law matches its closed form") {
  const ftbdd_id* ids = members.data();
  const double one_fails = -std::expm1(-0.1);
  SUBCASE("table") {
    model(ftbdd_model_add_group_table, "g", ids, 2, std::array<uint64_t, 3>{0, 1, 3}.data(),
          std::array{0.9, 0.07, 0.03}.data(), 3);
    CHECK(at_100_hours() == near(0.03));
  }
  SUBCASE("by count") {
    model(ftbdd_model_add_group_by_count, "g", ids, 2, std::array{0.9, 0.08, 0.02}.data(), 3);
    CHECK(at_100_hours() == near(0.02));
  }
  SUBCASE("chain") {
    model(ftbdd_model_add_group_chain, "g", ids, 2, 1, std::array<uint64_t, 2>{0, 2}.data(),
          std::array{1.0, 0.0}.data(), 2, Ids{0}.data(), Ids{1}.data(), std::array{1e-3}.data(), 1);
    CHECK(at_100_hours() == near(one_fails));
  }
  SUBCASE("callback") {
    const ftbdd_law_fn law = [](void* /*user*/, double time, double* states, int32_t count) {
      std::fill_n(states, count, 0);
      states[0] = 1 - (states[3] = time / 1e4);
      return 0;
    };
    model(ftbdd_model_add_group_callback, "g", ids, 2, 0, law, nullptr);
    CHECK(at_100_hours() == near(0.01));
  }
  SUBCASE("load sharing") {
    model(ftbdd_model_add_group_load_sharing, "g", ids, 2, std::array{1e-3, 2e-3}.data(), 2, 0, 1);
    CHECK(at_100_hours() == near(1 - 1.2 * std::exp(-0.2)));
  }
  SUBCASE("shared repair") {
    model(ftbdd_model_add_group_shared_repair, "g", ids, 2, 1, 10, 1);
    CHECK(at_100_hours() == near(0.02 / 1.22));
  }
  SUBCASE("cold standby") {
    model(ftbdd_model_add_group_standby, "g", ids, 2, 1, 1e-3, 0, 0, 1);
    CHECK(at_100_hours() == near(1 - 1.1 * std::exp(-0.1)));
  }
}

TEST_CASE("a failed load leaves the model as it was") {
  const Model model = example("cooling.xml");
  const std::string before = model.mef();
  const std::string broken =
      "<opsa-mef><define-fault-tree name='t'><define-basic-event "
      "name='new'/>\n<define-nonsense/></define-fault-tree></opsa-mef>";
  CHECK(ftbdd_model_load_buffer(model, broken.data(), length(broken), "more.xml", 0) != FTBDD_OK);
  CHECK(model.says("more.xml:2"));
  CHECK(ftbdd_model_load_file(model, "no such file", 0) == FTBDD_ERROR_IO);
  CHECK(model.mef() == before);
}

TEST_CASE("a check counts the definitions, and warns") {
  const Model model;
  model.gate("top", FTBDD_GATE_OR,
             {model.event("a", 0.1), model.get<ftbdd_id>(ftbdd_model_refer, "b")});
  Listing summary;
  model(ftbdd_model_check, summary.receive());
  CHECK(summary.get<int64_t>(ftbdd_listing_integer, FTBDD_MODEL_BASIC_EVENTS, 0) == 2);
  CHECK(summary.get<const char*>(ftbdd_listing_text, FTBDD_TOP_GATE_NAME, 0) == std::string("top"));
  CHECK(summary.get<int32_t>(ftbdd_listing_rows, FTBDD_NOTE_TEXT) == 1);
  model.gate("b", FTBDD_GATE_OR, {model.get<ftbdd_id>(ftbdd_model_refer, "top")});
  CHECK(ftbdd_model_check(model, summary.receive()) == FTBDD_ERROR_INPUT);
  CHECK(model.says("cycle"));
}

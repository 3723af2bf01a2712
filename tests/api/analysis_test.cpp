// An analysis and its model, and the host's overrides.
#include <array>
#include <cmath>

#include "client.hpp"

using namespace client;

namespace {

double probability_in(const Analysis& analysis, const char* event) {
  return analysis.get<double>(ftbdd_analysis_get_probability, event);
}

}  // namespace

TEST_CASE("overrides are set, read and withdrawn one by one, without a rebuild") {
  const Model model;
  const auto rate =
      model.get<ftbdd_id>(ftbdd_model_add_parameter, "rate", model.number(1e-3), "hours-1");
  model(ftbdd_model_add_parameter, "twice", model.expression("add", {rate, rate}), nullptr,
        nullptr);
  const ftbdd_id law =
      model.expression("exponential", {rate, model.expression("system-mission-time")});
  const auto pump = model.get<ftbdd_id>(ftbdd_model_add_event, "pump", FTBDD_EVENT_KIND_BASIC, law);
  model.gate("top", FTBDD_GATE_AND, {pump, model.event("b", 0.5)});
  const Analysis analysis = analysis_of(model, R"({"mission_time": 100})");
  CHECK(number(run(analysis), "top") == near(-0.5 * std::expm1(-0.1)));
  analysis(ftbdd_analysis_set_parameter, "rate", 2e-3);
  analysis(ftbdd_analysis_set_mission_time, 200);
  analysis(ftbdd_analysis_set_probability, "b", 0.25);
  CHECK(analysis.get<double>(ftbdd_analysis_get_mission_time) == 200);
  CHECK(analysis.get<double>(ftbdd_analysis_get_parameter, "rate") == 2e-3);
  CHECK(analysis.get<double>(ftbdd_analysis_get_parameter, "twice") == near(4e-3));
  CHECK(probability_in(analysis, "pump") == near(-std::expm1(-0.4)));
  CHECK(probability_in(analysis, "b") == 0.25);
  const auto check_top = [&](double expected) {
    const Results results = run(analysis);
    CHECK(number(results, "top") == near(expected));
    CHECK(number(results, "top", FTBDD_RUN_REBUILT) == 0);
  };
  check_top(-0.25 * std::expm1(-0.4));
  analysis(ftbdd_analysis_set_probability, "pump", 1);
  analysis(ftbdd_analysis_reset_parameter, "rate");
  check_top(0.25);
  analysis(ftbdd_analysis_reset_probability, "pump");
  check_top(-0.25 * std::expm1(-0.2));
  analysis(ftbdd_analysis_reset);
  check_top(-0.5 * std::expm1(-0.2));
  CHECK(ftbdd_analysis_reset_probability(analysis, "top") == FTBDD_ERROR_NOT_FOUND);
  CHECK(ftbdd_analysis_reset_parameter(analysis, "rat") == FTBDD_ERROR_NOT_FOUND);
}

TEST_CASE("each kind of event has a current value") {
  const Model model;
  const Ids pair{model.event("a", 0.5), model.event("b", 0.5)};
  model(ftbdd_model_add_group_by_count, "pair", pair.data(), 2, std::array{0.7, 0.2, 0.1}.data(),
        3);
  model(ftbdd_model_add_event, "trip", FTBDD_EVENT_KIND_INITIATING, model.number(3), nullptr);
  model(ftbdd_model_add_event, "house", FTBDD_EVENT_KIND_HOUSE, FTBDD_ID_TRUE, nullptr);
  model(ftbdd_model_add_event, "unknown", FTBDD_EVENT_KIND_BASIC, FTBDD_ID_NONE, nullptr);
  model.gate("top", FTBDD_GATE_AND, pair);
  const Analysis analysis = analysis_of(model);
  CHECK(probability_in(analysis, "house") == 1);
  CHECK(probability_in(analysis, "a") == near(0.2));
  analysis(ftbdd_analysis_set_probability, "house", 0);
  analysis(ftbdd_analysis_set_probability, "b", 1);
  CHECK(probability_in(analysis, "house") == 0);
  CHECK(probability_in(analysis, "a") == near(0.5));
  CHECK(probability_in(analysis, "trip") == 3);
  CHECK(std::isnan(probability_in(analysis, "unknown")));
}

TEST_CASE("a what-if batch leaves the last override of an event in place, under any of its names") {
  const Model model;
  model.load(R"(<opsa-mef><define-fault-tree name="tree">
    <define-gate name="top"><and><event name="a"/><event name="b"/></and></define-gate>
    <define-basic-event name="a"><float value="0.1"/></define-basic-event>
    <define-basic-event name="b"><float value="0.2"/></define-basic-event>
    </define-fault-tree></opsa-mef>)");
  const Analysis analysis = analysis_of(model);
  analysis(ftbdd_analysis_set_probability, "tree.a", 0.25);
  analysis(ftbdd_analysis_set_probability, "a", 0.5);
  std::string table;
  const auto what_if = [&](std::string_view rows) {
    return ftbdd_analysis_what_if_buffer(analysis, rows.data(), std::ssize(rows), "rows",
                                         FTBDD_FORMAT_CSV, nullptr, append_to, &table, nullptr);
  };
  ok(what_if("scenario,b\nfirst,failed\nsecond,\n"), analysis);
  CHECK(table.find("first,0.5") != std::string::npos);
  CHECK(table.find("second,0.1") != std::string::npos);
  CHECK(what_if("scenario,b,top\nthird,failed,0.5\n") == FTBDD_ERROR_INPUT);
  CHECK(analysis.says("rows:2"));
  CHECK(number(run(analysis), "top") == near(0.1));
}

TEST_CASE("an analysis that takes a model leaves it empty and usable") {
  const Model model;
  const ftbdd_id old = model.event("a", 0.1);
  const Ids members{model.get<ftbdd_id>(ftbdd_model_refer, "x"),
                    model.get<ftbdd_id>(ftbdd_model_refer, "y")};
  model(ftbdd_model_add_ccf_group, "pair", "beta-factor", members.data(), 2, model.number(0.2),
        Ids{model.number(0.1)}.data(), nullptr, 1);
  model(ftbdd_model_add_sequence, "tree", "lost", &old, 1);
  model(ftbdd_model_add_initiator, "trip", "tree", model.number(2));
  Analysis analysis;
  model(ftbdd_analysis_take_model, analysis.receive());
  CHECK(number(run(analysis), "trip:lost") == near(0.2));
  CHECK(probability_in(analysis, "[x]") == near(0.18));
  Listing summary;
  analysis(ftbdd_analysis_list_model, summary.receive());
  CHECK(summary.get<int64_t>(ftbdd_listing_integer, FTBDD_MODEL_BASIC_EVENTS, 0) == 4);

  model.gate("top", FTBDD_GATE_OR, {model.event("b", 0.3)});
  CHECK(ftbdd_model_add_gate(model, "g", FTBDD_GATE_OR, 0, 0, &old, 1, nullptr) ==
        FTBDD_ERROR_ARGUMENT);
  CHECK(model.mef().find("trip") == std::string::npos);
  CHECK(number(run(analysis_of(model)), "top") == near(0.3));
}

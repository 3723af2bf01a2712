#include <cmath>

#include "client.hpp"

using namespace client;

TEST_CASE("fields hold what was computed, and say what was not") {
  const Results results = run(analysis_of(
      small_model(), R"({"cut_sets": true, "gates": true, "importance.groups.pair": ["a", "b"]})"));
  const double top = 0.1 + 0.9 * 0.14;
  CHECK(text(results, "top", FTBDD_CUT_SETS_COUNT) == "2");
  CHECK(number(results, "top", FTBDD_ORDER_COUNT, 1) == 2);
  CHECK(number(results, "top", FTBDD_RESULT_IS_EXACT) == 1);
  CHECK(number(results, "top", FTBDD_IMPORTANCE_MIF, 0) == near(0.86));
  CHECK(number(results, "top", FTBDD_IMPORTANCE_RAW, 0) == near(1 / top));
  CHECK(number(results, "top", FTBDD_IMPORTANCE_RRW, 0) == near(top / 0.14));
  CHECK(number(results, "top", FTBDD_IMPORTANCE_GIVEN_WORKING, 2) == near(0.28));
  const auto literal = static_cast<int32_t>(number(results, "top", FTBDD_IMPORTANCE_EVENT, 1));
  CHECK(text(results, "top", FTBDD_EVENT_NAME, literal - 1) == "b");
  CHECK(text(results, "top", FTBDD_IMPORTANCE_NAME, 3) == "pair");
  CHECK(number(results, "top", FTBDD_DIAGRAM_VARIABLES) == 3);

  int32_t rows = 0;
  int64_t whole = 0;
  CHECK(ftbdd_results_rows(results, 0, FTBDD_CURVE_TIME, &rows) == FTBDD_ERROR_NOT_FOUND);
  CHECK(results.says("no time analysis"));
  CHECK(ftbdd_results_rows(results, 0, 99999, &rows) == FTBDD_ERROR_NOT_FOUND);
  CHECK(ftbdd_results_rows(results, 1, FTBDD_RESULT_NAME, &rows) == FTBDD_ERROR_ARGUMENT);
  CHECK(ftbdd_results_integer(results, 0, FTBDD_RESULT_VALUE, 0, &whole) == FTBDD_ERROR_ARGUMENT);
  CHECK(ftbdd_results_integer(results, 0, FTBDD_RESULT_SCOPE, 1, &whole) == FTBDD_ERROR_ARGUMENT);
}

TEST_CASE("curves and samples are read as columns") {
  const Model model;
  const ftbdd_id rate =
      model.expression("uniform-deviate", {model.number(0.5e-3), model.number(1.5e-3)});
  const ftbdd_id law =
      model.expression("exponential", {rate, model.expression("system-mission-time")});
  model.gate("top", FTBDD_GATE_OR,
             {model.get<ftbdd_id>(ftbdd_model_add_event, "a", FTBDD_EVENT_KIND_BASIC, law)});
  const Results results =
      run(analysis_of(model, R"({"mission_time": 100, "time": {"steps": 4, "reliability": true},
      "uncertainty": {"sampling": "latin-hypercube", "quantiles": 0.5}})"));
  std::vector<double> curve(5);
  CHECK(ftbdd_results_numbers(results, 0, FTBDD_CURVE_TIME, curve.data(), 4) ==
        FTBDD_ERROR_ARGUMENT);
  results(ftbdd_results_numbers, 0, FTBDD_CURVE_UNAVAILABILITY, curve.data(), 5);
  CHECK(curve[2] == near(-std::expm1(-0.05)));
  CHECK(number(results, "top", FTBDD_CURVE_CONDITIONAL_INTENSITY, 2) == near(1e-3));
  CHECK(number(results, "top", FTBDD_RELIABILITY_PFH) == near(-std::expm1(-0.1) / 100, 1e-8));
  CHECK(number(results, "top", FTBDD_UNCERTAINTY_TRIALS) == 1000);
  CHECK(number(results, "top", FTBDD_QUANTILE_VALUE) == near(-std::expm1(-0.1), 2e-3));
}

TEST_CASE("the paths of a listed diagram sum to the target's probability") {
  Listing diagram;
  analysis_of(small_model())(ftbdd_analysis_list_diagram, "top", 100, diagram.receive());
  const auto at = [&](int32_t field, int32_t row) {
    return diagram.get<double>(ftbdd_listing_number, field, row);
  };
  const auto below = [&](const auto& self, double node) -> double {
    double sum = node == 0 ? 1 : 0;
    for (int32_t edge = 0; edge < diagram.get<int32_t>(ftbdd_listing_rows, FTBDD_EDGE_TO); ++edge) {
      if (at(FTBDD_EDGE_FROM, edge) != node) continue;
      sum += at(FTBDD_EDGE_PROBABILITY, edge) * self(self, at(FTBDD_EDGE_TO, edge));
    }
    return sum;
  };
  CHECK(at(FTBDD_ENTRY_FACTOR, 0) * below(below, at(FTBDD_ENTRY_NODE, 0)) == near(0.226));
}

// A list that is cut off under some probabilities must not serve for larger ones.
#include <array>
#include <cmath>

#include "analysis/harness.hpp"

namespace ftbdd::test {
namespace {

constexpr auto kMethods = std::to_array({"method=mcub", "method=rare-event cut_sets.engine=zbdd",
                                         "method=mcs-bdd cut_sets.engine=truncated-bdd"});

TEST_CASE("a pair that has just been tested keeps its cut set over time") {
  Model model = tree_of("a * b", {});
  for (const char* name : {"a", "b"}) {
    add_basic_event(
        model, name,
        add_operation(model, Operator::kPeriodicTest,
                      {model.add_number(1e-3), model.add_number(100), model.add_number(100),
                       add_operation(model, Operator::kMissionTime)}));
  }
  // The integral of (1 - exp(-t / 1000))^2 up to t.
  const auto integral = [](double t) {
    return t + 2e3 * std::expm1(-1e-3 * t) - 500 * std::expm1(-2e-3 * t);
  };
  for (const char* method : kMethods) {
    const Result top =
        solve_top(model, cat(method, " mission_time=301 time.steps=1 cut_sets.cutoff=9e-3"));
    CHECK(top.value == 0);
    CHECK(top.time.value().mean_unavailability ==
          Near{(3 * integral(100) + integral(1)) / 301, 1e-8});
  }
}

TEST_CASE("a cut set that only some samples bring above the cutoff is in those samples") {
  Model model = tree_of("a * b", {{"b", 0.1}});
  add_basic_event(model, "a", add_operation_on(model, Operator::kUniform, {0, 0.2}));
  for (const char* method : kMethods) {
    const Result top = solve_top(
        model, cat(method, " cut_sets.cutoff=0.015 uncertainty.sampling=latin-hypercube"));
    CHECK(top.value == 0);
    CHECK(top.uncertainty.value().mean == Near{0.01, 1e-3});
  }
}

TEST_CASE("a scenario has the cut sets of its own probabilities") {
  for (const char* method : kMethods) {
    Analysis analysis(tree_of("a * b", {{"a", 1e-3}, {"b", 1e-3}}), nullptr);
    analysis.configure(settings_from(cat(method, " cut_sets.cutoff=1e-4")));
    const Results batch = run_batch(analysis, {{"base", 0, {}}, {"failed", 0, {{"a", 1}}}});
    CHECK(batch.scenarios->at(0).values[0] == 0);
    CHECK(batch.scenarios->at(1).values[0] == Near{1e-3});
  }
}

}  // namespace
}  // namespace ftbdd::test

// What grows with the settings counts against the memory limit, and costs only its own section.
#include <cmath>

#include "analysis/harness.hpp"

namespace ftbdd::test {
namespace {

// Any one of each pair: 2^pairs cut sets in a diagram of two nodes a pair.
Model pairs(int count) {
  std::string formula;
  std::map<std::string, double> probabilities;
  for (int i = 0; i < count; ++i) {
    formula += cat(i > 0 ? " * " : "", "(a", i, " + b", i, ')');
    probabilities[cat('a', i)] = probabilities[cat('b', i)] = 0.5;
  }
  return tree_of(formula, probabilities);
}

TEST_CASE("a section that outgrows the memory limit is left out, and the others stay") {
  for (const char* large :
       {"cut_sets.list=1000000", "time.steps=100000", "uncertainty.trials=1000000"}) {
    INFO(std::string(large));
    const Result top = solve_top(pairs(20), cat("limits.memory_mb=1 importance=true ", large));
    CHECK(top.status == FTBDD_LIMIT_MEMORY);
    CHECK((!top.cut_sets && !top.time && !top.uncertainty));
    CHECK(top.value == Near{std::pow(0.75, 20)});
    CHECK(top.importance.value().size() == 40);
  }
}

TEST_CASE("the sections of all targets share the memory limit") {
  // A list of 1,024 sets takes about a quarter of it.
  Model model = pairs(10);
  for (int i = 0; i < 8; ++i) add_gate(model, cat("copy", i), "top");
  const Results results = solve(model, "limits.memory_mb=1 cut_sets.list=1024");
  CHECK(results.results.front().cut_sets.value().items.size() == 1024);
  CHECK(results.results.back().status == FTBDD_LIMIT_MEMORY);
}

}  // namespace
}  // namespace ftbdd::test

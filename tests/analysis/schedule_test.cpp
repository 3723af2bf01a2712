// What cannot finish costs nothing else its result.
#include <cmath>

#include "analysis/harness.hpp"

namespace ftbdd::test {
namespace {

constexpr size_t kPairs = 40;
constexpr const char* kNoDiagramFits = " ordering.plugin=depth-first limits.memory_mb=2 ";

TEST_CASE("the classical value of compare outlives the exact one") {
  constexpr size_t kSide = 20;
  constexpr size_t kAttacks = kSide * kSide * (kSide - 1);
  const Result top =
      solve_top(rooks(kSide, 0.01),
                "ordering.plugin=depth-first limits.memory_mb=4 compare=true cut_sets.cutoff=1e-9");
  CHECK(top.status == FTBDD_LIMIT_MEMORY);
  CHECK(std::isnan(top.value));
  CHECK(top.classical.value() == Near{1 - std::pow(1 - 1e-4, kAttacks)});
  CHECK(top.cut_sets.value().tally->count == cat(kAttacks));
  CHECK(top.bounds);
}

TEST_CASE("a hopeless target leaves the others their values and their sections") {
  Model model = far_pairs(kPairs, false);
  add_gate(model, "easy", "a0 * b0 + x");
  const Results results = solve(
      model, cat(kNoDiagramFits, R"(targets=["top","easy"] importance=true cut_sets.engine=bdd)"));
  CHECK(results.results[0].status == FTBDD_LIMIT_MEMORY);
  const Result& easy = results.results[1];
  CHECK(easy.status == FTBDD_OK);
  CHECK(easy.value == Near{1 - 0.99 * 0.9});
  CHECK(easy.importance.value().size() == 3);
  check_sets(cut_sets_of(results, easy), {{"a0 b0", 0.01}, {"x", 0.1}});
}

}  // namespace
}  // namespace ftbdd::test

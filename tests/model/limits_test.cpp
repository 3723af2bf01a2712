#include <cmath>

#include "model/ccf.hpp"
#include "model/markov_chain.hpp"
#include "model/resolve.hpp"
#include "support/checks.hpp"

namespace ftbdd::test {
namespace {

TEST_CASE("solving a Markov chain obeys the memory limit and cancellation, and can go on after") {
  constexpr size_t kMembers = 30;
  const JointLaw law = shared_repair_law(0.01, {0, 1}, kMembers, "the group");
  constexpr size_t kMatrixBytes = (kMembers + 1) * (kMembers + 1) * sizeof(double);
  const Budget small(2 * kMatrixBytes);
  check_failure([&] { MarkovChain(law).at(100, small); }, "limits.memory_mb", FTBDD_LIMIT_MEMORY);
  CHECK(small.memory()->used() == 0);

  Budget budget;
  const auto control = std::make_shared<Control>();
  budget.start(0, 1, control);
  const MarkovChain chain(law);
  control->cancelled = true;
  check_failure([&] { chain.at(100, budget); }, "cancelled", FTBDD_CANCELLED);
  control->cancelled = false;
  // Without repair the members are independent.
  CHECK(chain.at(100, budget).back() / std::pow(1 - std::exp(-1.0), kMembers) ==
        doctest::Approx(1).epsilon(1e-12));
  CHECK(budget.memory()->used() > 2 * kMatrixBytes);
}

TEST_CASE("the expansion of a CCF group obeys the memory limit") {
  Model model;
  CcfGroup group{{"pumps"}, CcfModel::kAlphaFactor};
  for (int i = 0; i < 12; ++i) {
    group.members.push_back(model.refer(cat('p', i)));
    group.factors.push_back({0, model.add_number(1.0 / 12)});
  }
  model.add(std::move(group));
  const Budget budget(100'000);
  resolve(model, budget);
  check_failure([&] { expand_ccf_groups(model, budget); }, "limits.memory_mb", FTBDD_LIMIT_MEMORY);
  CHECK(model.events.size() < 1000);
}

}  // namespace
}  // namespace ftbdd::test

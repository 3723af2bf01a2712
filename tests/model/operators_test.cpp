#include "model/operators.hpp"

#include <doctest/doctest.h>

namespace ftbdd::test {
namespace {

TEST_CASE("the difference of two large numbers has the right complement") {
  const Number large = Number::of(1e17);
  const Number zero = calculate(Operator::kSub, std::vector{large, large}).number;
  CHECK(zero.q == 1);
  CHECK(calculate(Operator::kAdd, std::vector{large, Number::of(-1e17)}).number.q == 1);
  CHECK(calculate(Operator::kSub, std::vector{zero, Number::of(-0.25)}).number.p == 0.25);
}

}  // namespace
}  // namespace ftbdd::test

#include "model/expression.hpp"

#include <array>

#include "support/text.hpp"

namespace ftbdd {
namespace {

constexpr size_t kMany = SIZE_MAX;

struct Signature {
  std::string_view name;
  size_t least;
  size_t most;
};

// In the order of Operator.
// clang-format off
constexpr auto kSignatures = std::to_array<Signature>({
    {"float", 0, 0}, {"parameter", 0, 0}, {"system-mission-time", 0, 0},
    {"test-initiating-event", 0, 0}, {"test-functional-event", 0, 0},
    {"neg", 1, 1}, {"add", 1, kMany}, {"sub", 1, kMany}, {"mul", 1, kMany}, {"div", 1, kMany},
    {"pi", 0, 0}, {"abs", 1, 1}, {"acos", 1, 1}, {"asin", 1, 1}, {"atan", 1, 1}, {"cos", 1, 1},
    {"cosh", 1, 1}, {"exp", 1, 1}, {"log", 1, 1}, {"log10", 1, 1}, {"mod", 2, 2}, {"pow", 2, 2},
    {"sin", 1, 1}, {"sinh", 1, 1}, {"tan", 1, 1}, {"tanh", 1, 1}, {"sqrt", 1, 1}, {"ceil", 1, 1},
    {"floor", 1, 1}, {"min", 1, kMany}, {"max", 1, kMany}, {"mean", 1, kMany},
    {"not", 1, 1}, {"and", 1, kMany}, {"or", 1, kMany}, {"eq", 2, 2}, {"df", 2, 2}, {"lt", 2, 2},
    {"gt", 2, 2}, {"leq", 2, 2}, {"geq", 2, 2}, {"ite", 3, 3}, {"switch", 1, kMany},
    {"exponential", 2, 2}, {"GLM", 4, 4}, {"Weibull", 4, 4}, {"periodic-test", 4, 11},
    {"uniform-deviate", 2, 2}, {"normal-deviate", 2, 2}, {"lognormal-deviate", 2, 3},
    {"gamma-deviate", 2, 2}, {"beta-deviate", 2, 2}, {"histogram", 3, kMany}});
// clang-format on
static_assert(kSignatures.size() == static_cast<size_t>(Operator::kHistogram) + 1);

}  // namespace

std::string_view name_of(Operator op) { return kSignatures[static_cast<size_t>(op)].name; }

std::optional<Operator> operator_named(std::string_view name) {
  for (size_t i = 0; i < kSignatures.size(); ++i) {
    if (kSignatures[i].name == name) return static_cast<Operator>(i);
  }
  return {};
}

std::optional<std::string> arity_problem(Operator op, size_t count) {
  if (op == Operator::kPeriodicTest && count != 4 && count != 5 && count != 11) {
    return "4, 5 or 11 arguments";
  }
  if (op == Operator::kSwitch && count % 2 == 0) return "cases and then a default value";
  if (op == Operator::kHistogram && (count % 2 == 0 || count < 3)) {
    return "a lower bound and then bins";
  }
  const auto [name, least, most] = kSignatures[static_cast<size_t>(op)];
  if (count >= least && count <= most) return {};
  if (most == kMany) return "at least one argument";
  return least == most ? cat(least, least == 1 ? " argument" : " arguments")
                       : cat(least, " or ", most, " arguments");
}

}  // namespace ftbdd

#include "logic/simulation.hpp"

#include "logic/cone.hpp"
#include "support/at_least.hpp"
#include "support/hash.hpp"

namespace ftbdd {
namespace {

using States = uint64_t;  // a bit for each

// In round r a variable is true with the chance 2^-r, or false with it. The first state has all
// true, and the second none.
States random_states(uint32_t variable, uint32_t round) {
  States states = ~States{0};
  for (uint32_t halving = 0; halving <= round / 2; ++halving)
    states &= mix(mix(variable, round), halving);
  return ((round % 2 == 0 ? states : ~states) | 1U) & ~States{2};
}

States at_least(size_t min, std::span<const States> arguments) {
  std::vector<States> reached(min + 1);
  reached[0] = ~States{0};
  for_each_at_least_step(min, arguments.size(), [&](size_t operand, size_t k) {
    reached[k] |= reached[k - 1] & arguments[operand];
  });
  return reached[min];
}

}  // namespace

std::optional<size_t> find_satisfied(const Graph& graph, std::span<const Formula> formulas,
                                     const std::function<bool(uint32_t)>& may_fail,
                                     const Budget& budget) {
  constexpr uint32_t kRounds = 16;  // down to one failure among 256 events
  const std::vector<uint32_t> nodes = nodes_under(graph, formulas);
  std::vector<States> values(graph.size());
  const auto value_of = [&](Formula formula) {
    return values[node_of(formula)] ^ -States{sign_of(formula)};
  };
  std::vector<States> arguments;
  Ticker ticker(budget);
  for (uint32_t round = 0; round < kRounds; ++round) {
    for (const uint32_t node : nodes) {
      arguments.clear();
      for (const Formula argument : graph.arguments(node)) arguments.push_back(value_of(argument));
      ticker.tick(1 + arguments.size());
      States& value = values[node] = ~States{0};
      switch (graph.op(node)) {
        case Op::kXor: value = arguments[0] ^ arguments[1]; break;
        case Op::kAtLeast: value = at_least(graph.value(node), arguments); break;
        case Op::kAnd:
          for (const States argument : arguments) value &= argument;
          break;
        default: value = may_fail(graph.value(node)) ? random_states(graph.value(node), round) : 0;
      }
    }
    for (size_t at = 0; at < formulas.size(); ++at) {
      if (value_of(formulas[at]) != 0) return at;
    }
  }
  return {};
}

}  // namespace ftbdd

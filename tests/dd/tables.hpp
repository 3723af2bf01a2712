#pragma once

#include <bitset>

#include "analysis/seeds.hpp"
#include "dd/bdd.hpp"
#include "dd/zbdd.hpp"

namespace ftbdd::test {

inline constexpr uint32_t kLevels = 7;
inline constexpr uint32_t kStates = 1U << kLevels;

// A function's value in each state or, for a family, whether it has each set. Bit l is level l.
using Bits = std::bitset<kStates>;

template <class Holds>
Bits tabulate(const Holds& holds) {
  Bits bits;
  for (uint32_t state = 0; state < kStates; ++state) bits[state] = holds(state);
  return bits;
}

inline Bits random_bits(Random& random) {
  const double density = random.fraction() * random.fraction();
  const uint32_t used = random.below(kStates) | random.below(kStates);
  const Bits drawn = tabulate([&](uint32_t /*state*/) { return random.chance(density); });
  return tabulate([&](uint32_t state) { return drawn[state & used]; });
}

// By Shannon's expansion, with no operation but node(). `kernel` is a Bdd or a Zbdd.
template <class Kernel>
dd::Edge build(Kernel& kernel, const Bits& bits, dd::Level level = 0, uint32_t state = 0) {
  if (level == kLevels) return bits[state] ? 1 : 0;
  const dd::Edge high = build(kernel, bits, level + 1, state | 1U << level);
  return kernel.node(level, high, build(kernel, bits, level + 1, state));
}

}  // namespace ftbdd::test

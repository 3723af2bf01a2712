#pragma once

#include <doctest/doctest.h>

#include <algorithm>
#include <cstdlib>
#include <random>
#include <string>
#include <vector>

#include "thinning.hpp"

namespace ftbdd::test {

// Draws the same on every platform, which the standard distributions do not.
class Random {
 public:
  explicit Random(uint64_t seed) : engine_(seed) {}

  uint32_t below(size_t end) { return static_cast<uint32_t>(engine_() % end); }
  uint32_t between(size_t least, size_t most) {
    return static_cast<uint32_t>(least) + below(most - least + 1);
  }
  double fraction() { return static_cast<double>(engine_() >> 11U) * 0x1p-53; }
  bool chance(double probability) { return fraction() < probability; }
  template <class Items>
  auto pick(const Items& items) {
    return items[below(items.size())];
  }
  template <class Items>
  void shuffle(Items& items) {
    for (size_t i = items.size(); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  std::mt19937_64 engine_;
};

// That the seeds reached what the case is about. Fewer of them scatter more.
inline void check_often(uint64_t count, uint64_t least) {
  CHECK(count > least / (kThinning * kThinning));
}

// Runs property(random) for `count` seeds, or FTBDD_TEST_EFFORT times as many.
template <class Property>
void for_seeds(uint64_t count, const Property& property) {
  const char* effort = std::getenv("FTBDD_TEST_EFFORT");
  count = effort != nullptr ? count * std::stoul(effort) : (count + kThinning - 1) / kThinning;
  for (uint64_t seed = 1; seed <= count; ++seed) {
    CAPTURE(seed);
    Random random(seed);
    try {
      property(random);
    } catch (const std::exception& error) {
      FAIL_CHECK("threw: ", std::string(error.what()));
    }
  }
}

}  // namespace ftbdd::test

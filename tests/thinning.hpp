#pragma once

#include <cstdint>

namespace ftbdd::test {

// Divides the number of seeds that a random test runs.
#ifdef FTBDD_TEST_SANITIZED  // where a case takes twenty times as long
inline constexpr uint32_t kThinning = 4;
#else
inline constexpr uint32_t kThinning = 1;
#endif

}  // namespace ftbdd::test

#pragma once

#include <cstdint>

namespace ftbdd::test {

// Divides the number of seeds that a random test runs.
#ifdef FTBDD_TEST_SANITIZED  // where a case takes twenty times as long
inline constexpr uint32_t kThinning = 4;
#else
inline constexpr uint32_t kThinning = 1;
#endif

// For a case that cannot be made smaller, and would take a minute there.
inline constexpr bool kSkipsLongCases = kThinning > 1;

}  // namespace ftbdd::test

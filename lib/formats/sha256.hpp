#pragma once

#include <string>
#include <string_view>

#include "support/budget.hpp"

namespace ftbdd {

// The digest of FIPS 180-4, as 64 hexadecimal digits. Uses the processor's SHA instructions if it
// has them.
std::string sha256(std::string_view bytes, const Budget& budget);
// The same, without those instructions.
std::string portable_sha256(std::string_view bytes, const Budget& budget);

}  // namespace ftbdd

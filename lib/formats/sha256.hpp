#pragma once

#include <string>
#include <string_view>

#include "support/budget.hpp"

namespace ftbdd {

// The digest of FIPS 180-4, as 64 hexadecimal digits.
std::string sha256(std::string_view bytes, const Budget& budget);

}  // namespace ftbdd

#pragma once

#include <array>
#include <string_view>

namespace ftbdd {

// The units of the MEF. The first stands for none.
inline constexpr auto kUnits = std::to_array<std::string_view>(
    {"", "bool", "int", "float", "hours", "hours-1", "demands", "years", "years-1", "fit"});

}  // namespace ftbdd

#pragma once

#include <string_view>

namespace ftbdd {

// In a pattern, * stands for any text and ? for any one character.
inline bool is_pattern(std::string_view name) { return name.find_first_of("*?") != name.npos; }
bool matches(std::string_view pattern, std::string_view text);

}  // namespace ftbdd

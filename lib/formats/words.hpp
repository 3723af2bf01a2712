#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

// Small pieces of text, as readers take them from input and put them into messages.
namespace ftbdd {

// The stated limit on the cells of a CSV row, and on the words of an FTAP line.
inline constexpr size_t kMaxWordsInLine = 1'000'000;

// The text in quotes, shortened if it is long.
std::string excerpt(std::string_view text);
// Removes the first line from `text`, and returns it without its line end.
std::string_view take_line(std::string_view& text);
// Only digits are allowed.
std::optional<uint32_t> parse_count(std::string_view text);

}  // namespace ftbdd

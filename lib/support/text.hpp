#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>

namespace ftbdd {

// The shortest text that reads back as the same number, whatever the locale.
std::string format_number(double value);
// Scientific notation with `digits` significant digits.
std::string format_scientific(double value, int digits);
// At most `digits` significant digits, without an exponent where that is shorter.
std::string format_general(double value, int digits);

// Accepts a leading plus, and Fortran's exponents (1.0D-3, 1.0-103). Nothing for infinity or NaN.
std::optional<double> parse_number(std::string_view text);

std::string_view trim(std::string_view text);
// Removes the text up to the first `end`, and returns it without that.
std::string_view take_until(std::string_view& text, char end);
std::string lower_case(std::string_view text);
bool is_utf8(std::string_view text);
// The length of the longest prefix that is well-formed UTF-8.
size_t utf8_prefix(std::string_view text);
std::string join(std::span<const std::string> words, std::string_view separator);
// "a, b, c and 4 more".
std::string list_briefly(std::span<const std::string> names, size_t most_shown = 5);
// " Did you mean 'x'?" for the nearest candidate, or nothing when none is near.
std::string suggestion(std::string_view word, std::span<const std::string> candidates);

template <class Part>
void append(std::string& text, const Part& part) {
  if constexpr (std::is_same_v<Part, char>) {
    text += part;
  } else if constexpr (std::is_floating_point_v<Part>) {
    text += format_number(part);
  } else if constexpr (std::is_integral_v<Part>) {
    text += std::to_string(part);
  } else {
    text += std::string_view(part);
  }
}

template <class... Parts>
std::string cat(const Parts&... parts) {
  std::string text;
  (append(text, parts), ...);
  return text;
}

}  // namespace ftbdd

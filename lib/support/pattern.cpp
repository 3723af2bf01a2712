#include "support/pattern.hpp"

namespace ftbdd {

// Only the last star need ever take more.
bool matches(std::string_view pattern, std::string_view text) {
  const auto after_character = [&](size_t at) {
    while (++at < text.size() && (static_cast<unsigned char>(text[at]) & 0xC0U) == 0x80U) {
    }
    return at;
  };
  size_t next = 0;
  size_t after_star = pattern.npos;
  size_t taken = 0;
  for (size_t at = 0; at < text.size();) {
    const bool has_more = next < pattern.size();
    if (has_more && pattern[next] == '*') {
      after_star = ++next;
      taken = at;
    } else if (has_more && (pattern[next] == '?' || pattern[next] == text[at])) {
      at = pattern[next++] == '?' ? after_character(at) : at + 1;
    } else if (after_star != pattern.npos) {
      next = after_star;
      at = taken = after_character(taken);
    } else {
      return false;
    }
  }
  return pattern.find_first_not_of('*', next) == pattern.npos;
}

}  // namespace ftbdd

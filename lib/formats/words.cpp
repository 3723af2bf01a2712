#include "formats/words.hpp"

#include <algorithm>
#include <charconv>

#include "support/text.hpp"

namespace ftbdd {

std::string excerpt(std::string_view text) {
  constexpr size_t kLongest = 60;
  const size_t shown = utf8_prefix(text.substr(0, std::min(kLongest, text.find('\n'))));
  return cat('\'', text.substr(0, shown), shown < text.size() ? "...'" : "'");
}

std::string_view take_line(std::string_view& text) { return take_until(text, '\n'); }

std::optional<uint32_t> parse_count(std::string_view text) {
  uint32_t count = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
  if (error != std::errc() || end != text.data() + text.size()) return {};
  return count;
}

}  // namespace ftbdd

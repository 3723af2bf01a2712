#include "support/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>
#include <vector>

#include "support/unicode.hpp"

namespace ftbdd {
namespace {

template <class... Format>
std::string number_text(double value, Format... format) {
  std::array<char, 40> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value, format...).ptr};
}

char lower_letter(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

// Two neighbours that have changed places are one slip.
size_t edit_distance(std::string_view a, std::string_view b) {
  const auto same = [&](size_t i, size_t j) { return lower_letter(a[i]) == lower_letter(b[j]); };
  std::vector<size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), size_t{0});
  std::vector<size_t> above = row;
  std::vector<size_t> two_above = row;
  for (size_t i = 0; i < a.size(); ++i) {
    std::swap(two_above, above);
    std::swap(above, row);
    row[0] = i + 1;
    for (size_t j = 0; j < b.size(); ++j) {
      row[j + 1] = std::min({above[j] + (same(i, j) ? 0 : 1), above[j + 1] + 1, row[j] + 1});
      const bool is_swap = i > 0 && j > 0 && same(i, j - 1) && same(i - 1, j);
      if (is_swap) row[j + 1] = std::min(row[j + 1], two_above[j - 1] + 1);
    }
  }
  return row.back();
}

std::optional<double> parse_plain(std::string_view text) {
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value)) return {};
  return value;
}

}  // namespace

std::string format_number(double value) { return number_text(value); }

std::string format_scientific(double value, int digits) {
  return number_text(value, std::chars_format::scientific, digits - 1);
}

std::string format_general(double value, int digits) {
  return number_text(value, std::chars_format::general, digits);
}

std::optional<double> parse_number(std::string_view text) {
  text = trim(text);
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  if (const auto value = parse_plain(text)) return value;
  std::string spelled(text);
  const size_t mark = spelled.find_first_of("dD+-", 1);
  if (mark == std::string::npos) return {};
  if (lower_letter(spelled[mark]) == 'd') {
    spelled[mark] = 'e';
  } else if (spelled.find('.') < mark && spelled.size() - mark == 4) {
    spelled.insert(mark, "e");  // Fortran drops the letter before a three-digit exponent
  }
  return parse_plain(spelled);
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& c : lower) c = lower_letter(c);
  return lower;
}

std::string_view trim(std::string_view text) {
  constexpr std::string_view kBlanks = " \t\r\n";
  const size_t first = text.find_first_not_of(kBlanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kBlanks) - first + 1);
}

std::string_view take_until(std::string_view& text, char end) {
  const std::string_view part = text.substr(0, text.find(end));
  text.remove_prefix(std::min(text.size(), part.size() + 1));
  return part;
}

size_t utf8_prefix(std::string_view text) {
  size_t at = 0;
  while (at < text.size()) {
    // ASCII is skipped a vector register at a time.
    constexpr size_t kStride = 32;
    if (text.size() - at >= kStride) {
      unsigned char any = 0;
      for (size_t i = 0; i < kStride; ++i) any |= static_cast<unsigned char>(text[at + i]);
      if (any < 0x80) {
        at += kStride;
        continue;
      }
    }
    const auto lead = static_cast<unsigned char>(text[at]);
    if (lead < 0x80) {
      ++at;
      continue;
    }
    const size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || text.size() - at < length) return at;
    unsigned code = lead & (0x7FU >> length);
    for (size_t i = 1; i < length; ++i) {
      const auto next = static_cast<unsigned char>(text[at + i]);
      if ((next & 0xC0U) != 0x80) return at;
      code = code << 6U | (next & 0x3FU);
    }
    const bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
    if (overlong || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) return at;
    at += length;
  }
  return at;
}

bool is_utf8(std::string_view text) { return utf8_prefix(text) == text.size(); }

std::string join(std::span<const std::string> words, std::string_view separator) {
  std::string text;
  for (size_t i = 0; i < words.size(); ++i) text.append(i == 0 ? "" : separator).append(words[i]);
  return text;
}

std::string list_briefly(std::span<const std::string> names, size_t most_shown) {
  if (names.size() <= most_shown) return join(names, ", ");
  return cat(join(names.first(most_shown), ", "), " and ", names.size() - most_shown, " more");
}

std::string suggestion(std::string_view word, std::span<const std::string> candidates) {
  constexpr size_t kLongest = 200;  // comparing takes the product of the lengths
  const std::string* nearest = nullptr;
  // A slip changes a letter or two, and leaves most of the word as it was.
  const size_t most = word.size() < 5 ? word.size() / 3 : std::max<size_t>(2, word.size() / 4);
  size_t least = most + 1;
  const std::string normal = normal_form(word);
  for (const std::string& candidate : candidates) {
    if (word.size() > kLongest || candidate.size() > kLongest) continue;
    if (candidate != word && normal_form(candidate) == normal) {
      return cat(" Did you mean '", candidate,
                 "', which has the same letters in another Unicode form?");
    }
    const size_t gap =
        std::max(word.size(), candidate.size()) - std::min(word.size(), candidate.size());
    const auto is_joint = [&](size_t at) {
      return std::string_view(".:-_").find(candidate[at]) != std::string_view::npos;
    };
    // The word is the whole of the candidate but for a container, an initiator or a train.
    const bool is_part =
        gap > 0 && ((candidate.ends_with(word) && is_joint(gap - 1)) ||
                    (candidate.starts_with(word) && is_joint(word.size()) && gap <= 3));
    if (!is_part && gap >= least) continue;
    const size_t distance = is_part ? std::min<size_t>(most, 1) : edit_distance(word, candidate);
    if (distance < least) {
      least = distance;
      nearest = &candidate;
    }
  }
  return nearest != nullptr ? cat(" Did you mean '", *nearest, "'?") : "";
}

}  // namespace ftbdd

#include "support/encoding.hpp"

#include <algorithm>
#include <array>
#include <boost/locale/utf.hpp>
#include <iterator>

#include "support/converter.hpp"
#include "support/room.hpp"
#include "support/unicode.hpp"

namespace ftbdd {
namespace {

namespace utf = boost::locale::utf;
using namespace std::string_view_literals;

struct TextSource {
  const std::string& name;
  std::string_view encoding;
  std::vector<std::string>& warnings;
};

size_t line_at(std::string_view text, size_t offset) {
  return 1 + static_cast<size_t>(std::ranges::count(text.substr(0, offset), '\n'));
}

// A second copy of the text is made, which may be longer than the first.
Ticker begin_recoding(std::string_view bytes, const Budget& budget) {
  require_room(budget, 3 * bytes.size());
  return Ticker(budget);
}

template <class Unit>
std::string from_wide(std::string_view bytes, bool big_endian, const std::string& name,
                      const Budget& budget) {
  Ticker ticker = begin_recoding(bytes, budget);
  std::vector<Unit> units(bytes.size() / sizeof(Unit));
  for (size_t i = 0; i < units.size() * sizeof(Unit); ++i) {
    ticker.tick();
    const size_t place = big_endian ? sizeof(Unit) - 1 - i % sizeof(Unit) : i % sizeof(Unit);
    const uint32_t byte = static_cast<unsigned char>(bytes[i]);
    units[i / sizeof(Unit)] |= static_cast<Unit>(byte << (8 * place));
  }
  std::string text;
  bool broken = false;
  for (auto at = units.cbegin(); at != units.cend() && !broken;) {
    ticker.tick();
    const utf::code_point code = utf::utf_traits<Unit>::decode(at, units.cend());
    broken = code == utf::illegal || code == utf::incomplete;
    if (!broken) utf::utf_traits<char>::encode(code, std::back_inserter(text));
  }
  if (broken || bytes.size() % sizeof(Unit) != 0) {
    fail(FTBDD_ERROR_INPUT, name, ':', line_at(text, text.size()), ": malformed or cut-off UTF-",
         8 * sizeof(Unit), " text");
  }
  return text;
}

std::string from_windows_1252(std::string_view bytes, const Budget& budget) {
  constexpr std::array<char16_t, 32> kFrom0x80 = {
      0x20AC, 0x81,   0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
      0x2039, 0x0152, 0x8D,   0x017D, 0x8F,   0x90,   0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
      0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x9D,   0x017E, 0x0178};
  Ticker ticker = begin_recoding(bytes, budget);
  std::string text;
  for (const char byte : bytes) {
    ticker.tick();
    const unsigned code = static_cast<unsigned char>(byte);
    utf::utf_traits<char>::encode(code >= 0x80 && code < 0xA0 ? kFrom0x80[code - 0x80] : code,
                                  std::back_inserter(text));
  }
  return text;
}

// The encoding that an XML declaration names.
std::string declared_encoding(std::string_view text) {
  if (!text.starts_with("<?xml")) return "";
  text = text.substr(0, text.find("?>"));
  const size_t open = text.find_first_of("\"'", text.find("encoding"));
  if (open == std::string_view::npos) return "";
  // It goes into messages, and no real name is long or has other characters.
  constexpr size_t kLongestName = 64;
  const size_t length = text.find(text[open], open + 1) - open - 1;
  std::string name(text.substr(open + 1, std::min(length, kLongestName)));
  std::ranges::replace_if(
      name, [](unsigned char c) { return c < ' ' || c > '~'; }, '?');
  return name;
}

// Text in another encoding is hardly ever valid UTF-8, while a file that was saved again as UTF-8
// often keeps its old declaration. ISO 2022 is the exception: it is ASCII with escapes.
std::string from_narrow(std::string bytes, const TextSource& source, const Budget& budget) {
  const size_t valid = utf8_prefix(bytes);
  std::string encoding = declared_encoding(bytes);
  const std::string declared = folded_form(encoding);
  const bool is_declared =
      !declared.empty() && !declared.starts_with("utf") && !declared.ends_with("ascii");
  if (!is_declared) encoding = source.encoding;
  if (valid == bytes.size() && encoding.find("2022") == std::string::npos) return bytes;
  if (encoding.empty()) {
    source.warnings.push_back(cat(source.name, ':', line_at(bytes, valid),
                                  ": the text is not UTF-8, and was read as Windows-1252; the "
                                  "setting encoding can name another, such as CP949 or CP1251"));
  }
  if (encoding.empty() || declared.ends_with("8859-1") || declared.ends_with("1252")) {
    return from_windows_1252(bytes, budget);
  }
  if (!is_known_encoding(encoding)) {
    fail(FTBDD_ERROR_UNSUPPORTED, source.name, ":1: this system cannot read the encoding '",
         encoding, "': save the file as UTF-8");
  }
  Converted converted = convert_to_utf8(bytes, encoding, budget);
  if (converted.is_whole) return std::move(converted.text);
  fail(FTBDD_ERROR_INPUT, source.name, ':', line_at(converted.text, converted.text.size()),
       ": the text is not in the encoding '", encoding, "', which ",
       is_declared ? "it declares" : "the settings name");
}

std::string to_utf8(std::string bytes, const TextSource& source, const Budget& budget) {
  const std::string& name = source.name;
  // Every format begins with ASCII, so zero bytes give away a wide encoding that has no mark.
  const auto zero = [&](size_t at) { return at < bytes.size() && bytes[at] == 0; };
  if (zero(0) && zero(1)) return from_wide<char32_t>(bytes, true, name, budget);
  if (zero(2) && zero(3)) return from_wide<char32_t>(bytes, false, name, budget);
  const bool is_big = zero(0) || bytes.starts_with("\xFE\xFF"sv);
  if (is_big || zero(1) || bytes.starts_with("\xFF\xFE"sv)) {
    return from_wide<char16_t>(bytes, is_big, name, budget);
  }
  return from_narrow(std::move(bytes), source, budget);
}

void unify_line_ends(std::string& text) {
  size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (size_t at = kept; at < text.size(); ++at) {
    const bool is_return = text[at] == '\r';
    const char next = text[at + 1];
    if (is_return && (next == '\n' || (next == '\r' && text[at + 2] == '\n'))) continue;
    text[kept++] = is_return ? '\n' : text[at];
  }
  text.resize(kept);
}

}  // namespace

std::string decode_text(std::string bytes, const std::string& name,
                        std::vector<std::string>& warnings, const Budget& budget,
                        std::string_view encoding) {
  std::string text = to_utf8(std::move(bytes), {name, encoding, warnings}, budget);
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  size_t marks = 0;
  while (std::string_view(text).substr(marks).starts_with(kMark)) marks += kMark.size();
  text.erase(0, marks);
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS editors
  unify_line_ends(text);
  if (const size_t zero = text.find('\0'); zero != std::string::npos) {
    fail(FTBDD_ERROR_INPUT, name, ':', line_at(text, zero),
         ": a zero byte: this is not a text file");
  }
  return text;
}

}  // namespace ftbdd

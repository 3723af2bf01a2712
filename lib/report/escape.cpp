#include "report/escape.hpp"

#include <algorithm>
#include <cstdint>

#include "support/text.hpp"

namespace ftbdd::report {
namespace {

struct Character {
  uint32_t code;
  size_t bytes;
  bool valid;
};

Character first_character(std::string_view text) {
  const uint32_t lead = static_cast<unsigned char>(text[0]);
  if (lead < 0x80) return {lead, 1, true};
  size_t bytes = 2;
  if (lead >= 0xE0) bytes = lead >= 0xF0 ? 4 : 3;
  if (utf8_prefix(text.substr(0, bytes)) != bytes) return {lead, 1, false};
  uint32_t code = lead & (0x7FU >> bytes);
  for (size_t i = 1; i < bytes; ++i) {
    code = code << 6U | (static_cast<unsigned char>(text[i]) & 0x3FU);
  }
  return {code, bytes, true};
}

bool is_blank_control(uint32_t code) { return code == '\t' || code == '\n' || code == '\r'; }

// Includes the marks that reverse the direction of text, which could reorder a number's digits.
bool is_control(uint32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

// East Asian scripts and pictographs take two columns.
size_t columns(uint32_t code) {
  const bool wide = (code >= 0x1100 && code <= 0x115F) || (code >= 0x2E80 && code <= 0xD7A3) ||
                    (code >= 0xF900 && code <= 0xFAFF) || (code >= 0xFE30 && code <= 0xFF60) ||
                    code >= 0x1F300;
  return wide ? 2 : 1;
}

enum class Syntax : uint8_t { kLine, kCsv, kJson };

std::string without_controls(std::string_view text, Syntax syntax) {
  std::string shown;
  while (!text.empty()) {
    const Character next = first_character(text);
    if (is_blank_control(next.code)) {
      shown += syntax == Syntax::kCsv ? text[0] : ' ';
    } else if (next.valid && !is_control(next.code)) {
      shown += text.substr(0, next.bytes);
    } else {
      const bool one_byte = next.code <= 0xFF && syntax != Syntax::kJson;
      shown += one_byte ? "\\x" : "\\u";
      for (uint32_t digit = one_byte ? 2 : 4; digit-- > 0;) {
        shown += "0123456789abcdef"[(next.code >> (4 * digit)) & 0xFU];
      }
    }
    text.remove_prefix(next.bytes);
  }
  return shown;
}

// The length in bytes of the longest start of `text` that fits.
size_t fitting(std::string_view text, size_t width) {
  size_t end = 0;
  while (end < text.size()) {
    const Character next = first_character(text.substr(end));
    if (columns(next.code) > width) break;
    width -= columns(next.code);
    end += next.bytes;
  }
  return end;
}

// Where to end a line of at most `room` bytes: at a space, else after a joint in a name.
size_t line_end(std::string_view text, size_t room) {
  if (room == text.size()) return room;
  if (const size_t space = text.rfind(' ', room); space != std::string_view::npos) return space;
  const size_t joint = text.substr(0, room).find_last_of("-_./:");
  return joint != std::string_view::npos && 2 * joint >= room ? joint + 1 : room;
}

}  // namespace

std::string printable(std::string_view text) { return without_controls(text, Syntax::kLine); }

std::string printable_json(std::string_view json) { return without_controls(json, Syntax::kJson); }

std::string markup(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    switch (c) {
      case '&': escaped += "&amp;"; break;
      case '<': escaped += "&lt;"; break;
      case '>': escaped += "&gt;"; break;
      case '"': escaped += "&quot;"; break;
      case '\'': escaped += "&#39;"; break;
      default: escaped += c;
    }
  }
  return escaped;
}

std::string dot_text(std::string_view text) {
  std::string escaped;
  for (const char c : printable(text)) {
    if (c == '"' || c == '\\') escaped += '\\';
    escaped += c;
    if (c == '&') escaped += "amp;";  // Graphviz reads entities even in a plain label
  }
  return escaped;
}

std::string csv_field(std::string_view text) {
  std::string field = without_controls(text, Syntax::kCsv);
  const size_t first = field.find_first_not_of(' ');
  if (first != std::string::npos && field.find_first_of("=+-@\t\r\n") == first) {
    field.insert(0, "'");
  }
  if (field.find_first_of(",;\"\t\r\n") == std::string::npos) return field;
  std::string quoted = "\"";
  for (const char c : field) quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

size_t width_of(std::string_view text) {
  size_t width = 0;
  while (!text.empty()) {
    const Character next = first_character(text);
    width += columns(next.code);
    text.remove_prefix(next.bytes);
  }
  return width;
}

std::string shorten(std::string_view text, size_t width) {
  std::string shown = printable(text);
  if (fitting(shown, width) == shown.size()) return shown;
  return shown.substr(0, fitting(shown, width - 3)) + "...";
}

std::vector<std::string> wrap(std::string_view text, size_t width, size_t max_lines) {
  const std::string shown = printable(text);
  std::vector<std::string> lines;
  for (std::string_view rest = trim(shown); !rest.empty();) {
    if (lines.size() + 1 == max_lines) {
      lines.push_back(shorten(rest, width));
      break;
    }
    const size_t end = line_end(rest, fitting(rest, std::max<size_t>(width, 2)));
    lines.emplace_back(trim(rest.substr(0, end)));
    rest = trim(rest.substr(end));
  }
  return lines;
}

}  // namespace ftbdd::report

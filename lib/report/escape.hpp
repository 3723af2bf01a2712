#pragma once

#include <string>
#include <string_view>
#include <vector>

// Names and labels come from files that we did not write. These keep them text, and make them fit.
namespace ftbdd::report {

// Valid UTF-8 on one line. A control character or a stray byte becomes a visible code, as "\x1b".
std::string printable(std::string_view text);
// For HTML and SVG, between tags or in a quoted attribute.
std::string markup(std::string_view text);
// JSON on one line that is printable, and still reads back the same.
std::string printable_json(std::string_view json);
// For the inside of a quoted DOT label.
std::string dot_text(std::string_view text);
// A whole field. One that a spreadsheet would take for a formula gets a leading apostrophe.
std::string csv_field(std::string_view text);

// The columns that printable text takes on a terminal.
size_t width_of(std::string_view text);
// Printable, and ending in "..." if it had to be cut. `width` is at least 4.
std::string shorten(std::string_view text, size_t width);
// Printable lines, broken between words where possible. What exceeds `max_lines` becomes "...".
std::vector<std::string> wrap(std::string_view text, size_t width, size_t max_lines = SIZE_MAX);

}  // namespace ftbdd::report

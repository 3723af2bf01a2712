#include "report/svg.hpp"

#include <algorithm>
#include <cmath>

#include "report/escape.hpp"
#include "support/text.hpp"

namespace ftbdd::report {
namespace {

constexpr size_t kLongestTip = 200;

double pixels(double value) { return std::round(10 * value) / 10; }

std::string attribute(std::string_view name, double value) {
  return cat(' ', name, "=\"", pixels(value), '"');
}

std::string pair(Point point) { return cat(pixels(point.x), ' ', pixels(point.y)); }

std::string open(std::string_view element, std::string_view style) {
  return cat('<', element, " class=\"", style, '"');
}

}  // namespace

double text_width(std::string_view text, double size) {
  double ems = 0;
  for (const char c : text) {
    const auto among = [&](std::string_view set) { return set.find(c) != std::string_view::npos; };
    if (among(" .,:-/()[]Ifijlrt")) {
      ems += 0.34;
    } else if (among("MWmw@%")) {
      ems += 0.92;
    } else {
      ems += c >= 'A' && c <= 'Z' ? 0.74 : 0.57;
    }
  }
  return ems * size;
}

std::vector<std::string> fit(std::string_view text, double width, size_t max_lines, double size) {
  constexpr size_t kFewestLetters = 4;
  const std::string start = shorten(text, kLongestTip);
  const auto fits = [&](const std::string& line) { return text_width(line, size) <= width; };
  for (auto letters = static_cast<size_t>(width / (0.45 * size));; --letters) {
    std::vector<std::string> lines = wrap(start, std::max(letters, kFewestLetters), max_lines);
    if (letters <= kFewestLetters || std::ranges::all_of(lines, fits)) return lines;
  }
}

void Svg::polyline(std::span<const Point> points, std::string_view style) {
  if (points.empty()) return;
  body_ += open("path", style) + " d=\"";
  for (const Point& point : points) body_ += cat(&point == points.data() ? 'M' : 'L', pair(point));
  body_ += "\"/>";
}

void Svg::rectangle(Point corner, double width, double height, std::string_view style) {
  body_ += cat(open("rect", style), attribute("x", corner.x), attribute("y", corner.y),
               attribute("width", width), attribute("height", height), "/>");
}

void Svg::circle(Point centre, double radius, std::string_view style) {
  body_ += cat(open("circle", style), attribute("cx", centre.x), attribute("cy", centre.y),
               attribute("r", radius), "/>");
}

void Svg::shape(Point origin, std::string_view outline, std::string_view style) {
  body_ += cat(open("path", style), " d=\"M", pair(origin), outline, "\"/>");
}

void Svg::text(Point at, std::string_view content, std::string_view style, double angle) {
  if (content.empty()) return;
  body_ += cat(open("text", style), attribute("x", at.x), attribute("y", at.y));
  if (angle != 0) body_ += cat(" transform=\"rotate(", angle, ' ', pair(at), ")\"");
  body_ += cat('>', markup(content), "</text>");
}

void Svg::begin_tip(std::string_view tip) {
  body_ += cat("\n<g><title>", markup(shorten(tip, kLongestTip)), "</title>");
}

std::string Svg::finish(double width, double height, std::string_view description) const {
  return cat("<svg role=\"img\" aria-label=\"", markup(shorten(description, kLongestTip)), '"',
             attribute("width", width), attribute("height", height), " viewBox=\"0 0 ",
             pair({width, height}), "\">", body_, "</svg>");
}

}  // namespace ftbdd::report

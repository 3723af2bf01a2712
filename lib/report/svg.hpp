#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ftbdd::report {

// The width of the page's text, in pixels. A wider drawing is scaled down.
inline constexpr double kPageWidth = 880;

struct Point {
  double x;
  double y;
};

// A drawing with the sentences to put under it. Empty when there was nothing to draw.
struct Figure {
  std::string svg{};
  std::string caption{};
};

// Font sizes in pixels, as the style sheet has them. Bold text counts as a larger size.
inline constexpr double kTextSize = 11;
inline constexpr double kSmallSize = 10;
inline constexpr double kBolder = 1.08;

// An estimate in pixels, on the generous side: nothing here can measure a font.
double text_width(std::string_view text, double size = kTextSize);
// The lines of `text` in a box `width` pixels wide.
std::vector<std::string> fit(std::string_view text, double width, size_t max_lines,
                             double size = kTextSize);

// Builds an inline drawing. A `style` is a list of classes from the page's style sheet; all other
// text is escaped here.
class Svg {
 public:
  void line(std::initializer_list<Point> points, std::string_view style) {
    polyline({points.begin(), points.size()}, style);
  }
  void polyline(std::span<const Point> points, std::string_view style);
  void rectangle(Point corner, double width, double height, std::string_view style);
  void circle(Point centre, double radius, std::string_view style);
  // `outline` is path data in relative commands, from `origin`.
  void shape(Point origin, std::string_view outline, std::string_view style);
  // `at` is on the baseline. `angle` is in degrees, clockwise.
  void text(Point at, std::string_view content, std::string_view style, double angle = 0);

  // What is drawn between these two shows `tip` under the pointer.
  void begin_tip(std::string_view tip);
  void end_tip() { body_ += "</g>"; }

  // `description` is for those who cannot see the drawing.
  std::string finish(double width, double height, std::string_view description) const;

 private:
  std::string body_;
};

}  // namespace ftbdd::report

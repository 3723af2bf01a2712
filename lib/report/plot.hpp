#pragma once

#include <span>
#include <string>
#include <vector>

#include "report/svg.hpp"

namespace ftbdd::report {

// A range with round ends and ticks.
class Axis {
 public:
  enum class Scale : uint8_t { kLinear, kLogarithmic };

  // Covers those of `values` that the scale can show.
  Axis(std::string title, Scale scale, std::span<const double> values);

  static bool can_show(Scale scale, double value);
  const std::string& title() const { return title_; }
  const std::vector<double>& ticks() const { return ticks_; }
  std::string tick_text(double tick) const;
  // 0 at the low end, 1 at the high end.
  double fraction(double value) const;

 private:
  void cover_linear(double low, double high);
  void cover_logarithmic(double low, double high);

  std::string title_;
  Scale scale_;
  std::vector<double> ticks_;  // the first and the last are the ends
};

// A frame with two axes and a grid, to draw data on.
class Plot {
 public:
  Plot(Axis x, Axis y, double width, double height);

  Svg& svg() { return svg_; }
  Point at(double x, double y) const;
  // Reference lines across the frame.
  void mark_x(double x, std::string_view text);
  void mark_y(double y, std::string_view text);
  // Adds to the key above the frame.
  void key(std::string_view text, std::string_view style);
  // Writes `text` beside a point, unless it would cover another text or leave the frame.
  void try_label(Point point, std::string_view text);
  // Keeps labels off a point.
  void reserve(Point point);
  std::string finish(std::string_view description) const;

 private:
  struct Box {
    Point low;
    Point high;
  };

  bool is_free(Box box) const;

  Axis x_;
  Axis y_;
  double width_;
  double height_;
  Box frame_;
  double key_end_;
  std::vector<Box> taken_;
  Svg svg_;
};

}  // namespace ftbdd::report

#include "report/plot.hpp"

#include <algorithm>
#include <cmath>

#include "report/summary.hpp"

namespace ftbdd::report {
namespace {

// Beyond these, rounding an end outwards could leave the range of a double.
constexpr double kTiniest = 1e-250;
constexpr double kHugest = 1e250;

}  // namespace

Axis::Axis(std::string title, Scale scale, std::span<const double> values)
    : title_(std::move(title)), scale_(scale) {
  double low = kInfinity;
  double high = -kInfinity;
  for (const double value : values) {
    if (!can_show(scale, value)) continue;
    low = std::min(low, value);
    high = std::max(high, value);
  }
  if (low > high) low = high = 1;
  scale == Scale::kLinear ? cover_linear(low, high) : cover_logarithmic(low, high);
}

bool Axis::can_show(Scale scale, double value) {
  return std::abs(value) < kHugest && (scale == Scale::kLinear || value > kTiniest);
}

void Axis::cover_linear(double low, double high) {
  if (high - low < kTiniest + 1e-4 * std::abs(high)) {
    const double margin = std::abs(high) < kTiniest ? 1 : std::abs(high) / 10;
    low = low >= 0 ? std::max(0.0, low - margin) : low - margin;
    high += margin;
  }
  const double least = (high - low) / 6;
  const double decade = std::pow(10.0, std::floor(std::log10(least)));
  double step = 10 * decade;
  for (const double multiple : {5.0, 2.0, 1.0}) {
    if (multiple * decade >= least) step = multiple * decade;
  }
  const long last = std::lround(std::ceil(high / step - 1e-9));
  for (long i = std::lround(std::floor(low / step + 1e-9)); i <= last; ++i) {
    ticks_.push_back(static_cast<double>(i) * step);
  }
}

void Axis::cover_logarithmic(double low, double high) {
  const long first = std::lround(std::floor(std::log10(low) + 1e-9));
  const long last = std::max(first + 1, std::lround(std::ceil(std::log10(high) - 1e-9)));
  const auto power = [](long exponent) { return std::pow(10.0, static_cast<double>(exponent)); };
  if (last - first > 3) {
    const long step = (last - first + 7) / 8;
    for (long exponent = first; exponent < last + step; exponent += step) {
      ticks_.push_back(power(exponent));
    }
    return;
  }
  for (long exponent = first; exponent <= last; ++exponent) {
    for (const double multiple : {1.0, 2.0, 5.0}) {
      const double tick = multiple * power(exponent);
      if (tick <= low * (1 + 1e-9)) ticks_.clear();
      ticks_.push_back(tick);
      if (tick >= high * (1 - 1e-9) && ticks_.size() > 1) return;
    }
  }
}

std::string Axis::tick_text(double tick) const {
  const double least = std::abs(ticks_.front() == 0 ? ticks_[1] : ticks_.front());
  if (tick == 0 || (least >= 0.01 && ticks_.back() <= 1e5)) return format_general(tick, 6);
  std::string text = format_scientific(tick, 6);
  const size_t exponent = text.find('e');
  const size_t last_digit = text.find_last_not_of('0', exponent - 1);
  const size_t end = text[last_digit] == '.' ? last_digit : last_digit + 1;
  return text.erase(end, exponent - end);
}

double Axis::fraction(double value) const {
  const auto scaled = [&](double v) { return scale_ == Scale::kLinear ? v : std::log10(v); };
  const double low = scaled(ticks_.front());
  const double share = (scaled(value) - low) / (scaled(ticks_.back()) - low);
  return share > 0 ? std::min(share, 1.0) : 0;
}

Plot::Plot(Axis x, Axis y, double width, double height)
    : x_(std::move(x)),
      y_(std::move(y)),
      width_(width),
      height_(height),
      frame_{{72, 26}, {width - 26, height - 42}},
      key_end_(frame_.low.x) {
  for (const double tick : x_.ticks()) {
    const double left = at(tick, y_.ticks().front()).x;
    svg_.line({{left, frame_.low.y}, {left, frame_.high.y}}, "grid");
    svg_.text({left, frame_.high.y + 16}, x_.tick_text(tick), "soft mid");
  }
  for (const double tick : y_.ticks()) {
    const double top = at(x_.ticks().front(), tick).y;
    svg_.line({{frame_.low.x, top}, {frame_.high.x, top}}, "grid");
    svg_.text({frame_.low.x - 7, top + 4}, y_.tick_text(tick), "soft end");
  }
  taken_.push_back({{0, frame_.low.y - 7}, {frame_.low.x - 5, frame_.high.y}});
  svg_.line({frame_.low, {frame_.low.x, frame_.high.y}, frame_.high}, "axis");
  svg_.text({(frame_.low.x + frame_.high.x) / 2, height - 7}, x_.title(), "mid");
  svg_.text({13, (frame_.low.y + frame_.high.y) / 2}, y_.title(), "mid", -90);
}

Point Plot::at(double x, double y) const {
  return {std::lerp(frame_.low.x, frame_.high.x, x_.fraction(x)),
          std::lerp(frame_.high.y, frame_.low.y, y_.fraction(y))};
}

void Plot::mark_x(double x, std::string_view text) {
  const double left = at(x, y_.ticks().front()).x;
  svg_.line({{left, frame_.low.y}, {left, frame_.high.y}}, "mark");
  const double half = text_width(text) / 2 + 5;
  for (const double baseline : {frame_.low.y - 4, frame_.low.y - 16}) {
    const Box box{{left - half, baseline - 9}, {left + half, baseline + 2}};
    if (!is_free(box)) continue;
    taken_.push_back(box);
    return svg_.text({left, baseline}, text, "note mid");
  }
}

void Plot::mark_y(double y, std::string_view text) {
  const Point left = at(x_.ticks().front(), y);
  svg_.line({left, {frame_.high.x, left.y}}, "mark");
  svg_.text({left.x + 5, left.y - 4}, text, "note");
  taken_.push_back({{left.x, left.y - 14}, {left.x + 5 + text_width(text), left.y}});
}

void Plot::key(std::string_view text, std::string_view style) {
  svg_.line({{key_end_, 11}, {key_end_ + 24, 11}}, style);
  svg_.text({key_end_ + 29, 15}, text, "soft");
  key_end_ += 44 + text_width(text);
}

bool Plot::is_free(Box box) const {
  return std::ranges::none_of(taken_, [&](Box other) {
    return box.low.x < other.high.x && other.low.x < box.high.x && box.low.y < other.high.y &&
           other.low.y < box.high.y;
  });
}

void Plot::reserve(Point point) {
  taken_.push_back({{point.x - 3, point.y - 3}, {point.x + 3, point.y + 3}});
}

void Plot::try_label(Point point, std::string_view text) {
  const double width = text_width(text);
  for (const double rise : {0.0, 9.0, -9.0}) {
    for (const bool to_the_right : {true, false}) {
      const double left = to_the_right ? point.x + 7 : point.x - 7 - width;
      const Box box{{left, point.y - rise - 6}, {left + width, point.y - rise + 6}};
      const bool inside =
          left > frame_.low.x && box.high.x < width_ && box.high.y < frame_.high.y + 1;
      if (!inside || !is_free(box)) continue;
      taken_.push_back(box);
      return svg_.text({to_the_right ? left : box.high.x, box.high.y - 2}, text,
                       to_the_right ? "tag" : "tag end");
    }
  }
}

std::string Plot::finish(std::string_view description) const {
  return svg_.finish(width_, height_, description);
}

}  // namespace ftbdd::report

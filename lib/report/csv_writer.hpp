#pragma once

#include <cmath>
#include <utility>

#include "report/escape.hpp"
#include "support/files.hpp"

namespace ftbdd::report {

// Streams the records of RFC 4180. Numbers round-trip, and an undefined one is an empty field.
class CsvWriter {
 public:
  explicit CsvWriter(const Sink& sink) : out_(sink) {}

  template <class... Items>
  void fields(const Items&... items) {
    (field(items), ...);
  }
  template <class... Items>
  void record(const Items&... items) {
    fields(items...);
    out_.write("\r\n");
    first_ = true;
  }
  // `text` is already a valid field.
  void raw(std::string_view text) { out_.write(std::exchange(first_, false) ? "" : ",", text); }
  void flush() { out_.flush(); }

 private:
  template <class T>
  void field(const T& item) {
    if constexpr (std::is_same_v<T, bool>) {
      raw(item ? "true" : "false");
    } else if constexpr (std::is_floating_point_v<T>) {
      raw(std::isnan(item) ? "" : format_number(item == 0 ? 0.0 : item));
    } else if constexpr (std::is_integral_v<T>) {
      raw(std::to_string(item));
    } else {
      raw(csv_field(item));
    }
  }

  Output out_;
  bool first_ = true;
};

}  // namespace ftbdd::report

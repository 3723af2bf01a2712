#pragma once

#include <functional>
#include <variant>

#include "api/arguments.hpp"

namespace ftbdd::api {

// A field of results or of a listing. Its texts belong to the handle.
class Column {
 public:
  // A count that may be too large for any number.
  struct Decimal {
    const char* digits;
  };
  using Cell = std::variant<int64_t, double, const char*, Decimal>;

  template <class T>
  static Cell cell(const T& value) {
    if constexpr (std::is_same_v<T, std::string>) {
      return value.c_str();
    } else if constexpr (std::is_integral_v<T> || std::is_enum_v<T>) {
      return static_cast<int64_t>(value);
    } else {
      return value;
    }
  }

  Column(size_t rows, std::function<Cell(size_t)> at) : rows_(rows), at_(std::move(at)) {}

  size_t rows() const { return rows_; }
  int64_t integer(int32_t row) const;
  double number(int32_t row) const;
  void numbers(double* values, int32_t capacity) const;
  const char* text(int32_t row) const;

 private:
  Cell at(int32_t row) const;

  size_t rows_;
  std::function<Cell(size_t)> at_;
};

double rounded(Column::Decimal count);

}  // namespace ftbdd::api

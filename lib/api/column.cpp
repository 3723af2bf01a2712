#include "api/column.hpp"

#include "support/probability.hpp"

namespace ftbdd::api {

double rounded(Column::Decimal count) { return parse_number(count.digits).value_or(kInfinity); }

Column::Cell Column::at(int32_t row) const {
  if (row < 0 || static_cast<size_t>(row) >= rows_) {
    bad_argument("there is no row ", row, ": the field has ", rows_);
  }
  return at_(row);
}

int64_t Column::integer(int32_t row) const {
  const Cell found = at(row);
  if (const auto* value = std::get_if<int64_t>(&found)) return *value;
  bad_argument("the field does not hold integers");
}

double Column::number(int32_t row) const {
  const Cell found = at(row);
  if (const auto* value = std::get_if<double>(&found)) return *value;
  if (const auto* value = std::get_if<int64_t>(&found)) return static_cast<double>(*value);
  if (const auto* value = std::get_if<Decimal>(&found)) return rounded(*value);
  bad_argument("the field holds text, not numbers");
}

void Column::numbers(double* values, int32_t capacity) const {
  int32_t row = 0;
  for (double& value : output_array(values, capacity, rows_, "values")) value = number(row++);
}

const char* Column::text(int32_t row) const {
  const Cell found = at(row);
  if (const auto* value = std::get_if<const char*>(&found)) return *value;
  if (const auto* value = std::get_if<Decimal>(&found)) return value->digits;
  bad_argument("the field holds numbers, not text");
}

}  // namespace ftbdd::api

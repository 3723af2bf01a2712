#pragma once

#include <deque>
#include <map>

#include "api/column.hpp"
#include "api/handle.hpp"
#include "ftbdd/listing.h"

struct ftbdd_listing : ftbdd::api::HandleOf<ftbdd::api::Kind::kListing> {
  using Cell = ftbdd::api::Column::Cell;

  // A table is the consecutive fields from `first` to `last`.
  void add_table(int32_t first, int32_t last);
  template <class... Values>
  void add_row(int32_t first, const Values&... values) {
    (add_cell(first++, ftbdd::api::Column::cell(values)), ...);
  }
  void add_notes(std::span<const std::string> notes);
  size_t rows(int32_t field) const { return fields_.at(field).size(); }

  ftbdd::api::Column column(int32_t field) const;

 private:
  void add_cell(int32_t field, Cell cell);

  std::map<int32_t, std::vector<Cell>> fields_;
  std::deque<std::string> texts_;
};

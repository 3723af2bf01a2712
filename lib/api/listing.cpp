#include "api/listing.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

void ftbdd_listing::add_table(int32_t first, int32_t last) {
  for (int32_t field = first; field <= last; ++field) fields_.try_emplace(field);
}

void ftbdd_listing::add_cell(int32_t field, Cell cell) {
  if (auto* text = std::get_if<const char*>(&cell)) *text = texts_.emplace_back(*text).c_str();
  fields_[field].push_back(cell);
}

void ftbdd_listing::add_notes(std::span<const std::string> notes) {
  add_table(FTBDD_NOTE_TEXT, FTBDD_NOTE_TEXT);
  for (const std::string& note : notes) add_row(FTBDD_NOTE_TEXT, note);
}

Column ftbdd_listing::column(int32_t field) const {
  const auto found = fields_.find(field);
  if (found == fields_.end()) fail(FTBDD_ERROR_NOT_FOUND, "this listing has no field ", field);
  return {found->second.size(), [found](size_t row) { return found->second[row]; }};
}

ftbdd_status ftbdd_listing_destroy(ftbdd_listing* listing) { return destroy(listing); }

ftbdd_status ftbdd_listing_rows(ftbdd_listing* listing, int32_t field, int32_t* rows) {
  return call(listing, [&] {
    required(rows, "rows") = static_cast<int32_t>(listing->column(field).rows());
  });
}

ftbdd_status ftbdd_listing_integer(ftbdd_listing* listing, int32_t field, int32_t row,
                                   int64_t* value) {
  return call(listing, [&] { required(value, "value") = listing->column(field).integer(row); });
}

ftbdd_status ftbdd_listing_number(ftbdd_listing* listing, int32_t field, int32_t row,
                                  double* value) {
  return call(listing, [&] { required(value, "value") = listing->column(field).number(row); });
}

ftbdd_status ftbdd_listing_numbers(ftbdd_listing* listing, int32_t field, double* values,
                                   int32_t capacity) {
  return call(listing, [&] { listing->column(field).numbers(values, capacity); });
}

ftbdd_status ftbdd_listing_text(ftbdd_listing* listing, int32_t field, int32_t row,
                                const char** text) {
  return call(listing, [&] { required(text, "text") = listing->column(field).text(row); });
}

#pragma once

#include <map>

#include "formats/source.hpp"

// SAPHIRE's MAR-D export of a whole project: a list of files, each with one kind of data.
namespace ftbdd::mard {

// By extension, in capitals.
using Files = std::map<std::string, Source, std::less<>>;

struct Line {
  std::string_view text;
  Place place;

  // Trimmed.
  std::vector<std::string_view> cells() const;
  std::vector<std::string_view> words() const;
};

// "PROJECT, NAME... =", and the lines up to "^EOS".
struct Record {
  Line head;
  std::vector<std::string_view> names{};  // after the project's
  std::optional<Line> columns{};          // the comment that names them
  std::vector<Line> lines{};
  bool is_closed = false;
};

// None if the project lacks that file.
std::vector<Record> records_of(const Files& files, std::string_view extension, const Model& model,
                               Meter& meter);

// The cells of a line, by the names of their columns.
class Row {
 public:
  Row(const Model& model, const Record& record, const Line& line);

  Place place() const { return place_; }
  std::string_view name() const { return cells_[0]; }
  // Empty if there is no such column.
  std::string_view text(std::string_view column) const;
  // Nothing if it is blank, or dashes.
  std::optional<double> find_number(std::string_view column) const;
  double number(std::string_view column) const;

 private:
  const Model& model_;
  Place place_;
  std::vector<std::string_view> columns_;
  std::vector<std::string_view> cells_;
};

void read_project(Model& model, const Files& files, Meter& meter);

}  // namespace ftbdd::mard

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

// The files on their way into a model, with the labels that they give.
class Project {
 public:
  Project(Model& target, const Files& files, Meter& own_meter);

  std::vector<Record> records(std::string_view extension) const {
    return records_of(files_, extension, model, meter);
  }
  // Empty if that file has none for the name.
  std::string label(std::string_view name, std::string_view extension) const;
  Definition define(std::string_view name, Place place, std::string_view labelled_in) const {
    return {std::string(name), place, label(name, labelled_in)};
  }

  Model& model;
  Meter& meter;

 private:
  const Files& files_;
  // By extension and name.
  std::map<std::pair<std::string_view, std::string_view>, std::string_view> labels_;
};

void read_project(Model& model, const Files& files, Meter& meter);

}  // namespace ftbdd::mard

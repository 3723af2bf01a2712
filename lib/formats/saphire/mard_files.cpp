#include <algorithm>

#include "formats/readers.hpp"
#include "formats/saphire/mard.hpp"
#include "support/files.hpp"
#include "support/native_path.hpp"

namespace ftbdd {
namespace mard {
namespace {

constexpr size_t kMaxListedFiles = 200;  // the stated limit; SAPHIRE writes about 55

// The others hold results, drawings and notes.
constexpr auto kExtensionsRead = std::to_array<std::string_view>(
    {"BEI", "BED", "FTL", "FTD", "FTA", "GTD", "ETA", "ETD", "SQL", "SQA", "SQD",
     "ESD", "CSI", "FTY", "SQY", "ETY", "FAY", "FAS", "SQP", "ETP", "FAP", "ETR"});

std::string extension_of(std::string_view path) {
  const size_t dot = path.rfind('.');
  std::string extension(dot == path.npos ? "" : path.substr(dot + 1));
  for (char& each : extension)
    each = each >= 'a' && each <= 'z' ? static_cast<char>(each - 'a' + 'A') : each;
  return extension;
}

std::vector<std::string_view> split(std::string_view text, std::string_view marks) {
  std::vector<std::string_view> parts;
  for (size_t end = 0; end != text.npos && parts.size() <= kMaxWordsInLine;
       text.remove_prefix(end == text.npos ? 0 : end + 1)) {
    end = text.find_first_of(marks);
    parts.push_back(trim(text.substr(0, end)));
  }
  return parts;
}

// Projects come from Windows, where the case of a name does not matter.
std::string in_any_case(const std::string& folder, std::string_view written) {
  std::string path = folder;
  for (const std::string_view part : split(written, "/")) {
    std::string name(part);
    std::error_code error;
    if (!std::filesystem::exists(native_path(path_from(path, name)), error)) {
      for (const auto& entry :
           std::filesystem::directory_iterator(native_path(path.empty() ? "." : path), error)) {
        const std::string other = utf8_path(entry.path().filename());
        if (lower_case(other) == lower_case(part)) name = other;
      }
    }
    path = path_from(path, name);
  }
  return path;
}

Source open_listed(Loading& list, const Line& line) {
  Model& model = list.model;
  std::string written(line.text);
  std::ranges::replace(written, '\\', '/');
  const std::string folder = folder_of(model.inputs[list.source.file].name);
  // An absolute path is refused unseen, since on Windows it may name another machine.
  const bool is_relative = written[0] != '/' && written.find(':') == written.npos;
  const std::string path = is_relative ? in_any_case(folder, written) : "";
  if (!is_relative ||
      !is_inside(canonical_path(folder.empty() ? "." : folder), canonical_path(path))) {
    refuse(model, line.place, "cannot read '", written, "': it is outside the project's folder");
  }
  std::error_code error;
  if (!std::filesystem::is_regular_file(native_path(path), error)) {
    fail(FTBDD_ERROR_IO, model.at(line.place), "the project's file '", written, "' is missing");
  }
  Source source = open_source(
      model, read_file(canonical_path(path), list.meter.budget(), list.meter.footprint()), path,
      list.options.encoding, list.meter);
  model.inputs[source.file].format = model.inputs[list.source.file].format;
  return source;
}

}  // namespace

std::vector<std::string_view> Line::cells() const { return split(text, ","); }

std::vector<std::string_view> Line::words() const {
  std::vector<std::string_view> found = split(text, " \t");
  std::erase(found, "");
  return found;
}

std::vector<Record> records_of(const Files& files, std::string_view extension, const Model& model,
                               Meter& meter) {
  std::vector<Record> records;
  const auto file = files.find(extension);
  if (file == files.end()) return records;
  Place place{file->second.file, 0};
  for (std::string_view rest = file->second.text; !rest.empty();) {
    ++place.line;
    Line line{trim(take_line(rest)), place};
    meter.hold(sizeof line);
    if (line.text.size() > kMaxWordsInLine)
      refuse(model, place, "this line is longer than the limit of ", kMaxWordsInLine, " bytes");
    const bool is_open = !records.empty() && !records.back().is_closed;
    if (line.text.starts_with('*')) {
      line.text = trim(line.text.substr(1));
      if (is_open && !records.back().columns && line.text.starts_with("Name"))
        records.back().columns = line;
    } else if (line.text == "^EOS") {
      if (is_open) records.back().is_closed = true;
    } else if (line.text.empty() || line.text == "=") {
      continue;
    } else if (is_open) {
      records.back().lines.push_back(line);
    } else {
      if (line.text.ends_with('=')) line.text.remove_suffix(1);
      const std::vector<std::string_view> names = line.cells();
      records.push_back({line, {names.begin() + 1, names.end()}});
    }
  }
  return records;
}

Row::Row(const Model& model, const Record& record, const Line& line)
    : model_(model), place_(line.place), cells_(line.cells()) {
  constexpr size_t kSampledValues = 9;  // which have one name between them
  if (!record.columns)
    model.reject(record.head.place, "the line that names the columns is missing");
  for (const std::string_view column : record.columns->cells()) {
    columns_.insert(columns_.end(), column == "UdValues" ? kSampledValues : 1, column);
  }
  if (cells_.size() < columns_.size() || cells_[0].empty()) {
    model.reject(place_, "this row has ", cells_.size(), " of its ", columns_.size(),
                 " columns, or no name: the file may be cut off");
  }
}

std::string_view Row::text(std::string_view column) const {
  const auto found = std::ranges::find(columns_, column);
  return found == columns_.end() ? "" : cells_[found - columns_.begin()];
}

std::optional<double> Row::find_number(std::string_view column) const {
  const std::string_view cell = text(column);
  if (cell.empty() || cell.starts_with("--")) return {};
  const std::optional<double> value = parse_number(cell.substr(cell[0] == '+' ? 1 : 0));
  if (!value) model_.reject(place_, excerpt(cell), " in the column '", column, "' is not a number");
  return value;
}

double Row::number(std::string_view column) const {
  const std::optional<double> value = find_number(column);
  if (!value) model_.reject(place_, '\'', name(), "' has no '", column, '\'');
  return *value;
}

}  // namespace mard

bool looks_like_mard(const Loading& file) {
  bool has_data = false;
  for (std::string_view rest = file.text(); !rest.empty();) {
    const std::string_view line = trim(take_line(rest));
    const std::string extension = mard::extension_of(line);
    if (!line.empty() && (extension.size() < 3 || extension.size() > 6)) return false;
    has_data = has_data || extension == "BEI" || extension == "FTL";
  }
  return has_data;
}

void read_mard(Loading& file) {
  Place place{file.source.file, 0};
  if (!file.is_file)
    refuse(file.model, place,
           "a MAR-D project is a list of files, and must be loaded from its folder");
  mard::Files files;
  for (std::string_view rest = file.source.text; !rest.empty();) {
    if (++place.line > mard::kMaxListedFiles)
      refuse(file.model, place, "more files are listed than the limit of ", mard::kMaxListedFiles);
    const mard::Line line{trim(take_line(rest)), place};
    const std::string extension = mard::extension_of(line.text);
    if (std::ranges::count(mard::kExtensionsRead, extension) == 0) continue;
    if (files.contains(extension))
      file.model.reject(place, "a second ", extension, " file is listed");
    files.emplace(extension, mard::open_listed(file, line));
  }
  for (const char* needed : {"BEI", "FTL"}) {
    if (!files.contains(needed))
      file.model.reject(place, "the list names no ", needed, " file: it may be cut off");
  }
  if (files.contains("SQL") != files.contains("SQA") ||
      (files.contains("SQL") && !files.contains("ETA")) ||
      (files.contains("ETA") && !files.contains("SQL"))) {
    file.model.reject(place,
                      "event trees need the files ETA, SQL and SQA, and the list names only some");
  }
  mard::read_project(file.model, files, file.meter);
}

}  // namespace ftbdd

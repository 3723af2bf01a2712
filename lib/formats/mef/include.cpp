#include <algorithm>
#include <charconv>

#include "formats/mef/reader.hpp"
#include "formats/sha256.hpp"
#include "support/files.hpp"
#include "support/native_path.hpp"

namespace ftbdd {
namespace {

std::string without_percent_escapes(std::string_view href) {
  std::string path;
  for (size_t at = 0; at < href.size(); ++at) {
    uint8_t byte = 0;
    const char* digits = href.data() + at + 1;
    const bool is_escape = href[at] == '%' && at + 2 < href.size() &&
                           std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2 &&
                           byte != 0;
    path += is_escape ? static_cast<char>(byte) : href[at];
    if (is_escape) at += 2;
  }
  return is_utf8(path) ? path : std::string(href);
}

std::string written_path(const Model& model, const Element& element) {
  if (element.tag() == "include" && !element.find("href")) {
    element.allow_leaf({"file"});
    return std::string(element.get("file"));
  }
  element.allow_leaf({"href", "parse", "xpointer"});
  const std::string_view part = element.find("xpointer").value_or("xpointer(/*/*)");
  if (element.find("parse").value_or("xml") != "xml" ||
      (part != "xpointer(/*/*)" && part != "xpointer(/opsa-mef/*)")) {
    refuse(model, element.place(), "XInclude is supported only for a whole XML file: ",
           "parse must be 'xml', and xpointer absent or 'xpointer(/opsa-mef/*)'");
  }
  return without_percent_escapes(element.get("href"));
}

}  // namespace

std::string MefReader::included_path(const Element& element) const {
  std::string written = written_path(model_, element);
  std::ranges::replace(written, '\\', '/');
  const Place place = element.place();
  if (written.find("://") != std::string::npos) {
    refuse(model_, place, "cannot include ", excerpt(written), ": only files can be included");
  }
  // On Windows, merely to look at such a path sends the user's credentials to the host in it.
  if (!options_.includes_anywhere && (written.starts_with("//") || written.starts_with("/?\?/"))) {
    refuse(model_, place, "cannot include '", written,
           "': it names another machine or a device, and the host does not allow that");
  }
  const bool has_folder = host_path_ || open_files_.size() > 1;
  if (!has_folder && !(options_.includes_anywhere && is_absolute(written))) {
    refuse(model_, place, "cannot include '", written, "': a buffer may include only absolute ",
           "paths, and only if the host allows includes anywhere");
  }
  std::string path = path_from(folder_of(model_.inputs[place.file].name), written);
  if (!options_.includes_anywhere) {
    const std::string folder = folder_of(host_path_.value_or(""));
    if (!is_inside(canonical_path(folder.empty() ? "." : folder), canonical_path(path))) {
      refuse(model_, place, "cannot include '", written,
             "': it is outside the model's folder, and the host does not allow that");
    }
  }
  // Only a path that exists has had all its links resolved. A pipe or a device might never end.
  std::error_code error;
  if (!std::filesystem::is_regular_file(native_path(path), error)) {
    fail(FTBDD_ERROR_IO, model_.at(place), "cannot include '", written,
         "': ", error ? error.message() : "it is not a regular file");
  }
  return path;
}

void MefReader::read_include(const Element& element, const Container& container) {
  meter_.check();
  const std::string path = included_path(element);
  const std::string canonical = canonical_path(path);
  std::vector<std::string> loop;
  for (const uint32_t open : open_files_) {
    const std::string& name = model_.inputs[open].name;
    const bool is_path = host_path_ || open != open_files_[0];
    if (!loop.empty() || (is_path && canonical_path(name) == canonical)) loop.push_back(name);
  }
  if (!loop.empty()) element.reject("a loop of includes: ", join(loop, " -> "), " -> ", loop[0]);
  if (open_files_.size() > kMaxIncludeDepth) {
    refuse(model_, element.place(), "includes are nested deeper than the limit of ",
           kMaxIncludeDepth);
  }
  if (!included_.insert(canonical).second) {
    if (container.is_private) {
      model_.warn(element.place(), '\'', path, "' was included before and is read once, so '",
                  container.path, "' gets no private copy of its definitions");
    }
    return;
  }
  if (included_.size() > kMaxIncludedFiles) {
    refuse(model_, element.place(), "more files are included than the limit of ",
           kMaxIncludedFiles);
  }
  std::string bytes = read_file(canonical, meter_.budget(), meter_.footprint());
  const std::string digest = sha256(bytes, meter_.budget());
  const auto is_this_file = [&](const Input& input) {
    return input.sha256 == digest && canonical_path(input.name) == canonical;
  };
  const auto of_earlier_loads = std::span(model_.inputs).first(open_files_.front());
  if (std::ranges::any_of(of_earlier_loads, is_this_file)) return;

  const size_t held = meter_.held();
  Source source = open_source(model_, std::move(bytes), path, options_.encoding, meter_, digest);
  model_.inputs[source.file].format = model_.inputs[open_files_.front()].format;
  open_files_.push_back(source.file);
  const auto file = std::make_unique<XmlFile>(model_, std::move(source), meter_);
  make_room_for(*file);
  read_root(file->root(element.depth() + 1), container);
  open_files_.pop_back();
  meter_.release_to(held);
}

}  // namespace ftbdd

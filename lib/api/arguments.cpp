#include "api/arguments.hpp"

#include "formats/words.hpp"

namespace ftbdd::api {

void not_a_handle(const char* name) {
  bad_argument("the argument '", name, "' is not such a handle");
}

std::string_view optional_text(const char* text, const char* name) {
  if (text == nullptr) return {};
  if (!is_utf8(text)) bad_argument("the argument '", name, "' is not valid UTF-8");
  return text;
}

std::string_view required_text(const char* text, const char* name) {
  if (required(text, name) == '\0') bad_argument("the argument '", name, "' is empty");
  return optional_text(text, name);
}

std::vector<std::string> lines_in(const char* text, const char* name) {
  std::vector<std::string> lines;
  for (std::string_view rest = optional_text(text, name); !rest.empty();) {
    if (const std::string_view line = trim(take_line(rest)); !line.empty())
      lines.emplace_back(line);
  }
  return lines;
}

std::string required_path(const char* path, const char* name) {
#ifdef _WIN32
  return std::string(required_text(path, name));
#else
  if (required(path, name) == '\0') bad_argument("the argument '", name, "' is empty");
  return path;
#endif
}

NamedBytes named_bytes(const char* bytes, int64_t size, const char* name) {
  const std::string_view given = optional_text(name, "name");
  const std::string source(given.empty() ? "buffer" : given);
  if (size > static_cast<int64_t>(kMaxFileBytes)) {
    fail(FTBDD_ERROR_UNSUPPORTED, source, ": the buffer is larger than the limit of ",
         kMaxFileBytes >> 20U, " MB");
  }
  const std::span<const char> content = array(bytes, size, "bytes");
  return {source, {content.begin(), content.end()}};
}

size_t not_negative(int64_t value, const char* name) {
  if (value < 0) bad_argument("the argument '", name, "' is negative");
  return static_cast<size_t>(value);
}

int32_t up_to(int32_t value, int32_t last, const char* name) {
  if (value < 0 || value > last) bad_argument(value, " is not a value of '", name, '\'');
  return value;
}

Destination::Destination(const char* path, ftbdd_write_fn callback, void* user)
    : callback_(callback), user_(user) {
  if (path != nullptr && *path != '\0') path_ = required_path(path, "path");
  if (path_.empty() == (callback == nullptr)) bad_argument("give one of 'path' and 'write'");
}

void Destination::write(const std::function<void(const Sink&)>& document) const {
  if (callback_ == nullptr) return replace_file(path_, document);
  document([&](std::string_view piece) {
    if (callback_(user_, piece.data(), static_cast<int64_t>(piece.size())) == 0) return;
    fail(FTBDD_ERROR_IO, "the output could not be written");
  });
}

}  // namespace ftbdd::api

#include "api/handle.hpp"

#include <cstring>

namespace ftbdd::api {
namespace {

uint64_t first_word(const void* pointer) {
  uint64_t word = 0;
  const auto address = reinterpret_cast<uintptr_t>(pointer);
  // A small number is a count or an id passed in the wrong place.
  if (address >= 65536 && address % alignof(Handle) == 0) std::memcpy(&word, pointer, sizeof word);
  return word;
}

}  // namespace

// So that a second destruction is likely to be refused. The compiler may not drop a volatile store.
Handle::~Handle() { *static_cast<volatile uint64_t*>(&tag_) = 0; }

bool Handle::is_any(const void* pointer) {
  return first_word(pointer) - kMagic <= static_cast<uint8_t>(Kind::kFamily);
}

bool Handle::is(const void* pointer, Kind kind) {
  return first_word(pointer) == kMagic + static_cast<uint8_t>(kind);
}

void Handle::set_message(std::string_view text) noexcept {
  whole_.clear();
  const size_t kept = text.empty() ? 0 : utf8_prefix(text.substr(0, brief_.size() - 1));
  brief_[text.copy(brief_.data(), kept)] = '\0';
  if (kept == text.size()) return;
  try {
    whole_ = text;
  } catch (const std::bad_alloc&) {  // the brief one will do
  }
}

ftbdd_status current_failure(Handle* handle) noexcept {
  const auto failure = [&](ftbdd_status status, const char* message) {
    if (handle != nullptr) handle->set_message(message);
    return status;
  };
  try {
    throw;
  } catch (const Error& error) {
    return failure(error.status(), error.what());
  } catch (const std::bad_alloc&) {
    return failure(FTBDD_LIMIT_MEMORY, "out of memory");
  } catch (const std::length_error&) {
    return failure(FTBDD_LIMIT_MEMORY, "out of memory");
  } catch (const std::exception& error) {
    return failure(FTBDD_ERROR_INTERNAL, error.what());
  } catch (...) {
    return failure(FTBDD_ERROR_INTERNAL, "an exception of an unknown type");
  }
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

std::string required_path(const char* path, const char* name) {
#ifdef _WIN32
  return std::string(required_text(path, name));
#else
  if (required(path, name) == '\0') bad_argument("the argument '", name, "' is empty");
  return path;
#endif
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

const char* ftbdd_version(void) { return FTBDD_VERSION_TEXT; }

const char* ftbdd_status_text(ftbdd_status status) {
  switch (status) {
    case FTBDD_OK: return "no error";
    case FTBDD_ERROR_ARGUMENT: return "a bad argument, or a handle that is null, foreign or in use";
    case FTBDD_ERROR_INPUT: return "a malformed or inconsistent model";
    case FTBDD_ERROR_SETTINGS: return "bad settings";
    case FTBDD_ERROR_UNSUPPORTED: return "not supported";
    case FTBDD_ERROR_PLUGIN: return "a plugin is missing, incompatible or faulty";
    case FTBDD_ERROR_IO: return "a file could not be read or written";
    case FTBDD_ERROR_NOT_FOUND: return "not found";
    case FTBDD_ERROR_INTERNAL: return "a fault in the library";
    case FTBDD_LIMIT_MEMORY: return "out of memory";
    case FTBDD_LIMIT_TIME: return "out of time";
    case FTBDD_LIMIT_WORK: return "the strategy gave up";
    case FTBDD_CANCELLED: return "cancelled";
    default: return "an unknown status";
  }
}

const char* ftbdd_message(const void* handle) {
  using ftbdd::api::Handle;
  if (!Handle::is_any(handle)) return "the handle is null or not one of this library's";
  return static_cast<const Handle*>(handle)->message();
}

#pragma once

#include <span>

#include "ftbdd/base.h"
#include "support/error.hpp"
#include "support/files.hpp"

// Checks of what the host passes. `name` is that of the parameter in the header.
namespace ftbdd::api {

template <class... Parts>
[[noreturn]] void bad_argument(const Parts&... parts) {
  fail(FTBDD_ERROR_ARGUMENT, parts...);
}

template <class T>
T& required(T* pointer, const char* name) {
  if (pointer == nullptr) bad_argument("the argument '", name, "' is null");
  return *pointer;
}

template <class T, class Value>
void give_optional(T* output, const Value& value) {
  if (output != nullptr) *output = static_cast<T>(value);
}

[[noreturn]] void not_a_handle(const char* name);

// Empty for none.
std::string_view optional_text(const char* text, const char* name);
std::string_view required_text(const char* text, const char* name);
// A name on each line that is not blank.
std::vector<std::string> lines_in(const char* text, const char* name);
// Paths are not checked as UTF-8: on POSIX they may hold any bytes.
std::string required_path(const char* path, const char* name);

// The bytes of a file, and the name that stands for it in messages.
struct NamedBytes {
  std::string name;
  std::string bytes;
};
NamedBytes named_bytes(const char* bytes, int64_t size, const char* name);

size_t not_negative(int64_t value, const char* name);
// Checks an enumeration that runs from 0 to `last`.
int32_t up_to(int32_t value, int32_t last, const char* name);

template <class T>
std::span<T> array(T* items, int64_t count, const char* name) {
  if (count < 0) bad_argument("the length of '", name, "' is negative");
  if (count > 0) required(items, name);
  return {items, static_cast<size_t>(count)};
}

// An array that is to receive `size` items.
template <class T>
std::span<T> output_array(T* items, int32_t capacity, size_t size, const char* name) {
  const std::span<T> whole = array(items, capacity, name);
  if (whole.size() < size) bad_argument('\'', name, "' holds ", capacity, ", and needs ", size);
  return whole.first(size);
}

// Where a document goes: to a file or to the host's callback.
class Destination {
 public:
  Destination(const char* path, ftbdd_write_fn callback, void* user);

  void write(const std::function<void(const Sink&)>& document) const;

 private:
  std::string path_;
  ftbdd_write_fn callback_;
  void* user_;
};

}  // namespace ftbdd::api

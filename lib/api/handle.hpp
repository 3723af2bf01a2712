#pragma once

#include <array>
#include <atomic>
#include <cfenv>
#include <memory>
#include <span>

#include "ftbdd/base.h"
#include "support/budget.hpp"
#include "support/error.hpp"
#include "support/files.hpp"

// What every function of the C interface does: check its arguments, and let no exception out.
namespace ftbdd::api {

enum class Kind : uint8_t {
  kControl,
  kSettings,
  kModel,
  kAnalysis,
  kResults,
  kCursor,
  kListing,
  kManager,
  kFamily
};

// The start of every handle.
class Handle {
 public:
  explicit Handle(Kind kind) : tag_(kMagic + static_cast<uint8_t>(kind)) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle();

  // These read only the first word of what may be anything.
  static bool is_any(const void* pointer);
  static bool is(const void* pointer, Kind kind);

  bool claim() { return !busy_.exchange(true, std::memory_order_acquire); }
  void release() { busy_.store(false, std::memory_order_release); }

  const char* message() const { return whole_.empty() ? brief_.data() : whole_.c_str(); }
  void set_message(std::string_view text) noexcept;

 private:
  static constexpr uint64_t kMagic = 0xF7BD'D15A'93C4'E700;

  uint64_t tag_;
  std::atomic<bool> busy_{false};
  // As much of the message as fits here needs no allocation.
  std::array<char, 200> brief_{};
  std::string whole_;
};

template <Kind kTag>
struct HandleOf : Handle {
  static constexpr Kind kKind = kTag;
  HandleOf() : Handle(kTag) {}
};

// The status of the exception being handled. Its message goes to `handle`, if there is one.
ftbdd_status current_failure(Handle* handle) noexcept;

// The host may trap on infinities and NaN, flush tiny numbers or round another way. Threads that
// start meanwhile inherit these settings too.
class DefaultArithmetic {
 public:
  DefaultArithmetic() {
    std::fegetenv(&hosts_);
    std::fesetenv(FE_DFL_ENV);
  }
  DefaultArithmetic(const DefaultArithmetic&) = delete;
  DefaultArithmetic& operator=(const DefaultArithmetic&) = delete;
  ~DefaultArithmetic() { std::fesetenv(&hosts_); }

 private:
  std::fenv_t hosts_{};
};

template <class H, class Body>
ftbdd_status call(H* handle, const Body& body) noexcept {
  if (!Handle::is(handle, H::kKind) || !handle->claim()) return FTBDD_ERROR_ARGUMENT;
  const DefaultArithmetic arithmetic;
  ftbdd_status status = FTBDD_OK;
  try {
    body();
    handle->set_message("");
  } catch (...) {
    status = current_failure(handle);
  }
  handle->release();
  return status;
}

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

// A call that makes another handle, which is null unless `make` returns it.
template <class H, class Made, class Make>
ftbdd_status call_making(H* handle, Made** made, const Make& make) noexcept {
  give_optional(made, nullptr);
  return call(handle, [&] {
    Made*& output = required(made, "output handle");
    output = make().release();
  });
}

template <class H>
ftbdd_status create(H** made) noexcept {
  if (made == nullptr) return FTBDD_ERROR_ARGUMENT;
  *made = nullptr;
  try {
    *made = new H();
  } catch (...) {
    return current_failure(nullptr);
  }
  return FTBDD_OK;
}

template <class H>
ftbdd_status destroy(H* handle) noexcept {
  if (handle == nullptr) return FTBDD_OK;
  if (!Handle::is(handle, H::kKind) || !handle->claim()) return FTBDD_ERROR_ARGUMENT;
  delete handle;
  return FTBDD_OK;
}

// A handle that is only read, beside the one that the call is on.
template <class H>
const H& other_handle(const H* handle, const char* name) {
  if (!Handle::is(handle, H::kKind)) bad_argument("the argument '", name, "' is not such a handle");
  return *handle;
}

// Null for none.
std::shared_ptr<Control> control_of(const ftbdd_control* control);

// Empty for none.
std::string_view optional_text(const char* text, const char* name);
std::string_view required_text(const char* text, const char* name);
// Paths are not checked as UTF-8: on POSIX they may hold any bytes.
std::string required_path(const char* path, const char* name);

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

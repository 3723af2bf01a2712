#pragma once

#include <array>
#include <atomic>
#include <cfenv>
#include <memory>

#include "api/arguments.hpp"
#include "support/budget.hpp"

// What every function of the C interface does: claim its handle, and let no exception out.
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
  bool is_busy() const { return busy_.load(std::memory_order_acquire); }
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
  if (!Handle::is(handle, H::kKind)) return FTBDD_ERROR_ARGUMENT;
  if (!handle->claim()) return FTBDD_ERROR_BUSY;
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
  if (!Handle::is(handle, H::kKind)) return FTBDD_ERROR_ARGUMENT;
  if (!handle->claim()) return FTBDD_ERROR_BUSY;
  delete handle;
  return FTBDD_OK;
}

// Holds a further handle of a call for as long as the call reads it.
template <class H>
class Borrowed {
 public:
  Borrowed(H* handle, const char* name) : handle_(handle) {
    if (!Handle::is(handle, H::kKind)) not_a_handle(name);
    if (!handle->claim()) fail(FTBDD_ERROR_BUSY, "the argument '", name, "' is in use");
  }
  Borrowed(const Borrowed&) = delete;
  Borrowed& operator=(const Borrowed&) = delete;
  ~Borrowed() { handle_->release(); }

  const H* operator->() const { return handle_; }

 private:
  H* handle_;
};

// Null for none.
std::shared_ptr<Control> control_of(const ftbdd_control* control);

}  // namespace ftbdd::api

#pragma once

#include <array>
#include <atomic>
#include <cfenv>
#include <map>
#include <memory>
#include <thread>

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

  bool claim() {
    int32_t none = 0;
    return users_.compare_exchange_strong(none, kExclusive, std::memory_order_acquire);
  }
  bool is_busy() const { return users_.load(std::memory_order_acquire) == kExclusive; }
  void release() { users_.store(0, std::memory_order_release); }
  // For calls that only read, and so may go side by side.
  bool claim_to_read();
  void release_from_reading() { users_.fetch_sub(1, std::memory_order_release); }

  const char* message() const;
  void set_message(std::string_view text) noexcept;

 protected:
  // For a handle that is read side by side. Each thread then gets the message of its own last call.
  void keep_messages_by_thread() { by_thread_ = std::make_unique<Messages>(); }

 private:
  struct Messages {
    std::atomic<bool> is_empty{true};
    std::mutex changing;  // guards the rest
    std::map<std::thread::id, std::string> of_failures;
    std::thread::id last;       // whose call was the last, if it failed
    bool has_lost_one = false;  // the last call's, for lack of memory
  };

  static constexpr int32_t kExclusive = -1;
  static constexpr uint64_t kMagic = 0xF7BD'D15A'93C4'E700;

  uint64_t tag_;
  std::atomic<int32_t> users_{0};  // the readers, or kExclusive
  std::unique_ptr<Messages> by_thread_;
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

// Of a handle that has been claimed.
template <class Body>
ftbdd_status status_of(Handle* handle, const Body& body) noexcept {
  const DefaultArithmetic arithmetic;
  try {
    body();
    handle->set_message("");
    return FTBDD_OK;
  } catch (...) {
    return current_failure(handle);
  }
}

template <class H, class Body>
ftbdd_status call(H* handle, const Body& body) noexcept {
  if (!Handle::is(handle, H::kKind)) return FTBDD_ERROR_ARGUMENT;
  if (!handle->claim()) return FTBDD_ERROR_BUSY;
  const ftbdd_status status = status_of(handle, body);
  handle->release();
  return status;
}

template <class H, class Body>
ftbdd_status call_reading(H* handle, const Body& body) noexcept {
  if (!Handle::is(handle, H::kKind)) return FTBDD_ERROR_ARGUMENT;
  if (!handle->claim_to_read()) return FTBDD_ERROR_BUSY;
  const ftbdd_status status = status_of(handle, body);
  handle->release_from_reading();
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

#pragma once

#include <utility>

#include "console.hpp"

namespace cli {

// Owns a handle of the library, and turns its failures into exceptions.
template <class T, ftbdd_status (*kDestroy)(T*)>
class Owned {
 public:
  Owned() = default;
  explicit Owned(ftbdd_status (*create)(T**)) { check(create(&handle_)); }
  Owned(Owned&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Owned& operator=(Owned&&) = delete;
  ~Owned() { kDestroy(handle_); }

  T* get() const { return handle_; }
  T** receive() { return &handle_; }

  template <class Function, class... Arguments>
  void call(Function function, Arguments... arguments) const {
    check(function(handle_, arguments...));
  }
  // For the status of the last call on this handle.
  void check(ftbdd_status status) const {
    if (status == FTBDD_OK) return;
    finish_output();  // knows better why a write failed
    throw Failure(status, handle_ != nullptr ? ftbdd_message(handle_) : ftbdd_status_text(status));
  }

 private:
  T* handle_ = nullptr;
};

using Settings = Owned<ftbdd_settings, ftbdd_settings_destroy>;
using Model = Owned<ftbdd_model, ftbdd_model_destroy>;
using Analysis = Owned<ftbdd_analysis, ftbdd_analysis_destroy>;
using Results = Owned<ftbdd_results, ftbdd_results_destroy>;

class Listing : public Owned<ftbdd_listing, ftbdd_listing_destroy> {
 public:
  int32_t rows(int32_t field) const { return read<int32_t>(ftbdd_listing_rows, field); }
  int64_t integer(int32_t field, int32_t row = 0) const {
    return read<int64_t>(ftbdd_listing_integer, field, row);
  }
  std::string text(int32_t field, int32_t row = 0) const {
    return read<const char*>(ftbdd_listing_text, field, row);
  }

 private:
  template <class Value, class Function, class... Arguments>
  Value read(Function function, Arguments... arguments) const {
    Value value{};
    call(function, arguments..., &value);
    return value;
  }
};

}  // namespace cli

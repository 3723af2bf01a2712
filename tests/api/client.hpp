#pragma once

#include <doctest/doctest.h>

#include <string>
#include <utility>
#include <vector>

#include "ftbdd/ftbdd.h"

// What the tests of the C interface share. They see the public headers only.
namespace client {

// Stops the test with the handle's message unless the call succeeds.
void ok(ftbdd_status status, const void* handle = nullptr);

template <class T, ftbdd_status (*kDestroy)(T*), ftbdd_status (*kCreate)(T**) = nullptr>
class Owned {
 public:
  Owned() {
    if constexpr (!std::is_same_v<std::integral_constant<decltype(kCreate), kCreate>,
                                  std::integral_constant<decltype(kCreate), nullptr>>) {
      ok(kCreate(&handle_));
    }
  }
  Owned(Owned&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Owned& operator=(Owned&&) = delete;
  ~Owned() { kDestroy(handle_); }

  operator T*() const { return handle_; }  // NOLINT(google-explicit-constructor)
  T** receive() {
    kDestroy(std::exchange(handle_, nullptr));
    return &handle_;
  }
  template <class Function, class... Arguments>
  void operator()(Function function, Arguments... arguments) const {
    ok(function(handle_, arguments...), handle_);
  }
  // Calls a function whose last argument is its output.
  template <class Value, class Function, class... Arguments>
  Value get(Function function, Arguments... arguments) const {
    Value value{};
    (*this)(function, arguments..., &value);
    return value;
  }
  std::string message() const { return ftbdd_message(handle_); }
  bool says(const std::string& words) const { return message().find(words) != std::string::npos; }

 private:
  T* handle_ = nullptr;
};

using Control = Owned<ftbdd_control, ftbdd_control_destroy, ftbdd_control_create>;
using Settings = Owned<ftbdd_settings, ftbdd_settings_destroy, ftbdd_settings_create>;
using Analysis = Owned<ftbdd_analysis, ftbdd_analysis_destroy>;
using Results = Owned<ftbdd_results, ftbdd_results_destroy>;
using Cursor = Owned<ftbdd_cursor, ftbdd_cursor_destroy>;
using Listing = Owned<ftbdd_listing, ftbdd_listing_destroy>;
using Manager = Owned<ftbdd_manager, ftbdd_manager_destroy>;
using Family = Owned<ftbdd_family, ftbdd_family_destroy>;
using Ids = std::vector<ftbdd_id>;

template <class List>
int32_t length(const List& list) {
  return static_cast<int32_t>(std::size(list));
}

struct Model : Owned<ftbdd_model, ftbdd_model_destroy, ftbdd_model_create> {
  ftbdd_id event(const std::string& name, double probability) const;
  ftbdd_id gate(const std::string& name, int32_t connective, const Ids& arguments, int32_t min = 0,
                int32_t max = 0) const;
  ftbdd_id number(double value) const;
  ftbdd_id expression(const char* operation, const Ids& arguments = {}) const;
  void load(const std::string& text) const;
  std::string mef() const;
};

// One of tests/models.
std::string example_path(const std::string& name);
Model example(const std::string& name);
// top = a or (b and not c), at 0.1, 0.2 and 0.3.
Model small_model();
// The gate "hard", a random DNF that no order makes small, after "easy", whose value is 0.02.
Model hard_model();

Settings settings_of(const std::string& json);
Analysis analysis_of(const Model& model, const std::string& json = "{}");
Results run(const Analysis& analysis);
double number(const Results& results, const char* name, int32_t field = FTBDD_RESULT_VALUE,
              int32_t row = 0);
std::string text(const Results& results, const char* name, int32_t field, int32_t row = 0);
std::string report(const Results& results, int32_t format = FTBDD_FORMAT_JSON);
// An ftbdd_write_fn whose user is a std::string.
int32_t append_to(void* text, const char* bytes, int64_t size);

inline doctest::Approx near(double value, double tolerance = 1e-12) {
  return doctest::Approx(value).epsilon(tolerance).scale(1e-300);
}

}  // namespace client

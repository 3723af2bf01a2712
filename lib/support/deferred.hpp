#pragma once

#include "support/budget.hpp"

namespace ftbdd {

// A value that may be made only when it is first read. Copies share it, and any thread may read.
template <class T>
class Deferred {
 public:
  using Make = std::function<T(const std::shared_ptr<Control>&)>;

  Deferred() : Deferred(T{}) {}
  explicit Deferred(T value) { state_->value = std::move(value); }
  explicit Deferred(Make make) { state_->make = std::move(make); }

  // Throws at a limit, and may then be called again.
  const T& get(const std::shared_ptr<Control>& control) const {
    const std::lock_guard lock(state_->making);
    if (!state_->value) state_->value = state_->make(control);
    state_->make = nullptr;
    return *state_->value;
  }
  const T* operator->() const { return &get(nullptr); }

 private:
  struct State {
    std::mutex making;
    std::optional<T> value;
    Make make;
  };

  std::shared_ptr<State> state_ = std::make_shared<State>();
};

}  // namespace ftbdd

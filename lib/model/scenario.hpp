#pragma once

#include <optional>

#include "model/event.hpp"

namespace ftbdd {

// The stated limit on the scenarios of a batch.
inline constexpr size_t kMaxScenarios = 1'000'000;

// One case of a what-if batch: the events that it changes, each with its new value.
struct Scenario {
  std::string name;
  uint32_t line;
  std::vector<std::pair<std::string, double>> probabilities;
  std::optional<double> frequency{};  // its weight in the batch's total
};

}  // namespace ftbdd

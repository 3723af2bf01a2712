#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace ftbdd {

inline constexpr uint32_t kNone = UINT32_MAX;

// Where something was read. What a host builds in memory has no place.
struct Place {
  uint32_t file = kNone;  // in Model::inputs
  uint32_t line = 0;
};

// What every named definition carries.
struct Definition {
  std::string name{};
  Place place{};
  std::string label{};
  std::vector<std::pair<std::string, std::string>> attributes{};
};

}  // namespace ftbdd

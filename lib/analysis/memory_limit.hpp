#pragma once

#include "host/settings.hpp"
#include "support/memory.hpp"

namespace ftbdd {

// In bytes.
inline size_t memory_limit(const Settings& settings) {
  if (!settings.limits.memory_mb) return Memory::default_limit();
  const double most = static_cast<double>(SIZE_MAX) / 2;
  return static_cast<size_t>(std::min(*settings.limits.memory_mb * 1024 * 1024, most));
}

}  // namespace ftbdd

#pragma once

#include <vector>

#include "support/budget.hpp"
#include "support/error.hpp"

// Input and models live in ordinary containers, so the memory limit sees them by estimate.
namespace ftbdd {

// Throws unless `bytes` fit under the memory limit, beside what the account already holds.
inline void require_room(const Budget& budget, size_t bytes) {
  const Memory& memory = *budget.memory();
  if (bytes <= memory.spare()) return;
  fail(FTBDD_LIMIT_MEMORY, "the memory limit of ", memory.limit_in_mb(),
       " MB is too small for this input (limits.memory_mb)");
}

// The memory that a growing vector touches. One that is nearly full is about to be copied.
template <class T>
size_t footprint_of(const std::vector<T>& items) {
  const bool is_nearly_full = items.capacity() - items.size() < items.capacity() / 64;
  return items.size() * sizeof(T) * (is_nearly_full ? 2 : 1);
}

// Makes room for `count` more items, so that a run of small requests still takes linear time.
template <class T>
void reserve_more(std::vector<T>& items, size_t count) {
  if (items.capacity() - items.size() >= count) return;
  items.reserve(items.size() + std::max(items.size(), count));
}

// Drops the items from `size` on. Unlike resize(), it cannot fail.
template <class T>
void truncate(std::vector<T>& items, size_t size) noexcept {
  while (items.size() > size) items.pop_back();
}

}  // namespace ftbdd

#pragma once

#include <cstddef>
#include <functional>

#include "support/budget.hpp"

namespace ftbdd {

// Calls `job` for 0 to count - 1, on this thread and on those the budget has spare. Loops may nest.
// After a failure no further job starts, and the failure with the lowest index is rethrown.
void parallel_for(const Budget& budget, size_t count, const std::function<void(size_t)>& job);

// Runs a job whose recursion is bounded by `levels` diagram levels. The host chooses our stack, so
// a job that might not fit a small one gets a thread with a stack of the size it needs.
void with_stack_for(size_t levels, const std::function<void()>& job);

}  // namespace ftbdd

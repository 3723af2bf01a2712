#pragma once

#include <algorithm>
#include <cstddef>

namespace ftbdd {

// The recurrence for "at least `min` of `count` operands". reached[k] says that k of the operands
// so far are true; it starts true for k = 0 and false above. step(operand, k) must set
//   reached[k] = reached[k] or (operand and reached[k - 1]).
// Only counts that can still lead to `min` are kept up: min * (count - min + 1) steps.
template <class Step>
void for_each_at_least_step(size_t min, size_t count, const Step& step) {
  for (size_t seen = 1; seen <= count; ++seen) {
    for (size_t k = std::min(min, seen); k > 0 && k + count - seen >= min; --k) step(seen - 1, k);
  }
}

}  // namespace ftbdd

#pragma once

#include <span>

#include "model/stochastics.hpp"

namespace ftbdd {

// The compiled targets as functions of a valuation. All calls are safe from several threads.
class Evaluator {
 public:
  struct Rate {
    Chance unavailability;
    double intensity;  // w, the unconditional failure intensity
  };

  // One traversal serves this many valuations, so pass them in multiples of it.
  static constexpr size_t kLanes = 4;

  virtual ~Evaluator() = default;
  virtual size_t target_count() const = 0;
  // One value per valuation and target, at [valuation * target_count() + target].
  virtual std::vector<double> values(std::span<const Valuation> valuations) const = 0;
  // One per target. The valuation must have flows.
  virtual std::vector<Rate> rates(const Valuation& valuation) const = 0;
};

}  // namespace ftbdd

#pragma once

#include <array>
#include <span>

#include "model/stochastics.hpp"
#include "support/memory.hpp"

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
  // A number for each of them, which the processor handles as one.
  struct Lanes {
    std::array<double, kLanes> lane;
  };

  // What one thread keeps between calls, so that they need not allocate.
  struct Scratch {
    explicit Scratch(const MemoryPtr& memory) : edges(memory), edges_in_lanes(memory) {}

    Buffer<double> edges;
    Buffer<Lanes> edges_in_lanes;
    std::vector<double> terms;
    std::vector<double> values;
  };

  virtual ~Evaluator() = default;
  virtual size_t target_count() const = 0;
  // One value per valuation and target, at [valuation * target_count() + target]. They lie in
  // `scratch`.
  virtual std::span<const double> values(std::span<const Valuation> valuations,
                                         Scratch& scratch) const = 0;
  // One per target. The valuation must have flows.
  virtual std::vector<Rate> rates(const Valuation& valuation) const = 0;
};

}  // namespace ftbdd

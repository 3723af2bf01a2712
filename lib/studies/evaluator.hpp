#pragma once

#include <span>

#include "engines/evaluation.hpp"

namespace ftbdd {

// The compiled targets as functions of a valuation. All calls are safe from several threads.
class Evaluator {
 public:
  // What one thread keeps between calls, so that they need not allocate.
  struct Scratch : BatchWorkspace {
    using BatchWorkspace::BatchWorkspace;

    std::vector<double> terms;
    std::vector<double> values;
    std::vector<Interval> bounds;  // parallel to them, if any is an estimate
  };

  virtual ~Evaluator() = default;
  virtual size_t target_count() const = 0;
  // How many valuations are best given at once: a multiple of kLanes.
  virtual size_t valuations_per_call() const { return kLanes; }
  // One value per valuation and target, at [valuation * target_count() + target]. They lie in
  // `scratch`.
  virtual std::span<const double> values(std::span<const Valuation> valuations,
                                         Scratch& scratch) const = 0;
  // By target, if any is an estimate: how far those that it has given can be off.
  using Errors = std::vector<std::optional<double>>;
  virtual Errors errors() const { return {}; }
  // Those of a worker's evaluator. False if that estimates other targets than this one.
  virtual bool merge_errors(const Errors& others) const { return others.empty(); }
  // One per target. The valuation must have flows.
  virtual std::vector<Rate> rates(const Valuation& valuation) const = 0;
};

}  // namespace ftbdd

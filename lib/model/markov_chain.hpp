#pragma once

#include <deque>
#include <mutex>

#include "model/dependent_group.hpp"
#include "support/budget.hpp"

namespace ftbdd {

// The transient solution of a law with transitions, by uniformisation over a short step and by
// squaring beyond it. All terms are positive, so each probability is relatively accurate, however
// small it is and however stiff the chain. Safe to call from several threads.
class MarkovChain {
 public:
  // The law outlives this object.
  explicit MarkovChain(const JointLaw& law);

  // A later time than any before needs more matrices, and may therefore reach a limit.
  std::vector<double> at(double time, const Budget& budget) const;
  // At least the rate at which any state is left.
  double fastest_rate() const { return rate_; }

 private:
  using Matrix = Buffer<double>;  // by rows

  std::vector<double> advance(std::vector<double> state, double time) const;
  // The transition probabilities over 2^doublings steps.
  const Matrix& leap(size_t doublings, const Budget& budget) const;
  Matrix next_leap(const Budget& budget) const;

  const JointLaw& law_;
  size_t size_;
  double rate_ = 0;
  double step_ = 0;
  std::vector<double> staying_;  // by state: the share of rate_ that leaves it where it is

  mutable std::mutex growing_;
  mutable std::deque<Matrix> leaps_;
  mutable bool settled_ = false;  // longer leaps equal the last
};

}  // namespace ftbdd

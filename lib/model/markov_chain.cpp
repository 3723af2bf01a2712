#include "model/markov_chain.hpp"

#include <algorithm>
#include <cmath>

#include "model/joint_law.hpp"

namespace ftbdd {
namespace {

std::vector<double> times(std::span<const double> row, const Buffer<double>& matrix) {
  const size_t size = row.size();
  std::vector<double> result(size);
  for (size_t from = 0; from < size; ++from) {
    const double weight = row[from];
    if (weight == 0) continue;
    const double* next = &matrix[from * size];
    for (size_t to = 0; to < size; ++to) result[to] += weight * next[to];
  }
  normalise(result);  // or rounding would double at each squaring
  return result;
}

}  // namespace

MarkovChain::MarkovChain(const JointLaw& law)
    : law_(law), size_(law.states.size()), staying_(size_) {
  for (const JointLaw::Transition& transition : law.transitions) {
    staying_[transition.from] += transition.rate;
  }
  // The margin keeps the subtraction below from cancelling.
  rate_ = 1.25 * *std::max_element(staying_.begin(), staying_.end());
  if (rate_ == 0) return;
  for (double& staying : staying_) staying = 1 - staying / rate_;
  // A power of two, so that a time splits into steps without rounding.
  step_ = std::ldexp(1.0, std::clamp(-std::ilogb(rate_), -1000, 1000));
}

std::vector<double> MarkovChain::advance(std::vector<double> state, double time) const {
  std::vector<double> term = state;
  std::vector<double> next(size_);
  for (int jumps = 1, open = 1; open > 0; ++jumps) {
    const double hours = time / jumps;
    for (size_t i = 0; i < size_; ++i) next[i] = term[i] * staying_[i] * (rate_ * hours);
    for (const auto& [from, to, rate] : law_.transitions) next[to] += term[from] * (rate * hours);
    term.swap(next);
    open = 0;
    for (size_t i = 0; i < size_; ++i) {
      state[i] += term[i];
      if (term[i] > 1e-18 * state[i]) ++open;
    }
  }
  normalise(state);  // in place of Poisson's factor
  return state;
}

MarkovChain::Matrix MarkovChain::next_leap(const Budget& budget) const {
  Matrix matrix(budget.memory(), size_ * size_);
  Ticker ticker(budget);
  for (size_t from = 0; from < size_; ++from) {
    ticker.tick(leaps_.empty() ? size_ + law_.transitions.size() : size_ * size_);
    std::vector<double> row(size_);
    row[from] = 1;
    row = leaps_.empty() ? advance(std::move(row), step_)
                         : times({&leaps_.back()[from * size_], size_}, leaps_.back());
    std::ranges::copy(row, &matrix[from * size_]);
  }
  return matrix;
}

const MarkovChain::Matrix& MarkovChain::leap(size_t doublings, const Budget& budget) const {
  const std::lock_guard lock(growing_);
  while (leaps_.size() <= doublings && !settled_) {
    Matrix matrix = next_leap(budget);
    const auto same = [](double a, double b) { return std::abs(a - b) <= 1e-14 * a; };
    const bool settled =
        !leaps_.empty() && std::equal(matrix.begin(), matrix.end(), leaps_.back().begin(), same);
    leaps_.push_back(std::move(matrix));
    settled_ = settled;
  }
  return leaps_[std::min(doublings, leaps_.size() - 1)];
}

std::vector<double> MarkovChain::at(double time, const Budget& budget) const {
  std::vector<double> state = law_.probabilities;
  normalise(state);
  if (rate_ == 0) return state;
  state = advance(std::move(state), std::fmod(time, step_));
  double steps = std::floor(std::min(time / step_, 1e300));
  for (size_t doublings = 0; steps > 0; ++doublings) {
    if (std::fmod(steps, 2) == 1) state = times(state, leap(doublings, budget));
    steps = std::floor(steps / 2);
  }
  return state;
}

}  // namespace ftbdd

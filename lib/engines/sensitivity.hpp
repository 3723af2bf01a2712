#pragma once

#include <optional>
#include <vector>

#include "engines/interval.hpp"
#include "model/event.hpp"

namespace ftbdd {

// How far the truth can lie below and above an estimate. Both are 0 for an exact number.
struct Slack {
  double below = 0;
  double above = 0;

  double width() const { return below + above; }
  Interval around(double value) const { return {value - below, value + above}; }
  void add(double factor, Slack other) {
    below += factor * other.below;
    above += factor * other.above;
  }
};

// How one event bears on one probability: all that the importance measures are made from.
struct Sensitivity {
  EventId event = kNone;
  double probability = 0;
  double given_failed = 0;
  double given_working = 0;
  double mif = 0;
  double in_cut_sets = 0;  // the probability of its cut sets: Fussell-Vesely's numerator
  bool in_support = true;  // false if it matters only through a dependent group
  Slack slack_if_failed{};
  Slack slack_if_working{};
};

struct Sensitivities {
  double base = 0;  // the probability itself
  std::vector<Sensitivity> events;
  std::optional<Slack> slack{};  // of the base, if these are estimates
  bool has_factors = false;      // of several terms, which it stands for together
};

}  // namespace ftbdd

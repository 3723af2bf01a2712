#pragma once

#include <span>
#include <vector>

#include "model/stochastics.hpp"

namespace ftbdd {

// Which event each variable stands for, and in which dependent group.
class Membership {
 public:
  struct Member {
    uint32_t group = kNone;
    uint32_t position = 0;
  };

  Membership(const Model& model, const Stochastics& stochastics);

  bool any() const { return !members_.empty(); }
  const DependentGroup& group(uint32_t index) const { return model_.dependent_groups[index]; }
  // A literal is an instance, doubled, plus 1 if it is negated.
  Member of(uint32_t literal) const {
    return literal / 2 < members_.size() ? members_[literal / 2] : Member{};
  }
  EventId event_of(uint32_t literal) const { return stochastics_.instances()[literal / 2].event; }
  // That all the literals hold. Several must be of one group.
  double probability(std::span<const uint32_t> literals, const Valuation& valuation) const;

 private:
  const Model& model_;
  const Stochastics& stochastics_;
  std::vector<Member> members_;  // by instance; empty if the model has no groups
};

}  // namespace ftbdd

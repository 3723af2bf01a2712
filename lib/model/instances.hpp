#pragma once

#include <span>
#include <vector>

#include "model/stochastics.hpp"

namespace ftbdd {

// Which event each instance stands for, and in which dependent group.
class Instances {
 public:
  struct Member {
    uint32_t group = kNone;  // none for an independent event
    uint32_t position = 0;
  };

  // Both must outlive this object.
  Instances(const Model& model, const Stochastics& stochastics);

  size_t size() const { return stochastics_.instances().size(); }
  EventId event_of(InstanceId instance) const { return stochastics_.instances()[instance].event; }
  // A switch goes by the event that it switches.
  const std::string& name_of(InstanceId instance) const;
  bool has_groups() const { return !members_.empty(); }
  const DependentGroup& group(uint32_t index) const { return model_.dependent_groups[index]; }
  Member member(InstanceId instance) const { return has_groups() ? members_[instance] : Member{}; }
  // That all the literals hold. Several must be of one group.
  double probability(std::span<const Literal> literals, const Valuation& valuation) const;

 private:
  const Model& model_;
  const Stochastics& stochastics_;
  IdVector<InstanceId, Member> members_;  // empty if the model has no groups
};

}  // namespace ftbdd

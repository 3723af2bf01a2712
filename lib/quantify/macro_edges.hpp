#pragma once

#include <span>
#include <vector>

#include "dd/diagram.hpp"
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

// The layers of a BDD that test one dependent group, crossed in one step (Marie, 2012). A member
// that a path skips, or that comes before the node at which it enters, is summed over.
class GroupSpan {
 public:
  // `ways` states of one class lead from the node `entry` to `exit`. A class is one state of the
  // law or, if that is symmetric, a number of failed members among the span's free ones.
  struct MacroEdge {
    uint32_t entry;
    dd::Edge exit;
    uint32_t state_class;
    double ways;
  };

  // From the bottom of the diagram up.
  static std::vector<GroupSpan> find_all(const dd::Diagram& diagram, const Membership& membership,
                                         const Budget& budget);

  uint32_t group() const { return group_; }
  uint32_t first_layer() const { return first_layer_; }
  uint32_t end_layer() const { return first_layer_ + static_cast<uint32_t>(members_.size()); }
  // The span's members, by layer.
  const std::vector<uint32_t>& members() const { return members_; }
  const std::vector<uint32_t>& entries() const { return entries_; }

  // The probability of one state of each class. Linear in `states`.
  std::vector<double> class_weights(std::span<const double> states,
                                    std::span<const int8_t> forced) const;

  // In the order of their entries.
  template <class Visit>
  void for_each_edge(std::span<const int8_t> forced, const Visit& visit) const {
    if (forced.empty() || !definition_->law.symmetric) {
      for (const MacroEdge& edge : edges_) visit(edge);
    } else {
      for (const MacroEdge& edge : trace(forced, Budget())) visit(edge);
    }
  }

 private:
  GroupSpan(const dd::Diagram& diagram, const DependentGroup& definition, uint32_t group,
            uint32_t first_layer);

  Buffer<MacroEdge> trace(std::span<const int8_t> forced, const Budget& budget) const;
  void trace_states(uint32_t entry, Buffer<MacroEdge>& edges) const;
  void trace_counts(uint32_t entry, std::span<const int8_t> forced, Buffer<MacroEdge>& edges) const;
  bool tests(uint32_t layer, dd::Edge edge) const;

  const dd::Diagram* diagram_;
  const DependentGroup* definition_;
  uint32_t group_;
  uint32_t first_layer_;
  std::vector<uint32_t> members_;
  std::vector<uint32_t> entries_;
  Buffer<MacroEdge> edges_;  // with no member forced
};

}  // namespace ftbdd

#include "quantify/membership.hpp"

#include "model/joint_law.hpp"

namespace ftbdd {

Membership::Membership(const Model& model, const Stochastics& stochastics)
    : model_(model), stochastics_(stochastics) {
  if (model.dependent_groups.empty()) return;
  std::vector<Member> by_event(model.events.size());
  for (uint32_t index = 0; index < model.dependent_groups.size(); ++index) {
    const std::vector<EventId>& members = group(index).members;
    for (uint32_t at = 0; at < members.size(); ++at) by_event[members[at]] = {index, at};
  }
  for (const auto& instance : stochastics.instances()) members_.push_back(by_event[instance.event]);
}

double Membership::probability(std::span<const uint32_t> literals,
                               const Valuation& valuation) const {
  if (literals.size() == 1) {
    const Chance chance = valuation.events[literals[0] / 2];
    return literals[0] % 2 == 0 ? chance.p : chance.q;
  }
  const uint32_t index = of(literals[0]).group;
  std::vector<int8_t> wanted(group(index).members.size(), -1);
  for (const uint32_t literal : literals) wanted[of(literal).position] = literal % 2 == 0 ? 1 : 0;
  return joint_probability(group(index), valuation.states[index], valuation.forced[index], wanted);
}

}  // namespace ftbdd

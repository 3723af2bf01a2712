#include "model/instances.hpp"

#include "model/joint_law.hpp"

namespace ftbdd {

Instances::Instances(const Model& model, const Stochastics& stochastics)
    : model_(model), stochastics_(stochastics) {
  if (model.dependent_groups.empty()) return;
  std::vector<Member> by_event(model.events.size());
  for (uint32_t index = 0; index < model.dependent_groups.size(); ++index) {
    const std::vector<EventId>& members = group(index).members;
    for (uint32_t at = 0; at < members.size(); ++at) by_event[members[at]] = {index, at};
  }
  for (const auto& instance : stochastics.instances()) members_.push_back(by_event[instance.event]);
}

const std::string& Instances::name_of(InstanceId instance) const {
  const auto own = stochastics_.switches().find(instance);
  return model_
      .events[own != stochastics_.switches().end() ? own->second.event : event_of(instance)]
      .name;
}

double Instances::probability(std::span<const Literal> literals, const Valuation& valuation) const {
  if (literals.size() == 1) {
    const Chance chance = valuation.chance(literals[0].instance());
    return literals[0].is_negated() ? chance.q : chance.p;
  }
  const uint32_t index = member(literals[0].instance()).group;
  std::vector<int8_t> wanted(group(index).members.size(), -1);
  for (const Literal literal : literals) {
    FTBDD_ASSERT(member(literal.instance()).group == index);
    wanted[member(literal.instance()).position] = literal.is_negated() ? 0 : 1;
  }
  return joint_probability(group(index), valuation.states[index], valuation.forced[index], wanted);
}

}  // namespace ftbdd

#include "model/joint_law.hpp"

#include <algorithm>
#include <numeric>

namespace ftbdd {
namespace {

// Some members, each in a given state. The masks serve laws that are not symmetric.
struct Assignment {
  void add(size_t member, bool is_failed) {
    ++(is_failed ? failed : working);
    if (member < kMaxTableMembers) (is_failed ? failed_bits : working_bits) |= 1ULL << member;
  }
  static Assignment of(std::span<const int8_t> members) {
    Assignment assignment;
    for (size_t i = 0; i < members.size(); ++i) {
      if (members[i] >= 0) assignment.add(i, members[i] != 0);
    }
    return assignment;
  }

  uint64_t failed = 0;
  uint64_t working = 0;
  uint64_t failed_bits = 0;
  uint64_t working_bits = 0;
};

// That `draws` of `all` things, taken without replacement, are among `good` ones.
double all_among(uint64_t draws, uint64_t good, uint64_t all) {
  if (draws > good) return 0;
  double probability = 1;
  for (uint64_t i = 0; i < draws; ++i) {
    probability *= static_cast<double>(good - i) / static_cast<double>(all - i);
  }
  return probability;
}

// That free members follow `wanted`, given the state and the forced ones.
double share(const DependentGroup& group, uint64_t state, const Assignment& forced,
             const Assignment& wanted) {
  if (!group.law.symmetric) {
    return (~state & wanted.failed_bits) == 0 && (state & wanted.working_bits) == 0 ? 1 : 0;
  }
  const uint64_t free = group.members.size() - forced.failed - forced.working;
  if (state < forced.failed || state - forced.failed > free) return 0;
  const uint64_t failed = state - forced.failed;
  return all_among(wanted.failed, failed, free) *
         all_among(wanted.working, free - failed, free - wanted.failed);
}

double weigh(const DependentGroup& group, std::span<const double> states, const Assignment& forced,
             const Assignment& wanted) {
  double sum = 0;
  for (size_t i = 0; i < states.size(); ++i) {
    if (states[i] != 0) sum += states[i] * share(group, group.law.states[i], forced, wanted);
  }
  return sum;
}

Assignment only(uint32_t member, bool failed) {
  Assignment assignment;
  assignment.add(member, failed);
  return assignment;
}

}  // namespace

double normalise(std::span<double> probabilities) {
  const double sum = std::accumulate(probabilities.begin(), probabilities.end(), 0.0);
  if (sum == 0) return 0;
  for (double& probability : probabilities) probability /= sum;
  return sum;
}

double joint_probability(const DependentGroup& group, std::span<const double> states,
                         std::span<const int8_t> forced, std::span<const int8_t> wanted) {
  Assignment of_free;
  for (size_t i = 0; i < wanted.size(); ++i) {
    if (wanted[i] < 0) continue;
    if (forced.empty() || forced[i] < 0) {
      of_free.add(i, wanted[i] != 0);
    } else if (forced[i] != wanted[i]) {
      return 0;
    }
  }
  return weigh(group, states, Assignment::of(forced), of_free);
}

bool condition(const DependentGroup& group, std::vector<double>& states,
               std::vector<int8_t>& forced, uint32_t member, bool failed) {
  if (!forced.empty() && forced[member] >= 0) return (forced[member] != 0) == failed;
  const Assignment given = Assignment::of(forced);
  std::vector<double> conditional = states;
  for (size_t i = 0; i < states.size(); ++i) {
    conditional[i] *= share(group, group.law.states[i], given, only(member, failed));
  }
  if (normalise(conditional) == 0) return false;
  forced.resize(group.members.size(), -1);
  forced[member] = failed ? 1 : 0;
  states = std::move(conditional);
  return true;
}

Chance marginal(const DependentGroup& group, std::span<const double> states,
                std::span<const int8_t> forced, uint32_t member) {
  if (!forced.empty() && forced[member] >= 0) return Chance::of(forced[member]);
  const Assignment given = Assignment::of(forced);
  return {weigh(group, states, given, only(member, true)),
          weigh(group, states, given, only(member, false))};
}

std::vector<double> failure_flows(const DependentGroup& group, std::span<const double> states,
                                  std::span<const int8_t> forced) {
  const Assignment given = Assignment::of(forced);
  std::vector<double> flows(states.size());
  for (const auto& [from, to, rate] : group.law.transitions) {
    const uint64_t before = group.law.states[from];
    const uint64_t after = group.law.states[to];
    if (states[from] == 0 || after <= before) continue;
    double flow = states[from] * rate;
    if (group.law.symmetric) {
      const uint64_t working = group.members.size() - before;
      flow *= all_among(after - before, working - given.working, working);
    } else if ((before & ~after) != 0 || (after & given.working_bits) != 0) {
      continue;
    }
    flows[from] -= flow;
    flows[to] += flow;
  }
  return flows;
}

}  // namespace ftbdd

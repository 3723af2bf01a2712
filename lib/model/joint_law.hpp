#pragma once

#include "model/dependent_group.hpp"
#include "support/probability.hpp"

// A group's law at one time is `states`, parallel to JointLaw::states, with `forced`: by member, -1
// if it is free and else the state that the law is conditional on. `forced` is empty when all are
// free.
namespace ftbdd {

// Divides by the sum, and returns it. Nothing changes when it is 0.
double normalise(std::span<double> probabilities);

// That the members are as `wanted` says: 1 failed, 0 working, -1 either. Linear in `states`, which
// may therefore be flows.
double joint_probability(const DependentGroup& group, std::span<const double> states,
                         std::span<const int8_t> forced, std::span<const int8_t> wanted);

// Makes the law conditional on the state of one member. Returns false, changing nothing, when that
// state is impossible.
bool condition(const DependentGroup& group, std::vector<double>& states,
               std::vector<int8_t>& forced, uint32_t member, bool failed);

// That one member is failed. Linear in `states` too.
Chance marginal(const DependentGroup& group, std::span<const double> states,
                std::span<const int8_t> forced, uint32_t member);

// By state, inflow less outflow through the transitions that fail free members.
std::vector<double> failure_flows(const DependentGroup& group, std::span<const double> states,
                                  std::span<const int8_t> forced);

}  // namespace ftbdd

#pragma once

#include <functional>

#include "model/event.hpp"

namespace ftbdd {

// Stated limits.
inline constexpr size_t kMaxTableMembers = 64;
inline constexpr size_t kMaxSymmetricMembers = 256;
inline constexpr size_t kMaxCallbackMembers = 16;
inline constexpr size_t kMaxStandbyMembers = 8;
inline constexpr size_t kMaxChainStates = 512;
// How far from 1 the probabilities of a law, phi factors and time fractions may sum.
inline constexpr double kSumTolerance = 1e-6;

// The joint law of a dependent group, as probabilities of states.
struct JointLaw {
  struct Transition {
    uint32_t from;
    uint32_t to;
    double rate;
  };

  // A symmetric law's state is a number of failed members, all choices of which are equally likely.
  // Otherwise bit i of a state says that member i is failed. Two states may look the same.
  bool symmetric = false;
  std::vector<uint64_t> states{};
  std::vector<double> probabilities{};  // of each state; at time 0 when there are transitions
  std::vector<Transition> transitions{};
  // If set, fills in the probabilities at a given time, and returns false on failure.
  std::function<bool(double time, std::span<double> probabilities)> callback{};
};

// Marie's phratry: basic events that are not independent of one another.
struct DependentGroup : Definition {
  std::vector<EventId> members{};  // references
  JointLaw law{};
};

// Ready laws for identical members, all working at time 0. `crews` repair one member each at
// `repair_rate`. Model::add() checks the result; these throw only about their own arguments, with
// `subject` ("file:line: dependent group 'x'") at the head of the message.
struct Repair {
  double rate = 0;
  uint32_t crews = 1;
};

// A probability for each number of failed members, from 0 to all.
JointLaw law_by_count(std::span<const double> probabilities, size_t members,
                      const std::string& subject);
// `failure_rates[k]` is the rate of each survivor while k members are failed.
JointLaw load_sharing_law(std::span<const double> failure_rates, Repair repair, size_t members,
                          const std::string& subject);
JointLaw shared_repair_law(double failure_rate, Repair repair, size_t members,
                           const std::string& subject);
// The first `active` working members run, and the others wait: cold if `standby_rate` is 0, else
// warm. Switching is perfect, and crews take the first failed members.
JointLaw standby_law(double failure_rate, double standby_rate, uint32_t active, Repair repair,
                     size_t members, const std::string& subject);

// Throws unless the law is sound and within the limits.
void check_law(const JointLaw& law, size_t members, const std::string& subject);

}  // namespace ftbdd

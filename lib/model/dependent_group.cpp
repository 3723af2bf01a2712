#include "model/dependent_group.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/error.hpp"

namespace ftbdd {
namespace {

void check_size(size_t members, size_t limit, const std::string& subject) {
  if (members == 0) fail(FTBDD_ERROR_INPUT, subject, " has no members");
  if (members <= limit) return;
  fail(FTBDD_ERROR_UNSUPPORTED, subject, " has ", members,
       " members; the limit for this kind of law is ", limit);
}

void check_rate(double rate, const std::string& subject) {
  if (rate >= 0 && std::isfinite(rate)) return;
  fail(FTBDD_ERROR_INPUT, subject, " has the rate ", rate, "; a rate must be finite, not negative");
}

void check_repair(Repair repair, const std::string& subject) {
  check_rate(repair.rate, subject);
  if (repair.crews == 0) fail(FTBDD_ERROR_INPUT, subject, " needs at least one repair crew");
}

JointLaw all_working_at_first(size_t states, bool symmetric) {
  JointLaw law{symmetric, std::vector<uint64_t>(states), std::vector<double>(states)};
  std::iota(law.states.begin(), law.states.end(), uint64_t{0});
  law.probabilities[0] = 1;
  return law;
}

}  // namespace

JointLaw law_by_count(std::span<const double> probabilities, size_t members,
                      const std::string& subject) {
  check_size(members, kMaxSymmetricMembers, subject);
  if (probabilities.size() != members + 1) {
    fail(FTBDD_ERROR_INPUT, subject, " needs ", members + 1, " probabilities, for 0 to ", members,
         " failed members, and has ", probabilities.size());
  }
  JointLaw law = all_working_at_first(members + 1, true);
  law.probabilities.assign(probabilities.begin(), probabilities.end());
  return law;
}

JointLaw load_sharing_law(std::span<const double> failure_rates, Repair repair, size_t members,
                          const std::string& subject) {
  check_size(members, kMaxSymmetricMembers, subject);
  check_repair(repair, subject);
  if (failure_rates.size() != members) {
    fail(FTBDD_ERROR_INPUT, subject, " needs ", members, " failure rates, for 0 to ", members - 1,
         " failed members, and has ", failure_rates.size());
  }
  JointLaw law = all_working_at_first(members + 1, true);
  for (uint32_t failed = 0; failed < members; ++failed) {
    check_rate(failure_rates[failed], subject);
    const auto survivors = static_cast<double>(members - failed);
    law.transitions.push_back({failed, failed + 1, survivors * failure_rates[failed]});
    law.transitions.push_back(
        {failed + 1, failed, std::min(failed + 1, repair.crews) * repair.rate});
  }
  return law;
}

JointLaw shared_repair_law(double failure_rate, Repair repair, size_t members,
                           const std::string& subject) {
  return load_sharing_law(std::vector<double>(members, failure_rate), repair, members, subject);
}

JointLaw standby_law(double failure_rate, double standby_rate, uint32_t active, Repair repair,
                     size_t members, const std::string& subject) {
  check_size(members, kMaxStandbyMembers, subject);
  check_rate(failure_rate, subject);
  check_rate(standby_rate, subject);
  check_repair(repair, subject);
  if (active == 0 || active > members) {
    fail(FTBDD_ERROR_INPUT, subject, " must have from 1 to ", members, " active members");
  }
  JointLaw law = all_working_at_first(size_t{1} << members, false);
  for (uint32_t state = 0; state < law.states.size(); ++state) {
    uint32_t working = 0;
    uint32_t failed = 0;
    for (uint32_t bit = 1; bit < law.states.size(); bit <<= 1U) {
      const double rate = (state & bit) != 0 ? (failed++ < repair.crews ? repair.rate : 0)
                                             : (working++ < active ? failure_rate : standby_rate);
      if (rate > 0) law.transitions.push_back({state, state ^ bit, rate});
    }
  }
  return law;
}

void check_law(const JointLaw& law, size_t members, const std::string& subject) {
  check_size(members, law.symmetric ? kMaxSymmetricMembers : kMaxTableMembers, subject);
  for (const uint64_t state : law.states) {
    if (law.symmetric ? state > members : members < 64 && state >> members != 0) {
      fail(FTBDD_ERROR_INPUT, subject, " has a state that fails more members than it has");
    }
  }
  if (!law.transitions.empty() && law.states.size() > kMaxChainStates) {
    fail(FTBDD_ERROR_UNSUPPORTED, subject, " has a Markov chain of ", law.states.size(),
         " states; the limit is ", kMaxChainStates);
  }
  for (const auto& [from, to, rate] : law.transitions) {
    check_rate(rate, subject);
    if (from >= law.states.size() || to >= law.states.size() || from == to) {
      fail(FTBDD_ERROR_INPUT, subject, " has a transition that does not join two of its states");
    }
  }
  if (law.callback) return;
  double sum = 0;
  for (const double probability : law.probabilities) {
    if (!(probability >= 0 && probability <= 1 + kSumTolerance)) {
      fail(FTBDD_ERROR_INPUT, subject, " has the probability ", probability, ", outside [0, 1]");
    }
    sum += probability;
  }
  if (std::abs(sum - 1) > kSumTolerance) {
    fail(FTBDD_ERROR_INPUT, subject, ": the probabilities of its states sum to ",
         format_general(sum, 12), ", not to 1 within ", kSumTolerance);
  }
}

}  // namespace ftbdd

#pragma once

#include "analysis/results.hpp"
#include "engines/sensitivity.hpp"
#include "engines/solved.hpp"

// Every measure of importance is made from a target's value given that an event is failed, and
// working. Both are sums: over the target's terms, and over the scenarios of a batch.
namespace ftbdd {

// A sum of terms of either sign. It is 0 if they cancel to within rounding.
class SignedSum {
 public:
  void add(double term) {
    sum_ += term;
    sizes_ += std::abs(term);
  }
  void add(double factor, const SignedSum& other) {
    sum_ += factor * other.sum_;
    sizes_ += factor * other.sizes_;
  }
  double value() const { return std::abs(sum_) < kCancellation * sizes_ ? 0 : sum_; }

 private:
  double sum_ = 0;
  double sizes_ = 0;
};

// What the estimates among some terms add to the bounds of an event's measures.
struct Slacks {
  void add(double factor, const Sensitivity& term, Slack of_base) {
    const Slack of_mif{term.slack_if_failed.below + term.slack_if_working.above,
                       term.slack_if_failed.above + term.slack_if_working.below};
    given_failed.add(factor, term.slack_if_failed);
    given_working.add(factor, term.slack_if_working);
    mif.add(factor, of_mif);
    if (term.probability != 0) {
      critical.add(factor * term.probability, of_mif);
      and_failed.add(factor * term.probability, term.slack_if_failed);
    }
    affected.add(factor, of_base);
  }

  Slack given_failed{};
  Slack given_working{};
  Slack mif{};
  Slack critical{};
  Slack and_failed{};
  Slack affected{};  // the part of the target's own slack that is in these terms
};

// An event's sums over the terms of a target. Its probability may differ between them.
struct EventSums {
  void add(double factor, const Sensitivity& term) {
    given_failed += factor * term.given_failed;
    given_working += factor * term.given_working;
    mif.add(factor * term.mif);
    if (term.probability != 0) {
      critical.add(factor * term.probability * term.mif);
      and_failed += factor * term.probability * term.given_failed;
    }
    in_cut_sets += factor * term.in_cut_sets;
    in_support = in_support || term.in_support;
    // A variant that a file has set to 0 or 1 does not tell the component's probability.
    if (term.event != shown && (probability == 0 || probability == 1)) {
      shown = term.event;
      probability = term.probability;
    }
  }
  // For terms that do not hold it.
  void add_unaffected(double value) {
    given_failed += value;
    given_working += value;
    if (value != 0) and_failed += probability * value;
  }

  EventId event = kNone;
  EventId shown = kNone;  // the variant whose probability this is
  double probability = 0;
  double given_failed = 0;
  double given_working = 0;
  SignedSum mif{};
  SignedSum critical{};   // its probability times mif
  double and_failed = 0;  // the target and the event together
  double in_cut_sets = 0;
  bool in_support = false;
  Slacks slacks{};
};

struct ImportanceSums {
  void add(double factor, const ImportanceSums& other);
  // By name.
  std::vector<Importance> measures(const Model& model, bool fussell_vesely) const;

  double value = 0;
  std::optional<Slack> slack{};     // if it is an estimate
  std::vector<EventSums> events{};  // by id
};

void fields(auto& archive, ImportanceSums& sums) { archive(sums.value, sums.slack, sums.events); }

}  // namespace ftbdd

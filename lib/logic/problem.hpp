#pragma once

#include <memory>

#include "logic/modules.hpp"
#include "logic/translator.hpp"

namespace ftbdd {

// A factor, such as a frequency, times the probability of a formula.
struct Term {
  uint32_t factor;  // in Valuation::factors
  Lit formula;
  Lit success;  // when kept apart: the trees that must not fail, which `formula` already excludes
  std::string origin;
  uint32_t phase;  // in Problem::phases
  // Kept apart from another term only by its success module, so that both may hold at once.
  bool may_overlap = false;
};

// Something that has a value: the sum of its terms, which exclude one another.
struct Target {
  enum class Scope : uint8_t { kEvent, kSequence, kConsequence, kInitiator, kModel };

  std::string name;
  std::string label;
  Scope scope = Scope::kEvent;
  EventId event = kNone;
  uint32_t initiator = kNone;
  uint32_t sequence = kNone;
  bool is_frequency = false;
  std::vector<uint32_t> terms{};
  std::vector<EventId> formulas{};  // the events that it collects
  std::vector<uint32_t> gates{};    // in Problem::gates
};

// What to pose.
struct Question {
  Reading reading = Reading::kBoolean;
  bool successes_apart = false;  // a term for each success module, and not one for all
  bool gates = false;
  std::vector<std::string> targets{};
  std::string alignment{};
  std::map<EventId, bool> house_states{};

  bool operator==(const Question&) const = default;
};

// A substitution that is not a constraint, and so acts on cut sets.
struct Exchange {
  Lit hypothesis;
  std::vector<uint32_t> source;  // variables
  Lit target;                    // a variable or a constant
};

// A model's targets, as sums over one Boolean graph.
struct Problem {
  struct Phase {
    std::string name;
    double weight;
  };

  std::unique_ptr<Stochastics> stochastics;
  Graph graph;
  Ties ties;
  std::vector<Term> terms;
  std::vector<Target> targets;
  std::vector<Target> totals;
  std::vector<Target> gates;
  std::vector<Phase> phases;
  std::vector<Exchange> exchanges;
  std::vector<std::string> warnings;
  // The conditions of `if` that could change with time or a parameter, and how each came out.
  std::vector<std::pair<Stochastics::Slot, bool>> decisions;
};

// `now` gives the values that decide the `if` instructions.
Problem pose(const Model& model, const Question& question, const Stochastics::Request& now,
             const Budget& budget);

}  // namespace ftbdd

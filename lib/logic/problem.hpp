#pragma once

#include <algorithm>
#include <memory>

#include "logic/grouping.hpp"
#include "logic/modules.hpp"
#include "logic/translator.hpp"

namespace ftbdd {

enum class TermId : uint32_t {};

// A factor, such as a frequency, times the probability of a formula.
struct Term {
  // One of the conjunctions that it unites. Negated events are variables of their own in it.
  struct Piece {
    Formula formula;
    Formula successes;  // conjuncts of the formula, which are conjoined again after the edits
    bool is_edited;
    Formula conditions = kTrueFormula;  // conjoined only then
  };

  uint32_t factor;  // in Valuation::factors
  Formula formula;
  // When kept apart: the trees that must not fail, which `formula` already excludes.
  Formula success;
  std::string origin;
  uint32_t initiator;        // of a sequence; else kNone
  uint32_t phase;            // in Problem::phases
  uint32_t last_expression;  // as in Path
  // Kept apart from another term only by its success module, so that both may hold at once.
  bool may_overlap = false;
  std::vector<TermId> unites{};  // the terms of sequences that it stands for, if any
  uint32_t rule_scope = kNone;   // in Problem::rule_scopes, while the rules are still to be applied
  std::vector<Piece> pieces{};   // under the exact reading, until edit_terms() has edited them
  bool is_intensity = false;     // its factor is a failure intensity at one instant

  Goal goal() const { return {formula, initiator}; }
};

// The terms of a target that have one factor, and whose cut sets make one list. In a total, those
// are the sequences of one initiator; in any other target, each term is a part.
struct Part {
  std::vector<TermId> terms;
  std::string origin;
  // A term of the same value as all these together, which is usually much cheaper to solve.
  std::optional<TermId> united{};
};

// Something that has a value: the sum of its terms.
struct Target {
  enum class Scope : uint8_t { kEvent, kSequence, kConsequence, kInitiator, kModel };

  bool is_total() const { return scope >= Scope::kConsequence; }
  // Takes in their terms and fault trees, but makes no parts. A sequence counts once.
  void gather(std::span<const Target* const> sequences);

  std::string name;
  std::string label;
  Scope scope = Scope::kEvent;
  EventId event = kNone;
  uint32_t initiator = kNone;
  uint32_t sequence = kNone;
  bool is_frequency = false;
  std::vector<TermId> terms{};
  std::vector<Part> parts{};         // each term is in one
  std::vector<EventId> collected{};  // the tops of its fault trees
};

// As the setting `alignment`: none of the model's, unless one has this name.
inline constexpr std::string_view kNoAlignment = "none";

// What to pose.
struct Question {
  Reading reading = Reading::kBoolean;
  bool successes_apart = false;  // a term for each success module, and not one for all
  bool unites_totals = false;    // also those that come with the default targets
  std::vector<std::string> targets{};
  std::vector<EventId> gates{};  // if there are any, these are the targets instead
  std::string alignment{};
  std::map<EventId, bool> house_states{};
  std::set<EventId> failed_members{};
  bool wants_pieces = false;       // so that exclusions and rules can be made part of the logic
  std::set<EventId> changeable{};  // as in Overrides; `house_states` has none of them

  bool operator==(const Question&) const = default;
};

void fields(auto& archive, Question& question) {
  archive(question.reading, question.successes_apart, question.unites_totals, question.targets,
          question.gates, question.alignment, question.house_states, question.failed_members,
          question.wants_pieces, question.changeable);
}

// A substitution that is not a constraint, and so acts on cut sets. A set that satisfies the
// hypothesis loses the source and gains the target, or is deleted.
struct Exchange {
  Formula hypothesis;
  std::vector<Literal> source;
  std::optional<Literal> target;
  bool deletes;
};

// A model's targets, as sums over one Boolean graph.
struct Problem {
  struct Phase {
    std::string name;
    double weight;
  };

  // The initiator that a rule sees in a cut set.
  struct RuleScope {
    uint32_t initiator;
    EventId event;

    bool is_in(const Edits::Choice& choice) const {
      return std::ranges::binary_search(choice.initiators, initiator) ||
             std::ranges::binary_search(choice.events, event);
    }
    bool operator==(const RuleScope&) const = default;
  };
  // An event that rules add. Flags may have made it a constant.
  struct Addition {
    std::optional<Literal> literal;
    bool is_false;
    bool is_in_logic;
  };

  std::unique_ptr<Stochastics> stochastics;
  Graph graph;
  Blocks blocks;
  IdVector<TermId, Term> terms;
  std::vector<Target> targets;
  std::vector<Target> totals;  // of the targets, when those are all the sequences
  std::vector<Phase> phases;
  std::vector<Exchange> exchanges;
  std::vector<RuleScope> rule_scopes;
  std::map<EventId, Addition> additions;
  std::set<EventId> conditioned;  // the events that decide the question's failed members
  std::vector<std::string> warnings;
  // The conditions of `if` that could change with time or a parameter, and how each came out.
  std::vector<std::pair<Stochastics::Slot, bool>> decisions;
};

// `now` gives the values that decide the `if` instructions.
Problem pose(const Model& model, const Question& question, const Stochastics::Request& now,
             const Budget& budget);

}  // namespace ftbdd

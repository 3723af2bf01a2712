#pragma once

#include <array>
#include <optional>

#include "logic/paths.hpp"
#include "logic/problem.hpp"

namespace ftbdd {

// Makes the targets for single events and for the sequences of an initiator, adding their terms to
// a problem.
class TermMaker {
 public:
  TermMaker(const Model& model, const Question& question, const Stochastics::Request& now,
            Problem& problem, const Budget& budget);

  Target event_target(EventId event);
  const std::vector<Target>& sequences_of(uint32_t initiator);
  // Null if the initiator has none of that name.
  const Target* sequence_named(uint32_t initiator, const std::string& name);
  // Of a consequence, or of a group of them. One may come twice.
  std::vector<const Target*> sequences_in(uint32_t consequence);
  // What a cut set says of where it comes from.
  std::string origin(const std::string& name, uint32_t phase) const;

  // Only named targets can leave a total without its sequences, and only the exact reading gains.
  // But an interval on a union is narrower than the sum of those on its sequences.
  bool can_unite() const {
    return question_.reading == Reading::kBoolean && !is_edited() &&
           (!question_.targets.empty() || question_.unites_totals);
  }
  bool has_pieces() const { return is_edited() && question_.wants_pieces; }
  // Nothing if the terms may overlap, or give one event two probabilities.
  std::optional<TermId> unite(const Part& part);
  // The events that rules add. It comes last, so as to tell them from those of the logic.
  void add_additions();

 private:
  using Context = Translator::Context;
  struct PhaseStart {
    StepId instructions;
    Context context;
  };
  // A conjunction in the making.
  struct Conjunction {
    Formula formula = kTrueFormula;
    Formula success = kFalseFormula;
    std::vector<Formula> conjuncts{};  // of `formula`, if can_unite()
    Formula successes = kTrueFormula;  // as in a Term::Piece
    bool has_exclusion = false;
    std::optional<InstanceId> intensity{};  // of the failure that starts the accident
    Formula start = kTrueFormula;           // that it does
  };
  // Conjunctions with the same key are united in one term.
  struct TermKey {
    uint32_t phase;
    uint32_t last_expression;
    uint32_t factor;
    std::optional<TermId> source;  // that it goes on from, after a consequence
    Formula success;

    auto operator<=>(const TermKey&) const = default;
  };
  struct Union {
    std::string origin;
    std::vector<Formula> formulas;
    std::vector<std::vector<Formula>> conjuncts;
    std::vector<Term::Piece> pieces;
    bool is_intensity = false;
  };
  using Unions = std::map<TermKey, Union>;

  // The gates of the section `gates` are taken as the model defines them.
  bool is_edited() const { return model_.edits.edits_cut_sets() && question_.gates.empty(); }
  bool has_phases() const { return !problem_.phases[0].name.empty(); }

  // terms.cpp
  void choose_phases();
  void walk(uint32_t phase, StepId tree, Context context,
            const std::function<void(const Path&)>& arrive);
  void conjoin(Conjunction& conjunction, Formula formula);
  void collect(Conjunction& conjunction, Argument argument, Context context);
  Conjunction collected_on(const Path& path);
  std::vector<Conjunction> alternatives(EventId event, const Conjunction& start, Context context);
  void add(Unions& unions, Conjunction conjunction, const Path& path, uint32_t phase,
           std::optional<Stochastics::Slot> frequency, const std::string& name,
           std::optional<TermId> source = {});
  void finish(Unions& unions, Target& target, EventId initiating_event);
  EventId event_with_two_probabilities(std::span<const Formula> formulas) const;
  void refuse_two_probabilities(Formula formula) const;
  std::vector<EventId> initiating_events_under(EventId top) const;

  // term_edits.cpp
  std::optional<Edits::Flag> own_flag(const std::string& initiator, EventId event);
  void refuse_own_flags(const Substitution& substitution, const std::string& initiator);
  void add_exchanges();
  void refuse_flagged_additions(const Problem::RuleScope& scope);
  void add_condition();
  void exclude(Conjunction& conjunction, Context context);
  uint32_t rule_scope_of(uint32_t initiator, EventId event);

  // sequences.cpp
  class SequenceMaker;

  const Model& model_;
  const Question& question_;
  const Stochastics::Request& now_;
  Problem& problem_;
  const Budget& budget_;
  Translator translator_;
  std::vector<PhaseStart> starts_;    // by phase
  Formula condition_ = kTrueFormula;  // that the question's members have failed
  bool changes_probabilities_ = false;
  bool has_initiating_events_ = false;
  std::map<uint32_t, std::vector<Target>> sequences_;
  std::map<uint32_t, std::vector<Stochastics::Slot>> slots_of_factor_;
  // The basic event that starts each term's accident, however many trees before; or kNone.
  std::map<TermId, EventId> first_events_;
  // What stands for `last_expression` after a consequence: by the source's initiator and its own,
  // and then the path's.
  std::map<std::array<uint32_t, 3>, uint32_t> chained_lists_;
  std::map<TermId, std::vector<std::vector<Formula>>> conjuncts_;  // of each path of a term
};

}  // namespace ftbdd

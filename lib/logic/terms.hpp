#pragma once

#include <optional>

#include "logic/paths.hpp"
#include "logic/problem.hpp"

namespace ftbdd {

// Makes the targets for single events and for the sequences of an initiator, adding their terms to
// a problem.
class TermBuilder {
 public:
  TermBuilder(const Model& model, const Question& question, const Stochastics::Request& now,
              Problem& problem, const Budget& budget);

  Target event_target(EventId event);
  const std::vector<Target>& sequences_of(uint32_t initiator);

 private:
  using Context = Translator::Context;
  struct Stage {
    StepId instructions;
    Context context;
  };
  // A conjunction in the making.
  struct Conjunction {
    Lit formula = kLitTrue;
    Lit success = kLitFalse;
  };
  // Conjunctions with the same key are united in one term.
  struct TermKey {
    uint32_t phase;
    uint32_t last_expression;
    uint32_t factor;
    Lit success;

    auto operator<=>(const TermKey&) const = default;
  };
  struct Union {
    std::string origin;
    std::vector<Lit> formulas;
  };
  using Unions = std::map<TermKey, Union>;

  void choose_phases();
  void add_exchanges();
  void walk(uint32_t phase, StepId tree, Context context,
            const std::function<void(const Path&)>& arrive);
  void collect(Conjunction& conjunction, Argument argument, Context context);
  Conjunction collected_on(const Path& path);
  std::vector<Conjunction> alternatives(EventId event, Conjunction start, Context context);
  void add(Unions& unions, Conjunction conjunction, const Path& path, uint32_t phase,
           std::optional<Stochastics::Slot> frequency, const std::string& origin);
  void finish(const Unions& unions, Target& target);
  void refuse_two_probabilities(Lit formula) const;
  std::vector<EventId> initiating_events_under(EventId top) const;

  const Model& model_;
  const Question& question_;
  const Stochastics::Request& now_;
  Problem& problem_;
  const Budget& budget_;
  Translator translator_;
  std::vector<Stage> stages_;  // by phase
  bool changes_probabilities_ = false;
  bool has_initiating_events_ = false;
  std::map<uint32_t, std::vector<Target>> sequences_;
};

// The events that `tops` depend on, themselves included, children first.
std::vector<EventId> events_under(const Model& model, std::span<const EventId> tops);

}  // namespace ftbdd

#pragma once

#include "model/event.hpp"

namespace ftbdd {

using StepId = uint32_t;

// An event tree is a small program, walked from left to right. Beside each kind are the fields of
// Step that it uses.
enum class StepKind : uint8_t {
  kBlock,              // children, in order
  kFork,               // name of the functional event; children are its paths
  kPath,               // name of the state; children, in order
  kSequence,           // name, tree: runs the sequence's own steps, and ends the path
  kBranch,             // name, tree: continues in a named branch
  kLink,               // name: continues in another event tree
  kRule,               // name
  kIf,                 // expression; children are the step if true and, optionally, if false
  kCollectFormula,     // formula, classical
  kCollectExpression,  // expression
  kSetGate,            // event, formula, direction
  kSetHouseEvent,      // event, formula (a constant), direction
  kSetBasicEvent,      // event, expression, direction
  kSetParameter,       // parameter, expression, direction
};

enum class Direction : uint8_t { kForward, kBackward, kBoth };

struct Step {
  StepKind kind = StepKind::kBlock;
  Place place{};
  std::string name{};
  std::string tree{};  // the event tree in which the step stands
  std::vector<StepId> children{};
  Argument formula{};
  // What the classical reading collects instead, if anything: SAPHIRE's process flags.
  Argument classical{};
  ExpressionId expression = kNone;
  EventId event = kNone;
  ExpressionId parameter = kNone;  // a reference to it
  Direction direction = Direction::kForward;
  uint32_t target = kNone;  // what `name` refers to; set by resolve()
};

// A sequence, a named branch or a rule.
struct Routine : Definition {
  std::string tree{};   // none for a rule
  StepId body = kNone;  // a sequence may have none
};

struct EventTree : Definition {
  std::vector<Definition> functional_events{};
  StepId initial_state = kNone;
  bool is_from_lists = false;  // of sequences, so that its forks are ours and not the analyst's
};

// Its frequency is an expression, or the value of a basic event. A gate is instead conjoined with
// each sequence, and so is each sequence of a consequence. With none, sequences get probabilities.
struct Initiator : Definition {
  std::string tree{};
  ExpressionId frequency = kNone;
  EventId event = kNone;
  std::string consequence{};
};

// Hands its tree to the members, initiators or groups, that have none.
struct InitiatorGroup : Definition {
  std::string tree{};
  std::vector<std::string> members{};
};

// One sequence of one initiator or, for a group, other consequences.
struct Consequence : Definition {
  bool is_group = false;
  std::string initiator{};
  std::string sequence{};
  std::vector<std::string> members{};
  bool is_implied = false;  // by an end state, so that it has no total of its own
};

struct Phase : Definition {
  double time_fraction = 0;
  StepId body = kNone;  // may be none
};

struct Alignment : Definition {
  std::vector<Phase> phases{};
};

}  // namespace ftbdd

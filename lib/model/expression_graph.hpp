#pragma once

#include <unordered_map>

#include "model/ccf.hpp"
#include "model/operators.hpp"
#include "model/stochastics.hpp"
#include "support/walk.hpp"

namespace ftbdd {

// Expressions with their circumstances applied: constants are folded, and equal ones share a slot.
class ExpressionGraph {
 public:
  using Slot = Stochastics::Slot;

  enum Trait : uint8_t {
    kTimed = 1,
    kRandom = 2,
    kCurved = 4,       // not of the form a + b t
    kHandWritten = 8,  // depends on time other than as a failure law of a + b t does
    kVaries = 16,      // with time, a parameter or a sample
  };

  // kParameter stands for all that Overrides can replace: a parameter, or an event's frequency.
  struct Node {
    Operator op = Operator::kConstant;
    Guard guard = Guard::kNothing;
    uint8_t traits = 0;
    bool is_frequency = false;
    uint32_t index = kNone;  // of the parameter, event, deviate or guarding expression
    Chance value{};          // of a constant; the share of the mission time
    ExpressionId source = kNone;
    uint32_t first = 0;
    uint32_t count = 0;

    bool has(Trait trait) const { return (traits & trait) != 0; }
    // Whether a failure law has time only in its last argument, as a + b t.
    bool is_plain_law() const { return is_failure_law(op) && has(kTimed) && !has(kHandWritten); }
  };

  explicit ExpressionGraph(const Model& model);

  const Model& model() const { return model_; }
  const Node& operator[](Slot slot) const { return nodes_[slot]; }
  std::span<const Slot> arguments(const Node& node) const {
    return std::span(arguments_).subspan(node.first, node.count);
  }
  size_t deviate_count() const { return deviates_.size(); }

  uint32_t add_circumstances(Circumstances circumstances);
  const Circumstances& circumstances(uint32_t index) const {
    return circumstances_[index].circumstances;
  }
  Slot compile(ExpressionId expression, uint32_t circumstances);
  Slot constant(Chance value) { return intern({.value = value}, {}); }
  Slot frequency(EventId event, Slot value);

 private:
  struct Known {
    Circumstances circumstances;
    uint32_t without_path;  // the same, less the initiator and the functional states
  };
  struct Use {
    ExpressionId expression;
    uint32_t circumstances;
    uint32_t inside;  // the parameter in whose replacement it is written, if any

    bool operator==(const Use&) const = default;
  };
  struct UseHash {
    size_t operator()(const Use& use) const;
  };
  struct Compiled {
    Slot slot = kNone;
    Visit visit = Visit::kNew;
    bool tests_path = false;
  };
  using CircumstancesKey = std::tuple<std::map<uint32_t, ExpressionId>, std::string,
                                      std::map<std::string, std::string>, double>;

  uint32_t number_for(Circumstances circumstances, uint32_t without_path);
  Compiled compile_under(ExpressionId expression, uint32_t circumstances);
  bool is_replaced(Use use) const;
  std::vector<Use> parts_of(Use use) const;
  void finish(Use use);
  Slot simplified(Node node, std::span<const Slot> arguments);
  uint8_t traits_of(const Node& node, std::span<const Slot> arguments) const;
  Slot intern(Node node, std::span<const Slot> arguments);
  Slot& place_for(const Node& node, std::span<const Slot> arguments);

  const Model& model_;
  std::vector<Node> nodes_;
  std::vector<Slot> arguments_;
  std::vector<Slot> table_;  // open addressing over nodes_
  std::unordered_map<ExpressionId, uint32_t> deviates_;
  std::unordered_map<std::string, ExpressionId> classes_;  // the first deviate of each
  std::unordered_map<Use, Compiled, UseHash> compiled_;
  std::vector<Known> circumstances_;
  std::map<CircumstancesKey, uint32_t> circumstances_numbers_;
  std::vector<std::string_view> tested_;  // sorted names of initiators and functional events
};

}  // namespace ftbdd

#include "formats/mef/initiators.hpp"

#include <algorithm>

#include "model/resolve.hpp"

namespace ftbdd {
namespace {

template <class Item>
std::string unused_name(const Catalog<Item>& catalog, const std::string& stem) {
  std::string name = stem;
  for (size_t n = 2; catalog.find(name) != kNone; ++n) name = cat(stem, '-', n);
  return name;
}

// Returns a reference to a new parameter that has the event's value, or kNone if it has none.
ExpressionId frequency_parameter(Model& model, EventId id) {
  const Event& event = model.events[id];
  if (event.probability == kNone) return kNone;
  Parameter parameter{event, event.probability};
  parameter.name = unused_name(model.parameters, event.name);
  Expression reference{
      .op = Operator::kParameter, .name = parameter.name, .parameter = model.parameters.size()};
  model.add(std::move(parameter));
  return model.add(std::move(reference));
}

class TreeBuilder {
 public:
  TreeBuilder(Model& model, std::vector<std::string>& notes)
      : model_(model),
        notes_(notes),
        targets_(model.listed_targets.empty() ? top_gates(model) : model.listed_targets),
        initiators_of_(targets_.size()),
        parents_(parents_of_events(model)) {}

  // Returns false, having changed nothing, if no target holds an initiator.
  bool build(const std::vector<EventId>& initiators) {
    for (const EventId initiator : initiators) add_tree_of(initiator);
    if (model_.event_trees.empty()) return false;
    std::vector<EventId> others;
    for (size_t i = 0; i < targets_.size(); ++i) {
      if (initiators_of_[i].empty()) others.push_back(targets_[i]);
      if (initiators_of_[i].size() > 1) add_sum(model_.events[targets_[i]].name, initiators_of_[i]);
    }
    notes_.emplace_back(
        "each initiator has an event tree, in which it is a true house event; a target is now the "
        "sequence INITIATOR:TARGET, and its gate alone no longer has a frequency");
    if (!others.empty()) {
      const std::string name = unused_name(model_.initiators, "NO-INITIATOR");
      add_tree({{name}, name}, kNone, others);
      notes_.push_back(cat("targets that hold no initiator are the sequences of '", name, '\''));
    }
    for (const EventId initiator : initiators) {
      Event& event = model_.events[initiator];
      event.kind = EventKind::kHouse;
      event.initiator = event.state = false;
      event.probability = kNone;
    }
    model_.listed_targets.clear();
    resolve_event_trees(model_, Budget());
    return true;
  }

 private:
  void add_tree_of(EventId initiator) {
    const std::vector<bool> holds = at_or_above(parents_, {initiator});
    const std::string name = model_.events[initiator].name;
    std::vector<EventId> own;
    for (size_t i = 0; i < targets_.size(); ++i) {
      if (!holds[targets_[i]]) continue;
      own.push_back(targets_[i]);
      initiators_of_[i].push_back(name);
    }
    if (own.empty()) return;
    const ExpressionId frequency = frequency_parameter(model_, initiator);
    if (frequency == kNone) {
      notes_.push_back(cat("initiator '", name, "' has no frequency, so its sequences now give ",
                           "conditional probabilities"));
    }
    add_tree({model_.events[initiator], name, frequency}, initiator, own);
  }

  void add_tree(Initiator initiator, EventId house, const std::vector<EventId>& targets) {
    EventTree tree{{initiator.tree}, {{"TARGET"}}};
    Step fork{StepKind::kFork, {}, "TARGET", tree.name};
    for (const EventId target : targets) {
      const std::string name = model_.events[target].name;
      if (model_.sequences.find(name) == kNone) model_.add_sequence({{name}, tree.name});
      Step path{StepKind::kPath, {}, cat("target-", fork.children.size() + 1), tree.name};
      for (const Argument& term : terms_of(target, house)) {
        path.children.push_back(
            model_.add(Step{.kind = StepKind::kCollectFormula, .formula = term}));
      }
      path.children.push_back(model_.add(Step{StepKind::kSequence, {}, name, tree.name}));
      fork.children.push_back(model_.add(std::move(path)));
    }
    Step start;
    if (house != kNone) {
      const Argument on{model_.add_constant(true)};
      start.children.push_back(
          model_.add(Step{.kind = StepKind::kSetHouseEvent, .formula = on, .event = house}));
    }
    start.children.push_back(model_.add(std::move(fork)));
    tree.initial_state = model_.add(std::move(start));
    model_.add(std::move(tree));
    model_.add(std::move(initiator));
  }

  bool needs_another_initiator(const Argument& term, EventId initiator) const {
    const Event& gate = model_.events[term.event];
    return !term.negated && gate.connective == Connective::kAnd &&
           std::ranges::any_of(gate.arguments, [&](const Argument& factor) {
             return !factor.negated && factor.event != initiator &&
                    model_.events[factor.event].initiator;
           });
  }

  // Formulas whose conjunction is the target under this initiator. A delete term survives only as
  // one of them, so an AND that has any is opened, also below ORs that leave no other choice.
  std::vector<Argument> terms_of(EventId target, EventId initiator) const {
    for (EventId at = target;;) {
      const Event& gate = model_.events[at];
      if (gate.connective == Connective::kAnd &&
          std::ranges::any_of(gate.arguments, &Argument::delete_term)) {
        return gate.arguments;
      }
      std::vector<Argument> choices = gate.arguments;
      if (gate.connective == Connective::kOr) {
        std::erase_if(choices, [&](const Argument& term) {
          return needs_another_initiator(term, initiator);
        });
      }
      const bool passes_on =
          gate.connective == Connective::kOr || gate.connective == Connective::kAnd;
      if (!passes_on || choices.size() != 1 || choices[0].negated) return {{target}};
      at = choices[0].event;
    }
  }

  void add_sum(const std::string& target, const std::vector<std::string>& initiators) {
    Consequence sum{{unused_name(model_.consequences, target)}, true};
    for (const std::string& initiator : initiators) {
      sum.members.push_back(unused_name(model_.consequences, cat(sum.name, '-', initiator)));
      model_.add(Consequence{{sum.members.back()}, false, initiator, target});
    }
    notes_.push_back(cat("target '", target, "' sums ", initiators.size(),
                         " initiators; its value is that of the consequence group '", sum.name,
                         '\''));
    model_.add(std::move(sum));
  }

  Model& model_;
  std::vector<std::string>& notes_;
  std::vector<EventId> targets_;
  std::vector<std::vector<std::string>> initiators_of_;  // of each target
  Parents parents_;
};

}  // namespace

std::vector<uint32_t> count_event_uses(const Model& model) {
  std::vector<uint32_t> uses(model.events.size());
  const auto use = [&](EventId event) {
    if (event != kNone) ++uses[event];
  };
  for (const Event& event : model.events) {
    for (const Argument& argument : event.arguments) use(argument.event);
  }
  for (const Step& step : model.steps) {
    use(step.formula.event);
    use(step.event);
  }
  for (const Substitution& substitution : model.substitutions) {
    use(substitution.hypothesis.event);
    use(substitution.target);
    std::ranges::for_each(substitution.source, use);
  }
  return uses;
}

void move_initiators_to_event_trees(Model& model, std::vector<std::string>& notes) {
  std::vector<uint32_t> uses = count_event_uses(model);
  for (const EventId target : model.listed_targets) ++uses[target];
  std::vector<EventId> in_logic;
  for (EventId id = 0; id < model.events.size(); ++id) {
    Event& event = model.events[id];
    if (event.kind != EventKind::kBasic || !event.initiator) continue;
    if (uses[id] != 0) in_logic.push_back(id);
    if (uses[id] != 0 || event.probability == kNone) continue;
    const ExpressionId frequency = frequency_parameter(model, id);
    for (Initiator& initiator : model.initiators) {
      if (initiator.event != id) continue;
      initiator.event = kNone;
      initiator.frequency = frequency;
    }
    event = {};  // without a name, it is not written
  }
  const bool has_own_trees = !model.event_trees.empty() || !model.initiators.empty();
  if (in_logic.empty() || (!has_own_trees && TreeBuilder(model, notes).build(in_logic))) return;
  for (const EventId id : in_logic) {
    if (std::ranges::find(model.initiators, id, &Initiator::event) != model.initiators.end()) {
      continue;
    }
    const std::string& name = model.events[id].name;
    model.add(Initiator{{unused_name(model.initiators, name)}, "", kNone, id});
    notes.push_back(cat("initiator '", name,
                        "' stays a basic event in its gates, and is the value ",
                        "of an initiating event without a tree; other tools may take it for a "
                        "probability"));
  }
}

}  // namespace ftbdd

// Taking definitions out of a model. Each is only marked, so that ids stay valid and a new
// definition of the same name takes its place. The rest is done once, before resolve().
#include "model/model.hpp"

namespace ftbdd {
namespace {

// Formulas, expressions and steps have no names, and live only as long as a definition uses them.
// One that is left would still be checked, and would keep a gate from being a top.
class Collector {
 public:
  explicit Collector(Model& model)
      : model_(model),
        events_(model.events.size()),
        expressions_(model.expressions.size()),
        steps_(model.steps.size()) {}

  void run() {
    mark_definitions();
    for (auto id = static_cast<StepId>(steps_.size()); id-- > 0;) sweep_step(id);
    while (!pending_.empty()) {
      Event& event = model_.events[pending_.back()];
      pending_.pop_back();
      use_expression(event.probability);
      for (Argument& argument : event.arguments) use_event(argument.event);
    }
    for (auto id = static_cast<ExpressionId>(expressions_.size()); id-- > 0;) sweep_expression(id);
    for (EventId id = 0; id < events_.size(); ++id) {
      if (!events_[id]) model_.events[id] = {{}, EventKind::kHouse};
    }
  }

 private:
  void mark_definitions() {
    for (EventId id = 0; id < events_.size(); ++id) {
      EventId named = id;
      if (!model_.events[id].name.empty() && !model_.events.is_removed(id)) use_event(named);
    }
    for (const Parameter& parameter : model_.parameters) use_expression(parameter.value);
    for (CcfGroup& group : model_.ccf_groups) {
      for (EventId& member : group.members) use_event(member);
      use_expression(group.distribution);
      for (const CcfGroup::Factor& factor : group.factors) use_expression(factor.value);
    }
    for (DependentGroup& group : model_.dependent_groups) {
      for (EventId& member : group.members) use_event(member);
    }
    for (Substitution& substitution : model_.substitutions) {
      use_event(substitution.hypothesis.event);
      use_event(substitution.target);
      for (EventId& source : substitution.source) use_event(source);
    }
    for (Initiator& initiator : model_.initiators) {
      use_event(initiator.event);
      use_expression(initiator.frequency);
    }
    for (const Alignment& alignment : model_.alignments) {
      for (const Phase& phase : alignment.phases) use_step(phase.body);
    }
    for (const EventTree& tree : model_.event_trees) use_step(tree.initial_state);
    for (const Catalog<Routine>* routines : {&model_.sequences, &model_.branches, &model_.rules}) {
      for (const Routine& routine : *routines) use_step(routine.body);
    }
  }

  // A use of a removed event becomes one of its name, as if that had never been defined.
  void use_event(EventId& id) {
    if (id == kNone || Model::is_reference(id) || events_[id]) return;
    if (model_.events.is_removed(id)) {
      id = model_.refer(model_.events[id].name);
      return;
    }
    events_[id] = true;
    pending_.push_back(id);
  }
  void use_expression(ExpressionId id) {
    if (id != kNone) expressions_[id] = true;
  }
  void use_step(StepId id) {
    if (id != kNone) steps_[id] = true;
  }

  // Parts come before their user, so these two go backwards.
  void sweep_step(StepId id) {
    Step& step = model_.steps[id];
    if (!steps_[id]) step = {};
    for (const StepId child : step.children) use_step(child);
    for (EventId* event : {&step.formula.event, &step.classical.event, &step.event})
      use_event(*event);
    use_expression(step.expression);
    use_expression(step.parameter);
  }
  void sweep_expression(ExpressionId id) {
    Expression& expression = model_.expressions[id];
    if (!expressions_[id]) expression = {};
    for (const ExpressionId argument : expression.arguments) use_expression(argument);
    use_expression(expression.implicit_time);
  }

  Model& model_;
  std::vector<bool> events_;  // whether each is used, as are the next two
  std::vector<bool> expressions_;
  std::vector<bool> steps_;
  std::vector<EventId> pending_;
};

}  // namespace

void Model::remove_event(EventId event) {
  events.remove(event);
  std::erase_if(listed_groups_, [&](const auto& group) {
    return std::string_view(group.first).substr(0, group.first.find('\n')) == events[event].name;
  });
}

void Model::drop_removed() {
  const auto purge = [](auto&... catalogs) { (catalogs.purge(), ...); };
  purge(parameters, ccf_groups, dependent_groups, substitutions, alignments, event_trees, sequences,
        branches, rules, initiators, initiator_groups, consequences);
  std::erase_if(listed_targets, [&](EventId target) {
    if (!is_reference(target)) return events.is_removed(target);
    return events.was_removed(reference(target).name);
  });
  Collector(*this).run();
}

}  // namespace ftbdd

#include "ftbdd/event_tree.h"

#include <algorithm>

#include "api/model.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

namespace {

using IdKind = ftbdd_model::IdKind;
using ListedTree = ftbdd_model::ListedTree;

static_assert(static_cast<int>(StepKind::kSetParameter) == FTBDD_STEP_SET_PARAMETER);
static_assert(static_cast<int>(Direction::kBoth) == FTBDD_DIRECTION_BOTH);

// What a kind of step takes.
struct Shape {
  bool has_name;
  int32_t least;
  int32_t most;
};

Shape shape_of(StepKind kind) {
  switch (kind) {
    case StepKind::kBlock: return {false, 0, INT32_MAX};
    case StepKind::kFork: return {true, 1, INT32_MAX};
    case StepKind::kPath: return {true, 0, INT32_MAX};
    case StepKind::kIf: return {false, 2, 3};
    case StepKind::kCollectFormula: return {false, 1, 2};
    case StepKind::kCollectExpression: return {false, 1, 1};
    default: return kind >= StepKind::kSetGate ? Shape{true, 1, 1} : Shape{true, 0, 0};
  }
}

void check_shape(const Step& step, int32_t count) {
  const Shape shape = shape_of(step.kind);
  if (step.name.empty() == shape.has_name) {
    bad_argument("this kind of step ", shape.has_name ? "needs a name" : "takes no name");
  }
  if (count < shape.least || count > shape.most) {
    bad_argument("this kind of step cannot have ", count, " operands");
  }
  if (step.direction != Direction::kForward && step.kind < StepKind::kSetGate) {
    bad_argument("this kind of step takes no direction");
  }
  if (step.tree.empty() && (step.kind == StepKind::kFork || step.kind == StepKind::kBranch)) {
    bad_argument("this kind of step needs a tree");
  }
}

Argument collected(ftbdd_model& model, ftbdd_id id) {
  Argument formula = model.formula(id, "operands");
  formula.delete_term = formula.negated;
  return formula;
}

void fill_operands(ftbdd_model& model, Step& step, std::span<const ftbdd_id> operands) {
  const auto take = [&] { return std::exchange(operands, operands.subspan(1))[0]; };
  if (step.kind == StepKind::kCollectFormula) {
    step.formula = collected(model, take());
    if (!operands.empty()) step.classical = collected(model, take());
  } else if (step.kind == StepKind::kSetGate) {
    step.formula = model.formula(take(), "operands");
  } else if (step.kind == StepKind::kSetHouseEvent) {
    step.formula = {model.model.add_constant(constant_of(take(), "operands"))};
  } else if (step.kind >= StepKind::kIf) {
    step.expression = model.expression(take(), "operands");
  }
  for (const ftbdd_id id : operands) step.children.push_back(model.step(id, "operands"));
}

StepId add_step(Model& model, Step step) {
  if (step.kind < StepKind::kSetGate) return model.add(std::move(step));
  std::string name = std::exchange(step.name, {});
  if (step.kind != StepKind::kSetParameter) {
    step.event = model.refer(name);
    return model.add(std::move(step));
  }
  // Room first: a use of a parameter is checked even if no step holds it.
  if (model.steps.size() == model.steps.capacity()) model.steps.reserve(2 * model.steps.size() + 1);
  step.parameter = model.add(Expression{.op = Operator::kParameter, .name = std::move(name)});
  return model.add(std::move(step));
}

// A system's functional event bears the name of its gate.
uint32_t top_for(const Model& model, ListedTree& tree, EventId event) {
  std::string name(Model::is_reference(event) ? model.reference(event).name
                                              : model.events[event].name);
  if (name.empty()) name = cat("formula-", event);
  if (const auto known = tree.top_named.find(name); known != tree.top_named.end()) {
    return known->second;
  }
  tree.tops.push_back({{name}, {{event}}, {{event, true, true}}});
  return tree.top_named[name] = static_cast<uint32_t>(tree.tops.size() - 1);
}

// The group called `name`, made if need be, with one more member.
template <class Group>
Group& join_group(Catalog<Group>& groups, Group fresh, const char* member) {
  fresh.members = {std::string(required_text(member, "member"))};
  const std::string name = fresh.name;
  const uint32_t old = groups.find(name);
  if (old == kNone) return groups[groups.put(name, std::move(fresh))];
  groups[old].members.push_back(fresh.members[0]);
  return groups[old];
}

}  // namespace

ftbdd_status ftbdd_model_add_sequence(ftbdd_model* model, const char* tree, const char* name,
                                      const ftbdd_id* formulas, int32_t count) {
  return call(model, [&] {
    Routine sequence{named(name), std::string(required_text(tree, "tree"))};
    const std::vector<Argument> systems = model->formulas(formulas, count, "formulas");
    if (model->model.event_trees.find(tree) != kNone) {
      fail(FTBDD_ERROR_INPUT, "event tree '", tree, "' is already defined by its forks");
    }
    if (model->model.sequences.find(cat(tree, '.', name)) != kNone) {
      fail(FTBDD_ERROR_INPUT, "event tree '", tree, "' already has a sequence '", name, '\'');
    }
    Catalog<ListedTree>& trees = model->listed_trees;
    const uint32_t old = trees.find(tree);
    ListedTree& listed = trees[old != kNone ? old : trees.put(tree, {{tree}})];
    ListedSequence path{name, {}};
    for (const Argument system : systems) {
      path.entries.push_back({top_for(model->model, listed, system.event), system.negated});
    }
    listed.sequences.push_back(std::move(path));
    try {
      model->model.add_sequence(std::move(sequence));
    } catch (...) {
      listed.sequences.pop_back();
      throw;
    }
  });
}

ftbdd_status ftbdd_model_add_initiator(ftbdd_model* model, const char* name, const char* tree,
                                       ftbdd_id frequency) {
  return call(model, [&] {
    Initiator initiator{named(name), std::string(optional_text(tree, "tree"))};
    if (model->is(IdKind::kExpression, frequency)) {
      initiator.frequency = model->expression(frequency, "frequency");
    } else if (frequency != FTBDD_ID_NONE) {
      initiator.event = model->event(frequency, "frequency");
    }
    model->model.add(std::move(initiator));
  });
}

ftbdd_status ftbdd_model_add_consequence(ftbdd_model* model, const char* name,
                                         const char* initiator, const char* sequence) {
  return call(model, [&] {
    Consequence consequence{named(name)};
    consequence.initiator = required_text(initiator, "initiator");
    consequence.sequence = required_text(sequence, "sequence");
    model->model.add(std::move(consequence));
  });
}

ftbdd_status ftbdd_model_add_to_consequence_group(ftbdd_model* model, const char* group,
                                                  const char* member) {
  return call(model, [&] {
    Catalog<Consequence>& consequences = model->model.consequences;
    const uint32_t old = consequences.find(required_text(group, "group"));
    if (old != kNone && !consequences[old].is_group) {
      fail(FTBDD_ERROR_INPUT, "consequence '", group, "' is not a group");
    }
    join_group(consequences, Consequence{named(group), true}, member);
  });
}

ftbdd_status ftbdd_model_add_to_initiator_group(ftbdd_model* model, const char* group,
                                                const char* tree, const char* member) {
  return call(model, [&] {
    required_text(group, "group");
    std::string its_tree(optional_text(tree, "tree"));
    InitiatorGroup& joined =
        join_group(model->model.initiator_groups, InitiatorGroup{named(group)}, member);
    if (!its_tree.empty()) joined.tree = std::move(its_tree);
  });
}

ftbdd_status ftbdd_model_add_step(ftbdd_model* model, const char* tree, int32_t kind,
                                  const char* name, const ftbdd_id* operands, int32_t count,
                                  int32_t direction, ftbdd_id* step) {
  return call(model, [&] {
    Step made{static_cast<StepKind>(up_to(kind, FTBDD_STEP_SET_PARAMETER, "kind"))};
    made.name = optional_text(name, "name");
    made.tree = optional_text(tree, "tree");
    made.direction = static_cast<Direction>(up_to(direction, FTBDD_DIRECTION_BOTH, "direction"));
    check_shape(made, count);
    fill_operands(*model, made, array(operands, count, "operands"));
    model->issue(IdKind::kStep, step, [&] { return add_step(model->model, std::move(made)); });
  });
}

ftbdd_status ftbdd_model_add_event_tree(ftbdd_model* model, const char* name,
                                        ftbdd_id initial_state) {
  return call(model, [&] {
    EventTree tree{named(name)};
    tree.initial_state = model->step(initial_state, "initial_state");
    const uint32_t listed = model->listed_trees.find(name);
    if (listed != kNone && !model->listed_trees[listed].sequences.empty()) {
      fail(FTBDD_ERROR_INPUT, "event tree '", name, "' is already defined by its sequences");
    }
    model->model.add(std::move(tree));
  });
}

ftbdd_status ftbdd_model_add_functional_event(ftbdd_model* model, const char* tree,
                                              const char* name) {
  return call(model, [&] {
    Definition functional_event = named(name);
    const uint32_t found = model->model.event_trees.find(required_text(tree, "tree"));
    if (found == kNone)
      fail(FTBDD_ERROR_NOT_FOUND, "no event tree with forks is called '", tree, '\'');
    auto& known = model->model.event_trees[found].functional_events;
    if (std::ranges::find(known, functional_event.name, &Definition::name) != known.end()) {
      fail(FTBDD_ERROR_INPUT, "event tree '", tree, "' already has a functional event '", name,
           '\'');
    }
    known.push_back(std::move(functional_event));
  });
}

ftbdd_status ftbdd_model_add_routine(ftbdd_model* model, int32_t item, const char* tree,
                                     const char* name, ftbdd_id body) {
  return call(model, [&] {
    Routine routine{named(name), std::string(optional_text(tree, "tree"))};
    if (item < FTBDD_ITEM_SEQUENCE || item > FTBDD_ITEM_RULE) {
      bad_argument(item, " is not a value of 'item' here");
    }
    if (routine.tree.empty() != (item == FTBDD_ITEM_RULE)) {
      bad_argument("a sequence or a branch needs a tree, and a rule takes none");
    }
    if (item != FTBDD_ITEM_SEQUENCE || body != FTBDD_ID_NONE)
      routine.body = model->step(body, "body");
    if (item == FTBDD_ITEM_SEQUENCE) return model->model.add_sequence(std::move(routine));
    if (item == FTBDD_ITEM_BRANCH) return model->model.add_branch(std::move(routine));
    model->model.add_rule(std::move(routine));
  });
}

ftbdd_status ftbdd_model_add_alignment(ftbdd_model* model, const char* name, const ftbdd_id* phases,
                                       const double* time_fractions, int32_t count) {
  return call(model, [&] {
    Alignment alignment{named(name)};
    const std::span<const double> fractions = array(time_fractions, count, "time_fractions");
    for (const ftbdd_id id : array(phases, count, "phases")) {
      const Step path = model->model.steps[model->step(id, "phases")];
      if (path.kind != StepKind::kPath) bad_argument("a phase must be an FTBDD_STEP_PATH");
      const StepId body = model->model.add(Step{.children = path.children});
      alignment.phases.push_back({{path.name}, fractions[alignment.phases.size()], body});
    }
    model->model.add(std::move(alignment));
  });
}

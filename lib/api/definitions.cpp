// A model read back, as the tables of ftbdd/definitions.h.
#include "ftbdd/definitions.h"
#include "api/listing.hpp"
#include "api/model.hpp"
#include "api/summary.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

namespace {

static_assert(static_cast<int>(StepKind::kSetParameter) == FTBDD_STEP_SET_PARAMETER);

int64_t row_of(uint32_t index) { return index == kNone ? -1 : int64_t{index}; }

class DefinitionLister {
 public:
  DefinitionLister(const Model& model, ftbdd_listing& listing) : model_(model), listing_(listing) {}

  void run() {
    constexpr auto kTables = std::to_array<std::pair<int32_t, int32_t>>({
        {FTBDD_FORMULA_NAME, FTBDD_FORMULA_ARGUMENT_COUNT},
        {FTBDD_ARGUMENT_FORMULA, FTBDD_ARGUMENT_IS_SUCCESS},
        {FTBDD_EXPRESSION_OPERATION, FTBDD_EXPRESSION_OPERAND_COUNT},
        {FTBDD_OPERAND_EXPRESSION, FTBDD_OPERAND_EXPRESSION},
        {FTBDD_PARAMETER_NAME, FTBDD_PARAMETER_VALUE},
        {FTBDD_ATTRIBUTE_ITEM, FTBDD_ATTRIBUTE_VALUE},
        {FTBDD_GROUP_ITEM, FTBDD_GROUP_VALUE},
        {FTBDD_MEMBER_GROUP, FTBDD_MEMBER_NAME},
        {FTBDD_FACTOR_GROUP, FTBDD_FACTOR_VALUE},
        {FTBDD_STATE_GROUP, FTBDD_STATE_PROBABILITY},
        {FTBDD_TRANSITION_GROUP, FTBDD_TRANSITION_RATE},
        {FTBDD_PART_ITEM, FTBDD_PART_TIME_FRACTION},
        {FTBDD_INSTRUCTION_KIND, FTBDD_INSTRUCTION_CHILD_COUNT},
        {FTBDD_CHILD_INSTRUCTION, FTBDD_CHILD_INSTRUCTION},
        {FTBDD_INITIATING_EVENT_NAME, FTBDD_INITIATING_EVENT_CONSEQUENCE},
        {FTBDD_CONSEQUENCE_NAME, FTBDD_CONSEQUENCE_SEQUENCE},
        {FTBDD_SUBSTITUTION_NAME, FTBDD_SUBSTITUTION_SOURCE_COUNT},
    });
    for (const auto& [first, last] : kTables) listing_.add_table(first, last);
    add_formulas();
    add_expressions();
    add_groups();
    add_steps();
    add_event_trees();
    add_ends();
  }

 private:
  void add_attributes(int32_t item, const std::string& owner, const Definition& definition) {
    for (const auto& [name, value] : definition.attributes)
      listing_.add_row(FTBDD_ATTRIBUTE_ITEM, item, owner, name, value);
  }

  int64_t add_argument(Argument argument) {
    if (argument.event == kNone) return -1;
    listing_.add_row(FTBDD_ARGUMENT_FORMULA, argument.event, argument.negated,
                     argument.delete_term);
    return static_cast<int64_t>(listing_.rows(FTBDD_ARGUMENT_FORMULA) - 1);
  }

  void add_formulas() {
    for (const Event& event : model_.events) {
      listing_.add_row(FTBDD_FORMULA_NAME, event.name, event.label, kind_of(event),
                       event.kind == EventKind::kGate ? static_cast<int32_t>(event.connective) : -1,
                       event.min, event.max, row_of(event.probability), event.state,
                       listing_.rows(FTBDD_ARGUMENT_FORMULA), event.arguments.size());
      for (const Argument& argument : event.arguments) add_argument(argument);
      add_attributes(FTBDD_ITEM_EVENT, event.name, event);
    }
  }

  const std::string& name_in(const Expression& expression) const {
    return expression.op == Operator::kParameter ? model_.parameters[expression.parameter].name
                                                 : expression.name;
  }

  void add_expressions() {
    for (const Expression& each : model_.expressions) {
      const bool is_number = each.op == Operator::kConstant;
      listing_.add_row(FTBDD_EXPRESSION_OPERATION,
                       std::string(is_number ? "float" : name_of(each.op)),
                       is_number ? each.value : kUndefined, name_in(each), each.state,
                       listing_.rows(FTBDD_OPERAND_EXPRESSION), each.arguments.size());
      for (const ExpressionId operand : each.arguments)
        listing_.add_row(FTBDD_OPERAND_EXPRESSION, operand);
    }
    for (const Parameter& each : model_.parameters) {
      listing_.add_row(FTBDD_PARAMETER_NAME, each.name, each.label, each.unit, each.value);
      add_attributes(FTBDD_ITEM_PARAMETER, each.name, each);
    }
  }

  size_t add_group(int32_t item, const Definition& group, std::string_view kind,
                   std::span<const std::string> members, ExpressionId value = kNone) {
    const size_t row = listing_.rows(FTBDD_GROUP_ITEM);
    listing_.add_row(FTBDD_GROUP_ITEM, item, group.name, group.label, std::string(kind),
                     row_of(value));
    for (const std::string& member : members) listing_.add_row(FTBDD_MEMBER_GROUP, row, member);
    add_attributes(item, group.name, group);
    return row;
  }

  std::vector<std::string> names_of(std::span<const EventId> events) const {
    std::vector<std::string> names;
    for (const EventId event : events) names.push_back(model_.events[event].name);
    return names;
  }

  void add_groups() {
    for (const CcfGroup& group : model_.ccf_groups) {
      const size_t row = add_group(FTBDD_ITEM_CCF_GROUP, group, name_of(group.model),
                                   names_of(group.members), group.distribution);
      for (const CcfGroup::Factor& factor : group.factors)
        listing_.add_row(FTBDD_FACTOR_GROUP, row, factor.level, factor.value);
    }
    for (const DependentGroup& group : model_.dependent_groups) {
      const JointLaw& law = group.law;
      const size_t row =
          add_group(FTBDD_ITEM_DEPENDENT_GROUP, group, law.symmetric ? "by-count" : "by-member",
                    names_of(group.members));
      const size_t first = listing_.rows(FTBDD_STATE_GROUP);
      for (size_t at = 0; at < law.states.size(); ++at) {
        listing_.add_row(FTBDD_STATE_GROUP, row, law.states[at],
                         law.callback ? kUndefined : law.probabilities[at]);
      }
      for (const auto& [from, to, rate] : law.transitions)
        listing_.add_row(FTBDD_TRANSITION_GROUP, row, first + from, first + to, rate);
    }
    for (const InitiatorGroup& group : model_.initiator_groups)
      add_group(FTBDD_ITEM_INITIATOR_GROUP, group, group.tree, group.members);
    for (const Consequence& group : model_.consequences) {
      if (group.is_group) add_group(FTBDD_ITEM_CONSEQUENCE, group, "", group.members);
    }
  }

  void add_steps() {
    for (const Step& step : model_.steps) {
      const std::string& name = step.event != kNone ? model_.events[step.event].name
                                : step.parameter != kNone
                                    ? name_in(model_.expressions[step.parameter])
                                    : step.name;
      const int64_t formula = add_argument(step.formula);
      listing_.add_row(FTBDD_INSTRUCTION_KIND, step.kind, name, formula,
                       add_argument(step.classical), row_of(step.expression), step.direction,
                       listing_.rows(FTBDD_CHILD_INSTRUCTION), step.children.size());
      for (const StepId child : step.children) listing_.add_row(FTBDD_CHILD_INSTRUCTION, child);
    }
  }

  void add_part(int32_t item, const std::string& owner, const Definition& part, StepId body,
                double time_fraction = kUndefined) {
    listing_.add_row(FTBDD_PART_ITEM, item, owner, part.name, part.label, row_of(body),
                     time_fraction);
    add_attributes(item, owner.empty() ? part.name : cat(owner, '.', part.name), part);
  }

  void add_event_trees() {
    for (const EventTree& tree : model_.event_trees) {
      add_part(FTBDD_ITEM_EVENT_TREE, "", tree, tree.initial_state);
      for (const Definition& each : tree.functional_events)
        add_part(FTBDD_ITEM_FUNCTIONAL_EVENT, tree.name, each, kNone);
    }
    for (const Routine& each : model_.sequences)
      add_part(FTBDD_ITEM_SEQUENCE, each.tree, each, each.body);
    for (const Routine& each : model_.branches)
      add_part(FTBDD_ITEM_BRANCH, each.tree, each, each.body);
    for (const Routine& each : model_.rules) add_part(FTBDD_ITEM_RULE, "", each, each.body);
    for (const Alignment& alignment : model_.alignments) {
      add_part(FTBDD_ITEM_ALIGNMENT, "", alignment, kNone);
      for (const Phase& phase : alignment.phases)
        add_part(FTBDD_ITEM_PHASE, alignment.name, phase, phase.body, phase.time_fraction);
    }
  }

  void add_ends() {
    for (const Initiator& each : model_.initiators) {
      listing_.add_row(FTBDD_INITIATING_EVENT_NAME, each.name, each.label, each.tree,
                       row_of(each.frequency), row_of(each.event), each.consequence);
      add_attributes(FTBDD_ITEM_INITIATOR, each.name, each);
    }
    for (const Consequence& each : model_.consequences) {
      if (each.is_group) continue;
      listing_.add_row(FTBDD_CONSEQUENCE_NAME, each.name, each.label, each.initiator,
                       each.sequence);
      add_attributes(FTBDD_ITEM_CONSEQUENCE, each.name, each);
    }
    for (const Substitution& each : model_.substitutions) {
      const int64_t hypothesis = add_argument(each.hypothesis);
      listing_.add_row(FTBDD_SUBSTITUTION_NAME, each.name, each.label, hypothesis, each.target,
                       listing_.rows(FTBDD_ARGUMENT_FORMULA), each.source.size());
      for (const EventId source : each.source) add_argument({source});
      add_attributes(FTBDD_ITEM_SUBSTITUTION, each.name, each);
    }
  }

  const Model& model_;
  ftbdd_listing& listing_;
};

template <class Item>
bool remove_from(Catalog<Item>& catalog, std::string_view name) {
  const uint32_t index = catalog.find(name);
  if (index != kNone) catalog.remove(index);
  return index != kNone;
}

bool remove_event_tree(ftbdd_model& handle, std::string_view name) {
  Model& model = handle.model;
  const bool was_listed = remove_from(handle.listed_trees, name);
  if (!remove_from(model.event_trees, name) && !was_listed) return false;
  for (Catalog<Routine>* routines : {&model.sequences, &model.branches}) {
    for (uint32_t at = 0; at < routines->size(); ++at) {
      if ((*routines)[at].tree == name) routines->remove(at);
    }
  }
  return true;
}

bool remove_sequence(ftbdd_model& handle, std::string_view name) {
  const uint32_t index = handle.model.sequences.find(name);
  if (index == kNone) return false;
  const Routine& sequence = handle.model.sequences[index];
  handle.model.sequences.remove(index);
  if (const uint32_t tree = handle.listed_trees.find(sequence.tree); tree != kNone) {
    std::erase_if(handle.listed_trees[tree].sequences,
                  [&](const ListedSequence& each) { return each.name == sequence.name; });
  }
  return true;
}

bool remove_item(ftbdd_model& handle, int32_t item, std::string_view name) {
  Model& model = handle.model;
  switch (item) {
    case FTBDD_ITEM_EVENT:
      if (model.events.find(name) == kNone) return false;
      model.remove_event(model.events.find(name));
      return true;
    case FTBDD_ITEM_PARAMETER: return remove_from(model.parameters, name);
    case FTBDD_ITEM_CCF_GROUP: return remove_from(model.ccf_groups, name);
    case FTBDD_ITEM_DEPENDENT_GROUP: return remove_from(model.dependent_groups, name);
    case FTBDD_ITEM_SUBSTITUTION: return remove_from(model.substitutions, name);
    case FTBDD_ITEM_ALIGNMENT: return remove_from(model.alignments, name);
    case FTBDD_ITEM_EVENT_TREE: return remove_event_tree(handle, name);
    case FTBDD_ITEM_SEQUENCE: return remove_sequence(handle, name);
    case FTBDD_ITEM_BRANCH: return remove_from(model.branches, name);
    case FTBDD_ITEM_RULE: return remove_from(model.rules, name);
    case FTBDD_ITEM_INITIATOR: return remove_from(model.initiators, name);
    case FTBDD_ITEM_INITIATOR_GROUP: return remove_from(model.initiator_groups, name);
    case FTBDD_ITEM_CONSEQUENCE: return remove_from(model.consequences, name);
    default: bad_argument(item, " is not a value of 'item' that can be removed by itself");
  }
}

}  // namespace

ftbdd_status ftbdd_model_list_definitions(ftbdd_model* model, ftbdd_listing** definitions) {
  return call_making(model, definitions, [&] {
    auto listing = std::make_unique<ftbdd_listing>();
    DefinitionLister(model->resolved(), *listing).run();
    return listing;
  });
}

ftbdd_status ftbdd_model_remove(ftbdd_model* model, int32_t item, const char* name) {
  return call(model, [&] {
    const bool had_removals = std::exchange(model->has_removals, true);
    if (remove_item(*model, item, required_text(name, "name"))) return;
    model->has_removals = had_removals;
    fail(FTBDD_ERROR_NOT_FOUND, "no item of this kind is called '", name, '\'');
  });
}

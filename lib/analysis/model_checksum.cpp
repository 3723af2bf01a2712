// The members of a struct are packed one by one, since its padding may hold anything.
#include "analysis/model_checksum.hpp"

#include "support/packing.hpp"
#include "support/workers.hpp"

namespace ftbdd {
namespace {

void pack_argument(Argument argument, Packer& packer) {
  packer(argument.event, argument.negated, argument.delete_term);
}

void pack_fault_trees(const Model& model, Packer& packer) {
  for (const Event& event : model.events) {
    packer(event.name, event.kind, event.connective, event.min, event.max, event.probability,
           event.state, event.initiator);
    for (const Argument argument : event.arguments) pack_argument(argument, packer);
  }
  for (const Expression& each : model.expressions)
    packer(each.op, each.value, each.arguments, each.parameter);
  for (const Parameter& parameter : model.parameters) packer(parameter.value);
  for (const DependentGroup& group : model.dependent_groups) {
    packer(group.members, group.law.symmetric, group.law.states, group.law.probabilities);
    for (const auto& [from, to, rate] : group.law.transitions) packer(from, to, rate);
  }
  for (const Substitution& each : model.substitutions) {
    pack_argument(each.hypothesis, packer);
    packer(each.source, each.target);
  }
}

void pack_event_trees(const Model& model, Packer& packer) {
  for (const Step& step : model.steps) {
    packer(step.kind, step.children, step.expression, step.event, step.parameter, step.direction,
           step.target);
    pack_argument(step.formula, packer);
    pack_argument(step.classical, packer);
  }
  for (const Initiator& each : model.initiators) packer(each.tree, each.frequency, each.event);
  for (const Consequence& each : model.consequences)
    packer(each.initiator, each.sequence, each.members);
  for (const Alignment& alignment : model.alignments) {
    for (const Phase& phase : alignment.phases) packer(phase.time_fraction, phase.body);
  }
}

void pack_edits(const Edits& edits, Packer& packer) {
  const auto pack_flags = [&](const Edits::Flags& flags) {
    for (const auto& [event, flag] : flags) packer(event, flag.action, flag.replacement);
  };
  pack_flags(edits.flags);
  for (const auto& [initiator, flags] : edits.flags_of_initiators) {
    packer(initiator);
    pack_flags(flags);
  }
  packer(edits.exclusions);
  for (const Edits::Rule& rule : edits.rules) {
    for (const Edits::Choice& choice : rule.wanted) packer(choice.events, choice.initiators);
    packer(rule.unwanted.events, rule.unwanted.initiators, rule.removed, rule.added, rule.deletes,
           rule.is_last);
  }
}

}  // namespace

uint64_t checksum_of(const Model& model) {
  Packer packer;
  for (const Input& input : model.inputs) packer(input.sha256);
  pack_fault_trees(model, packer);
  pack_event_trees(model, packer);
  pack_edits(model.edits, packer);
  return checksum(packer.bytes);
}

}  // namespace ftbdd

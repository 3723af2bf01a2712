#pragma once

#include <span>

#include "model/model.hpp"

// What leads to what in a resolved model.
namespace ftbdd {

// The named gates that nothing uses, in the order of their definition.
std::vector<EventId> top_gates(const Model& model);

// The events that `tops` depend on, themselves included.
std::vector<EventId> events_under(const Model& model, std::span<const EventId> tops);

// By event: the gates that have it as an argument.
using Parents = std::vector<std::vector<EventId>>;
Parents parents_of_events(const Model& model);
// By event: whether it is one of `events`, or lies above one.
std::vector<bool> at_or_above(const Parents& parents, std::vector<EventId> events);

// The single consequences that one stands for: itself, or the members of a group at any depth.
std::vector<uint32_t> consequences_under(const Model& model, uint32_t consequence);

// The definition in which a step continues, and its first step. Either may be none.
std::pair<const Definition*, StepId> continuation(const Model& model, const Step& step);

// The arguments of an expression, or the value of the parameter that it names.
template <class Add>
void for_each_part(const Model& model, ExpressionId id, const Add& add) {
  const Expression& expression = model.expressions[id];
  if (expression.parameter != kNone) add(model.parameters[expression.parameter].value);
  for (const ExpressionId argument : expression.arguments) add(argument);
}

}  // namespace ftbdd

// Building events, gates and expressions in memory.
#include <algorithm>

#include "api/model.hpp"
#include "model/units.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

namespace {

using IdKind = ftbdd_model::IdKind;

template <class Add>
ftbdd_status add_formula(ftbdd_model* model, ftbdd_id* id, const Add& add) {
  return call(model, [&] { model->issue(IdKind::kFormula, id, add); });
}

template <class Add>
ftbdd_status add_expression(ftbdd_model* model, ftbdd_id* id, const Add& add) {
  return call(model, [&] { model->issue(IdKind::kExpression, id, add); });
}

Operator operator_for(const char* operation, bool takes_name) {
  const std::optional<Operator> op = operator_named(required_text(operation, "operation"));
  if (!op) bad_argument('\'', operation, "' is not an operation of the MEF");
  if (op == Operator::kConstant) bad_argument("a constant comes from ftbdd_model_add_number");
  const bool has_name = op == Operator::kParameter || op == Operator::kTestInitiator ||
                        op == Operator::kTestFunctionalEvent;
  if (has_name != takes_name) {
    bad_argument('\'', operation, "' comes from ",
                 has_name ? "ftbdd_model_add_named_expression" : "ftbdd_model_add_expression");
  }
  return *op;
}

}  // namespace

ftbdd_status ftbdd_model_refer(ftbdd_model* model, const char* name, ftbdd_id* formula) {
  return add_formula(model, formula,
                     [&] { return model->model.refer(required_text(name, "name")); });
}

ftbdd_status ftbdd_model_add_basic_event(ftbdd_model* model, const char* name, double probability,
                                         ftbdd_id* formula) {
  return add_formula(model, formula, [&] {
    Event event{named(name)};
    if (!(probability >= 0 && probability <= 1)) {
      fail(FTBDD_ERROR_INPUT, "basic event '", name, "' has the probability ", probability,
           ", outside [0, 1]");
    }
    event.probability = model->model.add_number(probability);
    return model->model.add(std::move(event));
  });
}

ftbdd_status ftbdd_model_add_event(ftbdd_model* model, const char* name, int32_t kind,
                                   ftbdd_id value, ftbdd_id* formula) {
  return add_formula(model, formula, [&] {
    Event event{named(name)};
    event.initiator = up_to(kind, FTBDD_EVENT_KIND_HOUSE, "kind") == FTBDD_EVENT_KIND_INITIATING;
    if (kind == FTBDD_EVENT_KIND_HOUSE) {
      event.kind = EventKind::kHouse;
      event.state = constant_of(value, "value");
    } else if (value != FTBDD_ID_NONE) {
      event.probability = model->expression(value, "value");
    }
    return model->model.add(std::move(event));
  });
}

ftbdd_status ftbdd_model_add_gate(ftbdd_model* model, const char* name, int32_t connective,
                                  int32_t min, int32_t max, const ftbdd_id* arguments,
                                  int32_t count, ftbdd_id* formula) {
  static_assert(static_cast<int>(Connective::kCardinality) == FTBDD_GATE_CARDINALITY);
  return add_formula(model, formula, [&] {
    Event gate{{std::string(optional_text(name, "name"))}, EventKind::kGate};
    const bool has_max =
        up_to(connective, FTBDD_GATE_SUCCESS, "connective") == FTBDD_GATE_CARDINALITY;
    const bool has_min = has_max || connective == FTBDD_GATE_AT_LEAST;
    if ((min != 0 && !has_min) || (max != 0 && !has_max)) {
      bad_argument("this connective does not use '", max != 0 ? "max" : "min",
                   "', which must be 0");
    }
    // In the bindings 0 is what a forgotten `min` becomes, and it would make the gate always true.
    if (connective == FTBDD_GATE_AT_LEAST && min == 0) {
      bad_argument("an at-least gate needs a 'min' of 1 or more");
    }
    gate.min = static_cast<uint32_t>(not_negative(min, "min"));
    gate.max = static_cast<uint32_t>(not_negative(max, "max"));
    gate.arguments = model->formulas(arguments, count, "arguments");
    if (connective == FTBDD_GATE_SUCCESS) {
      if (count != 1) bad_argument("FTBDD_GATE_SUCCESS takes 1 argument, not ", count);
      gate.connective = Connective::kAnd;
      gate.arguments = {{model->event(arguments[0], "arguments"), true, true}};
    } else {
      gate.connective = static_cast<Connective>(connective);
    }
    return model->model.add(std::move(gate));
  });
}

ftbdd_status ftbdd_model_add_number(ftbdd_model* model, double value, ftbdd_id* expression) {
  return add_expression(model, expression, [&] { return model->model.add_number(value); });
}

ftbdd_status ftbdd_model_add_expression(ftbdd_model* model, const char* operation,
                                        const ftbdd_id* arguments, int32_t count,
                                        ftbdd_id* expression) {
  return add_expression(model, expression, [&] {
    Expression made{operator_for(operation, false)};
    for (const ftbdd_id id : array(arguments, count, "arguments")) {
      made.arguments.push_back(model->expression(id, "arguments"));
    }
    return model->model.add(std::move(made));
  });
}

ftbdd_status ftbdd_model_add_named_expression(ftbdd_model* model, const char* operation,
                                              const char* name, const char* state,
                                              ftbdd_id* expression) {
  return add_expression(model, expression, [&] {
    Expression made{operator_for(operation, true)};
    made.name = required_text(name, "name");
    made.state = optional_text(state, "state");
    if (made.state.empty() == (made.op == Operator::kTestFunctionalEvent)) {
      bad_argument('\'', operation, made.state.empty() ? "' needs a state" : "' takes no state");
    }
    return model->model.add(std::move(made));
  });
}

ftbdd_status ftbdd_model_add_parameter(ftbdd_model* model, const char* name, ftbdd_id value,
                                       const char* unit, ftbdd_id* expression) {
  return add_expression(model, expression, [&] {
    Parameter parameter{named(name), model->expression(value, "value"),
                        std::string(optional_text(unit, "unit"))};
    if (std::ranges::find(kUnits, parameter.unit) == kUnits.end()) {
      bad_argument('\'', unit, "' is not a unit of the MEF");
    }
    // A use of a parameter that then failed to be defined would spoil the model.
    Model& whole = model->model;
    const ExpressionId use = whole.add(Expression{.op = Operator::kParameter, .name = name});
    try {
      whole.add(std::move(parameter));
    } catch (...) {
      whole.expressions.pop_back();
      throw;
    }
    return use;
  });
}

ftbdd_status ftbdd_model_add_substitution(ftbdd_model* model, const char* name, ftbdd_id hypothesis,
                                          const ftbdd_id* source, int32_t count, ftbdd_id target) {
  return call(model, [&] {
    model->model.add(Substitution{named(name), model->formula(hypothesis, "hypothesis"),
                                  model->events(source, count, "source"),
                                  model->event(target, "target")});
  });
}

ftbdd_status ftbdd_model_add_cut_set(ftbdd_model* model, const char* list, const char* initiator,
                                     const char* success, const ftbdd_id* literals, int32_t count) {
  return call(model, [&] {
    model->model.add_cut_set(required_text(list, "list"), optional_text(initiator, "initiator"),
                             optional_text(success, "success"),
                             model->formulas(literals, count, "literals"));
  });
}

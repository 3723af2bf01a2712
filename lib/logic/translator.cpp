#include "logic/translator.hpp"

#include <algorithm>

#include "model/apply_overlays.hpp"
#include "model/cycles.hpp"

namespace ftbdd {

Translator::Translator(const Model& model, Stochastics& stochastics, Graph& graph, Reading reading,
                       const std::map<EventId, bool>& house_states,
                       const std::set<EventId>& changeable, const Budget& budget)
    : model_(model),
      stochastics_(stochastics),
      graph_(graph),
      reading_(reading),
      ticker_(budget),
      tests_states_(std::ranges::find(model.expressions, Operator::kTestFunctionalEvent,
                                      &Expression::op) != model.expressions.end()),
      memos_(2 * size_t{model.events.size()}) {
  for (const auto& [event, state] : house_states) {
    for (const EventId each : model.with_loop_copies({event})) house_states_[each] = state;
  }
  for (const EventId event : changeable) {
    for (const EventId each : model.with_loop_copies({event})) switched_as_[each] = event;
  }
  FTBDD_ASSERT(changeable.empty() || reading == Reading::kBoolean);
  Redefinitions as_written;
  as_written.flags = beside_host(model.edits.flags);
  add_context(std::move(as_written));
}

const Edits::Flags* Translator::beside_host(const Edits::Flags& flags) {
  std::optional<Edits::Flags> changed = overruled_flags(model_, flags, house_states_, ticker_);
  return changed ? &overruled_.emplace_front(std::move(*changed)) : &flags;
}

Translator::Context Translator::add_context(Redefinitions redefinitions) {
  redefinitions.circumstances_number = stochastics_.add_circumstances(redefinitions.circumstances);
  contexts_.push_back(std::move(redefinitions));
  return static_cast<Context>(contexts_.size() - 1);
}

Translator::Context Translator::after_set(Context context, StepId instruction) {
  if (const auto known = after_set_.find({context, instruction}); known != after_set_.end()) {
    return known->second;
  }
  const Step& step = model_.steps[instruction];
  Redefinitions redefinitions = contexts_[context];
  if (step.kind == StepKind::kSetParameter) {
    redefinitions.circumstances.parameters[model_.expressions[step.parameter].parameter] =
        step.expression;
  } else if (step.kind == StepKind::kSetBasicEvent) {
    redefinitions.probabilities[step.event] = step.expression;
  } else {
    redefinitions.formulas[step.event] = step.formula;
  }
  return after_set_[{context, instruction}] = add_context(std::move(redefinitions));
}

Translator::Context Translator::after_state(Context context, const std::string& functional_event,
                                            const std::string& state) {
  if (!tests_states_) return context;
  Redefinitions redefinitions = contexts_[context];
  redefinitions.circumstances.functional_states[functional_event] = state;
  return add_context(std::move(redefinitions));
}

Translator::Context Translator::with_initiator(Context context, const std::string& name,
                                               EventId event) {
  const auto [entry, is_new] = with_initiator_.try_emplace({context, name, event}, 0);
  if (!is_new) return entry->second;
  Redefinitions redefinitions = contexts_[context];
  redefinitions.circumstances.initiator = name;
  redefinitions.initiating_event = event;
  const auto own = model_.edits.flags_of_initiators.find(name);
  if (own != model_.edits.flags_of_initiators.end()) redefinitions.flags = beside_host(own->second);
  return entry->second = add_context(std::move(redefinitions));
}

Translator::Context Translator::with_flag(Context context, EventId event, bool state) {
  Redefinitions redefinitions = contexts_[context];
  redefinitions.states[event] = state;
  return add_context(std::move(redefinitions));
}

// An event tree may set a house event again, whatever the host has said.
bool Translator::is_set_by_tree(EventId event, Context context) const {
  return model_.events[event].kind == EventKind::kHouse &&
         contexts_[context].formulas.contains(event);
}

std::optional<Edits::Flag> Translator::flag_on(EventId event, Context context) const {
  const Redefinitions& own = contexts_[context];
  for (const auto* states : {&own.states, &house_states_}) {
    const auto set = states->find(event);
    if (set == states->end() || is_set_by_tree(event, context)) continue;
    return Edits::Flag{set->second ? FlagAction::kTrue : FlagAction::kFalse};
  }
  const auto flag = own.flags->find(event);
  return flag != own.flags->end() ? std::optional(flag->second) : std::nullopt;
}

bool Translator::is_ignored(EventId event, Context context) const {
  if (contexts_[context].flags->empty()) return false;
  const std::optional<Edits::Flag> flag = flag_on(event, context);
  return flag && flag->action == FlagAction::kIgnore;
}

Translator::Context Translator::with_time_share(Context context, double share) {
  Redefinitions redefinitions = contexts_[context];
  redefinitions.circumstances.time_share = share;
  return add_context(std::move(redefinitions));
}

Stochastics::Slot Translator::expression(ExpressionId expression, Context context) {
  return stochastics_.compile(expression, contexts_[context].circumstances_number);
}

Stochastics::Slot Translator::frequency(EventId initiating_event, Context context) {
  return stochastics_.frequency(initiating_event, probability_of(initiating_event, context),
                                contexts_[context].circumstances_number);
}

ExpressionId Translator::probability_of(EventId event, Context context) const {
  const auto& changed = contexts_[context].probabilities;
  const auto found = changed.find(event);
  return found != changed.end() ? found->second : model_.events[event].probability;
}

Translator::Use Translator::use_of(Argument argument, bool negated) const {
  const Formula sign = argument.negated != negated ? 1 : 0;
  const bool pushed_down = (reading_ == Reading::kLiterals ||
                            (reading_ == Reading::kClassical && !argument.delete_term)) &&
                           !model_.edits.exclusions.contains(argument.event);
  return pushed_down ? Use{2 * argument.event + sign, 0} : Use{2 * argument.event, sign};
}

Translator::Memo& Translator::memo(Signed event) {
  Memo& entry = memos_[event];
  if (entry.context != current_) entry = {current_};
  return entry;
}

Formula Translator::formula_of(Argument argument, bool negated) {
  const Use use = use_of(argument, negated);
  return memos_[use.event].formula ^ use.sign;
}

template <class Add>
void Translator::for_each_use(Signed event, const Add& add) const {
  const bool negated = event % 2 != 0;
  if (const std::optional<Edits::Flag> flag = flag_on(event / 2, current_)) {
    if (flag->action == FlagAction::kExchange) add(use_of({flag->replacement}, negated).event);
    return;
  }
  const auto& replaced = contexts_[current_].formulas;
  if (const auto found = replaced.find(event / 2); found != replaced.end()) {
    return add(use_of(found->second, negated).event);
  }
  const Event& gate = model_.events[event / 2];
  for (size_t i = 0; i < gate.arguments.size(); ++i) {
    bool flipped = negated;
    switch (gate.connective) {
      case Connective::kNot:
      case Connective::kNand:
      case Connective::kNor: flipped = !negated; break;
      case Connective::kImply: flipped = negated != (i == 0); break;
      case Connective::kXor:
      case Connective::kIff:
      case Connective::kCardinality: add(use_of(gate.arguments[i], !negated).event); break;
      default: break;
    }
    add(use_of(gate.arguments[i], flipped).event);
  }
}

Formula Translator::formula(Argument argument, Context context) {
  const Use use = use_of(argument, false);
  if (const auto known = finished_.find({context, use.event}); known != finished_.end()) {
    return known->second ^ use.sign;
  }
  current_ = context;
  walk_children_first(
      use.event, [&](Signed event, const auto& add) { for_each_use(event, add); },
      [&](Signed event) -> Visit& { return memo(event).visit; },
      [&](Signed event) { memos_[event].formula = switched(event, translate(event)); },
      [&](const std::vector<Signed>& cycle) {
        std::vector<const Definition*> path;
        for (const Signed event : cycle) path.push_back(&model_.events[event / 2]);
        reject_cycle(model_, "gates, made by set-gate", path);
      });
  return (finished_[{context, use.event}] = memos_[use.event].formula) ^ use.sign;
}

Formula Translator::translate(Signed event) {
  const EventId id = event / 2;
  const bool negated = event % 2 != 0;
  const Event& definition = model_.events[id];
  const Redefinitions& redefinitions = contexts_[current_];
  const auto constant = [&](bool state) { return state != negated ? kTrueFormula : kFalseFormula; };
  ticker_.tick(1 + definition.arguments.size());
  if (const std::optional<Edits::Flag> flag = flag_on(id, current_)) {
    if (flag->action == FlagAction::kExchange) return formula_of({flag->replacement}, negated);
    return constant(flag->action == FlagAction::kTrue);  // no gate reads one that is ignored
  }
  if (const auto found = redefinitions.formulas.find(id); found != redefinitions.formulas.end()) {
    return formula_of(found->second, negated);
  }
  const auto is_left_out = [&](const Argument& argument) {
    return is_ignored(argument.event, current_);
  };
  if (std::ranges::any_of(definition.arguments, is_left_out)) {
    Event rest = definition;
    std::erase_if(rest.arguments, is_left_out);
    rest.min = std::min(rest.min, static_cast<uint32_t>(rest.arguments.size() + 1));
    return translate_gate(rest, negated);
  }
  if (definition.kind == EventKind::kGate) return translate_gate(definition, negated);
  if (definition.kind == EventKind::kHouse) return constant(definition.state);
  if (definition.initiator) return constant(id == redefinitions.initiating_event);
  const InstanceId instance = stochastics_.add_instance(id, probability_of(id, current_),
                                                        redefinitions.circumstances_number);
  return graph_.variable(Literal(instance, negated).code());
}

Formula Translator::switched(Signed event, Formula own) {
  const auto found = switched_as_.find(event / 2);
  if (found == switched_as_.end() || is_set_by_tree(event / 2, current_) ||
      contexts_[current_].states.contains(event / 2))
    return own;
  const auto variable = [&](bool forces) {
    return graph_.variable(Literal(stochastics_.add_switch({found->second, forces}), false).code());
  };
  if (node_of(own) == 0) return variable(own == kFalseFormula);
  const Formula allowed = graph_.conjoin(variable(false), own);
  return graph_.disjoin(variable(true), allowed);
}

Formula Translator::parity(const Event& gate, bool odd) {
  Formula is_odd = kFalseFormula;
  Formula is_even = kTrueFormula;
  for (const Argument& argument : gate.arguments) {
    const Formula yes = formula_of(argument, false);
    const Formula no = formula_of(argument, true);
    if (reading_ == Reading::kBoolean) {
      is_odd = graph_.exclusive_or(is_odd, yes);
      is_even = negate(is_odd);
      continue;
    }
    const auto after = [&](Formula if_yes, Formula if_no) {
      const Formula first = graph_.conjoin(if_yes, yes);
      return graph_.disjoin(first, graph_.conjoin(if_no, no));
    };
    const Formula was_odd = std::exchange(is_odd, after(is_even, is_odd));
    is_even = after(was_odd, is_even);
  }
  return odd ? is_odd : is_even;
}

Formula Translator::translate_gate(const Event& gate, bool negated) {
  const size_t count = gate.arguments.size();
  // At least `min` of the arguments, or of their negations; or else the opposite of that.
  const auto at_least = [&](size_t min, bool of_negations, bool opposite) {
    std::vector<Formula> operands;
    operands.reserve(count);
    for (const Argument& argument : gate.arguments) {
      operands.push_back(formula_of(argument, of_negations != opposite));
    }
    return graph_.at_least(opposite ? count + 1 - min : min, operands);
  };
  const auto both = [&](Formula a, Formula b, bool conjunction) {
    return conjunction ? graph_.conjoin(a, b) : graph_.disjoin(a, b);
  };
  switch (gate.connective) {
    case Connective::kAnd: return at_least(count, false, negated);
    case Connective::kOr: return at_least(1, false, negated);
    case Connective::kAtLeast: return at_least(gate.min, false, negated);
    case Connective::kNot:
    case Connective::kNand: return at_least(1, true, negated);
    case Connective::kNor: return at_least(count, true, negated);
    case Connective::kImply:
      return both(formula_of(gate.arguments[0], !negated), formula_of(gate.arguments[1], negated),
                  negated);
    case Connective::kXor: return parity(gate, !negated);
    case Connective::kIff: return parity(gate, (count % 2 != 0) != negated);
    default: break;
  }
  const Formula enough = at_least(gate.min, false, negated);
  return both(enough, at_least(count - std::min<size_t>(gate.max, count), true, negated), !negated);
}

}  // namespace ftbdd

// What substitutions, overlays and conditions on CCF members add to the making of terms.
#include <algorithm>

#include "logic/cone.hpp"
#include "logic/terms.hpp"
#include "support/sorted.hpp"

namespace ftbdd {

// The initiator's flag on the event, unless the host or the whole model says the same.
std::optional<Edits::Flag> TermMaker::own_flag(const std::string& initiator, EventId event) {
  const auto own = translator_.flag_on(event, translator_.with_initiator(0, initiator, kNone));
  const auto common = translator_.flag_on(event, 0);
  const bool is_same =
      own && common && own->action == common->action && own->replacement == common->replacement;
  return is_same ? std::nullopt : own;
}

// An exchange is the same under every initiator, so the flags of one would be lost on it.
void TermMaker::refuse_own_flags(const Substitution& substitution, const std::string& initiator) {
  if (const std::optional<Edits::Flag> flag = own_flag(initiator, substitution.target)) {
    fail(FTBDD_ERROR_UNSUPPORTED, model_.at(flag->place), model_.describe(substitution.target),
         " cannot be flagged under '", initiator, "' alone: substitution '", substitution.name,
         "' adds it under every initiator");
  }
  const Context own = translator_.with_initiator(0, initiator, kNone);
  const auto is_replaced = [&](EventId source) {
    const Formula formula = translator_.formula({source}, own);
    return node_of(formula) != 0 && formula != translator_.formula({source}, 0);
  };
  if (translator_.formula(substitution.hypothesis, own) !=
          translator_.formula(substitution.hypothesis, 0) ||
      std::ranges::any_of(substitution.source, is_replaced)) {
    fail(FTBDD_ERROR_UNSUPPORTED, model_.at(substitution.place), "the flags of '", initiator,
         "' change the hypothesis or a source of substitution '", substitution.name,
         "', which is the same under every initiator. Write it as rules in the overlay");
  }
}

void TermMaker::add_exchanges() {
  for (const Substitution& substitution : model_.substitutions) {
    if (substitution.source.empty()) continue;
    if (changes_probabilities_ || has_phases()) {
      fail(FTBDD_ERROR_UNSUPPORTED, model_.at(substitution.place), "substitution '",
           substitution.name,
           "' has a source, and cannot be used together with alignments, "
           "set-basic-event, set-parameter or test-functional-event");
    }
    for (const auto& [initiator, flags] : model_.edits.flags_of_initiators)
      refuse_own_flags(substitution, initiator);
    const auto variable = [&](EventId event) {
      const Formula formula = translator_.formula({event}, 0);
      if (problem_.graph.is_gate(node_of(formula)) || model_.events[event].initiator) {
        fail(FTBDD_ERROR_UNSUPPORTED, model_.at(substitution.place), "substitution '",
             substitution.name, "' cannot exchange '", model_.events[event].name,
             "', which is an initiator or a member of a CCF group");
      }
      return formula;
    };
    const auto literal = [&](Formula formula) {
      return literal_at(problem_.graph, node_of(formula));
    };
    const Formula hypothesis = translator_.formula(substitution.hypothesis, 0);
    const Formula target = translator_.is_ignored(substitution.target, 0)
                               ? kTrueFormula
                               : variable(substitution.target);
    Exchange exchange{hypothesis, {}, {}, target == kFalseFormula};
    if (node_of(target) != 0) exchange.target = literal(target);
    for (const EventId source : substitution.source) {
      const Formula formula = variable(source);
      // No cut set holds an event that a flag has made a constant.
      if (node_of(formula) != 0) exchange.source.push_back(literal(formula));
    }
    problem_.exchanges.push_back(std::move(exchange));
  }
}

// The value is P(target and members) / P(members). The first is logic, and the second a factor.
void TermMaker::add_condition() {
  constexpr size_t kMostMembers = 12;  // the chance of the condition takes 2^12 numbers
  if (question_.failed_members.empty()) return;
  if (changes_probabilities_ || has_phases() || question_.failed_members.size() > kMostMembers) {
    fail(FTBDD_ERROR_UNSUPPORTED, "given: at most ", kMostMembers,
         " members of CCF groups can be given as failed, and none together with alignments, "
         "set-basic-event, set-parameter or test-functional-event");
  }
  // The rules would find the member in every cut set.
  if (is_edited() && !has_pieces()) {
    fail(FTBDD_ERROR_UNSUPPORTED,
         "given: with exclusions or rules, a member of a CCF group can be given as failed only "
         "for exact values");
  }
  std::vector<std::vector<InstanceId>> lists;
  for (const EventId member : question_.failed_members) {
    std::vector<InstanceId>& causes = lists.emplace_back();
    for (const Argument& cause : model_.events[member].arguments) {
      if (translator_.flag_on(member, 0) || translator_.flag_on(cause.event, 0)) {
        fail(FTBDD_ERROR_SETTINGS, "given: '", model_.events[member].name,
             "' is also flagged, or one of its causes is");
      }
      const Formula variable = translator_.formula(cause, 0);
      causes.push_back(literal_at(problem_.graph, node_of(variable)).instance());
      problem_.conditioned.insert(cause.event);
    }
    condition_ = problem_.graph.conjoin(condition_, translator_.formula({member}, 0));
  }
  problem_.stochastics->condition_on(lists);
}

// An exclusion that no gate uses is negated here. The minimal cut sets then lack what it forbids.
void TermMaker::exclude(Conjunction& conjunction, Context context) {
  Graph& graph = problem_.graph;
  if (model_.edits.unused_exclusions.empty()) return;
  std::vector<Literal> own = literals_under(graph, {&conjunction.formula, 1});
  sort_distinct(own);
  const auto is_own = [&](Literal literal) { return std::ranges::binary_search(own, literal); };
  for (const EventId gate : model_.edits.unused_exclusions) {
    const Formula forbidden = translator_.formula({gate}, context);
    const bool may_bite = forbidden == kTrueFormula || !looks_coherent(graph, forbidden) ||
                          std::ranges::any_of(literals_under(graph, {&forbidden, 1}), is_own);
    if (!may_bite) continue;
    conjoin(conjunction, negate(forbidden));
    conjunction.has_exclusion = true;
  }
}

uint32_t TermMaker::rule_scope_of(uint32_t initiator, EventId event) {
  if (!is_edited() || model_.edits.rules.empty()) return kNone;
  std::vector<Problem::RuleScope>& scopes = problem_.rule_scopes;
  const Problem::RuleScope scope{initiator, event};
  if (scopes.empty() || scopes.back() != scope) scopes.push_back(scope);
  return static_cast<uint32_t>(scopes.size() - 1);
}

// What a rule adds is the same under every initiator, so the flag of one would be lost on it.
void TermMaker::refuse_flagged_additions(const Problem::RuleScope& scope) {
  if (scope.initiator == kNone && scope.event == kNone) return;
  const std::string& initiator = scope.initiator != kNone ? model_.initiators[scope.initiator].name
                                                          : model_.events[scope.event].name;
  if (!model_.edits.flags_of_initiators.contains(initiator)) return;
  const auto can_be_met = [&](const Edits::Choice& choice) {
    const auto is_failure = [&](EventId event) { return !model_.events[event].initiator; };
    return scope.is_in(choice) || std::ranges::any_of(choice.events, is_failure);
  };
  for (const Edits::Rule& rule : model_.edits.rules) {
    if (scope.is_in(rule.unwanted) || !std::ranges::all_of(rule.wanted, can_be_met)) continue;
    for (const EventId event : rule.added) {
      const std::optional<Edits::Flag> flag = own_flag(initiator, event);
      if (!flag) continue;
      fail(FTBDD_ERROR_UNSUPPORTED, model_.at(flag->place), model_.describe(event),
           " cannot be flagged under '", initiator, "' alone: the rule '", rule.name,
           "' adds it. Name that initiator in the rule's 'unless', and give it a rule of its own");
    }
  }
}

void TermMaker::add_additions() {
  if (!is_edited()) return;
  for (const Problem::RuleScope& scope : problem_.rule_scopes) refuse_flagged_additions(scope);
  const size_t in_logic = problem_.stochastics->instances().size();
  for (const Edits::Rule& rule : model_.edits.rules) {
    for (const EventId event : rule.added) {
      if (problem_.additions.contains(event)) continue;
      const Formula formula =
          translator_.is_ignored(event, 0) ? kTrueFormula : translator_.formula({event}, 0);
      Problem::Addition& added = problem_.additions[event] = {{}, formula == kFalseFormula, false};
      if (node_of(formula) == 0) continue;
      const auto sets_it = [&](const Step& step) { return step.event == event; };
      const bool is_variable =
          problem_.graph.op(node_of(formula)) == Op::kVariable && sign_of(formula) == 0;
      if (is_variable) added.literal = literal_at(problem_.graph, node_of(formula));
      if (!is_variable ||
          ((changes_probabilities_ || has_phases()) &&
           (problem_.stochastics->varies(
                problem_.stochastics->instances()[added.literal->instance()].value) ||
            std::ranges::any_of(model_.steps, sets_it)))) {
        fail(FTBDD_ERROR_UNSUPPORTED, model_.at(rule.place), "a rule cannot add ",
             model_.describe(event),
             ": a flag makes a gate of it, or its probability may differ between paths or phases");
      }
      added.is_in_logic =
          number_of(added.literal->instance()) < in_logic || translator_.flag_on(event, 0);
    }
  }
}

}  // namespace ftbdd

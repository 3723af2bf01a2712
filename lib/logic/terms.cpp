#include "logic/terms.hpp"

#include <algorithm>
#include <unordered_set>

#include "logic/cone.hpp"
#include "logic/disjoint_union.hpp"
#include "model/reach.hpp"

namespace ftbdd {

TermMaker::TermMaker(const Model& model, const Question& question, const Stochastics::Request& now,
                     Problem& problem, const Budget& budget)
    : model_(model),
      question_(question),
      now_(now),
      problem_(problem),
      budget_(budget),
      translator_(model, *problem.stochastics, problem.graph,
                  has_pieces() ? Reading::kClassical : question.reading, question.house_states,
                  question.changeable, budget) {
  changes_probabilities_ =
      std::ranges::any_of(model.steps,
                          [](const Step& step) { return step.kind >= StepKind::kSetBasicEvent; }) ||
      std::ranges::any_of(model.expressions, [](const Expression& expression) {
        return expression.op == Operator::kTestFunctionalEvent;
      });
  has_initiating_events_ = std::ranges::any_of(model.events, &Event::initiator);
  choose_phases();
  add_exchanges();
  add_condition();
}

void TermMaker::choose_phases() {
  const std::string& wanted = question_.alignment;
  if (wanted.empty() && model_.alignments.size() > 1) {
    fail(FTBDD_ERROR_SETTINGS, "the model has several alignments (",
         join(model_.alignments.names(), ", "),
         "): choose one, or none, with the setting 'alignment'");
  }
  std::vector<std::string> known;
  for (const Alignment& alignment : model_.alignments) {
    known.push_back(alignment.name);
    for (const Phase& phase : alignment.phases) {
      known.push_back(cat(alignment.name, '.', phase.name));
      const bool alone = wanted == known.back();
      if (!alone && !wanted.empty() && wanted != alignment.name) continue;
      problem_.phases.push_back({phase.name, alone ? 1 : phase.time_fraction});
      starts_.push_back({phase.body, translator_.with_time_share(0, phase.time_fraction)});
    }
  }
  if (!starts_.empty()) return;
  if (!wanted.empty() && wanted != kNoAlignment) {
    fail(FTBDD_ERROR_SETTINGS, "the model has no alignment or phase '", wanted, "'.",
         suggestion(wanted, known));
  }
  problem_.phases.push_back({"", 1});
  starts_.push_back({kNone, 0});
}

void TermMaker::walk(uint32_t phase, StepId tree, Context context,
                     const std::function<void(const Path&)>& arrive) {
  Stochastics& stochastics = *problem_.stochastics;
  const auto holds = [&](ExpressionId condition, Context at) {
    const Stochastics::Slot slot = translator_.expression(condition, at);
    const bool outcome = stochastics.value_of(slot, now_) != 0;
    if (stochastics.varies(slot)) problem_.decisions.emplace_back(slot, outcome);
    return outcome;
  };
  const std::array steps{starts_[phase].instructions, tree};
  walk_paths(model_, translator_, steps, context, holds, arrive, budget_);
}

// Conjoining one at a time lets sequences share the gates for their common beginning.
void TermMaker::conjoin(Conjunction& conjunction, Formula formula) {
  conjunction.formula = problem_.graph.conjoin(conjunction.formula, formula);
  if (can_unite()) conjunction.conjuncts.push_back(formula);
}

void TermMaker::collect(Conjunction& conjunction, Argument argument, Context context) {
  if (translator_.is_ignored(argument.event, context)) return;
  Graph& graph = problem_.graph;
  const bool deletes = argument.delete_term && question_.reading != Reading::kBoolean;
  const Formula formula =
      deletes ? translator_.delete_term(argument, context) : translator_.formula(argument, context);
  conjoin(conjunction, formula);
  const bool is_success = argument.delete_term && !model_.edits.exclusions.contains(argument.event);
  if (has_pieces() && is_success)
    conjunction.successes = graph.conjoin(conjunction.successes, formula);
  if (!is_success && !model_.edits.exclusions.empty() &&
      model_.edits.holds_exclusion[argument.event]) {
    conjunction.has_exclusion = true;
  }
  if (deletes && is_success && question_.successes_apart) {
    conjunction.success = graph.disjoin(conjunction.success, negate(formula));
  }
}

TermMaker::Conjunction TermMaker::collected_on(const Path& path) {
  Conjunction conjunction;
  for (const auto& [step, context] : path.formulas) {
    const bool flagged = question_.reading == Reading::kClassical && step->classical.event != kNone;
    collect(conjunction, flagged ? step->classical : step->formula, context);
  }
  return conjunction;
}

// A top is an OR of ANDs, each of which may have delete terms: a success module of its own.
std::vector<TermMaker::Conjunction> TermMaker::alternatives(EventId event, const Conjunction& start,
                                                            Context context) {
  const auto operands = [&](Argument top, Connective connective) {
    std::vector<Argument> found;
    std::vector<Argument> pending{top};
    std::unordered_set<EventId> opened;
    while (!pending.empty()) {
      const Argument argument = pending.back();
      pending.pop_back();
      const Event& gate = model_.events[argument.event];
      if (translator_.is_ignored(argument.event, context)) continue;
      if (argument.negated || gate.kind != EventKind::kGate || gate.connective != connective ||
          translator_.flag_on(argument.event, context)) {
        found.push_back(argument);
      } else if (opened.insert(argument.event).second) {
        pending.insert(pending.end(), gate.arguments.rbegin(), gate.arguments.rend());
      }
    }
    return found;
  };
  std::vector<Conjunction> found;
  if (translator_.is_ignored(event, context)) {
    model_.reject(translator_.flag_on(event, context)->place,
                  "this flag leaves nothing of the target, ", model_.describe(event));
  }
  // Rules act on the minimal cut sets of the whole top, so it is parted only for its successes.
  const auto has_success = [&](Argument alternative) {
    return std::ranges::any_of(operands(alternative, Connective::kAnd), [&](Argument part) {
      return part.delete_term && !model_.edits.exclusions.contains(part.event);
    });
  };
  const bool is_parted = is_edited() && (question_.successes_apart || has_pieces())
                             ? std::ranges::any_of(operands({event}, Connective::kOr), has_success)
                             : question_.successes_apart;
  if (is_parted && !has_phases()) {
    for (const Argument alternative : operands({event}, Connective::kOr)) {
      const std::vector<Argument> parts = operands(alternative, Connective::kAnd);
      Conjunction& conjunction = found.emplace_back(start);
      if (std::ranges::none_of(parts, &Argument::delete_term)) {
        collect(conjunction, alternative, context);
        continue;
      }
      for (const Argument part : parts) collect(conjunction, part, context);
    }
  } else {
    collect(found.emplace_back(start), {event}, context);
  }
  return found;
}

EventId TermMaker::event_with_two_probabilities(std::span<const Formula> formulas) const {
  if (!changes_probabilities_) return kNone;
  std::unordered_map<EventId, InstanceId> instance_of;
  for (const Literal literal : literals_under(problem_.graph, formulas)) {
    const InstanceId instance = literal.instance();
    const EventId event = problem_.stochastics->instances()[instance].event;
    if (event == model_.nameless) continue;
    if (instance_of.try_emplace(event, instance).first->second != instance) return event;
  }
  return kNone;
}

void TermMaker::refuse_two_probabilities(Formula formula) const {
  const EventId event = event_with_two_probabilities({&formula, 1});
  if (event == kNone) return;
  fail(FTBDD_ERROR_UNSUPPORTED, model_.at(model_.events[event].place), model_.describe(event),
       " is collected twice on one path, with two different probabilities; if the new one is "
       "meant for the whole path, set it with direction=\"both\"");
}

std::string TermMaker::origin(const std::string& name, uint32_t phase) const {
  if (starts_.size() == 1) return name;
  return cat(name, name.empty() ? "" : "@", problem_.phases[phase].name);
}

void TermMaker::add(Unions& unions, Conjunction conjunction, const Path& path, uint32_t phase,
                    std::optional<Stochastics::Slot> frequency, const std::string& name,
                    std::optional<TermId> source) {
  Graph& graph = problem_.graph;
  refuse_two_probabilities(conjunction.formula);
  if (is_edited()) exclude(conjunction, path.last_context);
  Term::Piece piece{conjunction.formula, conjunction.successes,
                    conjunction.has_exclusion || !model_.edits.rules.empty()};
  const auto require = [&](Formula formula) {
    conjoin(conjunction, formula);
    if (has_pieces()) piece.conditions = graph.conjoin(piece.conditions, formula);
  };
  for (const Substitution& constraint : model_.substitutions) {
    if (!constraint.source.empty()) continue;
    const Formula hypothesis = translator_.formula(constraint.hypothesis, path.last_context);
    const Formula target = translator_.formula({constraint.target}, path.last_context);
    require(graph.disjoin(negate(hypothesis), target));
  }
  if (condition_ != kTrueFormula) require(condition_);
  if (conjunction.intensity) require(conjunction.start);
  std::vector<Stochastics::Slot> slots;
  if (frequency) slots.push_back(*frequency);
  if (source) slots = slots_of_factor_.at(problem_.terms[*source].factor);
  if (!source && starts_.size() > 1) {
    slots.push_back(problem_.stochastics->constant(problem_.phases[phase].weight));
  }
  for (const auto& [step, context] : path.expressions) {
    slots.push_back(translator_.expression(step->expression, context));
  }
  const uint32_t factor = problem_.stochastics->add_factor(slots, conjunction.intensity);
  slots_of_factor_.try_emplace(factor, std::move(slots));
  uint32_t last_expression = path.last_expression;
  if (source) {
    // Paths that began in different lists of cut sets stay in different ones.
    const Term& before = problem_.terms[*source];
    const auto next = static_cast<uint32_t>(chained_lists_.size());
    last_expression =
        chained_lists_
            .try_emplace({before.initiator, before.last_expression, last_expression}, next)
            .first->second;
  }
  Union& united = unions[{phase, last_expression, factor, source, conjunction.success}];
  united.origin = origin(name, phase);
  united.formulas.push_back(conjunction.formula);
  united.is_intensity = conjunction.intensity.has_value();
  if (has_pieces()) united.pieces.push_back(piece);
  if (can_unite()) united.conjuncts.push_back(std::move(conjunction.conjuncts));
}

void TermMaker::finish(Unions& unions, Target& target, EventId initiating_event) {
  std::optional<TermKey> previous;
  for (auto& [key, united] : unions) {
    if (previous) previous->success = key.success;
    const TermId term = problem_.terms.add({key.factor, problem_.graph.disjoin(united.formulas),
                                            key.success, united.origin, target.initiator, key.phase,
                                            key.last_expression, previous == key});
    problem_.terms[term].rule_scope = rule_scope_of(target.initiator, initiating_event);
    problem_.terms[term].pieces = std::move(united.pieces);
    problem_.terms[term].is_intensity = united.is_intensity;
    first_events_[term] = key.source ? first_events_.at(*key.source) : initiating_event;
    target.terms.push_back(term);
    target.parts.push_back({{term}, united.origin});
    if (can_unite()) conjuncts_[term] = std::move(united.conjuncts);
    previous = key;
  }
}

std::optional<TermId> TermMaker::unite(const Part& part) {
  std::vector<Formula> formulas;
  std::vector<Conjuncts> paths;
  for (const TermId term : part.terms) {
    formulas.push_back(problem_.terms[term].formula);
    for (const std::vector<Formula>& path : conjuncts_.at(term)) {
      paths.push_back({path, number_of(term)});
    }
  }
  if (event_with_two_probabilities(formulas) != kNone) return {};
  const std::optional<Formula> whole = disjoint_union(problem_.graph, std::move(paths), budget_);
  if (!whole) return {};
  Term united = problem_.terms[part.terms[0]];
  united.formula = *whole;
  united.origin = part.origin;
  united.unites = part.terms;
  return problem_.terms.add(std::move(united));
}

std::vector<EventId> TermMaker::initiating_events_under(EventId top) const {
  if (!has_initiating_events_) return {};
  std::vector<EventId> found = events_under(model_, {&top, 1});
  std::erase_if(found, [&](EventId event) { return !model_.events[event].initiator; });
  return found;
}

Target TermMaker::event_target(EventId event) {
  const Event& top = model_.events[event];
  Target target{top.name, top.label, Target::Scope::kEvent, event};
  target.collected = {event};
  std::vector<EventId> initiating_events = initiating_events_under(event);
  target.is_frequency = !initiating_events.empty();
  if (!target.is_frequency) {
    initiating_events.push_back(kNone);
  } else if (translator_.formula({event}, 0) != kFalseFormula) {
    problem_.warnings.push_back(
        cat(model_.at(top.place), model_.describe(event),
            " has paths without an initiating event; they count once for each initiator under it"));
  }
  for (const EventId initiator : initiating_events) {
    Unions unions;
    const std::string name = initiator == kNone ? "" : model_.events[initiator].name;
    for (uint32_t phase = 0; phase < starts_.size(); ++phase) {
      Context context = starts_[phase].context;
      if (initiator != kNone) context = translator_.with_initiator(context, name, initiator);
      walk(phase, kNone, context, [&](const Path& path) {
        std::optional<Stochastics::Slot> frequency;
        if (initiator != kNone) frequency = translator_.frequency(initiator, path.last_context);
        for (const Conjunction& each : alternatives(event, collected_on(path), path.last_context)) {
          if (each.formula != kFalseFormula) add(unions, each, path, phase, frequency, name);
        }
      });
    }
    finish(unions, target, initiator);
  }
  return target;
}

}  // namespace ftbdd

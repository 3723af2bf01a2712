#include "model/model.hpp"

#include <cmath>

#include "support/sorted.hpp"

namespace ftbdd {
namespace {

// What the allocator adds to a block.
constexpr size_t kBlockOverhead = 16;

size_t loose_bytes_of(const std::string& text) {
  constexpr size_t kLongestInPlace = 15;
  return text.size() <= kLongestInPlace ? 0 : text.size() + kBlockOverhead;
}

template <class T>
size_t loose_bytes_of(const std::vector<T>& list) {
  return list.empty() ? 0 : list.capacity() * sizeof(T) + kBlockOverhead;
}

size_t loose_bytes_of(const Definition& definition) {
  size_t bytes = loose_bytes_of(definition.name) + loose_bytes_of(definition.label) +
                 loose_bytes_of(definition.attributes);
  for (const auto& [key, value] : definition.attributes) {
    bytes += loose_bytes_of(key) + loose_bytes_of(value);
  }
  return bytes;
}

void append_copies(const std::multimap<EventId, EventId>& copies, std::vector<EventId>& events) {
  for (size_t at = 0, named = events.size(); at < named; ++at) {
    for (auto [each, end] = copies.equal_range(events[at]); each != end; ++each)
      events.push_back(each->second);
  }
}

}  // namespace

void Model::expect(size_t more_events, size_t more_expressions, size_t more_references) {
  // A wrong guess must stay cheap. The margin is for nested formulas and undeclared events.
  const auto ample = [](size_t count) { return std::min(count + count / 8, size_t{1} << 20U); };
  events.expect(ample(more_events));
  reserve_more(expressions, ample(more_expressions));
  references.expect(ample(more_references));
}

size_t Model::footprint() const {
  const auto of = [](const auto&... parts) { return (parts.footprint() + ...); };
  return of(containers, events, references, parameters, ccf_groups, dependent_groups, substitutions,
            alignments, event_trees, sequences, branches, rules, initiators, initiator_groups,
            consequences, variants) +
         footprint_of(expressions) + footprint_of(steps) + footprint_of(warnings) + loose_bytes_;
}

std::vector<EventId> Model::with_variants(std::vector<EventId> some) const {
  append_copies(variants_of, some);
  sort_distinct(some);
  return some;
}

std::vector<EventId> Model::with_loop_copies(std::vector<EventId> some) const {
  append_copies(loop_copies, some);
  return some;
}

std::string Model::at(Place place) const {
  return place.file == kNone ? "" : cat(inputs[place.file].name, ':', place.line, ": ");
}

std::string Model::describe(EventId event) const {
  const Event& described = events[event];
  if (described.name.empty()) {
    return described.kind == EventKind::kGate ? "a formula" : "a constant";
  }
  return cat(name_of(described.kind), " '", described.name, '\'');
}

template <class Item>
uint32_t Model::define(Catalog<Item>& catalog, std::string_view kind, Item&& item,
                       std::string_view key) {
  if (item.name.empty()) reject(item.place, "a ", kind, " has no name");
  if (const uint32_t old = catalog.find(key); old != kNone) {
    const std::string before = at(catalog[old].place);
    warn(item.place, kind, " '", item.name, "' is defined again; this definition replaces the ",
         before.empty() ? "earlier one" : cat("one at ", before.substr(0, before.size() - 2)));
  }
  loose_bytes_ += loose_bytes_of(item);
  return catalog.put(key, std::forward<Item>(item));
}

template <class Item>
void Model::define(Catalog<Item>& catalog, std::string_view kind, Item&& item) {
  define_in({}, catalog, kind, std::forward<Item>(item));
}

template <class Item>
uint32_t Model::define_in(Scope scope, Catalog<Item>& catalog, std::string_view kind, Item&& item) {
  const bool is_contained = !scope.path.empty();
  if (is_contained && scope.is_private) item.name = cat(scope.path, '.', item.name);
  const std::string_view key = item.name;
  const uint32_t index = define(catalog, kind, std::forward<Item>(item), key);
  if (is_contained && !scope.is_private) catalog.place_in(scope.path, index);
  return index;
}

void Model::check_gate(const Event& gate) const {
  const size_t count = gate.arguments.size();
  const auto refuse = [&](const auto&... cause) {
    reject(gate.place, gate.name.empty() ? "" : cat("gate '", gate.name, "': "), '\'',
           name_of(gate.connective), "' ", cause...);
  };
  if (count == 0) refuse("has no arguments");
  if (gate.connective == Connective::kNot && count != 1) refuse("takes 1 argument, not ", count);
  if (gate.connective == Connective::kImply && count != 2) refuse("takes 2 arguments, not ", count);
  const bool counts =
      gate.connective == Connective::kAtLeast || gate.connective == Connective::kCardinality;
  if (counts && gate.min > count) refuse("asks for ", gate.min, " of only ", count, " arguments");
  if (gate.connective == Connective::kCardinality && gate.min > gate.max) {
    refuse("has min ", gate.min, " above max ", gate.max);
  }
}

EventId Model::add(Event event, Scope scope) {
  if (event.kind == EventKind::kGate) check_gate(event);
  loose_bytes_ += loose_bytes_of(event.arguments);
  if (event.name.empty()) return events.append(std::move(event));
  const std::string_view kind = name_of(event.kind);
  return define_in(scope, events, kind, std::move(event));
}

EventId Model::refer(std::string_view event_name, Place place, std::optional<EventKind> expected,
                     std::string_view scope) {
  if (event_name.empty()) reject(place, "a reference to an event has no name");
  return kFirstReference + references.add({event_name, scope, expected, place});
}

EventId Model::add_constant(bool state) {
  Event constant;
  constant.kind = EventKind::kHouse;
  constant.state = state;
  return add(std::move(constant));
}

ExpressionId Model::add(Expression expression) {
  if (const auto wanted = arity_problem(expression.op, expression.arguments.size())) {
    reject(expression.place, '\'', name_of(expression.op), "' takes ", *wanted, ", and has ",
           expression.arguments.size());
  }
  loose_bytes_ += loose_bytes_of(expression.arguments) + loose_bytes_of(expression.name) +
                  loose_bytes_of(expression.scope);
  expressions.push_back(std::move(expression));
  return static_cast<ExpressionId>(expressions.size() - 1);
}

ExpressionId Model::add_number(double value, Place place) {
  if (!std::isfinite(value)) reject(place, value, " is not a finite number");
  return add(Expression{.value = value, .place = place});
}

StepId Model::add(Step step) {
  loose_bytes_ +=
      loose_bytes_of(step.name) + loose_bytes_of(step.tree) + loose_bytes_of(step.children);
  steps.push_back(std::move(step));
  return static_cast<StepId>(steps.size() - 1);
}

void Model::add(Parameter parameter, Scope scope) {
  define_in(scope, parameters, "parameter", std::move(parameter));
}

void Model::add_container(Definition container) {
  if (containers.find(container.name) != kNone) {
    warn(container.place, "fault tree or component '", container.name,
         "' is defined again; it holds the definitions of both");
  }
  loose_bytes_ += loose_bytes_of(container);
  const std::string_view path = container.name;
  containers.put(path, std::move(container));
}

void Model::add(CcfGroup group) { define(ccf_groups, "CCF group", std::move(group)); }

void Model::add(DependentGroup group) {
  check_law(group.law, group.members.size(),
            cat(at(group.place), "dependent group '", group.name, '\''));
  if (dependent_groups.find(group.name) != kNone) {
    // Replacing it would quietly make its members independent.
    reject(group.place, "dependent group '", group.name, "' is defined twice");
  }
  loose_bytes_ += loose_bytes_of(group.law.states) + loose_bytes_of(group.law.probabilities) +
                  loose_bytes_of(group.law.transitions);
  define(dependent_groups, "dependent group", std::move(group));
}

void Model::add(Substitution substitution) {
  define(substitutions, "substitution", std::move(substitution));
}

void Model::add(Alignment alignment) {
  double sum = 0;
  for (const Phase& phase : alignment.phases) {
    if (!(phase.time_fraction > 0 && phase.time_fraction <= 1)) {
      reject(phase.place, "phase '", phase.name, "' has the time fraction ", phase.time_fraction,
             ", outside (0, 1]");
    }
    sum += phase.time_fraction;
  }
  if (std::abs(sum - 1) > kSumTolerance) {
    reject(alignment.place, "the time fractions of alignment '", alignment.name, "' sum to ", sum,
           ", not to 1 within ", kSumTolerance);
  }
  define(alignments, "alignment", std::move(alignment));
}

void Model::add(EventTree tree) { define(event_trees, "event tree", std::move(tree)); }

void Model::add(Initiator initiator) {
  define(initiators, "initiating event", std::move(initiator));
}

void Model::add(InitiatorGroup group) {
  define(initiator_groups, "initiating event group", std::move(group));
}

void Model::add(Consequence consequence) {
  define(consequences, "consequence", std::move(consequence));
}

void Model::add_sequence(Routine sequence) {
  const std::string bare_name = sequence.name;
  const std::string key = cat(sequence.tree, '.', sequence.name);
  const bool is_first = sequences.find(bare_name) == kNone;
  if (is_first) sequences.alias(bare_name, kNone);  // so that nothing allocates after define()
  const uint32_t index = define(sequences, "sequence", std::move(sequence), key);
  if (is_first) sequences.alias(bare_name, index);
}

void Model::add_branch(Routine branch) {
  const std::string key = cat(branch.tree, '.', branch.name);
  define(branches, "branch", std::move(branch), key);
}

void Model::add_rule(Routine rule) { define(rules, "rule", std::move(rule)); }

// A list is an OR of groups; a group is its initiator, its success and the OR of its cut sets.
void Model::add_cut_set(std::string_view list, std::string_view initiator, std::string_view success,
                        std::vector<Argument> literals, Place place) {
  if (list.empty()) reject(place, "a cut set belongs to no list");
  const auto gate = [&](Connective connective, std::vector<Argument> arguments,
                        std::string_view gate_name = {}) {
    Event event{{std::string(gate_name), place}, EventKind::kGate, connective};
    event.arguments = std::move(arguments);
    return add(std::move(event));
  };
  const auto gate_under = [&](const std::string& key) -> EventId& {
    return listed_groups_.try_emplace(key, kNone).first->second;
  };
  EventId& whole_list = gate_under(std::string(list));
  if (whole_list == kNone && events.find(list) != kNone) {
    reject(place, "the cut-set list '", list, "' has the name of ", describe(events.find(list)));
  }
  const EventId cut_set =
      literals.empty() ? add_constant(true) : gate(Connective::kAnd, std::move(literals));
  EventId& sets = gate_under(cat(list, '\n', initiator, '\n', success));
  if (sets != kNone) return events[sets].arguments.push_back({cut_set});

  const EventId first_set = gate(Connective::kOr, {{cut_set}});
  std::vector<Argument> parts{{first_set}};
  if (!initiator.empty()) parts.push_back({refer(initiator, place, EventKind::kBasic)});
  if (!success.empty()) parts.push_back({refer(success, place, EventKind::kGate), true, true});
  const EventId group = gate(Connective::kAnd, std::move(parts));
  if (whole_list == kNone) {
    whole_list = gate(Connective::kOr, {{group}}, list);
  } else {
    events[whole_list].arguments.push_back({group});
  }
  sets = first_set;
}

}  // namespace ftbdd

#include "model/resolve.hpp"

#include <algorithm>

#include "model/apply_overlays.hpp"
#include "model/doubts.hpp"
#include "model/loops.hpp"
#include "model/meter.hpp"
#include "support/unicode.hpp"
#include "support/walk.hpp"
#include "support/warnings.hpp"

namespace ftbdd {
namespace {

class Resolver {
 public:
  Resolver(Model& model, const Budget& budget) : model_(model), meter_(model, budget) {}

  void run(bool breaks_loops) {
    resolve_ccf_members();
    resolve_gates();
    resolve_group_members();
    resolve_other_uses();
    resolve_parameters();
    model_.references = {};
    for (EventId id = 0; id < model_.events.size(); ++id) {
      if (model_.component_of(id) != id) model_.variants_of.emplace(model_.component_of(id), id);
    }
    if (breaks_loops) break_loops(model_, meter_);
    refuse_gate_cycles();
    refuse_parameter_cycles();
    add_implicit_times();
  }

 private:
  // What becomes of a name that has no definition. The last is for members of dependent groups.
  enum class Undeclared { kRefuse, kWarn, kDeclare, kRefuseMember };

  // The nearest name among the events that could stand where this reference does.
  std::string hint_for(const Reference& reference, Undeclared undeclared) const {
    const auto fits = [&](const Event& event) {
      if (reference.expected && event.kind != reference.expected) return false;
      if (undeclared == Undeclared::kRefuseMember) {
        return event.kind == EventKind::kBasic && !event.initiator;
      }
      // Another undeclared event is as likely to be the misspelt one.
      return event.kind != EventKind::kBasic || event.probability != kNone ||
             undeclared == Undeclared::kRefuse;
    };
    std::vector<std::string> names;
    for (const Event& event : model_.events) {
      if (!event.name.empty() && fits(event)) names.push_back(event.name);
    }
    return suggestion(reference.name, names);
  }

  EventId declare(const Reference& reference, Undeclared undeclared, std::string_view user) {
    const EventKind expected = reference.expected.value_or(EventKind::kBasic);
    if (expected != EventKind::kBasic || undeclared == Undeclared::kRefuse ||
        undeclared == Undeclared::kRefuseMember) {
      model_.reject(reference.place, user, user.empty() ? "" : ": ", "undefined ",
                    reference.expected ? name_of(expected) : "event", " '", reference.name, "'.",
                    hint_for(reference, undeclared));
    }
    if (undeclared == Undeclared::kWarn) {
      // A search of all names is too slow for a model that defines none of its events.
      constexpr size_t kMostSuggestions = 10;
      const std::string hint =
          undeclared_++ < kMostSuggestions ? hint_for(reference, undeclared) : "";
      model_.warn(reference.place, "event '", reference.name,
                  "' is not defined; it is taken as a basic event without a probability",
                  hint.empty() ? "" : ".", hint);
    }
    return model_.add(Event{{std::string(reference.name), reference.place}});
  }

  // The event whose name has the same letters in another Unicode form.
  EventId in_another_form(std::string_view name) {
    for (; normalised_ < model_.events.size(); ++normalised_) {
      const std::string& defined = model_.events[normalised_].name;
      if (!is_ascii(defined)) by_normal_form_.try_emplace(normal_form(defined), normalised_);
    }
    const std::string normal = normal_form(name);
    const auto found = by_normal_form_.find(normal);
    return found != by_normal_form_.end() ? found->second : model_.events.find(normal);
  }

  EventId target_of(EventId event, Undeclared undeclared, std::string_view user = {}) {
    meter_.tick();
    if (!Model::is_reference(event)) return event;
    const Reference reference = model_.reference(event);
    EventId found = model_.events.find(reference.name, reference.scope);
    if (found == kNone) found = in_another_form(reference.name);
    if (found == kNone) return declare(reference, undeclared, user);
    if (reference.expected && reference.expected != model_.events[found].kind) {
      model_.reject(reference.place, '\'', reference.name, "' is used as a ",
                    name_of(*reference.expected), " but is defined as a ",
                    name_of(model_.events[found].kind));
    }
    return found;
  }

  void resolve_gates() {
    for (EventId gate = 0; gate < model_.events.size(); ++gate) {
      for (size_t i = 0; i < model_.events[gate].arguments.size(); ++i) {
        // Declaring an event may move the gate, so it is looked up anew.
        const EventId target = target_of(model_.events[gate].arguments[i].event, Undeclared::kWarn);
        model_.events[gate].arguments[i].event = target;
      }
    }
  }

  // A group declares its members, so a path through its container leads to them.
  void give_path(const Reference& reference, EventId member) {
    if (reference.scope.empty() || model_.events[member].name != reference.name) return;
    if (model_.events.find(cat(reference.scope, '.', reference.name)) != kNone) return;
    model_.events.place_in(reference.scope, member);
  }

  void enrol(std::vector<EventId>& members, Undeclared undeclared, const std::string& group,
             Place place) {
    for (EventId& member : members) {
      const EventId listed = std::exchange(member, target_of(member, undeclared, group));
      if (Model::is_reference(listed)) give_path(model_.reference(listed), member);
      const Event& event = model_.events[member];
      if (event.kind != EventKind::kBasic || event.initiator) {
        model_.reject(place, group, ": ", model_.describe(member),
                      " cannot be a member; members are basic events that are not initiators");
      }
      const auto [entry, is_new] = group_of_.try_emplace(member, group);
      if (is_new) continue;
      model_.reject(place, group, ": the member '", event.name, "' is already in ", entry->second);
    }
  }

  void resolve_ccf_members() {
    for (CcfGroup& group : model_.ccf_groups) {
      enrol(group.members, Undeclared::kDeclare, cat("CCF group '", group.name, '\''), group.place);
    }
  }

  void resolve_group_members() {
    for (DependentGroup& group : model_.dependent_groups) {
      enrol(group.members, Undeclared::kRefuseMember, cat("dependent group '", group.name, '\''),
            group.place);
    }
  }

  void require(EventId event, EventKind kind, Place place) const {
    if (model_.events[event].kind == kind) return;
    model_.reject(place, "expected a ", name_of(kind), ", and found ", model_.describe(event));
  }

  void resolve_step(Step& step) {
    step.formula.event = target_of(step.formula.event, Undeclared::kWarn);
    step.classical.event = target_of(step.classical.event, Undeclared::kWarn);
    step.event = target_of(step.event, Undeclared::kRefuse);
    if (step.kind == StepKind::kSetGate) require(step.event, EventKind::kGate, step.place);
    if (step.kind == StepKind::kSetHouseEvent) require(step.event, EventKind::kHouse, step.place);
    if (step.kind != StepKind::kSetBasicEvent) return;
    require(step.event, EventKind::kBasic, step.place);
    if (const auto group = group_of_.find(step.event); group != group_of_.end()) {
      model_.reject(step.place, "the probability of ", model_.describe(step.event),
                    " cannot be set: it comes from ", group->second);
    }
  }

  void resolve_other_uses() {
    for (Step& step : model_.steps) resolve_step(step);
    for (EventId& target : model_.listed_targets) target = target_of(target, Undeclared::kRefuse);
    for (Initiator& initiator : model_.initiators) {
      initiator.event = target_of(initiator.event, Undeclared::kRefuse);
      if (initiator.event == kNone) continue;
      if (const auto group = group_of_.find(initiator.event); group != group_of_.end()) {
        model_.reject(initiator.place, "initiating event '", initiator.name, "' is a member of ",
                      group->second);
      }
      Event& event = model_.events[initiator.event];
      if (event.kind == EventKind::kBasic) event.initiator = true;
    }
    for (Substitution& substitution : model_.substitutions) {
      substitution.hypothesis.event = target_of(substitution.hypothesis.event, Undeclared::kRefuse);
      substitution.target = target_of(substitution.target, Undeclared::kRefuse);
      if (model_.events[substitution.target].kind != EventKind::kHouse) {
        require(substitution.target, EventKind::kBasic, substitution.place);
      }
      for (EventId& source : substitution.source) {
        source = target_of(source, Undeclared::kRefuse);
        require(source, EventKind::kBasic, substitution.place);
      }
      warn_of_exchanged_members(substitution);
    }
  }

  // A run refuses it. This tells whoever only checks the model.
  void warn_of_exchanged_members(const Substitution& substitution) {
    if (substitution.source.empty()) return;
    std::vector<EventId> exchanged = substitution.source;
    exchanged.push_back(substitution.target);
    for (const EventId event : exchanged) {
      const auto group = group_of_.find(event);
      if (group == group_of_.end() || !group->second.starts_with("CCF")) continue;
      return model_.warn(substitution.place, "substitution '", substitution.name,
                         "' exchanges a member of ", group->second, ", which no method can do");
    }
  }

  void resolve_parameters() {
    for (Expression& expression : model_.expressions) {
      if (expression.op != Operator::kParameter) continue;
      meter_.tick();
      expression.parameter = model_.parameters.find(expression.name, expression.scope);
      if (expression.parameter != kNone) continue;
      model_.reject(expression.place, "undefined parameter '", expression.name, "'.",
                    suggestion(expression.name, model_.parameters.names()));
    }
  }

  // `named(node)` is the definition to show for a node of a cycle, or null.
  template <class Children, class Named>
  void refuse_cycles(size_t count, std::string_view kind, const Children& children,
                     const Named& named) {
    std::vector<Visit> visits(count);
    // Most nodes have only finished children by their turn, and need no walk.
    for (uint32_t node = 0; node < count; ++node) {
      bool is_finished = true;
      children(node, [&](uint32_t child) { is_finished &= visits[child] == Visit::kDone; });
      if (is_finished) visits[node] = Visit::kDone;
    }
    for (uint32_t root = 0; root < count; ++root) {
      walk_children_first(
          root, children, [&](uint32_t node) -> Visit& { return visits[node]; },
          [&](uint32_t /*node*/) { meter_.tick(); },
          [&](const std::vector<uint32_t>& cycle) {
            std::vector<const Definition*> path;
            for (const uint32_t node : cycle) path.push_back(named(node));
            reject_cycle(model_, kind, path);
          });
    }
  }

  void refuse_gate_cycles() {
    refuse_cycles(
        model_.events.size(), "gates",
        [&](EventId gate, const auto& add) {
          for (const Argument& argument : model_.events[gate].arguments) add(argument.event);
        },
        [&](EventId gate) { return &model_.events[gate]; });
  }

  void add_implicit_times() {
    std::vector<Visit> visits(model_.expressions.size());
    std::vector<bool> is_timed(visits.size());
    const auto parts = [&](ExpressionId id, const auto& add) { for_each_part(id, add); };
    const auto finish = [&](ExpressionId id) {
      Expression& expression = model_.expressions[id];
      if (expression.implicit_time != kNone && !is_timed[expression.arguments.back()]) {
        expression.arguments.push_back(expression.implicit_time);
      }
      is_timed[id] = expression.op == Operator::kMissionTime || expression.implicit_time != kNone;
      parts(id, [&](ExpressionId part) { is_timed[id] = is_timed[id] || is_timed[part]; });
      meter_.tick();
    };
    for (ExpressionId id = 0; id < visits.size(); ++id) {
      if (model_.expressions[id].implicit_time == kNone) continue;
      walk_children_first(
          id, parts, [&](ExpressionId each) -> Visit& { return visits[each]; }, finish);
    }
  }

  template <class Add>
  void for_each_part(ExpressionId id, const Add& add) const {
    const Expression& expression = model_.expressions[id];
    if (expression.parameter != kNone) add(model_.parameters[expression.parameter].value);
    for (const ExpressionId argument : expression.arguments) add(argument);
  }

  void refuse_parameter_cycles() {
    if (model_.parameters.empty()) return;
    refuse_cycles(
        model_.expressions.size(), "parameters",
        [&](ExpressionId id, const auto& add) { for_each_part(id, add); },
        [&](ExpressionId id) {
          const uint32_t parameter = model_.expressions[id].parameter;
          return parameter == kNone ? nullptr : &model_.parameters[parameter];
        });
  }

  Model& model_;
  Meter meter_;
  size_t undeclared_ = 0;
  EventId normalised_ = 0;  // the events before this one are in the next map, unless they are ASCII
  std::unordered_map<std::string, EventId> by_normal_form_;
  std::unordered_map<EventId, std::string> group_of_;
};

}  // namespace

void resolve(Model& model, const Budget& budget, bool breaks_loops) {
  explaining(model.warnings, [&] {
    add_exclusive_groups(model);
    Resolver(model, budget).run(breaks_loops);
    resolve_event_trees(model, budget);
    add_end_states(model, budget);
    if (!model.overlays.empty()) add_distributions(model, budget);
  });
  warn_of_doubts(model, budget);
}

std::vector<EventId> top_gates(const Model& model) {
  std::vector<bool> used(model.events.size());
  const auto use = [&](EventId event) {
    if (event != kNone) used[event] = true;
  };
  for (const Event& event : model.events) {
    for (const Argument& argument : event.arguments) use(argument.event);
  }
  for (const Substitution& substitution : model.substitutions) use(substitution.hypothesis.event);
  for (const EventId gate : model.edits.exclusions) use(gate);
  for (const auto& [event, flag] : model.edits.flags) use(flag.replacement);
  std::vector<EventId> tops;
  for (EventId id = 0; id < model.events.size(); ++id) {
    const Event& event = model.events[id];
    if (event.kind == EventKind::kGate && !event.name.empty() && !used[id]) tops.push_back(id);
  }
  return tops;
}

std::vector<EventId> events_under(const Model& model, std::span<const EventId> tops) {
  std::vector<EventId> found;
  std::vector<bool> seen(model.events.size());
  for (std::vector pending(tops.begin(), tops.end()); !pending.empty();) {
    const EventId event = pending.back();
    pending.pop_back();
    if (seen[event]) continue;
    seen[event] = true;
    found.push_back(event);
    const std::vector<Argument>& arguments = model.events[event].arguments;
    for (size_t at = arguments.size(); at-- > 0;) pending.push_back(arguments[at].event);
  }
  return found;
}

void reject_cycle(const Model& model, std::string_view kind,
                  std::span<const Definition* const> path) {
  constexpr size_t kMostShown = 40;
  std::vector<std::string> names;
  Place place;
  for (const Definition* definition : path) {
    if (definition == nullptr || definition->name.empty()) continue;
    if (names.empty()) place = definition->place;
    if (names.size() <= kMostShown) {
      names.push_back(names.size() < kMostShown ? definition->name : "...");
    }
  }
  if (!names.empty()) names.push_back(names.front());
  model.reject(place, "a cycle of ", kind, ": ", join(names, " -> "),
               kind == "gates" ? ". If it is a logic loop, set loops=break" : "");
}

}  // namespace ftbdd

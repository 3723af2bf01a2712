#include "model/resolve.hpp"

#include <algorithm>

#include "model/apply_overlays.hpp"
#include "model/cycles.hpp"
#include "model/doubts.hpp"
#include "model/loops.hpp"
#include "model/meter.hpp"
#include "support/unicode.hpp"
#include "support/walk.hpp"
#include "support/warnings.hpp"

namespace ftbdd {
namespace {

// Replaces the references to events and parameters by what they name.
class Resolver {
 public:
  Resolver(Model& model, Meter& meter) : model_(model), meter_(meter) {}

  void run() {
    resolve_ccf_members();
    resolve_gates();
    resolve_group_members();
    resolve_other_uses();
    resolve_parameters();
    model_.references = {};
    for (EventId id = 0; id < model_.events.size(); ++id) {
      if (model_.component_of(id) != id) model_.variants_of.emplace(model_.component_of(id), id);
    }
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

  Model& model_;
  Meter& meter_;
  size_t undeclared_ = 0;
  EventId normalised_ = 0;  // the events before this one are in the next map, unless they are ASCII
  std::unordered_map<std::string, EventId> by_normal_form_;
  std::unordered_map<EventId, std::string> group_of_;
};

// Whether a law's last argument is its time is known only once parameters can be followed.
void add_implicit_times(Model& model, Meter& meter) {
  std::vector<Visit> visits(model.expressions.size());
  std::vector<bool> is_timed(visits.size());
  const auto parts = [&](ExpressionId id, const auto& add) { for_each_part(model, id, add); };
  const auto finish = [&](ExpressionId id) {
    Expression& expression = model.expressions[id];
    if (expression.implicit_time != kNone && !is_timed[expression.arguments.back()]) {
      expression.arguments.push_back(expression.implicit_time);
    }
    is_timed[id] = expression.op == Operator::kMissionTime || expression.implicit_time != kNone;
    parts(id, [&](ExpressionId part) { is_timed[id] = is_timed[id] || is_timed[part]; });
    meter.tick();
  };
  for (ExpressionId id = 0; id < visits.size(); ++id) {
    if (model.expressions[id].implicit_time == kNone) continue;
    walk_children_first(
        id, parts, [&](ExpressionId each) -> Visit& { return visits[each]; }, finish);
  }
}

}  // namespace

void resolve(Model& model, const Budget& budget, bool breaks_loops) {
  explaining(model.warnings, [&] {
    add_exclusive_groups(model);
    Meter meter(model, budget);
    Resolver(model, meter).run();
    if (breaks_loops) break_loops(model, meter);
    refuse_gate_cycles(model, meter);
    refuse_parameter_cycles(model, meter);
    add_implicit_times(model, meter);
    resolve_event_trees(model, budget);
    add_end_states(model, budget);
    if (!model.overlays.empty()) add_distributions(model, budget);
  });
  warn_of_doubts(model, budget);
}

}  // namespace ftbdd

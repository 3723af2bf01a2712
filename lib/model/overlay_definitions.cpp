#include <algorithm>

#include "model/apply_overlays.hpp"
#include "model/reach.hpp"
#include "support/pattern.hpp"

namespace ftbdd {
namespace {

ExpressionId deviate_about(Model& model, ExpressionId mean, const Overlay::Distribution& written) {
  const Place place = written.events.place;
  const auto number = [&](double value) { return model.add_number(value, place); };
  const auto apply = [&](Operator op, std::vector<ExpressionId> arguments) {
    return model.add(Expression{op, std::move(arguments), 0, place,
                                is_deviate(op) ? written.correlation_class : ""});
  };
  const ExpressionId spread = number(written.spread);
  switch (written.deviate) {
    case Deviate::kLognormal: return apply(Operator::kLognormal, {mean, spread, number(0.95)});
    case Deviate::kNormal: return apply(Operator::kNormal, {mean, spread});
    case Deviate::kGamma:
      return apply(Operator::kGamma, {spread, apply(Operator::kDiv, {mean, spread})});
    case Deviate::kUniform: {
      const ExpressionId low = apply(Operator::kSub, {mean, spread});
      return apply(Operator::kUniform, {low, apply(Operator::kAdd, {mean, spread})});
    }
    default: break;
  }
  const ExpressionId odds = apply(Operator::kDiv, {apply(Operator::kSub, {number(1), mean}), mean});
  return apply(Operator::kBeta, {spread, apply(Operator::kMul, {spread, odds})});
}

// Those that some step leads to. An `if` or a link may keep every path from ending in one.
std::set<uint32_t> sequences_in_reach(const Model& model, const Initiator& initiator,
                                      Ticker& ticker) {
  std::set<uint32_t> found;
  const uint32_t tree = model.event_trees.find(initiator.tree);
  if (tree == kNone) return found;
  std::set<StepId> seen{kNone};
  for (std::vector<StepId> pending{model.event_trees[tree].initial_state}; !pending.empty();) {
    const StepId id = pending.back();
    pending.pop_back();
    if (!seen.insert(id).second) continue;
    ticker.tick();
    const Step& step = model.steps[id];
    pending.insert(pending.end(), step.children.begin(), step.children.end());
    pending.push_back(continuation(model, step).second);
    if (step.kind == StepKind::kSequence) found.insert(step.target);
  }
  return found;
}

}  // namespace

std::vector<EventId> events_matching(const Model& model, std::string_view pattern,
                                     const std::function<bool(EventId)>& is_wanted) {
  std::vector<EventId> found;
  const EventId named = model.events.find(pattern);
  if (named != kNone && is_wanted(named)) found.push_back(named);
  if (named != kNone || !is_pattern(pattern)) return found;
  for (EventId id = 0; id < model.events.size(); ++id) {
    const std::string& name = model.events[id].name;
    if (!name.empty() && matches(pattern, name) && is_wanted(id)) found.push_back(id);
  }
  return found;
}

std::vector<EventId> require_events(const Model& model, const NamePattern& pattern,
                                    std::string_view what,
                                    const std::function<bool(EventId)>& is_wanted) {
  std::vector<EventId> found = events_matching(model, pattern.text, is_wanted);
  if (!found.empty()) return found;
  if (const EventId named = model.events.find(pattern.text); named != kNone) {
    model.reject(pattern.place, model.describe(named), " is no ", what);
  }
  if (is_pattern(pattern.text)) {
    model.reject(pattern.place, "the pattern '", pattern.text, "' matches no ", what);
  }
  model.reject(pattern.place, "the model has no ", what, " '", pattern.text, "'.",
               suggestion(pattern.text, model.events.names()));
}

void add_exclusive_groups(Model& model) {
  const auto is_number = [&](EventId id) {
    const Event& event = model.events[id];
    return event.kind == EventKind::kBasic && !event.initiator && event.probability != kNone &&
           model.expressions[event.probability].op == Operator::kConstant;
  };
  for (const Overlay& overlay : model.overlays) {
    for (const std::vector<NamePattern>& patterns : overlay.exclusive) {
      DependentGroup group{
          {cat("exclusive ", model.dependent_groups.size() + 1), patterns[0].place}};
      double sum = 0;
      for (const NamePattern& pattern : patterns) {
        for (const EventId event :
             require_events(model, pattern, "basic event with a plain probability", is_number)) {
          if (group.members.size() == kMaxTableMembers) {
            model.reject(pattern.place, "more events exclude one another than the limit of ",
                         kMaxTableMembers);
          }
          group.law.states.push_back(uint64_t{1} << group.members.size());
          group.members.push_back(model.refer(model.events[event].name, pattern.place));
          sum += group.law.probabilities.emplace_back(
              model.expressions[model.events[event].probability].value);
        }
      }
      if (group.members.size() < 2) {
        model.reject(group.place, "'", patterns[0].text,
                     R"(' has no other event to exclude; write each list as ["A", "B"], inside )",
                     "the list of them all");
      }
      if (sum > 1 + kSumTolerance) {
        model.reject(group.place,
                     "these events cannot exclude one another: their probabilities sum to ", sum);
      }
      group.law.states.push_back(0);
      group.law.probabilities.push_back(std::max(1 - sum, 0.0));
      model.add(std::move(group));
    }
  }
}

// The members of a CCF group have their value, and so its distribution, in common.
void add_distributions(Model& model, const Budget& budget) {
  std::map<EventId, ExpressionId*> of_members;
  for (CcfGroup& group : model.ccf_groups) {
    for (const EventId member : group.members) of_members[member] = &group.distribution;
  }
  const auto value_of = [&](EventId event) {
    const auto member = of_members.find(event);
    return member != of_members.end() ? member->second : &model.events[event].probability;
  };
  const auto has_value = [&](EventId event) { return *value_of(event) != kNone; };
  std::map<ExpressionId*, const Overlay::Distribution*> given;
  for (const Overlay& overlay : model.overlays) {
    for (const Overlay::Distribution& written : overlay.distributions) {
      budget.check();
      for (const EventId event : model.with_variants(
               require_events(model, written.events, "basic event with a value", has_value))) {
        if (!has_value(event)) continue;  // a variant that its file has flagged
        for (const DependentGroup& group : model.dependent_groups) {
          if (std::ranges::count(group.members, event) == 0) continue;
          model.reject(written.events.place, model.describe(event),
                       " cannot have a distribution: its probability is that of the group '",
                       group.name, '\'');
        }
        ExpressionId* const value = value_of(event);
        const auto [entry, is_new] = given.try_emplace(value, &written);
        if (entry->second != &written) {
          model.reject(written.events.place, model.describe(event),
                       " has a distribution already, from '", entry->second->events.text, '\'');
        }
        std::erase_if(model.events[event].attributes,
                      [](const auto& attribute) { return attribute.first == kUnreadDistribution; });
        const Expression& mean = model.expressions[*value];
        const bool is_certain =
            mean.op == Operator::kConstant &&
            (mean.value == 0 || (mean.value == 1 && !model.events[event].initiator));
        if (is_new && !is_certain) *value = deviate_about(model, *value, written);
      }
    }
  }
}

void add_to_end_state(Model& model, const std::string& end_state, const std::string& initiator,
                      const Routine& sequence, Place place) {
  const std::string name = cat(initiator, ':', sequence.name);
  if (model.consequences.find(name) == kNone) {
    model.add(Consequence{
        {name, place}, false, initiator, cat(sequence.tree, '.', sequence.name), {}, true});
  }
  if (model.consequences.find(end_state) == kNone) model.add(Consequence{{end_state, place}, true});
  Consequence& group = model.consequences[model.consequences.find(end_state)];
  if (!group.is_group)
    model.reject(place, '\'', end_state, "' is already the consequence of one sequence");
  group.members.push_back(name);
}

void add_end_states(Model& model, const Budget& budget) {
  if (std::ranges::all_of(model.overlays,
                          [](const Overlay& each) { return each.end_states.empty(); }))
    return;
  Ticker ticker(budget);
  std::vector<std::string> names;
  std::vector<std::pair<uint32_t, uint32_t>> sequences;
  for (uint32_t initiator = 0; initiator < model.initiators.size(); ++initiator) {
    for (const uint32_t sequence : sequences_in_reach(model, model.initiators[initiator], ticker)) {
      names.push_back(cat(model.initiators[initiator].name, ':', model.sequences[sequence].name));
      sequences.emplace_back(initiator, sequence);
    }
  }
  std::set<std::string> own;
  for (const Overlay& overlay : model.overlays) {
    for (const auto& [name, pattern] : overlay.end_states) {
      if (model.events.find(name) != kNone || model.initiators.find(name) != kNone) {
        model.reject(pattern.place, "the end state '", name,
                     "' has the name of an event or an initiator");
      }
      if (own.insert(name).second && model.consequences.find(name) != kNone) {
        model.warn(pattern.place, "the model has the end state '", name,
                   "' already; these sequences are added to it");
      }
      bool has_any = false;
      for (size_t at = 0; at < names.size(); ++at) {
        ticker.tick();
        if (!matches(pattern.text, names[at])) continue;
        has_any = true;
        add_to_end_state(model, name, model.initiators[sequences[at].first].name,
                         model.sequences[sequences[at].second], pattern.place);
      }
      if (has_any) continue;
      model.reject(pattern.place, '\'', pattern.text,
                   "' matches no sequence; each is named INITIATOR:SEQUENCE.",
                   suggestion(pattern.text, names));
    }
  }
}

}  // namespace ftbdd

#include "logic/problem.hpp"

#include <algorithm>
#include <set>

#include "logic/terms.hpp"
#include "model/resolve.hpp"

namespace ftbdd {
namespace {

// Chooses the targets, by name or by default.
class Poser {
 public:
  Poser(const Model& model, const Question& question, const Stochastics::Request& now,
        Problem& problem, const Budget& budget)
      : model_(model),
        question_(question),
        problem_(problem),
        builder_(model, question, now, problem, budget) {}

  void run() {
    std::set<std::string_view> seen;
    for (const std::string& name : question_.targets) {
      if (seen.insert(name).second) problem_.targets.push_back(named(name));
    }
    if (question_.targets.empty()) add_default_targets();
    if (question_.gates) add_gates();
    tie_variables();
  }

 private:
  void add_default_targets() {
    for (uint32_t initiator = 0; initiator < model_.initiators.size(); ++initiator) {
      const std::vector<Target>& sequences = builder_.sequences_of(initiator);
      problem_.targets.insert(problem_.targets.end(), sequences.begin(), sequences.end());
    }
    if (!problem_.targets.empty()) add_totals();
    std::vector<EventId> tops = model_.listed_targets;
    if (tops.empty() && problem_.targets.empty()) tops = top_gates(model_);
    std::set<EventId> seen;
    for (const EventId top : tops) {
      if (seen.insert(top).second) problem_.targets.push_back(builder_.event_target(top));
    }
    if (!problem_.targets.empty()) return;
    model_.reject({model_.inputs.empty() ? kNone : 0, 1},
                  "there is nothing to analyse: the model has no gate, and no event tree with an "
                  "initiating event");
  }

  void add_totals() {
    for (uint32_t consequence = 0; consequence < model_.consequences.size(); ++consequence) {
      problem_.totals.push_back(consequence_total(consequence));
    }
    std::vector<const Target*> all;
    size_t initiators = 0;
    for (uint32_t initiator = 0; initiator < model_.initiators.size(); ++initiator) {
      if (builder_.sequences_of(initiator).empty()) continue;
      problem_.totals.push_back(initiator_total(initiator));
      for (const Target& sequence : builder_.sequences_of(initiator)) all.push_back(&sequence);
      ++initiators;
    }
    const auto same_kind = [&](const Target* each) {
      return each->is_frequency == all.front()->is_frequency;
    };
    if (initiators > 1 && std::ranges::all_of(all, same_kind)) {
      problem_.totals.push_back(sum({"total", "All sequences", Target::Scope::kModel}, all));
    }
  }

  static Target sum(Target total, const std::vector<const Target*>& parts) {
    for (const Target* part : parts) {
      total.is_frequency = total.is_frequency || part->is_frequency;
      total.terms.insert(total.terms.end(), part->terms.begin(), part->terms.end());
      total.formulas.insert(total.formulas.end(), part->formulas.begin(), part->formulas.end());
    }
    // A sequence that two consequences of a group name counts once.
    std::ranges::sort(total.terms);
    total.terms.erase(std::unique(total.terms.begin(), total.terms.end()), total.terms.end());
    return total;
  }

  Target initiator_total(uint32_t index) {
    const Initiator& initiator = model_.initiators[index];
    std::vector<const Target*> parts;
    for (const Target& sequence : builder_.sequences_of(index)) parts.push_back(&sequence);
    return sum({initiator.name, initiator.label, Target::Scope::kInitiator, kNone, index}, parts);
  }

  const Target* sequence_named(uint32_t initiator, const std::string& name) {
    const std::vector<Target>& sequences = builder_.sequences_of(initiator);
    const auto found = std::ranges::find(sequences, name, &Target::name);
    return found == sequences.end() ? nullptr : &*found;
  }

  Target consequence_total(uint32_t index) {
    std::vector<const Target*> parts;
    std::vector<uint32_t> pending{index};
    std::set<uint32_t> seen{index};
    while (!pending.empty()) {
      const Consequence& each = model_.consequences[pending.back()];
      pending.pop_back();
      for (const std::string& member : each.members) {
        const uint32_t inner = model_.consequences.find(member);
        if (seen.insert(inner).second) pending.push_back(inner);
      }
      if (each.is_group) continue;
      const std::string& sequence = model_.sequences[model_.sequences.find(each.sequence)].name;
      parts.push_back(sequence_named(model_.initiators.find(each.initiator),
                                     cat(each.initiator, ':', sequence)));
      if (parts.back() != nullptr) continue;
      model_.reject(each.place, "consequence '", each.name, "': no path from initiating event '",
                    each.initiator, "' ends in the sequence '", each.sequence, '\'');
    }
    const Consequence& consequence = model_.consequences[index];
    return sum({consequence.name, consequence.label, Target::Scope::kConsequence}, parts);
  }

  Target named(const std::string& name) {
    std::vector<std::string> known;
    for (uint32_t initiator = 0; initiator < model_.initiators.size(); ++initiator) {
      if (!name.starts_with(model_.initiators[initiator].name + ':')) continue;
      if (const Target* sequence = sequence_named(initiator, name)) return *sequence;
      for (const Target& sequence : builder_.sequences_of(initiator))
        known.push_back(sequence.name);
    }
    if (const uint32_t found = model_.consequences.find(name); found != kNone) {
      return consequence_total(found);
    }
    if (const EventId found = model_.events.find(name); found != kNone) {
      return builder_.event_target(found);
    }
    if (const uint32_t found = model_.initiators.find(name); found != kNone) {
      return initiator_total(found);
    }
    const bool is_sequence = model_.sequences.find(name) != kNone;
    for (uint32_t initiator = 0; is_sequence && initiator < model_.initiators.size(); ++initiator) {
      const std::string whole = cat(model_.initiators[initiator].name, ':', name);
      if (sequence_named(initiator, whole) == nullptr) continue;
      fail(FTBDD_ERROR_NOT_FOUND, "the target '", name,
           "' is a sequence, which is named with its initiating event, as in '", whole, '\'');
    }
    for (const auto& names :
         {model_.events.names(), model_.consequences.names(), model_.initiators.names()}) {
      known.insert(known.end(), names.begin(), names.end());
    }
    fail(FTBDD_ERROR_NOT_FOUND, "the target '", name,
         "' is not an event, a sequence, a consequence or an initiating event of the model.",
         name.find(',') != std::string::npos
             ? R"( Several targets are a list, as in ["a", "b"], or one --target each.)"
             : suggestion(name, known));
  }

  void add_gates() {
    std::map<EventId, uint32_t> position;
    for (Target& target : problem_.targets) {
      for (const EventId event : events_under(model_, target.formulas)) {
        const Event& gate = model_.events[event];
        if (gate.kind != EventKind::kGate || gate.name.empty() || event == target.event) continue;
        const auto [entry, is_new] = position.try_emplace(event, problem_.gates.size());
        if (is_new) problem_.gates.push_back(builder_.event_target(event));
        target.gates.push_back(entry->second);
      }
      std::ranges::sort(target.gates, {}, [&](uint32_t gate) -> const std::string& {
        return problem_.gates[gate].name;
      });
    }
  }

  void tie_variables() {
    if (model_.dependent_groups.empty() && question_.reading == Reading::kBoolean) return;
    const auto& instances = problem_.stochastics->instances();
    std::unordered_map<EventId, uint32_t> group_of;
    for (uint32_t group = 0; group < model_.dependent_groups.size(); ++group) {
      for (const EventId member : model_.dependent_groups[group].members) group_of[member] = group;
    }
    // An event and its negation stay together, so that a cut set with both is easy to drop.
    for (uint32_t instance = 0; instance < instances.size(); ++instance) {
      const auto group = group_of.find(instances[instance].event);
      const uint32_t pair = question_.reading == Reading::kBoolean
                                ? kUntied
                                : model_.dependent_groups.size() + instance;
      problem_.ties.insert(problem_.ties.end(), 2, group != group_of.end() ? group->second : pair);
    }
  }

  const Model& model_;
  const Question& question_;
  Problem& problem_;
  TermBuilder builder_;
};

}  // namespace

Problem pose(const Model& model, const Question& question, const Stochastics::Request& now,
             const Budget& budget) {
  Problem problem;
  problem.stochastics = std::make_unique<Stochastics>(model, budget);
  Poser(model, question, now, problem, budget).run();
  return problem;
}

}  // namespace ftbdd

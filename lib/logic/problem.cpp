#include "logic/problem.hpp"

#include <algorithm>
#include <set>

#include "logic/totals.hpp"
#include "model/reach.hpp"
#include "support/sorted.hpp"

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
        terms_(model, question, now, problem, budget),
        totals_(model, problem, terms_) {}

  void run() {
    std::set<std::string_view> seen;
    for (const std::string& name : question_.targets) {
      if (!question_.gates.empty() || !seen.insert(name).second) continue;
      problem_.targets.push_back(named(name));
    }
    for (const EventId gate : question_.gates)
      problem_.targets.push_back(terms_.event_target(gate));
    if (problem_.targets.empty()) add_default_targets();
    if (terms_.can_unite()) totals_.unite_parts();
    terms_.add_additions();
    assign_blocks();
  }

 private:
  void add_default_targets() {
    for (uint32_t initiator = 0; initiator < model_.initiators.size(); ++initiator) {
      const std::vector<Target>& sequences = terms_.sequences_of(initiator);
      problem_.targets.insert(problem_.targets.end(), sequences.begin(), sequences.end());
    }
    if (!problem_.targets.empty()) add_totals();
    std::vector<EventId> tops = model_.listed_targets;
    if (tops.empty() && problem_.targets.empty()) tops = top_gates(model_);
    std::set<EventId> seen;
    for (const EventId top : tops) {
      if (seen.insert(top).second) problem_.targets.push_back(terms_.event_target(top));
    }
    if (!problem_.targets.empty()) return;
    if (!model_.event_trees.empty()) {
      const EventTree& tree = model_.event_trees[0];
      model_.reject(tree.place, "there is nothing to analyse: event tree '", tree.name,
                    "' has no initiating event, as in RAVEN's files; add <define-initiating-event "
                    "name=\"I\" event-tree=\"",
                    tree.name, "\"/>, in this file or another");
    }
    model_.reject({model_.inputs.empty() ? kNone : 0, 1},
                  "there is nothing to analyse: the model has no gate, and no event tree with an "
                  "initiating event");
  }

  void add_totals() {
    for (uint32_t consequence = 0; consequence < model_.consequences.size(); ++consequence) {
      if (model_.consequences[consequence].is_implied) continue;
      problem_.totals.push_back(totals_.of_consequence(consequence));
    }
    size_t initiators = 0;
    for (uint32_t initiator = 0; initiator < model_.initiators.size(); ++initiator) {
      if (terms_.sequences_of(initiator).empty()) continue;
      problem_.totals.push_back(totals_.of_initiator(initiator));
      initiators += model_.initiators[initiator].consequence.empty() ? 1 : 0;
    }
    if (initiators < 2) return;
    if (std::optional<Target> all = totals_.of_all()) problem_.totals.push_back(std::move(*all));
  }

  Target total_of_all() {
    if (std::optional<Target> all = totals_.of_all()) return std::move(*all);
    for (uint32_t initiator = 0; initiator < model_.initiators.size(); ++initiator) {
      if (terms_.sequences_of(initiator).empty()) continue;
      fail(FTBDD_ERROR_UNSUPPORTED,
           "the target 'total' would add probabilities to frequencies: only some of the initiating "
           "events have a frequency");
    }
    fail(FTBDD_ERROR_NOT_FOUND,
         "the target 'total' sums the sequences of event trees, and the model has none");
  }

  Target named(const std::string& name) {
    std::vector<std::string> known;
    for (uint32_t initiator = 0; initiator < model_.initiators.size(); ++initiator) {
      if (!name.starts_with(model_.initiators[initiator].name + ':')) continue;
      if (const Target* sequence = terms_.sequence_named(initiator, name)) return *sequence;
      for (const Target& sequence : terms_.sequences_of(initiator)) known.push_back(sequence.name);
    }
    if (const uint32_t found = model_.consequences.find(name); found != kNone) {
      return totals_.of_consequence(found);
    }
    if (const EventId found = model_.events.find(name); found != kNone) {
      return terms_.event_target(found);
    }
    if (const uint32_t found = model_.initiators.find(name); found != kNone) {
      return totals_.of_initiator(found);
    }
    if (name == TotalMaker::kNameOfAll) return total_of_all();
    const bool is_sequence = model_.sequences.find(name) != kNone;
    for (uint32_t initiator = 0; is_sequence && initiator < model_.initiators.size(); ++initiator) {
      const std::string whole = cat(model_.initiators[initiator].name, ':', name);
      if (terms_.sequence_named(initiator, whole) == nullptr) continue;
      fail(FTBDD_ERROR_NOT_FOUND, "the target '", name,
           "' is a sequence, which is named with its initiating event, as in '", whole, '\'');
    }
    if (!model_.initiators.empty()) known.emplace_back(TotalMaker::kNameOfAll);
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

  void assign_blocks() {
    const bool is_boolean = question_.reading == Reading::kBoolean && !terms_.has_pieces();
    if (model_.dependent_groups.empty() && is_boolean) return;
    const auto& instances = problem_.stochastics->instances();
    std::unordered_map<EventId, uint32_t> group_of;
    for (uint32_t group = 0; group < model_.dependent_groups.size(); ++group) {
      for (const EventId member : model_.dependent_groups[group].members) group_of[member] = group;
    }
    // An event and its negation stay together, so that a cut set with both is easy to drop.
    for (uint32_t instance = 0; instance < instances.size(); ++instance) {
      const auto group = group_of.find(instances[InstanceId{instance}].event);
      const uint32_t pair = is_boolean ? kNoBlock : model_.dependent_groups.size() + instance;
      problem_.blocks.insert(problem_.blocks.end(), 2,
                             group != group_of.end() ? group->second : pair);
    }
  }

  const Model& model_;
  const Question& question_;
  Problem& problem_;
  TermMaker terms_;
  TotalMaker totals_;
};

}  // namespace

void Target::gather(std::span<const Target* const> sequences) {
  for (const Target* each : sequences) {
    is_frequency = is_frequency || each->is_frequency;
    terms.insert(terms.end(), each->terms.begin(), each->terms.end());
    collected.insert(collected.end(), each->collected.begin(), each->collected.end());
  }
  sort_distinct(terms);
  sort_distinct(collected);
}

Problem pose(const Model& model, const Question& question, const Stochastics::Request& now,
             const Budget& budget) {
  Problem problem;
  problem.stochastics = std::make_unique<Stochastics>(model);
  Poser(model, question, now, problem, budget).run();
  return problem;
}

}  // namespace ftbdd

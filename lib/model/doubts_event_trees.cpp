#include <algorithm>
#include <map>
#include <set>

#include "model/doubts.hpp"
#include "support/walk.hpp"

namespace ftbdd {
namespace {

// The forks of a path should follow the columns of its tree. One that asks a functional event again
// multiplies by its chance twice, and one out of order is often on the wrong functional event.
class ForkOrder {
 public:
  ForkOrder(Model& model, Ticker& ticker)
      : model_(model),
        ticker_(ticker),
        visits_(model.steps.size()),
        earliest_(model.steps.size()) {}

  void check() {
    for (const EventTree& tree : std::as_const(model_).event_trees) number_columns(tree);
    for (StepId id = 0; id < model_.steps.size(); ++id) {
      if (column_of(model_.steps[id]) == kNone) continue;
      walk_children_first(
          id, [&](StepId each, const auto& add) { for_each_next(each, add); },
          [&](StepId each) -> Visit& { return visits_[each]; }, [&](StepId each) { finish(each); });
    }
    for (const auto& [tree, found] : faults_) {
      const Step& first = model_.steps[found.first];
      const Step& later = model_.steps[found.second];
      if (first.name == later.name) {
        model_.warn(later.place, "functional event '", later.name,
                    "' is asked twice on one path of event tree '", tree, '\'');
      } else {
        model_.warn(later.place, "functional event '", later.name, "' is asked after '", first.name,
                    "', though event tree '", tree, "' defines them in the other order");
      }
    }
  }

 private:
  struct Fork {
    uint32_t column = kNone;
    StepId step = kNone;
  };

  void number_columns(const EventTree& tree) {
    for (const Definition& each : tree.functional_events) {
      if (tree.is_from_lists) return;
      const auto column = static_cast<uint32_t>(columns_.size());
      if (columns_.try_emplace({tree.name, each.name}, column).second) continue;
      model_.warn(each.place, "functional event '", each.name, "' is defined again in event tree '",
                  tree.name, '\'');
    }
  }

  uint32_t column_of(const Step& step) const {
    if (step.kind != StepKind::kFork) return kNone;
    const auto found = columns_.find({step.tree, step.name});
    return found != columns_.end() ? found->second : kNone;
  }

  // A linked tree has columns of its own.
  template <class Add>
  void for_each_next(StepId id, const Add& add) const {
    const Step& step = model_.steps[id];
    for (const StepId child : step.children) add(child);
    if (step.kind != StepKind::kBranch) return;
    const Routine& branch = std::as_const(model_).branches[step.target];
    if (branch.tree == step.tree && branch.body != kNone) add(branch.body);
  }

  void finish(StepId id) {
    ticker_.tick();
    Fork below;
    for_each_next(id, [&](StepId next) {
      if (earliest_[next].column < below.column) below = earliest_[next];
    });
    const Step& step = model_.steps[id];
    const uint32_t column = column_of(step);
    earliest_[id] = column < below.column ? Fork{column, id} : below;
    if (column == kNone || column < below.column) return;
    const auto [entry, is_new] = faults_.try_emplace(step.tree, id, below.step);
    if (!is_new && column == below.column) entry->second = {id, below.step};
  }

  Model& model_;
  Ticker& ticker_;
  std::map<std::pair<std::string_view, std::string_view>, uint32_t> columns_;
  std::vector<Visit> visits_;
  std::vector<Fork> earliest_;                               // by step: at or after it
  std::map<std::string, std::pair<StepId, StepId>> faults_;  // one for each tree
};

void warn_of_unknown_states(Model& model, Ticker& ticker) {
  std::map<std::string_view, std::set<std::string>> states;  // of the tested functional events
  for (const Expression& test : model.expressions) {
    if (test.op == Operator::kTestFunctionalEvent) states[test.name];
  }
  if (states.empty()) return;
  for (const Step& fork : model.steps) {
    ticker.tick();
    const auto tested = fork.kind == StepKind::kFork ? states.find(fork.name) : states.end();
    if (tested == states.end()) continue;
    for (const StepId path : fork.children) tested->second.insert(model.steps[path].name);
  }
  std::set<std::pair<std::string_view, std::string_view>> told;
  for (const Expression& test : model.expressions) {
    if (test.op != Operator::kTestFunctionalEvent) continue;
    const std::set<std::string>& own = states[test.name];
    if (own.contains(test.state) || !told.emplace(test.name, test.state).second) continue;
    const std::vector<std::string> known(own.begin(), own.end());
    model.warn(test.place, "the test of functional event '", test.name,
               "' is always false: no path has the state '", test.state, '\'',
               known.empty() ? "" : "; its states are ", list_briefly(known));
  }
}

void warn_of_ambiguous_sequences(Model& model, Ticker& ticker) {
  std::map<std::string_view, size_t> definitions;
  for (const Step& step : model.steps) {
    ticker.tick();
    if (step.kind != StepKind::kSequence) continue;
    const Routine& sequence = std::as_const(model).sequences[step.target];
    if (sequence.tree == step.tree || sequence.name != step.name) continue;
    if (definitions.empty()) {
      for (const Routine& each : std::as_const(model).sequences) ++definitions[each.name];
    }
    if (std::exchange(definitions[step.name], 1) == 1) continue;
    model.warn(step.place, "sequence '", step.name,
               "' is defined in several other event trees; that of '", sequence.tree, "' is taken");
  }
}

}  // namespace

void warn_of_event_trees(Model& model, Ticker& ticker) {
  ForkOrder(model, ticker).check();
  warn_of_unknown_states(model, ticker);
  warn_of_ambiguous_sequences(model, ticker);
  for (const InitiatorGroup& group : std::as_const(model).initiator_groups) {
    if (model.initiators.find(group.name) == kNone) continue;
    model.warn(group.place, "initiating event '", group.name,
               "' is defined again, as a group; in other groups the name means this group");
  }
}

}  // namespace ftbdd

#include <algorithm>
#include <set>

#include "model/cycles.hpp"
#include "model/resolve.hpp"
#include "support/walk.hpp"

namespace ftbdd {
namespace {

template <class Item>
uint32_t look_up(const Model& model, const Catalog<Item>& catalog, std::string_view kind,
                 const std::string& name, Place place, std::string_view scope = {}) {
  const uint32_t found = catalog.find(name, scope);
  if (found != kNone) return found;
  model.reject(place, "undefined ", kind, " '", name, "'.", suggestion(name, catalog.names()));
}

bool has_functional_event(const EventTree& tree, const std::string& name) {
  return std::ranges::find(tree.functional_events, name, &Definition::name) !=
         tree.functional_events.end();
}

void check_fork(const Model& model, const Step& fork, Ticker& ticker) {
  const uint32_t tree = look_up(model, model.event_trees, "event tree", fork.tree, fork.place);
  ticker.tick(model.event_trees[tree].functional_events.size());
  if (!has_functional_event(model.event_trees[tree], fork.name)) {
    model.reject(fork.place, "undefined functional event '", fork.name, "' in event tree '",
                 fork.tree, '\'');
  }
  if (fork.children.empty()) model.reject(fork.place, "the fork on '", fork.name, "' has no path");
  std::set<std::string_view> states;
  for (const StepId child : fork.children) {
    const Step& path = model.steps[child];
    if (path.kind != StepKind::kPath) {
      model.reject(fork.place, "the fork on '", fork.name, "' holds a step that is not a path");
    }
    if (!states.insert(path.name).second) {
      model.reject(path.place, "the fork on '", fork.name, "' has two paths for the state '",
                   path.name, '\'');
    }
  }
}

void resolve_steps(Model& model, Ticker& ticker) {
  for (Step& step : model.steps) {
    ticker.tick();
    const auto find = [&](const auto& catalog, std::string_view kind, std::string_view scope) {
      step.target = look_up(model, catalog, kind, step.name, step.place, scope);
    };
    if (step.kind == StepKind::kSequence) find(model.sequences, "sequence", step.tree);
    if (step.kind == StepKind::kBranch) find(model.branches, "branch", step.tree);
    if (step.kind == StepKind::kRule) find(model.rules, "rule", "");
    if (step.kind == StepKind::kLink) find(model.event_trees, "event tree", "");
    if (step.kind == StepKind::kFork) check_fork(model, step, ticker);
  }
  std::vector<Visit> visits(model.steps.size());
  for (StepId root = 0; root < model.steps.size(); ++root) {
    walk_children_first(
        root,
        [&](StepId id, const auto& add) {
          for (const StepId child : model.steps[id].children) add(child);
          const StepId next = continuation(model, model.steps[id]).second;
          if (next != kNone) add(next);
        },
        [&](StepId id) -> Visit& { return visits[id]; }, [&](StepId /*id*/) { ticker.tick(); },
        [&](const std::vector<StepId>& cycle) {
          std::vector<const Definition*> path;
          for (const StepId id : cycle) path.push_back(continuation(model, model.steps[id]).first);
          reject_cycle(model, "linked event trees, branches or rules", path);
        });
  }
}

void check_tests(const Model& model, Ticker& ticker) {
  for (const Expression& test : model.expressions) {
    if (test.op == Operator::kTestInitiator) {
      look_up(model, model.initiators, "initiating event", test.name, test.place);
    }
    const auto defines_it = [&](const EventTree& tree) {
      ticker.tick(1 + tree.functional_events.size());
      return has_functional_event(tree, test.name);
    };
    if (test.op == Operator::kTestFunctionalEvent &&
        std::ranges::none_of(model.event_trees, defines_it)) {
      model.reject(test.place, "undefined functional event '", test.name, '\'');
    }
  }
}

// Calls `reach` for each name that a group holds, directly or through other groups.
template <class Group, class Reach>
void walk_members(const Model& model, const Catalog<Group>& groups, uint32_t root,
                  std::string_view kind, Ticker& ticker, const Reach& reach) {
  std::unordered_map<uint32_t, Visit> visits;
  walk_children_first(
      root,
      [&](uint32_t id, const auto& add) {
        for (const std::string& member : groups[id].members) {
          const uint32_t inner = groups.find(member);
          inner != kNone ? add(inner) : reach(member, groups[id].place);
        }
      },
      [&](uint32_t id) -> Visit& { return visits[id]; },
      [&](uint32_t id) { ticker.tick(1 + groups[id].members.size()); },
      [&](const std::vector<uint32_t>& cycle) {
        std::vector<const Definition*> path;
        for (const uint32_t id : cycle) path.push_back(&groups[id]);
        reject_cycle(model, kind, path);
      });
}

void resolve_initiators(Model& model, Ticker& ticker) {
  for (uint32_t id = 0; id < model.initiator_groups.size(); ++id) {
    const InitiatorGroup& group = model.initiator_groups[id];
    const auto hand_tree_to = [&](const std::string& name, Place place) {
      Initiator& member =
          model.initiators[look_up(model, model.initiators, "initiating event", name, place)];
      if (member.tree.empty()) member.tree = group.tree;
      if (group.tree.empty() || member.tree == group.tree) return;
      model.reject(group.place, "initiating event '", name, "' would have two event trees, '",
                   member.tree, "' and '", group.tree, '\'');
    };
    walk_members(model, model.initiator_groups, id, "initiating event groups", ticker,
                 hand_tree_to);
  }
  for (const Initiator& initiator : model.initiators) {
    if (initiator.tree.empty()) {
      model.warn(initiator.place, "initiating event '", initiator.name, "' has no event tree");
    } else {
      look_up(model, model.event_trees, "event tree", initiator.tree, initiator.place);
    }
  }
}

void check_consequences(const Model& model, Ticker& ticker) {
  for (uint32_t id = 0; id < model.consequences.size(); ++id) {
    const Consequence& consequence = model.consequences[id];
    walk_members(model, model.consequences, id, "consequence groups", ticker,
                 [&](const std::string& name, Place place) {
                   look_up(model, model.consequences, "consequence", name, place);
                 });
    if (consequence.is_group) continue;
    look_up(model, model.initiators, "initiating event", consequence.initiator, consequence.place);
    look_up(model, model.sequences, "sequence", consequence.sequence, consequence.place);
  }
}

// An initiator whose value is a consequence follows the initiators of that.
void check_chains(const Model& model, Ticker& ticker) {
  constexpr size_t kLongestChain = 32;  // each link is a level of recursion; a PSA has three
  std::vector<Visit> visits(model.initiators.size());
  std::vector<size_t> lengths(visits.size());
  const auto sources = [&](uint32_t id, const auto& add) {
    const Initiator& initiator = model.initiators[id];
    if (initiator.consequence.empty()) return;
    const uint32_t value =
        look_up(model, model.consequences, "consequence", initiator.consequence, initiator.place);
    for (const uint32_t each : consequences_under(model, value)) {
      ticker.tick();
      add(model.initiators.find(model.consequences[each].initiator));
    }
  };
  const auto finish = [&](uint32_t id) {
    sources(id, [&](uint32_t source) { lengths[id] = std::max(lengths[id], lengths[source] + 1); });
    if (lengths[id] <= kLongestChain) return;
    fail(FTBDD_ERROR_UNSUPPORTED, model.at(model.initiators[id].place),
         "a chain of consequences and initiating events is longer than the limit of ",
         kLongestChain);
  };
  for (uint32_t id = 0; id < visits.size(); ++id) {
    walk_children_first(
        id, sources, [&](uint32_t each) -> Visit& { return visits[each]; }, finish,
        [&](const std::vector<uint32_t>& cycle) {
          std::vector<const Definition*> path;
          for (const uint32_t each : cycle) path.push_back(&model.initiators[each]);
          reject_cycle(model, "initiating events, through their consequences", path);
        });
  }
}

}  // namespace

void resolve_event_trees(Model& model, const Budget& budget) {
  Ticker ticker(budget);
  resolve_steps(model, ticker);
  check_tests(model, ticker);
  resolve_initiators(model, ticker);
  check_consequences(model, ticker);
  check_chains(model, ticker);
}

}  // namespace ftbdd

#pragma once

#include <cstdint>
#include <vector>

#include "support/error.hpp"

namespace ftbdd {

enum class Visit : uint8_t { kNew, kOpen, kDone };

// Visits what `root` depends on, children first, without recursion.
//   children(node, add)  calls add(child) for each child
//   state(node)          a reference to the node's Visit, initially kNew
//   finish(node)         called once per node, after its children
//   on_cycle(path)       receives the nodes of a cycle in order; must throw
template <class Node, class Children, class State, class Finish, class OnCycle>
void walk_children_first(Node root, const Children& children, const State& state,
                         const Finish& finish, const OnCycle& on_cycle) {
  struct Frame {
    Node node;
    bool expanded;
  };
  if (state(root) == Visit::kDone) return;
  std::vector<Frame> stack{{root, false}};
  std::vector<Node> found;
  while (!stack.empty()) {
    const auto [node, expanded] = stack.back();
    if (expanded) {
      stack.pop_back();
      finish(node);
      state(node) = Visit::kDone;
    } else if (state(node) == Visit::kDone) {
      stack.pop_back();
    } else if (state(node) == Visit::kOpen) {
      std::vector<Node> path;
      for (const Frame& frame : stack) {
        if (frame.expanded && (frame.node == node || !path.empty())) path.push_back(frame.node);
      }
      on_cycle(path);
    } else {
      state(node) = Visit::kOpen;
      stack.back().expanded = true;
      found.clear();
      children(node, [&](Node child) { found.push_back(child); });
      for (size_t i = found.size(); i-- > 0;) stack.push_back({found[i], false});
    }
  }
}

// The same where cycles have been refused already.
template <class Node, class Children, class State, class Finish>
void walk_children_first(Node root, const Children& children, const State& state,
                         const Finish& finish) {
  walk_children_first(root, children, state, finish, [](const std::vector<Node>& /*cycle*/) {
    fail(FTBDD_ERROR_INTERNAL, "a cycle was missed");
  });
}

}  // namespace ftbdd

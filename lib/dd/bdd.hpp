#pragma once

#include <span>
#include <vector>

#include "dd/diagram.hpp"
#include "dd/sweep.hpp"

namespace ftbdd::dd {

// Boolean functions over levels. No operation moves a node, so plain edges are safe until the next
// collect() or reordering. An operation that throws leaves only garbage behind.
class Bdd {
 public:
  explicit Bdd(const Budget& budget)
      : budget_(budget), table_(budget.memory()), sweep_(table_, budget) {}

  const Budget& budget() const { return budget_; }
  NodeTable& table() { return table_; }
  const NodeTable& table() const { return table_; }
  Sweep& sweep() { return sweep_; }
  const Sweep& sweep() const { return sweep_; }

  // Both branches must lie below `level`.
  Edge node(Level level, Edge high, Edge low) {
    if (high == low) return low;
    const Edge sign = complement_bit(low);
    return table_.intern({high ^ sign, low ^ sign, level}) | sign;
  }
  Edge variable(Level level) { return node(level, kTrue, kFalse); }

  // The diagram's top layer becomes level 0.
  Edge copy_of(const Diagram& diagram, Edge root);

  Edge apply(Binary op, Edge f, Edge g);
  Edge conjoin(Edge f, Edge g) { return apply(Binary::kAnd, f, g); }
  Edge disjoin(Edge f, Edge g) { return conjoin(f ^ 1U, g ^ 1U) ^ 1U; }
  Edge ite(Edge condition, Edge then, Edge otherwise) {
    return disjoin(conjoin(condition, then), conjoin(condition ^ 1U, otherwise));
  }
  // In O(min * operands) operations.
  Edge at_least(size_t min, std::span<const Edge> operands);
  Edge restrict(Edge f, Level level, bool value);
  Edge exists(Edge f, std::span<const Level> levels);

  // Rebuilds `f` from the bottom up as combine(level, high, low), separately for each polarity in
  // which a node is reached.
  template <class Combine>
  Edge transform(Edge f, const Combine& combine);

  void collect() {
    table_.collect();
    sweep_.forget();
  }

 private:
  const Budget& budget_;
  NodeTable table_;
  Sweep sweep_;
};

template <class Combine>
Edge Bdd::transform(Edge f, const Combine& combine) {
  if (is_terminal(f)) return f;
  Ticker ticker(budget_);
  const auto branch = [&](Edge edge, Edge Node::*side) {
    return table_[edge].*side ^ complement_bit(edge);
  };
  Buffer<Edge> result(table_.memory(), f + size_t{1});
  result[f] = 1;
  for (Edge edge = f; edge > kTrue; --edge) {
    if (result[edge] != 0) result[branch(edge, &Node::high)] = result[branch(edge, &Node::low)] = 1;
  }
  result[kFalse] = kFalse;
  result[kTrue] = kTrue;
  for (Edge edge = kTrue + 1; edge <= f; ++edge) {
    if (result[edge] == 0) continue;
    ticker.tick();
    result[edge] = combine(table_.level(edge), result[branch(edge, &Node::high)],
                           result[branch(edge, &Node::low)]);
  }
  return result[f];
}

}  // namespace ftbdd::dd

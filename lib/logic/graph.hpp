#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

namespace ftbdd {

// A node of a graph, or its negation: the node's index, doubled, plus 1 if it is negated.
using Formula = uint32_t;

inline constexpr Formula kFalseFormula = 0;
inline constexpr Formula kTrueFormula = 1;

inline uint32_t node_of(Formula formula) { return formula >> 1U; }
inline Formula sign_of(Formula formula) { return formula & 1U; }
inline Formula negate(Formula formula) { return formula ^ 1U; }

// An OR is a negated AND of negations, so that De Morgan's two forms are one node.
enum class Op : uint8_t { kConstant, kVariable, kAnd, kXor, kAtLeast };

// A Boolean graph in which children come before parents, no gate has a constant argument, and no
// two gates have the same operator and arguments. Arguments keep the order in which they came.
class Graph {
 public:
  Graph();
  // With room for a graph like `other`.
  static Graph sized_like(const Graph& other);

  Formula variable(uint32_t id);
  Formula conjoin(std::span<const Formula> arguments);
  Formula disjoin(std::span<const Formula> arguments);
  Formula conjoin(Formula a, Formula b) { return conjoin(std::initializer_list<Formula>{a, b}); }
  Formula disjoin(Formula a, Formula b) { return negate(conjoin(negate(a), negate(b))); }
  Formula exclusive_or(Formula a, Formula b);
  // A repeated argument counts each time.
  Formula at_least(size_t min, std::span<const Formula> arguments);
  // A gate like `node` of `other`, over these arguments.
  Formula copy_of(const Graph& other, uint32_t node, std::span<const Formula> arguments);

  uint32_t size() const { return static_cast<uint32_t>(nodes_.size()); }
  Op op(uint32_t node) const { return nodes_[node].op; }
  bool is_gate(uint32_t node) const { return op(node) >= Op::kAnd; }
  // A variable's id, or the minimum of an at-least gate.
  uint32_t value(uint32_t node) const { return nodes_[node].value; }
  // How many arguments make a gate true. An exclusive or has no such number.
  uint32_t least_true(uint32_t gate) const {
    return op(gate) == Op::kAnd ? nodes_[gate].count : value(gate);
  }
  // Whether a gate is true when so many of its arguments are.
  bool holds_with(uint32_t gate, size_t true_arguments) const {
    if (op(gate) == Op::kXor) return true_arguments == 1;
    return true_arguments >= least_true(gate);
  }
  // Valid until the next node is added.
  std::span<const Formula> arguments(uint32_t node) const {
    return {arguments_.data() + nodes_[node].first, nodes_[node].count};
  }

  // How many times each node is used by `roots` and by the gates that they reach.
  std::vector<uint32_t> count_uses(std::span<const Formula> roots) const;

 private:
  struct Node {
    Op op;
    uint32_t value;
    uint32_t first;
    uint32_t count;
    uint32_t hash;
  };

  Formula conjoin_signed(std::span<const Formula> arguments, Formula sign);
  Formula intern(Op op, uint32_t value);
  Formula add(Node node);
  void resize_slots(size_t count);
  bool has_scratch_arguments(uint32_t node) const;

  std::vector<Node> nodes_;
  std::vector<Formula> arguments_;
  std::vector<uint32_t> slots_;  // a hash table of the gates
  uint32_t gate_count_ = 0;
  std::vector<Formula> variables_;  // by id; kFalseFormula until it is used
  std::vector<Formula> scratch_;
  std::vector<uint8_t> in_scratch_;  // by formula
};

struct Formulas {
  Graph graph;
  std::vector<Formula> roots;
};

}  // namespace ftbdd

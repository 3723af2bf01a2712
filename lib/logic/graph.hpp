#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>
#include <vector>

namespace ftbdd {

// A node's index, doubled, plus 1 if it is negated.
using Lit = uint32_t;

inline constexpr Lit kLitFalse = 0;
inline constexpr Lit kLitTrue = 1;

inline uint32_t node_of(Lit lit) { return lit >> 1U; }
inline Lit sign_of(Lit lit) { return lit & 1U; }
inline Lit negate(Lit lit) { return lit ^ 1U; }

// An OR is a negated AND of negations, so that De Morgan's two forms are one node.
enum class Op : uint8_t { kConstant, kVariable, kAnd, kXor, kAtLeast };

// A Boolean graph in which children come before parents, no gate has a constant argument, and no
// two gates have the same operator and arguments. Arguments keep the order in which they came.
class Graph {
 public:
  Graph();
  // With room for a graph like `other`.
  static Graph sized_like(const Graph& other);

  Lit variable(uint32_t id);
  Lit conjoin(std::span<const Lit> arguments);
  Lit disjoin(std::span<const Lit> arguments);
  Lit conjoin(Lit a, Lit b) { return conjoin(std::initializer_list<Lit>{a, b}); }
  Lit disjoin(Lit a, Lit b) { return negate(conjoin(negate(a), negate(b))); }
  Lit exclusive_or(Lit a, Lit b);
  // A repeated argument counts each time.
  Lit at_least(size_t min, std::span<const Lit> arguments);
  // A gate like `node` of `other`, over these arguments.
  Lit copy_of(const Graph& other, uint32_t node, std::span<const Lit> arguments);

  uint32_t size() const { return static_cast<uint32_t>(nodes_.size()); }
  Op op(uint32_t node) const { return nodes_[node].op; }
  bool is_gate(uint32_t node) const { return op(node) >= Op::kAnd; }
  // A variable's id, or the minimum of an at-least gate.
  uint32_t value(uint32_t node) const { return nodes_[node].value; }
  // Valid until the next node is added.
  std::span<const Lit> arguments(uint32_t node) const {
    return {arguments_.data() + nodes_[node].first, nodes_[node].count};
  }

  // How many times each node is used by `roots` and by the gates that they reach.
  std::vector<uint32_t> count_uses(std::span<const Lit> roots) const;

 private:
  struct Node {
    Op op;
    uint32_t value;
    uint32_t first;
    uint32_t count;
    uint32_t hash;
  };

  Lit conjoin_signed(std::span<const Lit> arguments, Lit sign);
  Lit intern(Op op, uint32_t value);
  Lit add(Node node);
  void resize_slots(size_t count);
  bool has_scratch_arguments(uint32_t node) const;

  std::vector<Node> nodes_;
  std::vector<Lit> arguments_;
  std::vector<uint32_t> slots_;  // a hash table of the gates
  uint32_t gate_count_ = 0;
  std::vector<Lit> variables_;  // by id; kLitFalse until it is used
  std::vector<Lit> scratch_;
  std::vector<uint8_t> in_scratch_;  // by literal
};

struct Formulas {
  Graph graph;
  std::vector<Lit> roots;
};

}  // namespace ftbdd

#include "logic/graph.hpp"

#include <algorithm>

#include "support/hash.hpp"

namespace ftbdd {

Graph::Graph() : nodes_{{Op::kConstant, 0, 0, 0, 0}}, slots_(64), in_scratch_(2) {}

Lit Graph::variable(uint32_t id) {
  scratch_.clear();
  return intern(Op::kVariable, id);
}

Lit Graph::conjoin(std::span<const Lit> arguments) { return conjoin_signed(arguments, 0); }

Lit Graph::disjoin(std::span<const Lit> arguments) { return negate(conjoin_signed(arguments, 1)); }

Lit Graph::conjoin_signed(std::span<const Lit> arguments, Lit sign) {
  scratch_.clear();
  scratch_.reserve(arguments.size());
  bool contradictory = false;
  for (const Lit argument : arguments) {
    const Lit lit = argument ^ sign;
    contradictory = contradictory || lit == kLitFalse || in_scratch_[negate(lit)];
    if (lit == kLitTrue || in_scratch_[lit]) continue;
    in_scratch_[lit] = true;
    scratch_.push_back(lit);
  }
  for (const Lit lit : scratch_) in_scratch_[lit] = false;
  if (contradictory) return kLitFalse;
  if (scratch_.size() < 2) return scratch_.empty() ? kLitTrue : scratch_[0];
  return intern(Op::kAnd, 0);
}

Lit Graph::exclusive_or(Lit a, Lit b) {
  if (node_of(a) == 0 || node_of(b) == 0 || node_of(a) == node_of(b)) return a ^ b;
  scratch_ = {a ^ sign_of(a), b ^ sign_of(b)};
  return intern(Op::kXor, 0) ^ sign_of(a ^ b);
}

Lit Graph::at_least(size_t min, std::span<const Lit> arguments) {
  std::vector<Lit> open;
  for (const Lit lit : arguments) {
    if (lit == kLitTrue && min > 0) --min;
    if (node_of(lit) != 0) open.push_back(lit);
  }
  if (min == 0 || min > open.size()) return min == 0 ? kLitTrue : kLitFalse;
  if (min == 1) return disjoin(open);
  if (min == open.size()) return conjoin(open);
  scratch_ = std::move(open);
  return intern(Op::kAtLeast, static_cast<uint32_t>(min));
}

Lit Graph::copy_of(const Graph& other, uint32_t node, std::span<const Lit> arguments) {
  switch (other.op(node)) {
    case Op::kConstant: return kLitFalse;
    case Op::kVariable: return variable(other.value(node));
    case Op::kAnd: return conjoin(arguments);
    case Op::kXor: return exclusive_or(arguments[0], arguments[1]);
    default: return at_least(other.value(node), arguments);
  }
}

bool Graph::has_scratch_arguments(uint32_t node) const {
  if (std::ranges::equal(arguments(node), scratch_)) return true;
  std::vector<Lit> theirs(arguments(node).begin(), arguments(node).end());
  std::vector<Lit> ours = scratch_;
  std::ranges::sort(theirs);
  std::ranges::sort(ours);
  return theirs == ours;
}

Lit Graph::intern(Op op, uint32_t value) {
  if (2 * nodes_.size() > slots_.size()) {
    std::vector<uint32_t> grown(4 * slots_.size());
    for (uint32_t node = 1; node < size(); ++node) {
      size_t at = nodes_[node].hash & (grown.size() - 1);
      while (grown[at] != 0) at = (at + 1) & (grown.size() - 1);
      grown[at] = node;
    }
    slots_ = std::move(grown);
  }
  uint64_t hash = mix(static_cast<uint64_t>(op), value);
  for (const Lit lit : scratch_) hash += mix(lit);  // a sum, so that order does not count
  size_t at = hash & (slots_.size() - 1);
  for (; slots_[at] != 0; at = (at + 1) & (slots_.size() - 1)) {
    const Node& node = nodes_[slots_[at]];
    if (node.hash == hash && node.op == op && node.value == value &&
        has_scratch_arguments(slots_[at])) {
      return slots_[at] << 1U;
    }
  }
  const auto first = static_cast<uint32_t>(arguments_.size());
  arguments_.insert(arguments_.end(), scratch_.begin(), scratch_.end());
  in_scratch_.resize(2 * nodes_.size() + 2);
  nodes_.push_back({op, value, first, static_cast<uint32_t>(scratch_.size()), hash});
  slots_[at] = size() - 1;
  return slots_[at] << 1U;
}

std::vector<uint32_t> Graph::count_uses(std::span<const Lit> roots) const {
  std::vector<uint32_t> uses(size());
  for (const Lit root : roots) ++uses[node_of(root)];
  for (uint32_t node = size() - 1; node > 0; --node) {
    if (uses[node] == 0) continue;
    for (const Lit argument : arguments(node)) ++uses[node_of(argument)];
  }
  return uses;
}

}  // namespace ftbdd

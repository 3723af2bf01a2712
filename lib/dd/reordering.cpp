#include "dd/reordering.hpp"

#include <numeric>

namespace ftbdd::dd {

Reordering::Reordering(Bdd& bdd, const std::vector<uint32_t>& block_sizes)
    : bdd_(bdd),
      ticker_(bdd.budget()),
      cells_(bdd.table().memory()),
      unlinked_(bdd.table().memory()) {
  Level levels = 0;
  for (const uint32_t size : block_sizes) {
    blocks_.push_back({static_cast<uint32_t>(blocks_.size()), levels, size});
    levels += size;
  }
  variable_at_.resize(levels);
  std::iota(variable_at_.begin(), variable_at_.end(), 0U);
  for (Level level = 0; level < levels; ++level) {
    variables_.push_back({Buffer<uint32_t>(cells_.memory(), 4)});
  }

  bdd.collect();
  const NodeTable& table = bdd.table();
  cells_.push_back({kFalse, kFalse, kTerminalLevel, 0, 0});
  for (uint32_t index = 1; index < table.size(); ++index) {
    const Node node = table[index << 1U];
    cells_.push_back({node.high, node.low, node.level, 0, 0});
    ++cells_[index_of(node.high)].references;
    ++cells_[index_of(node.low)].references;
    link(index);
  }
  for (const Edge root : table.roots()) ++cells_[index_of(root)].references;
}

size_t Reordering::nodes_at(size_t position) const {
  const Block block = blocks_[position];
  size_t nodes = 0;
  for (Level i = 0; i < block.size; ++i) nodes += variables_[variable_at_[block.first + i]].nodes;
  return nodes;
}

uint32_t& Reordering::bucket(uint32_t variable, Edge high, Edge low) {
  Buffer<uint32_t>& buckets = variables_[variable].buckets;
  return buckets[(hash_pair(high, low) >> 32U) & (buckets.size() - 1)];
}

void Reordering::resize_buckets(uint32_t variable, size_t count) {
  Buffer<uint32_t> old(cells_.memory(), count);
  std::swap(old, variables_[variable].buckets);
  for (uint32_t index : old) {
    while (index != 0) {
      Cell& cell = cells_[index];
      index = std::exchange(cell.next, std::exchange(bucket(variable, cell.high, cell.low), index));
    }
  }
}

void Reordering::link(uint32_t index) {
  Cell& cell = cells_[index];
  Variable& variable = variables_[cell.variable];
  if (++variable.nodes > variable.buckets.size()) {
    resize_buckets(cell.variable, 2 * variable.buckets.size());
  }
  cell.next = std::exchange(bucket(cell.variable, cell.high, cell.low), index);
  ++live_;
}

// Moves the wanted nodes of a variable out of its table, into unlinked_.
template <class Wanted>
void Reordering::unlink_if(uint32_t variable, const Wanted& wanted) {
  Variable& owner = variables_[variable];
  if (owner.buckets.size() > 8 * owner.nodes + 8)
    resize_buckets(variable, owner.buckets.size() / 4);
  ticker_.tick(owner.buckets.size());
  unlinked_.clear();
  for (uint32_t& head : owner.buckets) {
    for (uint32_t* at = &head; *at != 0;) {
      Cell& cell = cells_[*at];
      if (wanted(cell)) {
        unlinked_.push_back(std::exchange(*at, cell.next));
      } else {
        at = &cell.next;
      }
    }
  }
  owner.nodes -= unlinked_.size();
  live_ -= unlinked_.size();
}

// Finds or makes a node, and counts one more reference to it.
Edge Reordering::acquire(uint32_t variable, Edge high, Edge low) {
  if (high == low) {
    ++cells_[index_of(low)].references;
    return low;
  }
  const Edge sign = complement_bit(low);
  high ^= sign;
  low ^= sign;
  uint32_t index = bucket(variable, high, low);
  while (index != 0 && (cells_[index].high != high || cells_[index].low != low)) {
    index = cells_[index].next;
  }
  if (index == 0) {
    if (first_free_ == 0) {
      first_free_ = static_cast<uint32_t>(cells_.size());
      cells_.push_back({});
    }
    index = std::exchange(first_free_, cells_[first_free_].next);
    cells_[index] = {high, low, variable, 0, 0};
    ++cells_[index_of(high)].references;
    ++cells_[index_of(low)].references;
    link(index);
  }
  ++cells_[index].references;
  return index << 1U | sign;
}

void Reordering::swap_levels(Level upper) {
  const uint32_t x = variable_at_[upper];
  const uint32_t y = variable_at_[upper + 1];
  const auto tests_y = [&](Edge edge) { return cells_[index_of(edge)].variable == y; };
  const auto cofactor = [&](Edge edge, Edge Cell::*side) {
    return tests_y(edge) ? cells_[index_of(edge)].*side ^ complement_bit(edge) : edge;
  };
  // A node of x over y becomes, in the same cell, a node of y over x: its parents never notice.
  unlink_if(x, [&](const Cell& cell) { return tests_y(cell.high) || tests_y(cell.low); });
  for (const uint32_t index : unlinked_) {
    const Cell old = cells_[index];
    const Edge high = acquire(x, cofactor(old.high, &Cell::high), cofactor(old.low, &Cell::high));
    const Edge low = acquire(x, cofactor(old.high, &Cell::low), cofactor(old.low, &Cell::low));
    --cells_[index_of(old.high)].references;
    --cells_[index_of(old.low)].references;
    cells_[index] = {high, low, y, 0, old.references};
    link(index);
  }
  // Only nodes of y can die: their children were taken over by the new nodes of x.
  if (!unlinked_.empty()) unlink_if(y, [](const Cell& cell) { return cell.references == 0; });
  for (const uint32_t index : unlinked_) {
    Cell& cell = cells_[index];
    --cells_[index_of(cell.high)].references;
    --cells_[index_of(cell.low)].references;
    cell.next = std::exchange(first_free_, index);
  }
  std::swap(variable_at_[upper], variable_at_[upper + 1]);
}

void Reordering::swap_blocks(size_t position) {
  const Block upper = blocks_[position];
  const Block lower = blocks_[position + 1];
  for (Level moved = 0; moved < lower.size; ++moved) {
    for (Level level = lower.first + moved; level > upper.first + moved; --level) {
      swap_levels(level - 1);
    }
  }
  blocks_[position] = {lower.id, upper.first, lower.size};
  blocks_[position + 1] = {upper.id, upper.first + lower.size, upper.size};
}

std::vector<Level> Reordering::commit() {
  Buffer<Node> nodes(cells_.memory());
  nodes.reserve(live_ + 1);
  nodes.push_back({kFalse, kFalse, kTerminalLevel});
  Buffer<Edge> moved_to(cells_.memory(), cells_.size());
  const auto moved = [&](Edge edge) { return moved_to[index_of(edge)] | complement_bit(edge); };
  for (auto level = static_cast<Level>(variable_at_.size()); level-- > 0;) {
    for (const uint32_t head : variables_[variable_at_[level]].buckets) {
      for (uint32_t index = head; index != 0; index = cells_[index].next) {
        moved_to[index] = static_cast<Edge>(nodes.size() << 1U);
        nodes.push_back({moved(cells_[index].high), moved(cells_[index].low), level});
      }
    }
  }
  std::vector<Edge> roots = bdd_.table().roots();
  for (Edge& root : roots) root = moved(root);
  bdd_.table().replace(std::move(nodes), roots);
  bdd_.sweep().forget();
  return std::move(variable_at_);
}

}  // namespace ftbdd::dd

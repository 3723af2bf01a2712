#pragma once

#include <span>
#include <vector>

#include "dd/node_table.hpp"

namespace ftbdd::dd {

// A finished BDD or ZBDD, copied out of its table for reading: 8 bytes a node, in layers from the
// bottom level up, so that one pass over the array visits children before parents.
struct Diagram {
  struct Branches {
    Edge high;
    Edge low;
  };
  // The nodes [first, end), which all test `variable`. No layer is empty.
  struct Layer {
    uint32_t variable;
    uint32_t first;
    uint32_t end;
  };

  explicit Diagram(const MemoryPtr& memory) : nodes(memory) {}

  // The part of `table` that `roots` reach.
  static Diagram extract(const NodeTable& table, std::span<const Edge> roots,
                         std::span<const uint32_t> variable_at_level, const Budget& budget);

  // Without the terminal.
  size_t size() const { return nodes.size() - 1; }
  // With the edge's complement applied, as in a BDD.
  Branches cofactors(Edge edge) const {
    const Branches node = nodes[index_of(edge)];
    return {node.high ^ complement_bit(edge), node.low ^ complement_bit(edge)};
  }
  // The position in `layers` of a node that is not the terminal.
  uint32_t layer_of(Edge edge) const;
  // The same for every node, counted from 1; the terminal has 0.
  Buffer<uint32_t> heights() const;

  Buffer<Branches> nodes;
  std::vector<Layer> layers;
  std::vector<Edge> roots;
};

}  // namespace ftbdd::dd

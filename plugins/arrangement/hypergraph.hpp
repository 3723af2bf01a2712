#pragma once

#include "common/kit.hpp"

namespace ftbdd::kit {

// Cells, which take up some length on a line, joined by nets. A net that crosses a point of the
// line is one bit that the diagram must remember there.
class Hypergraph {
 public:
  // A cell for each node, and a net from each node to its parents.
  explicit Hypergraph(const Graph& graph);
  // Each cell of `fine` becomes part of the cell `cluster_of[cell]`.
  Hypergraph(const Hypergraph& fine, const std::vector<uint32_t>& cluster_of, uint32_t clusters);

  uint32_t cell_count() const { return static_cast<uint32_t>(lengths.size()); }
  uint32_t net_count() const { return static_cast<uint32_t>(first_cell_.size() - 1); }
  std::span<const uint32_t> cells_of(uint32_t net) const {
    return {cells_.data() + first_cell_[net], cells_.data() + first_cell_[net + 1]};
  }
  std::span<const uint32_t> nets_of(uint32_t cell) const {
    return {nets_.data() + first_net_[cell], nets_.data() + first_net_[cell + 1]};
  }

  std::vector<float> lengths;

 private:
  void close_net();
  void index_nets();

  std::vector<uint32_t> first_cell_{0};
  std::vector<uint32_t> cells_;
  std::vector<uint32_t> first_net_;
  std::vector<uint32_t> nets_;
};

}  // namespace ftbdd::kit

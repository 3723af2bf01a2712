#pragma once

#include "arrangement/hypergraph.hpp"

namespace ftbdd::kit {

// Cells on a line, and a local search that shortens their nets.
class Line {
 public:
  Line(const Hypergraph& graph, std::vector<uint32_t> order);

  const std::vector<uint32_t>& order() const { return order_; }
  // How many nets cross the gap after each position.
  std::vector<int> cuts() const;

  // Moves each cell to its best place, until that stops helping or `passes` are done.
  void improve(int passes, Host host);

 private:
  struct Ends {
    uint32_t first;
    uint32_t last;
  };

  Ends ends_without(uint32_t net, uint32_t cell) const;
  void set_ends(uint32_t net, Ends ends);
  float move_to_best_place(uint32_t cell, float widest_cut);

  const Hypergraph& graph_;
  std::vector<uint32_t> order_;
  std::vector<uint32_t> position_;
  std::vector<Ends> ends_;   // by net: its outermost cells
  std::vector<float> flux_;  // by cell: the nets that end there, less those that start
  // By cell, for the nets of the cell being moved: how many start or end there, and the balance.
  std::vector<float> met_;
  std::vector<float> opened_;
};

}  // namespace ftbdd::kit

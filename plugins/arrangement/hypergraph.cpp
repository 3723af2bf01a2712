#include "arrangement/hypergraph.hpp"

#include <numeric>

namespace ftbdd::kit {

Hypergraph::Hypergraph(const Graph& graph) : lengths(graph.top(), 1) {
  std::vector<std::vector<uint32_t>> parents(graph.top());
  for (uint32_t gate = graph.block_count(); gate < graph.top(); ++gate) {
    for (const uint32_t argument : graph.arguments(gate)) {
      std::vector<uint32_t>& list = parents[argument];
      if (list.empty() || list.back() != gate) list.push_back(gate);
    }
  }
  for (uint32_t node = 0; node < graph.top(); ++node) {
    cells_.push_back(node);
    cells_.insert(cells_.end(), parents[node].begin(), parents[node].end());
    close_net();
  }
  index_nets();
}

Hypergraph::Hypergraph(const Hypergraph& fine, const std::vector<uint32_t>& cluster_of,
                       uint32_t clusters)
    : lengths(clusters) {
  for (uint32_t cell = 0; cell < fine.cell_count(); ++cell) {
    lengths[cluster_of[cell]] += fine.lengths[cell];
  }
  std::vector<uint32_t> last_net(clusters, UINT32_MAX);
  for (uint32_t net = 0; net < fine.net_count(); ++net) {
    for (const uint32_t cell : fine.cells_of(net)) {
      const uint32_t cluster = cluster_of[cell];
      if (last_net[cluster] != net) cells_.push_back(cluster);
      last_net[cluster] = net;
    }
    close_net();
  }
  index_nets();
}

// A net with one cell has no length. One with very many spans the line wherever its cells go.
void Hypergraph::close_net() {
  constexpr size_t kWidest = 1000;
  const size_t count = cells_.size() - first_cell_.back();
  if (count < 2 || count > kWidest) return cells_.resize(first_cell_.back());
  first_cell_.push_back(static_cast<uint32_t>(cells_.size()));
}

void Hypergraph::index_nets() {
  first_net_.assign(cell_count() + 1, 0);
  for (const uint32_t cell : cells_) ++first_net_[cell];
  std::partial_sum(first_net_.begin(), first_net_.end(), first_net_.begin());
  nets_.resize(cells_.size());
  for (uint32_t net = net_count(); net-- > 0;) {
    for (const uint32_t cell : cells_of(net)) nets_[--first_net_[cell]] = net;
  }
}

}  // namespace ftbdd::kit

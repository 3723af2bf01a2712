#include "engines/conditioning/layout.hpp"

#include <map>
#include <unordered_map>

#include <boost/pending/disjoint_sets.hpp>

#include "dd/bdd.hpp"
#include "support/at_least.hpp"
#include "support/error.hpp"
#include "support/sorted.hpp"

namespace ftbdd::conditioning {
namespace {

using Cluster = std::vector<uint32_t>;  // its systems, sorted

// Beyond either of these, a root is unfolded whole, as one system. Each state of a cluster holds a
// number for each outcome, and each combination of signals takes a pass over the top.
constexpr size_t kMostSystems = 6;
constexpr size_t kMostTopNodes = 20'000;

class LayoutMaker {
 public:
  LayoutMaker(const Storeys& storeys, Work limit, const Budget& budget, Layout& layout)
      : plant_(*layout.plant),
        graph_(plant_.graph),
        storeys_(storeys),
        limit_(limit),
        budget_(budget),
        layout_(layout),
        stand_ins_(graph_.size()) {
    for (uint32_t node = 0; node < graph_.size(); ++node) stand_ins_[node].node = node;
    for (const std::vector<uint32_t>& members : plant_.ties) {
      for (const uint32_t member : members) stand_ins_[member].node = members[0];
    }
  }

  void run() {
    for (const Formula root : plant_.roots) {
      layout_.roots.push_back({node_of(root) == 0 ? root : add_root(root), {}});
      std::vector<uint32_t>& clusters = layout_.roots.back().clusters;
      for (const uint32_t node :
           layout_.nodes_under(static_cast<uint32_t>(layout_.roots.size() - 1))) {
        clusters.push_back(layout_.nodes[node].cluster);
      }
      sort_distinct(clusters);
    }
    for (const Circuit& cluster : layout_.clusters) {
      for (const Circuit::Tap& tap : cluster.taps) {
        for (const Formula signal : tap) layout_.signals.push_back(node_of(signal));
      }
    }
    sort_distinct(layout_.signals);
    layout_.supports.emplace(circuit_of(layout_.signals, {}));
  }

 private:
  // A dependent group is one thing to share, so its first member stands in for the others.
  struct StandIn {
    uint32_t node;
    uint32_t last_walk = 0;
  };

  void count(Work work) {
    budget_.check();
    layout_.work += work;
    if (layout_.work > limit_) fail(FTBDD_LIMIT_WORK, "conditioning reached its work limit");
  }

  Circuit circuit_of(const std::vector<uint32_t>& nodes, const std::vector<bool>& signals) {
    constexpr Work kWorkPerNode = 40;     // measured
    constexpr size_t kBytesPerNode = 80;  // in its graph, and as an atom or a gate
    std::vector<Formula> outputs;
    for (const uint32_t node : nodes) outputs.push_back(node << 1U);
    Circuit circuit(plant_, outputs, signals, budget_);
    layout_.allowance.take(sizeof circuit + kBytesPerNode * circuit.trees.size());
    count(kWorkPerNode * circuit.trees.size());
    return circuit;
  }

  // In the order of their first systems.
  std::vector<Cluster> clusters_of(const std::vector<uint32_t>& systems) {
    boost::disjoint_sets_with_storage<> joined(systems.size());
    const uint32_t first_walk = walks_ + 1;
    Work steps = 0;
    for (uint32_t at = 0; at < systems.size(); ++at) {
      ++walks_;
      for (std::vector<uint32_t> pending{systems[at]}; !pending.empty(); ++steps) {
        const uint32_t node = pending.back();
        pending.pop_back();
        if (storeys_.is_support[node]) continue;
        uint32_t& last = stand_ins_[stand_ins_[node].node].last_walk;
        if (last >= first_walk) {
          joined.union_set(at, last - first_walk);
          continue;
        }
        last = walks_;
        for (const Formula argument : graph_.arguments(node)) pending.push_back(node_of(argument));
      }
    }
    count(steps / 2);
    std::vector<Cluster> clusters;
    std::map<size_t, size_t> positions;
    for (uint32_t at = 0; at < systems.size(); ++at) {
      const auto [entry, is_new] = positions.try_emplace(joined.find_set(at), clusters.size());
      if (is_new) clusters.emplace_back();
      clusters[entry->second].push_back(systems[at]);
    }
    for (Cluster& cluster : clusters) std::ranges::sort(cluster);
    return clusters;
  }

  uint32_t add_root(Formula root) {
    std::vector<uint32_t> gates;
    std::vector<Cluster> clusters = clusters_of(systems_of(plant_, storeys_, root, &gates));
    // The system that is asked first goes to the bottom, where sequences can share its nodes.
    std::ranges::reverse(clusters);
    std::ranges::sort(gates);
    const auto is_small = [](const Cluster& cluster) { return cluster.size() <= kMostSystems; };
    if (std::ranges::all_of(clusters, is_small)) {
      if (const std::optional<uint32_t> node = add_diagram(root, gates, clusters)) return *node;
    }
    return add_node({node_of(root)}, {sign_of(root), sign_of(root) ^ 1U});
  }

  std::optional<uint32_t> add_diagram(Formula root, const std::vector<uint32_t>& gates,
                                      const std::vector<Cluster>& clusters) {
    dd::Bdd bdd(budget_);
    std::unordered_map<uint32_t, dd::Edge> edges;
    const auto edge_of = [&](Formula each) { return edges.at(node_of(each)) ^ sign_of(each); };
    std::vector<std::pair<uint32_t, uint32_t>> by_level;  // a cluster, and a position in it
    for (uint32_t cluster = 0; cluster < clusters.size(); ++cluster) {
      for (uint32_t at = 0; at < clusters[cluster].size(); ++at) {
        edges[clusters[cluster][at]] = bdd.variable(static_cast<dd::Level>(by_level.size()));
        by_level.emplace_back(cluster, at);
      }
    }
    for (const uint32_t gate : gates) {
      std::vector<dd::Edge> operands;
      for (const Formula argument : graph_.arguments(gate)) operands.push_back(edge_of(argument));
      const std::optional<dd::Edge> edge = combine(bdd, gate, std::move(operands));
      if (!edge) break;
      edges[gate] = *edge;
    }
    count(bdd.table().size());
    if (!edges.contains(node_of(root))) return {};
    return copy_diagram(bdd.table(), edge_of(root), clusters, by_level);
  }

  std::optional<dd::Edge> combine(dd::Bdd& bdd, uint32_t gate, std::vector<dd::Edge> operands) {
    constexpr size_t kMostNodesMade = 10 * kMostTopNodes;  // most are garbage by the end
    if (bdd.table().size() > kMostNodesMade) return {};
    if (graph_.op(gate) == Op::kXor) return bdd.ite(operands[0], operands[1] ^ 1U, operands[1]);
    const size_t min = graph_.least_true(gate);
    std::ranges::stable_sort(operands, std::greater{},
                             [&](dd::Edge edge) { return bdd.table().level(edge); });
    std::vector<dd::Edge> reached(min + 1, dd::kFalse);
    reached[0] = dd::kTrue;
    for_each_at_least_step(min, operands.size(), [&](size_t at, size_t k) {
      if (bdd.table().size() > kMostNodesMade) return;
      reached[k] = bdd.disjoin(reached[k], bdd.conjoin(operands[at], reached[k - 1]));
    });
    return bdd.table().size() > kMostNodesMade ? std::nullopt : std::optional(reached[min]);
  }

  // Crosses the levels of each cluster in one step.
  std::optional<uint32_t> copy_diagram(const dd::NodeTable& table, dd::Edge root,
                                       const std::vector<Cluster>& clusters,
                                       const std::vector<std::pair<uint32_t, uint32_t>>& by_level) {
    const auto cluster_of = [&](dd::Edge edge) {
      return dd::is_terminal(edge) ? kNone : by_level[table.level(edge)].first;
    };
    std::map<dd::Edge, std::vector<uint32_t>> exits;  // so children come first
    for (std::vector<dd::Edge> pending{root}; !pending.empty();) {
      const dd::Edge entry = pending.back();
      pending.pop_back();
      if (dd::is_terminal(entry) || exits.contains(entry)) continue;
      if (exits.size() == kMostTopNodes) return {};
      for (uint32_t outcome = 0; outcome < 1U << clusters[cluster_of(entry)].size(); ++outcome) {
        dd::Edge edge = entry;
        while (cluster_of(edge) == cluster_of(entry)) {
          const bool has_failed = (outcome >> by_level[table.level(edge)].second & 1U) != 0;
          edge = (has_failed ? table[edge].high : table[edge].low) ^ dd::complement_bit(edge);
        }
        exits[entry].push_back(edge);
        pending.push_back(edge);
      }
    }
    std::unordered_map<dd::Edge, uint32_t> copies{{dd::kFalse, 0}, {dd::kTrue, 1}};
    for (auto& [entry, children] : exits) {
      for (uint32_t& child : children) child = copies.at(child);
      copies[entry] = add_node(clusters[cluster_of(entry)], children);
    }
    return copies.at(root);
  }

  uint32_t add_node(const Cluster& systems, const std::vector<uint32_t>& children) {
    const auto [cluster, is_new_cluster] = clusters_.try_emplace(systems, clusters_.size());
    if (is_new_cluster) layout_.clusters.push_back(circuit_of(systems, storeys_.is_support));
    const auto [node, is_new] = nodes_.try_emplace({cluster->second, children}, nodes_.size() + 2);
    if (is_new) {
      layout_.nodes.push_back({cluster->second, static_cast<uint32_t>(layout_.children.size())});
      layout_.children.insert(layout_.children.end(), children.begin(), children.end());
      layout_.allowance.take(sizeof(Layout::Node) + sizeof(uint32_t) * children.size());
    }
    return node->second;
  }

  const Plant& plant_;
  const Graph& graph_;
  const Storeys& storeys_;
  Work limit_;
  const Budget& budget_;
  Layout& layout_;
  std::vector<StandIn> stand_ins_;
  uint32_t walks_ = 0;
  std::map<Cluster, uint32_t> clusters_;
  std::map<std::pair<uint32_t, std::vector<uint32_t>>, uint32_t> nodes_;
};

}  // namespace

Layout::Layout(std::shared_ptr<const Plant> whole, const Storeys& storeys, Work limit,
               const Budget& budget)
    : plant(std::move(whole)), allowance(budget.memory()) {
  LayoutMaker(storeys, limit, budget, *this).run();
}

std::vector<uint32_t> Layout::nodes_under(uint32_t root) const {
  std::vector<bool> is_seen(nodes.size());
  std::vector<uint32_t> found;
  const auto add = [&](uint32_t node) {
    if (node > 1 && !is_seen[node]) found.push_back(node);
    is_seen[node] = true;
  };
  add(roots[root].node);
  for (size_t at = 0; at < found.size();) std::ranges::for_each(children_of(found[at++]), add);
  std::ranges::sort(found);
  return found;
}

}  // namespace ftbdd::conditioning

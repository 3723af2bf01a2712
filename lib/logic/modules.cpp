#include "logic/modules.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "logic/rebuild.hpp"

namespace ftbdd {
namespace {

uint32_t tie_of(const Graph& graph, const Ties& ties, uint32_t node) {
  const bool listed = graph.op(node) == Op::kVariable && graph.value(node) < ties.size();
  return listed ? ties[graph.value(node)] : kUntied;
}

// The dates of a depth-first walk. A gate is a module if all visits to what lies below it fall
// between entering and leaving it.
class Dates {
 public:
  struct Span {
    uint32_t first = UINT32_MAX;
    uint32_t last = 0;

    void cover(Span other) {
      first = std::min(first, other.first);
      last = std::max(last, other.last);
    }
    bool within(Span outer) const { return first > outer.first && last < outer.last; }
  };

  Dates(const Formulas& formulas, const Ties& ties)
      : graph_(formulas.graph), open_(graph_.size()), reach_(graph_.size()) {
    std::vector<Lit> roots = formulas.roots;
    std::ranges::sort(roots, std::greater{});  // a root below another is not visited again
    for (const Lit root : roots) {
      if (graph_.is_gate(node_of(root)) && open_[node_of(root)].last == 0) walk(node_of(root));
    }
    share_among_tied(ties);
    is_module_.resize(graph_.size());
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      Span below;
      for (const Lit argument : graph_.arguments(node)) below.cover(reach_[node_of(argument)]);
      if (open_[node].last == 0) continue;
      is_module_[node] = below.within(open_[node]);
      reach_[node].cover(below);
    }
  }

  bool is_module(uint32_t node) const { return is_module_[node]; }
  Span open(uint32_t gate) const { return open_[gate]; }
  // All visits to the node and to what lies below it.
  Span reach(uint32_t node) const { return reach_[node]; }

 private:
  void walk(uint32_t root) {
    std::vector<std::pair<uint32_t, uint32_t>> stack;
    const auto visit = [&](uint32_t node) {
      ++date_;
      reach_[node].cover({date_, date_});
      if (!graph_.is_gate(node) || open_[node].last != 0) return;
      open_[node] = {date_, date_};
      stack.emplace_back(node, 0);
    };
    for (visit(root); !stack.empty();) {
      const auto [node, next] = stack.back();
      if (next < graph_.arguments(node).size()) {
        ++stack.back().second;
        visit(node_of(graph_.arguments(node)[next]));
      } else {
        open_[node].last = ++date_;
        stack.pop_back();
      }
    }
  }

  void share_among_tied(const Ties& ties) {
    if (ties.empty()) return;
    std::unordered_map<uint32_t, Span> blocks;
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      const uint32_t tie = tie_of(graph_, ties, node);
      if (tie != kUntied) blocks[tie].cover(reach_[node]);
    }
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      const uint32_t tie = tie_of(graph_, ties, node);
      if (tie != kUntied) reach_[node] = blocks[tie];
    }
  }

  const Graph& graph_;
  uint32_t date_ = 0;
  std::vector<Span> open_;
  std::vector<Span> reach_;
  std::vector<bool> is_module_;
};

// Gives an AND's arguments that share nothing with the outside a gate of their own, and within it
// one to each cluster that shares nothing with the others.
class Separation {
 public:
  Separation(const Formulas& formulas, const Ties& ties)
      : graph_(formulas.graph), dates_(formulas, ties) {}

  template <class Image>
  Lit operator()(uint32_t node, Graph& result, const Image& image) {
    images_.clear();
    for (const Lit argument : graph_.arguments(node)) images_.push_back(image(argument));
    if (graph_.op(node) == Op::kAnd && images_.size() > 2) separate(node, result);
    return result.copy_of(graph_, node, images_);
  }

 private:
  void separate(uint32_t node, Graph& result) {
    const auto arguments = graph_.arguments(node);
    const auto reach = [&](uint32_t position) {
      return dates_.reach(node_of(arguments[position]));
    };
    by_date_.resize(arguments.size());
    std::iota(by_date_.begin(), by_date_.end(), 0U);
    std::ranges::sort(by_date_, {}, [&](uint32_t position) { return reach(position).first; });
    private_.clear();
    for (size_t first = 0, end = 0; first < by_date_.size(); first = end) {
      Dates::Span span = reach(by_date_[first]);
      for (end = first; end < by_date_.size() && reach(by_date_[end]).first <= span.last; ++end) {
        span.cover(reach(by_date_[end]));
      }
      if (!span.within(dates_.open(node))) continue;
      const std::span<uint32_t> cluster = std::span(by_date_).subspan(first, end - first);
      gather(cluster, result);
      private_.insert(private_.end(), cluster.begin(), cluster.end());
    }
    gather(private_, result);
  }

  void gather(std::span<uint32_t> positions, Graph& result) {
    if (positions.size() < 2) return;
    std::ranges::sort(positions);
    gathered_.clear();
    for (const uint32_t position : positions) gathered_.push_back(images_[position]);
    const Lit gate = result.conjoin(gathered_);
    for (const uint32_t position : positions) images_[position] = gate;
  }

  const Graph& graph_;
  Dates dates_;
  std::vector<Lit> images_;
  std::vector<uint32_t> by_date_;
  std::vector<uint32_t> private_;
  std::vector<Lit> gathered_;
};

Formulas separate_independent_arguments(const Formulas& formulas, const Ties& ties,
                                        const Budget& budget) {
  Separation separation(formulas, ties);
  return rebuild(formulas.graph, formulas.roots, formulas.graph.count_uses(formulas.roots), budget,
                 separation);
}

class Splitter {
 public:
  Splitter(const Formulas& formulas, const Ties& ties, bool nested)
      : formulas_(formulas),
        graph_(formulas.graph),
        ties_(ties),
        uses_(graph_.count_uses(formulas.roots)),
        is_module_(graph_.size()),
        leader_(2 * size_t{graph_.size()}),
        local_(leader_.size()) {
    if (!nested) return;
    const Dates dates(formulas, ties);
    std::vector<uint32_t> as_root(graph_.size());
    for (const Lit root : formulas.roots) ++as_root[node_of(root)];
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      is_module_[node] = dates.is_module(node) && uses_[node] > as_root[node];
    }
  }

  Decomposition run() {
    connect();
    number_modules();
    add_inputs();
    add_gates();
    for (const Lit root : formulas_.roots) result_.roots.push_back(add_output(root));
    return std::move(result_);
  }

 private:
  // A module's top gate is two things: a gate within the module, and an input of its parents.
  static uint32_t inside(uint32_t node) { return 2 * node; }
  uint32_t outside(uint32_t node) const { return 2 * node + (is_module_[node] ? 1 : 0); }

  uint32_t leader(uint32_t item) {
    while (leader_[item] != item) item = leader_[item] = leader_[leader_[item]];
    return item;
  }
  void unite(uint32_t a, uint32_t b) {
    a = leader(a);
    b = leader(b);
    leader_[std::min(a, b)] = std::max(a, b);
  }
  Module& module_of(uint32_t item) { return result_.modules[module_index_[leader(item)]]; }

  void connect() {
    std::iota(leader_.begin(), leader_.end(), 0U);
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      if (uses_[node] == 0) continue;
      for (const Lit lit : graph_.arguments(node)) unite(inside(node), outside(node_of(lit)));
      const uint32_t tie = tie_of(graph_, ties_, node);
      if (tie == kUntied) continue;
      blocks_[tie].push_back(node);
      unite(inside(node), inside(blocks_[tie].front()));
    }
  }

  // A parent's last gate comes after that of each child, so this order has children first.
  void number_modules() {
    module_index_.resize(leader_.size());
    std::vector<uint32_t> last(leader_.size());
    for (const bool gates : {false, true}) {
      for (uint32_t node = 1; node < graph_.size(); ++node) {
        if (uses_[node] != 0 && graph_.is_gate(node) == gates) last[leader(inside(node))] = node;
      }
    }
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      if (last[leader(inside(node))] != node) continue;
      module_index_[leader(inside(node))] = static_cast<uint32_t>(result_.modules.size());
      result_.modules.emplace_back().block_starts.push_back(0);
    }
  }

  void add_inputs() {
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      if (uses_[node] == 0 || (graph_.is_gate(node) && !is_module_[node])) continue;
      Module& module = module_of(outside(node));
      const auto add = [&](uint32_t member, uint32_t input) {
        local_[outside(member)] = static_cast<uint32_t>(module.inputs.size());
        module.inputs.push_back(input);
      };
      if (const uint32_t tie = tie_of(graph_, ties_, node); tie != kUntied) {
        if (blocks_[tie].front() != node) continue;
        for (const uint32_t member : blocks_[tie]) add(member, graph_.value(member));
      } else if (is_module_[node]) {
        add(node, kModuleInput + module_index_[leader(inside(node))]);
        module.height = std::max(module.height, module_of(inside(node)).height + 1);
      } else {
        add(node, graph_.value(node));
      }
      module.block_starts.push_back(static_cast<uint32_t>(module.inputs.size()));
    }
  }

  void add_gates() {
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      if (uses_[node] == 0 || !graph_.is_gate(node)) continue;
      Module& module = module_of(inside(node));
      local_[inside(node)] = static_cast<uint32_t>(module.inputs.size() + module.gates.size());
      module.gates.push_back({graph_.op(node), graph_.value(node),
                              static_cast<uint32_t>(module.arguments.size()),
                              static_cast<uint32_t>(graph_.arguments(node).size())});
      for (const Lit lit : graph_.arguments(node)) {
        module.arguments.push_back(local_[outside(node_of(lit))] << 1U | sign_of(lit));
      }
      if (is_module_[node]) module.outputs.push_back(local_[inside(node)] << 1U);
    }
  }

  Decomposition::Root add_output(Lit root) {
    if (node_of(root) == 0) return {Decomposition::kConstant, root};
    const uint32_t item = inside(node_of(root));
    std::vector<Lit>& outputs = module_of(item).outputs;
    outputs.push_back(local_[item] << 1U | sign_of(root));
    return {module_index_[leader(item)], static_cast<uint32_t>(outputs.size() - 1)};
  }

  const Formulas& formulas_;
  const Graph& graph_;
  const Ties& ties_;
  std::vector<uint32_t> uses_;
  std::vector<bool> is_module_;  // and an input of another
  std::vector<uint32_t> leader_;
  std::vector<uint32_t> local_;
  std::vector<uint32_t> module_index_;
  std::unordered_map<uint32_t, std::vector<uint32_t>> blocks_;
  Decomposition result_;
};

}  // namespace

Decomposition decompose(const Formulas& formulas, const Ties& ties, bool nested,
                        const Budget& budget) {
  if (!nested) return Splitter(formulas, ties, false).run();
  return Splitter(separate_independent_arguments(formulas, ties, budget), ties, true).run();
}

}  // namespace ftbdd

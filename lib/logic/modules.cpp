#include "logic/modules.hpp"

#include <algorithm>
#include <numeric>
#include <unordered_map>

#include "logic/rebuild.hpp"

namespace ftbdd {
namespace {

uint32_t block_of(const Graph& graph, const Blocks& blocks, uint32_t node) {
  const bool listed = graph.op(node) == Op::kVariable && graph.value(node) < blocks.size();
  return listed ? blocks[graph.value(node)] : kNoBlock;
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

  Dates(const Formulas& formulas, const Blocks& blocks)
      : graph_(formulas.graph), open_(graph_.size()), reach_(graph_.size()) {
    std::vector<Formula> roots = formulas.roots;
    std::ranges::sort(roots, std::greater{});  // a root below another is not visited again
    for (const Formula root : roots) {
      if (graph_.is_gate(node_of(root)) && open_[node_of(root)].last == 0) walk(node_of(root));
    }
    share_within_blocks(blocks);
    is_module_.resize(graph_.size());
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      Span below;
      for (const Formula argument : graph_.arguments(node)) below.cover(reach_[node_of(argument)]);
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

  void share_within_blocks(const Blocks& blocks) {
    if (blocks.empty()) return;
    std::unordered_map<uint32_t, Span> spans;
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      const uint32_t block = block_of(graph_, blocks, node);
      if (block != kNoBlock) spans[block].cover(reach_[node]);
    }
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      const uint32_t block = block_of(graph_, blocks, node);
      if (block != kNoBlock) reach_[node] = spans[block];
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
  Separation(const Formulas& formulas, const Blocks& blocks)
      : graph_(formulas.graph), dates_(formulas, blocks) {}

  template <class Image>
  Formula operator()(uint32_t node, Graph& result, const Image& image) {
    images_.clear();
    for (const Formula argument : graph_.arguments(node)) images_.push_back(image(argument));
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
    const Formula gate = result.conjoin(gathered_);
    for (const uint32_t position : positions) images_[position] = gate;
  }

  const Graph& graph_;
  Dates dates_;
  std::vector<Formula> images_;
  std::vector<uint32_t> by_date_;
  std::vector<uint32_t> private_;
  std::vector<Formula> gathered_;
};

Formulas separate_independent_arguments(const Formulas& formulas, const Blocks& blocks,
                                        const Budget& budget) {
  Separation separation(formulas, blocks);
  return rebuild(formulas.graph, formulas.roots, formulas.graph.count_uses(formulas.roots), budget,
                 separation);
}

class Splitter {
 public:
  Splitter(const Formulas& formulas, const Blocks& blocks)
      : formulas_(formulas),
        graph_(formulas.graph),
        blocks_(blocks),
        uses_(graph_.count_uses(formulas.roots)),
        is_module_(graph_.size()),
        leader_(2 * size_t{graph_.size()}),
        local_(leader_.size()) {
    const Dates dates(formulas, blocks);
    std::vector<uint32_t> as_root(graph_.size());
    for (const Formula root : formulas.roots) ++as_root[node_of(root)];
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      is_module_[node] = dates.is_module(node) && uses_[node] > as_root[node];
    }
  }

  Decomposition run() {
    connect();
    number_modules();
    add_inputs();
    add_gates();
    for (const Formula root : formulas_.roots) result_.roots.push_back(add_output(root));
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
  ModuleId id_of(uint32_t item) { return module_ids_[leader(item)]; }
  Module& module_of(uint32_t item) { return result_.modules[id_of(item)]; }

  void connect() {
    std::iota(leader_.begin(), leader_.end(), 0U);
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      if (uses_[node] == 0) continue;
      for (const Formula formula : graph_.arguments(node))
        unite(inside(node), outside(node_of(formula)));
      const uint32_t block = block_of(graph_, blocks_, node);
      if (block == kNoBlock) continue;
      members_[block].push_back(node);
      unite(inside(node), inside(members_[block].front()));
    }
  }

  // A parent's last gate comes after that of each child, so this order has children first.
  void number_modules() {
    module_ids_.resize(leader_.size());
    std::vector<uint32_t> last(leader_.size());
    for (const bool gates : {false, true}) {
      for (uint32_t node = 1; node < graph_.size(); ++node) {
        if (uses_[node] != 0 && graph_.is_gate(node) == gates) last[leader(inside(node))] = node;
      }
    }
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      if (last[leader(inside(node))] != node) continue;
      module_ids_[leader(inside(node))] = result_.modules.add({});
      result_.modules.back().block_starts.push_back(0);
    }
  }

  void add_inputs() {
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      if (uses_[node] == 0 || (graph_.is_gate(node) && !is_module_[node])) continue;
      Module& module = module_of(outside(node));
      const auto add = [&](uint32_t member, ModuleInput input) {
        local_[outside(member)] = static_cast<uint32_t>(module.inputs.size());
        module.inputs.push_back(input);
      };
      if (const uint32_t block = block_of(graph_, blocks_, node); block != kNoBlock) {
        if (members_[block].front() != node) continue;
        for (const uint32_t member : members_[block])
          add(member, ModuleInput(graph_.value(member)));
      } else if (is_module_[node]) {
        add(node, ModuleInput(id_of(inside(node))));
        module.height = std::max(module.height, module_of(inside(node)).height + 1);
      } else {
        add(node, ModuleInput(graph_.value(node)));
      }
      module.block_starts.push_back(static_cast<uint32_t>(module.inputs.size()));
    }
  }

  bool holds_with_nothing_failed(uint32_t gate) const {
    const auto arguments = graph_.arguments(gate);
    const auto count = static_cast<size_t>(std::ranges::count_if(arguments, [&](Formula argument) {
      return holds_unfailed_[node_of(argument)] != (sign_of(argument) != 0);
    }));
    return graph_.holds_with(gate, count);
  }

  // A module that is true with nothing failed is negated, and so are the uses of it.
  void add_gates() {
    holds_unfailed_.resize(graph_.size());
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      if (uses_[node] == 0 || !graph_.is_gate(node)) continue;
      Module& module = module_of(inside(node));
      local_[inside(node)] = static_cast<uint32_t>(module.inputs.size() + module.gates.size());
      module.gates.push_back({graph_.op(node), graph_.value(node),
                              static_cast<uint32_t>(module.arguments.size()),
                              static_cast<uint32_t>(graph_.arguments(node).size())});
      for (const Formula formula : graph_.arguments(node)) {
        const uint32_t argument = node_of(formula);
        const Formula turned = is_module_[argument] && holds_unfailed_[argument] ? 1 : 0;
        module.arguments.push_back(local_[outside(argument)] << 1U | (sign_of(formula) ^ turned));
      }
      holds_unfailed_[node] = holds_with_nothing_failed(node);
      if (!is_module_[node]) continue;
      module.outputs.push_back(local_[inside(node)] << 1U | (holds_unfailed_[node] ? 1 : 0));
    }
  }

  ModuleOutput add_output(Formula root) {
    if (node_of(root) == 0) return {ModuleOutput::kNoModule, root};
    const uint32_t item = inside(node_of(root));
    std::vector<Formula>& outputs = module_of(item).outputs;
    outputs.push_back(local_[item] << 1U | sign_of(root));
    return {id_of(item), static_cast<uint32_t>(outputs.size() - 1)};
  }

  const Formulas& formulas_;
  const Graph& graph_;
  const Blocks& blocks_;
  std::vector<uint32_t> uses_;
  std::vector<bool> is_module_;  // and an input of another
  std::vector<bool> holds_unfailed_;
  std::vector<uint32_t> leader_;
  std::vector<uint32_t> local_;
  std::vector<ModuleId> module_ids_;
  std::unordered_map<uint32_t, std::vector<uint32_t>> members_;
  Decomposition result_;
};

}  // namespace

std::vector<uint32_t> Module::count_uses() const {
  std::vector<uint32_t> uses(inputs.size() + gates.size());
  for (const Formula argument : arguments) ++uses[node_of(argument)];
  for (const Formula output : outputs) ++uses[node_of(output)];
  return uses;
}

std::vector<ModuleId> Decomposition::modules_under(std::span<const uint32_t> chosen_roots) const {
  std::vector<bool> needed(modules.size());
  for (const uint32_t root : chosen_roots) {
    if (!roots[root].is_constant()) needed[number_of(roots[root].module)] = true;
  }
  std::vector<ModuleId> found;
  for (auto number = static_cast<uint32_t>(modules.size()); number-- > 0;) {
    if (!needed[number]) continue;
    found.push_back(ModuleId{number});
    for (const ModuleInput input : modules[found.back()].inputs) {
      if (!input.is_module()) continue;
      FTBDD_ASSERT(input.module() < found.back());
      needed[number_of(input.module())] = true;
    }
  }
  std::ranges::reverse(found);
  return found;
}

Decomposition decompose(const Formulas& formulas, const Blocks& blocks, const Budget& budget) {
  Decomposition found =
      Splitter(separate_independent_arguments(formulas, blocks, budget), blocks).run();
  found.link_modules();
  return found;
}

}  // namespace ftbdd

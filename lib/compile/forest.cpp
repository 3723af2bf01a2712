#include "compile/forest.hpp"

#include <algorithm>
#include <numeric>

#include "support/threads.hpp"

namespace ftbdd {
namespace {

class ForestBuilder {
 public:
  ForestBuilder(const Decomposition& decomposition, const CompileOptions& options,
                std::span<const double> weights, const Budget& budget)
      : modules_(decomposition.modules),
        options_(options),
        weights_(weights),
        budget_(budget),
        module_weights_(modules_.size(), 1) {
    forest_.modules.reserve(modules_.size());
    for (size_t i = 0; i < modules_.size(); ++i) forest_.modules.emplace_back(budget.memory());
  }

  Forest run(std::span<const Decomposition::Root> roots) {
    std::vector<uint32_t> order(modules_.size());
    std::iota(order.begin(), order.end(), 0U);
    const std::vector<Wave> waves = find_waves();
    std::ranges::stable_sort(order, {}, [&](uint32_t module) {
      return std::pair(waves[module], modules_[module].arguments.size());
    });
    for (size_t first = 0, end = 0; first < order.size(); first = end) {
      while (end < order.size() && waves[order[end]] == waves[order[first]]) ++end;
      const std::span<const uint32_t> wave(order.data() + first, order.data() + end);
      // The easy ones take microseconds each, most of it in the allocator, where threads collide.
      waves[order[first]].first ? build_side_by_side(wave) : build_in_turn(wave);
    }
    for (const auto& [module, output] : roots) {
      if (module == Decomposition::kConstant) {
        forest_.roots.push_back({module, output});
      } else {
        const std::vector<dd::Edge>& edges = forest_.modules[module].diagram.roots;
        forest_.roots.push_back({module, edges.empty() ? dd::kNoEdge : edges[output]});
      }
    }
    return std::move(forest_);
  }

 private:
  // Whether it rests on a module that could be hard, and its height. Those that cannot be hard go
  // first, so that they are done should the time run out.
  using Wave = std::pair<bool, uint32_t>;

  std::vector<Wave> find_waves() const {
    constexpr size_t kFewInputs = 16;
    std::vector<Wave> waves;
    waves.reserve(modules_.size());
    for (const Module& module : modules_) {
      bool may_be_hard = module.gates.size() > 1 && module.inputs.size() > kFewInputs;
      for (const uint32_t input : module.inputs) {
        may_be_hard = may_be_hard || (is_module(input) && waves[input - kModuleInput].first);
      }
      waves.emplace_back(may_be_hard, module.height);
    }
    return waves;
  }

  // Small modules go in batches, as a thread costs more than one of them.
  void build_side_by_side(std::span<const uint32_t> modules) {
    constexpr size_t kBatchSize = 1024;
    std::vector<size_t> starts;
    size_t size = kBatchSize;
    for (size_t i = 0; i < modules.size(); ++i) {
      if (size >= kBatchSize) {
        starts.push_back(i);
        size = 0;
      }
      const Module& module = modules_[modules[i]];
      size +=
          module.arguments.size() + module.gates.size() * std::min<size_t>(module.gates.size(), 32);
    }
    starts.push_back(modules.size());
    parallel_for(budget_, starts.size() - 1, [&](size_t batch) {
      build_in_turn(modules.subspan(starts[batch], starts[batch + 1] - starts[batch]));
    });
  }

  void build_in_turn(std::span<const uint32_t> modules) {
    for (const uint32_t module : modules) {
      if (Stop stop = until_stopped([&] { build(module); })) {
        forest_.modules[module].diagram.roots.clear();
        forest_.modules[module].stop = std::move(stop);
      }
    }
  }

  void build(uint32_t index) {
    const Module& module = modules_[index];
    budget_.check();
    std::vector<InputUse> inputs;
    inputs.reserve(module.inputs.size());
    for (const uint32_t input : module.inputs) {
      InputUse& use = inputs.emplace_back();
      if (!weights_.empty()) use.weight = weight_of(input);
      if (!is_module(input)) continue;
      const ModuleDiagram& child = forest_.module_behind(input);
      if (child.stop) child.stop.raise();
      use.is_constant = dd::is_terminal(child.diagram.roots[0]);
      use.negated = dd::complement_bit(child.diagram.roots[0]) != 0;
    }
    ModuleDiagram& built = forest_.modules[index] = build_module(module, inputs, options_, budget_);
    if (!weights_.empty() && !built.stop) module_weights_[index] = heaviest_path(built);
  }

  double weight_of(uint32_t input) const {
    return is_module(input) ? module_weights_[input - kModuleInput] : weights_[input];
  }

  double heaviest_path(const ModuleDiagram& module) const {
    const dd::Diagram& diagram = module.diagram;
    Buffer<double> heaviest(budget_.memory(), 2 * diagram.nodes.size());
    heaviest[dd::kTrue] = 1;
    for (const dd::Diagram::Layer& layer : diagram.layers) {
      for (dd::Edge edge = 2 * layer.first; edge < 2 * layer.end; ++edge) {
        const auto [high, low] = diagram.cofactors(edge);
        heaviest[edge] = std::max(weight_of(layer.variable) * heaviest[high], heaviest[low]);
      }
    }
    return heaviest[module.as_input()];
  }

  const std::vector<Module>& modules_;
  const CompileOptions& options_;
  std::span<const double> weights_;
  const Budget& budget_;
  std::vector<double> module_weights_;
  Forest forest_;
};

}  // namespace

Forest build_forest(const Decomposition& decomposition, const CompileOptions& options,
                    std::span<const double> weights, const Budget& budget) {
  return ForestBuilder(decomposition, options, weights, budget).run(decomposition.roots);
}

std::vector<Reach> reach_of(const Forest& forest, Forest::Root root, const Budget& budget) {
  std::vector<Reach> found;
  if (!dd::is_terminal(root.edge)) found.push_back({root.module, root.edge, {}, 0});
  Ticker ticker(budget);
  for (size_t at = 0; at < found.size(); ++at) {
    const dd::Diagram& diagram = forest.modules[found[at].module].diagram;
    Buffer<uint8_t> reached(budget.memory(), diagram.nodes.size());
    reached[dd::index_of(found[at].edge)] = 1;
    for (size_t layer = diagram.layer_of(found[at].edge) + 1; layer-- > 0;) {
      const auto [input, first, end] = diagram.layers[layer];
      uint64_t nodes = 0;
      for (uint32_t node = first; node < end; ++node) {
        const uint8_t mark = reached[node];
        reached[dd::index_of(diagram.nodes[node].high)] |= mark;
        reached[dd::index_of(diagram.nodes[node].low)] |= mark;
        nodes += mark;
      }
      ticker.tick(end - first);
      if (nodes == 0) continue;
      found[at].nodes += nodes;
      found[at].variables.push_back(input);
      if (!is_module(input)) continue;
      found.push_back({input - kModuleInput, forest.module_behind(input).as_input(), {}, 0});
    }
  }
  return found;
}

// Each module's input is false when nothing has failed, so the whole is coherent exactly when each
// part is: when at every node the low branch implies the high one.
bool is_coherent(const Forest& forest, Forest::Root root, const Budget& budget) {
  for (const Reach& reach : reach_of(forest, root, budget)) {
    const dd::Diagram& diagram = forest.modules[reach.module].diagram;
    dd::Bdd bdd(budget);
    bool coherent = true;
    bdd.transform(bdd.copy_of(diagram, reach.edge), [&](dd::Level at, dd::Edge high, dd::Edge low) {
      coherent = coherent && bdd.conjoin(low, high ^ 1U) == dd::kFalse;
      return bdd.node(at, high, low);
    });
    if (!coherent) return false;
  }
  return true;
}

}  // namespace ftbdd

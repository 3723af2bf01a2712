#include "cutsets/direct.hpp"

#include <algorithm>
#include <unordered_map>

#include "compile/block_graph.hpp"
#include "logic/monotone.hpp"
#include "logic/rewrite.hpp"
#include "support/at_least.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

using dd::Edge;

class DirectSolver {
 public:
  // Variables from `weights.size()` on are the markers of the monotone form.
  DirectSolver(const Decomposition& decomposition, const Cutoff& cutoff,
               std::span<const double> weights, const CompileOptions& options, const Budget& budget,
               LiveFamily& family)
      : decomposition_(decomposition),
        options_(options),
        budget_(budget),
        family_(family),
        zbdd_(*family.zbdd),
        truncation_(zbdd_, costs_),
        outputs_(decomposition.modules.size()),
        rises_when_(decomposition.modules.size()) {
    // One measure prunes the search: the probability if it has a cutoff, and else the order.
    const bool by_order = cutoff.probability == 0 && cutoff.max_order;
    const dd::OrderLimit order(cutoff.max_order.value_or(0));
    limit_ = by_order ? order.limit : dd::cost_limit(cutoff.probability);
    const auto cost_of = [&](uint32_t literal) {
      return cutoff.probability > 0 ? dd::cost_of(weights[literal]) : order.per_event;
    };
    for (const uint32_t input : nested_order()) {
      levels_[input] = static_cast<dd::Level>(costs_.size());
      const bool is_event = input < weights.size();
      family.items.push_back(is_event ? Family::Item{input} : Family::Item{});
      costs_.push_back(is_event ? cost_of(input) : 0);
    }
  }

  void run(uint32_t first_marker) {
    for (uint32_t module = 0; module < outputs_.size(); ++module) {
      budget_.set_progress("finding cut sets", module / static_cast<double>(outputs_.size()));
      solve(module);
    }
    Edge sets = sets_of(0);
    // A marker says that its formula must stay false: the sets that make it true go.
    for (uint32_t root = 1; root < decomposition_.roots.size(); ++root) {
      const auto marker = levels_.find(first_marker + root - 1);
      if (marker == levels_.end()) continue;
      const Edge marked = zbdd_.select(sets, marker->second, true);
      const Edge kept = zbdd_.drop_supersets(marked, sets_of(root));
      sets = zbdd_.unite(zbdd_.select(sets, marker->second, false), kept);
    }
    family_.root = decomposition_.roots.size() > 1 ? zbdd_.minimal(sets) : sets;
  }

 private:
  // Every input, with each module followed by its own.
  std::vector<uint32_t> nested_order() const {
    const std::vector<Module>& modules = decomposition_.modules;
    std::vector<uint32_t> order;
    std::vector<bool> placed(modules.size());
    for (size_t top = modules.size(); top-- > 0;) {
      if (placed[top]) continue;
      for (std::vector pending{kModuleInput + static_cast<uint32_t>(top)}; !pending.empty();) {
        order.push_back(pending.back());
        pending.pop_back();
        if (!is_module(order.back())) continue;
        const Module& module = modules[order.back() - kModuleInput];
        placed[order.back() - kModuleInput] = true;
        const auto inputs = inputs_in_order(module, first_order(module, options_, budget_));
        for (size_t i = inputs.size(); i-- > 0;) pending.push_back(module.inputs[inputs[i]]);
      }
    }
    return order;
  }

  // Of each node and its negation, only the one that rises with its variables has cut sets.
  void solve(uint32_t index) {
    const Module& module = decomposition_.modules[index];
    std::vector<dd::Root> sets;
    std::vector<Lit> rises_when;
    std::vector<uint32_t> uses_left(module.inputs.size() + module.gates.size());
    for (const Lit lit : module.arguments) ++uses_left[node_of(lit)];
    for (const Lit lit : module.outputs) ++uses_left[node_of(lit)];
    for (const uint32_t input : module.inputs) {
      const dd::Level level = levels_.at(input);
      const bool within = costs_[level] <= limit_;
      sets.emplace_back(zbdd_.table(),
                        within ? zbdd_.node(level, dd::kBase, dd::kEmpty) : dd::kEmpty);
      rises_when.push_back(is_module(input) ? rises_when_[input - kModuleInput] : 0);
    }
    for (const Module::Gate& gate : module.gates) {
      const auto arguments = module.arguments_of(gate);
      const Lit dual = sign_of(arguments[0]) ^ rises_when[node_of(arguments[0])];
      const uint32_t min = gate.op == Op::kAnd ? gate.count : gate.min;
      std::vector<const dd::Root*> operands;
      for (const Lit lit : arguments) operands.push_back(&sets[node_of(lit)]);
      dd::Root result = at_least(dual != 0 ? gate.count + 1 - min : min, operands);
      sets.push_back(std::move(result));
      rises_when.push_back(dual);
      for (const Lit lit : arguments) {
        if (--uses_left[node_of(lit)] == 0) sets[node_of(lit)] = {};
      }
    }
    for (const Lit lit : module.outputs) {
      outputs_[index].emplace_back(zbdd_.table(), sets[node_of(lit)].edge());
    }
    rises_when_[index] = rises_when[node_of(module.outputs[0])];
    // A module stands in with its best cut set.
    costs_[levels_.at(kModuleInput + index)] =
        std::min(truncation_.cheapest(outputs_[index][0].edge()), dd::kNoCostLimit);
  }

  dd::Root at_least(size_t min, std::vector<const dd::Root*> operands) {
    std::ranges::stable_sort(operands, std::greater{},
                             [&](const dd::Root* each) { return zbdd_.level(each->edge()); });
    if (min == 1) return unite_all(operands);
    std::vector<dd::Root> reached;
    for (size_t k = 0; k <= min; ++k)
      reached.emplace_back(zbdd_.table(), k == 0 ? dd::kBase : dd::kEmpty);
    for_each_at_least_step(min, operands.size(), [&](size_t operand, size_t k) {
      const Edge one_more = multiply(operands[operand]->edge(), reached[k - 1].edge());
      reached[k].set(zbdd_.unite_minimal(reached[k].edge(), one_more));
      tidy();
    });
    return std::move(reached[min]);
  }

  // In a balanced tree, so that a long list of cut sets takes n log n.
  dd::Root unite_all(const std::vector<const dd::Root*>& operands) {
    std::vector<dd::Root> sums;
    for (const dd::Root* operand : operands) sums.emplace_back(zbdd_.table(), operand->edge());
    for (size_t step = 1; step < sums.size(); step *= 2) {
      for (size_t i = 0; i + step < sums.size(); i += 2 * step) {
        sums[i].set(zbdd_.unite_minimal(sums[i].edge(), sums[i + step].edge()));
        sums[i + step] = {};
        tidy();
      }
    }
    return std::move(sums[0]);
  }

  // A set that already contains one of the other side is in the product as it is. With support
  // systems in common, that is most of them.
  Edge multiply(Edge f, Edge g) {
    const Edge only_f = zbdd_.drop_supersets(f, g);
    const Edge only_g = zbdd_.drop_supersets(g, f);
    const Edge from_f = zbdd_.subtract(f, only_f);
    const Edge common = zbdd_.unite_minimal(from_f, zbdd_.subtract(g, only_g));
    return zbdd_.unite_minimal(common, truncation_.product(only_f, only_g, limit_));
  }

  void tidy() {
    if (!zbdd_.table().wants_collection(options_.upkeep.collection_min_nodes)) return;
    zbdd_.collect();
    truncation_.forget();
  }

  Edge sets_of(uint32_t root) {
    const auto [module, output] = decomposition_.roots[root];
    if (module == Decomposition::kConstant) return output;
    if (module_sets_.empty()) {
      module_sets_.assign(costs_.size(), dd::kNoEdge);
      for (uint32_t each = 0; each < outputs_.size(); ++each) {
        module_sets_[levels_.at(kModuleInput + each)] = outputs_[each][0].edge();
      }
    }
    const Edge sets = expand_modules(zbdd_, outputs_[module][output].edge(), module_sets_);
    return truncation_.truncate(sets, limit_);
  }

  const Decomposition& decomposition_;
  const CompileOptions& options_;
  const Budget& budget_;
  LiveFamily& family_;
  dd::Zbdd& zbdd_;
  std::vector<dd::Cost> costs_;
  dd::Truncation truncation_;
  dd::Cost limit_ = dd::kNoCostLimit;
  std::unordered_map<uint32_t, dd::Level> levels_;
  std::vector<std::vector<dd::Root>> outputs_;  // by module
  std::vector<Lit> rises_when_;                 // by module: the sign under which it rises
  std::vector<Edge> module_sets_;               // by level, once nothing more is collected
};

}  // namespace

LiveFamily direct_cut_sets(const Graph& graph, Lit formula, const Ties& ties, const Cutoff& cutoff,
                           std::span<const double> weights, const CompileOptions& options,
                           const Budget& budget) {
  const auto first_marker = static_cast<uint32_t>(weights.size());
  const Formulas plain = rewrite(graph, {&formula, 1}, budget);
  const Formulas monotone = monotone_form(plain.graph, plain.roots[0], first_marker, budget);
  const Decomposition decomposition =
      decompose(rewrite(monotone.graph, monotone.roots, budget), ties, true, budget);
  LiveFamily family(budget);
  DirectSolver solver(decomposition, cutoff, weights, options, budget, family);
  with_stack_for(family.items.size(), [&] { solver.run(first_marker); });
  return family;
}

}  // namespace ftbdd

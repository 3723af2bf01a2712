#include "logic/cone.hpp"

#include "logic/rebuild.hpp"
#include "logic/rewrite.hpp"
#include "support/sorted.hpp"

namespace ftbdd {

std::vector<uint32_t> nodes_under(const Graph& graph, std::span<const Formula> formulas) {
  std::vector<bool> seen(graph.size());
  seen[0] = true;
  std::vector<uint32_t> nodes;
  const auto add = [&](Formula formula) {
    if (seen[node_of(formula)]) return;
    seen[node_of(formula)] = true;
    nodes.push_back(node_of(formula));
  };
  std::ranges::for_each(formulas, add);
  for (size_t at = 0; at < nodes.size();) std::ranges::for_each(graph.arguments(nodes[at++]), add);
  // For much of the graph, reading the marks in order is faster than sorting.
  constexpr size_t kStepsToSortOne = 16;
  if (kStepsToSortOne * nodes.size() < graph.size()) {
    std::ranges::sort(nodes);
    return nodes;
  }
  nodes.clear();
  for (uint32_t node = 1; node < graph.size(); ++node) {
    if (seen[node]) nodes.push_back(node);
  }
  return nodes;
}

std::vector<Literal> literals_under(const Graph& graph, std::span<const Formula> formulas) {
  std::vector<Literal> literals;
  for (const uint32_t node : nodes_under(graph, formulas)) {
    if (!graph.is_gate(node)) literals.push_back(literal_at(graph, node));
  }
  return literals;
}

Cone::Cone(const Graph& graph, std::span<const Formula> roots, const Blocks& all_blocks,
           const Budget& budget) {
  const std::vector<uint32_t> nodes = nodes_under(graph, roots);
  // Each node is copied as it is, so the copy of nodes[i] is node i + 1.
  const auto image = [&](Formula formula) {
    if (node_of(formula) == 0) return formula;
    const bool is_whole = nodes.size() + 1 == graph.size();
    return is_whole ? formula : (position_in(nodes, node_of(formula)) + 1) << 1U | sign_of(formula);
  };
  Ticker ticker(budget);
  std::vector<Formula> arguments;
  for (const uint32_t node : nodes) {
    ticker.tick(1 + graph.arguments(node).size());
    if (graph.is_gate(node)) {
      arguments.clear();
      for (const Formula argument : graph.arguments(node)) arguments.push_back(image(argument));
      formulas.graph.copy_of(graph, node, arguments);
      continue;
    }
    formulas.graph.variable(static_cast<uint32_t>(literals.size()));
    literals.push_back(literal_at(graph, node));
    if (!all_blocks.empty()) blocks.push_back(all_blocks[graph.value(node)]);
  }
  FTBDD_ASSERT(formulas.graph.size() == nodes.size() + 1);
  for (const Formula root : roots) formulas.roots.push_back(image(root));
}

Decomposition modules_of(const Graph& graph, std::span<const Formula> roots, const Blocks& blocks,
                         const Budget& budget) {
  const Cone cone(graph, roots, blocks, budget);
  Decomposition found =
      decompose(rewrite(cone.formulas.graph, cone.formulas.roots, budget), cone.blocks, budget);
  for (Module& module : found.modules) {
    for (ModuleInput& input : module.inputs) {
      if (!input.is_module()) input = ModuleInput(cone.literals[input.variable()].code());
    }
  }
  return found;
}

Formulas with_constants(const Graph& graph, std::span<const Formula> roots,
                        const std::map<uint32_t, bool>& constants, const Budget& budget) {
  std::vector<Formula> arguments;
  const auto make = [&](uint32_t node, Graph& copy, const auto& image) {
    if (!graph.is_gate(node)) {
      const auto constant = constants.find(graph.value(node));
      if (constant == constants.end()) return copy.variable(graph.value(node));
      return constant->second ? kTrueFormula : kFalseFormula;
    }
    arguments.clear();
    for (const Formula argument : graph.arguments(node)) arguments.push_back(image(argument));
    return copy.copy_of(graph, node, arguments);
  };
  return rebuild(graph, roots, graph.count_uses(roots), budget, make);
}

bool looks_coherent(const Graph& graph, Formula formula) {
  std::vector<bool> is_seen(2 * size_t{graph.size()});
  for (std::vector<Formula> pending{formula}; !pending.empty();) {
    const Formula next = pending.back();
    pending.pop_back();
    if (is_seen[next]) continue;
    is_seen[next] = true;
    const Op op = graph.op(node_of(next));
    if (op == Op::kXor || (op == Op::kVariable && sign_of(next) != 0)) return false;
    for (const Formula argument : graph.arguments(node_of(next))) {
      pending.push_back(argument ^ sign_of(next));
    }
  }
  return true;
}

}  // namespace ftbdd

#include "engines/nested_bdd.hpp"

#include <algorithm>

namespace ftbdd {

std::vector<uint32_t> variables_tested(const dd::Diagram& diagram, std::span<const dd::Edge> edges,
                                       const Budget& budget) {
  std::vector<uint32_t> variables;
  const dd::Edge highest = std::ranges::max(edges);
  if (dd::is_terminal(highest)) return variables;
  Ticker ticker(budget);
  const uint32_t top = diagram.layer_of(highest);
  Buffer<uint8_t> reached(budget.memory(), diagram.layers[top].end);
  for (const dd::Edge edge : edges) reached[dd::index_of(edge)] = 1;
  for (size_t layer = top + 1; layer-- > 0;) {
    const auto [variable, first, end] = diagram.layers[layer];
    uint8_t any = 0;
    for (uint32_t node = first; node < end; ++node) {
      const uint8_t mark = reached[node];
      reached[dd::index_of(diagram.nodes[node].high)] |= mark;
      reached[dd::index_of(diagram.nodes[node].low)] |= mark;
      any |= mark;
    }
    ticker.tick(end - first);
    if (any != 0) variables.push_back(variable);
  }
  return variables;
}

NestedOrder::NestedOrder(const NestedBdd& bdd, const Budget& budget) {
  std::vector<std::pair<size_t, uint32_t>> pending;  // a piece, and one of its inputs
  const auto open = [&](ModuleId module, dd::Edge edge, dd::Level own_level) {
    const std::vector<uint32_t> tested =
        variables_tested(bdd.diagram_of(module), {&edge, 1}, budget);
    for (size_t at = tested.size(); at-- > 0;) pending.emplace_back(pieces.size(), tested[at]);
    pieces.push_back(
        {module, edge, own_level, std::vector(bdd.modules[module].inputs.size(), kUnused)});
  };
  if (!dd::is_terminal(bdd.root_edge())) open(bdd.root.module, bdd.root_edge(), kUnused);
  while (!pending.empty()) {
    const auto [piece, position] = pending.back();
    pending.pop_back();
    const auto level = static_cast<dd::Level>(inputs.size());
    const ModuleInput input = bdd.modules[pieces[piece].module].inputs[position];
    inputs.push_back(input);
    pieces[piece].levels[position] = level;
    if (!input.is_module()) continue;
    const dd::Edge inner = bdd.diagram_of(input.module()).roots[0];
    FTBDD_ASSERT(dd::complement_bit(inner) == 0);
    open(input.module(), inner, level);
  }
}

dd::Edge flatten(const NestedBdd& nested, const NestedOrder& order, dd::Bdd& bdd) {
  dd::Edge whole = nested.root_edge();
  std::vector<dd::Edge> functions(order.inputs.size());  // of the modules, by their own level
  for (auto piece = order.pieces.rbegin(); piece != order.pieces.rend(); ++piece) {
    const dd::Diagram& diagram = nested.diagram_of(piece->module);
    dd::Bdd own(bdd.budget());
    const dd::Edge copy = own.copy_of(diagram, piece->edge);
    whole = own.transform(copy, [&](dd::Level at, dd::Edge high, dd::Edge low) {
      const uint32_t input = diagram.layers[diagram.layers.size() - 1 - at].variable;
      const dd::Level level = piece->levels[input];
      return order.inputs[level].is_module() ? bdd.ite(functions[level], high, low)
                                             : bdd.node(level, high, low);
    });
    if (piece->own_level != NestedOrder::kUnused) functions[piece->own_level] = whole;
  }
  return whole;
}

// Each module is false when nothing has failed, so the whole is coherent exactly when each piece
// is: when at every node the low branch implies the high one.
bool is_coherent(const NestedBdd& nested, const Budget& budget) {
  for (const NestedOrder::Piece& piece : NestedOrder(nested, budget).pieces) {
    dd::Bdd bdd(budget);
    bool coherent = true;
    bdd.transform(bdd.copy_of(nested.diagram_of(piece.module), piece.edge),
                  [&](dd::Level at, dd::Edge high, dd::Edge low) {
                    coherent = coherent && bdd.conjoin(low, high ^ 1U) == dd::kFalse;
                    return bdd.node(at, high, low);
                  });
    if (!coherent) return false;
  }
  return true;
}

}  // namespace ftbdd

#pragma once

#include "logic/graph.hpp"
#include "support/budget.hpp"

namespace ftbdd {

// Copies the reachable part of a graph, with `make(node, result, image)` giving each node's image.
template <class Make>
Formulas rebuild(const Graph& graph, std::span<const Lit> roots, const std::vector<uint32_t>& uses,
                 const Budget& budget, Make& make) {
  Ticker ticker(budget);
  Formulas result{Graph::sized_like(graph), {}};
  std::vector<Lit> images(graph.size(), kLitFalse);
  const auto image = [&](Lit lit) { return images[node_of(lit)] ^ sign_of(lit); };
  for (uint32_t node = 1; node < graph.size(); ++node) {
    if (uses[node] == 0) continue;
    ticker.tick(1 + graph.arguments(node).size());
    images[node] = make(node, result.graph, image);
  }
  for (const Lit root : roots) result.roots.push_back(image(root));
  return result;
}

}  // namespace ftbdd

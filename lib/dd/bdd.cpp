#include "dd/bdd.hpp"

#include <algorithm>

#include "support/at_least.hpp"

namespace ftbdd::dd {

Edge Bdd::copy_of(const Diagram& diagram, Edge root) {
  Ticker ticker(budget_);
  Buffer<Edge> copies(table_.memory(), diagram.nodes.size());
  const auto copy = [&](Edge edge) { return copies[index_of(edge)] ^ complement_bit(edge); };
  auto level = static_cast<Level>(diagram.layers.size());
  for (const Diagram::Layer& layer : diagram.layers) {
    --level;
    for (uint32_t at = layer.first; at < layer.end; ++at) {
      copies[at] = node(level, copy(diagram.nodes[at].high), copy(diagram.nodes[at].low));
      ticker.tick();
    }
  }
  return copy(root);
}

Edge Bdd::apply(Binary op, Edge f, Edge g) {
  sweep_.start(op, f, g);
  return *sweep_.run(UINT64_MAX);
}

Edge Bdd::at_least(size_t min, std::span<const Edge> operands) {
  if (min > operands.size()) return kFalse;
  std::vector<Edge> sorted(operands.begin(), operands.end());
  std::ranges::sort(sorted, std::greater{}, [&](Edge edge) { return table_.level(edge); });
  std::vector<Edge> reached(min + 1, kFalse);
  reached[0] = kTrue;
  for_each_at_least_step(min, sorted.size(), [&](size_t operand, size_t k) {
    reached[k] = disjoin(reached[k], conjoin(sorted[operand], reached[k - 1]));
  });
  return reached[min];
}

Edge Bdd::restrict(Edge f, Level level, bool value) {
  return transform(f, [&](Level at, Edge high, Edge low) {
    if (at != level) return node(at, high, low);
    return value ? high : low;
  });
}

Edge Bdd::exists(Edge f, std::span<const Level> levels) {
  std::vector<Level> sorted(levels.begin(), levels.end());
  std::ranges::sort(sorted);
  return transform(f, [&](Level at, Edge high, Edge low) {
    return std::ranges::binary_search(sorted, at) ? disjoin(high, low) : node(at, high, low);
  });
}

}  // namespace ftbdd::dd

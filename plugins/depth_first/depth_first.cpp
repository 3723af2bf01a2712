// Blocks in the order in which a depth-first walk meets them, which keeps related events close.

#include <algorithm>
#include <array>

#include "common/kit.hpp"

namespace ftbdd::kit {
namespace {

enum class Start { kLeftmost, kRightmost, kEventsFirst, kMostSharedFirst };

constexpr std::array kOptions{
    choice("visit", "leftmost|rightmost|events-first|most-shared-first", "\"leftmost\"",
           "Which argument of a gate is visited first."),
    option(FTBDD_OPTION_BOOLEAN, "shallow_last", "false",
           "Whether events that occur only in the upper half of the tree go to the end.")};

// Events near the top choose among large sub-trees. Tested first, each choice gets its own copy of
// the sub-trees' product; tested last, they all share one.
void put_shallow_last(const Graph& graph, std::vector<uint32_t>& order) {
  std::vector<uint32_t> depths(graph.top() + 1);
  for (uint32_t gate = graph.top(); !graph.is_block(gate); --gate) {
    for (const uint32_t node : graph.arguments(gate))
      depths[node] = std::max(depths[node], depths[gate] + 1);
  }
  const uint32_t deepest = std::ranges::max(depths);
  std::stable_partition(order.begin(), order.end(),
                        [&](uint32_t block) { return 2 * depths[block] > deepest; });
}

std::vector<uint32_t> order_depth_first(Host host, const Graph& graph, uint64_t /*seed*/) {
  const auto start = host.choice<Start>("visit");
  const std::vector<uint32_t> parents = graph.count_parents();
  const auto choose = [&](std::span<uint32_t> rest, bool first_time) {
    if (!first_time) return;
    if (start == Start::kRightmost) {
      std::ranges::reverse(rest);
    } else if (start == Start::kEventsFirst) {
      std::stable_partition(rest.begin(), rest.end(),
                            [&](uint32_t node) { return graph.is_block(node); });
    } else if (start == Start::kMostSharedFirst) {
      std::ranges::stable_sort(rest, std::greater{}, [&](uint32_t node) { return parents[node]; });
    }
  };
  std::vector<uint32_t> order;
  walk(graph, choose, [&](uint32_t node) {
    if (graph.is_block(node)) order.push_back(node);
  });
  if (host.option("shallow_last") != 0) put_shallow_last(graph, order);
  return order;
}

constexpr ftbdd_plugin kPlugin = ordering<order_depth_first>(
    describe("depth-first", "Orders events as a depth-first walk meets them.", kOptions));

}  // namespace
}  // namespace ftbdd::kit

const ftbdd_plugin* ftbdd_plugin_entry() { return &ftbdd::kit::kPlugin; }

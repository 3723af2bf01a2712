// An order that was found before, or that the user knows to be good, by the names of its events.
//
// A model has an order for each module, and the modules change when the model does. So each takes
// the order of the file that has the most events in common with it, for their two sizes.

#include <algorithm>
#include <array>
#include <numeric>
#include <unordered_map>

#include "common/kit.hpp"
#include "order_file.hpp"

namespace ftbdd::kit {
namespace {

constexpr std::array kOptions{
    option(FTBDD_OPTION_PATH, "file", "\"\"",
           "A table that --table order wrote, or a list with the name of an event on each line. "
           "Without it, events stay in the order in which the model gives them.")};

using BlockOfEvent = std::unordered_map<std::string_view, uint32_t>;

const OrderFile::Order* most_alike(const OrderFile& file, const BlockOfEvent& blocks,
                                   const std::string& gates) {
  const OrderFile::Order* best = nullptr;
  std::pair<double, bool> best_merit{0, true};
  for (const OrderFile::Order& order : file.orders) {
    const auto common = static_cast<double>(
        std::ranges::count_if(order.events, [&](auto event) { return blocks.contains(event); }));
    const double all = static_cast<double>(order.events.size() + blocks.size()) - common;
    const std::pair merit{common / all, order.gates == gates};
    if (merit <= best_merit) continue;
    best = &order;
    best_merit = merit;
  }
  return best;
}

// A block that the order lacks goes beside its neighbour in a depth-first walk.
std::vector<uint32_t> with_newcomers(const Graph& graph, const std::vector<uint32_t>& known) {
  constexpr size_t kUnknown = SIZE_MAX;
  std::vector<size_t> places(graph.block_count(), kUnknown);
  for (size_t place = known.size(); place-- > 0;) places[known[place]] = place;
  std::vector<uint32_t> order;
  const auto known_first = [&](std::span<uint32_t> rest, bool first_time) {
    if (!first_time) return;
    std::stable_partition(rest.begin(), rest.end(), [&](uint32_t node) {
      return graph.is_block(node) && places[node] != kUnknown;
    });
  };
  // For a known block, the last one that was met; so a newcomer follows an argument of its gate.
  size_t neighbour = 0;
  std::vector<std::pair<size_t, bool>> ranks(places.size());
  walk(graph, known_first, [&](uint32_t node) {
    if (!graph.is_block(node)) return;
    if (places[node] != kUnknown) neighbour = places[node];
    ranks[node] = {neighbour, places[node] == kUnknown};
    order.push_back(node);
  });
  std::ranges::stable_sort(order, {}, [&](uint32_t block) { return ranks[block]; });
  return order;
}

std::vector<uint32_t> order_as_fixed(Host host, const Graph& graph, uint64_t /*seed*/) {
  const std::string path = host.text("file");
  std::vector<uint32_t> known;
  if (path.empty()) {
    known.resize(graph.block_count());
    std::iota(known.begin(), known.end(), 0U);
    return known;
  }
  const OrderFile file(host.file("file"));
  if (!file.problem.empty()) host.fail((path + ':' + file.problem).c_str());
  BlockOfEvent blocks;
  for (uint32_t block = 0; block < graph.block_count(); ++block) {
    for (const char* name : host.event_names(block)) blocks.emplace(name, block);
  }
  host.check();
  if (const auto* order =
          most_alike(file, blocks, std::to_string(graph.top() - graph.block_count()))) {
    for (const std::string_view event : order->events) {
      if (const auto block = blocks.find(event); block != blocks.end())
        known.push_back(block->second);
    }
  }
  return with_newcomers(graph, known);
}

constexpr ftbdd_plugin kPlugin = ordering<order_as_fixed>(describe(
    "fixed", "Orders events as a file lists them, and finds a place for others.", kOptions));

}  // namespace
}  // namespace ftbdd::kit

const ftbdd_plugin* ftbdd_plugin_entry() { return &ftbdd::kit::kPlugin; }

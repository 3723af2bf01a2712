#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>

#include "cutsets/family.hpp"

namespace ftbdd {
namespace {

using BigCount = boost::multiprecision::cpp_int;

// Counts the sets of each order in turn, with one pass over the nodes for each. A count is `words`
// machine words wide; if that proves too few, there is no result.
std::optional<std::vector<BigCount>> count_by_order(const Family& family, size_t words,
                                                    const Budget& budget) {
  const dd::Diagram& diagram = family.diagram;
  size_t widest_item = 1;
  for (const Family::Item& item : family.items) widest_item = std::max(widest_item, item.size());
  // Rows for the last few orders. The two terminals come first, and then the nodes.
  const size_t row_size = (diagram.nodes.size() + 1) * words;
  Buffer<uint64_t> rows(budget.memory(), (widest_item + 1) * row_size);
  const auto row = [&](size_t order) { return &rows[order % (widest_item + 1) * row_size]; };
  const auto place = [&](dd::Edge edge) {
    return (edge / 2 + (edge != dd::kEmpty ? 1 : 0)) * words;
  };

  Ticker ticker(budget);
  std::vector<BigCount> counts;
  for (size_t order = 0, empty_rows = 0; empty_rows < widest_item; ++order) {
    uint64_t* const current = row(order);
    current[place(dd::kBase)] = order == 0 ? 1 : 0;
    uint64_t any = order == 0 ? 1 : 0;
    bool overflow = false;
    for (const dd::Diagram::Layer& layer : diagram.layers) {
      const uint64_t* const shorter =
          row(order + widest_item + 1 - family.items[layer.variable].size());
      for (uint32_t node = layer.first; node < layer.end; ++node) {
        const uint64_t* high = shorter + place(diagram.nodes[node].high);
        const uint64_t* low = current + place(diagram.nodes[node].low);
        uint64_t* sum = current + place(2 * node);
        bool carry = false;
        for (size_t word = 0; word < words; ++word) {
          const bool first = __builtin_add_overflow(high[word], low[word], &sum[word]);
          carry = __builtin_add_overflow(sum[word], carry ? 1U : 0U, &sum[word]) || first;
          any |= sum[word];
        }
        overflow = overflow || carry;
      }
      ticker.tick(layer.end - layer.first);
    }
    if (overflow) return {};
    const uint64_t* total = current + place(family.root());
    import_bits(counts.emplace_back(), total, total + words, 64, false);
    empty_rows = any == 0 ? empty_rows + 1 : 0;
  }
  return counts;
}

}  // namespace

Counts count_sets(std::span<const Family* const> families, const Budget& budget) {
  std::vector<BigCount> by_order;
  for (const Family* family : families) {
    std::optional<std::vector<BigCount>> counts;
    for (size_t words = 1; !counts; words *= 2) counts = count_by_order(*family, words, budget);
    by_order.resize(std::max(by_order.size(), counts->size()));
    for (size_t order = 0; order < counts->size(); ++order) by_order[order] += (*counts)[order];
  }
  while (!by_order.empty() && by_order.back() == 0) by_order.pop_back();
  Counts result;
  BigCount total;
  for (const BigCount& count : by_order) {
    total += count;
    result.by_order.push_back(count.str());
  }
  result.total = total.str();
  return result;
}

}  // namespace ftbdd

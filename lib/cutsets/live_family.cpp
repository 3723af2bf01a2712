#include "cutsets/live_family.hpp"

#include <cmath>
#include <numeric>

#include "support/threads.hpp"

namespace ftbdd {
namespace {

using dd::Edge;

class ModuleExpansion {
 public:
  ModuleExpansion(dd::Zbdd& zbdd, std::span<const Edge> modules)
      : zbdd_(zbdd),
        modules_(modules),
        plain_(zbdd.table().memory(), zbdd.table().size()),
        cache_(zbdd.table().memory()) {}

  // Each set of f joined with each of `then`, and beside them the sets of `otherwise`. A minimal
  // family holds the empty set only if it holds nothing else, so the two never collide.
  Edge expand(Edge f, Edge then, Edge otherwise) {
    if (f == dd::kEmpty || then == dd::kEmpty) return otherwise;
    if (f == dd::kBase) return then;
    const bool plain = then == dd::kBase && otherwise == dd::kEmpty;
    Entry entry{f, then, otherwise, dd::kEmpty};
    if (plain && plain_[dd::index_of(f)] != 0) return plain_[dd::index_of(f)] - 1;
    if (const Entry& old = cache_.slot(entry.hash());
        old.f == f && old.then == then && old.otherwise == otherwise) {
      return old.result;
    }
    zbdd_.tick();
    const dd::Node node = zbdd_.table()[f];
    const Edge high = expand(node.high, then, dd::kEmpty);
    const Edge low = expand(node.low, then, otherwise);
    const Edge module = modules_[node.level];
    entry.result =
        module == dd::kNoEdge ? zbdd_.node(node.level, high, low) : expand(module, high, low);
    if (plain) {
      plain_[dd::index_of(f)] = entry.result + 1;
    } else {
      cache_.grow_to(std::min(++misses_, 4 * plain_.size()));
      cache_.slot(entry.hash()) = entry;
    }
    return entry.result;
  }

 private:
  struct Entry {
    Edge f;
    Edge then;
    Edge otherwise;
    Edge result;

    uint64_t hash() const { return hash_pair(f, then) + otherwise * 0xD6E8FEB86659FD93ULL; }
  };

  dd::Zbdd& zbdd_;
  std::span<const Edge> modules_;
  Buffer<Edge> plain_;
  dd::Cache<Entry> cache_;
  size_t misses_ = 0;
};

}  // namespace

Edge expand_modules(dd::Zbdd& zbdd, Edge root, std::span<const Edge> modules) {
  if (std::ranges::all_of(modules, [](Edge module) { return module == dd::kNoEdge; })) return root;
  return ModuleExpansion(zbdd, modules).expand(root, dd::kBase, dd::kEmpty);
}

LiveFamily::LiveFamily(const Family& family, const Budget& budget) : LiveFamily(budget) {
  const dd::Diagram& diagram = family.diagram;
  Buffer<Edge> copies(budget.memory(), diagram.nodes.size());
  const auto copy = [&](Edge edge) { return dd::is_terminal(edge) ? edge : copies[edge / 2]; };
  items.resize(diagram.layers.size());
  auto level = static_cast<dd::Level>(items.size());
  for (const dd::Diagram::Layer& layer : diagram.layers) {
    items[--level] = family.items[layer.variable];
    for (uint32_t node = layer.first; node < layer.end; ++node) {
      zbdd->tick();
      copies[node] =
          zbdd->node(level, copy(diagram.nodes[node].high), copy(diagram.nodes[node].low));
    }
  }
  root = copy(family.root());
}

void LiveFamily::truncate(const Cutoff& cutoff, const ItemWeight& weight) {
  keep_within(cutoff, weight, [](const Family::Item& item) { return item.size(); });
}

void LiveFamily::sift(const Sieve& sieve) {
  keep_within(
      sieve.cutoff, [&](const Family::Item& item) { return sieve[item[0]].weight; },
      [&](const Family::Item& item) -> size_t { return sieve[item[0]].counts ? 1 : 0; });
}

void LiveFamily::keep_within(const Cutoff& cutoff, const ItemWeight& weight,
                             const std::function<size_t(const Family::Item&)>& order_of) {
  const auto keep_cheap = [&](dd::Cost limit, const auto& cost_of_item) {
    std::vector<dd::Cost> costs;
    for (const Family::Item& item : items) costs.push_back(item.empty() ? 0 : cost_of_item(item));
    with_stack_for(items.size(),
                   [&] { root = dd::Truncation(*zbdd, costs).truncate(root, limit); });
  };
  if (cutoff.max_order) {
    const dd::OrderLimit order(*cutoff.max_order);
    keep_cheap(order.limit, [&](const Family::Item& item) {
      return static_cast<dd::Cost>(order_of(item)) * order.per_event;
    });
  }
  if (cutoff.probability > 0) {
    keep_cheap(dd::cost_limit(cutoff.probability), [&](const Family::Item& item) {
      const double probability = weight(item);
      return std::isnan(probability) ? 0 : dd::cost_of(probability);
    });
  }
}

void LiveFamily::drop_contradictions() {
  std::vector<bool> opposes_next(items.size());
  for (size_t level = 0; level + 1 < items.size(); ++level) {
    opposes_next[level] = items[level].size() == 1 && items[level + 1].size() == 1 &&
                          items[level][0] == !items[level + 1][0];
  }
  if (std::ranges::find(opposes_next, true) == opposes_next.end() || dd::is_terminal(root)) return;
  // Children have lower indices, so one pass upward rewrites everything.
  Buffer<Edge> rewritten(zbdd->table().memory(), dd::index_of(root) + size_t{1});
  const auto image = [&](Edge f) { return dd::is_terminal(f) ? f : rewritten[dd::index_of(f)]; };
  for (Edge f = 2; f <= root; f += 2) {
    zbdd->tick();
    const dd::Node node = zbdd->table()[f];
    Edge high = image(node.high);
    if (opposes_next[node.level]) high = zbdd->split(high, node.level + 1).without;
    const bool same = high == node.high && image(node.low) == node.low;
    rewritten[dd::index_of(f)] = same ? f : zbdd->node(node.level, high, image(node.low));
  }
  root = image(root);
}

Family LiveFamily::freeze(const Budget& budget) const {
  std::vector<uint32_t> levels(items.size());
  std::iota(levels.begin(), levels.end(), 0U);
  Family family{dd::Diagram::extract(zbdd->table(), {&root, 1}, levels, budget), {}};
  for (dd::Diagram::Layer& layer : family.diagram.layers) {
    family.items.push_back(items[layer.variable]);
    layer.variable = static_cast<uint32_t>(family.items.size() - 1);
  }
  return family;
}

}  // namespace ftbdd

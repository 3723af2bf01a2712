#include "cutsets/family.hpp"

#include <algorithm>
#include <cmath>

#include "dd/truncation.hpp"

namespace ftbdd {
namespace {

using dd::Edge;

// Multiplies in a fixed order, so that equal sets tie whatever the order of the levels.
void describe(const Family& family, std::span<const double> weights,
              std::span<const uint32_t> items, WeightedSet& set) {
  std::vector<double> factors;
  set.literals.clear();
  set.probability = 1;
  for (const uint32_t item : items) {
    set.literals.insert(set.literals.end(), family.items[item].begin(), family.items[item].end());
    if (std::isnan(weights[item])) {
      set.probability = kUndefined;
    } else {
      factors.push_back(weights[item]);
    }
  }
  std::ranges::sort(factors, std::greater{});
  for (const double factor : factors) set.probability *= factor;
}

// Follows the best path from each branch that an earlier path passed by.
class BestFirst {
 public:
  BestFirst(const Family& family, std::span<const double> weights, double cutoff,
            const Budget& budget)
      : family_(family),
        weights_(weights),
        limit_(cutoff > 0 ? dd::cost_limit(cutoff) : dd::kNoCostLimit),
        ticker_(budget),
        best_(budget.memory(), family.diagram.nodes.size()),
        links_(budget.memory(), 1),
        open_(budget.memory()) {
    for (const dd::Diagram::Layer& layer : family.diagram.layers) {
      const Rank own = rank_of(layer.variable);
      for (uint32_t node = layer.first; node < layer.end; ++node) {
        const auto [high, low] = family.diagram.nodes[node];
        best_[node] = std::max(own * best(high), best(low));
      }
      ticker_.tick(layer.end - layer.first);
    }
    pass_by({{}, {0, 0}, family.root(), {0, kNoItem}});
  }

  bool next(WeightedSet& set, size_t still_wanted) {
    if (open_.empty()) return false;
    if (open_.size() > 4 * still_wanted + 1024) keep_best(still_wanted);
    std::ranges::pop_heap(open_, {}, &Branch::merit);
    Branch at = open_.back();
    open_.pop_back();
    for (uint32_t path = link(at.last);; path = link(at.last)) {
      if (at.edge == dd::kBase) return finish(path, set);
      ticker_.tick();
      const uint32_t item = family_.diagram.layers[family_.diagram.layer_of(at.edge)].variable;
      const auto [high, low] = family_.diagram.nodes[at.edge / 2];
      const Branch with{{}, at.so_far * rank_of(item), high, {path, item}};
      const Branch without{{}, at.so_far, low, {path, kNoItem}};
      const bool take = low == dd::kEmpty || !(rank_of(item) * best(high) < best(low));
      pass_by(take ? without : with);
      at = take ? with : without;
    }
  }

 private:
  static constexpr uint32_t kNoItem = UINT32_MAX;

  // Integer costs make equal probabilities tie exactly; the shorter set is then the better.
  struct Rank {
    dd::Cost cost;
    uint32_t order;

    Rank operator*(Rank other) const {
      return {std::min(cost + other.cost, dd::kNoCostLimit), order + other.order};
    }
    std::strong_ordering operator<=>(const Rank& other) const {
      return std::pair(other.cost, other.order) <=> std::pair(cost, order);
    }
    bool operator==(const Rank&) const = default;
  };
  struct Link {
    uint32_t previous;
    uint32_t item;
  };
  struct Branch {
    Rank bound;
    Rank so_far;
    Edge edge;
    Link last;
    uint64_t serial = 0;  // among equals the earlier goes first, whatever else is open

    std::pair<Rank, uint64_t> merit() const { return {bound, ~serial}; }
  };

  Rank rank_of(uint32_t item) const {
    return {std::isnan(weights_[item]) ? 0 : dd::cost_of(weights_[item]),
            static_cast<uint32_t>(family_.items[item].size())};
  }
  Rank best(Edge edge) const {
    return edge == dd::kEmpty ? Rank{2 * dd::kNoCostLimit, 0} : best_[edge / 2];
  }

  uint32_t link(Link last) {
    if (last.item == kNoItem) return last.previous;
    links_.push_back(last);
    return static_cast<uint32_t>(links_.size() - 1);
  }

  void pass_by(Branch branch) {
    if (branch.edge == dd::kEmpty) return;
    branch.bound = branch.so_far * best(branch.edge);
    if (branch.bound.cost > limit_) return;
    branch.serial = passed_++;
    open_.push_back(branch);
    std::ranges::push_heap(open_, {}, &Branch::merit);
  }

  void keep_best(size_t count) {
    std::ranges::nth_element(open_, open_.begin() + count, std::greater{}, &Branch::merit);
    open_.resize(count);
    std::ranges::make_heap(open_, {}, &Branch::merit);
  }

  bool finish(uint32_t path, WeightedSet& set) const {
    std::vector<uint32_t> items;
    for (; path != 0; path = links_[path].previous) items.push_back(links_[path].item);
    describe(family_, weights_, items, set);
    return true;
  }

  const Family& family_;
  std::span<const double> weights_;
  dd::Cost limit_;
  uint64_t passed_ = 0;
  Ticker ticker_;
  Buffer<Rank> best_;
  Buffer<Link> links_;
  Buffer<Branch> open_;
};

}  // namespace

void visit_most_probable(const Family& family, std::span<const double> weights, size_t count,
                         double cutoff, const Budget& budget,
                         const std::function<void(WeightedSet&)>& visit) {
  if (count == 0) return;
  BestFirst search(family, weights, cutoff, budget);
  WeightedSet set;
  for (size_t left = std::min<size_t>(count, UINT32_MAX); left > 0 && search.next(set, left);
       --left) {
    visit(set);
  }
}

FamilyCursor::FamilyCursor(const Family& family, std::span<const double> weights)
    : family_(family), weights_(weights) {}

bool FamilyCursor::next(WeightedSet& set) {
  const dd::Diagram& diagram = family_.diagram;
  path_.reserve(diagram.layers.size());
  Edge edge = std::exchange(started_, true) ? dd::kEmpty : family_.root();
  for (; edge == dd::kEmpty; path_.pop_back()) {
    if (path_.empty()) return false;
    edge = diagram.nodes[path_.back().node / 2].low;
  }
  for (; edge != dd::kBase; edge = diagram.nodes[edge / 2].high) {
    path_.push_back({edge, diagram.layers[diagram.layer_of(edge)].variable});
  }
  std::vector<uint32_t> items;
  items.reserve(path_.size());
  for (const Choice& choice : path_) items.push_back(choice.item);
  describe(family_, weights_, items, set);
  return true;
}

}  // namespace ftbdd

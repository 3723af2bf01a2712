#include <algorithm>
#include <array>
#include <bit>
#include <boost/multiprecision/cpp_int.hpp>

#include "cutsets/family.hpp"

namespace ftbdd {
namespace {

using BigCount = boost::multiprecision::cpp_int;

// Counts each node's sets by order, in one pass up. A node takes over the tally of a child that has
// no other parent left, so a long chain costs no more than its length.
class OrderCounter {
 public:
  // A count is `words` machine words wide.
  OrderCounter(const Family& family, size_t words, const Budget& budget)
      : family_(family),
        words_(words),
        ticker_(budget),
        tallies_(budget.memory(), family.diagram.nodes.size()),
        parents_left_(budget.memory(), family.diagram.nodes.size()),
        pool_(budget.memory(), words) {}

  // False, with nothing added, if the counts prove too narrow.
  bool add_to(std::vector<BigCount>& by_order) {
    const dd::Diagram& diagram = family_.diagram;
    for (size_t node = 1; node < diagram.nodes.size(); ++node) {
      ++parents_left_[diagram.nodes[node].high / 2];
      ++parents_left_[diagram.nodes[node].low / 2];
    }
    tallies_[0] = open(0, 1);
    *count(tallies_[0], 0) = 1;
    for (const dd::Diagram::Layer& layer : diagram.layers) {
      const auto events = static_cast<uint32_t>(family_.items[layer.variable].size());
      for (uint32_t node = layer.first; node < layer.end; ++node) {
        tallies_[node] = combine(diagram.nodes[node], events);
        if (overflow_) return false;
      }
    }
    const Tally& top = tallies_[family_.root() / 2];
    by_order.resize(std::max<size_t>(by_order.size(), top.end));
    for (uint32_t order = top.lowest; order < top.end; ++order) {
      BigCount own;
      import_bits(own, count(top, order), count(top, order) + words_, 64, false);
      by_order[order] += own;
    }
    return true;
  }

 private:
  // The counts of the orders [lowest, end), in a ring whose other places hold 0. A ring can grow at
  // either end, and turning it raises every order.
  struct Tally {
    uint32_t first;  // the ring's place in the pool
    uint32_t mask;   // its size, less 1
    uint32_t turn;
    uint32_t lowest;
    uint32_t end;

    uint32_t width() const { return end - lowest; }
    Tally raised(uint32_t by) const { return {first, mask, turn - by, lowest + by, end + by}; }
  };

  uint64_t* count(const Tally& tally, uint32_t order) {
    return &pool_[(tally.first + size_t{(order + tally.turn) & tally.mask}) * words_];
  }

  Tally open(uint32_t lowest, uint32_t end) {
    const uint32_t size = std::bit_ceil(end - lowest);
    uint32_t& spare = spare_rings_[std::countr_zero(size)];
    size_t first = spare;
    if (spare != 0) {
      spare = static_cast<uint32_t>(pool_[first * words_]);
    } else {
      first = pool_.size() / words_;
      if (first + size > UINT32_MAX) throw std::bad_alloc();
      pool_.resize((first + size) * words_);
    }
    std::fill_n(&pool_[first * words_], size * words_, 0);
    return {static_cast<uint32_t>(first), size - 1, 0, lowest, end};
  }

  // A spare ring holds the place of the next one of its size.
  void close(const Tally& tally) {
    pool_[tally.first * words_] =
        std::exchange(spare_rings_[std::countr_one(tally.mask)], tally.first);
  }

  void add(const Tally& sum, const Tally& term) {
    ticker_.tick(term.width() * words_);
    for (uint32_t order = term.lowest; order < term.end; ++order) {
      uint64_t* to = count(sum, order);
      const uint64_t* from = count(term, order);
      bool carry = false;
      for (size_t word = 0; word < words_; ++word) {
        const bool first = __builtin_add_overflow(to[word], from[word], &to[word]);
        carry = __builtin_add_overflow(to[word], carry ? 1U : 0U, &to[word]) || first;
      }
      overflow_ = overflow_ || carry;
    }
  }

  Tally combine(dd::Diagram::Branches node, uint32_t events) {
    struct Child {
      Tally tally;
      bool done;  // no other parent needs it
    };
    const auto child = [&](dd::Edge edge, uint32_t more) {
      return Child{tallies_[edge / 2].raised(more),
                   edge > dd::kBase && --parents_left_[edge / 2] == 0};
    };
    Child heir = child(node.high, events);
    Child other = node.low != dd::kEmpty ? child(node.low, 0)
                                         : Child{{0, 0, 0, heir.tally.end, heir.tally.end}, false};
    const uint32_t lowest = std::min(heir.tally.lowest, other.tally.lowest);
    const uint32_t end = std::max(heir.tally.end, other.tally.end);
    const auto has_room = [&](const Child& each) {
      return each.done && end - lowest <= each.tally.mask + 1 && node.high != node.low;
    };
    if (has_room(other) && (!has_room(heir) || other.tally.width() > heir.tally.width())) {
      std::swap(heir, other);
    }
    Tally sum{heir.tally.first, heir.tally.mask, heir.tally.turn, lowest, end};
    if (!has_room(heir)) {
      sum = open(lowest, end);
      add(sum, heir.tally);
    }
    add(sum, other.tally);
    if (heir.done && !has_room(heir)) close(heir.tally);
    if (other.done) close(other.tally);
    return sum;
  }

  const Family& family_;
  size_t words_;
  Ticker ticker_;
  Buffer<Tally> tallies_;  // by node; the terminal's is that of the empty set
  Buffer<uint32_t> parents_left_;
  Buffer<uint64_t> pool_;                   // no ring starts at 0
  std::array<uint32_t, 32> spare_rings_{};  // by the logarithm of their size
  bool overflow_ = false;
};

}  // namespace

Counts count_sets(std::span<const Family* const> families, const Budget& budget) {
  std::vector<BigCount> by_order;
  for (const Family* family : families) {
    if (family->root() == dd::kEmpty) continue;
    for (size_t words = 1; !OrderCounter(*family, words, budget).add_to(by_order);) words *= 2;
  }
  Ticker ticker(budget);
  Counts result;
  BigCount total;
  for (const BigCount& count : by_order) {
    total += count;
    result.by_order.push_back(count.str());
    ticker.tick(result.by_order.back().size());
  }
  result.total = total.str();
  return result;
}

}  // namespace ftbdd

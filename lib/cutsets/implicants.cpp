#include "cutsets/implicants.hpp"

#include "dd/bdd.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

using dd::Edge;

// Morreale's decomposition. The BDD's level l has the ZBDD's levels 2l and, negated, 2l + 1.
class PrimeImplicants {
 public:
  PrimeImplicants(dd::Bdd& bdd, dd::Zbdd& zbdd)
      : bdd_(bdd), zbdd_(zbdd), known_(bdd.table().memory()) {}

  Edge of(Edge f) {
    if (dd::is_terminal(f)) return f;
    if (f >= known_.size()) known_.resize(2 * bdd_.table().size(), dd::kNoEdge);
    if (known_[f] != dd::kNoEdge) return known_[f];
    zbdd_.tick();
    const dd::Node node = bdd_.table()[f];
    const Edge high = node.high ^ dd::complement_bit(f);
    const Edge low = node.low ^ dd::complement_bit(f);
    const Edge either_way = of(bdd_.conjoin(high, low));
    const Edge if_false = zbdd_.subtract(of(low), either_way);
    const Edge if_true = zbdd_.subtract(of(high), either_way);
    const Edge rest = zbdd_.node(2 * node.level + 1, if_false, either_way);
    return known_[f] = zbdd_.node(2 * node.level, if_true, rest);
  }

 private:
  dd::Bdd& bdd_;
  dd::Zbdd& zbdd_;
  Buffer<Edge> known_;
};

}  // namespace

LiveFamily significant_products(const dd::Diagram& diagram, Edge root,
                                const std::function<uint32_t(uint32_t)>& positive_literal,
                                const std::vector<bool>& significant, const Budget& budget) {
  LiveFamily family(budget);
  for (size_t layer = diagram.layers.size(); layer-- > 0;) {
    const uint32_t literal = positive_literal(diagram.layers[layer].variable);
    family.items.push_back({literal});
    family.items.push_back({literal + 1});
  }
  dd::Bdd bdd(budget);
  const Edge widened =
      bdd.transform(bdd.copy_of(diagram, root), [&](dd::Level level, Edge high, Edge low) {
        const bool positive = significant[family.items[2 * size_t{level}][0]];
        const bool negative = significant[family.items[2 * size_t{level} + 1][0]];
        if (positive && negative) return bdd.node(level, high, low);
        const Edge either = bdd.disjoin(high, low);
        return bdd.node(level, negative ? high : either, positive ? low : either);
      });
  with_stack_for(family.items.size(),
                 [&] { family.root = PrimeImplicants(bdd, *family.zbdd).of(widened); });
  return family;
}

Family significant_products(const dd::Diagram& bdd, const std::vector<bool>& significant,
                            const Budget& budget) {
  const auto positive_literal = [](uint32_t variable) { return 2 * variable; };
  return significant_products(bdd, bdd.roots[0], positive_literal, significant, budget)
      .freeze(budget);
}

}  // namespace ftbdd

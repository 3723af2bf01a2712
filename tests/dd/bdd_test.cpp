#include <array>
#include <numeric>

#include "dd/reordering.hpp"
#include "dd/tables.hpp"
#include "support/error.hpp"

namespace ftbdd::test {
namespace {

using dd::Bdd;
using dd::Edge;

// `variables` says, for each level, which bit of a state it tests.
Bits read(const Bdd& bdd, Edge root, const std::vector<dd::Level>& variables) {
  return tabulate([&](uint32_t state) {
    Edge edge = root;
    while (!dd::is_terminal(edge)) {
      const dd::Node node = bdd.table()[edge];
      edge = ((state >> variables[node.level] & 1U) != 0 ? node.high : node.low) ^
             dd::complement_bit(edge);
    }
    return edge == dd::kTrue;
  });
}

// The pairs x(i) and x(pairs + i): exponential in this order, linear when each pair is adjacent.
Edge distant_pairs(Bdd& bdd, uint32_t pairs) {
  Edge any = dd::kFalse;
  for (uint32_t i = 0; i < pairs; ++i) {
    const Edge first = bdd.variable(i);
    any = bdd.disjoin(any, bdd.conjoin(first, bdd.variable(pairs + i)));
  }
  return any;
}

// Diagrams are canonical, so a right result is the very edge that its truth table builds.
TEST_CASE("operations match truth tables") {
  const Budget budget;
  Bdd bdd(budget);
  for_seeds(300, [&](Random& random) {
    const std::array bits{random_bits(random), ~random_bits(random), random_bits(random)};
    const std::array edges{build(bdd, bits[0]), build(bdd, bits[1]), build(bdd, bits[2])};
    const Bits& a = bits[0];
    const Bits& b = bits[1];
    const Bits& c = bits[2];
    const auto [f, g, h] = edges;
    CHECK((f ^ 1U) == build(bdd, ~a));
    CHECK(bdd.conjoin(f, g) == build(bdd, a & b));
    CHECK(bdd.apply(dd::Binary::kXor, f, g) == build(bdd, a ^ b));
    CHECK(bdd.disjoin(f, g) == build(bdd, a | b));
    CHECK(bdd.ite(f, g, h) == build(bdd, (a & b) | (~a & c)));
    for (int min = 0; min <= 4; ++min) {
      const auto enough = [&](uint32_t state) { return a[state] + b[state] + c[state] >= min; };
      CHECK(bdd.at_least(min, edges) == build(bdd, tabulate(enough)));
    }
    const std::array levels{random.below(kLevels), random.below(kLevels)};
    const uint32_t x = 1U << levels[0];
    const uint32_t y = 1U << levels[1];
    CHECK(bdd.restrict(g, levels[0], true) ==
          build(bdd, tabulate([&](uint32_t s) { return b[s | x]; })));
    CHECK(bdd.restrict(g, levels[0], false) ==
          build(bdd, tabulate([&](uint32_t s) { return b[s & ~x]; })));
    const auto somehow = [&](uint32_t s) { return a[s] || a[s ^ x] || a[s ^ y] || a[s ^ (x | y)]; };
    CHECK(bdd.exists(f, levels) == build(bdd, tabulate(somehow)));
    if (random.chance(0.1)) bdd.collect();
  });
}

TEST_CASE("collection keeps the roots and nothing else") {
  for_seeds(40, [](Random& random) {
    const Budget budget;
    Bdd bdd(budget);
    std::vector<std::pair<Bits, dd::Root>> kept;
    for (int round = 0; round < 20; ++round) {
      Bits bits = random_bits(random);
      Edge edge = build(bdd, bits);
      if (!kept.empty()) {
        bits ^= kept[0].first;
        edge = bdd.apply(dd::Binary::kXor, edge, kept[0].second.edge());
      }
      kept.emplace_back(bits, dd::Root(bdd.table(), edge));
      random.shuffle(kept);
      if (random.chance(0.4)) kept.pop_back();
      bdd.collect();
      Bdd fresh(budget);
      for (const auto& [table, root] : kept) {
        CHECK(root.edge() == build(bdd, table));
        build(fresh, table);
      }
      CHECK(bdd.table().size() == fresh.table().size());
    }
  });
}

TEST_CASE("swapping blocks keeps every function, and the diagram canonical") {
  for_seeds(150, [](Random& random) {
    const Budget budget;
    Bdd bdd(budget);
    const std::array bits{random_bits(random), ~random_bits(random)};
    const dd::Root first(bdd.table(), build(bdd, bits[0]));
    const dd::Root second(bdd.table(), build(bdd, bits[1]));
    std::vector<uint32_t> sizes{1, 1, 2, 3};
    if (random.chance(0.5)) sizes.assign(kLevels, 1);
    random.shuffle(sizes);
    dd::Reordering reordering(bdd, sizes);
    for (uint32_t swaps = random.below(12); swaps > 0; --swaps)
      reordering.swap_blocks(random.below(sizes.size() - 1));
    std::vector<dd::Level> expected;
    for (size_t position = 0; position < sizes.size(); ++position) {
      const uint32_t block = reordering.block_at(position);
      const uint32_t start = std::accumulate(sizes.begin(), sizes.begin() + block, 0U);
      for (uint32_t i = 0; i < sizes[block]; ++i) expected.push_back(start + i);
    }
    const size_t nodes = reordering.node_count();
    const std::vector<dd::Level> variables = reordering.commit();
    CHECK(variables == expected);
    CHECK(read(bdd, first.edge(), variables) == bits[0]);
    CHECK(read(bdd, second.edge(), variables) == bits[1]);
    CHECK(bdd.table().size() == nodes + 1);
    std::vector<dd::Level> levels(kLevels);
    std::iota(levels.begin(), levels.end(), 0U);
    CHECK(build(bdd, read(bdd, first.edge(), levels)) == first.edge());
    CHECK(read(bdd, bdd.conjoin(first.edge(), second.edge()), variables) == (bits[0] & bits[1]));
  });
}

TEST_CASE("swaps bring an exponential diagram down to a linear one") {
  constexpr uint32_t kPairs = 8;
  const Budget budget;
  Bdd bdd(budget);
  const dd::Root root(bdd.table(), distant_pairs(bdd, kPairs));
  bdd.collect();
  dd::Reordering reordering(bdd, std::vector<uint32_t>(size_t{2} * kPairs, 1));
  CHECK(reordering.node_count() == (2U << kPairs) - 2);
  for (uint32_t i = 0; i < kPairs; ++i) {
    for (uint32_t position = kPairs + i; position > 2 * i + 1; --position)
      reordering.swap_blocks(position - 1);
  }
  CHECK(reordering.node_count() == 2 * kPairs);
}

TEST_CASE("a sweep can pause and go on, or be abandoned") {
  const Budget budget;
  Bdd bdd(budget);
  size_t pauses = 0;
  size_t abandoned = 0;
  for_seeds(100, [&](Random& random) {
    const Bits a = random_bits(random);
    const Bits b = ~random_bits(random);
    const Edge f = build(bdd, a);
    const Edge g = build(bdd, b);
    dd::Sweep& sweep = bdd.sweep();
    sweep.start(dd::Binary::kXor, f, g);
    abandoned += sweep.run(sweep.work() + 2) ? 0 : 1;
    sweep.start(dd::Binary::kAnd, f, g);
    std::optional<Edge> result;
    for (; !(result = sweep.run(sweep.work() + 1)); ++pauses) {
    }
    CHECK(*result == build(bdd, a & b));
    CHECK(bdd.apply(dd::Binary::kXor, f, g) == build(bdd, a ^ b));
  });
  check_often(pauses, 100);
  check_often(abandoned, 35);
}

TEST_CASE("a pruned conjunction errs only on the side that was asked for") {
  const Budget budget;
  size_t inexact = 0;
  for_seeds(200, [&](Random& random) {
    Bdd bdd(budget);
    const Bits a = ~random_bits(random);
    const Bits b = ~random_bits(random);
    const dd::Pruning pruning{
        {kLevels, {0.2, 0.8}}, 0.1 * random.fraction(), random.chance(0.5), random.chance(0.5)};
    const Edge f = build(bdd, a);
    bdd.sweep().start(dd::Binary::kAnd, f, build(bdd, b), &pruning);
    const Bits found = read(bdd, bdd.sweep().run(UINT64_MAX).value(), {0, 1, 2, 3, 4, 5, 6});
    CHECK((pruning.round_up ? a & b & ~found : found & ~(a & b)).none());
    if (found == (a & b)) return;
    CHECK(bdd.sweep().pruned());
    ++inexact;
  });
  CHECK(inexact > 20);
}

TEST_CASE("a limit unwinds an operation and leaves the diagram usable") {
  for_seeds(12, [](Random& random) {
    const bool cancels = random.chance(0.3);
    Budget budget(cancels ? SIZE_MAX : size_t{random.between(200, 2000)} << 10U);
    const auto control = std::make_shared<Control>();
    budget.start(0, 1, control);
    {
      Bdd bdd(budget);
      const Bits a = random_bits(random);
      const Bits b = ~random_bits(random);
      const dd::Root root(bdd.table(), build(bdd, a));
      control->cancelled = cancels;
      CHECK(until_stopped([&] { distant_pairs(bdd, 20); }).status ==
            (cancels ? FTBDD_CANCELLED : FTBDD_LIMIT_MEMORY));
      control->cancelled = false;
      bdd.collect();
      CHECK(root.edge() == build(bdd, a));
      CHECK(bdd.conjoin(root.edge(), build(bdd, b)) == build(bdd, a & b));
    }
    CHECK(budget.memory()->used() == 0);
  });
}

TEST_CASE("an extracted diagram copies back to the same function") {
  for_seeds(50, [](Random& random) {
    const Budget budget;
    Bdd bdd(budget);
    build(bdd, random_bits(random));
    const Bits bits = ~random_bits(random);
    const std::vector<uint32_t> names{0, 1, 2, 3, 4, 5, 6};
    const dd::Diagram diagram =
        dd::Diagram::extract(bdd.table(), std::array{build(bdd, bits)}, names, budget);
    std::vector<dd::Level> variables;
    for (const dd::Diagram::Layer& layer : diagram.layers)
      variables.insert(variables.begin(), layer.variable);
    Bdd copy(budget);
    CHECK(read(copy, copy.copy_of(diagram, diagram.roots[0]), variables) == bits);
    CHECK(copy.table().size() == diagram.size() + 1);
  });
}

}  // namespace
}  // namespace ftbdd::test

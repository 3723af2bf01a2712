#include "cutsets/exchange.hpp"

#include <algorithm>
#include <numeric>

#include "support/threads.hpp"

namespace ftbdd {
namespace {

// Evaluates the hypotheses with the events of a set true and all others false.
class Hypotheses {
 public:
  Hypotheses(const Problem& problem, const Budget& budget)
      : graph_(problem.graph), ticker_(budget), values_(graph_.size()) {
    std::vector<Lit> roots;
    for (const Exchange& exchange : problem.exchanges) roots.push_back(exchange.hypothesis);
    const std::vector<uint32_t> uses = graph_.count_uses(roots);
    for (uint32_t node = 1; node < graph_.size(); ++node) {
      if (uses[node] != 0) nodes_.push_back(node);
    }
  }

  void assume(std::span<const uint32_t> literals) {
    for (const uint32_t node : nodes_) {
      ticker_.tick();
      size_t count = 0;
      for (const Lit argument : graph_.arguments(node)) count += holds(argument) ? 1 : 0;
      switch (graph_.op(node)) {
        case Op::kAnd: values_[node] = count == graph_.arguments(node).size(); break;
        case Op::kXor: values_[node] = count == 1; break;
        case Op::kAtLeast: values_[node] = count >= graph_.value(node); break;
        default: values_[node] = std::ranges::find(literals, graph_.value(node)) != literals.end();
      }
    }
  }
  bool holds(Lit lit) const { return values_[node_of(lit)] != (sign_of(lit) != 0); }

 private:
  const Graph& graph_;
  Ticker ticker_;
  std::vector<uint32_t> nodes_;
  std::vector<bool> values_;
};

// False if the set is deleted.
bool exchange_in(std::vector<uint32_t>& literals, const Problem& problem, Hypotheses& hypotheses) {
  hypotheses.assume(literals);
  std::vector<uint32_t> gained;
  for (const Exchange& exchange : problem.exchanges) {
    if (!hypotheses.holds(exchange.hypothesis)) continue;
    if (exchange.target == kLitFalse) return false;
    for (const uint32_t source : exchange.source) std::erase(literals, source);
    if (exchange.target != kLitTrue)
      gained.push_back(problem.graph.value(node_of(exchange.target)));
  }
  literals.insert(literals.end(), gained.begin(), gained.end());
  return true;
}

}  // namespace

LiveFamily apply_exchanges(const Family& family, const Problem& problem, const Budget& budget) {
  std::vector<uint32_t> literals(2 * problem.stochastics->instances().size());
  std::iota(literals.begin(), literals.end(), 0U);
  if (!problem.ties.empty()) {
    std::ranges::stable_sort(literals, {}, [&](uint32_t literal) { return problem.ties[literal]; });
  }
  LiveFamily result(budget);
  std::vector<dd::Level> level_of(literals.size());
  for (const uint32_t literal : literals) {
    level_of[literal] = static_cast<dd::Level>(result.items.size());
    result.items.push_back({literal});
  }
  dd::Zbdd& zbdd = *result.zbdd;
  with_stack_for(literals.size(), [&] {
    Hypotheses hypotheses(problem, budget);
    const std::vector<double> no_weights(family.items.size());
    FamilyCursor cursor(family, no_weights);
    dd::Root sets(zbdd.table(), dd::kEmpty);
    for (WeightedSet set; cursor.next(set); zbdd.tick()) {
      if (!exchange_in(set.literals, problem, hypotheses)) continue;
      std::ranges::sort(set.literals, std::greater{},
                        [&](uint32_t each) { return level_of[each]; });
      dd::Edge chain = dd::kBase;
      for (const uint32_t literal : set.literals) {
        if (zbdd.level(chain) != level_of[literal])
          chain = zbdd.node(level_of[literal], chain, dd::kEmpty);
      }
      sets.set(zbdd.unite(sets.edge(), chain));
      if (zbdd.table().wants_collection(size_t{1} << 20U)) zbdd.collect();
    }
    result.root = zbdd.minimal(sets.edge());
  });
  return result;
}

Cutoff cutoff_before_exchanges(Cutoff cutoff, const Problem& problem,
                               std::span<const double> weights) {
  for (const Exchange& exchange : problem.exchanges) {
    for (const uint32_t source : exchange.source) cutoff.probability *= weights[source];
    if (!cutoff.max_order) continue;
    cutoff.max_order =
        std::min(*cutoff.max_order, UINT32_MAX / 2) + static_cast<uint32_t>(exchange.source.size());
  }
  return cutoff;
}

}  // namespace ftbdd

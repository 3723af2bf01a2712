#include "cutsets/sequences.hpp"

#include <algorithm>
#include <unordered_set>

namespace ftbdd {
namespace {

// By node, its value when nothing has failed.
std::vector<bool> values_at_rest(const Graph& graph) {
  std::vector<bool> values(graph.size());
  for (uint32_t node = 1; node < graph.size(); ++node) {
    if (!graph.is_gate(node)) continue;
    const auto arguments = graph.arguments(node);
    const auto count = static_cast<size_t>(std::ranges::count_if(
        arguments, [&](Formula each) { return values[node_of(each)] != (sign_of(each) != 0); }));
    values[node] = graph.holds_with(node, count);
  }
  return values;
}

// The last conjunct first.
std::vector<Formula> conjuncts_of(const Graph& graph, Formula formula) {
  std::vector<Formula> conjuncts;
  std::unordered_set<Formula> seen;
  for (std::vector pending{formula}; !pending.empty();) {
    const Formula next = pending.back();
    pending.pop_back();
    if (!seen.insert(next).second) continue;
    if (sign_of(next) == 0 && graph.op(node_of(next)) == Op::kAnd) {
      const auto arguments = graph.arguments(node_of(next));
      pending.insert(pending.end(), arguments.begin(), arguments.end());
    } else {
      conjuncts.push_back(next);
    }
  }
  return conjuncts;
}

class Recasting {
 public:
  Recasting(Graph& graph, const Budget& budget)
      : graph_(graph), at_rest_(values_at_rest(graph)), ticker_(budget) {}

  std::vector<Formula> sequences_in(Formula top) {
    // More than a plant has. Unions that are nested with successes could multiply without end.
    constexpr size_t kMostSequences = 10'000;
    if (is_success(top)) return {kTrueFormula};  // the empty set leaves no other
    std::vector<Formula> found{top};
    for (size_t at = 0; at < found.size() && found.size() < kMostSequences; ++at) {
      const Formula left = take_out_sequences(found[at], found);
      found[at] = left;
    }
    std::erase(found, kFalseFormula);
    return found;
  }

  Formula conjoined_from_end(Formula formula) {
    Sequence sequence = read(formula);
    Formula failures = kTrueFormula;
    for (const Formula each : sequence.failures) failures = graph_.conjoin(failures, each);
    sequence.successes.push_back(failures);
    return graph_.conjoin(sequence.successes);
  }

 private:
  struct Sequence {
    std::vector<Formula> failures;
    std::vector<Formula> successes;
  };

  // The only new gates that are asked about are unions of failures.
  bool is_success(Formula formula) const {
    return node_of(formula) < at_rest_.size() &&
           at_rest_[node_of(formula)] != (sign_of(formula) != 0);
  }

  Sequence read(Formula formula) {
    Sequence sequence;
    for (const Formula each : conjuncts_of(graph_, formula)) {
      ticker_.tick();
      (is_success(each) ? sequence.successes : sequence.failures).push_back(each);
    }
    return sequence;
  }

  // If its one failure is a union, moves out the members that negate a gate. Returns what is left.
  Formula take_out_sequences(Formula formula, std::vector<Formula>& taken) {
    const Sequence outer = read(formula);
    if (outer.failures.size() != 1) return formula;
    std::vector<Formula> members = conjuncts_of(graph_, negate(outer.failures[0]));
    std::ranges::reverse(members);
    std::vector<Formula> left;
    const auto is_gate = [&](Formula each) { return graph_.is_gate(node_of(each)); };
    const auto with_successes = [&](Formula failure) {
      return graph_.conjoin(graph_.conjoin(outer.successes), failure);
    };
    for (const Formula negation : members) {
      if (std::ranges::any_of(read(negate(negation)).successes, is_gate)) {
        taken.push_back(with_successes(negate(negation)));
      } else {
        left.push_back(negate(negation));
      }
    }
    return left.size() == members.size() ? formula : with_successes(graph_.disjoin(left));
  }

  Graph& graph_;
  std::vector<bool> at_rest_;
  Ticker ticker_;
};

}  // namespace

std::vector<std::vector<uint32_t>> recast_as_sequences(Formulas& formulas, const Budget& budget) {
  Recasting recasting(formulas.graph, budget);
  std::vector<std::vector<uint32_t>> positions;
  for (const Formula top : std::exchange(formulas.roots, {})) {
    positions.emplace_back();
    for (const Formula sequence : recasting.sequences_in(top)) {
      positions.back().push_back(static_cast<uint32_t>(formulas.roots.size()));
      formulas.roots.push_back(sequence);
    }
  }
  if (formulas.roots.size() == 1) return positions;
  for (Formula& root : formulas.roots) root = recasting.conjoined_from_end(root);
  return positions;
}

}  // namespace ftbdd

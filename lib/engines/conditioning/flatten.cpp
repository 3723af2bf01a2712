#include "engines/conditioning/flatten.hpp"

#include <algorithm>
#include <unordered_map>

#include "support/at_least.hpp"

namespace ftbdd::conditioning {
namespace {

class Flattener {
 public:
  Flattener(const Graph& graph, const std::vector<bool>& ends, Flattening kind,
            const Budget& budget)
      : graph_(graph), ends_(ends), kind_(kind), ticker_(budget) {}

  Flat run(std::span<const Formula> roots) {
    for (const Formula root : roots) use(root, false);
    for (size_t at = 0; at < nodes_.size(); ++at) {
      const uint32_t node = nodes_[at];
      if (is_end(node)) continue;
      ticker_.tick(graph_.arguments(node).size());
      for (const Formula argument : graph_.arguments(node)) {
        use(argument, graph_.op(node) == Op::kAnd && sign_of(argument) == 0);
      }
    }
    std::ranges::sort(nodes_);
    for (const uint32_t node : nodes_) {
      if (!is_taken_in(node)) seen_[node].image = make(node);
    }
    for (const Formula root : roots) flat_.roots.push_back(image(root));
    return std::move(flat_);
  }

 private:
  struct Seen {
    bool is_only_a_conjunct;
    Formula image = kFalseFormula;
  };

  bool is_end(uint32_t node) const {
    return !graph_.is_gate(node) || (!ends_.empty() && ends_[node]);
  }
  void use(Formula formula, bool as_conjunct) {
    if (node_of(formula) == 0) return;
    const auto [entry, is_new] = seen_.try_emplace(node_of(formula), Seen{as_conjunct});
    if (is_new) nodes_.push_back(node_of(formula));
    if (!is_new) entry->second.is_only_a_conjunct = false;
  }
  bool is_taken_in(uint32_t node) const {
    if (is_end(node) || graph_.op(node) != Op::kAnd) return false;
    const auto is_event = [&](Formula argument) { return is_end(node_of(argument)); };
    return seen_.at(node).is_only_a_conjunct &&
           (kind_ == Flattening::kConjunctions ||
            std::ranges::any_of(graph_.arguments(node), is_event));
  }
  Formula image(Formula formula) const {
    return node_of(formula) == 0 ? formula : seen_.at(node_of(formula)).image ^ sign_of(formula);
  }

  Formula make(uint32_t node) {
    Graph& out = flat_.graph;
    if (is_end(node)) {
      flat_.origins.push_back(node);
      return out.variable(static_cast<uint32_t>(flat_.origins.size() - 1));
    }
    std::vector<Formula> parts;
    for (std::vector<uint32_t> pending{node}; !pending.empty();) {
      const uint32_t gate = pending.back();
      pending.pop_back();
      for (const Formula argument : graph_.arguments(gate)) {
        ticker_.tick();
        if (is_taken_in(node_of(argument))) {
          pending.push_back(node_of(argument));
        } else {
          parts.push_back(image(argument));
        }
      }
    }
    if (kind_ == Flattening::kComponents || graph_.op(node) == Op::kAnd) {
      return out.copy_of(graph_, node, parts);
    }
    if (graph_.op(node) == Op::kXor) {
      const Formula only_first = out.conjoin(parts[0], negate(parts[1]));
      return out.disjoin(only_first, out.conjoin(negate(parts[0]), parts[1]));
    }
    return at_least(graph_.value(node), parts);
  }

  Formula at_least(size_t min, const std::vector<Formula>& parts) {
    std::vector<Formula> reached(min + 1, kFalseFormula);
    reached[0] = kTrueFormula;
    for_each_at_least_step(min, parts.size(), [&](size_t part, size_t k) {
      ticker_.tick();
      reached[k] =
          flat_.graph.disjoin(reached[k], flat_.graph.conjoin(parts[part], reached[k - 1]));
    });
    return reached[min];
  }

  const Graph& graph_;
  const std::vector<bool>& ends_;
  Flattening kind_;
  Ticker ticker_;
  std::vector<uint32_t> nodes_;
  std::unordered_map<uint32_t, Seen> seen_;  // a small cone must not pay for the whole graph
  Flat flat_;
};

}  // namespace

Flat flatten(const Graph& graph, std::span<const Formula> roots, const std::vector<bool>& ends,
             Flattening kind, const Budget& budget) {
  return Flattener(graph, ends, kind, budget).run(roots);
}

std::vector<double> rough_probabilities(const Graph& graph,
                                        const std::function<double(uint32_t)>& of_variable) {
  std::vector<double> found(graph.size());
  const auto of = [&](Formula formula) {
    return sign_of(formula) != 0 ? 1 - found[node_of(formula)] : found[node_of(formula)];
  };
  for (uint32_t node = 1; node < graph.size(); ++node) {
    const std::span<const Formula> arguments = graph.arguments(node);
    if (!graph.is_gate(node)) {
      found[node] = of_variable(graph.value(node));
    } else if (graph.op(node) == Op::kXor) {
      found[node] = of(arguments[0]) + of(arguments[1]) - 2 * of(arguments[0]) * of(arguments[1]);
    } else {
      const size_t min = graph.least_true(node);
      std::vector<double> reached(min + 1);
      reached[0] = 1;
      for_each_at_least_step(min, arguments.size(), [&](size_t at, size_t k) {
        reached[k] += of(arguments[at]) * (reached[k - 1] - reached[k]);
      });
      found[node] = reached[min];
    }
  }
  return found;
}

}  // namespace ftbdd::conditioning

#include "logic/monotone.hpp"

#include "support/error.hpp"
#include "support/walk.hpp"

namespace ftbdd {
namespace {

class MonotoneForm {
 public:
  MonotoneForm(const Graph& graph, uint32_t first_marker, const Budget& budget)
      : graph_(graph),
        first_marker_(first_marker),
        ticker_(budget),
        rises_(2 * size_t{graph.size()}),
        visits_(rises_.size()),
        images_(rises_.size()) {
    rises_[kLitFalse] = rises_[kLitTrue] = true;
    for (uint32_t node = 1; node < graph.size(); ++node) {
      for (const Lit sign : {0U, 1U}) {
        bool rises = graph.op(node) == Op::kVariable ? sign == 0 : graph.op(node) != Op::kXor;
        for (const Lit argument : graph.arguments(node)) rises = rises && rises_[argument ^ sign];
        rises_[node << 1U | sign] = rises;
      }
    }
  }

  Formulas run(Lit formula) {
    result_.roots.push_back(kLitFalse);
    walk_children_first(
        formula, [&](Lit lit, const auto& add) { for_each_part(lit, add); },
        [&](Lit lit) -> Visit& { return visits_[lit]; },
        [&](Lit lit) { images_[lit] = image(lit); },
        [](const auto& /*cycle*/) { fail(FTBDD_ERROR_INTERNAL, "a cycle in a Boolean graph"); });
    result_.roots[0] = images_[formula];
    return std::move(result_);
  }

 private:
  bool is_marked(Lit lit) const { return !rises_[lit] && rises_[negate(lit)]; }

  template <class Add>
  void for_each_part(Lit lit, const Add& add) const {
    if (is_marked(lit)) return add(negate(lit));
    for (const Lit argument : graph_.arguments(node_of(lit))) {
      add(argument ^ sign_of(lit));
      if (graph_.op(node_of(lit)) == Op::kXor) add(negate(argument) ^ sign_of(lit));
    }
  }

  Lit image(Lit lit) {
    ticker_.tick();
    Graph& out = result_.graph;
    const uint32_t node = node_of(lit);
    if (node == 0) return lit;
    if (is_marked(lit)) {
      result_.roots.push_back(images_[negate(lit)]);
      return out.variable(first_marker_ + static_cast<uint32_t>(result_.roots.size() - 2));
    }
    if (graph_.op(node) == Op::kVariable) return out.variable(graph_.value(node));
    const auto arguments = graph_.arguments(node);
    if (graph_.op(node) == Op::kXor) {
      const Lit a = arguments[0];
      const Lit b = arguments[1] ^ sign_of(lit);
      const Lit only_a = out.conjoin(images_[a], images_[negate(b)]);
      return out.disjoin(only_a, out.conjoin(images_[negate(a)], images_[b]));
    }
    std::vector<Lit> parts;
    for (const Lit argument : arguments) parts.push_back(images_[argument ^ sign_of(lit)]);
    const size_t min = graph_.op(node) == Op::kAnd ? parts.size() : graph_.value(node);
    return out.at_least(sign_of(lit) != 0 ? parts.size() + 1 - min : min, parts);
  }

  const Graph& graph_;
  uint32_t first_marker_;
  Ticker ticker_;
  std::vector<bool> rises_;  // by literal, like the next two
  std::vector<Visit> visits_;
  std::vector<Lit> images_;
  Formulas result_;
};

}  // namespace

Formulas monotone_form(const Graph& graph, Lit formula, uint32_t first_marker,
                       const Budget& budget) {
  return MonotoneForm(graph, first_marker, budget).run(formula);
}

}  // namespace ftbdd

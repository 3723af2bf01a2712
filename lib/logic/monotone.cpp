#include "logic/monotone.hpp"

#include "support/sorted.hpp"
#include "support/walk.hpp"

namespace ftbdd {
namespace {

// Each marker that must be decided can double the sets, unless a cutoff removes them.
constexpr size_t kMostToDecide = 16;

class MonotoneForm {
 public:
  MonotoneForm(const Graph& graph, uint32_t first_marker, const Budget& budget)
      : graph_(graph),
        first_marker_(first_marker),
        ticker_(budget),
        traits_(2 * size_t{graph.size()}),
        visits_(traits_.size()),
        images_(traits_.size()) {
    traits_[kTrueFormula].holds_at_rest = true;
    for (uint32_t node = 1; node < graph.size(); ++node) classify(node);
  }

  Formulas run(std::span<const Formula> formulas) {
    for (const Formula top : formulas) {
      walk_children_first(
          top, [&](Formula formula, const auto& add) { for_each_part(formula, add); },
          [&](Formula formula) -> Visit& { return visits_[formula]; },
          [&](Formula formula) { images_[formula] = image(formula); });
      result_.roots.push_back(images_[top]);
    }
    result_.roots.insert(result_.roots.end(), negated_.begin(), negated_.end());
    return std::move(result_);
  }

 private:
  struct Traits {
    bool rises() const { return markers.empty() && !has_many; }

    bool holds_at_rest = false;  // with every variable false
    bool is_marked = false;
    // The marked formulas in its rising form. They are not listed if they are many, or nested.
    bool has_many = false;
    std::vector<Formula> markers{};
  };

  void classify(uint32_t node) {
    ticker_.tick(1 + graph_.arguments(node).size());
    const Formula resting = node << 1U | (holds_at_rest(node) ? 0U : 1U);
    Traits& own = traits_[resting];
    own.holds_at_rest = true;
    gather_markers(negate(resting));
    const Traits& opposite = traits_[negate(resting)];
    if (opposite.rises()) {
      own.is_marked = true;
      own.markers = {resting};
      return;
    }
    gather_markers(resting);
    const size_t to_decide = opposite.markers.size();
    own.is_marked = !opposite.has_many && to_decide <= kMostToDecide &&
                    (own.has_many || own.markers.size() > 2 * to_decide);
    if (own.is_marked) own = {true, true, true};
  }

  bool holds_at_rest(uint32_t node) const {
    size_t count = 0;
    for (const Formula each : graph_.arguments(node)) count += traits_[each].holds_at_rest ? 1 : 0;
    return graph_.is_gate(node) && graph_.holds_with(node, count);
  }

  void gather_markers(Formula formula) {
    Traits& own = traits_[formula];
    for_each_part(formula, [&](Formula part) {
      const Traits& other = traits_[part];
      own.has_many = own.has_many || other.has_many;
      own.markers.insert(own.markers.end(), other.markers.begin(), other.markers.end());
    });
    sort_distinct(own.markers);
    own.has_many = own.has_many || own.markers.size() > 2 * kMostToDecide;
    if (own.has_many) own.markers = std::vector<Formula>();
  }

  template <class Add>
  void for_each_part(Formula formula, const Add& add) const {
    if (traits_[formula].is_marked) return add(negate(formula));
    for (const Formula argument : graph_.arguments(node_of(formula))) {
      add(argument ^ sign_of(formula));
      if (graph_.op(node_of(formula)) == Op::kXor) add(negate(argument) ^ sign_of(formula));
    }
  }

  Formula marker_for(Formula formula) {
    Graph& out = result_.graph;
    std::vector<Formula> parts{
        out.variable(first_marker_ + static_cast<uint32_t>(negated_.size()))};
    negated_.push_back(images_[negate(formula)]);
    for (const Formula inner : traits_[negate(formula)].markers) {
      parts.push_back(out.disjoin(images_[inner], images_[negate(inner)]));
    }
    return out.conjoin(parts);
  }

  Formula image(Formula formula) {
    ticker_.tick();
    Graph& out = result_.graph;
    const uint32_t node = node_of(formula);
    if (node == 0) return formula;
    if (traits_[formula].is_marked) return marker_for(formula);
    if (graph_.op(node) == Op::kVariable) return out.variable(graph_.value(node));
    const auto arguments = graph_.arguments(node);
    if (graph_.op(node) == Op::kXor) {
      const Formula a = arguments[0];
      const Formula b = arguments[1] ^ sign_of(formula);
      const Formula only_a = out.conjoin(images_[a], images_[negate(b)]);
      return out.disjoin(only_a, out.conjoin(images_[negate(a)], images_[b]));
    }
    std::vector<Formula> parts;
    for (const Formula argument : arguments) parts.push_back(images_[argument ^ sign_of(formula)]);
    const size_t min = graph_.least_true(node);
    return out.at_least(sign_of(formula) != 0 ? parts.size() + 1 - min : min, parts);
  }

  const Graph& graph_;
  uint32_t first_marker_;
  Ticker ticker_;
  std::vector<Traits> traits_;  // by formula, like the next two
  std::vector<Visit> visits_;
  std::vector<Formula> images_;
  std::vector<Formula> negated_;  // by marker
  Formulas result_;
};

}  // namespace

Formulas monotone_form(const Graph& graph, std::span<const Formula> formulas, uint32_t first_marker,
                       const Budget& budget) {
  return MonotoneForm(graph, first_marker, budget).run(formulas);
}

}  // namespace ftbdd

#include "engines/bdd/derivatives.hpp"

#include <algorithm>
#include <cmath>

#include "dd/bypass.hpp"
#include "engines/nested_bdd.hpp"
#include "model/joint_law.hpp"

namespace ftbdd {

class DiagramDerivatives::Descent {
 public:
  Descent(const DiagramDerivatives& point, const Budget& budget)
      : point_(point),
        diagram_(point.diagram_),
        valuation_(point.valuation_),
        values_(point.values_.data()),
        budget_(budget),
        ticker_(budget),
        arriving_(budget.memory(), 2 * diagram_.nodes.size()),
        bypass_(diagram_.layers.size()) {}

  Influences run(std::span<const Weighted> outputs) {
    std::vector<dd::Edge> roots;
    for (const auto [output, weight] : outputs) {
      FTBDD_ASSERT(diagram_.roots[output] != dd::kNoEdge);
      send(roots.emplace_back(diagram_.roots[output]), weight);
    }
    is_sum_ = roots.size() > 1;
    const std::vector<uint32_t> tested = variables_tested(diagram_, roots, budget_);
    auto next = tested.begin();
    const auto is_tested = [&](uint32_t layer) {
      const bool found = next != tested.end() && *next == diagram_.layers[layer].variable;
      if (found) ++next;
      return found;
    };
    auto span = point_.spans_.rbegin();
    for (auto height = static_cast<uint32_t>(diagram_.layers.size()); height > 0;) {
      if (span == point_.spans_.rend() || span->end_layer() != height) {
        if (is_tested(--height)) cross_layer(height);
        continue;
      }
      std::vector<bool> members_tested(span->definition().members.size());
      for (; height > span->first_layer(); --height) {
        members_tested[span->members()[height - 1 - span->first_layer()]] = is_tested(height - 1);
      }
      if (std::ranges::find(members_tested, true) != members_tested.end()) {
        cross_group(*span, members_tested);
      }
      ++span;
    }
    return std::move(found_);
  }

 private:
  static void accumulate(Chance& sum, double weight, Chance chance) {
    sum = {sum.p + weight * chance.p, sum.q + weight * chance.q};
  }

  Chance chance(dd::Edge edge) const { return {values_[edge], values_[edge ^ 1U]}; }

  void send(dd::Edge edge, double weight) {
    arriving_[edge] += weight;
    bypass_.add(point_.heights_[edge / 2], weight * values_[edge], weight * values_[edge ^ 1U]);
  }

  void cross_layer(uint32_t index) {
    const dd::Diagram::Layer layer = diagram_.layers[index];
    const Chance input = point_.inputs_[layer.variable];
    Influence influence;
    influence.if_true = influence.if_false = bypass_.below(index + 1);
    double sizes = 0;
    for (dd::Edge edge = 2 * layer.first; edge < 2 * layer.end; ++edge) {
      const double weight = arriving_[edge];
      if (weight == 0) continue;
      const auto [high, low] = diagram_.cofactors(edge);
      accumulate(influence.if_true, weight, chance(high));
      accumulate(influence.if_false, weight, chance(low));
      const double slope = weight * difference(chance(high), chance(low));
      influence.slope += slope;
      sizes += std::abs(slope);
      send(high, weight * input.p);
      send(low, weight * input.q);
    }
    if (is_sum_ && std::abs(influence.slope) < kCancellation * sizes) influence.slope = 0;
    ticker_.tick(layer.end - layer.first);
    found_.inputs.push_back({layer.variable, influence});
  }

  void cross_group(const GroupSpan& span, const std::vector<bool>& members_tested) {
    alike_ = {};
    for (uint32_t member = 0; member < members_tested.size(); ++member) {
      ticker_.check();
      const Chance if_true = given_member(span, member, true);
      const Chance if_false = given_member(span, member, false);
      found_.members.push_back({span.group(), member,
                                Influence{if_true, if_false, difference(if_true, if_false)},
                                members_tested[member]});
    }
    const std::vector<int8_t>& forced = valuation_.forced[span.group()];
    cross_span(span, span.class_weights(valuation_.states[span.group()], forced), forced,
               [&](dd::Edge exit, double weight) { send(exit, weight); });
  }

  template <class Leave>
  void cross_span(const GroupSpan& span, std::span<const double> weights,
                  std::span<const int8_t> forced, const Leave& leave) {
    span.for_each_edge(forced, budget_, [&](const GroupSpan::MacroEdge& edge) {
      ticker_.tick();
      for (const dd::Edge sign : {0U, 1U}) {
        const double weight = arriving_[2 * edge.entry + sign];
        if (weight != 0) leave(edge.exit ^ sign, weight * edge.ways * weights[edge.state_class]);
      }
    });
  }

  Chance given_member(const GroupSpan& span, uint32_t member, bool failed) {
    std::vector<double> states = valuation_.states[span.group()];
    std::vector<int8_t> forced = valuation_.forced[span.group()];
    const DependentGroup& group = span.definition();
    const bool has_peers = group.law.symmetric && (forced.empty() || forced[member] < 0);
    if (!condition(group, states, forced, member, failed)) return {kUndefined, kUndefined};
    const bool in_span = std::ranges::find(span.members(), member) != span.members().end();
    std::vector<double> own;
    std::vector<double>& weights = has_peers ? alike_[in_span ? 1 : 0][failed ? 1 : 0] : own;
    if (weights.empty()) weights = span.class_weights(states, forced);
    Chance sum = bypass_.below(span.first_layer() + 1);
    cross_span(span, weights, forced,
               [&](dd::Edge exit, double weight) { accumulate(sum, weight, chance(exit)); });
    return sum;
  }

  const DiagramDerivatives& point_;
  const dd::Diagram& diagram_;
  const Valuation& valuation_;
  const double* values_;
  const Budget& budget_;
  Ticker ticker_;
  Buffer<double> arriving_;  // by edge: the probability of the paths that lead to it
  Bypass bypass_;
  // Under a symmetric law, the class weights given a free member depend only on whether the span
  // tests it, and on its state.
  std::array<std::array<std::vector<double>, 2>, 2> alike_;
  Influences found_;
  bool is_sum_ = false;
};

Influences DiagramDerivatives::of(uint32_t output, const Budget& budget) const {
  return of_sum(std::array{Weighted{output, 1}}, budget);
}

Influences DiagramDerivatives::of_sum(std::span<const Weighted> outputs,
                                      const Budget& budget) const {
  return Descent(*this, budget).run(outputs);
}

}  // namespace ftbdd

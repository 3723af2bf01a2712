#include "quantify/exact_importance.hpp"

#include <algorithm>
#include <unordered_map>

#include "model/joint_law.hpp"
#include "quantify/bypass.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

using dd::Edge;

// A function's probability given that one of its inputs is true, and false.
struct Influence {
  Chance if_true{0, 0};
  Chance if_false{0, 0};
  double slope = 0;
};

void accumulate(Chance& sum, double weight, Chance chance) {
  sum = {sum.p + weight * chance.p, sum.q + weight * chance.q};
}

// The influence on the target of an input of a module, given that of the module.
Influence through(const Influence& module, const Influence& input) {
  Influence result{{0, 0}, {0, 0}, module.slope * input.slope};
  accumulate(result.if_true, input.if_true.p, module.if_true);
  accumulate(result.if_true, input.if_true.q, module.if_false);
  accumulate(result.if_false, input.if_false.p, module.if_true);
  accumulate(result.if_false, input.if_false.q, module.if_false);
  return result;
}

// Sends probability down one module's diagram from its root. Given an input's state, the function
// is what flows through that input's layer by one branch, plus what flows past it.
class Descent {
 public:
  Descent(const ExactForest& exact, const Reach& reach, const Valuation& valuation,
          const Buffer<double>& probabilities, const Budget& budget)
      : exact_(exact),
        reach_(reach),
        diagram_(exact.forest().modules[reach.module].diagram),
        valuation_(valuation),
        all_values_(probabilities),
        values_(&probabilities[exact.offset_of(reach.module)]),
        budget_(budget),
        ticker_(budget),
        heights_(diagram_.heights()),
        arriving_(budget.memory(), 2 * diagram_.nodes.size()),
        bypass_(diagram_.layers.size()) {}

  // Calls `on_input(input, influence)` and `on_member(group, member, influence, in_support)`.
  template <class OnInput, class OnMember>
  void run(const OnInput& on_input, const OnMember& on_member) {
    arriving_[reach_.edge] = 1;
    const std::vector<GroupSpan>& spans = exact_.spans_of(reach_.module);
    auto span = spans.rbegin();
    auto next = reach_.variables.begin();
    const auto is_reached = [&](uint32_t layer) {
      const bool reached =
          next != reach_.variables.end() && *next == diagram_.layers[layer].variable;
      if (reached) ++next;
      return reached;
    };
    for (auto height = static_cast<uint32_t>(diagram_.layers.size()); height > 0;) {
      if (span == spans.rend() || span->end_layer() != height) {
        --height;
        if (is_reached(height)) on_input(diagram_.layers[height].variable, cross_layer(height));
        continue;
      }
      std::vector<bool> in_support(exact_.membership().group(span->group()).members.size());
      for (; height > span->first_layer(); --height) {
        in_support[span->members()[height - 1 - span->first_layer()]] = is_reached(height - 1);
      }
      if (std::ranges::find(in_support, true) != in_support.end()) {
        alike_ = {};
        for (uint32_t member = 0; member < in_support.size(); ++member) {
          ticker_.check();
          const Chance if_true = given_member(*span, member, true);
          const Chance if_false = given_member(*span, member, false);
          on_member(span->group(), member,
                    Influence{if_true, if_false, difference(if_true, if_false)},
                    in_support[member]);
        }
        const std::vector<int8_t>& forced = valuation_.forced[span->group()];
        cross_span(*span, span->class_weights(valuation_.states[span->group()], forced), forced,
                   [&](Edge exit, double weight) { send(exit, weight); });
      }
      ++span;
    }
  }

 private:
  Chance chance(Edge edge) const { return {values_[edge], values_[edge ^ 1U]}; }

  void send(Edge edge, double weight) {
    arriving_[edge] += weight;
    bypass_.add(heights_[edge / 2], weight * values_[edge], weight * values_[edge ^ 1U]);
  }

  Influence cross_layer(uint32_t index) {
    const dd::Diagram::Layer layer = diagram_.layers[index];
    const size_t nested = is_module(layer.variable) ? exact_.place_of_module(layer.variable) : 0;
    const Chance input = is_module(layer.variable)
                             ? Chance{all_values_[nested], all_values_[nested + 1]}
                             : valuation_.events[layer.variable / 2];
    Influence influence;
    influence.if_true = influence.if_false = bypass_.below(index + 1);
    for (Edge edge = 2 * layer.first; edge < 2 * layer.end; ++edge) {
      const double weight = arriving_[edge];
      if (weight == 0) continue;
      const auto [high, low] = diagram_.cofactors(edge);
      accumulate(influence.if_true, weight, chance(high));
      accumulate(influence.if_false, weight, chance(low));
      influence.slope += weight * difference(chance(high), chance(low));
      send(high, weight * input.p);
      send(low, weight * input.q);
    }
    ticker_.tick(layer.end - layer.first);
    return influence;
  }

  template <class Leave>
  void cross_span(const GroupSpan& span, std::span<const double> weights,
                  std::span<const int8_t> forced, const Leave& leave) {
    span.for_each_edge(forced, budget_, [&](const GroupSpan::MacroEdge& edge) {
      ticker_.tick();
      for (const Edge sign : {0U, 1U}) {
        const double weight = arriving_[2 * edge.entry + sign];
        if (weight != 0) leave(edge.exit ^ sign, weight * edge.ways * weights[edge.state_class]);
      }
    });
  }

  Chance given_member(const GroupSpan& span, uint32_t member, bool failed) {
    std::vector<double> states = valuation_.states[span.group()];
    std::vector<int8_t> forced = valuation_.forced[span.group()];
    const DependentGroup& group = exact_.membership().group(span.group());
    const bool has_peers = group.law.symmetric && (forced.empty() || forced[member] < 0);
    if (!condition(group, states, forced, member, failed)) return {kUndefined, kUndefined};
    const bool in_span = std::ranges::find(span.members(), member) != span.members().end();
    std::vector<double> own;
    std::vector<double>& weights = has_peers ? alike_[in_span ? 1 : 0][failed ? 1 : 0] : own;
    if (weights.empty()) weights = span.class_weights(states, forced);
    Chance sum = bypass_.below(span.first_layer() + 1);
    cross_span(span, weights, forced,
               [&](Edge exit, double weight) { accumulate(sum, weight, chance(exit)); });
    return sum;
  }

  const ExactForest& exact_;
  const Reach& reach_;
  const dd::Diagram& diagram_;
  const Valuation& valuation_;
  const Buffer<double>& all_values_;
  const double* values_;
  const Budget& budget_;
  Ticker ticker_;
  Buffer<uint32_t> heights_;
  Buffer<double> arriving_;  // by edge: the probability of the paths that lead to it
  Bypass bypass_;
  // Under a symmetric law, the class weights given a free member depend only on whether the span
  // tests it, and on its state.
  std::array<std::array<std::vector<double>, 2>, 2> alike_;
};

// The union of the cut sets that hold the item of one layer, as a forest of one module.
Forest union_with(const Family& family, uint32_t chosen, const Budget& budget) {
  const dd::Diagram& sets = family.diagram;
  // Below the chosen layer, only what its high branches reach is needed.
  std::vector<bool> needed(sets.nodes.size());
  for (uint32_t node = sets.layers[chosen].end; node-- > 1;) {
    const bool is_chosen = node >= sets.layers[chosen].first;
    if (is_chosen || needed[node]) needed[sets.nodes[node].high / 2] = true;
    if (!is_chosen && needed[node]) needed[sets.nodes[node].low / 2] = true;
  }
  dd::Bdd bdd(budget);
  Buffer<Edge> unions(budget.memory(), sets.nodes.size());
  std::vector<uint32_t> variables(sets.layers.size());
  for (uint32_t at = 0; at < sets.layers.size(); ++at) {
    const auto level = static_cast<dd::Level>(sets.layers.size() - 1 - at);
    variables[level] = family.items[sets.layers[at].variable][0];
    const auto whole = [&](Edge edge) { return dd::is_terminal(edge) ? edge : unions[edge / 2]; };
    const auto holding = [&](Edge edge) {
      return edge / 2 >= sets.layers[chosen].first ? unions[edge / 2] : dd::kFalse;
    };
    for (uint32_t node = sets.layers[at].first; node < sets.layers[at].end; ++node) {
      if (at < chosen && !needed[node]) continue;
      const auto [high, low] = sets.nodes[node];
      const Edge with = at <= chosen ? whole(high) : holding(high);
      const Edge without = at < chosen ? whole(low) : holding(low);
      unions[node] = bdd.node(level, bdd.disjoin(with, without), without);
    }
  }
  Forest forest;
  dd::Diagram& diagram = forest.modules.emplace_back(budget.memory()).diagram;
  diagram = dd::Diagram::extract(bdd.table(), {&unions[family.root() / 2], 1}, variables, budget);
  forest.roots.push_back({0, diagram.roots[0]});
  return forest;
}

}  // namespace

Sensitivities exact_sensitivities(const ExactForest& exact, Forest::Root root,
                                  const Valuation& valuation, const Buffer<double>& probabilities,
                                  const Budget& budget) {
  Sensitivities result{probabilities[exact.place_of(root)], {}};
  const Membership& membership = exact.membership();
  std::unordered_map<uint32_t, Influence> of_module{{root.module, {{1, 0}, {0, 1}, 1}}};
  for (const Reach& reach : reach_of(exact.forest(), root, budget)) {
    const Influence outer = of_module.at(reach.module);
    const auto add = [&](EventId event, double probability, const Influence& inner, bool listed) {
      const Influence whole = through(outer, inner);
      result.events.push_back(
          {event, probability, whole.if_true.p, whole.if_false.p, whole.slope, 0, listed});
    };
    const auto on_input = [&](uint32_t input, const Influence& inner) {
      if (is_module(input)) {
        of_module[input - kModuleInput] = through(outer, inner);
      } else {
        add(membership.event_of(input), valuation.events[input / 2].p, inner, true);
      }
    };
    const auto on_member = [&](uint32_t index, uint32_t member, const Influence& inner,
                               bool listed) {
      const DependentGroup& group = membership.group(index);
      add(group.members[member],
          marginal(group, valuation.states[index], valuation.forced[index], member).p, inner,
          listed);
    };
    Descent(exact, reach, valuation, probabilities, budget).run(on_input, on_member);
  }
  return result;
}

void add_fussell_vesely(Sensitivities& sensitivities, const Family& cut_sets,
                        const Membership& membership, const Valuation& valuation,
                        const Budget& budget) {
  const std::vector<dd::Diagram::Layer>& layers = cut_sets.diagram.layers;
  std::vector<double> unions(layers.size());
  parallel_for(budget, layers.size(), [&](size_t at) {
    budget.set_progress("Fussell-Vesely",
                        static_cast<double>(at) / static_cast<double>(layers.size()));
    budget.check();
    const Forest forest = union_with(cut_sets, static_cast<uint32_t>(at), budget);
    const ExactForest exact(forest, membership, budget);
    unions[at] = exact.probabilities(valuation, budget)[exact.place_of(forest.roots[0])];
  });
  std::unordered_map<EventId, double> by_event;
  for (size_t at = 0; at < layers.size(); ++at) {
    by_event[membership.event_of(cut_sets.items[layers[at].variable][0])] += unions[at];
  }
  for (Sensitivity& sensitivity : sensitivities.events) {
    sensitivity.in_cut_sets = by_event[sensitivity.event];
  }
}

}  // namespace ftbdd

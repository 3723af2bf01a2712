#include "quantify/exact.hpp"

namespace ftbdd {
namespace {

using Lanes = Evaluator::Lanes;

template <class Number>
constexpr size_t kWidth = sizeof(Number) / sizeof(double);

double& lane_of(double& number, size_t /*lane*/) { return number; }
double& lane_of(Lanes& number, size_t lane) { return number.lane[lane]; }

// Shannon's decomposition. An edge is the index of its own probability, complemented or not.
template <class Number>
[[gnu::always_inline]] inline void shannon(const dd::Diagram& diagram, dd::Diagram::Layer layer,
                                           Number p, Number q, Number* values) {
  for (size_t node = layer.first; node < layer.end; ++node) {
    const auto [high, low] = diagram.nodes[node];
    for (const dd::Edge sign : {0U, 1U}) {
      Number if_failed = values[high ^ sign];
      Number if_working = values[low ^ sign];
      Number sum;
      for (size_t i = 0; i < kWidth<Number>; ++i) {
        lane_of(sum, i) =
            lane_of(p, i) * lane_of(if_failed, i) + lane_of(q, i) * lane_of(if_working, i);
      }
      values[2 * node + sign] = sum;
    }
  }
}

#if defined(__x86_64__) && !defined(_WIN32)  // MinGW cannot align the stack for these registers
[[gnu::target("avx")]] void shannon_in_avx(const dd::Diagram& diagram, dd::Diagram::Layer layer,
                                           const Lanes& p, const Lanes& q, Lanes* values) {
  shannon(diagram, layer, p, q, values);
}
#endif

template <class Number>
void evaluate_layer(const dd::Diagram& diagram, dd::Diagram::Layer layer, const Number& p,
                    const Number& q, Number* values) {
#if defined(__x86_64__) && !defined(_WIN32)
  if constexpr (std::is_same_v<Number, Lanes>) {
    if (__builtin_cpu_supports("avx")) return shannon_in_avx(diagram, layer, p, q, values);
  }
#endif
  shannon(diagram, layer, p, q, values);
}

}  // namespace

ExactForest::ExactForest(const Forest& forest, const Membership& membership, const Budget& budget)
    : forest_(forest), membership_(membership), offsets_{2} {
  for (const ModuleDiagram& module : forest.modules) {
    if (module.elimination)
      eliminated_[spans_.size()].chances.resize(module.elimination->plans.size());
    offsets_.push_back(offsets_.back() + 2 * std::max<size_t>(module.diagram.nodes.size(), 1));
    spans_.push_back(GroupSpan::find_all(module.diagram, membership, budget));
  }
}

template <class Plain, class Grouped>
void ExactForest::for_each_layer(size_t module, Ticker& ticker, const Plain& plain,
                                 const Grouped& grouped) const {
  const dd::Diagram& diagram = forest_.modules[module].diagram;
  auto span = spans_[module].begin();
  for (uint32_t at = 0; at < diagram.layers.size();) {
    ticker.tick(1 + (diagram.layers[at].end - diagram.layers[at].first) / 8);
    if (span != spans_[module].end() && span->first_layer() == at) {
      grouped(*span, offsets_[module]);
      at = span++->end_layer();
    } else {
      plain(diagram, diagram.layers[at++], offsets_[module]);
    }
  }
}

template <class Number>
void ExactForest::evaluate(std::span<const Valuation> valuations, Buffer<Number>& values,
                           const Budget& budget) const {
  if (valuations.size() > 1 && !eliminated_.empty()) {
    fail(FTBDD_ERROR_INTERNAL, "an eliminated module has the values of one valuation only");
  }
  values.clear();
  evaluate_modules(0, forest_.modules.size(), valuations, values, budget);
}

template <class Number>
void ExactForest::evaluate_modules(size_t first, size_t end, std::span<const Valuation> valuations,
                                   Buffer<Number>& values, const Budget& budget) const {
  const auto valuation = [&](size_t lane) -> const Valuation& {
    return valuations[std::min(lane, valuations.size() - 1)];
  };
  const auto set_node = [&](size_t place, Chance chance) {
    for (size_t lane = 0; lane < kWidth<Number>; ++lane) {
      lane_of(values[place], lane) = chance.p;
      lane_of(values[place + 1], lane) = chance.q;
    }
  };
  const auto plain = [&](const dd::Diagram& diagram, dd::Diagram::Layer layer, size_t offset) {
    Number p{};
    Number q{};
    if (is_module(layer.variable)) {
      p = values[place_of_module(layer.variable)];
      q = values[place_of_module(layer.variable) + 1];
    } else {
      for (size_t lane = 0; lane < kWidth<Number>; ++lane) {
        lane_of(p, lane) = valuation(lane).events[layer.variable / 2].p;
        lane_of(q, lane) = valuation(lane).events[layer.variable / 2].q;
      }
    }
    evaluate_layer(diagram, layer, p, q, &values[offset]);
  };
  const auto grouped = [&](const GroupSpan& span, size_t offset) {
    Number* const own = &values[offset];
    for (const size_t entry : span.entries()) own[2 * entry] = own[2 * entry + 1] = {};
    for (size_t lane = 0; lane < kWidth<Number>; ++lane) {
      const auto& forced = valuation(lane).forced[span.group()];
      const auto weights = span.class_weights(valuation(lane).states[span.group()], forced);
      span.for_each_edge(forced, budget, [&](const GroupSpan::MacroEdge& edge) {
        for (const dd::Edge sign : {0U, 1U}) {
          lane_of(own[2 * edge.entry + sign], lane) +=
              edge.ways * weights[edge.state_class] * lane_of(own[edge.exit ^ sign], lane);
        }
      });
    }
  };
  values.resize(offsets_.back());
  set_node(dd::kFalse, {0, 1});
  Ticker ticker(budget);
  for (size_t module = first; module < end; ++module) {
    size_t place = offsets_[module];
    set_node(place, {0, 1});
    for_each_layer(module, ticker, plain, grouped);
    if (!forest_.modules[module].elimination) continue;
    for (const std::optional<Chance>& chance : eliminated_.at(module).chances) {
      set_node(place += 2, chance.value_or(Chance{kUndefined, kUndefined}));
    }
  }
}

template void ExactForest::evaluate_modules(size_t, size_t, std::span<const Valuation>,
                                            Buffer<double>&, const Budget&) const;
template void ExactForest::evaluate(std::span<const Valuation>, Buffer<double>&,
                                    const Budget&) const;
template void ExactForest::evaluate(std::span<const Valuation>, Buffer<Lanes>&,
                                    const Budget&) const;

Buffer<double> ExactForest::probabilities(const Valuation& valuation, const Budget& budget) const {
  Buffer<double> values(budget.memory());
  evaluate({&valuation, 1}, values, budget);
  return values;
}

Buffer<double> ExactForest::intensities(const Valuation& valuation,
                                        const Buffer<double>& probabilities,
                                        const Budget& budget) const {
  if (!eliminated_.empty()) fail(FTBDD_ERROR_INTERNAL, "an eliminated module has no intensity");
  Buffer<double> flows(budget.memory(), offsets_.back());
  const auto chance = [&](size_t place) {
    return Chance{probabilities[place], probabilities[place ^ 1U]};
  };
  const auto plain = [&](const dd::Diagram& diagram, dd::Diagram::Layer layer, size_t offset) {
    const bool nested = is_module(layer.variable);
    const size_t source = nested ? place_of_module(layer.variable) : layer.variable / 2;
    const Chance input = nested ? chance(source) : valuation.events[source];
    const double input_flow = nested ? flows[source] : valuation.event_flows[source];
    for (size_t node = layer.first; node < layer.end; ++node) {
      const size_t high = offset + diagram.nodes[node].high;
      const size_t low = offset + diagram.nodes[node].low;
      const double flow = input_flow * difference(chance(high), chance(low)) +
                          input.p * flows[high] + input.q * flows[low];
      flows[offset + 2 * node] = flow;
      flows[offset + 2 * node + 1] = -flow;
    }
  };
  const auto grouped = [&](const GroupSpan& span, size_t offset) {
    const auto& forced = valuation.forced[span.group()];
    const auto weights = span.class_weights(valuation.states[span.group()], forced);
    const auto rates = span.class_weights(valuation.state_flows[span.group()], forced);
    span.for_each_edge(forced, budget, [&](const GroupSpan::MacroEdge& edge) {
      const size_t entry = offset + 2 * size_t{edge.entry};
      const size_t exit = offset + edge.exit;
      // The rates sum to zero, so measuring from the entry's own probability changes only rounding.
      flows[entry] +=
          edge.ways * (rates[edge.state_class] * difference(chance(exit), chance(entry)) +
                       weights[edge.state_class] * flows[exit]);
      flows[entry + 1] = -flows[entry];
    });
  };
  Ticker ticker(budget);
  for (size_t module = 0; module < forest_.modules.size(); ++module) {
    for_each_layer(module, ticker, plain, grouped);
  }
  return flows;
}

}  // namespace ftbdd

#include "engines/bdd/solved_diagram.hpp"

#include <cstring>

#include "engines/bdd/derivatives.hpp"

namespace ftbdd {
namespace {

// An edge is the index of its own probability, complemented or not. With one lane, those of a node
// and of its complement fill a vector register between them.
void evaluate_layer(const dd::Diagram& diagram, dd::Diagram::Layer layer, Chance input,
                    double* values) {
  using Both = double __attribute__((vector_size(2 * sizeof(double))));
  const auto* nodes = diagram.nodes.data();
  for (size_t node = layer.first; node < layer.end; ++node) {
    const auto [high, low] = nodes[node];
    const Both sum = input.p * Both{values[high], values[high ^ 1U]} +
                     input.q * Both{values[low], values[low ^ 1U]};
    std::memcpy(&values[2 * node], &sum, sizeof sum);
  }
}

}  // namespace

std::vector<Instances::Member> members_among(std::span<const ModuleInput> inputs,
                                             const Instances& instances) {
  std::vector<Instances::Member> members;
  if (!instances.has_groups()) return members;
  for (const ModuleInput input : inputs) {
    members.push_back(input.is_module() ? Instances::Member{}
                                        : instances.member(input.literal().instance()));
  }
  return members;
}

SolvedDiagram::SolvedDiagram(dd::Diagram diagram, std::span<const Instances::Member> members,
                             const Instances& instances, Summary summary, const Budget& budget)
    : Solved(std::move(summary)),
      diagram_(std::move(diagram)),
      spans_(GroupSpan::find_all(diagram_, members, instances, budget)) {}

double SolvedDiagram::work_per_evaluation() const {
  constexpr double kNodesPerWork = 8;  // measured: 2.5 ns a node
  return static_cast<double>(diagram_.size()) / kNodesPerWork;
}

template <class Plain, class Grouped>
void SolvedDiagram::for_each_layer(const Budget& budget, const Plain& plain,
                                   const Grouped& grouped) const {
  Ticker ticker(budget);
  auto span = spans_.begin();
  for (uint32_t at = 0; at < diagram_.layers.size();) {
    ticker.tick(1 + (diagram_.layers[at].end - diagram_.layers[at].first) / 8);
    if (span != spans_.end() && span->first_layer() == at) {
      grouped(*span);
      at = span++->end_layer();
    } else {
      plain(diagram_.layers[at++]);
    }
  }
}

template <class Pair, class Number>
void SolvedDiagram::pass_up(std::span<const Valuation> valuations, std::span<const Pair> inputs,
                            Buffer<Number>& values, const Budget& budget) const {
  values.clear();
  values.resize(2 * diagram_.nodes.size());
  for (size_t lane = 0; lane < kLanesIn<Number>; ++lane) {
    lane_of(values[dd::kFalse], lane) = 0;
    lane_of(values[dd::kTrue], lane) = 1;
  }
  const auto plain = [&](dd::Diagram::Layer layer) {
    evaluate_layer(diagram_, layer, inputs[layer.variable], values.data());
  };
  const auto grouped = [&](const GroupSpan& span) {
    for (const size_t entry : span.entries()) values[2 * entry] = values[2 * entry + 1] = {};
    for (size_t lane = 0; lane < kLanesIn<Number>; ++lane) {
      const Valuation& valuation = valuations[std::min(lane, valuations.size() - 1)];
      const auto& forced = valuation.forced[span.group()];
      const auto weights = span.class_weights(valuation.states[span.group()], forced);
      span.for_each_edge(forced, budget, [&](const GroupSpan::MacroEdge& edge) {
        for (const dd::Edge sign : {0U, 1U}) {
          lane_of(values[2 * edge.entry + sign], lane) +=
              edge.ways * weights[edge.state_class] * lane_of(values[edge.exit ^ sign], lane);
        }
      });
    }
  };
  for_each_layer(budget, plain, grouped);
}

template <class Pair, class Number>
void SolvedDiagram::read_outputs(const Buffer<Number>& values, std::span<Pair> outputs) const {
  FTBDD_ASSERT(outputs.size() == diagram_.roots.size());
  for (uint32_t output = 0; output < outputs.size(); ++output) {
    const dd::Edge root = diagram_.roots[output];
    if (root != dd::kNoEdge) outputs[output] = {values[root], values[root ^ 1U]};
  }
}

void SolvedDiagram::evaluate(const Valuation& valuation, std::span<const Chance> inputs,
                             std::span<Chance> outputs, Workspace& workspace,
                             const Budget& budget) const {
  pass_up({&valuation, 1}, inputs, workspace.numbers, budget);
  read_outputs(workspace.numbers, outputs);
}

// A lane pass is kept, while the plain pass's values give way to those of the next diagram. So
// where memory is short, the plain pass serves if it fits. Both give the same bits.
const LanePass* SolvedDiagram::lane_pass(const Workspace& workspace, const Budget& budget) const {
  const LanePass* const made = pass_.load(std::memory_order_acquire);
  if (made != nullptr || !spans_.empty()) return made;
  const Memory& memory = *diagram_.nodes.memory();
  const size_t room = budget.memory()->spare() + workspace.lanes.capacity() * sizeof(Lanes);
  if (memory.spare() < memory.limit() / 2 && diagram_.nodes.size() * sizeof(Chances) <= room)
    return nullptr;
  const std::lock_guard lock(making_);
  if (!owned_pass_) owned_pass_ = std::make_unique<LanePass>(diagram_, budget);
  pass_.store(owned_pass_.get(), std::memory_order_release);
  return owned_pass_.get();
}

void SolvedDiagram::evaluate_batch(std::span<const Valuation> valuations,
                                   std::span<const Chances> inputs, std::span<Chances> outputs,
                                   Workspace& workspace, const Budget& budget) const {
  if (const LanePass* pass = lane_pass(workspace, budget))
    return pass->evaluate(inputs, outputs, workspace.lanes, budget);
  pass_up(valuations, inputs, workspace.lanes, budget);
  read_outputs(workspace.lanes, outputs);
}

std::unique_ptr<const Derivatives> SolvedDiagram::differentiate(const Valuation& valuation,
                                                                std::span<const Chance> inputs,
                                                                const Budget& budget) const {
  Buffer<double> values(budget.memory());
  pass_up({&valuation, 1}, inputs, values, budget);
  return std::make_unique<DiagramDerivatives>(diagram_, spans_, valuation, inputs,
                                              std::move(values));
}

// A node fails at the rate at which its variable does, times the difference that this makes, plus
// the rates of its branches.
void SolvedDiagram::find_flows(const Valuation& valuation, std::span<const Chance> inputs,
                               std::span<const double> input_flows, std::span<double> output_flows,
                               const Budget& budget) const {
  Buffer<double> values(budget.memory());
  pass_up({&valuation, 1}, inputs, values, budget);
  Buffer<double> flows(budget.memory(), values.size());
  const auto chance = [&](dd::Edge edge) { return Chance{values[edge], values[edge ^ 1U]}; };
  const auto plain = [&](dd::Diagram::Layer layer) {
    const Chance input = inputs[layer.variable];
    for (size_t node = layer.first; node < layer.end; ++node) {
      const auto [high, low] = diagram_.nodes[node];
      flows[2 * node] = input_flows[layer.variable] * difference(chance(high), chance(low)) +
                        input.p * flows[high] + input.q * flows[low];
      flows[2 * node + 1] = -flows[2 * node];
    }
  };
  const auto grouped = [&](const GroupSpan& span) {
    const auto& forced = valuation.forced[span.group()];
    const auto weights = span.class_weights(valuation.states[span.group()], forced);
    const auto rates = span.class_weights(valuation.state_flows[span.group()], forced);
    span.for_each_edge(forced, budget, [&](const GroupSpan::MacroEdge& edge) {
      const dd::Edge entry = 2 * edge.entry;
      // The rates sum to zero, so measuring from the entry's own probability changes only rounding.
      flows[entry] +=
          edge.ways * (rates[edge.state_class] * difference(chance(edge.exit), chance(entry)) +
                       weights[edge.state_class] * flows[edge.exit]);
      flows[entry + 1] = -flows[entry];
    });
  };
  for_each_layer(budget, plain, grouped);
  for (uint32_t output = 0; output < output_flows.size(); ++output) {
    if (has(output)) output_flows[output] = flows[diagram_.roots[output]];
  }
}

}  // namespace ftbdd

#include "engines/bdd/lane_pass.hpp"

#include <cstring>
#include <memory>

namespace ftbdd {
namespace {

// A loop over the lanes would be compiled to go through the stack, at a fifth of the speed.
template <class StepOf>
[[gnu::always_inline]] inline void take_steps(dd::Diagram::Layer layer, StepOf step_of,
                                              const Chances& input, Lanes* values) {
  using All = double __attribute__((vector_size(sizeof(Lanes))));
  All failed;
  All working;
  std::memcpy(&failed, &input.p, sizeof(Lanes));
  std::memcpy(&working, &input.q, sizeof(Lanes));
  for (uint32_t node = layer.first; node < layer.end; ++node) {
    const auto [high, low, own] = step_of(node);
#pragma GCC unroll 2
    for (dd::Edge sign = 0; sign < 2; ++sign) {
      All if_failed;
      All if_working;
      std::memcpy(&if_failed, &values[high ^ sign], sizeof(Lanes));
      std::memcpy(&if_working, &values[low ^ sign], sizeof(Lanes));
      const All sum = failed * if_failed + working * if_working;
      std::memcpy(&values[size_t{own} + sign], &sum, sizeof sum);
    }
  }
}

#if defined(__x86_64__) && !defined(_WIN32)  // MinGW cannot align the stack for these registers
template <class StepOf>
[[gnu::target("avx")]] void take_steps_in_avx(dd::Diagram::Layer layer, StepOf step_of,
                                              const Chances& input, Lanes* values) {
  take_steps(layer, step_of, input, values);
}
#endif

template <class StepOf>
void take_steps_fastest(dd::Diagram::Layer layer, StepOf step_of, const Chances& input,
                        Lanes* values) {
#if defined(__x86_64__) && !defined(_WIN32)
  if (__builtin_cpu_supports("avx")) return take_steps_in_avx(layer, step_of, input, values);
#endif
  take_steps(layer, step_of, input, values);
}

}  // namespace

void evaluate_layer(const dd::Diagram& diagram, dd::Diagram::Layer layer, const Chances& input,
                    Lanes* values) {
  const auto step_of = [nodes = diagram.nodes.data()](uint32_t node) {
    return LanePass::Step{nodes[node].high, nodes[node].low, 2 * node};
  };
  take_steps_fastest(layer, step_of, input, values);
}

// From the top down, a node takes its slot when it is first met, which is at its last parent, and
// gives it back at its own step.
LanePass::LanePass(const dd::Diagram& diagram, const Budget& budget)
    : diagram_(diagram), steps_(diagram.nodes.memory(), diagram.nodes.size()) {
  Buffer<dd::Edge> unused(budget.memory());
  const auto in_slots = [&](dd::Edge edge) {
    dd::Edge& own = steps_[dd::index_of(edge)].own;
    if (own == 0 && dd::index_of(edge) != 0) {
      if (unused.empty()) unused.push_back(2 * slot_count_++);
      own = unused.back();
      unused.pop_back();
    }
    return own | dd::complement_bit(edge);
  };
  for (const dd::Edge root : diagram.roots) {
    if (root != dd::kNoEdge) in_slots(root);
  }
  Ticker ticker(budget);
  for (auto node = static_cast<uint32_t>(diagram.size()); node > 0; --node) {
    ticker.tick();
    const dd::Edge own = in_slots(2 * node);
    steps_[node].high = in_slots(diagram.nodes[node].high);
    steps_[node].low = in_slots(diagram.nodes[node].low);
    unused.push_back(own);  // only now, as a step writes one sign before it reads the other
  }
}

void LanePass::evaluate(std::span<const Chances> inputs, std::span<Chances> outputs,
                        Buffer<Lanes>& room, const Budget& budget) const {
  FTBDD_ASSERT(outputs.size() == diagram_.roots.size());
  // A slot is to fill one line of the cache, and not to straddle two.
  room.clear();
  room.resize(2 * (size_t{slot_count_} + 1));
  void* start = room.data();
  size_t bytes = room.size() * sizeof(Lanes);
  auto* const slots =
      static_cast<Lanes*>(std::align(sizeof(Chances), slot_count_ * sizeof(Chances), start, bytes));
  slots[dd::kFalse].lane.fill(0);
  slots[dd::kTrue].lane.fill(1);
  Ticker ticker(budget);
  const auto step_of = [steps = steps_.data()](uint32_t node) {
    return Step{steps[node].high, steps[node].low, steps[node].own};
  };
  for (const dd::Diagram::Layer layer : diagram_.layers) {
    ticker.tick(1 + (layer.end - layer.first) / 8);
    take_steps_fastest(layer, step_of, inputs[layer.variable], slots);
  }
  for (size_t output = 0; output < outputs.size(); ++output) {
    const dd::Edge root = diagram_.roots[output];
    if (root == dd::kNoEdge) continue;
    const dd::Edge edge = steps_[dd::index_of(root)].own | dd::complement_bit(root);
    outputs[output] = {slots[edge], slots[edge ^ 1U]};
  }
}

}  // namespace ftbdd

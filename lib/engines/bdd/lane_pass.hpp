#pragma once

#include "dd/diagram.hpp"
#include "support/probability.hpp"

namespace ftbdd {

// Shannon's decomposition of one layer, in each lane. `values` are by edge.
void evaluate_layer(const dd::Diagram& diagram, dd::Diagram::Layer layer, const Chances& input,
                    Lanes* values);

// The pass up a BDD for several valuations at once, in little memory.
//
// The lanes of a node and of its complement take 64 bytes, eight times what the node does. But they
// are needed only until its last parent has been evaluated, and few nodes are waiting for that at
// any time. So each node borrows a slot, as a compiler's variable does a register, and the slots
// stay in the processor's own cache.
class LanePass {
 public:
  // The diagram outlives this, and has no dependent groups.
  LanePass(const dd::Diagram& diagram, const Budget& budget);

  // `inputs` are by variable and `outputs` by root.
  void evaluate(std::span<const Chances> inputs, std::span<Chances> outputs, Buffer<Lanes>& room,
                const Budget& budget) const;

  // A node. Its edges are those of the diagram, with slots in place of nodes.
  struct Step {
    dd::Edge high;
    dd::Edge low;
    dd::Edge own;
  };

 private:
  const dd::Diagram& diagram_;
  Buffer<Step> steps_;  // by node
  uint32_t slot_count_ = 1;
};

}  // namespace ftbdd

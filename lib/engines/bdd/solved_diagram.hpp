#pragma once

#include <mutex>

#include "engines/bdd/lane_pass.hpp"
#include "engines/bdd/macro_edges.hpp"
#include "engines/solved.hpp"
#include "logic/modules.hpp"

namespace ftbdd {

// The dependent group of each input; empty if the model has none.
std::vector<Instances::Member> members_among(std::span<const ModuleInput> inputs,
                                             const Instances& instances);

// A module as a BDD. One pass up gives every node both its probability and that of its negation,
// by Shannon's decomposition. Each is a sum of non-negative terms, so tiny values keep their
// accuracy. The layers of a dependent group are crossed in one step.
class SolvedDiagram : public Solved {
 public:
  // `members` is by variable, or empty.
  SolvedDiagram(dd::Diagram diagram, std::span<const Instances::Member> members,
                const Instances& instances, Summary summary, const Budget& budget);
  SolvedDiagram(const SolvedDiagram&) = delete;
  SolvedDiagram& operator=(const SolvedDiagram&) = delete;

  Abilities abilities() const override { return kValues | kDerivatives | kFlows | kDiagram; }
  bool has(uint32_t output) const override { return diagram_.roots[output] != dd::kNoEdge; }
  double work_per_evaluation() const override;

  void evaluate(const Valuation& valuation, std::span<const Chance> inputs,
                std::span<Chance> outputs, Workspace& workspace,
                const Budget& budget) const override;
  void evaluate_batch(std::span<const Valuation> valuations, std::span<const Chances> inputs,
                      std::span<Chances> outputs, Workspace& workspace,
                      const Budget& budget) const override;
  std::unique_ptr<const Derivatives> differentiate(const Valuation& valuation,
                                                   std::span<const Chance> inputs,
                                                   const Budget& budget) const override;
  void find_flows(const Valuation& valuation, std::span<const Chance> inputs,
                  std::span<const double> input_flows, std::span<double> output_flows,
                  const Budget& budget) const override;
  const dd::Diagram& diagram() const override { return diagram_; }

 private:
  // Calls `plain(layer)` or `grouped(span)`, from the bottom up.
  template <class Plain, class Grouped>
  void for_each_layer(const Budget& budget, const Plain& plain, const Grouped& grouped) const;
  // Fills `values`, by edge. `Pair` is Chance or Chances.
  template <class Pair, class Number>
  void pass_up(std::span<const Valuation> valuations, std::span<const Pair> inputs,
               Buffer<Number>& values, const Budget& budget) const;
  template <class Pair, class Number>
  void read_outputs(const Buffer<Number>& values, std::span<Pair> outputs) const;
  // Null where the plain pass is to serve.
  const LanePass* lane_pass(const Workspace& workspace, const Budget& budget) const;

  dd::Diagram diagram_;
  std::vector<GroupSpan> spans_;  // they point into the diagram
  // Made for the first batch, since most diagrams never meet one.
  mutable std::mutex making_;
  mutable std::unique_ptr<const LanePass> owned_pass_;
  mutable std::atomic<const LanePass*> pass_ = nullptr;
};

}  // namespace ftbdd

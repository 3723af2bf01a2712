#include "engines/elimination/solved_plans.hpp"

#include <cmath>

#include "engines/elimination/block_laws.hpp"
#include "engines/elimination/slice_jobs.hpp"
#include "support/allowance.hpp"
#include "support/sorted.hpp"
#include "support/workers.hpp"

namespace ftbdd::elimination {
namespace {

// The passes of one node, each a sum over its slices.
class NodePlans {
 public:
  NodePlans(Sliced sliced, const BlockLaws& laws, const Budget& budget)
      : network_(std::move(sliced.network)),
        slices_(std::move(sliced.slices)),
        laws_(laws),
        allowance_(budget.memory()) {
    constexpr size_t kBytesPerFactor = 200;  // with its cell
    allowance_.take(kBytesPerFactor * network_.factors.size());
    for (const Slice& slice : slices_) {
      allowance_.take(sizeof(Pairing::value_type) * slice.pairing.size());
      largest_ = std::max(largest_, slice.entries);
    }
    for (const Factor& factor : network_.factors) {
      if (factor.block != Factor::kNoBlock) blocks_.push_back(factor.block);
    }
    // Where there are several, each takes far longer to run than to make again.
    if (slices_.size() > 1) return;
    Tree tree(budget.memory());
    allowance_.take(
        only_plan_.emplace(plan_of(network_, slices_[0], laws_.starts(), tree)).footprint());
  }

  const std::vector<uint32_t>& blocks() const { return blocks_; }

  Chances evaluate(std::span<const Lanes> laws, size_t lanes, Buffer<double>& tables,
                   const Budget& budget) const {
    Chances sum{};
    for_each_slice(Forwards{{laws.begin(), laws.end()}, lanes}, tables, budget,
                   [&](const Chances& part) {
                     for (size_t lane = 0; lane < lanes; ++lane) {
                       sum.p.lane[lane] += part.p.lane[lane];
                       sum.q.lane[lane] += part.q.lane[lane];
                     }
                   });
    // A term that is skipped as zero would hide a missing probability.
    for (const uint32_t block : blocks_) {
      for (size_t lane = 0; lane < lanes; ++lane) {
        if (!std::isnan(laws[laws_.starts()[block]].lane[lane])) continue;
        sum.p.lane[lane] = sum.q.lane[lane] = kUndefined;
      }
    }
    return sum;
  }

  // By state of a block: the node's chance, given that state.
  std::vector<Chance> differentiate(std::span<const double> laws, const Budget& budget) const {
    // A complement below this has lost too many digits, and gets a pass of its own.
    constexpr double kLeastComplement = 1e-3;
    const auto is_missing = [&](uint32_t block) { return std::isnan(laws[laws_.starts()[block]]); };
    std::vector<Chance> given(laws.size(), {kUndefined, kUndefined});
    if (std::ranges::any_of(blocks_, is_missing)) return given;
    Buffer<double> tables(budget.memory());
    const std::vector<double> if_true = gradient(laws, true, tables, budget);
    std::ranges::transform(if_true, given.begin(), Chance::of);
    if (1 - std::ranges::max(if_true) >= kLeastComplement) return given;
    const std::vector<double> if_false = gradient(laws, false, tables, budget);
    for (size_t state = 0; state < given.size(); ++state) given[state].q = if_false[state];
    return given;
  }

 private:
  std::vector<double> gradient(std::span<const double> laws, bool value, Buffer<double>& tables,
                               const Budget& budget) const {
    std::vector<double> sum(laws.size());
    for_each_slice(Backwards{{laws.begin(), laws.end()}, value}, tables, budget,
                   [&](const std::vector<double>& part) {
                     for (size_t state = 0; state < sum.size(); ++state) sum[state] += part[state];
                   });
    return sum;
  }

  // Runs as many at once as fit. Their parts are added in one order, however many that is.
  template <class Pass, class Add>
  void for_each_slice(const Pass& pass, Buffer<double>& tables, const Budget& budget,
                      const Add& add) const {
    constexpr size_t kWave = 256;  // the parts that are held at once
    if (only_plan_) return add(pass.over(*only_plan_, tables, budget));
    const size_t of_tables =
        Memory::rounded(static_cast<size_t>(Pass::kCopies * sizeof(double) * largest_));
    const double bytes = static_cast<double>(of_tables) + bytes_to_plan(network_);
    const auto threads = static_cast<size_t>(std::clamp<double>(
        static_cast<double>(budget.memory()->spare()) / bytes, 1, budget.threads()));
    std::vector<Buffer<double>> more_tables;
    while (more_tables.size() + 1 < threads) more_tables.emplace_back(budget.memory());
    std::vector<Tree> trees;
    while (trees.size() < threads) trees.emplace_back(budget.memory());
    for (size_t first = 0; first < slices_.size(); first += kWave) {
      std::vector<typename Pass::Part> parts(std::min(kWave, slices_.size() - first));
      const auto run = [&](size_t at, size_t thread) {
        budget.set_progress("eliminating variables",
                            static_cast<double>(first + at) / static_cast<double>(slices_.size()));
        budget.check();
        parts[at] = pass.over(plan_of(network_, slices_[first + at], laws_.starts(), trees[thread]),
                              thread == 0 ? tables : more_tables[thread - 1], budget);
      };
      const auto describe = [&](size_t at, Packer& job) {
        describe_slice_job(network_, slices_[first + at], laws_.starts(), pass, job);
      };
      const auto accept = [&](size_t at, Unpacker& answer) {
        answer(parts[at]);
        return true;
      };
      share_out(budget, {JobKind::kSlice, parts.size(), threads, run, describe, accept});
      std::ranges::for_each(parts, add);
    }
  }

  Network network_;
  std::vector<Slice> slices_;
  const BlockLaws& laws_;
  Allowance allowance_;
  std::vector<uint32_t> blocks_;  // that the node rests on
  double largest_ = 0;            // the entries of a slice
  std::optional<Plan> only_plan_;
};

Solved::Summary summary_of(std::span<const Sliced> nodes) {
  uint32_t width = 0;
  size_t slices = 0;
  double cost = 0;
  for (const Sliced& node : nodes) {
    slices = std::max(slices, node.slices.size());
    for (const Slice& slice : node.slices) {
      width = std::max(width, slice.width);
      cost += slice.cost;
    }
  }
  return {cat("elimination(width=", width, slices > 1 ? cat(", slices=", slices) : "", ')'),
          static_cast<Work>(cost / kCostPerWork), 1};
}

class SolvedPlans : public Solved {
 public:
  SolvedPlans(std::vector<Sliced> nodes, const Task& task)
      : Solved(summary_of(nodes)), laws_(task.module, task.instances) {
    for (Sliced& node : nodes) nodes_.emplace_back(std::move(node), laws_, task.budget);
    const std::vector<uint32_t> numbers = output_nodes(task.module);
    for (const Formula output : task.module.outputs) {
      outputs_.push_back({position_in(numbers, node_of(output)), sign_of(output) != 0});
    }
  }

  Abilities abilities() const override { return kValues | kDerivatives | kFlows; }
  double work_per_evaluation() const override { return static_cast<double>(summary().work); }

  void evaluate(const Valuation& valuation, std::span<const Chance> inputs,
                std::span<Chance> outputs, Workspace& workspace,
                const Budget& budget) const override {
    std::vector<Chances> in_lanes;
    for (const Chance input : inputs) in_lanes.push_back({{{input.p}}, {{input.q}}});
    std::vector<Chances> found(outputs.size());
    evaluate_batch({&valuation, 1}, in_lanes, found, workspace, budget);
    for (size_t at = 0; at < outputs.size(); ++at) {
      outputs[at] = {found[at].p.lane[0], found[at].q.lane[0]};
    }
  }

  void evaluate_batch(std::span<const Valuation> valuations, std::span<const Chances> inputs,
                      std::span<Chances> outputs, Workspace& workspace,
                      const Budget& budget) const override {
    std::vector<Lanes> laws(laws_.starts().back());
    std::vector<Chance> own(inputs.size());
    for (size_t lane = 0; lane < valuations.size(); ++lane) {
      for (size_t at = 0; at < inputs.size(); ++at) {
        own[at] = {inputs[at].p.lane[lane], inputs[at].q.lane[lane]};
      }
      const std::vector<double> states = laws_.under(valuations[lane], own);
      for (size_t state = 0; state < laws.size(); ++state) laws[state].lane[lane] = states[state];
    }
    std::vector<Chances> found;
    for (const NodePlans& node : nodes_) {
      found.push_back(node.evaluate(laws, valuations.size(), workspace.numbers, budget));
    }
    for (size_t at = 0; at < outputs.size(); ++at) {
      outputs[at] = found[outputs_[at].node];
      if (outputs_[at].is_negated) std::swap(outputs[at].p, outputs[at].q);
    }
  }

  std::unique_ptr<const Derivatives> differentiate(const Valuation& valuation,
                                                   std::span<const Chance> inputs,
                                                   const Budget& /*budget*/) const override {
    return std::make_unique<Point>(*this, valuation, laws_.under(valuation, inputs));
  }

  void find_flows(const Valuation& valuation, std::span<const Chance> inputs,
                  std::span<const double> input_flows, std::span<double> output_flows,
                  const Budget& budget) const override {
    const std::vector<double> laws = laws_.under(valuation, inputs);
    for (uint32_t output = 0; output < output_flows.size(); ++output) {
      output_flows[output] =
          laws_.flow(blocks_of(output), given_states(output, laws, budget), valuation, input_flows);
    }
  }

 private:
  struct Output {
    uint32_t node;
    bool is_negated;
  };

  class Point : public Derivatives {
   public:
    Point(const SolvedPlans& solved, const Valuation& valuation, std::vector<double> laws)
        : solved_(solved), valuation_(valuation), laws_(std::move(laws)) {}

    Influences of(uint32_t output, const Budget& budget) const override {
      return solved_.laws_.influences(solved_.blocks_of(output),
                                      solved_.given_states(output, laws_, budget), valuation_,
                                      budget);
    }

   private:
    const SolvedPlans& solved_;
    const Valuation& valuation_;
    std::vector<double> laws_;
  };

  std::span<const uint32_t> blocks_of(uint32_t output) const {
    return nodes_[outputs_[output].node].blocks();
  }

  std::vector<Chance> given_states(uint32_t output, std::span<const double> laws,
                                   const Budget& budget) const {
    std::vector<Chance> given = nodes_[outputs_[output].node].differentiate(laws, budget);
    for (Chance& each : given) each = outputs_[output].is_negated ? !each : each;
    return given;
  }

  BlockLaws laws_;
  std::vector<NodePlans> nodes_;
  std::vector<Output> outputs_;
};

}  // namespace

std::vector<uint32_t> output_nodes(const Module& module) {
  std::vector<uint32_t> nodes(module.outputs.size());
  std::ranges::transform(module.outputs, nodes.begin(), node_of);
  sort_distinct(nodes);
  return nodes;
}

std::unique_ptr<const Solved> solved_by_plans(std::vector<Sliced> nodes, const Task& task) {
  return std::make_unique<SolvedPlans>(std::move(nodes), task);
}

}  // namespace ftbdd::elimination

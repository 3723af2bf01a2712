#pragma once

#include <optional>

#include "dd/bdd.hpp"
#include "logic/modules.hpp"
#include "plugin_host/plugin.hpp"

namespace ftbdd {

// How a module's input enters its diagram.
struct InputUse {
  bool is_impossible = false;  // a module that turned out never to be true needs no variable
  double weight = 1;           // for truncation: that of its heaviest cut set
};

// How a diagram is kept small while it is built.
struct Upkeep {
  const Plugin* reordering = nullptr;
  uint64_t reordering_min_nodes = 0;
  uint64_t collection_min_nodes = 0;
  // If above 0, the diagram need be right only where the true inputs weigh at least this.
  double truncation = 0;
};

// Builds a module's BDD under one order, gate by gate. It can stop after any amount of work, and
// go on later.
class DiagramBuilder {
 public:
  DiagramBuilder(const Module& module, std::span<const InputUse> inputs,
                 std::span<const uint32_t> blocks, const Upkeep& upkeep, const Budget& budget);

  // True once every output is built.
  bool advance(uint64_t work_limit);

  uint64_t work() const { return bdd_.sweep().work(); }
  uint64_t nodes() const { return bdd_.table().size(); }
  // For each step that is done, the work up to its end.
  const std::vector<uint64_t>& work_by_step() const { return work_by_step_; }
  static uint64_t step_count(const Module& module);

  // Their positions, from the top level down.
  const std::vector<uint32_t>& input_at_level() const { return input_at_level_; }

  bool has_any_output() const;
  // Its variables are positions among the inputs. It has a root for each output: kNoEdge for one
  // that is not built yet.
  dd::Diagram diagram(const Budget& budget) const;

 private:
  // Operands are formulas over `values_`, and `result` is negated if the value to store is.
  struct Operation {
    dd::Binary op;
    Formula result;
    Formula f;
    Formula g;
  };

  dd::Edge edge(Formula formula) const {
    return values_[node_of(formula)].edge() ^ sign_of(formula);
  }
  uint32_t current_node() const { return static_cast<uint32_t>(module_.inputs.size() + gate_); }
  bool is_built(Formula output) const { return node_of(output) < current_node(); }
  Formula add_temporary(dd::Edge value);
  void plan_gate();
  void plan_at_least(size_t min, std::span<const Formula> operands);
  void finish_gate();
  bool run_step(uint64_t work_limit);
  void tidy();
  void improve_order();
  void weigh_levels();

  const Module& module_;
  std::span<const InputUse> inputs_;
  Upkeep upkeep_;
  dd::Bdd bdd_;
  dd::Pruning pruning_;
  std::vector<uint32_t> input_at_level_;
  std::vector<uint32_t> block_sizes_;
  std::vector<dd::Root> values_;  // inputs, gates, then the temporaries of the current gate
  std::vector<uint32_t> uses_left_;
  std::vector<Operation> steps_;
  std::vector<Formula> operands_;
  size_t gate_ = 0;
  size_t step_ = 0;
  bool step_started_ = false;
  bool step_retried_ = false;
  std::vector<uint64_t> work_by_step_;
  uint64_t next_reordering_;
};

}  // namespace ftbdd

#pragma once

#include "engines/nested_bdd.hpp"
#include "engines/portfolio.hpp"
#include "support/allowance.hpp"
#include "support/packing.hpp"

namespace ftbdd {

// A group of formulas, its roots, as modules that are each solved by some engine. A module can be
// solved again when more is needed of it, and the others then stay as they are. A copy shares all
// that is solved.
class Solution {
 public:
  // Of a module with all those below it.
  struct Size {
    uint64_t nodes = 0;
    uint64_t variables = 0;
    uint64_t modules = 0;
    uint64_t tries = 0;
    // Of those that needed an order, the one that took the most work.
    std::optional<ModuleId> hardest{};
    Work most_work = 0;

    void add(const Size& other);
  };

  Solution(Decomposition parts, const Instances& instances, const MemoryPtr& memory);

  // False if it holds more than diagrams, or met a limit that another process might not.
  bool pack(Packer& packer) const;
  static std::unique_ptr<Solution> unpack(Unpacker& unpacker, const Instances& instances,
                                          const Budget& budget);

  // Solves what the roots lack. A module that reaches a limit stops only those above it. Returns
  // whether any engine was run.
  bool solve(std::span<const uint32_t> roots, const Portfolio& portfolio, Need need, Work limit,
             const Budget& budget);

  std::vector<uint32_t> all_roots() const;
  bool provides(uint32_t root, Abilities abilities) const;
  // Why the last solve() did not provide them.
  const Setback& setback(uint32_t root) const { return states_[module_of(root)].setback; }
  // False if it was salvaged from an attempt that did not reach its module's other outputs.
  bool is_whole(uint32_t root) const;

  const Decomposition& decomposition() const { return shape_->decomposition; }
  const Instances& instances() const { return instances_; }
  const Solved& solved(ModuleId module) const {
    FTBDD_ASSERT(states_[module].solved != nullptr);
    return *states_[module].solved;
  }
  bool is_solved(ModuleId module) const { return states_[module].solved != nullptr; }
  // It changes whenever the module is solved again.
  uint32_t revision(ModuleId module) const { return states_[module].revision; }
  const Size& size(ModuleId module) const { return states_[module].size; }
  uint64_t node_count() const { return node_count_; }
  // The root must provide kDiagram.
  NestedBdd bdd_of(uint32_t root) const;

  // The outputs of all modules are numbered together, after the constants false and true.
  size_t place_count() const { return place_count_; }
  size_t place_of(ModuleId module) const { return states_[module].first_place; }
  size_t place_of_root(uint32_t root) const {
    const ModuleOutput at = decomposition().roots[root];
    return at.is_constant() ? at.output : place_of(at.module) + at.output;
  }

 private:
  struct State {
    std::shared_ptr<const Solved> solved{};
    uint32_t revision = 0;
    Abilities provided = 0;  // by it and by every module below it
    bool is_whole = false;
    uint64_t evaluations = 0;  // the most that it has been judged for
    Setback setback{};
    Size size{};
    size_t first_place = 0;
  };
  struct Shape {
    Decomposition decomposition;
    Allowance allowance;
  };
  class Pass;

  void sum_up(ModuleId id);
  void count_nodes();

  ModuleId module_of(uint32_t root) const { return decomposition().roots[root].module; }

  std::shared_ptr<Shape> shape_;
  const Instances& instances_;
  IdVector<ModuleId, State> states_;
  size_t place_count_ = 2;
  uint64_t node_count_ = 0;
};

}  // namespace ftbdd

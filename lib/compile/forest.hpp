#pragma once

#include "compile/module_diagram.hpp"

namespace ftbdd {

// The diagrams of a decomposition's modules, children first.
struct Forest {
  // A function in the forest. A constant has no module.
  struct Root {
    uint32_t module;
    dd::Edge edge;
  };

  bool has(size_t root) const { return roots[root].edge != dd::kNoEdge; }
  // Why a root is missing.
  const Stop& stop(size_t root) const { return modules[roots[root].module].stop; }
  const ModuleDiagram& module_behind(uint32_t input) const { return modules[input - kModuleInput]; }

  std::vector<ModuleDiagram> modules;
  std::vector<Root> roots;
};

// A module that reaches a limit does not stop the others. For a truncated BDD, `weights` has the
// weight of each variable.
Forest build_forest(const Decomposition& decomposition, const CompileOptions& options,
                    std::span<const double> weights, const Budget& budget);

// What one function depends on in one module.
struct Reach {
  uint32_t module;
  dd::Edge edge;
  std::vector<uint32_t> variables;  // the inputs that it tests, from the top down
  uint64_t nodes;
};

// The root's own module, then the modules below it, parents before children.
std::vector<Reach> reach_of(const Forest& forest, Forest::Root root, const Budget& budget);

// Whether no failure ever repairs the function.
bool is_coherent(const Forest& forest, Forest::Root root, const Budget& budget);

}  // namespace ftbdd

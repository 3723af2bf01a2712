// A solution as bytes, from the worker that made it to the process that asked.
#include "engines/bdd/solved_diagram.hpp"
#include "engines/solution.hpp"

namespace ftbdd {

void fields(auto& archive, Module& module) {
  archive(module.inputs, module.block_starts, module.gates, module.arguments, module.outputs,
          module.height);
}
void fields(auto& archive, Solved::Summary& summary) {
  archive(summary.order, summary.work, summary.tries, summary.inputs);
}

bool Solution::pack(Packer& packer) const {
  packer(decomposition().modules, decomposition().roots);
  for (const State& state : states_) {
    const ftbdd_status status = state.setback.stop.status;
    if (status != FTBDD_OK && status != FTBDD_LIMIT_WORK) return false;
    packer(state.is_whole, state.evaluations, state.setback.stop, state.setback.is_out_of_work,
           state.solved != nullptr);
    if (!state.solved) continue;
    if (!includes(state.solved->abilities(), kDiagram)) return false;
    const dd::Diagram& diagram = state.solved->diagram();
    packer(state.solved->summary(), diagram.nodes, diagram.layers, diagram.roots);
  }
  return true;
}

std::unique_ptr<Solution> Solution::unpack(Unpacker& unpacker, const Instances& instances,
                                           const Budget& budget) {
  Decomposition parts;
  unpacker(parts.modules, parts.roots);
  parts.link_modules();
  auto solution = std::make_unique<Solution>(std::move(parts), instances, budget.memory());
  for (const ModuleId id : solution->states_.ids()) {
    State& state = solution->states_[id];
    unpacker(state.is_whole, state.evaluations, state.setback.stop, state.setback.is_out_of_work);
    if (!unpacker.take<bool>()) continue;
    auto summary = unpacker.take<Solved::Summary>();
    dd::Diagram diagram(budget.memory());
    unpacker(diagram.nodes, diagram.layers, diagram.roots);
    state.solved = std::make_shared<SolvedDiagram>(
        std::move(diagram), members_among(solution->decomposition().modules[id].inputs, instances),
        instances, std::move(summary), budget);
    solution->sum_up(id);
  }
  solution->count_nodes();
  return solution;
}

}  // namespace ftbdd

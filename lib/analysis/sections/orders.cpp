#include "analysis/sections/sections.hpp"

namespace ftbdd {

void add_orders(Run& run) {
  if (!run.settings().order) return;
  std::vector<OrderRow>& rows = run.results().orders.emplace();
  const Ground& ground = run.main().ground();
  const Meaning meaning{&ground.instances, run.main().valuation().events};
  uint32_t order = 0;
  for (const std::unique_ptr<Solution>& solution : ground.solver.solutions()) {
    for (const ModuleId id : solution->decomposition().modules.ids()) {
      if (!solution->is_solved(id) || solution->solved(id).summary().inputs.empty()) continue;
      run.budget().check();
      const Module& module = solution->decomposition().modules[id];
      const Solved::Summary& summary = solution->solved(id).summary();
      std::set<const char*> placed;
      ++order;
      for (uint32_t level = 0; level < summary.inputs.size(); ++level) {
        for (const BlockEvent& event : events_behind(module, summary.inputs[level], meaning)) {
          if (!placed.insert(event.name).second) continue;
          rows.push_back({order, static_cast<uint32_t>(module.gates.size()), level + 1, event.name,
                          placed.size() == 1 ? summary.order : ""});
        }
      }
    }
  }
}

}  // namespace ftbdd

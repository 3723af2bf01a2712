#include "engines/elimination/engine.hpp"

#include <deque>

#include "engines/elimination/planner.hpp"
#include "engines/elimination/solved_plans.hpp"

namespace ftbdd {
namespace {

using elimination::kCostPerWork;

constexpr Work kWorkPerPlanningStep = 16;  // with its share of slicing; measured on nus9601

// The attempt is the search for plans. Running them is left to the evaluations.
class Planning : public Attempt {
 public:
  Planning(const Task& task, std::vector<elimination::Network> networks) : task_(task) {
    // A pass backwards costs twice what the one forwards does, and repeats that.
    constexpr double kPassesForDerivatives = 4;
    // Tables that the cache cannot hold are slower, and new memory is slower still.
    constexpr size_t kMostBytes = size_t{256} << 20U;
    const double passes =
        static_cast<double>(task.need.evaluations) *
        ((task.need.abilities & (kDerivatives | kFlows)) != 0 ? kPassesForDerivatives : 1);
    // The rest of the room is for a second thread, and for the plans.
    const elimination::SliceLimits limits{std::min(task.options.room / 3, kMostBytes),
                                          task.options.max_width};
    for (elimination::Network& network : networks) {
      planners_.emplace_back(std::move(network), limits, passes, task.options.seed, task.budget);
    }
  }

  void advance(const Turn& turn) override {
    // Some seconds on a large tree. By then more annealing has stopped making plans narrower.
    constexpr uint64_t kMostStepsPerArgument = 8192;
    const Module& module = task_.module;
    const uint64_t steps =
        turn.is_last_resort
            ? kMostStepsPerArgument * (module.arguments.size() + module.inputs.size())
            : turn.work / kWorkPerPlanningStep;
    constexpr double kMostCost = 1e15;  // twelve days
    const double cost = std::min(kCostPerWork * turn.to_beat, kMostCost);
    is_done_ = std::ranges::all_of(
        planners_, [&](elimination::Planner& planner) { return planner.search(cost, steps); });
    if (is_done_ || !turn.is_last_resort) return;
    fail(FTBDD_LIMIT_MEMORY,
         "the tables of an elimination are too wide to be sliced to the memory limit of ",
         task_.budget.memory()->limit_in_mb(), " MB (limits.memory_mb); a BDD may be smaller");
  }

  Outlook outlook() const override {
    if (!is_done_) return {};
    double cost = 0;
    for (const elimination::Planner& planner : planners_) cost += planner.cost();
    return {.is_done = true, .expected = cost / kCostPerWork};
  }

  std::unique_ptr<const Solved> finish() override {
    if (!is_done_) return nullptr;
    std::vector<elimination::Sliced> nodes;
    for (elimination::Planner& planner : planners_) {
      std::vector<elimination::Slice> slices = planner.finish();
      nodes.push_back({planner.take_network(), std::move(slices)});
    }
    return elimination::solved_by_plans(std::move(nodes), task_);
  }

 private:
  const Task& task_;
  std::deque<elimination::Planner> planners_;
  bool is_done_ = false;
};

}  // namespace

std::unique_ptr<Attempt> start_elimination(const Task& task) {
  const std::vector<uint32_t> nodes = elimination::output_nodes(task.module);
  if (task.module.gates.size() <= 1 || (nodes.size() > 1 && !task.is_chosen)) return nullptr;
  std::vector<elimination::Network> networks;
  for (const uint32_t node : nodes) {
    std::optional<elimination::Network> network = elimination::network_of(task.module, node);
    if (!network) return nullptr;
    networks.push_back(std::move(*network));
  }
  return std::make_unique<Planning>(task, std::move(networks));
}

}  // namespace ftbdd

#include "engines/solution.hpp"

#include <numeric>

#include "support/threads.hpp"

namespace ftbdd {

void Solution::Size::add(const Size& other) {
  nodes += other.nodes;
  variables += other.variables;
  modules += other.modules;
  tries += other.tries;
  if (other.hardest && (!hardest || other.most_work > most_work)) {
    hardest = other.hardest;
    most_work = other.most_work;
  }
}

// One call of solve(). The modules go in waves, each of which rests only on earlier ones.
class Solution::Pass {
 public:
  Pass(Solution& solution, const Portfolio& portfolio, Need need, Work limit, const Budget& budget)
      : solution_(solution),
        modules_(solution.decomposition().modules),
        states_(solution.states_),
        portfolio_(portfolio),
        need_(need),
        limit_(limit),
        budget_(budget) {}

  bool run(std::vector<ModuleId> order) {
    const IdVector<ModuleId, Wave> waves = find_waves(order);
    std::ranges::stable_sort(order, {}, [&](ModuleId module) {
      return std::pair(waves[module], modules_[module].arguments.size());
    });
    for (size_t first = 0, end = 0; first < order.size(); first = end) {
      while (end < order.size() && waves[order[end]] == waves[order[first]]) ++end;
      const std::span<const ModuleId> wave(order.data() + first, order.data() + end);
      // The easy ones take microseconds each, most of it in the allocator, where threads collide.
      waves[order[first]].first ? visit_side_by_side(wave) : visit_in_turn(wave);
    }
    // A module that was solved again also changes the sums of those above it that were not listed.
    if (order.size() < modules_.size()) {
      for (uint32_t number = 0; number < modules_.size(); ++number)
        solution_.sum_up(ModuleId{number});
    }
    return has_run_an_engine_;
  }

 private:
  // Whether it rests on a module that could be hard, and its height. Those that cannot be hard go
  // first, so that they are done should the time run out.
  using Wave = std::pair<bool, uint32_t>;

  IdVector<ModuleId, Wave> find_waves(std::span<const ModuleId> children_first) const {
    constexpr size_t kFewInputs = 16;  // their BDD has some thousand nodes at worst
    IdVector<ModuleId, Wave> waves(modules_.size());
    for (const ModuleId id : children_first) {
      const Module& module = modules_[id];
      bool may_be_hard = module.gates.size() > 1 && module.inputs.size() > kFewInputs;
      for (const ModuleInput input : module.inputs) {
        may_be_hard = may_be_hard || (input.is_module() && waves[input.module()].first);
      }
      waves[id] = {may_be_hard, module.height};
    }
    return waves;
  }

  // Small modules go in batches, as a thread costs more than one of them.
  void visit_side_by_side(std::span<const ModuleId> wave) {
    constexpr size_t kBatchSize = 1024;   // in steps, roughly: a few times what a thread costs
    constexpr size_t kStepsPerGate = 32;  // in a module that is large enough for gates to interact
    std::vector<size_t> starts;
    size_t size = kBatchSize;
    for (size_t at = 0; at < wave.size(); ++at) {
      if (size >= kBatchSize) {
        starts.push_back(at);
        size = 0;
      }
      const Module& module = modules_[wave[at]];
      size += module.arguments.size() +
              module.gates.size() * std::min(module.gates.size(), kStepsPerGate);
    }
    starts.push_back(wave.size());
    parallel_for(budget_, starts.size() - 1, [&](size_t batch) {
      visit_in_turn(wave.subspan(starts[batch], starts[batch + 1] - starts[batch]));
    });
  }

  void visit_in_turn(std::span<const ModuleId> wave) {
    for (const ModuleId module : wave) {
      State& state = states_[module];
      if (state.is_whole) state.setback = {};
      if (Stop stop = until_stopped([&] { visit(module); })) state.setback = {std::move(stop)};
      solution_.sum_up(module);
    }
  }

  bool serves_parent(const State& state) const {
    return includes(state.provided, need_.abilities) && state.solved->has(0);
  }

  void visit(ModuleId id) {
    State& state = states_[id];
    for (const ModuleInput input : modules_[id].inputs) {
      if (!input.is_module() || serves_parent(states_[input.module()])) continue;
      state.setback = states_[input.module()].setback;
      return;
    }
    if (state.solved && includes(state.solved->abilities(), need_.abilities)) return speed_up(id);
    Portfolio::Outcome outcome = portfolio_.solve(task_for(id), limit_);
    state.setback = std::move(outcome.setback);
    // Part of a module must not replace the whole of it.
    if (!outcome.solved || (state.solved && state.setback.stop)) return;
    state.solved = std::move(outcome.solved);
    ++state.revision;
    state.is_whole = !state.setback.stop;
    state.evaluations = need_.evaluations;
  }

  // What there is serves, so a failure here is no setback.
  void speed_up(ModuleId id) {
    State& state = states_[id];
    if (need_.evaluations <= state.evaluations) return;
    if (!portfolio_.could_speed_up(*state.solved, need_.evaluations)) return;
    Portfolio::Outcome outcome = portfolio_.speed_up(task_for(id), *state.solved);
    const ftbdd_status status = outcome.setback.stop.status;
    if (status == FTBDD_OK) {
      state.solved = std::move(outcome.solved);
      ++state.revision;
    }
    if (status != FTBDD_LIMIT_TIME && status != FTBDD_CANCELLED) {
      state.evaluations = need_.evaluations;
    }
  }

  Task task_for(ModuleId id) {
    budget_.check();
    has_run_an_engine_.store(true, std::memory_order_relaxed);
    Task task{modules_[id], solution_.instances_, portfolio_.options(), budget_, need_};
    for (uint32_t position = 0; position < task.module.inputs.size(); ++position) {
      const ModuleInput input = task.module.inputs[position];
      if (!input.is_module()) continue;
      const Solved& child = solution_.solved(input.module());
      if (includes(child.abilities(), kDiagram) && child.diagram().roots[0] == dd::kFalse) {
        task.impossible_inputs.push_back(position);
      }
    }
    return task;
  }

  Solution& solution_;
  const IdVector<ModuleId, Module>& modules_;
  IdVector<ModuleId, State>& states_;
  const Portfolio& portfolio_;
  Need need_;
  Work limit_;
  const Budget& budget_;
  std::atomic<bool> has_run_an_engine_ = false;
};

Solution::Solution(Decomposition parts, const Instances& instances, const MemoryPtr& memory)
    : shape_(std::make_shared<Shape>(Shape{std::move(parts), Allowance(memory)})),
      instances_(instances),
      states_(decomposition().modules.size()) {
  // Its lists, its state and the object that solves it, without their contents.
  constexpr size_t kBytesPerModule = 600;
  for (const ModuleId id : states_.ids()) {
    const Module& module = decomposition().modules[id];
    states_[id].first_place = std::exchange(place_count_, place_count_ + module.outputs.size());
    shape_->allowance.take(kBytesPerModule + sizeof(Module::Gate) * module.gates.size() +
                           sizeof(Formula) * (module.arguments.size() + 2 * module.inputs.size()));
  }
}

void Solution::sum_up(ModuleId id) {
  State& state = states_[id];
  if (!state.solved) return;
  const Solved& solved = *state.solved;
  const std::vector<ModuleInput>& inputs = decomposition().modules[id].inputs;
  state.provided = solved.abilities();
  for (const ModuleInput input : inputs) {
    if (input.is_module()) state.provided &= states_[input.module()].provided;
  }
  const Solved::Summary& summary = solved.summary();
  state.size = {0, 0, 1, summary.tries, {}, summary.work};
  if (!summary.order.empty()) state.size.hardest = id;
  const auto add = [&](ModuleInput input) {
    state.size.add(input.is_module() ? states_[input.module()].size : Size{.variables = 1});
  };
  if (includes(solved.abilities(), kDiagram)) {
    state.size.nodes = solved.diagram().size();
    for (const dd::Diagram::Layer& layer : solved.diagram().layers) add(inputs[layer.variable]);
  } else {
    std::ranges::for_each(inputs, add);
  }
}

bool Solution::solve(std::span<const uint32_t> roots, const Portfolio& portfolio, Need need,
                     Work limit, const Budget& budget) {
  const bool has_run =
      Pass(*this, portfolio, need, limit, budget).run(decomposition().modules_under(roots));
  count_nodes();
  return has_run;
}

void Solution::count_nodes() {
  node_count_ = 0;
  for (const State& state : states_) {
    if (state.solved && includes(state.solved->abilities(), kDiagram)) {
      node_count_ += state.solved->diagram().size();
    }
  }
}

std::vector<uint32_t> Solution::all_roots() const {
  std::vector<uint32_t> roots(decomposition().roots.size());
  std::iota(roots.begin(), roots.end(), 0U);
  return roots;
}

bool Solution::provides(uint32_t root, Abilities abilities) const {
  const ModuleOutput at = decomposition().roots[root];
  if (at.is_constant()) return true;
  const State& state = states_[at.module];
  return state.solved && includes(state.provided, abilities) && state.solved->has(at.output);
}

bool Solution::is_whole(uint32_t root) const {
  return decomposition().roots[root].is_constant() || states_[module_of(root)].is_whole;
}

NestedBdd Solution::bdd_of(uint32_t root) const {
  FTBDD_ASSERT(provides(root, kDiagram));
  return {decomposition().modules, decomposition().roots[root],
          [this](ModuleId module) -> const dd::Diagram& { return solved(module).diagram(); }};
}

}  // namespace ftbdd

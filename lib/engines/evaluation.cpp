#include "engines/evaluation.hpp"

#include "model/joint_law.hpp"
#include "support/sorted.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

std::vector<Chance> with_constants(const Solution& solution) {
  std::vector<Chance> outputs(solution.place_count(), {kUndefined, kUndefined});
  outputs[0] = {0, 1};
  outputs[1] = {1, 0};
  return outputs;
}

void gather_inputs(const Solution& solution, ModuleId module, const Valuation& valuation,
                   std::span<const Chance> outputs, std::vector<Chance>& inputs) {
  inputs.clear();
  for (const ModuleInput input : solution.decomposition().modules[module].inputs) {
    FTBDD_ASSERT(input.is_module() || !input.literal().is_negated());
    inputs.push_back(input.is_module() ? outputs[solution.place_of(input.module())]
                                       : valuation.chance(input.literal().instance()));
  }
}

template <class T>
std::span<T> outputs_of(const Solution& solution, ModuleId module, std::vector<T>& all) {
  return {&all[solution.place_of(module)], solution.decomposition().modules[module].outputs.size()};
}

// The influence on a root of an input of a module, given that of the module.
Influence through(const Influence& module, const Influence& input) {
  const auto mix = [&](Chance weights) {
    return Chance{weights.p * module.if_true.p + weights.q * module.if_false.p,
                  weights.p * module.if_true.q + weights.q * module.if_false.q};
  };
  return {mix(input.if_true), mix(input.if_false), module.slope * input.slope};
}

}  // namespace

class Probabilities::Update {
 public:
  Update(Probabilities& kept, const Valuation& valuation, const Budget& budget)
      : kept_(kept),
        solution_(kept.solution_),
        valuation_(valuation),
        budget_(budget),
        grace_(budget.memory()),
        workspace_(budget.memory()) {
    grace_.start(0, budget.threads(), nullptr);
  }

  void visit(ModuleId module) {
    kept_.stops_.erase(module);
    Stop stop = until_stopped([&] { evaluate(module); });
    kept_.is_current_[number_of(module)] = !stop;
    if (stop) kept_.stops_.emplace(module, std::move(stop));
  }

 private:
  void evaluate(ModuleId module) {
    for (const ModuleInput input : solution_.decomposition().modules[module].inputs) {
      if (!input.is_module() || kept_.is_current_[number_of(input.module())]) continue;
      kept_.stops_.at(input.module()).raise();
    }
    const Solved& solved = solution_.solved(module);
    gather_inputs(solution_, module, valuation_, kept_.outputs_, inputs_);
    const std::span<Chance> outputs = outputs_of(solution_, module, kept_.outputs_);
    constexpr size_t kFewNodes = 200;  // take less to evaluate than their inputs to compare
    const bool has_diagram = includes(solved.abilities(), kDiagram);
    if (has_diagram && solved.diagram().size() < kFewNodes)
      return solved.evaluate(valuation_, inputs_, outputs, workspace_, grace_);
    std::vector<double> numbers = numbers_for(module);
    std::vector<double>& before = kept_.evaluated_under_[module];
    if (numbers == before) return;
    before.clear();
    // What was solved in time must not be lost to the deadline, and a diagram takes only one pass.
    // Other engines get a few tenths of a second past the deadline between them.
    constexpr double kWorkPastDeadline = 5e6;
    const double work = has_diagram ? 0 : solved.work_per_evaluation();
    const bool is_brief = brief_work_ + work <= kWorkPastDeadline;
    if (is_brief) brief_work_ += work;
    solved.evaluate(valuation_, inputs_, outputs, workspace_, is_brief ? grace_ : budget_);
    before = std::move(numbers);
  }

  // All that the module's value depends on.
  std::vector<double> numbers_for(ModuleId module) const {
    std::vector<double> numbers{static_cast<double>(solution_.revision(module))};
    numbers.reserve(1 + 2 * inputs_.size());
    for (const Chance input : inputs_) numbers.insert(numbers.end(), {input.p, input.q});
    uint32_t previous = kNone;
    for (const ModuleInput input : solution_.decomposition().modules[module].inputs) {
      if (input.is_module()) continue;
      const uint32_t group = solution_.instances().member(input.literal().instance()).group;
      if (group == kNone || std::exchange(previous, group) == group) continue;
      numbers.insert(numbers.end(), valuation_.states[group].begin(),
                     valuation_.states[group].end());
      numbers.insert(numbers.end(), valuation_.forced[group].begin(),
                     valuation_.forced[group].end());
    }
    return numbers;
  }

  Probabilities& kept_;
  const Solution& solution_;
  const Valuation& valuation_;
  const Budget& budget_;
  Budget grace_;
  Workspace workspace_;
  std::vector<Chance> inputs_;
  double brief_work_ = 0;
};

Probabilities::Probabilities(const Solution& solution)
    : solution_(solution),
      outputs_(with_constants(solution)),
      is_current_(solution.decomposition().modules.size()) {}

void Probabilities::update(std::span<const uint32_t> roots, const Valuation& valuation,
                           const Budget& budget) {
  Update update(*this, valuation, budget);
  for (const ModuleId module : solution_.decomposition().modules_under(roots)) {
    if (!is_current_[number_of(module)]) update.visit(module);
  }
}

bool Probabilities::is_current(uint32_t root) const {
  const ModuleOutput at = solution_.decomposition().roots[root];
  return at.is_constant() || is_current_[number_of(at.module)];
}

Stop Probabilities::stop(uint32_t root) const {
  if (is_current(root)) return {};
  const auto found = stops_.find(solution_.decomposition().roots[root].module);
  return found != stops_.end() ? found->second : out_of_memory();  // nothing else goes unrecorded
}

std::span<const Chances> evaluate_batch(const Solution& solution, std::span<const ModuleId> modules,
                                        std::span<const Valuation> valuations,
                                        BatchWorkspace& workspace, const Budget& budget) {
  FTBDD_ASSERT(!valuations.empty() && valuations.size() <= kLanes);
  std::vector<Chances>& outputs = workspace.outputs;
  outputs.resize(std::max(outputs.size(), solution.place_count()));
  std::array<const Valuation*, kLanes> by_lane{};
  for (size_t lane = 0; lane < kLanes; ++lane) {
    by_lane[lane] = &valuations[std::min(lane, valuations.size() - 1)];
    outputs[0].p.lane[lane] = outputs[1].q.lane[lane] = 0;
    outputs[0].q.lane[lane] = outputs[1].p.lane[lane] = 1;
  }
  for (const ModuleId module : modules) {
    const std::vector<ModuleInput>& inputs = solution.decomposition().modules[module].inputs;
    if (workspace.inputs.size() < inputs.size()) workspace.inputs.resize(inputs.size());
    for (size_t at = 0; at < inputs.size(); ++at) {
      Chances& chances = workspace.inputs[at];
      if (inputs[at].is_module()) {
        chances = outputs[solution.place_of(inputs[at].module())];
        continue;
      }
      for (size_t lane = 0; lane < kLanes; ++lane) {
        const Chance chance = by_lane[lane]->chance(inputs[at].literal().instance());
        chances.p.lane[lane] = chance.p;
        chances.q.lane[lane] = chance.q;
      }
    }
    solution.solved(module).evaluate_batch(valuations, {workspace.inputs.data(), inputs.size()},
                                           outputs_of(solution, module, outputs), workspace,
                                           budget);
  }
  return outputs;
}

std::vector<Rate> evaluate_rates(const Solution& solution, std::span<const ModuleId> modules,
                                 const Valuation& valuation, const Budget& budget) {
  std::vector<Chance> outputs = with_constants(solution);
  std::vector<double> flows(outputs.size());
  Workspace workspace(budget.memory());
  std::vector<Chance> inputs;
  std::vector<double> input_flows;
  for (const ModuleId module : modules) {
    gather_inputs(solution, module, valuation, outputs, inputs);
    input_flows.clear();
    for (const ModuleInput input : solution.decomposition().modules[module].inputs) {
      input_flows.push_back(input.is_module()
                                ? flows[solution.place_of(input.module())]
                                : valuation.event_flows[number_of(input.literal().instance())]);
    }
    const Solved& solved = solution.solved(module);
    solved.evaluate(valuation, inputs, outputs_of(solution, module, outputs), workspace, budget);
    solved.find_flows(valuation, inputs, input_flows, outputs_of(solution, module, flows), budget);
  }
  std::vector<Rate> rates;
  for (size_t place = 0; place < outputs.size(); ++place) {
    rates.push_back({outputs[place], flows[place]});
  }
  return rates;
}

// The chain rule, from each root down. A module has one parent, and shows it one output, so what
// its inputs do to that output is found once for all the roots.
std::vector<Sensitivities> find_sensitivities(const Solution& solution,
                                              std::span<const Blend> blends,
                                              const Probabilities& probabilities,
                                              const Valuation& valuation, const Budget& budget) {
  const Decomposition& parts = solution.decomposition();
  const Instances& instances = solution.instances();
  std::vector<uint32_t> roots;
  for (const Blend& blend : blends) {
    for (const Weighted& root : blend) roots.push_back(root.index);
  }
  std::vector<Chance> inputs;
  const auto differentiate = [&](ModuleId module) {
    gather_inputs(solution, module, valuation, probabilities.outputs(), inputs);
    return solution.solved(module).differentiate(valuation, inputs, budget);
  };
  IdVector<ModuleId, Influences> within(parts.modules.size());
  for (const ModuleId module : parts.modules_under(roots)) {
    for (const ModuleInput input : parts.modules[module].inputs) {
      if (input.is_module()) within[input.module()] = differentiate(input.module())->of(0, budget);
    }
  }
  std::map<ModuleId, std::unique_ptr<const Derivatives>> tops;
  for (const uint32_t root : roots) {
    const ModuleOutput at = parts.roots[root];
    if (!at.is_constant() && !tops[at.module]) tops[at.module] = differentiate(at.module);
  }

  std::vector<Sensitivities> found(blends.size());
  parallel_for(budget, blends.size(), [&](size_t index) {
    budget.check();
    Sensitivities& result = found[index];
    Blend outputs;
    for (const auto [root, weight] : blends[index]) {
      result.base += weight * probabilities.of(root).p;
      outputs.push_back({parts.roots[root].output, weight});
    }
    const ModuleOutput top = parts.roots[blends[index][0].index];
    if (top.is_constant()) return;
    std::vector<std::pair<ModuleId, Influence>> pending;
    const auto add = [&](EventId event, double probability, const Influence& whole,
                         bool is_tested) {
      result.events.push_back(
          {event, probability, whole.if_true.p, whole.if_false.p, whole.slope, 0, is_tested});
    };
    const auto spread = [&](ModuleId module, const Influence& outer, const Influences& inner) {
      for (const auto& [position, influence] : inner.inputs) {
        const ModuleInput input = parts.modules[module].inputs[position];
        if (input.is_module()) {
          pending.emplace_back(input.module(), through(outer, influence));
          continue;
        }
        const InstanceId instance = input.literal().instance();
        add(instances.event_of(instance), valuation.chance(instance).p, through(outer, influence),
            true);
      }
      for (const auto& [number, position, influence, is_tested] : inner.members) {
        const DependentGroup& group = instances.group(number);
        add(group.members[position],
            marginal(group, valuation.states[number], valuation.forced[number], position).p,
            through(outer, influence), is_tested);
      }
    };
    const Derivatives& derivatives = *tops.at(top.module);
    const bool is_plain = outputs.size() == 1 && outputs[0].weight == 1;
    spread(top.module, {{1, 0}, {0, 1}, 1},
           is_plain ? derivatives.of(top.output, budget) : derivatives.of_sum(outputs, budget));
    while (!pending.empty()) {
      const auto [module, outer] = pending.back();
      pending.pop_back();
      spread(module, outer, within[module]);
    }
  });
  return found;
}

}  // namespace ftbdd

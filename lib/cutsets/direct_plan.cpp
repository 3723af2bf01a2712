#include "cutsets/direct_plan.hpp"

#include <algorithm>

#include "cutsets/sequences.hpp"
#include "engines/bdd/block_graph.hpp"
#include "engines/bdd/orders.hpp"
#include "logic/cone.hpp"
#include "logic/monotone.hpp"
#include "logic/rewrite.hpp"

namespace ftbdd {
namespace {

using Kind = DirectPlan::Kind;

// Its variables are the positions of the module's inputs, and its roots the outputs.
Formulas formulas_of(const Module& module) {
  Formulas formulas;
  Graph& graph = formulas.graph;
  std::vector<Formula> images;
  const auto image = [&](Formula formula) { return images[node_of(formula)] ^ sign_of(formula); };
  for (uint32_t at = 0; at < module.inputs.size(); ++at) images.push_back(graph.variable(at));
  std::vector<Formula> parts;
  for (const Module::Gate& gate : module.gates) {
    parts.clear();
    for (const Formula argument : module.arguments_of(gate)) parts.push_back(image(argument));
    images.push_back(gate.op == Op::kXor
                         ? graph.exclusive_or(parts[0], parts[1])
                         : graph.at_least(gate.op == Op::kAnd ? gate.count : gate.min, parts));
  }
  for (const Formula output : module.outputs) formulas.roots.push_back(image(output));
  return formulas;
}

class Planner {
 public:
  Planner(DirectPlan& plan, const std::vector<Literal>& literals, const EngineOptions& options,
          const Budget& budget)
      : plan_(plan), literals_(literals), options_(options), budget_(budget) {
    options_.meaning.literals = literals;
  }

  void run(const Decomposition& decomposition,
           const std::vector<std::vector<uint32_t>>& sequences) {
    for (const Module& module : decomposition.modules) {
      budget_.check();
      modules_.push_back(plan_module(module));
    }
    for (const std::vector<uint32_t>& roots : sequences) {
      DirectPlan::Answer& answer = plan_.answers.emplace_back();
      for (const uint32_t root : roots) {
        const ModuleOutput at = decomposition.roots[root];
        if (at.is_constant()) {
          answer.is_true = answer.is_true || at.output != 0;
        } else {
          answer.outputs.push_back(modules_[at.module].outputs[at.output]);
        }
      }
    }
    give_levels();
  }

 private:
  struct Variable {
    uint32_t step;
    std::optional<ModuleInput> input;  // none for a marker
  };
  struct PlannedModule {
    std::vector<Variable> variables;  // in the order of their levels
    std::vector<uint32_t> outputs;
  };

  uint32_t add(DirectPlan::Step step) {
    plan_.steps.push_back(std::move(step));
    return static_cast<uint32_t>(plan_.steps.size() - 1);
  }

  uint32_t as_gate(uint32_t step) {
    return plan_.steps[step].has_level() ? add({.kind = Kind::kAtLeast, .operands = {step}}) : step;
  }

  // Of each node and its negation, only the one that rises with its variables has cut sets.
  // Every input does, since a module is false when nothing has failed.
  PlannedModule plan_module(const Module& module) {
    const Formulas plain = formulas_of(module);
    const auto first_marker = static_cast<uint32_t>(module.inputs.size());
    const Formulas rising = monotone_form(plain.graph, plain.roots, first_marker, budget_);
    const Graph& graph = rising.graph;
    const std::vector<uint32_t> uses = graph.count_uses(rising.roots);
    std::vector<uint32_t> steps(graph.size());
    std::vector<Formula> rises_when(graph.size());  // by node: the sign under which it does
    const auto step_of = [&](Formula formula) {
      FTBDD_ASSERT(node_of(formula) != 0 && sign_of(formula) == rises_when[node_of(formula)]);
      return steps[node_of(formula)];
    };

    // Each with the place of the lowest input under it, which is where a marker goes.
    std::vector<std::pair<uint32_t, Variable>> placed;
    const std::vector<uint32_t> places = places_of_inputs(module);
    std::vector<uint32_t> lowest(graph.size());
    for (uint32_t node = 1; node < graph.size(); ++node) {
      if (uses[node] == 0) continue;
      const auto arguments = graph.arguments(node);
      if (graph.is_gate(node)) {
        const auto count = static_cast<uint32_t>(arguments.size());
        const uint32_t min = graph.least_true(node);
        rises_when[node] = sign_of(arguments[0]) ^ rises_when[node_of(arguments[0])];
        DirectPlan::Step gate{Kind::kAtLeast, 0, rises_when[node] != 0 ? count + 1 - min : min};
        for (const Formula each : arguments) {
          gate.operands.push_back(step_of(each ^ rises_when[node]));
          lowest[node] = std::max(lowest[node], lowest[node_of(each)]);
        }
        steps[node] = add(std::move(gate));
      } else if (graph.value(node) >= first_marker) {
        const Formula negated = rising.roots[plain.roots.size() + graph.value(node) - first_marker];
        steps[node] = add({.kind = Kind::kMarker, .operands = {as_gate(step_of(negated))}});
        lowest[node] = lowest[node_of(negated)];
        placed.push_back({lowest[node], {steps[node], {}}});
      } else {
        const ModuleInput input = module.inputs[graph.value(node)];
        steps[node] =
            input.is_module()
                ? add({.kind = Kind::kModule, .operands = {modules_[input.module()].outputs[0]}})
                : add({Kind::kEvent});
        lowest[node] = places[graph.value(node)];
        placed.push_back({lowest[node], {steps[node], input}});
      }
    }

    PlannedModule planned;
    std::ranges::stable_sort(placed, {}, &std::pair<uint32_t, Variable>::first);
    for (const auto& each : placed) planned.variables.push_back(each.second);
    const bool has_markers = rising.roots.size() > plain.roots.size();
    for (size_t at = 0; at < plain.roots.size(); ++at) {
      const uint32_t step = step_of(rising.roots[at]);
      planned.outputs.push_back(has_markers ? add({.kind = Kind::kOutput, .operands = {step}})
                                            : as_gate(step));
    }
    return planned;
  }

  std::vector<uint32_t> places_of_inputs(const Module& module) const {
    const std::vector<uint32_t> inputs =
        inputs_in_order(module, first_orders(module, 1, options_, budget_)[0]);
    std::vector<uint32_t> places(inputs.size());
    for (uint32_t place = 0; place < inputs.size(); ++place) places[inputs[place]] = place;
    return places;
  }

  // Every variable, with each module followed by its own.
  void give_levels() {
    std::vector<bool> is_placed(modules_.size());
    std::vector<Variable> pending;
    const auto open = [&](ModuleId module) {
      is_placed[number_of(module)] = true;
      const std::vector<Variable>& own = modules_[module].variables;
      pending.insert(pending.end(), own.rbegin(), own.rend());
    };
    for (auto top = static_cast<uint32_t>(modules_.size()); top-- > 0;) {
      if (!is_placed[top]) open(ModuleId{top});
      while (!pending.empty()) {
        const auto [step, input] = pending.back();
        pending.pop_back();
        plan_.steps[step].level = static_cast<dd::Level>(plan_.step_at.size());
        plan_.step_at.push_back(step);
        const bool is_event = input && !input->is_module();
        plan_.literals.push_back(is_event ? literals_[input->variable()] : Literal::from_code(0));
        if (input && input->is_module()) open(input->module());
      }
    }
  }

  DirectPlan& plan_;
  const std::vector<Literal>& literals_;
  EngineOptions options_;
  const Budget& budget_;
  IdVector<ModuleId, PlannedModule> modules_;
};

}  // namespace

DirectPlan::DirectPlan(const Problem& problem, std::span<const Formula> formulas,
                       const EngineOptions& options, const Budget& budget) {
  Cone cone(problem.graph, formulas, problem.blocks, budget);
  const std::vector<std::vector<uint32_t>> sequences = recast_as_sequences(cone.formulas, budget);
  const Formulas plain = rewrite(cone.formulas.graph, cone.formulas.roots, budget);
  Planner(*this, cone.literals, options, budget)
      .run(decompose(plain, cone.blocks, budget), sequences);
}

}  // namespace ftbdd

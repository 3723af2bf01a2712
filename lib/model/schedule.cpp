#include "model/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace ftbdd {
namespace {

using Node = ExpressionGraph::Node;
using Request = Stochastics::Request;

const double* override_of(const Node& node, const Overrides* overrides) {
  if (overrides == nullptr) return nullptr;
  const auto& values = node.is_frequency ? overrides->events : overrides->parameters;
  const auto found = values.find(node.index);
  return found == values.end() ? nullptr : &found->second;
}

Outcome guarded(Number sum, Guard guard, bool sampled, size_t& clamped) {
  if (guard == Guard::kProbability) {
    return admit_probability(sum, sampled, clamped) ? Outcome{sum} : invalid("must be in [0, 1]");
  }
  if (guard == Guard::kUnitSum && !sampled && std::abs(sum.q) > kSumTolerance) {
    return {sum, "must be 1"};
  }
  return sum.p > 0 ? Outcome{sum} : invalid("must be positive");
}

Outcome apply(const Node& node, Operands operands, const Request& request, size_t& clamped) {
  if (is_failure_law(node.op)) return failure_law(node.op, operands);
  if (is_deviate(node.op)) {
    const double draw = request.draws.empty() ? kUndefined : request.draws[node.index];
    return node.op == Operator::kHistogram ? histogram(operands, draw)
                                           : deviate(node.op, operands, draw);
  }
  const Outcome outcome = calculate(node.op, operands);
  if (node.guard == Guard::kNothing || outcome.problem != nullptr) return outcome;
  const bool sampled = !request.draws.empty() && node.has(ExpressionGraph::kRandom);
  return guarded(outcome.number, node.guard, sampled, clamped);
}

}  // namespace

bool admit_probability(Number& number, bool sampled, size_t& clamped) {
  constexpr double kRounding = 4 * std::numeric_limits<double>::epsilon();
  if (is_probability(number.p)) {
    number.q = std::clamp(number.q, 0.0, 1.0);
    return true;
  }
  if (!(number.p >= -kRounding && number.p <= 1 + kRounding)) {
    if (!sampled) return false;
    ++clamped;
  }
  number = Number::of(number.p < 0 ? 0 : 1);
  return true;
}

uint32_t Schedule::need(Slot slot) {
  walk_children_first(
      slot,
      [&](Slot user, const auto& add) {
        for (const Slot argument : graph_.arguments(graph_[user])) add(argument);
      },
      [&](Slot any) -> Visit& { return needed_[any].visit; },
      [&](Slot ready) {
        const auto first = static_cast<uint32_t>(inputs_.size());
        for (const Slot argument : graph_.arguments(graph_[ready])) {
          inputs_.push_back(needed_[argument].step);
        }
        needed_[ready].step = size();
        steps_.push_back({ready, first});
      },
      // Arguments precede their users, so only a walk that ran out of memory leaves a slot open.
      [](const std::vector<Slot>& /*cycle*/) { throw std::bad_alloc(); });
  return needed_[slot].step;
}

bool Schedule::gather(const Run& run, uint32_t step, std::vector<Number>& operands) const {
  operands.clear();
  for (const uint32_t input : inputs(step)) {
    if (run.registers[input].invalid != kNone) return false;
    operands.push_back(run.registers[input].number);
  }
  return true;
}

Schedule::Register Schedule::choose(const Run& run, uint32_t step) const {
  std::span<const uint32_t> cases = inputs(step);
  for (; cases.size() > 1; cases = cases.subspan(2)) {
    const Register& condition = run.registers[cases[0]];
    if (condition.invalid != kNone) return condition;
    if (condition.number.p != 0) return run.registers[cases[1]];
  }
  return run.registers[cases[0]];
}

Schedule::Register Schedule::compute(Run& run, uint32_t step, std::vector<Number>& operands) const {
  const Node& computed = node(step);
  switch (computed.op) {
    case Operator::kConstant: return {{computed.value}};
    case Operator::kMissionTime:
      return {Number::of(computed.value.p * run.request.time, computed.value.p)};
    case Operator::kParameter: {
      const double* value = override_of(computed, run.request.overrides);
      return value != nullptr ? Register{Number::of(*value)} : run.registers[inputs(step)[0]];
    }
    case Operator::kIte:
    case Operator::kSwitch: return choose(run, step);
    default: break;
  }
  Register result{};
  operands.clear();
  for (const uint32_t input : inputs(step)) {
    const Register& operand = run.registers[input];
    if (operand.invalid != kNone) return operand;
    result.no_flow = std::min(result.no_flow, operand.no_flow);
    operands.push_back(operand.number);
  }
  const Outcome outcome = apply(computed, operands, run.request, run.clamped);
  result.number = outcome.number;
  if (outcome.problem != nullptr) result.invalid = step;
  if (outcome.no_flow != nullptr && computed.has(ExpressionGraph::kTimed)) result.no_flow = step;
  return result;
}

Schedule::Run Schedule::run(const Request& request) const {
  Run run{request};
  std::vector<Number> operands;
  rerun(run, operands);
  return run;
}

void Schedule::rerun(Run& run, std::vector<Number>& operands) const {
  run.clamped = 0;
  run.registers.clear();
  run.registers.reserve(size());
  for (uint32_t step = 0; step < size(); ++step) {
    run.registers.push_back(compute(run, step, operands));
  }
}

// "file:line: user, through parameter 'p': 'operator' (arguments) what is wrong".
std::string Schedule::describe(const Run& run, uint32_t origin, uint32_t step,
                               std::string_view user) const {
  const Model& model = graph_.model();
  const auto carries = [&](uint32_t other) {
    return run.registers[other].invalid == origin || run.registers[other].no_flow == origin;
  };
  std::string through;
  while (step != origin) {
    if (node(step).op == Operator::kParameter && !node(step).is_frequency) {
      through = cat(", through parameter '", model.parameters[node(step).index].name, '\'');
    }
    step = *std::ranges::find_if(inputs(step), carries);
  }
  std::vector<Number> operands;
  gather(run, origin, operands);
  size_t clamped = 0;
  const Outcome outcome = apply(node(origin), operands, run.request, clamped);
  const Expression& source = model.expressions[node(origin).source];
  const std::string head = cat(model.at(source.place), user, through, ": ");
  if (node(origin).guard != Guard::kNothing) {
    return cat(head, source.name, ' ', outcome.problem, ", and is ",
               calculate(source.op, operands).number.p);
  }
  constexpr size_t kMostShown = 11;
  std::vector<std::string> shown;
  for (size_t i = 0; i < operands.size() && i <= kMostShown; ++i) {
    shown.push_back(i < kMostShown ? format_number(operands[i].p) : "...");
  }
  return cat(head, name_of(source.op), '(', join(shown, ", "), ") ",
             outcome.problem != nullptr ? outcome.problem : outcome.no_flow);
}

void Schedule::reject_invalid(const Run& run, uint32_t step, std::string_view user) const {
  const uint32_t origin = run.registers[step].invalid;
  const bool sampled = !run.request.draws.empty() && node(origin).has(ExpressionGraph::kRandom);
  fail(FTBDD_ERROR_INPUT, describe(run, origin, step, user), sampled ? ", in a sampled trial" : "");
}

void Schedule::reject_no_flow(const Run& run, uint32_t step, std::string_view user) const {
  fail(FTBDD_ERROR_UNSUPPORTED, describe(run, run.registers[step].no_flow, step, user),
       ", so it has no failure intensity");
}

}  // namespace ftbdd

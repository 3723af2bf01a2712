#include "model/expression_graph.hpp"

#include <algorithm>
#include <bit>

#include "model/cycles.hpp"
#include "support/hash.hpp"

namespace ftbdd {
namespace {

using Slot = ExpressionGraph::Slot;

bool is_test(Operator op) {
  return op == Operator::kTestInitiator || op == Operator::kTestFunctionalEvent;
}

bool passes(const Expression& test, const Circumstances& circumstances) {
  if (test.op == Operator::kTestInitiator) return test.name == circumstances.initiator;
  const auto found = circumstances.functional_states.find(test.name);
  return found != circumstances.functional_states.end() && found->second == test.state;
}

}  // namespace

size_t ExpressionGraph::UseHash::operator()(const Use& use) const {
  return use.expression + hash_pair(use.circumstances, use.inside);
}

ExpressionGraph::ExpressionGraph(const Model& model) : model_(model), table_(64, kNone) {
  for (const Expression& expression : model.expressions) {
    if (is_test(expression.op)) tested_.push_back(expression.name);
  }
  std::sort(tested_.begin(), tested_.end());
  add_circumstances({});
}

uint32_t ExpressionGraph::number_for(Circumstances circumstances, uint32_t without_path) {
  CircumstancesKey key{circumstances.parameters, circumstances.initiator,
                       circumstances.functional_states, circumstances.time_share};
  if (const auto found = circumstances_numbers_.find(key); found != circumstances_numbers_.end()) {
    return found->second;
  }
  const auto number = static_cast<uint32_t>(circumstances_.size());
  circumstances_.push_back(
      {std::move(circumstances), without_path == kNone ? number : without_path});
  circumstances_numbers_.emplace(std::move(key), number);
  return number;
}

uint32_t ExpressionGraph::add_circumstances(Circumstances circumstances) {
  const auto untested = [&](std::string_view name) {
    return !std::binary_search(tested_.begin(), tested_.end(), name);
  };
  if (untested(circumstances.initiator)) circumstances.initiator.clear();
  std::erase_if(circumstances.functional_states,
                [&](const auto& entry) { return untested(entry.first); });
  const uint32_t without_path =
      number_for({circumstances.parameters, {}, {}, circumstances.time_share}, kNone);
  return number_for(std::move(circumstances), without_path);
}

Slot ExpressionGraph::compile(ExpressionId expression, uint32_t circumstances) {
  const Expression& written = model_.expressions[expression];
  if (written.op == Operator::kConstant) return constant(Chance::of(written.value));
  const Compiled shared = compile_under(expression, circumstances_[circumstances].without_path);
  return shared.tests_path ? compile_under(expression, circumstances).slot : shared.slot;
}

Slot ExpressionGraph::frequency(EventId event, Slot value) {
  return intern({.op = Operator::kParameter, .is_frequency = true, .index = event}, {&value, 1});
}

bool ExpressionGraph::is_replaced(Use use) const {
  const uint32_t parameter = model_.expressions[use.expression].parameter;
  return parameter != use.inside && circumstances(use.circumstances).parameters.contains(parameter);
}

std::vector<ExpressionGraph::Use> ExpressionGraph::parts_of(Use use) const {
  const Expression& expression = model_.expressions[use.expression];
  if (expression.op == Operator::kParameter) {
    const uint32_t parameter = expression.parameter;
    if (!is_replaced(use)) return {{model_.parameters[parameter].value, use.circumstances, kNone}};
    return {
        {circumstances(use.circumstances).parameters.at(parameter), use.circumstances, parameter}};
  }
  std::vector<Use> parts;
  parts.reserve(expression.arguments.size());
  for (const ExpressionId argument : expression.arguments) {
    parts.push_back({argument, use.circumstances, use.inside});
  }
  return parts;
}

ExpressionGraph::Compiled ExpressionGraph::compile_under(ExpressionId expression,
                                                         uint32_t circumstances) {
  const Use root{expression, circumstances, kNone};
  try {
    walk_children_first(
        root,
        [&](Use use, const auto& add) {
          for (const Use part : parts_of(use)) add(part);
        },
        [&](Use use) -> Visit& { return compiled_[use].visit; }, [&](Use use) { finish(use); },
        [&](const std::vector<Use>& cycle) {
          std::vector<const Definition*> path;
          for (const Use use : cycle) {
            const uint32_t parameter = model_.expressions[use.expression].parameter;
            if (parameter != kNone) path.push_back(&model_.parameters[parameter]);
          }
          reject_cycle(model_, "parameters, made by set-parameter", path);
        });
  } catch (...) {
    compiled_.clear();  // it holds uses that are still open
    throw;
  }
  return compiled_[root];
}

void ExpressionGraph::finish(Use use) {
  const Expression& expression = model_.expressions[use.expression];
  Compiled& compiled = compiled_[use];
  compiled.tests_path = is_test(expression.op);
  std::vector<Slot> arguments;
  for (const Use part : parts_of(use)) {
    const Compiled& argument = compiled_[part];
    arguments.push_back(argument.slot);
    compiled.tests_path = compiled.tests_path || argument.tests_path;
  }
  Node node{.op = expression.op, .guard = guard_of(expression), .source = use.expression};
  if (node.op == Operator::kConstant) {
    node.value = Chance::of(expression.value);
  } else if (is_test(node.op)) {
    node = {.value = Chance::of(passes(expression, circumstances(use.circumstances)) ? 1 : 0)};
  } else if (node.op == Operator::kMissionTime) {
    node.value = Chance::of(circumstances(use.circumstances).time_share);
  } else if (node.op == Operator::kParameter) {
    node.index = expression.parameter;
  } else if (node.guard != Guard::kNothing) {
    node.index = use.expression;
  } else if (is_deviate(node.op)) {
    // Deviates that only look alike are independent; one that is met on two paths is drawn once.
    const auto next = static_cast<uint32_t>(deviates_.size());
    // Those of one correlation class take the same draw, and so the same quantile.
    const ExpressionId drawn =
        expression.name.empty()
            ? use.expression
            : classes_.try_emplace(expression.name, use.expression).first->second;
    node.index = deviates_.try_emplace(drawn, next).first->second;
  }
  const bool replaced = node.op == Operator::kParameter && is_replaced(use);
  compiled.slot = replaced ? arguments[0] : simplified(node, arguments);
}

Slot ExpressionGraph::simplified(Node node, std::span<const Slot> arguments) {
  const auto is_constant = [&](Slot slot) { return nodes_[slot].op == Operator::kConstant; };
  if (node.op == Operator::kIte || node.op == Operator::kSwitch) {
    while (arguments.size() > 1 && is_constant(arguments[0])) {
      if (nodes_[arguments[0]].value.p != 0) return arguments[1];
      arguments = arguments.subspan(2);
    }
    return arguments.size() == 1 ? arguments[0] : intern(node, arguments);
  }
  if (node.op >= Operator::kNeg && node.index == kNone &&
      std::all_of(arguments.begin(), arguments.end(), is_constant)) {
    std::vector<Number> operands;
    for (const Slot argument : arguments) operands.push_back({nodes_[argument].value});
    const Outcome outcome =
        is_failure_law(node.op) ? failure_law(node.op, operands) : calculate(node.op, operands);
    if (outcome.problem == nullptr) return constant(outcome.number);
  }
  return intern(node, arguments);
}

uint8_t ExpressionGraph::traits_of(const Node& node, std::span<const Slot> arguments) const {
  if (node.op == Operator::kMissionTime) return kVaries | kTimed | kHandWritten;
  unsigned traits = is_deviate(node.op) ? kVaries | kRandom : 0;
  if (node.op == Operator::kParameter) traits |= kVaries;
  size_t timed = 0;
  for (const Slot argument : arguments) {
    traits |= nodes_[argument].traits;
    if (nodes_[argument].has(kTimed)) ++timed;
  }
  if (timed == 0) return static_cast<uint8_t>(traits);
  const auto only_timed = [&](Slot slot) { return timed == 1 && nodes_[slot].has(kTimed); };
  if (is_failure_law(node.op)) {
    const bool plain = only_timed(arguments.back()) && (traits & kCurved) == 0;
    traits = plain ? traits & ~unsigned{kHandWritten} : traits | kHandWritten;
  }
  const bool straight = node.op == Operator::kParameter || node.op == Operator::kNeg ||
                        node.op == Operator::kAdd || node.op == Operator::kSub ||
                        (node.op == Operator::kMul && timed == 1) ||
                        (node.op == Operator::kDiv && only_timed(arguments[0]));
  return static_cast<uint8_t>(straight ? traits : traits | kCurved);
}

Slot& ExpressionGraph::place_for(const Node& node, std::span<const Slot> arguments) {
  const auto identity = [](const Node& of) {
    return std::tuple(of.op, of.is_frequency, of.index, std::bit_cast<uint64_t>(of.value.p),
                      std::bit_cast<uint64_t>(of.value.q));
  };
  uint64_t hash =
      mix(std::bit_cast<uint64_t>(node.value.p), hash_pair(node.index, uint32_t(node.op)));
  for (const Slot argument : arguments) hash = mix(hash, argument);
  for (;; ++hash) {
    Slot& slot = table_[hash & (table_.size() - 1)];
    if (slot == kNone || (identity(nodes_[slot]) == identity(node) &&
                          std::ranges::equal(this->arguments(nodes_[slot]), arguments))) {
      return slot;
    }
  }
}

Slot ExpressionGraph::intern(Node node, std::span<const Slot> arguments) {
  if (2 * nodes_.size() >= table_.size()) {
    table_ = std::vector<Slot>(4 * table_.size(), kNone);
    for (Slot slot = 0; slot < nodes_.size(); ++slot) {
      place_for(nodes_[slot], this->arguments(nodes_[slot])) = slot;
    }
  }
  Slot& slot = place_for(node, arguments);
  if (slot != kNone) return slot;
  node.traits = traits_of(node, arguments);
  node.first = static_cast<uint32_t>(arguments_.size());
  node.count = static_cast<uint32_t>(arguments.size());
  arguments_.insert(arguments_.end(), arguments.begin(), arguments.end());
  nodes_.push_back(node);
  return slot = static_cast<Slot>(nodes_.size() - 1);
}

}  // namespace ftbdd

#include "reading.hpp"

#include <algorithm>
#include <cmath>

namespace ftbdd::test {
namespace {

double value_of(const Model& model, ExpressionId id) {
  const Expression& expression = model.expressions[id];
  const auto argument = [&](size_t i) { return value_of(model, expression.arguments[i]); };
  switch (expression.op) {
    case Operator::kConstant: return expression.value;
    case Operator::kParameter: return value_of(model, model.parameters[expression.parameter].value);
    case Operator::kMul: return argument(0) * argument(1);
    default: fail(FTBDD_ERROR_INTERNAL, "the tests cannot evaluate ", name_of(expression.op));
  }
}

bool gate_holds(const Event& gate, const std::vector<bool>& inputs) {
  const size_t count = inputs.size();
  const auto held = static_cast<size_t>(std::ranges::count(inputs, true));
  switch (gate.connective) {
    case Connective::kAnd: return held == count;
    case Connective::kOr: return held > 0;
    case Connective::kNot:
    case Connective::kNor: return held == 0;
    case Connective::kXor: return held % 2 == 1;
    case Connective::kIff: return (count - held) % 2 == 0;
    case Connective::kNand: return held < count;
    case Connective::kImply: return !inputs[0] || inputs[1];
    case Connective::kAtLeast: return held >= gate.min;
    default: return held >= gate.min && held <= gate.max;
  }
}

// The truth of events under one initiator.
class World {
 public:
  World(const Model& model, const Failed& failed, EventId initiator)
      : model_(model), failed_(failed), initiator_(initiator) {}

  bool holds(Argument argument) {
    if (!known_.contains(argument.event)) {
      const bool state = evaluate(argument.event);
      known_[argument.event] = state;
    }
    return known_[argument.event] != argument.negated;
  }
  bool has_seen(EventId event) const { return known_.contains(event); }
  void set(EventId house, bool state) {
    houses_[house] = state;
    known_ = houses_;
  }

 private:
  bool evaluate(EventId id) {
    const Event& event = model_.events[id];
    if (event.kind == EventKind::kHouse) return event.state;
    if (event.kind == EventKind::kBasic) return event.initiator ? id == initiator_ : failed_(event);
    std::vector<bool> inputs;
    inputs.reserve(event.arguments.size());
    for (const Argument& argument : event.arguments) inputs.push_back(holds(argument));
    return gate_holds(event, inputs);
  }

  const Model& model_;
  const Failed& failed_;
  EventId initiator_;
  std::map<EventId, bool> houses_;
  std::map<EventId, bool> known_;
};

// Returns false once the path has ended or cannot hold.
bool walk(const Model& model, StepId id, World& world, double& weight, Values& reached) {
  if (id == kNone) return true;
  const Step& step = model.steps[id];
  const auto go = [&](StepId next) { return walk(model, next, world, weight, reached); };
  switch (step.kind) {
    case StepKind::kCollectFormula: return world.holds(step.formula);
    case StepKind::kCollectExpression: weight *= value_of(model, step.expression); return true;
    case StepKind::kSetGate:  // only ever to a constant
    case StepKind::kSetHouseEvent: world.set(step.event, world.holds(step.formula)); return true;
    case StepKind::kRule: return go(model.rules[step.target].body);
    case StepKind::kBranch: return go(model.branches[step.target].body);
    case StepKind::kLink: return go(model.event_trees[step.target].initial_state);
    case StepKind::kIf:
      if (value_of(model, step.expression) != 0) return go(step.children[0]);
      return step.children.size() == 1 || go(step.children[1]);
    case StepKind::kSequence:
      if (go(model.sequences[step.target].body))
        reached[model.sequences[step.target].name] = weight;
      return false;
    case StepKind::kFork:
      for (const StepId path : step.children) {
        World own = world;
        double own_weight = weight;
        walk(model, path, own, own_weight, reached);
      }
      return false;
    default: return std::ranges::all_of(step.children, go);
  }
}

Values gate_outcomes(const Model& model, const Failed& failed) {
  Values values;
  for (EventId gate = 0; gate < model.events.size(); ++gate) {
    const std::string& name = model.events[gate].name;
    if (model.events[gate].kind != EventKind::kGate || name.empty()) continue;
    World plain(model, failed, kNone);
    const bool holds_alone = plain.holds({gate});
    bool has_initiator = false;
    for (EventId id = 0; id < model.events.size(); ++id) {
      if (!model.events[id].initiator || !plain.has_seen(id)) continue;
      has_initiator = true;
      if (World(model, failed, id).holds({gate})) {
        values[name] += value_of(model, model.events[id].probability);
      }
    }
    if (!has_initiator && holds_alone) values[name] = 1;
  }
  return values;
}

std::string opened_text(const Model& model, const Event& gate) {
  std::vector<std::string> parts;
  if (gate.min != 0) parts.push_back(cat(gate.min));
  if (gate.max != 0) parts.push_back(cat(gate.max));
  for (const Argument& argument : gate.arguments) parts.push_back(formula_text(model, argument));
  return cat(name_of(gate.connective), '(', join(parts, ", "), ')');
}

}  // namespace

Model model_of(const std::vector<std::string>& files) {
  Model model;
  for (size_t i = 0; i < files.size(); ++i) {
    load_buffer(model, files[i], i == 0 ? "f" : cat('f', i + 1), {}, Budget());
  }
  resolve(model, Budget());
  return model;
}

void check_refused(const std::string& file, const std::string& part, ftbdd_status status) {
  check_failure([&] { model_of(file); }, part, status);
}

bool mentions(const std::vector<std::string>& lines, const std::string& part) {
  return join(lines, "\n").find(part) != std::string::npos;
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  INFO(from);
  REQUIRE(text.find(from) != std::string::npos);
  return text.replace(text.find(from), from.size(), to);
}

std::string sample(const std::string& name) {
  return read_file(FTBDD_TEST_MODELS "/../fuzz/seeds/" + name);
}

const Event& event_named(const Model& model, const std::string& name) {
  INFO(name);
  REQUIRE(model.events.find(name) != kNone);
  return model.events[model.events.find(name)];
}

std::string formula_text(const Model& model, Argument argument) {
  const Event& event = model.events[argument.event];
  const std::string sign = argument.delete_term ? "~" : argument.negated ? "-" : "";
  if (!event.name.empty()) return sign + event.name;
  if (event.kind == EventKind::kGate) return sign + opened_text(model, event);
  return sign + (event.state ? "true" : "false");
}

std::string gate_text(const Model& model, const std::string& name) {
  return opened_text(model, event_named(model, name));
}

std::string expression_text(const Model& model, ExpressionId id) {
  const Expression& expression = model.expressions[id];
  if (expression.op == Operator::kConstant) return format_number(expression.value);
  if (expression.op == Operator::kParameter) return model.parameters[expression.parameter].name;
  std::vector<std::string> parts;
  if (!expression.name.empty()) parts.push_back(expression.name);
  if (!expression.state.empty()) parts.push_back(expression.state);
  for (const ExpressionId part : expression.arguments)
    parts.push_back(expression_text(model, part));
  return cat(name_of(expression.op), '(', join(parts, ", "), ')');
}

Values outcomes(const Model& model, const Failed& failed) {
  if (model.event_trees.empty()) return gate_outcomes(model, failed);
  Values values;
  for (const Initiator& initiator : model.initiators) {
    if (initiator.tree.empty()) continue;
    const ExpressionId frequency =
        initiator.event != kNone ? model.events[initiator.event].probability : initiator.frequency;
    double weight = frequency != kNone ? value_of(model, frequency) : 1;
    World world(model, failed, initiator.event);
    Values reached;
    walk(model, model.event_trees[model.event_trees.find(initiator.tree)].initial_state, world,
         weight, reached);
    for (const auto& [name, value] : reached) values[cat(initiator.name, ':', name)] = value;
  }
  return values;
}

Values brute_force(const Model& model) {
  std::map<const Event*, size_t> bit_of;
  for (const Event& event : model.events) {
    if (event.kind == EventKind::kBasic && !event.initiator) bit_of.emplace(&event, bit_of.size());
  }
  REQUIRE(bit_of.size() <= 12);
  Values sums;
  for (size_t state = 0; state < size_t{1} << bit_of.size(); ++state) {
    const Failed failed = [&](const Event& event) {
      return (state >> bit_of.at(&event) & 1U) != 0;
    };
    double chance = 1;
    for (const auto& entry : bit_of) {
      const double p = value_of(model, entry.first->probability);
      chance *= failed(*entry.first) ? p : 1 - p;
    }
    if (chance == 0) continue;
    for (const auto& [name, value] : outcomes(model, failed)) sums[name] += chance * value;
  }
  return sums;
}

void check_close(const Values& found, const Values& expected) {
  CHECK(found.size() == expected.size());
  for (const auto& entry : expected) {
    const double value = found.contains(entry.first) ? found.at(entry.first) : 0;
    INFO(entry.first, ": ", value, " against ", entry.second);
    CHECK(std::abs(value - entry.second) <= 1e-12 * entry.second);
  }
}

}  // namespace ftbdd::test

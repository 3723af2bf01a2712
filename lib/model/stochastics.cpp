#include "model/stochastics.hpp"

#include <algorithm>
#include <cmath>

#include "model/joint_law.hpp"
#include "model/program.hpp"

namespace ftbdd {

bool Valuation::has_numbers_of(const Valuation& other) const {
  const auto same = [](double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); };
  const auto same_chance = [&](Chance a, Chance b) { return same(a.p, b.p) && same(a.q, b.q); };
  return std::ranges::equal(events, other.events, same_chance) &&
         std::ranges::equal(factors, other.factors, same) && states == other.states &&
         forced == other.forced;
}

Stochastics::Program::Program(const Model& resolved)
    : model(resolved), graph(resolved), schedule(graph), last_instance(model.events.size(), kNone) {
  for (uint32_t index = 0; index < model.dependent_groups.size(); ++index) {
    const DependentGroup& group = model.dependent_groups[index];
    for (uint32_t i = 0; i < group.members.size(); ++i) members[group.members[i]] = {index, i};
    const bool is_chain = !group.law.transitions.empty();
    chains.push_back(is_chain ? std::make_unique<MarkovChain>(group.law) : nullptr);
  }
}

std::string Stochastics::Program::describe_group(uint32_t group) const {
  const DependentGroup& described = model.dependent_groups[group];
  return cat(model.at(described.place), "dependent group '", described.name, '\'');
}

std::string Stochastics::Program::describe_instance(uint32_t instance) const {
  const EventId event = instances[InstanceId{instance}].event;
  const Place place = model.expressions[origins[instance].expression].place;
  return cat(model.at(place.file != kNone ? place : model.events[event].place),
             model.describe(event));
}

std::string Stochastics::Program::describe_multiplicand(uint32_t step) const {
  const ExpressionGraph::Node& node = schedule.node(step);
  if (node.op != Operator::kParameter) return "a frequency or collected expression";
  if (node.is_frequency) return cat("the frequency of ", model.describe(node.index));
  return cat("parameter '", model.parameters[node.index].name, "', as a frequency or factor");
}

bool Stochastics::Program::is_overridden(uint32_t instance, const Overrides* overrides) const {
  return overrides != nullptr && overrides->events.contains(instances[InstanceId{instance}].event);
}

Number Stochastics::Program::probability(const Computed& computed, bool needs_flow,
                                         Schedule::Run& run) const {
  const Schedule::Register& result = run.registers[computed.step];
  const EventId event = instances[InstanceId{computed.instance}].event;
  if (result.invalid != kNone) schedule.reject_invalid(run, computed.step, model.describe(event));
  if (needs_flow && result.no_flow != kNone) {
    schedule.reject_no_flow(run, computed.step, model.describe(event));
  }
  const ExpressionGraph::Node& node = schedule.node(computed.step);
  const bool sampled = !run.request.draws.empty() && node.has(ExpressionGraph::kRandom);
  Number number = result.number;
  if (admit_probability(number, sampled, run.clamped)) return number;
  fail(FTBDD_ERROR_INPUT, describe_instance(computed.instance), " has the probability ", number.p,
       node.has(ExpressionGraph::kTimed) ? cat(" at time ", run.request.time) : "",
       ", outside [0, 1]");
}

// By the lists that are satisfied so far, so that nothing is subtracted.
double Stochastics::Program::chance_of_condition(const Valuation& valuation) const {
  std::vector<double> chances(size_t{1} << condition_lists);
  chances[0] = 1;
  for (const auto& [instance, bits] : condition_bits) {
    const Chance own = valuation.events[instance];
    for (size_t met = chances.size(); met-- > 0;) {
      if ((met | bits) == met) continue;
      chances[met | bits] += own.p * chances[met];
      chances[met] *= own.q;
    }
  }
  if (chances.back() == 0)
    fail(FTBDD_ERROR_INPUT, "given: those members of a CCF group cannot all have failed");
  return chances.back();
}

double Stochastics::Program::multiplicand(uint32_t step, Schedule::Run& run) const {
  const Schedule::Register& result = run.registers[step];
  if (result.invalid != kNone) schedule.reject_invalid(run, step, describe_multiplicand(step));
  if (!(result.number.p < 0)) return result.number.p;
  const ExpressionGraph::Node& node = schedule.node(step);
  if (!run.request.draws.empty() && node.has(ExpressionGraph::kRandom)) {
    ++run.clamped;
    return 0;
  }
  const auto found = multiplicand_places.find(schedule.slot(step));
  model.reject(found == multiplicand_places.end() ? Place{} : found->second,
               describe_multiplicand(step), " is negative: ", result.number.p);
}

std::vector<double> Stochastics::Program::states_of(uint32_t group, double time,
                                                    const Budget& budget) const {
  if (chains[group]) return chains[group]->at(time, budget);
  const DependentGroup& asked = model.dependent_groups[group];
  JointLaw answer{.probabilities = asked.law.probabilities};
  if (asked.law.callback) {
    answer.probabilities.assign(asked.law.states.size(), 0);
    const std::string subject = cat(describe_group(group), ", at time ", time, ',');
    const std::lock_guard lock(calling);
    if (!asked.law.callback(time, answer.probabilities)) {
      fail(FTBDD_ERROR_INPUT, subject, " got a failure from its callback");
    }
    check_law(answer, asked.members.size(), subject);
  }
  normalise(answer.probabilities);
  return std::move(answer.probabilities);
}

void Stochastics::Program::apply_override(EventId event, double value, Valuation& valuation) const {
  if (const auto found = members.find(event); found != members.end()) {
    const uint32_t group = found->second.group;
    if (value != 0 && value != 1) {
      fail(FTBDD_ERROR_INPUT, describe_group(group), " gives the probability of ",
           model.describe(event), ", which can therefore be set only to 0 or 1");
    }
    if (condition(model.dependent_groups[group], valuation.states[group], valuation.forced[group],
                  found->second.position, value == 1)) {
      return;
    }
    fail(FTBDD_ERROR_INPUT, describe_group(group), " makes it impossible that ",
         model.describe(event), " is ", value == 1 ? "failed" : "working",
         valuation.forced[group].empty() ? "" : ", given the other members that are set");
  }
  for (uint32_t i = last_instance[event]; i != kNone; i = origins[i].previous) {
    if (!is_probability(value)) {
      fail(FTBDD_ERROR_INPUT, model.describe(event), " is given the probability ", value,
           ", outside [0, 1]");
    }
    valuation.events[i] = Chance::of(value);
  }
}

void Stochastics::Program::evaluate_members(const Request& request, Valuation& valuation) const {
  for (uint32_t group = 0; request.flows && group < chains.size(); ++group) {
    valuation.state_flows.push_back(failure_flows(
        model.dependent_groups[group], valuation.states[group], valuation.forced[group]));
  }
  for (const auto& [event, member] : members) {
    if (member.instance == kNone) continue;
    const DependentGroup& group = model.dependent_groups[member.group];
    const std::vector<int8_t>& forced = valuation.forced[member.group];
    valuation.events[member.instance] =
        marginal(group, valuation.states[member.group], forced, member.position);
    if (!request.flows || is_overridden(member.instance, request.overrides)) continue;
    valuation.event_flows[member.instance] =
        marginal(group, valuation.state_flows[member.group], forced, member.position).p;
  }
}

Stochastics::Stochastics(const Model& model) : program_(std::make_unique<Program>(model)) {}
Stochastics::~Stochastics() = default;

uint32_t Stochastics::add_circumstances(const Circumstances& circumstances) {
  return program_->graph.add_circumstances(circumstances);
}

Stochastics::Slot Stochastics::compile(ExpressionId expression, uint32_t circumstances) {
  const Slot slot = program_->graph.compile(expression, circumstances);
  program_->multiplicand_places.try_emplace(slot, program_->model.expressions[expression].place);
  return slot;
}

Stochastics::Slot Stochastics::constant(double value) {
  return program_->graph.constant(Chance::of(value));
}

Stochastics::Slot Stochastics::frequency(EventId event, ExpressionId expression,
                                         uint32_t circumstances) {
  const Slot value =
      expression == kNone ? constant(kUndefined) : compile(expression, circumstances);
  const Slot slot = program_->graph.frequency(event, value);
  program_->multiplicand_places.try_emplace(slot, program_->model.events[event].place);
  return slot;
}

InstanceId Stochastics::add_instance(EventId event, ExpressionId probability,
                                     uint32_t circumstances) {
  Program& program = *program_;
  const auto member = program.members.find(event);
  const bool is_member = member != program.members.end();
  if (is_member && program.graph.circumstances(circumstances).time_share != 1) {
    const uint32_t group = member->second.group;
    if (program.chains[group] || program.model.dependent_groups[group].law.callback) {
      fail(FTBDD_ERROR_UNSUPPORTED, program.describe_group(group),
           " changes with time, which a phase of an alignment cannot scale");
    }
  }
  const Slot slot =
      is_member || probability == kNone ? kNone : program.graph.compile(probability, circumstances);
  uint32_t& last = program.last_instance[event];
  for (uint32_t i = last; i != kNone; i = program.origins[i].previous) {
    if (program.instances[InstanceId{i}].value == slot) return InstanceId{i};
  }
  const auto instance = static_cast<uint32_t>(program.instances.size());
  const bool is_plain = slot != kNone && program.graph[slot].op == Operator::kConstant &&
                        is_probability(program.graph[slot].value.p) &&
                        is_probability(program.graph[slot].value.q);
  program.instances.push_back({event, slot});
  program.origins.push_back({probability, last});
  program.constants.push_back(is_plain ? program.graph[slot].value
                                       : Chance{kUndefined, kUndefined});
  if (slot != kNone && !is_plain) {
    program.computed_instances.push_back({instance, program.schedule.need(slot)});
  }
  if (is_member) member->second.instance = instance;
  return InstanceId{last = instance};
}

InstanceId Stochastics::add_switch(Switch wanted) {
  Program& program = *program_;
  if (const auto known = program.switch_instances.find(wanted);
      known != program.switch_instances.end())
    return known->second;
  const InstanceId instance = program.instances.add({program.model.nameless, kNone});
  program.origins.push_back({kNone, kNone});
  program.constants.push_back(Chance::of(wanted.forces ? 0 : 1));
  program.switches.emplace(instance, wanted);
  return program.switch_instances[wanted] = instance;
}

const std::map<InstanceId, Stochastics::Switch>& Stochastics::switches() const {
  return program_->switches;
}

void Stochastics::condition_on(const std::vector<std::vector<InstanceId>>& lists) {
  for (const std::vector<InstanceId>& list : lists) {
    for (const InstanceId instance : list)
      program_->condition_bits[number_of(instance)] |= 1U << program_->condition_lists;
    ++program_->condition_lists;
  }
}

bool Stochastics::is_timed(InstanceId instance) const {
  const Slot slot = program_->instances[instance].value;
  return slot != kNone && program_->graph[slot].has(ExpressionGraph::kTimed);
}

uint32_t Stochastics::add_factor(std::span<const Slot> slots, std::optional<InstanceId> intensity) {
  const uint32_t instance = intensity ? number_of(*intensity) : kNone;
  Program& program = *program_;
  std::vector<Slot> sorted(slots.begin(), slots.end());
  std::sort(sorted.begin(), sorted.end());
  const auto found = program.factor_numbers.find({sorted, instance});
  if (found != program.factor_numbers.end()) return found->second;
  std::vector<uint32_t> steps;
  steps.reserve(sorted.size());
  for (const Slot slot : sorted) steps.push_back(program.schedule.need(slot));
  const auto number = static_cast<uint32_t>(program.factors.size());
  program.factors.push_back(std::move(steps));
  program.factor_numbers.emplace(std::pair(std::move(sorted), instance), number);
  if (intensity) program.intensities.emplace(instance, number);
  return number;
}

const IdVector<InstanceId, Stochastics::Instance>& Stochastics::instances() const {
  return program_->instances;
}

size_t Stochastics::deviate_count() const { return program_->graph.deviate_count(); }

bool Stochastics::has_groups() const { return !program_->model.dependent_groups.empty(); }

bool Stochastics::varies(Slot slot) const {
  return slot != kNone && program_->graph[slot].has(ExpressionGraph::kVaries);
}

double Stochastics::value_of(Slot slot, const Request& request) const {
  if (slot == kNone) return kUndefined;
  if (program_->graph[slot].op == Operator::kConstant) return program_->graph[slot].value.p;
  Schedule schedule(program_->graph);
  const uint32_t step = schedule.need(slot);
  const Schedule::Run run = schedule.run(request);
  if (run.registers[step].invalid != kNone) schedule.reject_invalid(run, step, "an expression");
  return run.registers[step].number.p;
}

Valuation Stochastics::evaluate(const Request& request, const Budget& budget) const {
  Workspace workspace;
  Valuation valuation;
  evaluate(request, workspace, valuation, budget);
  return valuation;
}

void Stochastics::evaluate(const Request& request, Workspace& workspace, Valuation& valuation,
                           const Budget& budget) const {
  const Program& program = *program_;
  Schedule::Run& run = workspace.run;
  constexpr double kHoursPerYear = 8760;
  run.request = request;
  run.request.flows = request.flows || !program.intensities.empty();
  program.schedule.rerun(run, workspace.operands);
  valuation.factors.clear();
  valuation.states.clear();
  valuation.forced.clear();
  valuation.event_flows.clear();
  valuation.state_flows.clear();
  valuation.events = program.constants;
  if (run.request.flows) valuation.event_flows.resize(program.instances.size());
  for (const Program::Computed& computed : program.computed_instances) {
    if (program.is_overridden(computed.instance, request.overrides)) continue;
    const Number number = program.probability(
        computed, request.flows || program.intensities.contains(computed.instance), run);
    valuation.events[computed.instance] = number;
    if (run.request.flows) valuation.event_flows[computed.instance] = number.flow;
  }
  for (const std::vector<uint32_t>& steps : program.factors) {
    double& factor = valuation.factors.emplace_back(1);
    for (const uint32_t step : steps) factor *= program.multiplicand(step, run);
  }
  for (uint32_t group = 0; group < program.chains.size(); ++group) {
    valuation.states.push_back(program.states_of(group, request.time, budget));
  }
  valuation.forced.resize(program.chains.size());
  if (request.overrides != nullptr) {
    for (const auto& [event, value] : request.overrides->events) {
      program.apply_override(event, value, valuation);
    }
    for (const auto& [event, state] : request.overrides->house_states) {
      const auto thrown = program.switch_instances.find({event, state});
      if (thrown == program.switch_instances.end()) continue;
      valuation.events[number_of(thrown->second)] = Chance::of(state ? 1 : 0);
    }
  }
  program.evaluate_members(request, valuation);
  for (const auto& [instance, factor] : program.intensities) {
    valuation.factors[factor] *= kHoursPerYear * valuation.event_flows[instance];
  }
  if (program.condition_lists > 0) {
    const double chance = program.chance_of_condition(valuation);
    for (double& factor : valuation.factors) factor /= chance;
  }
  valuation.clamped = run.clamped;
}

}  // namespace ftbdd

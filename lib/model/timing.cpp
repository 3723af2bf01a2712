// How the laws of a program behave over a mission: where they break, and whether they have flows.
#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "model/program.hpp"

namespace ftbdd {
namespace {

using Node = ExpressionGraph::Node;

// Hand-written functions of time are probed at this many equal steps.
constexpr int kProbes = 512;

void check_break_count(double count) {
  if (count <= static_cast<double>(kMaxBreaks)) return;
  fail(FTBDD_ERROR_UNSUPPORTED, "the model's probabilities jump or kink at more than ", kMaxBreaks,
       " instants of the mission, which is the limit of a time analysis");
}

// Whether the node is smooth only piecewise, with breaks that have no formula.
bool is_piecewise(const Node& node) {
  if (!node.has(ExpressionGraph::kTimed) || node.is_plain_law()) return false;
  switch (node.op) {
    case Operator::kAbs:
    case Operator::kMod:
    case Operator::kCeil:
    case Operator::kFloor:
    case Operator::kMin:
    case Operator::kMax:
    case Operator::kWeibull:
    case Operator::kPeriodicTest: return true;
    default: return node.op >= Operator::kNot && node.op <= Operator::kGeq;
  }
}

// A number that changes exactly where the node passes from one smooth piece to the next.
double piece_of(Operator op, Operands x, double value) {
  switch (op) {
    case Operator::kAbs: return x[0].p < 0 ? 1 : 0;
    case Operator::kMod: return std::round((x[0].p - value) / x[1].p);
    case Operator::kWeibull: return x[3].p < x[2].p ? 1 : 0;
    case Operator::kMin:
    case Operator::kMax:
      return static_cast<double>(
          std::find_if(x.begin(), x.end(), [&](Number n) { return n.p == value; }) - x.begin());
    case Operator::kPeriodicTest: {
      const TestPlan plan(x);
      if (x.back().p <= plan.first) return -1;
      const auto [earlier_tests, since_test] = plan.at(x.back().p);
      return 2 * earlier_tests + (since_test > plan.duration ? 1 : 0);
    }
    default: return value;
  }
}

// Finds the breaks of piecewise nodes by bisection.
class BreakFinder {
 public:
  struct Break {
    double before;
    double after;
  };

  BreakFinder(const ExpressionGraph& graph, const Schedule& whole, const Overrides& overrides,
              const Budget& budget)
      : schedule_(graph), overrides_(overrides), ticker_(budget) {
    for (uint32_t step = 0; step < whole.size(); ++step) {
      if (is_piecewise(whole.node(step))) watched_.push_back(schedule_.need(whole.slot(step)));
    }
  }

  std::vector<Break> find(double end) {
    std::vector<Break> breaks;
    if (watched_.empty()) return breaks;
    Probe left = probe(0);
    std::vector<Probe> ahead;
    for (int i = 1; i <= kProbes; ++i) {
      ahead.push_back(probe(end * i / kProbes));
      while (!ahead.empty()) {
        const Probe& right = ahead.back();
        if (left.pieces != right.pieces) {
          const double middle = (left.time + right.time) / 2;
          if (middle > left.time && middle < right.time && middle > 1e-30 * end) {
            ahead.push_back(probe(middle));
            continue;
          }
          breaks.push_back({left.time, right.time});
          check_break_count(static_cast<double>(breaks.size()));
        }
        left = std::move(ahead.back());
        ahead.pop_back();
      }
    }
    return breaks;
  }

 private:
  struct Probe {
    double time;
    std::vector<double> pieces;
  };

  Probe probe(double time) {
    ticker_.tick(schedule_.size());
    const Schedule::Run run = schedule_.run({time, &overrides_});
    Probe result{time, {}};
    std::vector<Number> operands;
    for (const uint32_t step : watched_) {
      const Schedule::Register& value = run.registers[step];
      const bool valid = value.invalid == kNone && schedule_.gather(run, step, operands);
      result.pieces.push_back(valid ? piece_of(schedule_.node(step).op, operands, value.number.p)
                                    : kInfinity);
    }
    return result;
  }

  Schedule schedule_;
  const Overrides& overrides_;
  Ticker ticker_;
  std::vector<uint32_t> watched_;
};

// Breaks at `first`, and then every `interval` unless that is 0.
struct Series {
  double first;
  double interval;

  auto operator<=>(const Series&) const = default;
};

// `operands` are those of a plain law at time `now`.
void add_series(Operator op, Operands operands, double now, std::set<Series>& series) {
  const Number clock = operands.back();
  if (clock.flow == 0) return;
  const double at_start = clock.p - clock.flow * now;
  const auto add = [&](double reading, double interval) {
    series.insert({(reading - at_start) / clock.flow, interval / clock.flow});
  };
  if (op == Operator::kWeibull) add(operands[2].p, 0);
  if (op != Operator::kPeriodicTest) return;
  const TestPlan plan(operands);
  add(plan.first, plan.interval);
  add(plan.first + plan.duration, plan.interval);
}

void sort_out(std::vector<double>& breaks) {
  std::sort(breaks.begin(), breaks.end());
  const auto same = [](double a, double b) { return b - a <= 1e-14 * b; };
  breaks.erase(std::unique(breaks.begin(), breaks.end(), same), breaks.end());
  check_break_count(static_cast<double>(breaks.size()));
}

void add_instants(Series series, double end, std::vector<double>& breaks) {
  double low = 0;
  double high = 0;
  if (series.interval != 0) {
    const double at_start = -series.first / series.interval;
    const double at_end = (end - series.first) / series.interval;
    low = std::max(0.0, std::floor(std::min(at_start, at_end)));
    high = std::max(at_start, at_end);
    check_break_count(high - low);
  }
  for (int i = 0; i <= high - low; ++i) {
    const double instant = series.first + (low + i) * series.interval;
    if (instant > 0 && instant < end) breaks.push_back(instant);
  }
  if (breaks.size() > 2 * kMaxBreaks) sort_out(breaks);
}

void check_group_flows(const JointLaw& law, const std::string& subject) {
  if (law.callback) {
    fail(FTBDD_ERROR_UNSUPPORTED, subject,
         " has its law from a callback, which gives no failure intensity");
  }
  if (law.symmetric) return;
  for (const auto& [from, to, rate] : law.transitions) {
    const uint64_t changed = law.states[from] ^ law.states[to];
    if (rate > 0 && (changed & law.states[from]) != 0 && (changed & law.states[to]) != 0) {
      fail(FTBDD_ERROR_UNSUPPORTED, subject, " has a transition that fails one member and ",
           "repairs another at once, so it has no failure intensity");
    }
  }
}

}  // namespace

Stochastics::Timing Stochastics::timing(double end, const Overrides& overrides,
                                        const Budget& budget) const {
  const Schedule& schedule = program_->schedule;
  Timing timing;
  std::set<Series> series;
  std::vector<Number> operands;
  // A law in a branch of `ite` may be valid at only one end of the mission.
  const std::array<Schedule::Run, 2> runs{schedule.run({0, &overrides}),
                                          schedule.run({end, &overrides})};
  for (uint32_t step = 0; step < schedule.size(); ++step) {
    const Node& node = schedule.node(step);
    if (!node.has(ExpressionGraph::kTimed)) continue;
    timing.periodic = timing.periodic || node.op == Operator::kPeriodicTest ||
                      node.op == Operator::kMod || node.op == Operator::kSin ||
                      node.op == Operator::kCos || node.op == Operator::kTan;
    if (!is_failure_law(node.op) && node.op != Operator::kExp) continue;
    const Schedule::Run& run = runs[runs[0].registers[step].invalid == kNone ? 0 : 1];
    if (run.registers[step].invalid != kNone || !schedule.gather(run, step, operands)) continue;
    const double own_rate = node.op == Operator::kExp ? 1 : fastest_rate_of(node.op, operands);
    const double rate =
        own_rate *
        (node.is_plain_law() || node.op == Operator::kExp ? std::abs(operands.back().flow) : 1);
    if (std::isfinite(rate)) timing.fastest_rate = std::max(timing.fastest_rate, rate);
    if (node.is_plain_law()) add_series(node.op, operands, run.request.time, series);
  }
  for (const auto& chain : program_->chains) {
    if (chain) timing.fastest_rate = std::max(timing.fastest_rate, chain->fastest_rate());
  }
  for (const Series& one : series) add_instants(one, end, timing.breaks);
  BreakFinder finder(program_->graph, schedule, overrides, budget);
  for (const auto& found : finder.find(end)) {
    if (found.before > 0 && found.after < end) timing.breaks.push_back(found.before);
  }
  sort_out(timing.breaks);
  return timing;
}

std::vector<std::string> Stochastics::check_flows(double end, const Overrides& overrides,
                                                  const Budget& budget) const {
  const Program& program = *program_;
  for (uint32_t group = 0; group < program.chains.size(); ++group) {
    check_group_flows(program.model.dependent_groups[group].law, program.describe_group(group));
  }
  for (const std::vector<uint32_t>& steps : program.factors) {
    for (const uint32_t step : steps) {
      if (!program.schedule.node(step).has(ExpressionGraph::kTimed)) continue;
      fail(FTBDD_ERROR_UNSUPPORTED, program.describe_multiplicand(step),
           " changes with time, so its sequences have no failure intensity");
    }
  }

  std::vector<std::string> warnings;
  std::vector<uint32_t> timed;
  for (const auto& [instance, step] : program.computed_instances) {
    const Node& node = program.schedule.node(step);
    if (!node.has(ExpressionGraph::kTimed) || program.is_overridden(instance, &overrides)) continue;
    timed.push_back(instance);
    if (!node.has(ExpressionGraph::kHandWritten)) continue;
    warnings.push_back(cat(program.describe_instance(instance),
                           " has a hand-written function of time, and counts as not repairable"));
  }
  const auto valuation_at = [&](double time) {
    budget.check();
    Valuation valuation = evaluate({time, &overrides, {}, true}, budget);
    for (const uint32_t instance : timed) {
      if (!(valuation.event_flows[instance] < 0)) continue;
      fail(FTBDD_ERROR_UNSUPPORTED, program.describe_instance(instance), " has a probability ",
           "that decreases at time ", time, " by no law of repair, so it has no failure intensity");
    }
    return valuation;
  };
  const int probes = warnings.empty() ? 4 : kProbes;
  for (int i = 0; i <= probes; ++i) valuation_at(end * i / probes);
  BreakFinder finder(program.graph, program.schedule, overrides, budget);
  for (const auto& found : finder.find(end)) {
    const Valuation before = valuation_at(found.before);
    const Valuation after = valuation_at(found.after);
    for (const uint32_t instance : timed) {
      const double jump = difference(after.events[instance], before.events[instance]);
      // Tests repair by jumps, and may fall on the same instant.
      const Node& node = program.graph[program.instances[InstanceId{instance}].value];
      const bool repaired = jump < 0 && !node.has(ExpressionGraph::kHandWritten);
      if (repaired || std::abs(jump) <= 1e-9 * before.events[instance].p + 1e-14) continue;
      fail(FTBDD_ERROR_UNSUPPORTED, program.describe_instance(instance), " has a probability that ",
           jump < 0 ? "decreases" : "rises", " by a jump at time ", format_general(found.after, 9),
           ", so it has no failure intensity");
    }
  }
  return warnings;
}

}  // namespace ftbdd

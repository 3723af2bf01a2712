#pragma once

#include <functional>
#include <map>
#include <memory>
#include <set>

#include "model/literal.hpp"
#include "model/model.hpp"
#include "support/budget.hpp"
#include "support/probability.hpp"

namespace ftbdd {

// The stated limit on the instants in a mission at which some probability jumps or kinks.
inline constexpr size_t kMaxBreaks = 200'000;

// What a path through an event tree, or a mission phase, changes in the meaning of expressions.
struct Circumstances {
  std::map<uint32_t, ExpressionId> parameters;
  std::string initiator;
  std::map<std::string, std::string> functional_states;
  double time_share = 1;  // scales the mission time

  bool operator==(const Circumstances&) const = default;
};

// Values that the host puts in place of the model's own.
struct Overrides {
  // For a member of a dependent group only 0 or 1, which conditions the group's law.
  std::map<EventId, double> events;
  // Replaces the definition. What an event tree sets the parameter to still holds on that path.
  std::map<uint32_t, double> parameters;
  // These change the logic, and no number.
  std::map<EventId, bool> house_states;  // and flags on gates
  std::set<EventId> failed_members;      // of CCF groups, from whatever cause
  // Those whose state stays a variable, so that it changes only numbers.
  std::set<EventId> changeable;
};

void fields(auto& archive, Overrides& overrides) {
  archive(overrides.events, overrides.parameters, overrides.house_states, overrides.failed_members,
          overrides.changeable);
}

// All the numbers that a compiled model needs, at one time and for one sample.
struct Valuation {
  // By instance. A member of a dependent group has its marginal; a missing probability is NaN.
  std::vector<Chance> events;
  std::vector<std::vector<double>> states;  // by dependent group, parallel to JointLaw::states
  std::vector<double> factors;              // NaN where a frequency is missing
  // By dependent group and member: -1 if free, else the state that Overrides gave it. A group's
  // vector is empty when none is forced. `states` is conditional on it.
  std::vector<std::vector<int8_t>> forced;

  // Only on request: how fast failures alone change the probabilities above, per hour. For an
  // event that is its unconditional failure intensity; for a state, inflow less outflow.
  std::vector<double> event_flows;
  std::vector<std::vector<double>> state_flows;
  size_t clamped = 0;  // sampled probabilities that had to be brought into [0, 1]

  Chance chance(InstanceId instance) const { return events[number_of(instance)]; }
  // Whether both give the same probabilities and factors, missing ones included.
  bool has_numbers_of(const Valuation& other) const;
};

// The expressions that an analysis needs, compiled into one straight-line program. Equal
// expressions share a slot, so a deviate behind a shared parameter is drawn once per trial.
class Stochastics {
 public:
  using Slot = uint32_t;

  struct Instance {
    EventId event;
    Slot value;  // kNone when the probability is missing, or comes from a dependent group
  };
  // A variable of probability 0 or 1 that follows the host's flag on a changeable event. That event
  // is "forced, or else allowed and true by its own definition".
  struct Switch {
    EventId event;
    // It is then true under the flag true. Otherwise it allows, and is false under the flag false.
    bool forces;

    auto operator<=>(const Switch&) const = default;
  };
  struct Request {
    double time = 0;
    const Overrides* overrides = nullptr;
    // A number in (0, 1) for each deviate. Without them, deviates take their means.
    std::span<const double> draws{};
    bool flows = false;
  };
  struct Timing {
    std::vector<double> breaks;  // sorted instants at which some probability jumps or kinks
    double fastest_rate = 0;     // of any law, per hour: what sets the shortest transient
    bool periodic = false;       // so that nothing has a limit at infinite time
  };

  // `model` is resolved, with its CCF groups expanded, and outlives this object.
  explicit Stochastics(const Model& model);
  ~Stochastics();

  // Circumstances are numbered so that what was compiled under one is found again at once.
  uint32_t add_circumstances(const Circumstances& circumstances);
  Slot compile(ExpressionId expression, uint32_t circumstances);
  Slot constant(double value);
  // The frequency of an initiating basic event: open to Overrides, NaN if `expression` is kNone.
  Slot frequency(EventId event, ExpressionId expression, uint32_t circumstances);
  // The same event with the same compiled probability gives the same instance.
  InstanceId add_instance(EventId event, ExpressionId probability, uint32_t circumstances);
  // Its event is the model's `nameless` one.
  InstanceId add_switch(Switch wanted);
  const std::map<InstanceId, Switch>& switches() const;
  // The product of the slots; 1 if there are none. Equal products share a number.
  // With an instance, also times its failure intensity per year.
  uint32_t add_factor(std::span<const Slot> slots, std::optional<InstanceId> intensity = {});
  // Divides every factor by the probability that in each list some instance is true.
  void condition_on(const std::vector<std::vector<InstanceId>>& lists);
  bool is_timed(InstanceId instance) const;

  const IdVector<InstanceId, Instance>& instances() const;
  size_t deviate_count() const;
  bool has_groups() const;  // dependent ones
  // Whether a slot's value can change with time, a parameter or a sample.
  bool varies(Slot slot) const;
  double value_of(Slot slot, const Request& request) const;

  // Throws about an invalid argument or probability, naming its place and the event or parameter.
  // Safe to call from several threads. The budget limits the solving of Markov chains.
  Valuation evaluate(const Request& request, const Budget& budget) const;
  // The same in the memory of an earlier call. Without dependent groups it then allocates nothing.
  struct Workspace;  // in schedule.hpp
  void evaluate(const Request& request, Workspace& workspace, Valuation& valuation,
                const Budget& budget) const;
  Timing timing(double end, const Overrides& overrides, const Budget& budget) const;
  // Throws, naming the cause, if failure intensities have no meaning for some law. Returns
  // warnings.
  std::vector<std::string> check_flows(double end, const Overrides& overrides,
                                       const Budget& budget) const;

 private:
  struct Program;
  std::unique_ptr<Program> program_;
};

}  // namespace ftbdd

#pragma once

#include "model/markov_chain.hpp"
#include "model/schedule.hpp"

namespace ftbdd {

// What stochastics.cpp and timing.cpp share.
struct Stochastics::Program {
  // An instance whose probability is not a valid constant.
  struct Computed {
    uint32_t instance;
    uint32_t step;
  };
  struct Member {
    uint32_t group;
    uint32_t position;
    uint32_t instance = kNone;
  };
  // The instances of one event form a chain.
  struct Origin {
    ExpressionId expression;
    uint32_t previous;
  };

  explicit Program(const Model& resolved);

  // "file:line: dependent group 'x'".
  std::string describe_group(uint32_t group) const;
  // "file:line: basic event 'x'".
  std::string describe_instance(uint32_t instance) const;
  // "the frequency of basic event 'x'", "a frequency or collected expression".
  std::string describe_multiplicand(uint32_t step) const;
  bool is_overridden(uint32_t instance, const Overrides* overrides) const;

  Number probability(const Computed& computed, bool needs_flow, Schedule::Run& run) const;
  double chance_of_condition(const Valuation& valuation) const;
  double multiplicand(uint32_t step, Schedule::Run& run) const;
  std::vector<double> states_of(uint32_t group, double time, const Budget& budget) const;
  void apply_override(EventId event, double value, Valuation& valuation) const;
  void evaluate_members(const Request& request, Valuation& valuation) const;

  const Model& model;
  ExpressionGraph graph;
  Schedule schedule;

  IdVector<InstanceId, Instance> instances;
  std::vector<Origin> origins;          // by instance
  std::vector<Chance> constants;        // by instance; NaN where there is none
  std::vector<uint32_t> last_instance;  // by event
  std::vector<Computed> computed_instances;
  std::map<InstanceId, Switch> switches;
  std::map<Switch, InstanceId> switch_instances;

  std::vector<std::vector<uint32_t>> factors;  // the steps of their multiplicands
  std::map<std::pair<std::vector<Slot>, uint32_t>, uint32_t> factor_numbers;
  std::multimap<uint32_t, uint32_t> intensities;  // by instance: the factors that hold it
  std::map<uint32_t, uint32_t> condition_bits;    // by instance: a bit for each list that has it
  uint32_t condition_lists = 0;
  std::unordered_map<Slot, Place> multiplicand_places;

  std::map<EventId, Member> members;
  std::vector<std::unique_ptr<MarkovChain>> chains;  // by group; null without transitions
  mutable std::mutex calling;                        // the host's callbacks
};

}  // namespace ftbdd

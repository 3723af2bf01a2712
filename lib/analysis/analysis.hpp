#pragma once

#include <memory>

#include "analysis/cases.hpp"
#include "analysis/results.hpp"
#include "support/workers.hpp"

namespace ftbdd {

struct Plugins;

struct Review {
  std::vector<std::string> warnings;
  // By initiator: whether some sequence holds in every state of the plant, if that can be told.
  std::map<uint32_t, std::optional<bool>> completeness;
};

// A model and its settings, with the stages that have been made of them. Every call leaves it
// usable, whatever it throws.
class Analysis {
 public:
  struct State;

  // Resolves the model, and checks what does not depend on any setting. `checking` gives only the
  // limits for that.
  Analysis(Model model, std::shared_ptr<Control> control, const Settings& checking = {});
  // A clone shares the model and all that is compiled. It has a memory limit of its own.
  Analysis(const Analysis& other);
  ~Analysis();

  const Model& model() const;
  void set_control(std::shared_ptr<Control> control);

  // Checks the settings, against the model too, and loads their plugins unless those are given.
  // What has been built is kept unless the new settings need something else.
  void configure(const Settings& settings, std::shared_ptr<const Plugins> plugins = nullptr);
  const Settings& settings() const;

  // These take effect at the next run, without rebuilding. A house event takes 0 or 1, and
  // rebuilds unless it is changeable, as does a flag; so does a parameter that decides an `if`.
  void set_flag(std::string_view event, bool state);
  void reset_flag(std::string_view event);
  void set_probability(std::string_view event, double probability);
  void set_parameter(std::string_view parameter, double value);
  void set_mission_time(double hours);
  void reset_probability(std::string_view event);
  void reset_parameter(std::string_view parameter);
  void reset_overrides();
  // What is in force, whether it is the model's own or was set.
  double probability(std::string_view event) const;
  double parameter(std::string_view parameter) const;

  // A limit or a cancellation does not throw: it is in Results::stop, beside what did finish.
  Results run();
  // Each on top of the overrides. The limits apply to each.
  Results run_scenarios(std::span<const Case> cases);
  Results run_pairs(std::span<const std::string> patterns, double factor);

  // None if `count` is 0.
  void set_workers(uint32_t count, Workers::Send send);
  // As a worker. Returns the answer.
  std::string do_job(std::string_view bytes);

  // Checks all the laws and event trees, where a run checks only those of its targets.
  Review review(const Settings& settings);

  // Builds the target's BDD. Refuses a diagram of more than `max_nodes` nodes.
  DiagramView diagram(std::string_view target, size_t max_nodes);

 private:
  std::unique_ptr<State> state_;
};

}  // namespace ftbdd

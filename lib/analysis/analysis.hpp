#pragma once

#include <memory>

#include "analysis/results.hpp"
#include "support/budget.hpp"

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
  // Resolves the model, and checks what does not depend on any setting. `checking` gives only the
  // limits for that.
  Analysis(Model model, std::shared_ptr<Control> control, const Settings& checking = {});
  ~Analysis();

  const Model& model() const;
  void set_control(std::shared_ptr<Control> control);

  // Checks the settings, against the model too, and loads their plugins unless those are given.
  // What has been built is kept unless the new settings need something else.
  void configure(const Settings& settings, std::shared_ptr<const Plugins> plugins = nullptr);
  const Settings& settings() const;

  // These take effect at the next run, without rebuilding. A house event takes 0 or 1, and does
  // rebuild; so does a parameter that decides an `if` in an event tree.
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
  Results run() { return run({}, 1); }
  // With these probabilities set for this run alone. The more runs are expected, the more effort a
  // diagram is worth.
  Results run(std::span<const std::pair<std::string, double>> probabilities,
              uint64_t expected_runs);

  // Checks all the laws and event trees, where a run checks only those of its targets.
  Review review(const Settings& settings);

  // Builds the target's BDD. Refuses a diagram of more than `max_nodes` nodes.
  DiagramView diagram(std::string_view target, size_t max_nodes);

 private:
  struct State;

  Results run_under(const Settings& settings, Overrides overrides, uint64_t expected_runs,
                    bool is_fallback);

  std::unique_ptr<State> state_;
};

}  // namespace ftbdd

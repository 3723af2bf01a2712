#pragma once

#include <memory>

#include "analysis/results.hpp"
#include "support/budget.hpp"

namespace ftbdd {

struct Plugins;

// A model and its settings, with the diagrams compiled so far. Every call leaves it usable,
// whatever it throws.
class Analysis {
 public:
  // Resolves and checks the model as a whole, probabilities included, under default settings.
  // `checking` gives only the limits for that.
  Analysis(Model model, std::shared_ptr<Control> control, const Settings& checking = {});
  ~Analysis();

  const Model& model() const;
  void set_control(std::shared_ptr<Control> control);

  // Checks the settings, against the model too, and loads their plugins unless those are given.
  // Compiled diagrams are kept unless the new settings need others.
  void configure(const Settings& settings, std::shared_ptr<const Plugins> plugins = nullptr);
  const Settings& settings() const;

  // These take effect at the next run, without rebuilding. A house event takes 0 or 1, and does
  // rebuild; so does a parameter that decides an `if` in an event tree.
  void set_probability(std::string_view event, double probability);
  void set_parameter(std::string_view parameter, double value);
  void set_mission_time(double hours);
  void reset_changes();

  // A limit or a cancellation does not throw: it is in Results::stop, beside what did finish.
  // `expected_runs`, if the caller knows of more to come, makes a diagram worth more effort.
  Results run(uint64_t expected_runs = 1);

  // Compiles the target if need be. Refuses a diagram of more than `max_nodes` nodes.
  DiagramView diagram(std::string_view target, size_t max_nodes);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace ftbdd

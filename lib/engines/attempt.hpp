#pragma once

#include "engines/module_events.hpp"
#include "engines/solved.hpp"
#include "logic/modules.hpp"
#include "model/instances.hpp"
#include "plugin_host/plugin.hpp"

// An engine is a function that starts an Attempt at a Task, or declines it. portfolio.cpp lists
// them.
namespace ftbdd {

// The settings that engines read.
struct EngineOptions {
  const Plugin* ordering = nullptr;
  const Plugin* reordering = nullptr;
  uint64_t reordering_min_nodes = 0;
  uint64_t collection_min_nodes = 0;
  uint64_t seed = 0;
  // The bytes that one evaluation may take. It is set before threads start, since what is spare at
  // any later moment depends on their timing.
  size_t room = 0;
  uint32_t max_width = UINT32_MAX;  // of an elimination
  Meaning meaning{};                // for the plugins
};

// What is wanted of a module.
struct Need {
  Abilities abilities = kValues;
  uint64_t evaluations = 1;  // that are expected. The more, the more a fast one is worth
};

// Bounds with their complements, so that tiny values keep their accuracy under negation.
struct ChanceRange {
  Chance lower{0, 1};
  Chance upper{1, 0};

  double width() const { return std::max(difference(upper, lower), 0.0); }
  void narrow(const ChanceRange& other) {
    if (difference(other.lower, lower) > 0) lower = other.lower;
    if (difference(other.upper, upper) < 0) upper = other.upper;
  }
};

// An input in a range is the variable 2i, "surely", which holds with the lower probability, or else
// the variable 2i + 1, "maybe", which makes up the difference.
inline std::vector<Chance> chances_of_ranges(std::span<const ChanceRange> ranges) {
  std::vector<Chance> chances;
  for (const ChanceRange& range : ranges) {
    chances.insert(chances.end(), {range.lower, {}});
    if (!(range.width() > 0)) continue;
    chances.back() = {range.width() / range.lower.q, range.upper.q / range.lower.q};
  }
  return chances;
}

// A module to be solved. All of this outlives the attempts at it.
struct Task {
  const Module& module;
  const Instances& instances;
  const EngineOptions& options;
  const Budget& budget;
  Need need{};
  // The inputs that are known never to be true; may be empty.
  std::vector<uint32_t> impossible_inputs{};
  // Whether the user chose the engine, which should then not decline what it is merely bad at.
  bool is_chosen = false;

  // Only for kInterval. The ranges, one for each input, may narrow between turns.
  const Valuation* valuation = nullptr;
  std::vector<ChanceRange> ranges{};
  std::vector<bool> is_loose{};  // by input: whether its bounds differ under some probabilities
};

// What an attempt may do before it reports back.
struct Turn {
  Work work;
  // A solution is of no use if it and its evaluations take more work than this.
  double to_beat = kInfinity;
  // No other attempt is left, so this one should fail rather than come back with nothing.
  bool is_last_resort = false;
};

struct Outlook {
  bool is_done = false;
  Work spent = 0;
  Work next_step = 0;  // the least that is worth giving it; a shorter turn may do nothing
  // The work still needed, with that of the evaluations; infinite if no way is known yet.
  double expected = kInfinity;
};

// One engine's resumable try at a task.
class Attempt {
 public:
  virtual ~Attempt() = default;

  // Throws at a limit, or if it gives up. Only finish() and interval() may follow that.
  virtual void advance(const Turn& turn) = 0;
  virtual Outlook outlook() const = 0;
  // What is proven of an output so far, under the task's valuation.
  virtual ChanceRange interval(uint32_t /*output*/) const { return {}; }
  // Bounds under any valuation, once it has some. Their inputs are those of chances_of_ranges(),
  // and their outputs the lower and the upper bound of each output in turn.
  virtual std::shared_ptr<const Solved> bounds() const { return nullptr; }
  // The last call. Unless it is done, this has only the outputs that were reached, or is null.
  virtual std::unique_ptr<const Solved> finish() = 0;
};

}  // namespace ftbdd

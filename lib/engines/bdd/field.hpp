#pragma once

#include <deque>

#include "engines/attempt.hpp"
#include "engines/bdd/block_graph.hpp"
#include "engines/bdd/diagram_builder.hpp"

namespace ftbdd {

// The runners that a strategy enters for one module, each an order to be tried. The plugin
// interface calls them attempts. A subclass decides what it means to advance them.
class Field : public Arena {
 public:
  struct Runner {
    const Plugin* plugin = nullptr;
    uint64_t seed = 0;
    bool shuffle = false;
    std::vector<uint32_t> order;
    std::unique_ptr<DiagramBuilder> builder;
    ftbdd_plugin_outcome outcome{};
    bool is_dropped = false;
  };

  // Calls the strategy, or advances the one runner of a plain ordering, until one has won.
  void run();
  // As results name the order that won: in words that ask for it again.
  std::string label_of(const Runner& runner) const;
  uint32_t runner_count() const { return static_cast<uint32_t>(runners_.size()); }

  uint32_t start(const ftbdd_plugin_attempt& request) override;
  void advance(std::span<const uint32_t> ids, std::span<const uint64_t> work) override;
  ftbdd_plugin_outcome outcome(uint32_t id) override { return runner_with(id).outcome; }
  void drop(uint32_t id) override;

 protected:
  // A runner in one round, and the work up to which the strategy lets it go.
  struct Entry {
    Runner* runner;
    Work limit;
  };

  Field(const Module& module, const EngineOptions& options, const Budget& budget);

  // Returns the winner, if any.
  virtual Runner* run_round(std::span<const Entry> entries) = 0;
  void make_order(Runner& runner) const;

  const Module& module_;
  const Budget& budget_;
  std::deque<Runner> runners_;
  Runner* winner_ = nullptr;
  Stop out_of_memory_;  // what ended a lone runner

 private:
  Runner& runner_with(uint32_t id);
  Runner& add_runner(const Plugin* plugin, uint64_t seed, bool shuffle);

  const Plugin& plugin_;
  uint64_t seed_;
  BlockGraph graph_;
  ModuleEvents events_;
};

}  // namespace ftbdd

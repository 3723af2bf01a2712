#pragma once

#include <deque>

#include "compile/block_graph.hpp"
#include "compile/eliminator.hpp"

namespace ftbdd {

// The attempts at one module. Everything that a strategy sees is counted in work, so the same
// attempt wins however the threads are scheduled.
class Race : public Arena {
 public:
  struct Attempt {
    const Plugin* plugin = nullptr;
    uint64_t seed = 0;
    bool shuffle = false;
    std::vector<uint32_t> order;
    std::unique_ptr<Builder> builder;
    ftbdd_plugin_outcome outcome{};
    uint64_t work_limit = 0;
    uint64_t finished_after = UINT64_MAX;  // the work that it took in its last round
    bool dropped = false;
  };

  // Without `inputs` nothing is built, and the race only gathers the orders that are tried. It
  // stops with FTBDD_LIMIT_WORK once `rival`, if any, has won.
  Race(const Module& module, std::optional<std::span<const InputUse>> inputs,
       const CompileOptions& options, const Budget& budget, Eliminator* rival = nullptr);

  void run();
  // The winner or else, if any is alive, the attempt that came furthest. Frees the others.
  const Attempt* keep_best();
  void drop_all();
  uint32_t attempt_count() const { return static_cast<uint32_t>(attempts_.size()); }
  // Instead of run().
  std::vector<std::vector<uint32_t>> orders(size_t wanted);

  uint32_t start(const ftbdd_plugin_attempt& request) override;
  void advance(std::span<const uint32_t> ids, std::span<const uint64_t> work) override;
  ftbdd_plugin_outcome outcome(uint32_t id) override { return attempt_with(id).outcome; }
  void drop(uint32_t id) override;

 private:
  Attempt& attempt_with(uint32_t id);
  Attempt& add_attempt(const Plugin* plugin, uint64_t seed, bool shuffle);
  double work_ahead(const std::vector<Attempt*>& running) const;
  void make_order(Attempt& attempt) const;
  void gather_orders(const std::vector<Attempt*>& running, uint64_t work);
  void run_side_by_side(const std::vector<Attempt*>& running);
  void run_one(Attempt& attempt, const std::atomic<uint64_t>& soonest);

  const Module& module_;
  std::optional<std::span<const InputUse>> inputs_;
  const CompileOptions& options_;
  const Budget& budget_;
  BlockGraph graph_;
  Eliminator* rival_;
  std::deque<Attempt> attempts_;
  Attempt* winner_ = nullptr;
  std::vector<std::vector<uint32_t>> orders_;
  size_t orders_wanted_ = 0;
  size_t rounds_ = 0;
  Stop out_of_memory_;  // what ended a lone attempt
};

}  // namespace ftbdd

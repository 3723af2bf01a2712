#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <set>
#include <string>

#include "support/memory.hpp"

namespace ftbdd {

class Workers;

// The host's line to running work: cancellation in, progress out.
struct Control {
  std::atomic<bool> cancelled{false};
  std::mutex reporting;
  // Returns true to cancel. Guarded by `reporting`.
  std::function<bool(const char* phase, double fraction)> progress;

  // What the running call has proven of the result that is furthest from its tolerance.
  struct Proven {
    const char* name;  // in `names`, which keeps it for as long as the host may hold it
    double lower;
    double upper;
  };
  std::mutex proving;  // guards the next two
  std::optional<Proven> proven;
  std::set<std::string> names;
};

// The time, memory and threads that one call may use. All members are safe to call from the
// call's threads, except those that start it or move its deadline.
class Budget {
 public:
  // Brings the deadline forward while it lives, to a share of the time that is left.
  class TimeShare {
   public:
    TimeShare(Budget& budget, double share);
    TimeShare(const TimeShare&) = delete;
    TimeShare& operator=(const TimeShare&) = delete;
    ~TimeShare() { budget_.deadline_ = outer_deadline_; }

   private:
    Budget& budget_;
    double outer_deadline_;
  };

  explicit Budget(size_t memory_limit = SIZE_MAX)
      : memory_(std::make_shared<Memory>(memory_limit)) {}
  explicit Budget(MemoryPtr memory) : memory_(std::move(memory)) {}

  // Begins a call. No time limit when `seconds` is 0; all cores when `threads` is 0.
  void start(double seconds, unsigned threads, std::shared_ptr<Control> control);

  const MemoryPtr& memory() const { return memory_; }
  bool has_deadline() const { return seconds_ > 0; }
  // Infinite without a time limit.
  double seconds_left() const;
  unsigned threads() const { return threads_; }
  // Null unless other processes may do some of the call's jobs. They outlive the call.
  Workers* workers() const { return workers_; }
  void set_workers(Workers* workers) { workers_ = workers; }

  // Throws once the call is cancelled or out of time.
  void check() const;
  // `phase` must be a literal. The host hears of it at the next check that is due.
  void set_progress(const char* phase, double fraction) const;
  void set_interval(const std::string& name, double lower, double upper) const;
  void clear_interval() const;

  bool take_thread() const;
  void return_thread() const { ++spare_threads_; }
  // Takes a thread even if none is spare; the next one returned settles the debt.
  void reclaim_thread() const { --spare_threads_; }

 private:
  using Clock = std::chrono::steady_clock;

  double elapsed() const;
  void report(double now) const;

  MemoryPtr memory_;
  std::shared_ptr<Control> control_;
  Clock::time_point start_;
  double seconds_ = 0;
  double deadline_ = 0;
  unsigned threads_ = 1;
  Workers* workers_ = nullptr;
  mutable std::atomic<int> spare_threads_{0};
  mutable std::atomic<const char*> phase_{"starting"};
  mutable std::atomic<double> fraction_{0};
  mutable std::atomic<double> next_report_{0};
};

// Counts the steps of a loop, and checks the budget every few thousand.
class Ticker {
 public:
  explicit Ticker(const Budget& budget) : budget_(&budget) {}

  void tick(size_t steps = 1) {
    steps_ += steps;
    if (steps_ < next_check_) return;
    next_check_ = steps_ + kInterval;
    budget_->check();
  }
  void check() const { budget_->check(); }
  uint64_t steps() const { return steps_; }

 private:
  static constexpr uint64_t kInterval = 8192;  // so that reading the clock costs nothing

  const Budget* budget_;
  uint64_t steps_ = 0;
  uint64_t next_check_ = kInterval;
};

}  // namespace ftbdd

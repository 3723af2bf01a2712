#include "support/budget.hpp"

#include "support/error.hpp"
#include "support/machine.hpp"
#include "support/probability.hpp"

namespace ftbdd {

void Budget::start(double seconds, unsigned threads, std::shared_ptr<Control> control) {
  control_ = std::move(control);
  start_ = Clock::now();
  seconds_ = deadline_ = seconds;
  threads_ = threads != 0 ? threads : usable_cores();
  spare_threads_ = static_cast<int>(threads_) - 1;
  next_report_ = 0;
  set_progress("starting", 0);
  clear_interval();
}

Budget::TimeShare::TimeShare(Budget& budget, double share)
    : budget_(budget), outer_deadline_(budget.deadline_) {
  if (budget.has_deadline()) budget.deadline_ -= (1 - share) * budget.seconds_left();
}

double Budget::seconds_left() const {
  return has_deadline() ? std::max(deadline_ - elapsed(), 0.0) : kInfinity;
}

double Budget::elapsed() const {
  return std::chrono::duration<double>(Clock::now() - start_).count();
}

void Budget::check() const {
  if (!control_ && !has_deadline()) return;
  const double now = elapsed();
  if (control_) {
    if (now >= next_report_) report(now);
    if (control_->cancelled) fail(FTBDD_CANCELLED, "cancelled");
  }
  if (has_deadline() && now >= deadline_) {
    fail(FTBDD_LIMIT_TIME, "the time limit of ", seconds_, " s was reached (limits.seconds)");
  }
}

void Budget::set_progress(const char* phase, double fraction) const {
  phase_.store(phase, std::memory_order_relaxed);
  fraction_.store(fraction, std::memory_order_relaxed);
}

void Budget::set_interval(const std::string& name, double lower, double upper) const {
  if (!control_) return;
  const std::lock_guard lock(control_->proving);
  control_->proven = {control_->names.insert(name).first->c_str(), lower, upper};
}

void Budget::clear_interval() const {
  if (!control_) return;
  const std::lock_guard lock(control_->proving);
  control_->proven.reset();
}

void Budget::report(double now) const {
  constexpr double kPeriod = 0.05;  // seconds; as often as a display is worth redrawing
  const std::unique_lock lock(control_->reporting, std::try_to_lock);
  if (!lock) return;
  next_report_ = now + kPeriod;
  if (control_->progress && control_->progress(phase_, fraction_)) control_->cancelled = true;
}

bool Budget::take_thread() const {
  int spare = spare_threads_.load(std::memory_order_relaxed);
  while (spare > 0) {
    if (spare_threads_.compare_exchange_weak(spare, spare - 1)) return true;
  }
  return false;
}

}  // namespace ftbdd

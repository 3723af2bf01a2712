#include "support/workers.hpp"

#include <list>
#include <set>

#include "support/hash.hpp"
#include "support/thread.hpp"
#include "support/threads.hpp"

namespace ftbdd {

Workers::Workers(uint32_t count, Send send) : count_(count), send_(std::move(send)) {
  idle_.reserve(count);
  while (count > 0) idle_.push_back(--count);
}

// One call of share_out().
class Sharing {
 public:
  Sharing(const Budget& budget, const SharedJobs& jobs)
      : budget_(budget), workers_(budget.workers()), jobs_(jobs) {}

  void run() {
    {
      std::list<Thread> couriers;
      while (workers_ != nullptr && couriers.size() + 1 < jobs_.count && recruit(couriers)) {
      }
      parallel_for(budget_, std::min(jobs_.threads, jobs_.count), [&](size_t thread) {
        for (size_t job = next_++; job < jobs_.count; job = next_++)
          attempt(job, [&] { jobs_.run(job, thread); });
      });
    }
    for (const size_t job : declined_) {
      if (job < failed_job_) attempt(job, [&] { jobs_.run(job, 0); });
    }
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  bool recruit(std::list<Thread>& couriers) {
    const std::lock_guard lock(workers_->claiming_);
    if (workers_->idle_.empty()) return false;
    const size_t first = next_++;
    if (first >= jobs_.count) return false;
    couriers.emplace_back(Thread::usable_stack(), [this, first, worker = workers_->idle_.back()] {
      for (size_t job = first; job < jobs_.count; job = next_++) {
        bool is_done = false;
        attempt(job, [&] { is_done = delegate(job, worker); });
        if (!is_done && jobs_.kind != JobKind::kGroup) break;  // it would decline the others too
      }
      const std::lock_guard returning(workers_->claiming_);
      workers_->idle_.push_back(worker);
    });
    workers_->idle_.pop_back();
    return true;
  }

  bool delegate(size_t job, uint32_t worker) {
    Packer description{workers_->preface_};
    jobs_.describe(job, description(budget_.seconds_left(), jobs_.kind));
    seal(description.bytes);
    Unpacker answer(unsealed(workers_->send_(worker, description.bytes)));
    bool is_done = false;
    until_stopped([&] { is_done = answer.take<bool>() && jobs_.accept(job, answer); });
    const std::lock_guard lock(noting_);
    if (!is_done) declined_.insert(job);
    return is_done;
  }

  template <class Step>
  void attempt(size_t job, const Step& step) noexcept {
    try {
      step();
    } catch (...) {
      next_ = jobs_.count;
      const std::lock_guard lock(noting_);
      if (job > failed_job_) return;
      failure_ = std::current_exception();
      failed_job_ = job;
    }
  }

  const Budget& budget_;
  Workers* workers_;
  const SharedJobs& jobs_;
  std::atomic<size_t> next_{0};
  std::mutex noting_;  // guards the rest
  std::set<size_t> declined_;
  std::exception_ptr failure_;
  size_t failed_job_ = SIZE_MAX;
};

void share_out(const Budget& budget, const SharedJobs& jobs) { Sharing(budget, jobs).run(); }

uint64_t checksum(std::string_view bytes) {
  uint64_t sum = bytes.size();
  for (size_t at = 0; at < bytes.size(); at += sizeof sum) {
    uint64_t word = 0;
    std::memcpy(&word, &bytes[at], std::min(sizeof word, bytes.size() - at));
    sum = mix(sum ^ word);
  }
  return sum;
}

void seal(std::string& bytes) { bytes += Packer()(checksum(bytes)).bytes; }

std::string_view unsealed(std::string_view bytes) {
  const std::string_view content =
      bytes.substr(0, std::max(bytes.size(), sizeof(uint64_t)) - sizeof(uint64_t));
  if (Unpacker(bytes.substr(content.size())).take<uint64_t>() == checksum(content)) return content;
  fail(FTBDD_ERROR_ARGUMENT, "a job or its answer is damaged");
}

}  // namespace ftbdd

#include "support/threads.hpp"

#include <exception>
#include <list>
#include <new>

#include "support/thread.hpp"

namespace ftbdd {
namespace {

class ParallelFor {
 public:
  ParallelFor(const Budget& budget, size_t count, const std::function<void(size_t)>& job)
      : budget_(budget), count_(count), job_(job) {}

  void run() {
    std::list<Thread> helpers;
    for (size_t index = next_++; index < count_; index = next_++) {
      // A thread may come free at any time, so ask before each job.
      while (next_ < count_ && helpers.size() + 1 < budget_.threads() && recruit(helpers)) {
      }
      attempt(index);
    }
    if (!helpers.empty()) {
      budget_.return_thread();  // while this thread waits, a helper's inner loop may use its core
      helpers.clear();
      budget_.reclaim_thread();
    }
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  bool recruit(std::list<Thread>& helpers) {
    if (!budget_.take_thread()) return false;
    try {
      helpers.emplace_back(Thread::usable_stack(), [this] {
        for (size_t index = next_++; index < count_; index = next_++) attempt(index);
        budget_.return_thread();
      });
    } catch (const std::bad_alloc&) {
      budget_.return_thread();  // the work still gets done, on fewer threads
      return false;
    }
    return true;
  }

  void attempt(size_t index) noexcept {
    try {
      job_(index);
    } catch (...) {
      next_ = count_;
      const std::lock_guard lock(failing_);
      if (failure_ && failed_index_ < index) return;
      failure_ = std::current_exception();
      failed_index_ = index;
    }
  }

  const Budget& budget_;
  size_t count_;
  const std::function<void(size_t)>& job_;
  std::atomic<size_t> next_{0};
  std::mutex failing_;
  std::exception_ptr failure_;
  size_t failed_index_ = 0;
};

}  // namespace

void parallel_for(const Budget& budget, size_t count, const std::function<void(size_t)>& job) {
  ParallelFor(budget, count, job).run();
}

void with_stack_for(size_t levels, const std::function<void()>& job) {
  // Nested operations descend a level at most a few times each; sanitizers fatten the frames.
  constexpr size_t kBytesPerLevel = 2048;
  const size_t needed = levels * kBytesPerLevel;
  if (needed <= Thread::usable_stack()) return job();
  std::exception_ptr failure;
  {
    const Thread thread(needed, [&]() noexcept {
      try {
        job();
      } catch (...) {
        failure = std::current_exception();
      }
    });
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace ftbdd

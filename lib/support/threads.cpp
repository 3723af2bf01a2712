#include "support/threads.hpp"

#include <exception>
#include <list>
#include <new>

#ifdef _WIN32
#include <process.h>
#include <windows.h>
#else
#include <pthread.h>
#endif

namespace ftbdd {
namespace {

constexpr size_t kBaseStack = size_t{1} << 20U;

// How much stack a job may use on this thread. A host's thread may have only 1 MB in all.
thread_local size_t usable_stack = size_t{256} << 10U;

// std::thread cannot set a stack size.
class Thread {
 public:
  // `job` must not throw. The thread has ended once this object is destroyed.
  Thread(size_t usable, std::function<void()> job) : usable_(usable), job_(std::move(job)) {
    const size_t stack_bytes = usable + kBaseStack;
#ifdef _WIN32
    handle_ = _beginthreadex(nullptr, static_cast<unsigned>(std::min<size_t>(stack_bytes, ~0U)),
                             &Thread::enter, this, STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
    if (handle_ == 0) throw std::bad_alloc();
#else
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_bytes);
    const int error = pthread_create(&handle_, &attributes, &Thread::enter, this);
    pthread_attr_destroy(&attributes);
    if (error != 0) throw std::bad_alloc();
#endif
  }
  Thread(const Thread&) = delete;
  Thread& operator=(const Thread&) = delete;

  ~Thread() {
#ifdef _WIN32
    WaitForSingleObject(reinterpret_cast<HANDLE>(handle_), INFINITE);
    CloseHandle(reinterpret_cast<HANDLE>(handle_));
#else
    pthread_join(handle_, nullptr);
#endif
  }

 private:
  void run() const {
    usable_stack = usable_;
    job_();
  }

#ifdef _WIN32
  static unsigned __stdcall enter(void* self) {
    static_cast<Thread*>(self)->run();
    return 0;
  }
  uintptr_t handle_ = 0;
#else
  static void* enter(void* self) {
    static_cast<Thread*>(self)->run();
    return nullptr;
  }
  pthread_t handle_{};
#endif
  size_t usable_;
  std::function<void()> job_;
};

class Loop {
 public:
  Loop(const Budget& budget, size_t count, const std::function<void(size_t)>& job)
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
      helpers.emplace_back(usable_stack, [this] {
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
  Loop(budget, count, job).run();
}

void with_stack_for(size_t levels, const std::function<void()>& job) {
  // Nested operations descend a level at most a few times each; sanitizers fatten the frames.
  constexpr size_t kBytesPerLevel = 2048;
  const size_t needed = levels * kBytesPerLevel;
  if (needed <= usable_stack) return job();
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

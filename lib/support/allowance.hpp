#pragma once

#include "support/memory.hpp"

namespace ftbdd {

// Counts data in ordinary containers against the memory limit. The most that it has held stays in
// the account until it ends. For one thread.
class Allowance {
 public:
  // Holds some bytes for as long as it lives.
  class Loan {
   public:
    Loan(Allowance& allowance, size_t bytes) : allowance_(allowance), bytes_(bytes) {
      allowance.take(bytes);
    }
    Loan(const Loan&) = delete;
    Loan& operator=(const Loan&) = delete;
    ~Loan() { allowance_.give_back(bytes_); }

   private:
    Allowance& allowance_;
    size_t bytes_;
  };

  // About what the heap adds to each block.
  static constexpr size_t kBlockOverhead = 24;

  explicit Allowance(MemoryPtr memory) : memory_(std::move(memory)) {}
  Allowance(Allowance&& other) noexcept
      : memory_(std::move(other.memory_)),
        held_(other.held_),
        charged_(std::exchange(other.charged_, 0)) {}
  Allowance& operator=(Allowance&& other) noexcept {
    std::swap(memory_, other.memory_);
    std::swap(held_, other.held_);
    std::swap(charged_, other.charged_);
    return *this;
  }
  ~Allowance() {
    if (charged_ != 0) memory_->refund(charged_);
  }

  void take(size_t bytes) {
    constexpr size_t kAhead = 4096;  // spares most calls the shared counter
    if (held_ + bytes > charged_) {
      const size_t more = held_ + bytes - charged_ + kAhead;
      memory_->charge(more);
      charged_ += more;
    }
    held_ += bytes;
  }
  void give_back(size_t bytes) { held_ -= bytes; }

 private:
  MemoryPtr memory_;
  size_t held_ = 0;
  size_t charged_ = 0;
};

}  // namespace ftbdd

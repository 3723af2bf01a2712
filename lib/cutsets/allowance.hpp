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

  explicit Allowance(MemoryPtr memory) : stand_in_(std::move(memory)) {}

  void take(size_t bytes) {
    stand_in_.reserve(held_ + bytes);
    held_ += bytes;
  }
  void give_back(size_t bytes) { held_ -= bytes; }

 private:
  Buffer<char> stand_in_;  // never touched, so it takes only addresses
  size_t held_ = 0;
};

}  // namespace ftbdd

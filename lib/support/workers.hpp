#pragma once

#include <functional>
#include <mutex>
#include <vector>

#include "support/budget.hpp"
#include "support/packing.hpp"

// Work that other processes may do.
//
// One process runs the analysis. Where it has many independent jobs, it keeps a thread waiting on
// each idle worker, and those threads take jobs from the same counter as the ones that compute. So
// a job goes to whoever is free, and since its answer does not depend on who that is, neither do
// the results. A worker may decline a job, which is then done here.
namespace ftbdd {

enum class JobKind : uint8_t { kGroup, kSlice, kSamples, kScenarios };

class Workers {
 public:
  // Returns the answer, which lasts until that worker's next job. Throws if the worker has failed.
  using Send = std::function<std::string_view(uint32_t worker, std::string_view job)>;

  Workers(uint32_t count, Send send);

  uint32_t count() const { return count_; }
  // What a worker must know of the call in hand. Each job begins with it.
  void set_preface(std::string preface) { preface_ = std::move(preface); }

 private:
  friend class Sharing;

  uint32_t count_;
  Send send_;
  std::string preface_;
  std::mutex claiming_;
  std::vector<uint32_t> idle_;
};

struct SharedJobs {
  JobKind kind;
  size_t count;
  size_t threads;  // the most that are done here at once
  std::function<void(size_t job, size_t thread)> run;
  std::function<void(size_t job, Packer& description)> describe;
  // Returns false if the answer is of no use.
  std::function<bool(size_t job, Unpacker& answer)> accept;
};

// Does each job, here or on one of the budget's workers. Failures are as in parallel_for().
void share_out(const Budget& budget, const SharedJobs& jobs);

// Jobs and answers end in a checksum, so that damaged ones are refused.
void seal(std::string& bytes);
std::string_view unsealed(std::string_view bytes);
uint64_t checksum(std::string_view bytes);

}  // namespace ftbdd

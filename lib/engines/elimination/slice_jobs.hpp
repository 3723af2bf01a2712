#pragma once

#include "engines/elimination/pass.hpp"
#include "engines/elimination/slices.hpp"
#include "support/packing.hpp"

// One pass over one slice. It needs nothing of the model, so any process can do it.
namespace ftbdd::elimination {

struct Forwards {
  using Part = Chances;
  static constexpr double kCopies = 1;  // the numbers that it keeps for an entry of a table

  Part over(const Plan& plan, Buffer<double>& tables, const Budget& budget) const {
    return evaluate_plan(plan, laws, lanes, tables, budget);
  }

  std::vector<Lanes> laws;
  size_t lanes = 0;
};

struct Backwards {
  using Part = std::vector<double>;
  static constexpr double kCopies = 2;

  Part over(const Plan& plan, Buffer<double>& tables, const Budget& budget) const {
    return differentiate_plan(plan, laws, value, tables, budget);
  }

  std::vector<double> laws;
  bool value = true;
};

Plan plan_of(const Network& network, const Slice& slice, std::span<const uint32_t> law_starts,
             Tree& tree);

void describe_slice_job(const Network& network, const Slice& slice,
                        std::span<const uint32_t> law_starts, const Forwards& pass, Packer& job);
void describe_slice_job(const Network& network, const Slice& slice,
                        std::span<const uint32_t> law_starts, const Backwards& pass, Packer& job);
// The answer is the pass's Part.
void do_slice_job(Unpacker& job, Packer& answer, const Budget& budget);

}  // namespace ftbdd::elimination

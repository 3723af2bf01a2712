#include "engines/elimination/slice_jobs.hpp"

namespace ftbdd::elimination {

void fields(auto& archive, Factor& factor) {
  archive(factor.indices, factor.table, factor.block, factor.demand);
}
void fields(auto& archive, Cell& cell) { archive(cell.first_factor, cell.results, cell.conjuncts); }
void fields(auto& archive, Network& network) {
  archive(network.factors, network.cells, network.output, network.index_count);
}
void fields(auto& archive, Slice& slice) { archive(slice.assumptions, slice.pairing); }
void fields(auto& archive, Forwards& pass) { archive(pass.laws, pass.lanes); }
void fields(auto& archive, Backwards& pass) { archive(pass.laws, pass.value); }

Plan plan_of(const Network& network, const Slice& slice, std::span<const uint32_t> law_starts,
             Tree& tree) {
  const Restriction restriction(network, slice.assumptions);
  tree.assign(network, restriction, slice.pairing);
  return {network, restriction, tree, law_starts};
}

void describe_slice_job(const Network& network, const Slice& slice,
                        std::span<const uint32_t> law_starts, const Forwards& pass, Packer& job) {
  job(network, slice, std::vector(law_starts.begin(), law_starts.end()), true, pass);
}

void describe_slice_job(const Network& network, const Slice& slice,
                        std::span<const uint32_t> law_starts, const Backwards& pass, Packer& job) {
  job(network, slice, std::vector(law_starts.begin(), law_starts.end()), false, pass);
}

void do_slice_job(Unpacker& job, Packer& answer, const Budget& budget) {
  const auto network = job.take<Network>();
  const auto slice = job.take<Slice>();
  Tree tree(budget.memory());
  const Plan plan = plan_of(network, slice, job.take<std::vector<uint32_t>>(), tree);
  Buffer<double> tables(budget.memory());
  if (job.take<bool>()) {
    answer(job.take<Forwards>().over(plan, tables, budget));
  } else {
    answer(job.take<Backwards>().over(plan, tables, budget));
  }
}

}  // namespace ftbdd::elimination

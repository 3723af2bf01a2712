#pragma once

#include <map>

#include "methods/method.hpp"

namespace ftbdd {

// The probabilities of the solver's solutions. They are kept from run to run, so that an update
// evaluates only the modules whose inputs have changed.
class SolvedValues {
 public:
  explicit SolvedValues(const Ground& ground) : problem_(ground.problem), solver_(ground.solver) {}

  // The next evaluation may bring another valuation.
  void outdate();
  // Those of the terms that are solved.
  void evaluate(std::span<const TermId> terms, const Request& request);

  TermValue value_at(Solver::Location at) const;
  // Some term of it must have been evaluated.
  const Probabilities& of(const Solution& solution) const { return probabilities_.at(&solution); }

 private:
  const Problem& problem_;
  const Solver& solver_;
  std::map<const Solution*, Probabilities> probabilities_;
};

}  // namespace ftbdd

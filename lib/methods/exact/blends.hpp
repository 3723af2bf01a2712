#pragma once

#include "methods/exact/evaluator.hpp"

namespace ftbdd {

// Chooses the terms of a total whose importance one pass backwards can give together.
//
// That pass is linear in what it starts from, so the roots of one diagram can enter it at once,
// each with its term's factor. Only two instances of one component must not meet in it: the
// component fails in both together, and the pass would tell what each does alone.
class Blender {
 public:
  struct Mix {
    std::vector<TermId> terms{};
    Blend blend{};
  };

  explicit Blender(const Ground& ground) : ground_(ground) {}

  const Ground& ground() const { return ground_; }
  // Comes before the next two, which are then safe side by side for different terms.
  void prepare();
  // Each term is in one. That of a single term has no factor.
  std::vector<Mix> mix(const LocatedTerms::InSolution& own, const Request& request);
  // Of a union, those under its sequences.
  const std::vector<InstanceId>& instances_under(TermId term);

 private:
  Ground ground_;
  IdVector<TermId, std::optional<std::vector<InstanceId>>> under_;
  std::vector<bool> has_namesake_;  // by instance: whether its component has another
};

}  // namespace ftbdd

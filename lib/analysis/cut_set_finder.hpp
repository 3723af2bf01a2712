#pragma once

#include "compile/compilation.hpp"
#include "cutsets/live_family.hpp"
#include "logic/problem.hpp"
#include "quantify/membership.hpp"

namespace ftbdd {

// Takes a formula to its final cut sets, through one of the three engines.
class CutSetFinder {
 public:
  struct Found {
    Family family;
    CutSetEngine engine;
  };

  CutSetFinder(const Model& model, const Problem& problem, const Membership& membership,
               const CutSetSettings& settings);

  // Whether other literals than the positive ones are significant, which only the BDD can give.
  bool needs_plain_bdd() const { return !significant_.empty(); }

  // `auto` uses the BDD if `diagrams` has it, and Jung's engine if that is out of reach.
  Found find(Lit formula, CutSetEngine engine, const Cutoff& cutoff, const Valuation& valuation,
             const Compilation& diagrams, const CompileOptions& options,
             const Budget& budget) const;

 private:
  void choose_literals(const Model& model, const CutSetSettings& settings);
  LiveFamily from_bdd(Lit formula, const Compilation& diagrams, const Budget& budget) const;
  LiveFamily from_truncated_bdd(Lit formula, const Cutoff& cutoff, std::vector<double> weights,
                                CompileOptions options, const Budget& budget) const;

  const Problem& problem_;
  const Membership& membership_;
  std::vector<bool> significant_;  // by literal; empty for the usual choice
};

}  // namespace ftbdd

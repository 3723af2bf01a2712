#pragma once

#include "methods/exact/demands.hpp"

namespace ftbdd {

// Terms, sorted by the approximations that bound them.
struct ApproximatedTerms {
  struct InApproximation {
    std::shared_ptr<const Approximation> approximation;
    std::vector<TermId> terms{};
    std::vector<uint32_t> roots{};  // of each term
  };

  std::vector<InApproximation> approximations;
};

// Seeks intervals for the terms that the solver has not solved, between its turns.
//
// The provers earn credit by the solver's fruitless work. Under a tolerance they earn several times
// that work, since they are then the likelier to end the run. Without one they earn a fraction, and
// only once the problem has proved hard, so that a run that is cut short has something to show.
class Pursuit {
 public:
  // The probability of a term, if the solver has what is needed of it.
  using ExactValue = std::function<std::optional<double>(TermId)>;

  // One search for values, or for what a section needs.
  struct Chase {
    const Request& request;
    const Valuation& valuation;  // that the intervals should be narrow under
    ExactValue exact;
    Proofs::Kind kind;
    double fruitless = 0;  // the solver's work so far
    double credit = 0;
  };

  Pursuit(const Ground& ground, Demands::TermsOf terms_of)
      : ground_(ground),
        terms_of_(std::move(terms_of)),
        proofs_(ground.problem, ground.instances) {}

  void inherit(const Pursuit& other) {
    proofs_.inherit(other.proofs_);
    has_inherited_ = other.has_begun();
    work_to_succeed_ = other.work_to_succeed_;
  }
  void begin_run();
  // Whether intervals were ever sought, and so may stand in for what is not solved.
  bool has_begun() const { return demands_ || has_inherited_; }

  // Each of these returns whether the chase is over: the demands are met, or time has run out.
  // What an earlier run or chase left may be enough.
  bool look(Chase& chase);
  bool follow(Chase& chase, Work fruitless);
  bool go_all_the_way(Chase& chase);
  static Solver::Pace pace_for(const Settings& settings);

  std::optional<Estimate> estimate_of(TermId term) const;
  // In the last chase: whether every result that needs the term is narrow enough, and else why not.
  bool is_settled(TermId term) const { return std::ranges::binary_search(settled_, term); }
  const Stop& stop() const { return stop_; }

  // Leaves out those that have none.
  ApproximatedTerms locate(std::span<const TermId> terms) const;
  // Fills in those of `terms` that it can. With `tightens`, it first narrows the approximations
  // until the importance has half the digits that the tolerance asks of values.
  void add_sensitivities(std::span<const TermId> terms, bool tightens, const Request& request,
                         ByTerm<Sensitivities>& found);

 private:
  bool spend(Chase& chase);
  Demands::Verdict judge(const Chase& chase);
  void find_undefined(const Valuation& valuation);
  void differentiate(std::span<const TermId> terms, const Request& request,
                     ByTerm<Sensitivities>& found) const;

  Ground ground_;
  Demands::TermsOf terms_of_;
  std::optional<Demands> demands_;
  bool has_inherited_ = false;
  double work_to_succeed_ = 0;  // the provers', in the first run that they ended
  Proofs proofs_;
  // By node: whether some event under it has no probability.
  std::optional<std::vector<bool>> is_undefined_;
  std::vector<TermId> settled_;
  Stop stop_;
};

}  // namespace ftbdd

#pragma once

#include "cutsets/finder.hpp"
#include "engines/evaluation.hpp"
#include "engines/interval.hpp"
#include "methods/workings.hpp"

// A method gives the numbers of a problem's terms: exactly, or from their cut sets. Targets and
// sections are made from those, in the same way under every method. No number here includes the
// term's factor. table.cpp lists the methods.
namespace ftbdd {

// The stages that a method works on. They outlive it.
struct Ground {
  const Model& model;
  const Problem& problem;
  const Instances& instances;
  Solver& solver;
  CutSetFinder& finder;

  std::vector<Goal> goals_of(std::span<const TermId> terms) const;
};

// Sorted, and each once.
std::vector<TermId> terms_of_targets(const Problem& problem);

// What one call is made under. The settings and the valuation stay the same throughout a run.
struct Request {
  const Settings& settings;
  const Valuation& valuation;
  Budget& budget;
  Work limit = kAnyWork;     // for any one module
  uint64_t evaluations = 1;  // that are expected
  // For an evaluator: the probabilities that its intervals should be narrow under, if not the
  // run's.
  const Valuation* steering = nullptr;
  // For sensitivities, by term: the number of the only sum that it is needed for, or kNone. A
  // method may give the first term of a sum those of several, with their factors, and the others
  // none.
  std::span<const uint32_t> sums{};
};

// By term. An entry that was not asked for has neither a value nor a stop.
template <class T>
using ByTerm = IdVector<TermId, OrStop<T>>;

struct TermValue {
  double probability = kUndefined;  // also if some event has none
  bool is_exact = false;
  Stop stop{};
  std::optional<Interval> interval{};  // if it is not solved, and one was proven
};

struct TermCutSets {
  CutSetFinder::Found found;
  double scale = 1;  // what the chance of its successes multiplies each set by
};

// Some terms under other probabilities. It lasts for one run, and all its calls are safe from
// several threads. Its results are by term, and mean something only for those that have no stop.
class TermEvaluator {
 public:
  virtual ~TermEvaluator() = default;

  // Why a term cannot be evaluated; null if it can.
  virtual const Stop* stop(TermId /*term*/) const { return nullptr; }
  // At [valuation * the number of terms + term].
  virtual void evaluate(std::span<const Valuation> valuations, BatchWorkspace& workspace,
                        std::span<double> probabilities) const = 0;
  // Whether its numbers are estimates. Then evaluate() leaves their intervals in the workspace.
  virtual bool has_intervals(TermId /*term*/) const { return false; }
  // These two only for Purpose::kReliability.
  virtual std::vector<Rate> rates(const Valuation& valuation) const;
  virtual bool is_coherent(TermId term) const;
};

enum class Purpose : uint8_t {
  kValues,
  kReliability,  // intensities too
  kImportance,   // the probabilities that this method's sensitivities refer to
};

// In each run, begin_run() comes first and quantify() next. Any call may be made again with more
// time or a higher limit, and then goes on from what it has. A limit stops single terms, and is
// thrown only if it leaves nothing.
class Method {
 public:
  explicit Method(const Ground& ground) : ground_(ground) {}
  virtual ~Method() = default;

  // Shares what another of its kind has made of the same problem, if that is worth sharing.
  virtual void inherit(const Method& /*other*/) {}

  virtual void begin_run(const Request& request) = 0;
  // For the problem's targets.
  virtual void quantify(const Request& request) = 0;
  // The terms that gave the part its value, or failed to.
  virtual std::span<const TermId> terms_of(const Part& part) const { return part.terms; }
  virtual TermValue value_of(TermId term) const = 0;
  // Whether a sum of no terms, and so 0, is exact.
  virtual bool is_exact() const { return false; }

  // Whether a negation counts with its probability, and does not merely delete cut sets.
  virtual bool conjoins_negations() const { return false; }
  // Whether its numbers rest on lists that were cut off under the run's own probabilities.
  virtual bool truncates() const { return false; }

  // For the terms that have a stop, until they are narrow enough or a limit is reached.
  virtual bool proves_intervals() const { return false; }
  virtual void prove_intervals(const Request& /*request*/) {}
  // Whether some of its numbers may be estimates, so that it heeds Request::steering.
  virtual bool estimates() const { return false; }

  virtual ByTerm<TermCutSets> cut_sets(std::span<const TermId> terms, const Request& request);
  // Those of the terms' formulas, under the settings of any finder for the same problem.
  ByTerm<TermCutSets> cut_sets_from(CutSetFinder& finder, std::span<const TermId> terms,
                                    const Request& request) const;
  // The chance that some of the families' sets occur, as a list of cut sets is quantified.
  virtual double value_of_list(std::span<const TermCutSets> lists, const Request& request) const;
  virtual ByTerm<Sensitivities> sensitivities(std::span<const TermId> terms,
                                              const Request& request) = 0;
  virtual std::unique_ptr<TermEvaluator> evaluator(std::span<const TermId> terms, Purpose purpose,
                                                   const Request& request) = 0;
  virtual Workings workings(std::span<const TermId> terms) const;
  virtual std::vector<std::string> warnings() const { return {}; }

 protected:
  // Calls `job` for each term, side by side, with a stack that any family's recursion fits.
  void for_each_term(std::span<const TermId> terms, const char* phase, const Budget& budget,
                     const std::function<void(TermId)>& job) const;

  Ground ground_;
};

}  // namespace ftbdd

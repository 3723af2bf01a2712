#pragma once

#include <set>

#include "analysis/calculation.hpp"
#include "analysis/results.hpp"
#include "studies/ceiling.hpp"

namespace ftbdd {

// A target or a total, and where its results go.
struct Row {
  const Target* target;
  Result* result;
  size_t index;  // among the targets and then the totals
};
using Rows = std::vector<Row>;

// One try at one section: what it may spend, and what it could not do.
struct SectionTry {
  // The section is left out of the row, or is incomplete in it. The first stop counts.
  void miss(const Row& row, const Stop& stop) {
    if (stop) missed.try_emplace(row.index, stop);
  }

  // The row first needs another section, which will say why if it never comes.
  void wait(const Row& row) { waiting.insert(row.index); }

  Rows rows;   // those that still lack it
  Work limit;  // for any one module
  std::map<size_t, Stop> missed{};
  std::set<size_t> waiting{};
};

// What a run is for, beyond its settings.
struct Occasion {
  uint64_t expected_runs = 1;  // this one and those that are known to follow it
  // For a scenario of a batch: the events that it has failed or made to work, which then have no
  // importance in it. Its results get sums in place of measures.
  const std::set<EventId>* constants = nullptr;
  const std::vector<size_t>* awaited_rows = nullptr;  // by a worker that is to sample them
};

// What the sections of one run work with.
class Run {
 public:
  // `results` has its model and settings, and gets a result for each target and total. All but the
  // plugins must outlive this object.
  Run(Results& results, StageCache& cache, const Overrides& overrides,
      std::shared_ptr<const Plugins> plugins, const Occasion& occasion, Budget& budget);

  const Model& model() const { return *results_.model; }
  const Settings& settings() const { return results_.settings; }
  const Overrides& overrides() const { return overrides_; }
  const std::shared_ptr<const Plugins>& plugins() const { return plugins_; }
  Budget& budget() const { return budget_; }
  Results& results() const { return results_; }
  const Rows& rows() const { return rows_; }
  const Occasion& occasion() const { return occasion_; }

  // Of the targets, under the run's own settings.
  Calculation& main() { return *main_; }
  const Calculation& main() const { return *main_; }
  // Of the same targets, with delete terms and the min-cut upper bound.
  Calculation& classical();
  // Of these gates. It replaces any earlier one of other gates.
  Calculation& of_gates(std::vector<EventId> gates);
  // Whether any of them built what it did not have from an earlier run.
  bool has_built() const;

  // For the rows that can be evaluated; the others are missed, and taken out of `attempt.rows`.
  // If the method truncates, `raise` is asked how large the probabilities will become, and the cut
  // sets are found again for those. The evaluator then lasts until the next call. `steering` is as
  // in a Request.
  TargetEvaluator evaluator_for(SectionTry& attempt, Purpose purpose, uint64_t evaluations,
                                const std::function<void(Ceiling&)>& raise = nullptr,
                                const Valuation* steering = nullptr);
  // Says it once, however often a section is tried.
  void warn(std::string warning);
  // Keeps what a section takes on the account until the run ends.
  void hold(Allowance allowance) { held_.push_back(std::move(allowance)); }

 private:
  // The run's method once more, on lists that are truncated under a ceiling.
  struct Widened {
    Widened(const Calculation& main, const Ceiling& ceiling, Work limit);

    CutSetFinder finder;
    Valuation valuation;
    std::unique_ptr<Method> method;
  };

  void calculate(std::optional<Calculation>& calculation, Question question,
                 const Settings& settings);

  Results& results_;
  StageCache& cache_;
  const Overrides& overrides_;
  std::shared_ptr<const Plugins> plugins_;
  Occasion occasion_;
  Budget& budget_;
  std::optional<Settings> classical_settings_;
  std::optional<Calculation> main_;
  std::optional<Calculation> classical_;
  std::optional<Calculation> gates_;
  std::vector<EventId> gate_events_;
  std::optional<Widened> widened_;
  Rows rows_;
  std::vector<Allowance> held_;
};

// Calls `fill` for each position in `rows`, side by side. It charges what it adds to the allowance;
// if it reaches a limit, that row is missed.
void fill_rows(Run& run, SectionTry& attempt, const Rows& rows,
               const std::function<void(size_t, Allowance&)>& fill);

}  // namespace ftbdd

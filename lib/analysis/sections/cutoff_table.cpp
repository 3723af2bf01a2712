// The convergence table that peer reviews ask for. Beside each classical value it has what the
// cutoff really loses: the value of the same list by MCS-BDD, against the exact or proven one.
#include <cmath>

#include "analysis/sections/sections.hpp"

namespace ftbdd {
namespace {

// The run's targets under another method, at one cutoff after another.
class AtCutoffs {
 public:
  AtCutoffs(Run& run, MethodName method, Success success) : run_(run), settings_(run.settings()) {
    settings_.method = method;
    settings_.success = success;
    settings_.engine = ValueEngine::kAuto;
    settings_.tolerance = 0;
    settings_.cut_sets = {.max_order = settings_.cut_sets.max_order, .engine = CutSetEngine::kZbdd};
    stages_.emplace(run.model(), question_for(run.model(), settings_, run.overrides()),
                    Stochastics::Request{settings_.mission_time, &run.overrides()}, run.budget());
  }

  const Calculation& at(double cutoff) {
    settings_.cut_sets.cutoff = cutoff;
    calculation_.emplace(*stages_, settings_, run_.overrides(), run_.plugins(), run_.budget());
    calculation_->method().quantify(calculation_->request());
    return *calculation_;
  }

 private:
  Run& run_;
  Settings settings_;
  std::optional<Stages> stages_;
  std::optional<Calculation> calculation_;
};

double value_in(const Calculation& calculation, const Row& row) {
  const Calculation::Value found = calculation.value_of(calculation.target_at(row.index));
  if (found.stop) found.stop.raise();
  return found.value;
}

// By row. A total counts those of its sequences, unmerged.
std::vector<double> counts_in(const Calculation& calculation, const Rows& rows) {
  std::map<TermId, double> of_terms;
  for (const Row& row : rows) {
    for (const TermId term : calculation.target_at(row.index).terms) of_terms[term] = 0;
  }
  std::vector<TermId> terms;
  for (const auto& [term, count] : of_terms) terms.push_back(term);
  const ByTerm<TermCutSets> lists = calculation.method().cut_sets(terms, calculation.request());
  for (auto& [term, count] : of_terms) {
    const Family* const family = lists[term].get().found.family.get();
    count = parse_number(count_sets({&family, 1}, calculation.request().budget).total)
                .value_or(kInfinity);
  }
  std::vector<double> counts;
  for (const Row& row : rows) {
    double& sum = counts.emplace_back(0);
    for (const TermId term : calculation.target_at(row.index).terms) sum += of_terms[term];
  }
  return counts;
}

}  // namespace

void add_cutoff_table(Run& run, SectionTry& attempt) {
  constexpr int kDecades = 8;  // below the least leading value, if no cutoff is given
  constexpr double kRoundingError = 1e-12;
  if (attempt.limit != kAnyWork) {
    for (const Row& row : attempt.rows)
      attempt.miss(row, {FTBDD_LIMIT_WORK, "the convergence table takes longer"});
    return;
  }
  const Settings& settings = run.settings();
  const bool is_exact = run.main().method().is_exact();
  const bool is_classical = !is_exact && settings.method != MethodName::kMcsBdd;
  AtCutoffs classical(run, is_classical ? settings.method : MethodName::kMcub,
                      is_classical ? settings.success : Success::kDeleteTerm);
  std::optional<AtCutoffs> careful;
  if (is_exact && run.model().dependent_groups.empty())
    careful.emplace(run, MethodName::kMcsBdd, Success::kExact);
  double largest = 0;
  for (const Row& row : attempt.rows) largest = std::fmax(largest, row.result->value);
  const std::optional<double> given = run.main().ground().finder.settings().cutoff;
  std::vector<std::vector<CutoffRow>> tables(attempt.rows.size());
  uint64_t effort = 0;
  for (int exponent = exponent_below(largest); exponent > kLeastExponent; --exponent) {
    const double decade = parse_number(cat("1e", exponent)).value_or(0);
    const double cutoff = std::max(decade, given.value_or(0));
    const Calculation& lists = classical.at(cutoff);
    const Calculation* const kept = careful ? &careful->at(cutoff) : nullptr;
    const std::vector<double> counts = counts_in(lists, attempt.rows);
    bool is_deep = true;
    for (size_t at = 0; at < tables.size(); ++at) {
      const Row& row = attempt.rows[at];
      const double value = value_in(lists, row);
      const double change = tables[at].empty() ? kUndefined : 1 - tables[at].back().value / value;
      const double lost =
          kept != nullptr ? 1 - value_in(*kept, row) / row.result->value : kUndefined;
      tables[at].push_back(
          {cutoff, counts[at], value, change, std::abs(lost) < kRoundingError ? 0 : lost});
      const bool leads = row.target->is_total() || run.results().totals.empty();
      is_deep = is_deep && (!leads || !(row.result->value > 0) ||
                            cutoff <= std::pow(0.1, kDecades) * row.result->value);
    }
    const uint64_t now = lists.ground().finder.effort();
    const bool is_long = now - std::exchange(effort, now) > CutSetFinder::kLongRound;
    if (given ? cutoff <= *given : is_deep || is_long) break;
  }
  for (size_t at = 0; at < tables.size(); ++at)
    attempt.rows[at].result->convergence = std::move(tables[at]);
}

}  // namespace ftbdd

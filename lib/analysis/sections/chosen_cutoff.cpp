// The cutoff that an analyst would choose: the one below which the results no longer move.
#include <cmath>
#include <set>

#include "analysis/sections/sections.hpp"
#include "cutsets/bdd_trials.hpp"

namespace ftbdd {
namespace {

bool needs_cutoff(const Calculation& calculation, const Request& request, bool is_hurried) {
  // Of the time that is left. Truncated lists usually come in a moment.
  constexpr double kShareOfTime = 0.8;
  const CutSetFinder& finder = calculation.ground().finder;
  if (calculation.method().is_exact() || request.limit != kAnyWork || finder.has_cutoff() ||
      finder.engine() != CutSetEngine::kAuto || lacks_probabilities(request.valuation)) {
    return false;
  }
  std::vector<TermId> terms;
  for (const Target& target : calculation.problem().targets)
    terms.insert(terms.end(), target.terms.begin(), target.terms.end());
  const std::vector<Goal> goals = calculation.ground().goals_of(terms);
  const Budget::TimeShare time(request.budget, kShareOfTime);
  return gives_up_on_bdds(calculation.ground().solver, goals, request.budget,
                          is_hurried ? kHurriedWork : kAnyWork);
}

// Some sequences of a plant lie far below any cutoff. So its totals decide, but for one that is
// only another name for a sequence of some wider consequence.
std::vector<const Target*> deciding_targets(const Problem& problem) {
  std::set<std::vector<TermId>> sequences;
  for (const Target& target : problem.targets) {
    if (target.scope == Target::Scope::kSequence) sequences.insert(target.terms);
  }
  std::set<TermId> in_wider;
  for (const Target& total : problem.totals) {
    if (total.scope == Target::Scope::kConsequence && !sequences.contains(total.terms))
      in_wider.insert(total.terms.begin(), total.terms.end());
  }
  std::vector<const Target*> found;
  for (const Target& total : problem.totals) {
    const bool is_covered = !total.terms.empty() && in_wider.contains(total.terms[0]);
    if (!is_covered || !sequences.contains(total.terms)) found.push_back(&total);
  }
  if (!found.empty()) return found;
  for (const Target& target : problem.targets) found.push_back(&target);
  return found;
}

// Nothing at a limit.
std::optional<std::vector<double>> deciding_values(const Calculation& calculation) {
  std::vector<double> values;
  for (const Target* target : deciding_targets(calculation.problem())) {
    const Calculation::Value found = calculation.value_of(*target);
    if (found.stop) return {};
    values.push_back(found.value);
  }
  return values;
}

// A value that is still 0 has all its change to come.
double largest_change(std::span<const double> before, std::span<const double> after) {
  double largest = 0;
  for (size_t at = 0; at < after.size(); ++at) {
    largest = std::max(largest, after[at] > 0 ? std::abs(1 - before[at] / after[at]) : 1);
  }
  return largest;
}

}  // namespace

int exponent_below(double value) {
  return value > 0 ? static_cast<int>(std::floor(std::log10(value))) - 1 : -1;
}

void quantify_within_reach(Run& run, const Calculation& calculation, const Request& request) {
  constexpr double kSettled = 1e-3;  // peer reviews ask for 5%
  constexpr int kFirstExponent = -6;
  Method& method = calculation.method();
  if (!needs_cutoff(calculation, request, run.settings().tolerance > 0))
    return method.quantify(request);
  CutSetFinder& finder = calculation.ground().finder;
  CutSetSettings settings = finder.settings();
  settings.engine = CutSetEngine::kZbdd;
  std::vector<double> before;
  for (int exponent = kFirstExponent;; --exponent) {
    const uint64_t effort = finder.effort();
    settings.cutoff = std::pow(10.0, exponent);
    finder.begin_run(settings, request.valuation);
    method.begin_run(request);
    method.quantify(request);
    const std::optional<std::vector<double>> after = deciding_values(calculation);
    if (!after) return;
    before.resize(after->size());
    const double change = largest_change(before, *after);
    before = *after;
    const bool is_long = finder.effort() - effort > CutSetFinder::kLongRound;
    if (change > kSettled && !is_long && exponent > kLeastExponent) continue;
    return run.warn(
        cat("not all cut sets are within reach, so the values that come from them have "
            "the cutoff 1e",
            exponent, ". Its last decade changed the main results by at most ",
            std::ceil(1e4 * change) / 100, "%. Set cut_sets.cutoff to choose it yourself"));
  }
}

}  // namespace ftbdd

#include <algorithm>
#include <cmath>

#include "analysis/sections/sections.hpp"
#include "logic/cone.hpp"

namespace ftbdd {
namespace {

std::string some_of(std::vector<std::string> names) {
  std::ranges::sort(names);
  return list_briefly(names);
}

std::map<std::string, Place> events_without_probability(const Calculation& main,
                                                        const Target& target) {
  std::vector<Formula> formulas;
  for (const TermId term : target.terms) formulas.push_back(main.problem().terms[term].formula);
  std::map<std::string, Place> missing;
  for (const Literal literal : literals_under(main.problem().graph, formulas)) {
    if (!std::isnan(main.valuation().chance(literal.instance()).p)) continue;
    const Ground& ground = main.ground();
    const Event& event = ground.model.events[ground.instances.event_of(literal.instance())];
    missing[event.name] = event.place;
  }
  return missing;
}

void set_value(const Calculation& main, const Row& row, const Calculation::Value& found) {
  row.result->value = found.value;
  row.result->exact = found.is_exact;
  if (found.bounds && !found.is_exact) row.result->bounds = found.bounds;
  const std::vector<Problem::Phase>& phases = main.problem().phases;
  for (uint32_t phase = 0; phases.size() > 1 && phase < phases.size(); ++phase) {
    row.result->phases.push_back(
        {phases[phase].name, main.value_of(*row.target, phase).value / phases[phase].weight});
  }
}

}  // namespace

void add_values(Run& run, SectionTry& attempt) {
  const Calculation& main = run.main();
  quantify_within_reach(run, main, main.request(attempt.limit, run.occasion().expected_runs));
  std::vector<Calculation::Value> values;
  for (const Row& row : attempt.rows) values.push_back(main.value_of(*row.target));
  average_intensities(run, attempt.rows, attempt.limit, values);
  for (size_t at = 0; at < values.size(); ++at) {
    attempt.miss(attempt.rows[at], values[at].stop);
    if (!values[at].stop) set_value(main, attempt.rows[at], values[at]);
  }
}

void add_classical(Run& run, SectionTry& attempt) {
  const Calculation& classical = run.classical();
  quantify_within_reach(run, classical, classical.request(attempt.limit));
  for (const Row& row : attempt.rows) {
    const Calculation::Value found = classical.value_of(classical.target_at(row.index));
    row.result->classical = found.value;
    attempt.miss(row, found.stop);
  }
}

void explain_missing_values(Run& run, const std::function<bool(const Row&)>& is_stopped) {
  std::vector<std::string> affected;
  std::string first_problem;
  const size_t targets = run.results().results.size();
  for (const auto& [target, result, index] : run.rows()) {
    if (!std::isnan(result->value) || is_stopped({target, result, index})) continue;
    run.budget().check();
    const std::map<std::string, Place> missing = events_without_probability(run.main(), *target);
    std::vector<std::string> names;
    for (const auto& [name, place] : missing) names.push_back(name);
    result->problem = missing.empty() ? "an initiating event has no frequency"
                                      : cat("no probability is given for ", some_of(names));
    if (index >= targets) continue;
    if (affected.empty()) {
      first_problem =
          (missing.empty() ? "" : run.model().at(missing.begin()->second)) + result->problem;
    }
    affected.push_back(result->name);
  }
  if (affected.empty()) return;
  if (affected.size() == targets && !run.settings().cut_sets.on) {
    fail(FTBDD_ERROR_INPUT, first_problem,
         "; without probabilities only cut sets can be found (set cut_sets=true)");
  }
  run.warn(cat(first_problem, "; there is no value for ", some_of(affected)));
}

Rows add_intervals(Run& run) {
  const Calculation& main = run.main();
  main.method().prove_intervals(main.request());
  Rows gained;
  for (const Row& row : run.rows()) {
    if (!std::isnan(row.result->value) || has_intensities(main.problem(), *row.target)) continue;
    const Calculation::Value found = main.value_of(*row.target);
    if (!found.bounds) continue;
    gained.push_back(row);
    if (found.stop) {
      row.result->bounds = found.bounds;
    } else {
      set_value(main, row, found);
    }
  }
  return gained;
}

void warn_of_misleading_numbers(Run& run) {
  const Calculation& main = run.main();
  std::vector<std::string> sums;
  std::vector<std::string> measures;
  for (const Row& row : run.rows()) {
    if (std::isnan(row.result->value)) continue;
    const auto is_above_one = [&](TermId term) {
      return main.method().value_of(term).probability > 1;
    };
    if (row.index < run.results().results.size() &&
        std::ranges::any_of(main.terms_of(*row.target), is_above_one)) {
      sums.push_back(row.result->name);
    }
    constexpr double kShownAsOne = 1.005;  // to the three digits of a report
    const auto misleads = [](const Importance& each) { return each.fv > kShownAsOne; };
    if (row.result->importance && std::ranges::any_of(*row.result->importance, misleads)) {
      measures.push_back(row.result->name);
    }
  }
  if (!sums.empty()) {
    run.warn(
        cat("the rare-event sum of ", some_of(sums),
            " is above 1, and so is no probability: its cut sets are not rare. Use method=exact "
            "or mcub"));
  }
  if (measures.empty()) return;
  run.warn(cat("some Fussell-Vesely measures of ", some_of(measures),
               " are above 1, and so are no shares: cut sets leave out the successes and negations "
               "that the value counts. Rank by the critical importance (cif) instead"));
}

void add_workings(Run& run) {
  const Calculation& main = run.main();
  for (const Row& row : run.rows()) {
    Workings found = main.method().workings(main.terms_of(*row.target));
    row.result->diagram = std::move(found.diagram);
    if (!std::isnan(row.result->value)) row.result->mcs_bdd = found.mcs_bdd;
  }
  for (std::string& warning : main.method().warnings()) run.warn(std::move(warning));
}

}  // namespace ftbdd

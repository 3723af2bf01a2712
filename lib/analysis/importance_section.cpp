#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/changes.hpp"
#include "analysis/run.hpp"

namespace ftbdd {
namespace {

// A sum of terms of either sign. When they cancel, as over all the sequences of an initiator, what
// is left is rounding error, and must not pass for a ranking.
class SignedSum {
 public:
  void add(double term) {
    sum_ += term;
    sizes_ += std::abs(term);
  }
  double value() const {
    constexpr double kRounding = 1e-13;
    return std::abs(sum_) < kRounding * sizes_ ? 0 : sum_;
  }

 private:
  double sum_ = 0;
  double sizes_ = 0;
};

// An event's sums over the terms of a target. Its probability may differ between them.
struct Sums {
  double probability = 0;
  double given_failed = 0;
  double given_working = 0;
  SignedSum mif{};
  SignedSum critical{};   // its probability times mif
  double and_failed = 0;  // the target and the event together
  double in_cut_sets = 0;
  bool in_support = false;
  size_t last_term = 0;  // counted from 1

  void add(double factor, const Sensitivity& term) {
    given_failed += factor * term.given_failed;
    given_working += factor * term.given_working;
    mif.add(factor * term.mif);
    if (term.probability != 0) {
      critical.add(factor * term.probability * term.mif);
      and_failed += factor * term.probability * term.given_failed;
    }
    in_cut_sets += factor * term.in_cut_sets;
  }
};

// Undefined, not infinite, when there is nothing to take a share of.
double share(double part, double whole) { return whole == 0 ? kUndefined : part / whole; }

std::vector<Importance> gather_importance(const Model& model, const Problem& problem,
                                          const Target& target, const Valuation& valuation,
                                          std::span<const Sensitivities> of_terms,
                                          bool fussell_vesely, Ticker& ticker) {
  std::map<EventId, Sums> events;
  for (const uint32_t term : target.terms) {
    for (const Sensitivity& each : of_terms[term].events) {
      Sums& sums = events.try_emplace(each.event, Sums{each.probability}).first->second;
      sums.in_support = sums.in_support || each.in_support;
    }
  }
  double value = 0;
  for (size_t count = 1; count <= target.terms.size(); ++count) {
    const Sensitivities& term = of_terms[target.terms[count - 1]];
    const double factor = valuation.factors[problem.terms[target.terms[count - 1]].factor];
    value += factor * term.base;
    ticker.tick(events.size());
    for (const Sensitivity& each : term.events) {
      Sums& sums = events[each.event];
      if (std::exchange(sums.last_term, count) == count) {
        fail(FTBDD_ERROR_UNSUPPORTED, "importance: ", model.describe(each.event),
             " has different probabilities on paths that reach '", target.name, '\'');
      }
      sums.add(factor, each);
    }
    for (auto& [event, sums] : events) {
      if (sums.last_term != count)
        sums.add(factor, {event, sums.probability, term.base, term.base});
    }
  }

  std::erase_if(events, [](const auto& entry) { return !entry.second.in_support; });
  SignedSum all_mif;
  SignedSum all_critical;
  for (const auto& [event, sums] : events) {
    if (!std::isnan(sums.mif.value())) all_mif.add(sums.mif.value());
    if (!std::isnan(sums.critical.value())) all_critical.add(sums.critical.value());
  }
  std::vector<Importance> rows;
  rows.reserve(events.size());
  for (const auto& [event, sums] : events) {
    rows.push_back({.name = model.events[event].name,
                    .event = event,
                    .probability = sums.probability,
                    .given_failed = sums.given_failed,
                    .given_working = sums.given_working,
                    .mif = sums.mif.value(),
                    .cif = share(sums.critical.value(), value),
                    .dif = share(sums.and_failed, value),
                    .raw = sums.given_failed / value,
                    .rrw = value / sums.given_working,
                    .fv = fussell_vesely ? share(sums.in_cut_sets, value) : kUndefined,
                    .dim = share(sums.mif.value(), all_mif.value()),
                    .dim_proportional = share(sums.critical.value(), all_critical.value())});
  }
  std::ranges::sort(rows, {}, &Importance::name);
  return rows;
}

// From the target's value with all the events failed, and with all working.
Importance group_importance(const std::string& name, std::span<const EventId> events, double value,
                            double given_failed, double given_working,
                            std::span<const Importance> singles) {
  Importance row{.name = name,
                 .given_failed = given_failed,
                 .given_working = given_working,
                 .mif = given_failed - given_working,
                 .cif = share(value - given_working, value),
                 .raw = given_failed / value,
                 .rrw = value / given_working,
                 .dim = 0,
                 .dim_proportional = 0};
  for (const Importance& single : singles) {
    if (std::ranges::find(events, single.event) == events.end()) continue;
    row.dim += single.dim;
    row.dim_proportional += single.dim_proportional;
  }
  return row;
}

}  // namespace

void Run::add_importance() {
  for_quantified([&](const Rows& rows) {
    std::vector<bool> wanted(problem_.terms.size());
    for (const Row& row : rows) {
      for (const uint32_t term : row.target->terms) wanted[term] = true;
    }
    const bool fussell_vesely = settings_.importance.fussell_vesely;
    const TermEvaluator terms(solution_, budget_);
    Allowance for_terms(budget_.memory());
    const auto of_terms = terms.sensitivities(wanted, valuation_, fussell_vesely, for_terms);
    Allowance& allowance = held_.emplace_back(budget_.memory());
    Ticker ticker(budget_);
    for (const Row& row : rows) {
      std::vector<Importance> found = gather_importance(model_, problem_, *row.target, valuation_,
                                                        of_terms, fussell_vesely, ticker);
      for (const Importance& each : found) allowance.take(sizeof each + each.name.capacity());
      row.result->importance = std::move(found);
    }
    if (!settings_.importance.groups.empty()) add_group_importance(rows, terms);
  });
}

void Run::add_group_importance(const Rows& rows, const TermEvaluator& terms) {
  const auto values_under = [&](const Overrides& overrides) {
    std::vector<double> sums(rows.size(), kUndefined);
    Valuation valuation;
    try {
      valuation = problem_.stochastics->evaluate({settings_.mission_time, &overrides});
    } catch (const Error& error) {
      if (error.status() != FTBDD_ERROR_INPUT) throw;
      return sums;  // a dependent group's law rules this state out
    }
    const std::vector<double> bases = terms.importance_bases(valuation, valuation_);
    for (size_t at = 0; at < rows.size(); ++at) {
      sums[at] = value_of(problem_, *rows[at].target, valuation, bases);
    }
    return sums;
  };
  const std::vector<double> values = values_under(overrides_);
  std::vector<std::vector<Importance>> found(rows.size());
  for (const auto& [name, members] : settings_.importance.groups) {
    budget_.check();
    std::vector<EventId> events;
    Overrides failed = overrides_;
    Overrides working = overrides_;
    for (const std::string& member : members) {
      events.push_back(
          basic_event_named(model_, member, "importance.groups", FTBDD_ERROR_SETTINGS));
      failed.events[events.back()] = 1;
      working.events[events.back()] = 0;
    }
    const std::vector<double> if_failed = values_under(failed);
    const std::vector<double> if_working = values_under(working);
    for (size_t at = 0; at < rows.size(); ++at) {
      found[at].push_back(group_importance(name, events, values[at], if_failed[at], if_working[at],
                                           *rows[at].result->importance));
    }
  }
  for (size_t at = 0; at < rows.size(); ++at)
    rows[at].result->group_importance = std::move(found[at]);
}

}  // namespace ftbdd

// Every measure is made from a target's value given that an event is failed, and working. Both are
// sums over the target's terms, so the method need only give them term by term.
#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "analysis/sections/sections.hpp"
#include "support/sorted.hpp"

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
    constexpr double kRounding = 1e-13;  // of a pass over a large diagram
    return std::abs(sum_) < kRounding * sizes_ ? 0 : sum_;
  }

 private:
  double sum_ = 0;
  double sizes_ = 0;
};

// The sum of any run of some numbers, from a binary tree of partial sums. The difference of two
// running sums would lose a small run to rounding.
class RunSums {
 public:
  explicit RunSums(const std::vector<double>& numbers) : tree_(numbers.size()) {
    tree_.insert(tree_.end(), numbers.begin(), numbers.end());
    for (size_t at = numbers.size(); at-- > 1;) tree_[at] = tree_[2 * at] + tree_[2 * at + 1];
  }

  size_t size() const { return tree_.size() / 2; }
  double of(size_t first, size_t end) const {
    double sum = 0;
    for (first += size(), end += size(); first < end; first /= 2, end /= 2) {
      if (first % 2 != 0) sum += tree_[first++];
      if (end % 2 != 0) sum += tree_[--end];
    }
    return sum;
  }

 private:
  std::vector<double> tree_;
};

// What the estimates among some terms add to the bounds of an event's measures.
struct Slacks {
  void add(double factor, const Sensitivity& term, Slack of_base) {
    const Slack of_mif{term.slack_if_failed.below + term.slack_if_working.above,
                       term.slack_if_failed.above + term.slack_if_working.below};
    given_failed.add(factor, term.slack_if_failed);
    given_working.add(factor, term.slack_if_working);
    mif.add(factor, of_mif);
    if (term.probability != 0) {
      critical.add(factor * term.probability, of_mif);
      and_failed.add(factor * term.probability, term.slack_if_failed);
    }
    affected.add(factor, of_base);
  }

  Slack given_failed{};
  Slack given_working{};
  Slack mif{};
  Slack critical{};
  Slack and_failed{};
  Slack affected{};  // the part of the target's own slack that is in these terms
};

// An event's sums over the terms of a target. Its probability may differ between them.
struct Sums {
  void add(double factor, const Sensitivity& term) {
    given_failed += factor * term.given_failed;
    given_working += factor * term.given_working;
    mif.add(factor * term.mif);
    if (term.probability != 0) {
      critical.add(factor * term.probability * term.mif);
      and_failed += factor * term.probability * term.given_failed;
    }
    in_cut_sets += factor * term.in_cut_sets;
    in_support = in_support || term.in_support;
    // A variant that a file has set to 0 or 1 does not tell the component's probability.
    if (term.event != shown && (probability == 0 || probability == 1)) {
      shown = term.event;
      probability = term.probability;
    }
  }

  EventId event;
  EventId shown;  // the variant whose probability this is
  double probability;
  double given_failed = 0;
  double given_working = 0;
  SignedSum mif{};
  SignedSum critical{};   // its probability times mif
  double and_failed = 0;  // the target and the event together
  double in_cut_sets = 0;
  bool in_support = false;
  double unaffected = 0;  // the terms that do not hold it
  size_t next_term = 0;
  Slacks slacks{};
};

// Undefined, not infinite, when there is nothing to take a share of.
double share(double part, double whole) { return whole == 0 ? kUndefined : part / whole; }

// The events in the support, by their ids. `values` has the value of each term.
std::vector<Sums> sum_over(const Calculation& main, const Target& target,
                           std::span<const TermId> terms, const ByTerm<Sensitivities>& of_terms,
                           const RunSums& values, Ticker& ticker) {
  const Model& model = main.ground().model;
  std::vector<Sums> events;
  std::unordered_map<EventId, size_t> positions;
  for (size_t at = 0; at < terms.size(); ++at) {
    const Sensitivities& term = of_terms[terms[at]].get();
    const double factor = main.factor_of(terms[at]);
    ticker.tick(term.events.size());
    for (const Sensitivity& each : term.events) {
      const EventId event = target.is_total() ? model.component_of(each.event) : each.event;
      const auto [entry, is_new] = positions.try_emplace(event, events.size());
      if (is_new) events.push_back({event, each.event, each.probability});
      Sums& sums = events[entry->second];
      if (sums.next_term > at) {
        fail(FTBDD_ERROR_UNSUPPORTED, "importance: ", model.describe(event),
             " has different probabilities on paths that reach '", target.name, '\'');
      }
      sums.unaffected += values.of(std::exchange(sums.next_term, at + 1), at);
      sums.add(factor, each);
      if (term.slack) sums.slacks.add(factor, each, *term.slack);
    }
  }
  // Those that decide a condition also change what the values are divided by.
  std::erase_if(events, [&](const Sums& sums) {
    return !sums.in_support || main.problem().conditioned.contains(sums.event);
  });
  std::ranges::sort(events, {}, &Sums::event);
  for (Sums& sums : events) {
    const double rest = sums.unaffected + values.of(sums.next_term, terms.size());
    sums.given_failed += rest;
    sums.given_working += rest;
    if (rest != 0) sums.and_failed += sums.probability * rest;
  }
  return events;
}

// `rows` parallels `events`. Each measure is a quotient, and its bounds are those of its two sides.
void add_bounds(const std::vector<Sums>& events, double value, Slack slack,
                std::vector<Importance>& rows) {
  const Interval of_value = slack.around(value);
  Interval all_mif{0, 0};
  Interval all_critical{0, 0};
  for (const Sums& sums : events) {
    if (std::isnan(sums.mif.value())) continue;
    all_mif = all_mif + sums.slacks.mif.around(sums.mif.value());
    all_critical = all_critical + sums.slacks.critical.around(sums.critical.value());
  }
  for (size_t at = 0; at < events.size(); ++at) {
    const Sums& sums = events[at];
    Slacks own = sums.slacks;
    const Slack rest{std::max(slack.below - own.affected.below, 0.0),
                     std::max(slack.above - own.affected.above, 0.0)};
    own.given_failed.add(1, rest);
    own.given_working.add(1, rest);
    own.and_failed.add(sums.probability, rest);
    const auto not_negative = [](Interval bounds) {
      return Interval{std::max(bounds.lower, 0.0), bounds.upper};
    };
    const Interval failed = not_negative(own.given_failed.around(sums.given_failed));
    const Interval working = not_negative(own.given_working.around(sums.given_working));
    const Interval mif = own.mif.around(sums.mif.value());
    const Interval critical = own.critical.around(sums.critical.value());
    const Interval base = not_negative(of_value);
    rows[at].bounds = std::make_shared<const Importance::Bounds>(
        Importance::Bounds{failed, working, mif, critical / base,
                           not_negative(own.and_failed.around(sums.and_failed)) / base,
                           failed / base, base / working, mif / all_mif, critical / all_critical});
  }
}

std::vector<Importance> measures_of(const Calculation& main, const Target& target,
                                    std::span<const TermId> terms,
                                    const ByTerm<Sensitivities>& of_terms, bool fussell_vesely,
                                    Ticker& ticker) {
  std::vector<double> weighted;
  std::optional<Slack> slack;
  for (const TermId term : terms) {
    weighted.push_back(main.factor_of(term) * of_terms[term].get().base);
    const std::optional<Slack>& own = of_terms[term].get().slack;
    if (own) (slack ? *slack : slack.emplace()).add(main.factor_of(term), *own);
  }
  const RunSums values(weighted);
  const double value = values.of(0, terms.size());
  const std::vector<Sums> events = sum_over(main, target, terms, of_terms, values, ticker);
  SignedSum all_mif;
  SignedSum all_critical;
  for (const Sums& sums : events) {
    if (!std::isnan(sums.mif.value())) all_mif.add(sums.mif.value());
    if (!std::isnan(sums.critical.value())) all_critical.add(sums.critical.value());
  }
  std::vector<Importance> rows;
  rows.reserve(events.size());
  for (const Sums& sums : events) {
    rows.push_back({.name = main.ground().model.events[sums.event].name,
                    .event = sums.event,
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
  if (slack) add_bounds(events, value, *slack, rows);
  std::ranges::sort(rows, {}, &Importance::name);
  return rows;
}

}  // namespace

void add_importance(Run& run, SectionTry& attempt) {
  if (!run.main().problem().conditioned.empty()) {
    run.warn("importance: the events that could have failed a given CCF member are left out");
  }
  find_importance(run, run.main(), run.settings().importance.fussell_vesely, attempt,
                  [](const Row& row, std::vector<Importance> found) {
                    row.result->importance = std::move(found);
                  });
}

void find_importance(Run& run, const Calculation& calculation, bool fussell_vesely,
                     SectionTry& attempt,
                     const std::function<void(const Row&, std::vector<Importance>)>& take) {
  const Budget& budget = run.budget();
  // A total's Fussell-Vesely measure is the sum of its sequences', which their union cannot give.
  std::vector<std::vector<TermId>> terms;
  std::vector<TermId> all;
  for (const Row& row : attempt.rows) {
    const Target& target = calculation.target_at(row.index);
    terms.push_back(fussell_vesely ? target.terms : calculation.terms_of(target));
    all.insert(all.end(), terms.back().begin(), terms.back().end());
  }
  sort_distinct(all);
  const ByTerm<Sensitivities> of_terms =
      calculation.method().sensitivities(all, calculation.request(attempt.limit));
  Allowance for_terms(budget.memory());
  for (const TermId term : all) {
    if (const auto& own = of_terms[term].value)
      for_terms.take(own->events.size() * sizeof(Sensitivity));
  }

  fill_rows(run, attempt, attempt.rows, [&](size_t at, Allowance& allowance) {
    Ticker ticker(budget);
    std::vector<Importance> found =
        measures_of(calculation, calculation.target_at(attempt.rows[at].index), terms[at], of_terms,
                    fussell_vesely, ticker);
    for (const Importance& each : found) {
      allowance.take(sizeof each + each.name.capacity() + (each.bounds ? sizeof *each.bounds : 0));
    }
    take(attempt.rows[at], std::move(found));
  });
}

}  // namespace ftbdd

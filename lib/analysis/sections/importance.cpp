#include <algorithm>
#include <unordered_map>

#include "analysis/importance_sums.hpp"
#include "analysis/sections/sections.hpp"
#include "support/sorted.hpp"

namespace ftbdd {
namespace {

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

// A target's sums over its terms, for the events in its support.
class TermAdder {
 public:
  TermAdder(Run& run, const Calculation& main, const Target& target, std::span<const TermId> terms,
            const ByTerm<Sensitivities>& of_terms)
      : main_(main),
        model_(run.model()),
        target_(target),
        terms_(terms),
        of_terms_(of_terms),
        constants_(run.occasion().constants),
        ticker_(run.budget()) {}

  ImportanceSums run() {
    ImportanceSums sums;
    std::vector<double> weighted;
    for (const TermId term : terms_) {
      const Sensitivities& own = of_terms_[term].get();
      weighted.push_back(factor_of(term) * own.base);
      if (own.slack)
        (sums.slack ? *sums.slack : sums.slack.emplace()).add(factor_of(term), *own.slack);
    }
    const RunSums values(weighted);
    sums.value = values.of(0, terms_.size());
    for (size_t at = 0; at < terms_.size(); ++at) add_term(at, values);
    for (Entry& entry : entries_) {
      // A dependent member counts through its fellows here, if another scenario uses it.
      const bool is_wanted = entry.sums.in_support || constants_ != nullptr;
      // Those that decide a condition also change what the values are divided by.
      if (!is_wanted || main_.problem().conditioned.contains(entry.sums.event)) continue;
      entry.sums.add_unaffected(entry.unaffected + values.of(entry.next_term, terms_.size()));
      sums.events.push_back(entry.sums);
    }
    std::ranges::sort(sums.events, {}, &EventSums::event);
    return sums;
  }

 private:
  struct Entry {
    EventSums sums;
    double unaffected = 0;  // the terms so far that do not hold it
    size_t next_term = 0;
  };

  double factor_of(TermId term) const {
    return of_terms_[term].get().has_factors ? 1 : main_.factor_of(term);
  }

  void add_term(size_t at, const RunSums& values) {
    const Sensitivities& term = of_terms_[terms_[at]].get();
    const double factor = factor_of(terms_[at]);
    ticker_.tick(term.events.size());
    for (const Sensitivity& each : term.events) {
      if (each.event == model_.nameless ||
          (constants_ != nullptr && constants_->contains(each.event)))
        continue;
      const EventId event = target_.is_total() ? model_.component_of(each.event) : each.event;
      const auto [position, is_new] = positions_.try_emplace(event, entries_.size());
      if (is_new) entries_.push_back({{event, each.event, each.probability}});
      Entry& entry = entries_[position->second];
      if (entry.next_term > at) {
        fail(FTBDD_ERROR_UNSUPPORTED, "importance: ", model_.describe(event),
             " has different probabilities on paths that reach '", target_.name, '\'');
      }
      entry.unaffected += values.of(std::exchange(entry.next_term, at + 1), at);
      entry.sums.add(factor, each);
      if (term.slack) entry.sums.slacks.add(factor, each, *term.slack);
    }
  }

  const Calculation& main_;
  const Model& model_;
  const Target& target_;
  std::span<const TermId> terms_;
  const ByTerm<Sensitivities>& of_terms_;
  const std::set<EventId>* constants_;
  Ticker ticker_;
  std::vector<Entry> entries_;
  std::unordered_map<EventId, size_t> positions_;
};

// By term: the row whose sum alone needs it, if that is a total.
std::vector<uint32_t> sums_of(const Calculation& calculation, const Rows& rows,
                              const std::vector<std::vector<TermId>>& terms) {
  std::vector<uint32_t> sums(calculation.problem().terms.size(), kNone);
  std::vector<bool> is_used(sums.size());
  for (uint32_t row = 0; row < rows.size(); ++row) {
    for (const TermId term : terms[row]) {
      sums[number_of(term)] =
          rows[row].target->is_total() && !is_used[number_of(term)] ? row : kNone;
      is_used[number_of(term)] = true;
    }
  }
  return sums;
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
  const std::vector<uint32_t> sums = sums_of(calculation, attempt.rows, terms);
  Request request = calculation.request(attempt.limit);
  if (!fussell_vesely) request.sums = sums;
  const ByTerm<Sensitivities> of_terms = calculation.method().sensitivities(all, request);
  Allowance for_terms(budget.memory());
  for (const TermId term : all) {
    if (const auto& own = of_terms[term].value)
      for_terms.take(own->events.size() * sizeof(Sensitivity));
  }

  fill_rows(run, attempt, attempt.rows, [&](size_t at, Allowance& allowance) {
    const Row& row = attempt.rows[at];
    const auto own = std::make_shared<const ImportanceSums>(
        TermAdder(run, calculation, calculation.target_at(row.index), terms[at], of_terms).run());
    if (run.occasion().constants != nullptr) {
      row.result->sums = own;
      return take(row, {});
    }
    std::vector<Importance> found = own->measures(run.model(), fussell_vesely);
    for (const Importance& each : found) {
      allowance.take(sizeof each + each.name.capacity() + (each.bounds ? sizeof *each.bounds : 0));
    }
    take(row, std::move(found));
  });
}

}  // namespace ftbdd

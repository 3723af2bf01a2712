#include <algorithm>
#include <cmath>

#include "analysis/run.hpp"
#include "quantify/approximate.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

// A target's cut sets with all that is needed to name and value them, apart from the analysis.
struct Listing {
  struct Part {
    std::shared_ptr<const Family> family;
    std::vector<double> weights;
    double factor;
    std::string origin;
  };

  void describe(const Part& part, const WeightedSet& set, CutSet& cut_set) const {
    cut_set.literals.clear();
    cut_set.literals.reserve(set.literals.size());
    for (const uint32_t literal : set.literals) {
      cut_set.literals.push_back({(*events)[literal / 2], literal % 2 != 0});
    }
    std::ranges::sort(cut_set.literals,
                      [&](EventLiteral a, EventLiteral b) { return precedes(a, b); });
    cut_set.value = part.factor * set.probability;
    cut_set.origin = part.origin;
  }

  bool precedes(EventLiteral a, EventLiteral b) const {
    if (a.event == b.event) return !a.negated && b.negated;
    return model->events[a.event].name < model->events[b.event].name;
  }

  bool precedes(const CutSet& a, const CutSet& b) const {
    const auto rank = [](const CutSet& set) {
      return std::pair(std::isnan(set.value) ? -kInfinity : -set.value, set.literals.size());
    };
    if (rank(a) != rank(b)) return rank(a) < rank(b);
    return std::ranges::lexicographical_compare(
        a.literals, b.literals, [&](EventLiteral x, EventLiteral y) { return precedes(x, y); });
  }

  std::shared_ptr<const Model> model;
  std::shared_ptr<const std::vector<EventId>> events;  // by instance
  std::vector<Part> parts{};
};

class ListingCursor : public CutSetCursor {
 public:
  explicit ListingCursor(std::shared_ptr<const Listing> listing) : listing_(std::move(listing)) {}

  bool next(CutSet& cut_set) override {
    for (; part_ < listing_->parts.size(); ++part_, cursor_.reset()) {
      const Listing::Part& part = listing_->parts[part_];
      if (!cursor_) cursor_.emplace(*part.family, part.weights);
      if (!cursor_->next(set_)) continue;
      listing_->describe(part, set_, cut_set);
      return true;
    }
    return false;
  }

 private:
  std::shared_ptr<const Listing> listing_;
  size_t part_ = 0;
  std::optional<FamilyCursor> cursor_;
  WeightedSet set_;
};

// The `count` most probable sets of all parts.
std::vector<CutSet> most_probable_of(const Listing& listing, size_t count, Allowance& allowance,
                                     const Budget& budget) {
  Ticker ticker(budget);
  std::vector<CutSet> sets;
  const auto keep_best = [&] {
    const auto precedes = [&](const CutSet& a, const CutSet& b) {
      ticker.tick();
      return listing.precedes(a, b);
    };
    if (!std::ranges::is_sorted(sets, precedes)) std::ranges::stable_sort(sets, precedes);
    for (; sets.size() > count; sets.pop_back()) allowance.give_back(bytes_in_list(sets.back()));
  };
  for (const Listing::Part& part : listing.parts) {
    if (sets.size() / 2 > count) keep_best();
    visit_most_probable(*part.family, part.weights, count, budget, [&](const WeightedSet& set) {
      listing.describe(part, set, sets.emplace_back());
      allowance.take(bytes_in_list(sets.back()));
    });
  }
  keep_best();
  return sets;
}

// `listing` has no parts yet. Every term of the target must have its cut sets.
CutSetResult gather_cut_sets(Listing listing, const Solution& solution, const TermEvaluator& terms,
                             const Target& target, const Valuation& valuation, size_t listed,
                             Allowance& allowance, const Budget& budget) {
  const Problem& problem = solution.problem();
  const bool mixed = std::ranges::any_of(target.terms, [&](uint32_t term) {
    return problem.terms[term].origin != problem.terms[target.terms[0]].origin;
  });
  CutSetResult result;
  std::vector<const Family*> families;
  for (const uint32_t index : target.terms) {
    const Term& term = problem.terms[index];
    const Solution::CutSets& sets = solution.cut_sets(index);
    families.push_back(sets.family.get());
    result.engine = std::max(result.engine, sets.engine);
    listing.parts.push_back(
        {sets.family, weigh(*sets.family, solution.membership(), valuation),
         valuation.factors[term.factor] * terms.success_factor(index, valuation),
         mixed ? term.origin : ""});
  }
  Counts counts = count_sets(families, budget);
  result.count = std::move(counts.total);
  result.by_order = std::move(counts.by_order);
  result.items = most_probable_of(listing, listed, allowance, budget);
  result.cutoff = solution.recipe().cut_sets.cutoff;
  result.max_order = solution.recipe().cut_sets.max_order;
  result.open_cursor = [shared = std::make_shared<const Listing>(std::move(listing))] {
    return std::make_unique<ListingCursor>(shared);
  };
  return result;
}

}  // namespace

void Run::add_cut_sets() {
  const auto events = std::make_shared<std::vector<EventId>>();
  for (const auto& instance : problem_.stochastics->instances()) events->push_back(instance.event);
  const TermEvaluator terms(solution_, budget_);
  std::vector<Stop> stops(results_.results.size());
  const size_t first_held = held_.size();
  for (size_t at = 0; at < stops.size(); ++at) held_.emplace_back(budget_.memory());
  parallel_for(budget_, stops.size(), [&](size_t at) {
    stops[at] = until_stopped([&] {
      const Target& target = problem_.targets[at];
      if (const Stop* stop = first_stop(target, solution_, &Solution::cut_set_stop)) stop->raise();
      Allowance allowance(budget_.memory());
      results_.results[at].cut_sets =
          gather_cut_sets({results_.model, events}, solution_, terms, target, valuation_,
                          settings_.cut_sets.list, allowance, budget_);
      held_[first_held + at] = std::move(allowance);
    });
  });
  for (size_t at = 0; at < stops.size(); ++at) note(results_.results[at], stops[at]);
}

}  // namespace ftbdd

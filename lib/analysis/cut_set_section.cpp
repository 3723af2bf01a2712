#include <algorithm>
#include <cmath>

#include "analysis/sections.hpp"
#include "quantify/approximate.hpp"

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
    for (const uint32_t literal : set.literals) {
      cut_set.literals.push_back({events[literal / 2], literal % 2 != 0});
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
  std::vector<EventId> events;  // by instance
  std::vector<Part> parts;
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

}  // namespace

CutSetResult gather_cut_sets(const std::shared_ptr<const Model>& model, const Solution& solution,
                             const Target& target, const Valuation& valuation, uint64_t listed,
                             const Budget& budget) {
  const Problem& problem = solution.problem();
  const auto listing = std::make_shared<Listing>();
  listing->model = model;
  for (const auto& instance : problem.stochastics->instances())
    listing->events.push_back(instance.event);
  CutSetResult result;
  std::vector<const Family*> families;
  bool mixed = false;
  for (const uint32_t index : target.terms) {
    const Term& term = problem.terms[index];
    const Solution::CutSets& sets = solution.cut_sets(index);
    families.push_back(sets.family.get());
    result.engine = std::max(result.engine, sets.engine);
    mixed = mixed || term.origin != problem.terms[target.terms[0]].origin;
    listing->parts.push_back(
        {sets.family, weigh(*sets.family, solution.membership(), valuation),
         valuation.factors[term.factor] * solution.success_factor(index, valuation, budget),
         term.origin});
  }
  for (Listing::Part& part : listing->parts) {
    if (!mixed) part.origin.clear();
    for (const WeightedSet& set : most_probable(*part.family, part.weights, listed, budget)) {
      listing->describe(part, set, result.items.emplace_back());
    }
  }
  std::ranges::stable_sort(
      result.items, [&](const CutSet& a, const CutSet& b) { return listing->precedes(a, b); });
  if (result.items.size() > listed) result.items.resize(listed);
  Counts counts = count_sets(families, budget);
  result.count = std::move(counts.total);
  result.by_order = std::move(counts.by_order);
  result.cutoff = solution.recipe().cut_sets.cutoff;
  result.max_order = solution.recipe().cut_sets.max_order;
  result.open_cursor = [listing] { return std::make_unique<ListingCursor>(listing); };
  return result;
}

}  // namespace ftbdd

#include "analysis/cut_set_listing.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "cutsets/live_family.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

bool precedes(const Model& model, EventLiteral a, EventLiteral b) {
  if (a.event == b.event) return !a.negated && b.negated;
  return model.events[a.event].name < model.events[b.event].name;
}

bool precedes(const Model& model, const CutSet& a, const CutSet& b) {
  const auto rank = [](const CutSet& set) {
    return std::pair(std::isnan(set.value) ? -kInfinity : -set.value, set.literals.size());
  };
  if (rank(a) != rank(b)) return rank(a) < rank(b);
  return std::ranges::lexicographical_compare(
      a.literals, b.literals,
      [&](EventLiteral x, EventLiteral y) { return precedes(model, x, y); });
}

void describe(const CutSetListing& listing, const CutSetListing::List& list, const WeightedSet& set,
              CutSet& cut_set) {
  cut_set.literals.clear();
  cut_set.literals.reserve(set.literals.size());
  for (const Literal literal : set.literals) {
    cut_set.literals.push_back({(*listing.events)[literal.instance()], literal.is_negated()});
  }
  std::ranges::sort(cut_set.literals,
                    [&](EventLiteral a, EventLiteral b) { return precedes(*listing.model, a, b); });
  cut_set.value = list.factor * set.probability;
  cut_set.origin = list.origin;
}

class ListingCursor : public CutSetCursor {
 public:
  explicit ListingCursor(std::shared_ptr<const CutSetListing> listing)
      : listing_(std::move(listing)) {}

  bool next(CutSet& cut_set) override {
    for (; list_ < listing_->lists.size(); ++list_, cursor_.reset()) {
      const CutSetListing::List& list = listing_->lists[list_];
      if (!cursor_) cursor_.emplace(*list.family, list.weights);
      if (!cursor_->next(set_)) continue;
      describe(*listing_, list, set_, cut_set);
      return true;
    }
    return false;
  }

 private:
  std::shared_ptr<const CutSetListing> listing_;
  size_t list_ = 0;
  std::optional<FamilyCursor> cursor_;
  WeightedSet set_;
};

void apply_cutoff(CutSetListing::List& list, const Budget& budget) {
  if (list.cutoff == 0) return;
  std::unordered_map<uint32_t, double> weights;
  for (size_t at = 0; at < list.weights.size(); ++at)
    weights[list.family->items[at][0].code()] = list.weights[at];
  const auto weight_of = [&](const Family::Item& item) { return weights.at(item[0].code()); };
  LiveFamily live(*list.family, budget);
  live.truncate({list.cutoff}, weight_of);
  CutSetListing::List left{
      std::make_shared<const Family>(live.freeze(budget)), {}, list.factor, list.origin};
  for (const Family::Item& item : left.family->items) left.weights.push_back(weight_of(item));
  list = std::move(left);
}

}  // namespace

std::vector<CutSet> most_probable_of(const CutSetListing& listing, size_t count,
                                     Allowance& allowance, const Budget& budget) {
  Ticker ticker(budget);
  std::vector<CutSet> sets;
  const auto keep_best = [&] {
    const auto is_before = [&](const CutSet& a, const CutSet& b) {
      ticker.tick();
      return precedes(*listing.model, a, b);
    };
    if (!std::ranges::is_sorted(sets, is_before)) std::ranges::stable_sort(sets, is_before);
    for (; sets.size() > count; sets.pop_back()) allowance.give_back(bytes_in_list(sets.back()));
  };
  const auto visit = [&](const CutSetListing::List& list, const auto& take) {
    visit_most_probable(*list.family, list.weights, count, list.cutoff, budget, take);
  };
  // A short list costs one pass over its family, and those can go side by side.
  constexpr size_t kFewSets = 100'000;
  std::vector<std::vector<WeightedSet>> found(
      count <= kFewSets / std::max<size_t>(listing.lists.size(), 1) ? listing.lists.size() : 0);
  parallel_for(budget, found.size(), [&](size_t at) {
    visit(listing.lists[at], [&](const WeightedSet& set) { found[at].push_back(set); });
  });
  for (size_t at = 0; at < listing.lists.size(); ++at) {
    if (sets.size() / 2 > count) keep_best();
    const auto take = [&](const WeightedSet& set) {
      describe(listing, listing.lists[at], set, sets.emplace_back());
      allowance.take(bytes_in_list(sets.back()));
    };
    if (found.empty()) {
      visit(listing.lists[at], take);
    } else {
      std::ranges::for_each(found[at], take);
    }
  }
  keep_best();
  return sets;
}

CutSetTally tally_of(std::shared_ptr<CutSetListing> listing, const Budget& budget) {
  std::vector<CutSetListing::List>& lists = listing->lists;
  if (std::ranges::any_of(lists, [](const auto& list) { return list.cutoff > 0; }))
    parallel_for(budget, lists.size(), [&](size_t at) { apply_cutoff(lists[at], budget); });
  std::vector<const Family*> families;
  for (const CutSetListing::List& list : lists) families.push_back(list.family.get());
  Counts counts = count_sets(families, budget);
  return {std::move(counts.total), std::move(counts.by_order), kUndefined,
          [kept = std::move(listing)] { return std::make_unique<ListingCursor>(kept); }};
}

}  // namespace ftbdd

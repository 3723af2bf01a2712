#include "manager/product_family.hpp"

#include <algorithm>
#include <cmath>

#include "support/allowance.hpp"

namespace ftbdd {
namespace {

void convert(WeightedSet& set, bool has_value, CutSet& cut_set) {
  std::ranges::sort(set.literals);
  cut_set.literals.clear();
  cut_set.literals.reserve(set.literals.size());
  for (const Literal literal : set.literals) {
    cut_set.literals.push_back({number_of(literal.instance()), literal.is_negated()});
  }
  cut_set.value = has_value ? set.probability : kUndefined;
}

class ProductCursor : public CutSetCursor {
 public:
  ProductCursor(std::shared_ptr<const Family> family, std::vector<double> weights, bool has_values)
      : family_(std::move(family)),
        weights_(std::move(weights)),
        cursor_(*family_, weights_),
        has_values_(has_values) {}

  bool next(CutSet& cut_set) override {
    if (!cursor_.next(set_)) return false;
    convert(set_, has_values_, cut_set);
    return true;
  }

 private:
  std::shared_ptr<const Family> family_;
  std::vector<double> weights_;
  FamilyCursor cursor_;
  bool has_values_;
  WeightedSet set_{};
};

}  // namespace

void check_chances(std::span<const Chance> chances, size_t variables) {
  if (chances.size() < variables) {
    fail(FTBDD_ERROR_ARGUMENT, "there are ", chances.size(), " probabilities for ", variables,
         " variables");
  }
  for (size_t i = 0; i < variables; ++i) {
    const auto [p, q] = chances[i];
    if (p >= 0 && p <= 1 && q >= 0 && q <= 1 && std::abs(p + q - 1) <= kSumTolerance) continue;
    fail(FTBDD_ERROR_ARGUMENT, "variable ", i + 1, " has p = ", p, " and q = ", q,
         "; they must lie in [0, 1] and sum to 1");
  }
}

ProductFamily::ProductFamily(Family family, size_t variables, const Budget& budget, double seconds,
                             std::shared_ptr<Control> control)
    : family_(std::make_shared<Family>(std::move(family))),
      counts_(count_sets(std::array{family_.get()}, budget)),
      variables_(variables),
      memory_limit_(budget.memory()->limit()),
      seconds_(seconds),
      control_(std::move(control)) {}

std::vector<double> ProductFamily::weights_for(std::span<const Chance> chances) const {
  std::vector<double> weights(family_->items.size(), kUndefined);
  if (chances.empty()) return weights;
  check_chances(chances, variables_);
  for (size_t item = 0; item < weights.size(); ++item) {
    const Literal literal = family_->items[item][0];
    const Chance chance = chances[number_of(literal.instance())];
    weights[item] = literal.is_negated() ? chance.q : chance.p;
  }
  return weights;
}

std::vector<CutSet> ProductFamily::most_probable(std::span<const Chance> chances,
                                                 size_t count) const {
  Budget budget(memory_limit_);
  budget.start(seconds_, 1, control_);
  std::vector<CutSet> sets;
  Allowance allowance(budget.memory());
  visit_most_probable(*family_, weights_for(chances), count, 0, budget, [&](WeightedSet& set) {
    convert(set, !chances.empty(), sets.emplace_back());
    allowance.take(bytes_in_list(sets.back()));
  });
  return sets;
}

std::unique_ptr<CutSetCursor> ProductFamily::walk(std::span<const Chance> chances) const {
  return std::make_unique<ProductCursor>(family_, weights_for(chances), !chances.empty());
}

}  // namespace ftbdd

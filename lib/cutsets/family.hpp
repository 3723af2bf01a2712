#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "dd/diagram.hpp"
#include "model/literal.hpp"
#include "support/probability.hpp"

namespace ftbdd {

// A family of cut sets: a ZBDD, with one root, whose variables number the `items`.
struct Family {
  // An item is one literal, or several of one dependent group, which have a probability only
  // together.
  using Item = std::vector<Literal>;

  dd::Diagram diagram;
  std::vector<Item> items;

  dd::Edge root() const { return diagram.roots[0]; }
};

// Counts may pass 2^64, so they are decimal.
struct Counts {
  std::string total;
  std::vector<std::string> by_order;  // ends at the highest order that occurs
};

// The families are counted as one list. Nothing is enumerated.
Counts count_sets(std::span<const Family* const> families, const Budget& budget);

struct WeightedSet {
  std::vector<Literal> literals;
  double probability;
};

// `weights` holds the probability of each item; NaN for a missing one, which ranks as 1.
// The `count` most probable sets in order, shorter ones first among equals. They are the same, and
// in the same order, as those of the family that the `cutoff` would leave; 0 is none.
void visit_most_probable(const Family& family, std::span<const double> weights, size_t count,
                         double cutoff, const Budget& budget,
                         const std::function<void(WeightedSet&)>& visit);

// Walks every set in constant memory. The family and the weights must outlive it.
class FamilyCursor {
 public:
  FamilyCursor(const Family& family, std::span<const double> weights);

  // False after the last set.
  bool next(WeightedSet& set);

 private:
  struct Choice {
    dd::Edge node;
    uint32_t item;
  };

  const Family& family_;
  std::span<const double> weights_;
  std::vector<Choice> path_;
  bool started_ = false;
};

}  // namespace ftbdd

#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "cutsets/family.hpp"
#include "cutsets/sieve.hpp"
#include "dd/truncation.hpp"

namespace ftbdd {

// The probability of an item; NaN if it is missing.
using ItemWeight = std::function<double(const Family::Item&)>;

// A family that is still being worked on, in a table of its own.
struct LiveFamily {
  explicit LiveFamily(const Budget& budget) : zbdd(std::make_unique<dd::Zbdd>(budget)) {}
  LiveFamily(const Family& family, const Budget& budget);

  // A missing probability counts as 1, so that nothing is lost to it.
  void truncate(const Cutoff& cutoff, const ItemWeight& weight);
  // Each item must be one literal.
  void sift(const Sieve& sieve);
  // Drops the sets that hold both an event and its negation, where those are on adjacent levels.
  void drop_contradictions();
  Family freeze(const Budget& budget) const;

  std::unique_ptr<dd::Zbdd> zbdd;
  std::vector<Family::Item> items;  // by level; empty for a level that no set uses
  dd::Edge root = dd::kEmpty;

 private:
  void keep_within(const Cutoff& cutoff, const ItemWeight& weight,
                   const std::function<size_t(const Family::Item&)>& order_of);
};

// Puts the sets of each module in place of the level that stands for it. `modules[level]` is that
// module's minimal family, over the levels that directly follow, or kNoEdge for any other level.
dd::Edge expand_modules(dd::Zbdd& zbdd, dd::Edge root, std::span<const dd::Edge> modules);

}  // namespace ftbdd

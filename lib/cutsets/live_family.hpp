#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "cutsets/family.hpp"
#include "dd/truncation.hpp"

namespace ftbdd {

// Which cut sets are wanted.
struct Cutoff {
  double probability = 0;
  std::optional<uint32_t> max_order{};

  bool acts() const { return probability > 0 || max_order.has_value(); }
  bool operator==(const Cutoff&) const = default;
};

// The probability of an item; NaN if it is missing.
using ItemWeight = std::function<double(const Family::Item&)>;

// A family that is still being worked on, in a table of its own.
struct LiveFamily {
  explicit LiveFamily(const Budget& budget) : zbdd(std::make_unique<dd::Zbdd>(budget)) {}

  // A missing probability counts as 1, so that nothing is lost to it.
  void truncate(const Cutoff& cutoff, const ItemWeight& weight);
  // Drops the sets that hold both an event and its negation, where those are on adjacent levels.
  void drop_contradictions();
  Family freeze(const Budget& budget) const;

  std::unique_ptr<dd::Zbdd> zbdd;
  std::vector<Family::Item> items;  // by level; empty for a level that no set uses
  dd::Edge root = dd::kEmpty;
};

// Puts the sets of each module in place of the level that stands for it. `modules[level]` is that
// module's minimal family, over the levels that directly follow, or kNoEdge for any other level.
dd::Edge expand_modules(dd::Zbdd& zbdd, dd::Edge root, std::span<const dd::Edge> modules);

}  // namespace ftbdd

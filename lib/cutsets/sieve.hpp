#pragma once

#include <optional>
#include <span>
#include <vector>

#include "model/literal.hpp"

namespace ftbdd {

// Which cut sets are wanted.
struct Cutoff {
  double probability = 0;
  std::optional<uint32_t> max_order{};
  uint32_t rule_scope = UINT32_MAX;  // that of a Term, if they are wanted after the rules

  bool acts() const { return probability > 0 || max_order.has_value(); }
  auto operator<=>(const Cutoff&) const = default;
};

// A cutoff as a source of cut sets may apply it, before the sets are edited or the members of
// dependent groups are joined. It lets through every set that those steps could bring within the
// cutoff.
struct Sieve {
  struct Mesh {
    double weight = 1;
    bool counts = true;  // towards the order of a set
  };

  const Mesh& operator[](Literal literal) const { return by_literal[literal.code()]; }

  Cutoff cutoff;
  std::span<const Mesh> by_literal;
};

}  // namespace ftbdd

#pragma once

#include "engines/conditioning/plant.hpp"

namespace ftbdd::conditioning {

// One way to see a plant in three storeys. The top is the logic of the accidents, and its arguments
// are the systems. The supports are a set of whole cones that systems share. Both are by node, and
// a node that is in both counts as a support. Any such choice gives true bounds.
struct Storeys {
  std::vector<bool> is_top;
  std::vector<bool> is_support;

  bool operator==(const Storeys&) const = default;
};

// The systems of a root, in the order in which it first names them. `gates` gets the top above.
std::vector<uint32_t> systems_of(const Plant& plant, const Storeys& storeys, Formula root,
                                 std::vector<uint32_t>* gates = nullptr);

// A few distinct ways, the likeliest to be good first.
//
// The top holds the paths of the event trees, and reaches down to the gates whose arguments have
// little in common. What counts there is the sharing of events that are otherwise little shared, as
// a system's common causes are and a battery's faults are not. A node that several systems of one
// root rest on then becomes a signal, with its cone, if it is rare enough for the number of systems
// that this sets apart.
std::vector<Storeys> propose_storeys(const Plant& plant, const Budget& budget);

}  // namespace ftbdd::conditioning

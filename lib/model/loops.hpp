#pragma once

#include "model/meter.hpp"

namespace ftbdd {

// The stated limit on the arguments of all the copies that breaking loops makes.
inline constexpr size_t kMaxUnrolledArguments = 5'000'000;

// Makes the gates free of cycles, so that a gate which meets itself is false on that path.
//
// That is the least fixed point of each loop. With k gates at which it closes, that point is
// reached by k rounds of its logic, each of which takes those gates from the round before. So a
// loop gets k copies, where unrolling it path by path would take exponentially many. References
// must be resolved.
void break_loops(Model& model, Meter& meter);

}  // namespace ftbdd

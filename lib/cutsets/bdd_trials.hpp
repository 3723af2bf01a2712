#pragma once

#include "engines/solver.hpp"

// Whether cut sets can come from BDDs. That cannot be told from the logic, so each of these spends
// a bounded amount of work on building them. The solver keeps what they build.
namespace ftbdd {

// For the BDDs of whole families: two minutes, a few times what the hardest public tree needs.
inline constexpr Work kPatientWork = 6'000'000'000;
// The same in a run that does without exact values, and so will not wait long for a list.
inline constexpr Work kHurriedWork = 8'000'000;

// Builds those that come sooner than the direct method would find their cut sets above the cutoff.
void try_quick_bdds(Solver& solver, std::vector<Goal> goals, std::optional<double> cutoff,
                    Budget& budget);
// Tries to build one BDD that the goals lack, with that goal's share of `work`. True if that was
// too little, or the time was, so that the whole families of all are out of reach.
bool lacks_bdds_after(Solver& solver, std::span<const Goal> goals, Work work, const Budget& budget);
// Tries to build all their BDDs. True if so much work, or time, was spent in vain that it stopped.
bool gives_up_on_bdds(Solver& solver, std::span<const Goal> goals, const Budget& budget,
                      Work most_wasted = kAnyWork);

}  // namespace ftbdd

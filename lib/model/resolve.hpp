#pragma once

#include "model/model.hpp"
#include "support/budget.hpp"

namespace ftbdd {

// Replaces every reference by what it names, and checks the model as a whole: undefined names,
// wrong kinds, cycles, events in two groups. An undeclared event becomes a basic event without a
// probability, with a warning. Throws at the first error, leaving the model of no further use.
void resolve(Model& model, const Budget& budget, bool breaks_loops = false);

// The part of resolve() that concerns event trees.
void resolve_event_trees(Model& model, const Budget& budget);

// The named gates that nothing uses, in the order of their definition.
std::vector<EventId> top_gates(const Model& model);

// The events that `tops` depend on, themselves included.
std::vector<EventId> events_under(const Model& model, std::span<const EventId> tops);
// The single consequences that one stands for: itself, or the members of a group at any depth.
std::vector<uint32_t> consequences_under(const Model& model, uint32_t consequence);

// Throws about a cycle through the named things in `path`.
[[noreturn]] void reject_cycle(const Model& model, std::string_view kind,
                               std::span<const Definition* const> path);

}  // namespace ftbdd

#pragma once

#include <functional>

#include "formats/sequence_trie.hpp"

// What SAPHIRE's two exports, SAPHSOLVE and MAR-D, say in the same way.
namespace ftbdd::saphire {

// The state of an event that its name or its calculation type makes a house event.
std::optional<bool> house_state(std::string_view name, std::string_view calculation_type);

// The N of a gate of the type "N/M". Nothing unless it fits a gate of so many inputs.
std::optional<uint32_t> least_inputs(std::string_view type, size_t inputs);

// A fault tree as a functional event. Its process flag says what the classical reading collects:
//   blank  the success is a delete term
//   I      the success is the negated logic
//   W      the success is the negation of the tree's own event, which `own_event` gives
//   Y      the same, and the failure is that event
TopEvent top_event(Definition tree, EventId root, std::string_view process_flag,
                   const std::function<EventId()>& own_event);
// Unless it is one of those.
void warn_of_process_flag(Model& model, Place place, std::string_view tree,
                          std::string_view process_flag);

}  // namespace ftbdd::saphire

#pragma once

#include "model/model.hpp"
#include "support/budget.hpp"

namespace ftbdd {

// The events that the pattern names and that are `wanted`. A name of the model is never a pattern.
std::vector<EventId> events_matching(const Model& model, std::string_view pattern,
                                     const std::function<bool(EventId)>& is_wanted);
// The same, but throws if there is none. `what` says what is wanted.
std::vector<EventId> require_events(const Model& model, const NamePattern& pattern,
                                    std::string_view what,
                                    const std::function<bool(EventId)>& is_wanted);

// These make ordinary definitions, and are steps of resolve(). The first comes before all others.
void add_exclusive_groups(Model& model);
void add_distributions(Model& model, const Budget& budget);
void add_end_states(Model& model, const Budget& budget);
// A sequence that an end state holds, as a consequence that has no total of its own.
void add_to_end_state(Model& model, const std::string& end_state, const std::string& initiator,
                      const Routine& sequence, Place place);

// The model must be resolved, and its CCF groups expanded.
void find_edits(Model& model, const Budget& budget);
// Its last step, for edits that have their flags and the exclusions that were named.
void place_exclusions(const Model& model, Edits& edits, Ticker& ticker);

// An ignored event that the host gives a state is back in its gates, and so are the gates that it
// had left empty. Nothing if the host sets no such event, and the flags hold as they are.
std::optional<Edits::Flags> overruled_flags(const Model& model, const Edits::Flags& flags,
                                            const std::map<EventId, bool>& states, Ticker& ticker);

}  // namespace ftbdd

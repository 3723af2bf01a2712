#pragma once

#include "model/stochastics.hpp"
#include "settings/settings.hpp"

// The host's flags on house events, gates and other events, and which of them change the logic.
namespace ftbdd {

// With its variants. Throws for an initiating event.
void set_flag(const Model& model, EventId event, bool state, Overrides& overrides);

// Whether its state can stay a variable. That of an ignored event decides the shape of its gates.
bool can_switch(const Model& model, EventId event);
// Why no event can under these settings; null if some may.
const char* bar_to_switches(const Model& model, const Settings& settings);
// What the setting `changeable` names.
std::set<EventId> changeable_events(const Model& model, const Settings& settings);

// Of the host's flags, those that are constants of the logic and say more than the model does.
std::map<EventId, bool> fixed_flags(const Model& model, const Overrides& overrides,
                                    const std::set<EventId>& changeable);

}  // namespace ftbdd

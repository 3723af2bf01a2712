#pragma once

#include "analysis/results.hpp"

// Between the names that a host or a setting uses and the model's ids.
namespace ftbdd {

// A basic event, a house event or a member of a CCF group. A message about an unknown name begins
// with `user`, and has `status`.
EventId settable_event_named(const Model& model, std::string_view name, std::string_view user,
                             ftbdd_status status);
// A member of one of `importance.groups`. Only some files need have it as a basic event.
EventId group_member_named(const Model& model, std::string_view name);
// What fails when the components of these events do. A variant that is a house event is a file's
// own flag, and one that is an initiating event has a frequency, so neither is among them.
std::vector<EventId> failures_of_components(const Model& model, std::vector<EventId> events);
// Throws if the model has none of that name.
uint32_t parameter_named(const Model& model, std::string_view name);

// Refuses a value that the event cannot take.
void override_event(const Model& model, EventId event, double value, Overrides& overrides);
std::vector<NamedValue> list_overrides(const Model& model, const Overrides& overrides);
// Of events that are set while a variant of theirs is not; empty if there are none.
std::string warning_of_variants(const Model& model, const Overrides& overrides);
// Of probabilities that were set in vain, as the event is flagged.
std::string warning_of_flags(const Model& model, const Overrides& overrides);

// What is in force, whether it is the model's own or an override.
double current_probability(const Model& model, EventId event, const Stochastics::Request& now);
double current_parameter(const Model& model, uint32_t parameter, const Stochastics::Request& now);

}  // namespace ftbdd

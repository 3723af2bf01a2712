#pragma once

#include "analysis/results.hpp"

namespace ftbdd {

// The host's values in place of the model's.
struct Changes {
  // A message about an unknown name begins with `user`, and has the status `unknown`.
  void set(const Model& model, std::string_view name, double value, std::string_view user,
           ftbdd_status unknown);
  std::vector<NamedValue> list(const Model& model) const;

  Overrides overrides;
  std::map<EventId, bool> house_states;
};

// The basic event that a setting or the host names. Throws `status` if there is none.
EventId basic_event_named(const Model& model, std::string_view name, std::string_view user,
                          ftbdd_status status);

// Throws if the model has none of that name.
uint32_t parameter_named(const Model& model, std::string_view name);

}  // namespace ftbdd

#pragma once

#include "model/model.hpp"
#include "settings/settings.hpp"

namespace ftbdd {

// Something other than one basic event whose importance is asked for.
struct Subject {
  enum class Kind : uint8_t { kGroup, kMember, kParameter, kGate };

  Kind kind;
  std::string name;
  uint32_t index = kNone;          // of the member, parameter or gate
  std::vector<EventId> failing{};  // the basic events that fail with it
  std::vector<EventId> working{};  // and those that it needs in order to work
};

// Refuses a name or a pattern that matches nothing.
std::vector<Subject> subjects_of(const Model& model, const ImportanceSettings& settings);

}  // namespace ftbdd

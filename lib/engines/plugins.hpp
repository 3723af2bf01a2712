#pragma once

#include <optional>

#include "plugin_host/plugin.hpp"
#include "settings/settings.hpp"

namespace ftbdd {

// Those that the settings name, loaded.
struct Plugins {
  explicit Plugins(const Settings& settings);

  Plugin ordering;
  std::optional<Plugin> reordering;
  bool eliminates;  // as the ordering is the label of an elimination
};

}  // namespace ftbdd

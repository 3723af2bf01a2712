#pragma once

#include "settings/settings.hpp"

namespace ftbdd {

// An order as results name it, such as "weighted(first=heaviest), shuffled, seed 7". The setting
// ordering.plugin takes the same words.
struct OrderLabel {
  // A plain name or a path is a label without additions.
  static OrderLabel read(const PluginSettings& settings);

  PluginSettings plugin;
  std::optional<uint64_t> seed{};
  bool shuffles = false;
  bool eliminates = false;  // then `plugin` is the default, for what elimination declines
};

}  // namespace ftbdd

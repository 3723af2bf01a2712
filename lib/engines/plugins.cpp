#include "engines/plugins.hpp"

#include "plugin_host/order_label.hpp"

namespace ftbdd {

Plugins::Plugins(const Settings& settings)
    : ordering(Plugin::for_ordering(settings.ordering, settings.plugin_paths)),
      eliminates(OrderLabel::read(settings.ordering).eliminates) {
  if (eliminates && settings.engine != ValueEngine::kAuto) {
    fail(FTBDD_ERROR_SETTINGS,
         "ordering.plugin=elimination chooses the engine; leave out 'engine'");
  }
  if (!settings.reordering.plugin.empty()) {
    reordering = Plugin::for_reordering(settings.reordering, settings.plugin_paths);
  }
}

}  // namespace ftbdd

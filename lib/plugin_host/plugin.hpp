#pragma once

#include "plugin_host/plugin_file.hpp"
#include "settings/settings.hpp"
#include "support/budget.hpp"
#include "support/error.hpp"

namespace ftbdd {

class Json;

// A plugin with checked values for all its options.
class Plugin {
 public:
  // What the settings key `ordering` names: an ordering plugin or a strategy.
  static Plugin for_ordering(const PluginSettings& settings, const std::vector<std::string>& paths);
  static Plugin for_reordering(const PluginSettings& settings,
                               const std::vector<std::string>& paths);

  PluginKind kind() const { return file_.kind; }
  const ftbdd_plugin& entry() const { return file_.entry; }
  // Its name, and the options that were given.
  const std::string& label() const { return label_; }
  // What a label that the user gave says beyond those.
  std::optional<uint64_t> seed() const { return seed_; }
  bool shuffles() const { return shuffles_; }

  template <class... Parts>
  [[noreturn]] void blame(const Parts&... parts) const {
    fail(FTBDD_ERROR_PLUGIN, "the plugin '", entry().name, "' ", parts...);
  }

  // These throw for a name that the plugin did not declare.
  double option(std::string_view name) const { return value_of(name).number; }
  const std::string& text(std::string_view name) const { return value_of(name).text; }
  const std::string& file(std::string_view name) const;
  const Plugin& listed(std::string_view name, size_t position) const;

 private:
  class Listed;
  struct File;
  struct Value {
    double number = 0;
    std::vector<std::shared_ptr<Listed>> plugins;
    std::string text;
    std::shared_ptr<File> file;
  };

  Plugin(const PluginSettings& settings, std::initializer_list<PluginKind> kinds,
         const std::vector<std::string>& paths);
  static Value read(const ftbdd_plugin_option& option, const Json& given,
                    const std::vector<std::string>& paths);
  void read_options(const PluginSettings& settings, const std::vector<std::string>& paths);
  const Value& value_of(std::string_view name) const;

  PluginFile file_;
  std::string label_;
  std::optional<uint64_t> seed_;
  bool shuffles_ = false;
  std::vector<Value> values_;
};

struct BlockEvent {
  const char* name;
  double probability;
};

// What the host tells an ordering or a strategy of its blocks. Safe to call from several threads.
class BlockEvents {
 public:
  virtual ~BlockEvents() = default;
  virtual const std::vector<std::vector<BlockEvent>>& by_block() const = 0;
};

// What the host does for a reordering plugin.
class LiveOrder {
 public:
  virtual ~LiveOrder() = default;
  virtual uint32_t block_count() const = 0;
  virtual uint32_t block_at(uint32_t position) const = 0;
  virtual uint64_t nodes_at(uint32_t position) const = 0;
  virtual uint64_t node_count() const = 0;
  virtual void swap(uint32_t position) = 0;
};

// What the host does for a strategy.
class Arena {
 public:
  virtual ~Arena() = default;
  virtual uint32_t start(const ftbdd_plugin_attempt& attempt) = 0;
  virtual void advance(std::span<const uint32_t> ids, std::span<const uint64_t> work) = 0;
  virtual ftbdd_plugin_outcome outcome(uint32_t id) = 0;
  virtual void drop(uint32_t id) = 0;
};

// These call the plugin, and throw what it or a service that it used failed with.
std::vector<uint32_t> call_ordering(const Plugin& plugin, const ftbdd_plugin_graph& graph,
                                    const BlockEvents& events, uint64_t seed, const Budget& budget);
void call_reordering(const Plugin& plugin, LiveOrder& order, const Budget& budget);
void call_strategy(const Plugin& plugin, const ftbdd_plugin_graph& graph, const BlockEvents& events,
                   uint64_t seed, Arena& arena, const Budget& budget);

// Throws, blaming the plugin, unless `order` holds each block once.
void check_order(const Plugin& plugin, std::span<const uint32_t> order);

}  // namespace ftbdd

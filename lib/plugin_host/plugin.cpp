#include "plugin_host/plugin.hpp"

#include <algorithm>
#include <cmath>

#include "plugin_host/order_label.hpp"
#include "support/files.hpp"
#include "support/json.hpp"
#include "support/native_path.hpp"

namespace ftbdd {
namespace {

std::string place_in(const PluginSettings& settings, std::string_view option) {
  const auto found = settings.places.find(option);
  return found != settings.places.end() ? found->second : "";
}

PluginFile open_named(const PluginSettings& settings, const std::vector<std::string>& paths) {
  try {
    return open_plugin(settings.plugin, paths);
  } catch (const Error& error) {
    fail(error.status(), place_in(settings, ""), error.what());
  }
}

}  // namespace

// A plugin that an option lists. It is loaded when first asked for: most models need only the first
// of a strategy's defaults, and loading the others would be a tenth of a small run.
class Plugin::Listed {
 public:
  Listed(Json given, std::vector<std::string> paths)
      : given_(std::move(given)), paths_(std::move(paths)) {}

  const Plugin& get() {
    const std::lock_guard lock(loading_);
    if (plugin_) return *plugin_;
    const bool by_name = given_.kind() == Json::Kind::kString;
    if (!by_name) given_.allow_only({"plugin", "options"});
    const std::optional<Json> options = by_name ? std::nullopt : given_.find("options");
    const std::string name((by_name ? given_ : given_.at("plugin")).string());
    plugin_ = Plugin({name, options ? options->dump() : "{}"}, {PluginKind::kOrdering}, paths_);
    return *plugin_;
  }

 private:
  Json given_;
  std::vector<std::string> paths_;
  std::mutex loading_;
  std::optional<Plugin> plugin_;
};

struct Plugin::File {
  std::mutex reading;
  std::optional<std::string> bytes;
};

Plugin Plugin::for_ordering(const PluginSettings& settings, const std::vector<std::string>& paths) {
  const OrderLabel label = OrderLabel::read(settings);
  Plugin plugin(label.plugin, {PluginKind::kOrdering, PluginKind::kStrategy}, paths);
  plugin.seed_ = label.seed;
  plugin.shuffles_ = label.shuffles;
  if (label.shuffles && plugin.kind() == PluginKind::kStrategy) {
    fail(FTBDD_ERROR_SETTINGS, "ordering.plugin: only an ordering can be shuffled, and '",
         label.plugin.plugin, "' is a strategy");
  }
  return plugin;
}

Plugin Plugin::for_reordering(const PluginSettings& settings,
                              const std::vector<std::string>& paths) {
  return {settings, {PluginKind::kReordering}, paths};
}

Plugin::Plugin(const PluginSettings& settings, std::initializer_list<PluginKind> kinds,
               const std::vector<std::string>& paths)
    : file_(open_named(settings, paths)), label_(file_.entry.name) {
  if (std::ranges::find(kinds, kind()) == kinds.end()) {
    fail(FTBDD_ERROR_PLUGIN, place_in(settings, ""), "the plugin '", settings.plugin,
         "' is of the kind '", name_of(kind()), "', and one of the kind '", name_of(*kinds.begin()),
         "' is needed here");
  }
  read_options(settings, paths);
}

void Plugin::read_options(const PluginSettings& settings, const std::vector<std::string>& paths) {
  const std::string& name = settings.plugin;
  const Json options = Json::parse(settings.options, "", FTBDD_ERROR_SETTINGS);
  std::vector<std::string> known;
  for (const ftbdd_plugin_option& option : file_.options) known.emplace_back(option.name);
  std::vector<std::string> given;
  for (const Json& member : options.members()) {
    if (std::ranges::find(known, member.key()) == known.end()) {
      fail(FTBDD_ERROR_SETTINGS, place_in(settings, member.key()), "the plugin '", name,
           "' has no option '", member.key(), "'.", suggestion(member.key(), known));
    }
    const bool is_word = member.kind() == Json::Kind::kString;
    given.push_back(cat(member.key(), '=', is_word ? std::string(member.string()) : member.dump()));
  }
  if (!given.empty()) label_ += cat('(', join(given, ", "), ')');
  for (const ftbdd_plugin_option& option : file_.options) {
    if (option.type == FTBDD_OPTION_PLUGINS && kind() != PluginKind::kStrategy) {
      fail(FTBDD_ERROR_PLUGIN, "the plugin '", name,
           "' lists other plugins, as only a strategy may");
    }
    const std::optional<Json> value = options.find(option.name);
    try {
      values_.push_back(read(
          option, value ? *value : Json::parse(option.default_json, "default", FTBDD_ERROR_PLUGIN),
          paths));
      if (!value) continue;
      // What the user listed is checked at once.
      for (const std::shared_ptr<Listed>& listed : values_.back().plugins) listed->get();
    } catch (const Error& error) {
      fail(error.status(), value ? place_in(settings, option.name) : "", "option '", option.name,
           "' of the plugin '", name, "': ", error.what());
    }
  }
}

Plugin::Value Plugin::read(const ftbdd_plugin_option& option, const Json& given,
                           const std::vector<std::string>& paths) {
  Value value;
  if (option.type == FTBDD_OPTION_BOOLEAN) {
    value.number = given.boolean() ? 1 : 0;
  } else if (option.type == FTBDD_OPTION_CHOICE) {
    const std::vector<std::string> choices = choices_of(option);
    const auto chosen = std::ranges::find(choices, given.string());
    if (chosen == choices.end()) given.reject(given.dump(), " is not one of ", join(choices, ", "));
    value.number = static_cast<double>(chosen - choices.begin());
  } else if (option.type == FTBDD_OPTION_TEXT || option.type == FTBDD_OPTION_PATH) {
    value.text = given.string();
    if (option.type == FTBDD_OPTION_TEXT || value.text.empty()) return value;
    std::error_code error;
    if (!std::filesystem::exists(native_path(value.text), error))
      given.reject("there is no file '", value.text, '\'');
    value.text = canonical_path(value.text);
    value.file = std::make_shared<File>();
  } else if (option.type == FTBDD_OPTION_PLUGINS) {
    const bool is_list = given.kind() == Json::Kind::kArray;
    for (const Json& each : is_list ? given.array() : std::vector{given}) {
      value.plugins.push_back(std::make_shared<Listed>(each, paths));
    }
    if (value.plugins.empty()) given.reject("the list is empty");
    value.number = static_cast<double>(value.plugins.size());
  } else {
    value.number = given.number();
    const bool whole = option.type == FTBDD_OPTION_INTEGER;
    if (value.number < option.minimum || value.number > option.maximum ||
        (whole && value.number != std::floor(value.number))) {
      given.reject(value.number, " is not a ", whole ? "whole " : "", "number from ",
                   option.minimum, " to ", option.maximum);
    }
  }
  return value;
}

const std::string& Plugin::file(std::string_view name) const {
  const Value& value = value_of(name);
  if (!value.file) blame("asked for the file of the option '", name, "', which names none");
  const std::lock_guard lock(value.file->reading);
  if (!value.file->bytes) value.file->bytes = read_file(value.text);
  return *value.file->bytes;
}

const Plugin& Plugin::listed(std::string_view name, size_t position) const {
  const Value& value = value_of(name);
  if (position < value.plugins.size()) return value.plugins[position]->get();
  blame("asked for a plugin past the end of its list");
}

const Plugin::Value& Plugin::value_of(std::string_view name) const {
  for (size_t i = 0; i < values_.size(); ++i) {
    if (file_.options[i].name == name) return values_[i];
  }
  blame("asked for the option '", name, "', which it does not declare");
}

}  // namespace ftbdd

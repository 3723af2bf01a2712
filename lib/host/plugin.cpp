#include "host/plugin.hpp"

#include <algorithm>
#include <cmath>

#include "support/json.hpp"

namespace ftbdd {

Plugin Plugin::for_ordering(const PluginSettings& settings, const std::vector<std::string>& paths) {
  return {settings.plugin,
          Json::parse(settings.options, "", FTBDD_ERROR_SETTINGS),
          {PluginKind::kOrdering, PluginKind::kStrategy},
          paths};
}

Plugin Plugin::for_reordering(const PluginSettings& settings,
                              const std::vector<std::string>& paths) {
  return {settings.plugin,
          Json::parse(settings.options, "", FTBDD_ERROR_SETTINGS),
          {PluginKind::kReordering},
          paths};
}

Plugin::Plugin(const std::string& name, const Json& options,
               std::initializer_list<PluginKind> kinds, const std::vector<std::string>& paths)
    : file_(open_plugin(name, paths)), label_(file_.entry.name) {
  if (std::ranges::find(kinds, kind()) == kinds.end()) {
    fail(FTBDD_ERROR_PLUGIN, "the plugin '", name, "' is of the kind '", name_of(kind()),
         "', and one of the kind '", name_of(*kinds.begin()), "' is needed here");
  }
  std::vector<std::string> known;
  for (const ftbdd_plugin_option& option : file_.options) known.emplace_back(option.name);
  std::vector<std::string> given;
  for (const Json& member : options.members()) {
    if (std::ranges::find(known, member.key()) == known.end()) {
      fail(FTBDD_ERROR_SETTINGS, "the plugin '", name, "' has no option '", member.key(), "'.",
           suggestion(member.key(), known));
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
    try {
      const std::optional<Json> value = options.find(option.name);
      values_.push_back(read(
          option, value ? *value : Json::parse(option.default_json, "default", FTBDD_ERROR_PLUGIN),
          paths));
    } catch (const Error& error) {
      fail(error.status(), "option '", option.name, "' of the plugin '", name, "': ", error.what());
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
  } else if (option.type == FTBDD_OPTION_PLUGINS) {
    const bool is_list = given.kind() == Json::Kind::kArray;
    for (const Json& each : is_list ? given.array() : std::vector{given}) {
      value.plugins.push_back(read_listed(each, paths));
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

Plugin Plugin::read_listed(const Json& given, const std::vector<std::string>& paths) {
  const bool by_name = given.kind() == Json::Kind::kString;
  if (!by_name) given.allow_only({"plugin", "options"});
  const std::optional<Json> options = by_name ? std::nullopt : given.find("options");
  return {std::string((by_name ? given : given.at("plugin")).string()),
          options ? *options : Json::parse("{}", "", FTBDD_ERROR_SETTINGS),
          {PluginKind::kOrdering},
          paths};
}

const Plugin::Value& Plugin::value_of(std::string_view name) const {
  for (size_t i = 0; i < values_.size(); ++i) {
    if (file_.options[i].name == name) return values_[i];
  }
  fail(FTBDD_ERROR_PLUGIN, "the plugin '", file_.entry.name, "' asked for the option '", name,
       "', which it does not declare");
}

}  // namespace ftbdd

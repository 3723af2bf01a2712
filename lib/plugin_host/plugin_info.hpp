#pragma once

#include <string>
#include <vector>

namespace ftbdd {

struct PluginInfo {
  struct Option {
    std::string name;
    std::string type;          // as in the field FTBDD_OPTION_TYPE
    std::string default_json;  // the default value, as JSON
    std::vector<std::string> choices;
    std::string help;
  };

  std::string name;
  std::string kind;  // "ordering", "reordering" or "strategy"
  std::string path;
  std::string description;
  std::vector<Option> options;
  std::string problem;  // why the file at `path` cannot be used, if so
};

// Of the binary that holds this code. Empty if that cannot be told.
std::string library_path();

// Every plugin beside the library, in `plugin_paths` and in FTBDD_PLUGIN_PATH.
std::vector<PluginInfo> list_plugins(const std::vector<std::string>& plugin_paths);

}  // namespace ftbdd

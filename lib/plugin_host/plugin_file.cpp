#include "plugin_host/plugin_file.hpp"

#define BOOST_DLL_USE_STD_FS
#include <algorithm>
#include <array>
#include <boost/dll/runtime_symbol_info.hpp>
#include <boost/dll/shared_library.hpp>
#include <cstdlib>
#include <cstring>

#include "plugin_host/plugin_info.hpp"
#include "support/error.hpp"
#include "support/native_path.hpp"

namespace ftbdd {
namespace {

namespace fs = std::filesystem;

#ifdef _WIN32
constexpr std::string_view kSuffix = ".dll";
constexpr char kListSeparator = ';';
#else
constexpr std::string_view kSuffix = ".so";
constexpr char kListSeparator = ':';
#endif

fs::path find_own_file() noexcept {
  try {
    return fs::canonical(boost::dll::this_line_location());
  } catch (const std::exception&) {
    return {};
  }
}

// Found at load time: the loader may know us by a relative path, and the host may change directory.
const fs::path kOwnFile = find_own_file();
// NOLINTNEXTLINE(bugprone-throwing-static-initialization): only if a short path finds no memory
const fs::path kOwnFolder = kOwnFile.empty() ? kOwnFile : kOwnFile.parent_path() / "ftbdd-plugins";

std::vector<std::string> split(std::string_view text, char separator) {
  std::vector<std::string> parts;
  while (!text.empty()) parts.emplace_back(take_until(text, separator));
  return parts;
}

std::string environment_paths() {
#ifdef _WIN32
  const wchar_t* paths = _wgetenv(L"FTBDD_PLUGIN_PATH");
  return paths != nullptr ? utf8_path(paths) : "";
#else
  const char* paths = std::getenv("FTBDD_PLUGIN_PATH");  // NOLINT(concurrency-mt-unsafe)
  return paths != nullptr ? paths : "";
#endif
}

std::vector<fs::path> search_folders(const std::vector<std::string>& plugin_paths) {
  std::vector<fs::path> folders;
  if (!kOwnFolder.empty()) folders.push_back(kOwnFolder);
  for (const std::string& folder : plugin_paths) {
    std::error_code error;
    if (!fs::is_directory(native_path(folder), error)) {
      fail(FTBDD_ERROR_SETTINGS, "plugin_paths: '", folder, "' is not a folder");
    }
    folders.push_back(fs::absolute(native_path(folder)));
  }
  for (const std::string& folder : split(environment_paths(), kListSeparator)) {
    // An empty or relative entry would mean the working directory.
    if (native_path(folder).is_absolute()) folders.push_back(native_path(folder));
  }
  return folders;
}

std::vector<fs::path> plugin_files(const std::vector<fs::path>& folders) {
  std::vector<fs::path> files;
  for (const fs::path& folder : folders) {
    const size_t first = files.size();
    std::error_code error;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, error)) {
      if (entry.path().extension() == kSuffix) files.push_back(entry.path());
    }
    std::sort(files.data() + first, files.data() + files.size());
  }
  return files;
}

fs::path locate(const std::string& name, const std::vector<std::string>& plugin_paths) {
  const std::vector<fs::path> folders = search_folders(plugin_paths);
  std::error_code error;
  if (native_path(name).has_parent_path()) {
    if (fs::is_regular_file(native_path(name), error)) return fs::absolute(native_path(name));
    fail(FTBDD_ERROR_PLUGIN, "there is no plugin file '", name, '\'');
  }
  std::vector<std::string> searched;
  for (const fs::path& folder : folders) {
    fs::path file = folder / native_path(name.ends_with(kSuffix) ? name : cat(name, kSuffix));
    if (fs::is_regular_file(file, error)) return file;
    searched.push_back(utf8_path(folder));
  }
  std::vector<std::string> known;
  for (const fs::path& file : plugin_files(folders)) known.push_back(utf8_path(file.stem()));
  fail(FTBDD_ERROR_PLUGIN, "the plugin '", name, "' was not found in ", join(searched, ", "), '.',
       suggestion(name, known));
}

[[noreturn]] void refuse(const std::string& path, std::string_view cause) {
  fail(FTBDD_ERROR_PLUGIN, path, ": not a usable plugin: ", cause);
}

void read_options(PluginFile& file) {
  if (file.entry.option_count == 0) return;
  if (file.entry.options == nullptr || file.entry.options->size < sizeof(ftbdd_plugin_option)) {
    refuse(file.path, "its options are missing or have the wrong size");
  }
  // A later plugin's options may be longer than ours.
  const auto* bytes = reinterpret_cast<const char*>(file.entry.options);
  for (size_t i = 0; i < file.entry.option_count; ++i) {
    ftbdd_plugin_option& option = file.options.emplace_back();
    std::memcpy(&option, bytes + i * file.entry.options->size, sizeof option);
    if (option.name == nullptr || option.default_json == nullptr || option.help == nullptr ||
        option.type < FTBDD_OPTION_BOOLEAN || option.type > FTBDD_OPTION_PATH ||
        (option.type == FTBDD_OPTION_CHOICE && option.choices == nullptr)) {
      refuse(file.path, cat("its option number ", i + 1, " is not fully described"));
    }
  }
}

PluginFile open_file(const fs::path& path) {
  PluginFile file{};
  file.path = utf8_path(path);
  const ftbdd_plugin* entry = nullptr;
  try {
    // With this flag, and a whole path in its own spelling, Windows finds the DLLs beside a plugin.
    const auto mode =
        boost::dll::load_mode::rtld_now | boost::dll::load_mode::load_with_altered_search_path;
    const auto library =
        std::make_shared<boost::dll::shared_library>(fs::absolute(path).make_preferred(), mode);
    file.library = library;
    if (!library->has("ftbdd_plugin_entry")) refuse(file.path, "it has no ftbdd_plugin_entry");
    entry = library->get<const ftbdd_plugin*()>("ftbdd_plugin_entry")();
  } catch (const std::system_error& error) {
    refuse(file.path, error.what());
  }
  if (entry == nullptr) refuse(file.path, "ftbdd_plugin_entry returned nothing");
  if (entry->version != FTBDD_PLUGIN_VERSION) {
    refuse(file.path,
           cat("it was built for version ", entry->version,
               " of the plugin interface, and this library has version ", FTBDD_PLUGIN_VERSION));
  }
  if (entry->size < sizeof(ftbdd_plugin)) refuse(file.path, "its description has the wrong size");
  file.entry = *entry;
  const std::array provides{entry->order != nullptr, entry->reorder != nullptr,
                            entry->solve != nullptr};
  if (std::ranges::count(provides, true) != 1) {
    refuse(file.path, "it must provide exactly one of order, reorder and solve");
  }
  if (entry->name == nullptr || entry->description == nullptr) {
    refuse(file.path, "it has no name or no description");
  }
  file.kind = static_cast<PluginKind>(std::ranges::find(provides, true) - provides.begin());
  read_options(file);
  return file;
}

}  // namespace

std::string_view name_of(PluginKind kind) {
  constexpr std::array kNames{"ordering", "reordering", "strategy"};
  return kNames[static_cast<size_t>(kind)];
}

PluginFile open_plugin(const std::string& name, const std::vector<std::string>& plugin_paths) {
  return open_file(locate(name, plugin_paths));
}

std::vector<std::string> choices_of(const ftbdd_plugin_option& option) {
  return split(option.type == FTBDD_OPTION_CHOICE ? option.choices : "", '|');
}

std::string library_path() { return utf8_path(kOwnFile); }

std::vector<PluginInfo> list_plugins(const std::vector<std::string>& plugin_paths) {
  constexpr std::array kTypeNames{"boolean", "integer", "number", "choice",
                                  "plugins", "text",    "path"};
  std::vector<PluginInfo> plugins;
  for (const fs::path& path : plugin_files(search_folders(plugin_paths))) {
    PluginInfo& info = plugins.emplace_back();
    info.name = utf8_path(path.stem());
    info.path = utf8_path(path);
    try {
      const PluginFile file = open_file(path);
      info.kind = name_of(file.kind);
      info.description = file.entry.description;
      for (const ftbdd_plugin_option& option : file.options) {
        info.options.push_back({option.name, kTypeNames[option.type], option.default_json,
                                choices_of(option), option.help});
      }
    } catch (const Error& error) {
      info.problem = error.what();
    }
  }
  return plugins;
}

}  // namespace ftbdd

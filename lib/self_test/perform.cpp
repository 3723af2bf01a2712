#include <array>
#include <cmath>
#include <set>

#include "analysis/analysis.hpp"
#include "formats/load.hpp"
#include "formats/sha256.hpp"
#include "plugin_host/plugin_info.hpp"
#include "self_test/platform.hpp"
#include "self_test/record.hpp"

namespace ftbdd::self_test {
namespace {

// An installation that lacks one of these is incomplete.
constexpr std::array kShippedPlugins{"arrangement", "depth-first", "fixed",
                                     "restart",     "sifting",     "weighted"};

double find_value(const Check& check, SettingsReader settings) {
  settings.load_json(check.settings);
  settings.set("limits.seconds", "60");  // for a plugin that makes no headway
  Model model;
  for (std::string& text : files_of(check.model))
    load_buffer(model, std::move(text), check.model, {}, Budget());
  Analysis analysis(std::move(model), nullptr);
  analysis.configure(settings.checked());
  const Results results = analysis.run();
  if (results.stop) results.stop.raise();
  return check.read(results.results.at(0));
}

Outcome outcome_of(const Check& check, const SettingsReader& base) {
  Outcome outcome{check};
  try {
    outcome.found = find_value(check, base);
    if (!(std::abs(outcome.found - check.expected) <= check.tolerance * check.expected))
      outcome.problem = "the value is not the expected one";
  } catch (const Error& error) {
    outcome.problem = error.what();
  }
  return outcome;
}

Record::File digest_of(const std::string& path) {
  try {
    return {path, sha256(read_file(path), Budget())};
  } catch (const Error&) {
    return {path, "unreadable"};
  }
}

}  // namespace

Record perform(const SettingsReader& base) {
  Record record{date_in_utc(), describe_platform(), {digest_of(library_path())}, {}};
  std::vector<Check> checks = library_checks();
  std::set<std::string> absent(kShippedPlugins.begin(), kShippedPlugins.end());
  for (const PluginInfo& plugin : list_plugins(base.checked().plugin_paths)) {
    record.files.push_back(digest_of(plugin.path));
    checks.push_back(plugin_check(plugin.path, plugin.kind == "reordering"));
    absent.erase(plugin.name);
  }
  for (const std::string& name : absent) checks.push_back(plugin_check(name, false));
  std::set<std::string> models;
  for (const Check& check : checks) {
    record.outcomes.push_back(outcome_of(check, base));
    if (!models.insert(check.model).second) continue;
    std::string text;
    for (const std::string& file : files_of(check.model)) text += file;
    record.files.push_back(
        {cat("the built-in model '", check.model, '\''), sha256(text, Budget())});
  }
  return record;
}

}  // namespace ftbdd::self_test

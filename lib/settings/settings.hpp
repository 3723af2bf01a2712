#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ftbdd {

enum class MethodName : uint8_t { kExact, kRareEvent, kMcub, kMcsBdd };
enum class Success : uint8_t { kExact, kDeleteTerm, kSimple };
enum class ValueEngine : uint8_t { kAuto, kBdd, kElimination, kBounds };
enum class CutSetEngine : uint8_t { kAuto, kBdd, kTruncatedBdd, kZbdd };
enum class Loops : uint8_t { kRefuse, kBreak };
enum class Sampling : uint8_t { kMonteCarlo, kLatinHypercube };

// The values as settings spell them.
std::string_view name_of(MethodName method);
std::string_view name_of(Success success);
std::string_view name_of(CutSetEngine engine);
std::string_view name_of(Sampling sampling);

// Each field is the settings key of the same name. settings_table.cpp has the help for each.
struct PluginSettings {
  std::string plugin{};        // a name or a path; empty for none
  std::string options = "{}";  // a JSON object
  // For messages: "FILE:LINE: " of each option that came from a file, and under "" of the plugin.
  std::map<std::string, std::string, std::less<>> places{};

  bool operator==(const PluginSettings& other) const {
    return plugin == other.plugin && options == other.options;
  }
};

struct CutSetSettings {
  bool on = false;  // whether they are reported
  uint64_t list = 100;
  std::optional<double> cutoff{};  // 0 for none, whatever the file says
  std::optional<uint32_t> max_order{};
  CutSetEngine engine = CutSetEngine::kAuto;
  bool prime_implicants = false;
  // The significant literals L: "a", "/a", "*" for every positive one, "/*" for every negative one.
  std::vector<std::string> literals{"*"};

  bool operator==(const CutSetSettings&) const = default;
};

struct ImportanceSettings {
  // Whether anything but single events is to be ranked.
  bool has_groups() const {
    return !groups.empty() || !by.empty() || !members.empty() || !parameters.empty() ||
           !gates.empty();
  }

  bool on = false;
  bool fussell_vesely = false;
  std::map<std::string, std::vector<std::string>> groups{};
  std::vector<std::string> by{};
  std::vector<std::string> members{};
  std::vector<std::string> parameters{};
  std::vector<std::string> gates{};
};

struct TimeSettings {
  bool on = false;
  uint32_t steps = 100;          // equal steps from 0 to the mission time
  std::vector<double> points{};  // instead of steps: increasing, from 0 to the mission time
  bool reliability = false;      // adds intensities, unreliability and PFH; needs coherence
};

struct UncertaintySettings {
  bool on = false;
  uint64_t trials = 1000;
  Sampling sampling = Sampling::kMonteCarlo;
  std::vector<double> quantiles{0.05, 0.5, 0.95};
  uint32_t bins = 20;
};

struct McsBddSettings {
  double share = 0.9995;               // of the list's value that is treated by BDD
  double fussell_vesely_level = 1e-2;  // above either level an event is treated exactly
  double unavailability_level = 1e-2;
  std::optional<double> success_cutoff{};  // on probability; else that of the cut sets
  double negligible = 1e-6;  // the share of the value that one branch may leave to its own tail

  bool operator==(const McsBddSettings&) const = default;
};

struct Settings {
  PluginSettings ordering{"restart"};
  PluginSettings reordering{};
  uint64_t reordering_min_nodes = 4096;  // reordering.min_nodes: live nodes at the first reordering
  uint64_t collection_min_nodes = 1U << 20U;  // collection.min_nodes: nodes at the first collection
  uint64_t elimination_max_width = 32;
  std::vector<std::string> plugin_paths{};
  uint64_t seed = 1;
  uint32_t threads = 0;  // 0: all cores

  struct Limits {
    std::optional<double> memory_mb{};
    std::optional<double> seconds{};
    // Of the time limit: what is kept for a proven interval, should the exact value not be found.
    // With 0 no interval is sought, after any limit.
    double bounds_share = 0.3;
  } limits{};

  std::string encoding{};  // of files that are not Unicode, and declare none
  Loops loops = Loops::kRefuse;
  bool strict = false;  // a warning is an error

  std::vector<std::string> targets{};
  double mission_time = 8760;
  std::string alignment{};  // "alignment", "alignment.phase" or "none"
  MethodName method = MethodName::kExact;
  ValueEngine engine = ValueEngine::kAuto;
  double tolerance = 0;  // the relative width of a proven interval that may stand for a value
  Success success = Success::kExact;
  bool compare = false;  // adds the classical value beside the exact one
  bool convergence = false;
  bool gates = false;  // adds the probabilities of intermediate gates
  bool order = false;  // adds the orders that won
  std::vector<std::string> changeable{};
  std::map<std::string, bool> given{};  // conditions on events being failed or working

  CutSetSettings cut_sets{};
  ImportanceSettings importance{};
  TimeSettings time{};
  UncertaintySettings uncertainty{};
  McsBddSettings mcs_bdd{};
};

// Refuses the pairs of settings that have no meaning, and settings that would not act.
void check_settings(const Settings& settings);
// limits.memory_mb in bytes, or its default.
size_t memory_limit(const Settings& settings);
// Every effective setting, as a JSON object that reads back as the same settings.
std::string settings_json(const Settings& settings);

}  // namespace ftbdd

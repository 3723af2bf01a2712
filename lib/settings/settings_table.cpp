#include "settings/settings_table.hpp"

#include <algorithm>
#include <array>

#include "support/probability.hpp"

namespace ftbdd {
namespace {

using Key = SettingsKey;
using Field = Key::Field;
using Range = Key::Range;

constexpr auto kMethods =
    std::to_array<std::string_view>({"exact", "rare-event", "mcub", "mcs-bdd"});
constexpr auto kLoops = std::to_array<std::string_view>({"refuse", "break"});
constexpr auto kSuccesses = std::to_array<std::string_view>({"exact", "delete-term", "simple"});
constexpr auto kValueEngines =
    std::to_array<std::string_view>({"auto", "bdd", "elimination", "bounds"});
constexpr auto kCutSetEngines =
    std::to_array<std::string_view>({"auto", "bdd", "truncated-bdd", "zbdd"});
constexpr auto kSamplings = std::to_array<std::string_view>({"monte-carlo", "latin-hypercube"});

template <class Enum>
Field choice(Enum& value, std::span<const std::string_view> names) {
  static_assert(sizeof(Enum) == 1);
  return Key::Choice{reinterpret_cast<uint8_t*>(&value), names};
}

constexpr double kLargestInteger = 9007199254740991;  // that JSON carries exactly
constexpr Range kFraction{0, 1};
constexpr Range kNotNegative{0, kInfinity};

const char* unless_reordering(const Settings& settings) {
  return settings.reordering.plugin.empty() ? "without reordering.plugin" : nullptr;
}
const char* unless_mcs_bdd(const Settings& settings) {
  return settings.method != MethodName::kMcsBdd ? "without method=mcs-bdd" : nullptr;
}
const char* unless_exact(const Settings& settings) {
  return settings.method != MethodName::kExact ? "without method=exact" : nullptr;
}
const char* unless_intervals(const Settings& settings) {
  if (settings.engine == ValueEngine::kBdd) return "together with engine=bdd";
  if (settings.engine == ValueEngine::kElimination) return "together with engine=elimination";
  return unless_exact(settings);
}
const char* with_elimination(const Settings& settings) {
  return settings.engine == ValueEngine::kElimination ? "together with engine=elimination"
                                                      : nullptr;
}
const char* unless_elimination(const Settings& settings) {
  return settings.engine != ValueEngine::kElimination ? "without engine=elimination" : nullptr;
}
const char* unless_values_alone(const Settings& settings) {
  if (settings.time.reliability) return "together with time.reliability";
  if (settings.importance.fussell_vesely) return "together with importance.fussell_vesely";
  return unless_exact(settings);
}
const char* with_points(const Settings& settings) {
  return !settings.time.points.empty() ? "together with time.points" : nullptr;
}
const char* with_prime_implicants(const Settings& settings) {
  return settings.cut_sets.prime_implicants ? "together with cut_sets.prime_implicants" : nullptr;
}

// clang-format off
#define AT(...) [](Settings& s) -> Field { return __VA_ARGS__; }
constexpr auto kKeys = std::to_array<Key>({
    {"targets", AT(&s.targets),
     "The gates, events, sequences, consequences or initiators to solve; total is all sequences together. By default: every top gate, or every sequence if "
     "the model has event trees, or the file's own list."},
    {"mission_time", AT(&s.mission_time), "The mission time, in hours.", kNotNegative},
    {"alignment", AT(&s.alignment),
     "The alignment whose phases are averaged, or one phase as ALIGNMENT.PHASE; none turns them off. By default the model's only one."},
    {"method", AT(choice(s.method, kMethods)),
     "How a value is computed: exactly, or from the minimal cut sets."},
    {"engine", AT(choice(s.engine, kValueEngines)),
     "Where exact values come from: a BDD, or variable elimination, which gives no cut sets. auto "
     "eliminates only a module whose BDD would cost more. bounds uses only the engines that prove intervals.", {}, unless_exact},
    {"tolerance", AT(&s.tolerance),
     "Ends the run once each value is exact, or proven to lie in an interval no wider than this share of it. "
     "With 0 the exact value is sought.", {0, 1, false, true}, unless_intervals},
    {"success", AT(choice(s.success, kSuccesses)),
     "How success branches are read. method=exact takes only exact."},
    {"compare", AT(&s.compare),
     "Adds the classical value (delete-term, min-cut upper bound) beside the exact one. The "
     "cutoffs of cut_sets apply to it."},
    {"convergence", AT(&s.convergence),
     "Adds a table by decade of the cutoff: the count of cut sets, the classical value, its change, and the risk lost."},
    {"gates", AT(&s.gates), "Adds the probability of each intermediate gate."},
    {"order", AT(&s.order), "Adds the variable orders that won, for the CSV table of that name."},
    {"changeable", AT(&s.changeable),
     "House events, gates and flagged events whose state the host may change without a rebuild. A name may be a pattern.", {}, unless_values_alone},
    {"given", AT(&s.given), "Conditions on events being failed (true) or working (false)."},

    {"cut_sets.list", AT(&s.cut_sets.list), "How many cut sets to list, most probable first.",
     {0, 1e9}},
    {"cut_sets.cutoff", AT(&s.cut_sets.cutoff),
     "Drops the cut sets below this probability, or frequency where there is an initiator. By "
     "default the file's own; 0 for none.", kNotNegative},
    {"cut_sets.max_order", AT(&s.cut_sets.max_order),
     "Drops the cut sets of more events than this. By default the file's own.", {1, 1e9}},
    {"cut_sets.engine", AT(choice(s.cut_sets.engine, kCutSetEngines)),
     "Where cut sets come from: the full BDD, a truncated BDD, or Jung's direct ZBDD."},
    {"cut_sets.prime_implicants", AT(&s.cut_sets.prime_implicants),
     "Keeps negated events: prime implicants instead of minimal cut sets."},
    {"cut_sets.literals", AT(&s.cut_sets.literals),
     "The significant literals: EVENT, /EVENT, * for every positive one, /* for every negative "
     "one.", {}, with_prime_implicants},

    {"importance.fussell_vesely", AT(&s.importance.fussell_vesely),
     "Adds the true Fussell-Vesely measure, which needs cut sets."},
    {"importance.groups", AT(&s.importance.groups),
     "Groups of events whose importance is measured together. A name may be a pattern."},
    {"importance.by", AT(&s.importance.by),
     "Attributes, such as system: the events that have one value of it are a group."},
    {"importance.members", AT(&s.importance.members),
     "Members of CCF groups to rank, each as failed from any cause. A name may be a pattern."},
    {"importance.parameters", AT(&s.importance.parameters),
     "Parameters to rank, each at ten times its value and at a tenth. A name may be a pattern."},
    {"importance.gates", AT(&s.importance.gates),
     "Gates to rank, each flagged true and false. A name may be a pattern."},

    {"time.steps", AT(&s.time.steps), "The number of equal steps from 0 to the mission time.",
     {1, 1e6}, with_points},
    {"time.points", AT(&s.time.points),
     "Instead of steps: increasing instants, in hours, up to the mission time.", kNotNegative},
    {"time.reliability", AT(&s.time.reliability),
     "Adds failure intensities, unreliability and PFH. The target must be coherent."},

    {"uncertainty.trials", AT(&s.uncertainty.trials), "The number of samples.", {2, 1e9}},
    {"uncertainty.sampling", AT(choice(s.uncertainty.sampling, kSamplings)),
     "How samples are drawn."},
    {"uncertainty.quantiles", AT(&s.uncertainty.quantiles), "The levels of the quantiles.",
     {0, 1, true, true}},
    {"uncertainty.bins", AT(&s.uncertainty.bins), "The number of bins in the histogram.", {1, 1e4}},

    {"mcs_bdd.share", AT(&s.mcs_bdd.share),
     "The share of the list's value that is treated by BDD; the tail gets the min-cut upper bound.",
     kFraction, unless_mcs_bdd},
    {"mcs_bdd.fussell_vesely_level", AT(&s.mcs_bdd.fussell_vesely_level),
     "An event whose Fussell-Vesely importance is above this is treated exactly.", kFraction,
     unless_mcs_bdd},
    {"mcs_bdd.unavailability_level", AT(&s.mcs_bdd.unavailability_level),
     "An event whose probability is above this is treated exactly.", kFraction, unless_mcs_bdd},
    {"mcs_bdd.success_cutoff", AT(&s.mcs_bdd.success_cutoff),
     "The probability cutoff of success modules. By default that of the cut sets, but at least "
     "1e-10 if they have one.", kFraction,
     unless_mcs_bdd},
    {"mcs_bdd.negligible", AT(&s.mcs_bdd.negligible),
     "The share of the value that one branch may leave to its own tail.", kFraction,
     unless_mcs_bdd},

    {"encoding", AT(&s.encoding),
     "The encoding of model and scenario files that are not Unicode and declare none, such as CP949, GBK, Shift_JIS or CP1251."},
    {"loops", AT(choice(s.loops, kLoops)),
     "What becomes of a cycle of gates. With break, a gate that meets itself is false on that path."},
    {"strict", AT(&s.strict), "Makes every warning an error."},

    {"limits.memory_mb", AT(&s.limits.memory_mb),
     "The memory that loading or one run may take, in MB. By default half of what the process may use.", {1, 1e9}},
    {"limits.seconds", AT(&s.limits.seconds), "The time that loading or one run may take. By default no limit.",
     {0, kInfinity, true}},
    {"limits.bounds_share", AT(&s.limits.bounds_share),
     "The share of the time limit that is kept for a proven interval, should the exact value be "
     "out of reach. With 0 no interval is sought, after any limit.", {0, 1, false, true}},

    {"ordering.plugin", AT(Key::Plugin{&s.ordering}), "An ordering or strategy plugin.", {},
     with_elimination},
    {"ordering.options", AT(Key::Options{&s.ordering}), "The options of that plugin.",
     {}, with_elimination},
    {"reordering.plugin", AT(Key::Plugin{&s.reordering}),
     "A plugin that improves live diagrams, such as sifting.", {}, with_elimination},
    {"reordering.options", AT(Key::Options{&s.reordering}), "The options of that plugin.",
     {}, unless_reordering},
    {"reordering.min_nodes", AT(&s.reordering_min_nodes), "The live nodes at the first reordering.",
     {0, kLargestInteger}, unless_reordering},
    {"collection.min_nodes", AT(&s.collection_min_nodes),
     "The nodes at the first garbage collection.", {0, kLargestInteger}},
    {"elimination.max_width", AT(&s.elimination_max_width),
     "The most signals in one table of an elimination. Wider tables are sliced, as are those that outgrow the memory.",
     {2, 32}, unless_elimination},
    {"plugin_paths", AT(Key::Paths{&s.plugin_paths}),
     "Folders to search for plugins, after the library's own."},
    {"seed", AT(&s.seed), "The seed of all random choices.", {0, kLargestInteger}},
    {"threads", AT(&s.threads), "How many threads to use; 0 for all the cores that the process may use. No result depends on it.",
     {0, 1024}}});
#undef AT

constexpr auto kSections = std::to_array<SettingsSection>({
    {"cut_sets", [](Settings& s) -> bool& { return s.cut_sets.on; },
     "Reports the minimal cut sets."},
    {"importance", [](Settings& s) -> bool& { return s.importance.on; },
     "Reports the importance measures that need no cut sets."},
    {"time", [](Settings& s) -> bool& { return s.time.on; },
     "Reports the unavailability over time, and its mean."},
    {"uncertainty", [](Settings& s) -> bool& { return s.uncertainty.on; },
     "Samples the model's deviates, and reports the spread of each value."}});
// clang-format on

}  // namespace

std::string_view name_of(MethodName method) { return kMethods[static_cast<size_t>(method)]; }
std::string_view name_of(Success success) { return kSuccesses[static_cast<size_t>(success)]; }
std::string_view name_of(CutSetEngine engine) {
  return kCutSetEngines[static_cast<size_t>(engine)];
}
std::string_view name_of(Sampling sampling) { return kSamplings[static_cast<size_t>(sampling)]; }

std::span<const SettingsKey> settings_keys() { return kKeys; }

const SettingsSection* section_named(std::string_view name) {
  const auto* found = std::ranges::find(kSections, name, &SettingsSection::name);
  return found != kSections.end() ? found : nullptr;
}

// One accessor serves reading and writing, so a reader has to cast.
bool is_on(const SettingsSection& section, const Settings& settings) {
  return section.on(const_cast<Settings&>(settings));
}

}  // namespace ftbdd

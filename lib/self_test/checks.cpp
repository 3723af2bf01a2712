// Each expected value was worked out from its reference, in exact or 40-digit arithmetic.
#include "self_test/checks.hpp"

#include "support/json.hpp"

namespace ftbdd::self_test {
namespace {

constexpr double kBridgeFails = 0.02152;
constexpr const char* kBridgeLaw = "2q^2 + 2q^3 - 5q^4 + 2q^5, q = 0.1";
constexpr double kBoardFails = 0.016608697419310568;
constexpr const char* kBoardLaw = "1 - sum over k of C(6,k)^2 k! q^k (1-q)^(36-k), q = 0.01";

void require(bool holds, const char* otherwise) {
  if (!holds) fail(FTBDD_ERROR_SELF_TEST, otherwise);
}

template <class T>
const T& present(const std::optional<T>& section) {
  require(section.has_value(), "the result lacks it");
  return section.value();
}

double any_value(const Result& result) { return result.value; }

double exact_value(const Result& result) {
  require(result.exact, "the value is not marked exact");
  return result.value;
}

double eliminated_value(const Result& result) {
  require(present(result.diagram).order.starts_with("elimination"), "no elimination was done");
  return exact_value(result);
}

auto value_proven_around(double truth) {
  return [truth](const Result& result) {
    const bool holds = result.exact || (present(result.bounds).lower <= truth &&
                                        truth <= present(result.bounds).upper);
    require(holds, "the proven interval misses the expected value");
    return result.value;
  };
}

double cut_set_count(const Result& result) {
  return parse_number(present(result.cut_sets).tally->count).value_or(kUndefined);
}

auto measure_of(const char* event, double Importance::*measure) {
  return [=](const Result& result) {
    for (const Importance& row : present(result.importance)) {
      if (row.name == event) return row.*measure;
    }
    return kUndefined;
  };
}

void add_engine_checks(std::vector<Check>& checks) {
  const auto add = [&](const char* settings, const auto& read, double tolerance) {
    checks.push_back({"board", settings, "probability", kBoardFails, kBoardLaw, read, tolerance});
  };
  add("{}", exact_value, 1e-12);
  add(R"({"engine": "bdd"})", exact_value, 1e-12);
  add(R"({"engine": "elimination"})", eliminated_value, 1e-12);
  add(R"({"engine": "elimination", "elimination.max_width": 10})", eliminated_value, 1e-12);
  // A fault tree goes first to the enclosure between two BDDs, and a sequence to conditioning.
  add(R"({"engine": "bounds", "tolerance": 1e-4})", value_proven_around(kBoardFails), 1e-4);
  constexpr double kDamage = 0.0347;
  checks.push_back(
      {"event tree", R"({"targets": "trip:damage", "engine": "bounds", "tolerance": 1e-4})",
       "frequency", kDamage, "0.5 (0.01 + 0.99 * 0.2 * 0.3)", value_proven_around(kDamage), 1e-4});
  for (const char* engine : {"bdd", "elimination"}) {
    checks.push_back({"bridge", cat(R"({"importance": true, "engine": ")", engine, "\"}"),
                      "MIF of the middle link", 0.0162, "2 q^2 (1-q)^2, q = 0.1",
                      measure_of("middle", &Importance::mif)});
  }
  for (const char* engine : {"bdd", "truncated-bdd", "zbdd"}) {
    checks.push_back(
        {"board", cat(R"({"cut_sets.cutoff": 1e-9, "cut_sets.engine": ")", engine, "\"}"),
         "minimal cut sets", 180, "12 lines, each with C(6,2) pairs", cut_set_count, 0});
  }
}

}  // namespace

std::vector<Check> library_checks() {
  std::vector<Check> checks{
      {"bridge", "{}", "probability", kBridgeFails, kBridgeLaw, exact_value},
      {"bridge", R"({"method": "rare-event"})", "rare-event sum", 0.022, "2q^2 + 2q^3, q = 0.1",
       any_value},
      {"bridge", R"({"method": "mcub"})", "min-cut upper bound", 0.0218592199,
       "1 - (1-q^2)^2 (1-q^3)^2, q = 0.1", any_value},
      {"bridge", R"({"method": "mcs-bdd", "mcs_bdd.share": 1})", "probability", kBridgeFails,
       kBridgeLaw, any_value},
      {"event tree", R"({"targets": "trip:bled"})", "frequency with a success", 0.0693,
       "0.5 * 0.99 * 0.2 * 0.7", exact_value},
      {"event tree", R"({"targets": "trip:bled", "method": "mcub", "success": "delete-term"})",
       "classical frequency", 0.1, "0.5 * 0.2", any_value},
      {"event tree", R"({"targets": "total"})", "all sequences together", 0.5,
       "the initiator's frequency", exact_value},
      {"components", R"({"targets": "diesels"})", "probability with a common cause", 0.026272,
       "0.02 + 0.98 * 0.08^2", exact_value},
      {"components", R"({"targets": "pump-a", "mission_time": 1000, "time": true})",
       "mean unavailability", 0.04837418035959573, "1 - (1 - exp(-x)) / x, x = 0.1",
       [](const Result& result) { return present(result.time).mean_unavailability; }, 1e-5},
      {"components",
       R"({"targets": "valves", "uncertainty": {"trials": 2000, "sampling": "latin-hypercube"}})",
       "mean of the samples", 0.03, "the mean of q^2 for q uniform from 0 to 0.3",
       [](const Result& result) { return present(result.uncertainty).mean; }, 1e-3},
      {"shared load", R"({"targets": "pumps", "mission_time": 100})", "probability",
       0.0009610128755457655, "1 - (b exp(-a) - a exp(-b)) / (b - a), a = 0.02, b = 0.1",
       exact_value, 1e-10}};
  add_engine_checks(checks);
  return checks;
}

Check plugin_check(const std::string& plugin, bool reorders) {
  const std::string settings = cat(
      R"({"engine": "bdd", )",
      reorders ? R"("reordering.min_nodes": 100, "reordering.plugin": )" : R"("ordering.plugin": )",
      json_quoted(plugin), '}');
  return {"board", settings, "probability", kBoardFails, kBoardLaw, exact_value};
}

}  // namespace ftbdd::self_test

// Seeded sequences of calls, many of them wrong. No call may crash or report an internal fault, and
// a handle must behave like a twin that received only the calls that succeeded.
#include <array>
#include <cmath>
#include <cstdlib>
#include <functional>
#include <memory>
#include <random>

#include "client.hpp"
#include "thinning.hpp"

using namespace client;

namespace {

constexpr std::array kNames{"a", "b", "c", "d", "e", "g", "h", "k", "tree", "", "\xFF"};
constexpr std::array kNumbers{0.0, 1e-9, 0.1, 0.25, 0.5, 0.9, 1.0, 2.0, -1.0, double{NAN}};
constexpr std::array kOperations{"mul", "exponential", "uniform-deviate", "system-mission-time",
                                 "min", "nonsense"};
constexpr std::array kValues{"true",
                             "false",
                             "null",
                             "0",
                             "1",
                             "3",
                             "0.5",
                             "-1",
                             "a",
                             "g",
                             "[]",
                             "[\"a\", \"/b\"]",
                             "mcub",
                             "rare-event",
                             "mcs-bdd",
                             "delete-term",
                             "simple",
                             "zbdd",
                             "truncated-bdd",
                             "weighted",
                             "sifting",
                             "{\"a\": true}"};

template <class Handle>
using Call = std::function<ftbdd_status(Handle*)>;

// From the library's own table, so that a new key is tried without a change here.
std::vector<std::string> keys_to_try() {
  Listing listing;
  Settings()(ftbdd_settings_list_keys, listing.receive());
  std::vector<std::string> keys;
  for (int32_t row = 0; row < listing.get<int32_t>(ftbdd_listing_rows, FTBDD_KEY_NAME); ++row) {
    const std::string key = listing.get<const char*>(ftbdd_listing_text, FTBDD_KEY_NAME, row);
    if (!key.starts_with("limits.")) keys.push_back(key);
  }
  return keys;
}

// The calls that succeeded and still count: a configuration replaces the settings before it.
struct History {
  std::vector<Call<ftbdd_analysis>> settings;
  std::vector<Call<ftbdd_analysis>> overrides;
};

class Tester {
 public:
  Tester(unsigned seed, const std::vector<std::string>& keys) : random_(seed), keys_(keys) {}

  // Returns how many runs succeeded.
  int play() {
    const Model model;
    const Model twin;
    for (const Model* each : {&model, &twin}) {
      formulas_ = {each->event("a", 0.1), each->event("b", 0.2), each->event("c", 0.3)};
      formulas_.push_back(each->gate("g", FTBDD_GATE_AT_LEAST, formulas_, 2));
      expressions_ = {each->number(0.25), each->number(0.5)};
    }
    for (int32_t calls = below(25); calls > 0; --calls) {
      const Call<ftbdd_model> call = model_call();
      if (succeeds(call(model), model)) ok(call(twin), twin);
      if (made_ != 0) made_for_->push_back(std::exchange(made_, 0));
    }
    const ftbdd_status checked = ftbdd_model_check(model, nullptr);
    CHECK(checked == ftbdd_model_check(twin, nullptr));
    if (!succeeds(checked, model)) return 0;
    succeeds(ftbdd_model_write_mef(model, nullptr, append_to, &scratch_, nullptr), model);
    return play_analysis(model, twin);
  }

 private:
  int32_t below(size_t end) { return static_cast<int32_t>(random_() % end); }
  template <class List>
  typename List::value_type any(const List& list) {
    return list[below(list.size())];
  }
  ftbdd_id any_id(const Ids& likely) {
    return likely.empty() || below(12) == 0 ? below(40) - 5 : any(likely);
  }
  Ids some(const Ids& likely, int32_t count, bool with_negations = false) {
    Ids ids;
    while (length(ids) < count)
      ids.push_back(any_id(likely) * (with_negations && below(4) == 0 ? -1 : 1));
    return ids;
  }

  static bool succeeds(ftbdd_status status, const void* handle) {
    const std::string message = ftbdd_message(handle);
    CHECK_MESSAGE(status != FTBDD_ERROR_INTERNAL, message);
    CHECK(message.empty() == (status == FTBDD_OK));
    return status == FTBDD_OK;
  }

  // Arrays are kept by value, and passed as pointers.
  template <class Handle, class... Parameters, class... Arguments>
  static Call<Handle> later(ftbdd_status (*function)(Handle*, Parameters...),
                            Arguments... arguments) {
    return [function, ... arguments = std::move(arguments)](Handle* handle) {
      return function(handle, pass(arguments)...);
    };
  }
  template <class T>
  static auto pass(const T& value) {
    if constexpr (std::is_class_v<T>) {
      return value.data();
    } else {
      return value;
    }
  }
  ftbdd_id* into(Ids& pool) {
    made_for_ = &pool;
    return &made_;
  }

  Call<ftbdd_model> model_call() {
    const char* name = any(kNames);
    const int32_t count = below(4);
    const Ids events = some(formulas_, count);
    const Ids literals = some(formulas_, count, true);
    const ftbdd_id expression = any_id(expressions_);
    const ftbdd_id formula = any_id(formulas_);
    const double number = any(kNumbers);
    const int32_t kind = below(15);
    switch (below(20)) {
      case 0: return later(ftbdd_model_refer, name, into(formulas_));
      case 1: return later(ftbdd_model_add_basic_event, name, number, into(formulas_));
      case 2:
        return later(ftbdd_model_add_event, name, kind % 4, kind < 8 ? expression : FTBDD_ID_TRUE,
                     into(formulas_));
      case 3: return later(ftbdd_model_add_number, number, into(expressions_));
      case 4:
        return later(ftbdd_model_add_expression, any(kOperations), some(expressions_, count), count,
                     into(expressions_));
      case 5:
        return later(ftbdd_model_add_parameter, name, expression, nullptr, into(expressions_));
      case 6:
        return later(ftbdd_model_add_substitution, name, formula, events, count, any_id(formulas_));
      case 7: return later(ftbdd_model_add_cut_set, name, nullptr, nullptr, literals, count);
      case 8:
        return later(ftbdd_model_add_ccf_group, name, "beta-factor", events, count, expression,
                     some(expressions_, 1), nullptr, 1);
      case 9:
        return later(ftbdd_model_add_group_shared_repair, name, events, count, number, 1.0,
                     kind % 3);
      case 10: return later(ftbdd_model_add_sequence, "tree", name, literals, count);
      case 11:
        return later(ftbdd_model_add_initiator, name, "tree", kind < 8 ? expression : formula);
      case 12:
        return later(ftbdd_model_add_step, "tree", kind, kind % 7 < 2 ? "" : name,
                     some(kind < 8 ? steps_ : formulas_, count), count, 0, into(steps_));
      case 13: return later(ftbdd_model_add_event_tree, name, any_id(steps_));
      case 14:
        return later(ftbdd_model_add_routine, FTBDD_ITEM_SEQUENCE + kind % 3, "tree", name,
                     any_id(steps_));
      case 15: return later(ftbdd_model_set_label, kind, name, any(kNames));
      default:
        return later(ftbdd_model_add_gate, name, kind % 12,
                     kind % 12 == FTBDD_GATE_AT_LEAST ? 2 : 0, 0, literals, count, into(formulas_));
    }
  }

  Call<ftbdd_analysis> configure_call(std::string& settings_so_far) {
    const Settings settings = settings_of(settings_so_far);
    for (int tries = 0; tries < 12; ++tries) {
      succeeds(ftbdd_settings_set(settings, any(keys_).c_str(), any(kValues)), settings);
    }
    std::string json;
    if (!succeeds(
            ftbdd_settings_write(settings, FTBDD_DOCUMENT_SETTINGS, nullptr, append_to, &json),
            settings)) {
      json = "{}";
    }
    const auto reread = std::make_shared<Settings>(settings_of(json));
    return [json, reread, &settings_so_far](ftbdd_analysis* analysis) {
      const ftbdd_status status = ftbdd_analysis_configure(analysis, *reread);
      if (status == FTBDD_OK) settings_so_far = json;
      return status;
    };
  }

  void read_at_random(const Results& results) {
    for (int reads = 0; reads < 40; ++reads) {
      std::array<double, 8> values{};
      const int32_t result = below(3) - 1;
      succeeds(ftbdd_results_numbers(results, result, 50 * below(27) + below(5), values.data(), 8),
               results);
    }
    const int32_t format = below(4);
    succeeds(ftbdd_results_write(results, format, format == FTBDD_FORMAT_CSV ? below(6) : 0,
                                 nullptr, append_to, &scratch_),
             results);
  }

  // The twin compiles afresh each time, so stale diagrams would show.
  bool compare_runs(const Analysis& analysis, const Model& model, const History& history) {
    Analysis twin;
    model(ftbdd_analysis_create, twin.receive());
    for (const Call<ftbdd_analysis>& call : history.settings) ok(call(twin), twin);
    for (const Call<ftbdd_analysis>& call : history.overrides) ok(call(twin), twin);
    Results results;
    Results expected;
    const ftbdd_status status = ftbdd_analysis_run(analysis, results.receive());
    REQUIRE(status == ftbdd_analysis_run(twin, expected.receive()));
    if (!succeeds(status, analysis)) return false;
    int32_t targets = 0;
    results(ftbdd_results_count, &targets, nullptr);
    for (int32_t i = 0; i < targets; ++i) {
      const auto value = results.get<double>(ftbdd_results_number, i, FTBDD_RESULT_VALUE, 0);
      const auto fresh = expected.get<double>(ftbdd_results_number, i, FTBDD_RESULT_VALUE, 0);
      if (!std::isnan(value) || !std::isnan(fresh)) CHECK(value == near(fresh));
    }
    read_at_random(results);
    return true;
  }

  int play_analysis(const Model& model, const Model& twin) {
    Analysis analysis;
    model(ftbdd_analysis_create, analysis.receive());
    History history;
    std::string settings = "{}";
    int runs = 0;
    for (int calls = 0; calls < 16; ++calls) {
      const int32_t choice = below(12);
      const char* name = any(kNames);
      const Call<ftbdd_analysis> call =
          choice < 4    ? configure_call(settings)
          : choice < 5  ? later(ftbdd_analysis_set_mission_time, any(kNumbers))
          : choice < 8  ? later(ftbdd_analysis_set_probability, name, any(kNumbers))
          : choice < 9  ? later(ftbdd_analysis_set_parameter, name, any(kNumbers))
          : choice < 10 ? later(ftbdd_analysis_reset_probability, name)
          : choice < 11 ? later(ftbdd_analysis_reset_parameter, name)
                        : later(ftbdd_analysis_reset);
      if (succeeds(call(analysis), analysis)) {
        if (choice < 4) history.settings.clear();
        (choice < 5 ? history.settings : history.overrides).push_back(call);
      }
      double value = 0;
      succeeds((choice % 4 == 0 ? ftbdd_analysis_get_parameter : ftbdd_analysis_get_probability)(
                   analysis, name, &value),
               analysis);
      if (below(8) == 0)
        succeeds(ftbdd_analysis_write_dot(analysis, name, 50, nullptr, append_to, &scratch_),
                 analysis);
      if (below(3) == 0 && compare_runs(analysis, twin, history)) ++runs;
    }
    return runs;
  }

  std::mt19937 random_;
  const std::vector<std::string>& keys_;
  Ids formulas_;
  Ids expressions_;
  Ids steps_;
  ftbdd_id made_ = 0;
  Ids* made_for_ = nullptr;
  std::string scratch_;
};

}  // namespace

// FTBDD_RANDOM_SEEDS asks for more than the usual number of sequences.
TEST_CASE("random call sequences") {
  const char* wanted = std::getenv("FTBDD_RANDOM_SEEDS");  // NOLINT(concurrency-mt-unsafe)
  const int seeds = wanted != nullptr ? std::stoi(wanted) : 300 / int{ftbdd::test::kThinning};
  const std::vector<std::string> keys = keys_to_try();
  int runs = 0;
  for (int seed = 0; seed < seeds; ++seed) {
    CAPTURE(seed);
    runs += Tester(seed, keys).play();
  }
  CHECK(runs > seeds);
}

// The library in another's process: limits, cancellation, small stacks, threads and locales.
#include <pthread.h>

#include <atomic>
#include <cfenv>
#include <clocale>
#include <cmath>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <locale>
#include <thread>

#include "client.hpp"
#include "thinning.hpp"

using namespace client;

namespace {

constexpr const char* kEverything =
    R"({"cut_sets": true, "importance.fussell_vesely": true, "gates": true,
    "time": {"steps": 5}, "uncertainty": {"trials": 200}, "mission_time": 720.5, "threads": 2})";

void check_still_usable(const Analysis& analysis) {
  ok(ftbdd_analysis_configure(analysis, settings_of(R"({"targets": "easy"})")), analysis);
  CHECK(number(run(analysis), "easy") == near(0.02));
}

// The gate "top" fails with half of the events: a small diagram, and too many cut sets to list.
Model majority_model(int32_t size) {
  Model model;
  Ids events;
  while (length(events) < size) events.push_back(model.event(std::to_string(events.size()), 0.5));
  model.gate("top", FTBDD_GATE_AT_LEAST, events, size / 2);
  return model;
}

// An ftbdd_progress_fn whose user is a std::string: the start of the phase in which to cancel.
int32_t cancel_in_phase(void* user, const char* phase, double /*fraction*/) {
  return std::string_view(phase).starts_with(*static_cast<std::string*>(user)) ? 1 : 0;
}

void on_small_stack(void (*work)()) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, size_t{1} << 20U);
  pthread_t thread{};
  const auto start = [](void* job) -> void* {
    CHECK_NOTHROW((*static_cast<void (**)()>(job))());
    return nullptr;
  };
  REQUIRE(pthread_create(&thread, &attributes, start, static_cast<void*>(&work)) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

// Gates alternate between AND and OR, each over a new event and the gate below. The top gate
// "shared" also has the event at the bottom, so that no gate under it is a module.
void solve_deep_chain() {
  constexpr int kDepth = 50'000;
  const Model model;
  const ftbdd_id bottom = model.event("bottom", 0.5);
  ftbdd_id gate = bottom;
  double if_failed = 1;
  double if_working = 0;
  for (int level = 0; level < kDepth; ++level) {
    const bool is_and = level % 2 == 0;
    const std::string name = std::to_string(level);
    const double p = is_and ? 0.9999 : 0.0001;
    gate = model.gate("g" + name, is_and ? FTBDD_GATE_AND : FTBDD_GATE_OR,
                      {gate, model.event("e" + name, p)});
    for (double* value : {&if_failed, &if_working})
      *value = is_and ? *value * p : p + (1 - p) * *value;
  }
  model.gate("modular", FTBDD_GATE_XOR, {gate, FTBDD_ID_FALSE});
  model.gate("shared", FTBDD_GATE_XOR, {gate, bottom});
  const Model reread;
  reread.load(model.mef());
  Analysis analysis;
  reread(ftbdd_analysis_take_model, analysis.receive());
  const Settings settings = settings_of(R"({"cut_sets.max_order": 3, "importance": true})");
  for (const bool shared : {false, true}) {
    const char* top = shared ? "shared" : "modular";
    settings(ftbdd_settings_set, "targets", top);
    ok(ftbdd_analysis_configure(analysis, settings), analysis);
    const Results results = run(analysis);
    CHECK(number(results, top) ==
          near(0.5 * ((shared ? 1 - if_failed : if_failed) + if_working), 1e-9));
    CHECK(number(results, top, FTBDD_CUT_SETS_COUNT) == (shared ? 4 : 3));
    if (shared) CHECK(!report(results, FTBDD_FORMAT_HTML).empty());
  }
}

}  // namespace

TEST_CASE("a limit gives its status, what did finish, and a usable analysis") {
  for (const ftbdd_status limit : {FTBDD_LIMIT_MEMORY, FTBDD_LIMIT_TIME}) {
    const Analysis analysis =
        analysis_of(hard_model(), limit == FTBDD_LIMIT_TIME
                                      ? R"({"limits": {"seconds": 2, "bounds_share": 0.05}})"
                                      : R"({"limits": {"memory_mb": 16, "bounds_share": 0}})");
    Results results;
    CHECK(ftbdd_analysis_run(analysis, results.receive()) == limit);
    CHECK(analysis.says(limit == FTBDD_LIMIT_TIME ? "limits.seconds" : "limits.memory_mb"));
    CHECK(number(results, "easy") == near(0.02));
    CHECK(number(results, "hard", FTBDD_RESULT_STATUS) == limit);
    CHECK(number(results, "hard", FTBDD_RESULT_IS_EXACT) == 0);
    check_still_usable(analysis);
  }
}

TEST_CASE("a cancelled control stops loading and checking until it is reset") {
  const Control control;
  const Model model = example("cooling.xml");
  ok(ftbdd_model_set_control(model, control));
  control(ftbdd_control_cancel);
  CHECK(ftbdd_model_load_file(model, example_path("plant.xml").c_str(), 0) == FTBDD_CANCELLED);
  CHECK(ftbdd_model_check(model, nullptr) == FTBDD_CANCELLED);
  control(ftbdd_control_reset);
  model(ftbdd_model_check, nullptr);
}

TEST_CASE("a load that meets a limit leaves the model as it was") {
  const Model model = small_model();
  const std::string before = model.mef();
  ok(ftbdd_model_set_limits(model, settings_of(R"({"limits.seconds": 1e-9})")), model);
  CHECK(ftbdd_model_load_file(model, example_path("plant.xml").c_str(), 0) == FTBDD_LIMIT_TIME);
  CHECK(ftbdd_model_load_buffer(model, "", int64_t{1} << 40U, nullptr, 0) ==
        FTBDD_ERROR_UNSUPPORTED);
  ok(ftbdd_model_set_limits(model, settings_of(R"({"limits.memory_mb": 1})")), model);
  const std::string padded = "<opsa-mef>" + std::string(size_t{2} << 20U, ' ') + "</opsa-mef>";
  CHECK(ftbdd_model_load_buffer(model, padded.data(), std::ssize(padded), nullptr, 0) ==
        FTBDD_LIMIT_MEMORY);
  CHECK(model.says("limits.memory_mb"));
  CHECK(model.mef() == before);
  model(ftbdd_model_set_limits, nullptr);
  model(ftbdd_model_load_file, example_path("plant.xml").c_str(), 0);
}

TEST_CASE("a cancellation reaches the phases that follow the building of diagrams") {
  const auto cancel_in = [](std::string phase, const Model& model, const char* settings,
                            ftbdd_status first_stop = FTBDD_CANCELLED) {
    CAPTURE(phase);
    const Control control;
    control(ftbdd_control_set_progress, cancel_in_phase, &phase);
    const Analysis analysis = analysis_of(model, settings);
    ok(ftbdd_analysis_set_control(analysis, control));
    Results results;
    CHECK(ftbdd_analysis_run(analysis, results.receive()) == first_stop);
    CHECK(ftbdd_analysis_run(analysis, results.receive()) == FTBDD_CANCELLED);
  };
  cancel_in("proving bounds", hard_model(), R"({"ordering.options.max_work": 1000})",
            FTBDD_LIMIT_WORK);
  cancel_in("finding cut sets", majority_model(60),
            R"({"cut_sets.list": 1e9, "limits": {"seconds": 60, "memory_mb": 2000}})");
  cancel_in("Fussell-Vesely", majority_model(140),
            R"({"importance.fussell_vesely": true, "threads": 1})");
}

TEST_CASE("a cancellation stops a report of millions of cut sets, and the old file stays") {
  const std::string path = FTBDD_SCRATCH_FOLDER "/cancelled.csv";
  std::ofstream(path) << "old";
  const Control control;
  std::string any_phase;
  control(ftbdd_control_set_progress, cancel_in_phase, &any_phase);
  const Results results = run(analysis_of(majority_model(24), R"({"cut_sets.list": 1})"));
  ok(ftbdd_results_set_control(results, control));
  CHECK(ftbdd_results_write(results, FTBDD_FORMAT_CSV, FTBDD_TABLE_CUT_SETS, path.c_str(), nullptr,
                            nullptr) == FTBDD_CANCELLED);
  CHECK(std::filesystem::file_size(path) == 3);
  results(ftbdd_results_set_control, nullptr);
  results(ftbdd_results_write, FTBDD_FORMAT_CSV, FTBDD_TABLE_RESULTS, path.c_str(), nullptr,
          nullptr);
  CHECK(std::filesystem::file_size(path) > 3);
}

TEST_CASE("a cancelled control stops even a run that has nothing left to build") {
  const Control control;
  const Analysis analysis = analysis_of(example("cooling.xml"));
  ok(ftbdd_analysis_set_control(analysis, control));
  run(analysis);
  control(ftbdd_control_cancel);
  Results results;
  CHECK(ftbdd_analysis_run(analysis, results.receive()) == FTBDD_CANCELLED);
}

TEST_CASE("the host's floating-point traps and rounding neither matter nor change") {
  const Model model;
  const std::vector arguments{model.event("a", 0), model.event("b", 0.3)};
  ok(ftbdd_model_add_gate(model, "top", FTBDD_GATE_AND, 0, 0, arguments.data(), 2, nullptr));
  const Analysis analysis = analysis_of(model, R"({"importance": true})");
  const std::string expected = report(run(analysis));
  constexpr int kTraps = FE_INVALID | FE_DIVBYZERO;
  std::fenv_t before;
  std::feholdexcept(&before);
  std::fesetround(FE_UPWARD);
  feenableexcept(kTraps);
  const std::string found = report(run(analysis));  // divides 0 by 0
  const bool kept = fegetexcept() == kTraps && std::fegetround() == FE_UPWARD;
  std::fesetenv(&before);
  CHECK(kept);
  CHECK(found == expected);
}

TEST_CASE("threads: another thread cancels each kind of long work") {
  const auto cancel_while_running = [](const Analysis& analysis) {
    const Control control;
    std::atomic<int> reports{0};
    const ftbdd_progress_fn count = [](void* user, const char* /*phase*/, double /*fraction*/) {
      ++*static_cast<std::atomic<int>*>(user);
      return 0;
    };
    control(ftbdd_control_set_progress, count, &reports);
    ok(ftbdd_analysis_set_control(analysis, control));
    std::thread canceller([&] {
      while (reports < 2) std::this_thread::sleep_for(std::chrono::milliseconds(1));
      ftbdd_control_cancel(control);
    });
    Results results;
    CHECK(ftbdd_analysis_run(analysis, results.receive()) == FTBDD_CANCELLED);
    reports = 2;
    canceller.join();
    CHECK(report(results).find("cancelled") != std::string::npos);
    control(ftbdd_control_reset);
  };
  for (const char* settings : {"{}", R"({"reordering.plugin": "sifting"})",
                               R"({"method": "mcs-bdd", "cut_sets.engine": "zbdd",
          "mcs_bdd": {"share": 1, "fussell_vesely_level": 0, "negligible": 0}})"}) {
    const Analysis analysis = analysis_of(hard_model(), settings);
    cancel_while_running(analysis);
    check_still_usable(analysis);
  }
  cancel_while_running(analysis_of(example("cooling.xml"), R"({"uncertainty.trials": 1e7})"));
  cancel_while_running(
      analysis_of(example("cooling.xml"), R"({"time": {"steps": 1e6, "reliability": true}})"));
}

TEST_CASE("threads: eight hosts get the same results as one") {
  const auto solve = [] {
    return report(run(analysis_of(example("cooling.xml"), kEverything))) +
           report(run(analysis_of(example("plant.xml"), R"({"compare": true})")));
  };
  std::vector<std::string> reports(8);
  std::vector<std::thread> hosts;
  for (std::string& each : reports) hosts.emplace_back([&] { CHECK_NOTHROW(each = solve()); });
  for (std::thread& host : hosts) host.join();
  const std::string alone = solve();
  for (const std::string& each : reports) CHECK(each == alone);
}

TEST_CASE("a model 50,000 gates deep runs on a 1 MB stack" *
          doctest::skip(ftbdd::test::kSkipsLongCases)) {
  on_small_stack(solve_deep_chain);
}

// NOLINTBEGIN(concurrency-mt-unsafe)
TEST_CASE("a decimal-comma locale changes nothing") {
  const auto documents = [] {
    const Model model = example("cooling.xml");
    const Results results = run(analysis_of(model, kEverything));
    std::string all = model.mef();
    for (int32_t format = 0; format <= FTBDD_FORMAT_HTML; ++format) all += report(results, format);
    return all;
  };
  const std::string expected = documents();
  setenv("LOCPATH", FTBDD_LOCALE_FOLDER, 1);
  if (std::setlocale(LC_ALL, "de_DE") == nullptr) {
    MESSAGE("SKIPPED: localedef could not build de_DE (Debian's package: locales)");
    return;
  }
  struct Comma : std::numpunct<char> {
    char do_decimal_point() const override { return ','; }
  };
  std::locale::global(std::locale(std::locale::classic(), new Comma));
  CHECK(std::to_string(0.5) == "0,500000");
  CHECK(documents() == expected);
  std::locale::global(std::locale::classic());
}
// NOLINTEND(concurrency-mt-unsafe)

// Fails the n-th allocation of a job, for many n. Each n repeats the job, so they are
// short.
#include <array>
#include <atomic>
#include <cstdlib>
#include <functional>
#include <new>

#include "client.hpp"

namespace {

constexpr auto kRelaxed = std::memory_order_relaxed;

std::atomic<int64_t> live_blocks{0};
std::atomic<int64_t> counted{0};
std::atomic<bool> counting{false};
int64_t first_failure = 0;
int64_t last_failure = 0;

void* allocate(size_t size) noexcept {
  if (counting.load(kRelaxed)) {
    const int64_t number = counted.fetch_add(1, kRelaxed);
    if (number >= first_failure && number <= last_failure) return nullptr;
  }
  live_blocks.fetch_add(1, kRelaxed);
  return std::malloc(size != 0 ? size : 1);
}

void* allocate_or_throw(size_t size) {
  void* block = allocate(size);
  if (block == nullptr) throw std::bad_alloc();
  return block;
}

void deallocate(void* block) noexcept {
  if (block != nullptr) live_blocks.fetch_sub(1, kRelaxed);
  std::free(block);
}

}  // namespace

void* operator new(size_t size) { return allocate_or_throw(size); }
void* operator new[](size_t size) { return allocate_or_throw(size); }
void* operator new(size_t size, const std::nothrow_t& /*tag*/) noexcept { return allocate(size); }
void* operator new[](size_t size, const std::nothrow_t& /*tag*/) noexcept { return allocate(size); }
void operator delete(void* block) noexcept { deallocate(block); }
void operator delete[](void* block) noexcept { deallocate(block); }
void operator delete(void* block, size_t /*size*/) noexcept { deallocate(block); }
void operator delete[](void* block, size_t /*size*/) noexcept { deallocate(block); }

using namespace client;

namespace {

// A call may report that memory ran out; it must then succeed when memory is back.
template <class Owner, class Function, class... Arguments>
void persist(const Owner& owner, Function function, Arguments... arguments) {
  counting = true;
  const ftbdd_status status = function(owner, arguments...);
  counting = false;
  if (status != FTBDD_LIMIT_MEMORY) return ok(status, owner);
  CHECK(!owner.message().empty());
  last_failure = -1;
  owner(function, arguments...);
}

// Results come even with a limit, and must not be overwritten by the second try.
ftbdd_status run_into(ftbdd_analysis* analysis, Results* results) {
  return ftbdd_analysis_run(analysis, results->receive());
}

// The size of the document that `write` gives.
template <class Owner, class Write>
double written(const Owner& owner, const Write& write) {
  const ftbdd_write_fn add = [](void* user, const char* /*bytes*/, int64_t size) {
    *static_cast<int64_t*>(user) += size;
    return 0;
  };
  int64_t bytes = 0;
  persist(owner, [&](const auto& handle) {
    bytes = 0;
    return write(handle, add, &bytes);
  });
  return static_cast<double>(bytes);
}

Results analyse(const Model& model, const char* json) {
  const Settings settings;
  Analysis analysis;
  Results results;
  double probability = 0;
  persist(settings, ftbdd_settings_load_json, json);
  persist(model, ftbdd_analysis_create, analysis.receive());
  persist(analysis, ftbdd_analysis_configure, static_cast<ftbdd_settings*>(settings));
  persist(analysis, run_into, &results);
  persist(analysis, ftbdd_analysis_get_probability, "grid", &probability);
  persist(analysis, ftbdd_analysis_set_probability, "grid", 2 * probability);
  persist(analysis, run_into, &results);
  return results;
}

double checksum(const Results& results) {
  return results.get<double>(ftbdd_results_number, 0, FTBDD_RESULT_VALUE, 0) +
         results.get<double>(ftbdd_results_number, 0, FTBDD_CUT_SETS_COUNT, 0);
}

double loading_job() {
  const Model model;
  persist(model, ftbdd_model_load_file, example_path("cooling.xml").c_str(), 0);
  return written(model, [](ftbdd_model* handle, ftbdd_write_fn write, void* user) {
    return ftbdd_model_write_mef(handle, nullptr, write, user, nullptr);
  });
}

double reporting_job(const Results& results) {
  double bytes = 0;
  for (int32_t format = 0; format <= FTBDD_FORMAT_HTML; ++format) {
    bytes += written(results, [&](ftbdd_results* handle, ftbdd_write_fn write, void* user) {
      return ftbdd_results_write(handle, format, 0, nullptr, write, user);
    });
  }
  return bytes;
}

double what_if_job(const Model& model) {
  const std::string_view rows = "scenario,a,b\nfirst,failed,0.5\nsecond,,working\n";
  const Analysis analysis = analysis_of(model);
  const double bytes =
      written(analysis, [&](ftbdd_analysis* handle, ftbdd_write_fn write, void* user) {
        return ftbdd_analysis_what_if_buffer(handle, rows.data(), std::ssize(rows), nullptr,
                                             FTBDD_FORMAT_CSV, nullptr, write, user, nullptr);
      });
  return bytes + number(run(analysis), "top");
}

double built_job() {
  const Model model;
  std::array<ftbdd_id, 5> id{};
  persist(model, ftbdd_model_add_basic_event, "grid", 0.1, id.data());
  persist(model, ftbdd_model_add_basic_event, "a pump with a long name", 0.2, &id[1]);
  persist(model, ftbdd_model_add_gate, "the first system", FTBDD_GATE_OR, 0, 0, id.data(), 2,
          &id[2]);
  persist(model, ftbdd_model_add_number, 2, &id[3]);
  persist(model, ftbdd_model_add_parameter, "frequency of trips", id[3], nullptr, &id[4]);
  persist(model, ftbdd_model_add_sequence, "tree", "lost", Ids{id[2], -id[1]}.data(), 2);
  persist(model, ftbdd_model_add_initiator, "trip", "tree", id[4]);
  return checksum(analyse(
      model, R"({"method": "mcs-bdd", "cut_sets.engine": "zbdd", "success": "delete-term"})"));
}

double manager_job() {
  Manager manager;
  persist(settings_of(R"({"reordering": {"plugin": "sifting", "min_nodes": 4}})"),
          ftbdd_manager_create, manager.receive());
  std::array<ftbdd_function, 12> variables{};
  for (int32_t v = 0; v < length(variables); ++v)
    persist(manager, ftbdd_manager_variable, v + 1, &variables[v]);
  ftbdd_function top = 0;
  Family family;
  persist(manager, ftbdd_manager_at_least, 5, variables.data(), length(variables), &top);
  persist(manager, ftbdd_manager_set_order, Ids{12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1}.data(), 12);
  persist(manager, ftbdd_manager_restrict, top, 3, &top);
  persist(manager, ftbdd_manager_prime_implicants, top, family.receive());
  return family.get<double>(ftbdd_family_count, 4, nullptr);
}

// FTBDD_ALLOCATION_FAILURES asks for more than the usual number of places.
void fail_everywhere(const std::function<double()>& job, int64_t usual_places) {
  const char* wanted = std::getenv("FTBDD_ALLOCATION_FAILURES");  // NOLINT(concurrency-mt-unsafe)
  const int64_t places = wanted != nullptr ? std::stoll(wanted) : usual_places;
  last_failure = -1;
  counted = 0;
  const double expected = job();
  const int64_t total = counted;
  REQUIRE(total > 50);
  int64_t turn = 0;
  for (int64_t place = 0; place < total; place += total / places + 1) {
    CAPTURE(place);
    first_failure = place;
    // Alternately a single failure, and memory that stays exhausted.
    last_failure = ++turn % 2 == 0 ? place : INT64_MAX;
    counted = 0;
    const int64_t before = live_blocks;
    const double value = job();
    const int64_t leaked = live_blocks - before;
    CHECK(value == near(expected));
    CHECK(leaked == 0);
  }
}

constexpr const char* kEverySection = R"({"cut_sets.list": 3, "importance.fussell_vesely": true,
    "time.steps": 2, "uncertainty.trials": 8, "threads": 2})";

}  // namespace

TEST_CASE("a failed allocation in loading or writing a model leaks nothing, and can be retried") {
  fail_everywhere(loading_job, 60);
}

TEST_CASE("a failed allocation in an analysis leaks nothing, and can be retried") {
  const Model model = example("cooling.xml");
  fail_everywhere([&] { return checksum(analyse(model, kEverySection)); }, 120);
}

TEST_CASE("a failed allocation in a report leaks nothing, and can be retried") {
  const Results results = run(analysis_of(example("cooling.xml"), kEverySection));
  fail_everywhere([&] { return reporting_job(results); }, 60);
}

TEST_CASE("a failed allocation in a what-if batch leaks nothing, and can be retried") {
  const Model model = small_model();
  fail_everywhere([&] { return what_if_job(model); }, 40);
}

TEST_CASE("a failed allocation while building leaks nothing, and can be retried") {
  fail_everywhere(built_job, 200);
}

TEST_CASE("a failed allocation in a manager leaks nothing, and can be retried") {
  fail_everywhere(manager_job, 200);
}

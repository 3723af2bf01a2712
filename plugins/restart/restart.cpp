// The restart strategy of Bouissou, Bruyère and Rauzy (1997): shuffle the arguments, order, try
// under a budget, and on failure try again with a budget that follows what was reached. An attempt
// that is ahead is resumed rather than thrown away.

#include <algorithm>
#include <array>

#include "common/kit.hpp"

namespace ftbdd::kit {
namespace {

constexpr std::array kOptions{
    option(FTBDD_OPTION_PLUGINS, "heuristics",
           R"(["depth-first", "arrangement", "arrangement",)"
           R"( {"plugin": "weighted", "options": {"first": "heaviest"}}, "arrangement",)"
           R"( {"plugin": "arrangement", "options": {"reverse": true}}, "weighted"])",
           "The ordering plugins that are tried in turn, again and again."),
    option(FTBDD_OPTION_INTEGER, "first_work", "10000",
           "The budget of the first attempt, beyond a share for the module's size.", 1, 1e15),
    option(FTBDD_OPTION_NUMBER, "growth", "2",
           "The least factor by which the budget grows after a failed round.", 1.1, 1000),
    option(FTBDD_OPTION_INTEGER, "max_work", "0",
           "Gives up once the budget would pass this; 0 for never.", 0, 1e18)};

class Restarter {
 public:
  Restarter(Host host, const ftbdd_plugin_graph& graph, uint64_t seed)
      : host_(host),
        random_(seed),
        heuristics_(static_cast<uint32_t>(host.option("heuristics"))),
        max_work_(host.option("max_work") > 0 ? host.option("max_work") : 1e18) {
    constexpr double kWorkPerArgument = 8;
    const double first_work = host.option("first_work");
    budget_ = first_work + std::min(kWorkPerArgument, first_work / 1000) *
                               graph.first_argument[graph.gate_count];
  }

  void run() {
    // The first heuristic goes alone, so that an easy module costs one cheap order.
    enter();
    if (advance(0, 1, budget_)) return;
    budget_ *= kSecondBudget;
    for (int round = 0;; ++round) {
      if (short_of_memory_ < kMemoryFailures) {
        for (size_t i = 0; i < kLeaders; ++i) enter();
        const size_t newcomers = field_.size() - kLeaders;
        if (advance(newcomers, field_.size(), round == 0 ? budget_ : budget_ / kLaggardShare)) return;
      }
      rank();
      if (advance(0, kLeaders, round == 0 ? 0 : budget_)) return;
      if (advance(kLeaders, field_.size(), round == 0 ? 0 : budget_ / kLaggardShare)) return;
      rank();
      if (field_.empty() && short_of_memory_ >= kMemoryFailures) return last_try();
      if (budget_ >= max_work_) throw Failure{FTBDD_LIMIT_WORK};
      grow_budget();
    }
  }

 private:
  struct Runner {
    uint32_t id;
    ftbdd_plugin_attempt attempt;
    ftbdd_plugin_outcome outcome;
  };

  static constexpr size_t kLeaders = 2;
  static constexpr size_t kField = 4;
  static constexpr double kLaggardShare = 4;
  static constexpr double kSecondBudget = 16;
  static constexpr int kMemoryFailures = 4;

  void enter(const ftbdd_plugin_attempt& attempt) {
    Runner& runner = field_.emplace_back(Runner{0, attempt, {}});
    runner.outcome.size = sizeof runner.outcome;
    Host::require(host_.services->start(host_.call, &attempt, &runner.id));
  }

  // The model's own order of arguments often means something, so each heuristic sees it once.
  void enter() {
    enter({sizeof(ftbdd_plugin_attempt), entered_ % heuristics_, "heuristics", nullptr,
           random_.next() >> 32U, entered_ >= heuristics_ ? 1 : 0});
    ++entered_;
  }

  // Advances the runners [first, end). True if one of them won.
  bool advance(size_t first, size_t end, double work) {
    std::vector<uint32_t> ids;
    for (size_t i = first; i < std::min(end, field_.size()); ++i) ids.push_back(field_[i].id);
    if (ids.empty() || work == 0) return false;
    Host::require(host_.services->advance(host_.call, ids.data(), static_cast<uint32_t>(ids.size()),
                                          static_cast<uint64_t>(std::min(work, max_work_))));
    for (Runner& runner : field_) {
      Host::require(host_.services->outcome(host_.call, runner.id, &runner.outcome));
      if (runner.outcome.state == FTBDD_ATTEMPT_WON) return true;
    }
    return false;
  }

  static bool is_ahead(const Runner& a, const Runner& b) {
    if (a.outcome.steps_done != b.outcome.steps_done) {
      return a.outcome.steps_done > b.outcome.steps_done;
    }
    return a.outcome.work_at_last_step < b.outcome.work_at_last_step;
  }

  // Sorts the field by progress, and drops the stragglers and those that ran out of memory.
  void rank() {
    std::ranges::stable_sort(field_, is_ahead);
    std::vector<Runner> kept;
    for (const Runner& runner : field_) {
      const bool alive = runner.outcome.state == FTBDD_ATTEMPT_OPEN;
      if (!alive && (short_of_memory_++ == 0 || is_ahead(runner, best_lost_))) best_lost_ = runner;
      if (alive && kept.size() < (short_of_memory_ > 0 ? 1 : kField)) {
        kept.push_back(runner);
      } else {
        Host::require(host_.services->drop(host_.call, runner.id));
      }
    }
    field_ = std::move(kept);
  }

  // The less of the module the leader has built, the more it will need.
  void grow_budget() {
    const double least = host_.option("growth");
    if (field_.empty()) return;
    const ftbdd_plugin_outcome& leader = field_.front().outcome;
    const double done =
        static_cast<double>(leader.steps_done + 1) / static_cast<double>(leader.step_count + 1);
    budget_ *= std::clamp(least / done, least, 2 * least);
  }

  // Attempts share the memory, so the best of those that ran out may yet fit alone.
  void last_try() {
    enter(best_lost_.attempt);
    if (advance(0, 1, max_work_)) return;
    const bool alive = field_.front().outcome.state == FTBDD_ATTEMPT_OPEN;
    throw Failure{alive ? FTBDD_LIMIT_WORK : FTBDD_LIMIT_MEMORY};
  }

  Host host_;
  Random random_;
  uint32_t heuristics_;
  double max_work_;
  double budget_;
  uint32_t entered_ = 0;
  std::vector<Runner> field_;
  int short_of_memory_ = 0;
  Runner best_lost_{};
};

constexpr ftbdd_plugin kPlugin = [] {
  ftbdd_plugin plugin = describe(
      "restart", "Races other orderings under growing budgets, shuffling each time.", kOptions);
  plugin.solve = [](const ftbdd_plugin_services* services, ftbdd_plugin_call* call,
                    const ftbdd_plugin_graph* graph, uint64_t seed) {
    return guarded([&] { Restarter({services, call}, *graph, seed).run(); });
  };
  return plugin;
}();

}  // namespace
}  // namespace ftbdd::kit

const ftbdd_plugin* ftbdd_plugin_entry() { return &ftbdd::kit::kPlugin; }

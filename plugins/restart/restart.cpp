// The restart strategy of Bouissou, Bruyère and Rauzy (1997): shuffle the arguments, order, try
// under a budget, and on failure try again with a budget that follows what was reached. An attempt
// that is ahead is resumed rather than thrown away.

#include <algorithm>
#include <array>
#include <cmath>

#include "common/kit.hpp"

namespace ftbdd::kit {
namespace {

constexpr std::array kOptions{
    option(
        FTBDD_OPTION_PLUGINS, "heuristics",
        R"([{"plugin": "depth-first", "options": {"visit": "events-first"}},)"
        R"( {"plugin": "arrangement", "options": {"starts": 3, "refinements": 2}}, "arrangement",)"
        R"( {"plugin": "weighted", "options": {"first": "heaviest"}},)"
        R"( {"plugin": "depth-first", "options": {"visit": "most-shared-first", "shallow_last": true}},)"
        R"( {"plugin": "arrangement", "options": {"reverse": true}}, "weighted",)"
        R"( {"plugin": "arrangement", "options": {"starts": 16, "refinements": 48}}])",
        "The ordering plugins that are tried in turn, again and again."),
    option(FTBDD_OPTION_INTEGER, "first_work", "3000",
           "The budget of the first attempt, beyond a share for the module's size.", 1, 1e15),
    option(FTBDD_OPTION_NUMBER, "growth", "2",
           "The least factor by which the budget grows after a failed round.", 1.1, 1000),
    option(FTBDD_OPTION_INTEGER, "max_work", "0",
           "Gives up once the budget would pass this; 0 for never.", 0, 1e18)};

class Restarter {
 public:
  Restarter(Host host, const ftbdd_plugin_graph& graph, uint64_t seed)
      : host_(host),
        seed_(seed),
        random_(seed),
        heuristics_(static_cast<uint32_t>(host.option("heuristics"))),
        max_work_(host.option("max_work") > 0 ? host.option("max_work") : 1e18) {
    constexpr double kWorkPerArgument = 8;  // what an easy module needs under any order
    const double first_work = host.option("first_work");
    budget_ = first_work +
              std::min(kWorkPerArgument, first_work / 300) * graph.first_argument[graph.gate_count];
  }

  void run() {
    // The first two heuristics go alone, one after the other. Most modules need no more, and then
    // a race would cost more in threads and memory than it could save.
    enter_next();
    if (advance({1})) return;
    budget_ *= kSecondBudget;
    enter_next();
    std::vector<double> shares{0, 1};
    while (!field_.empty()) {
      if (advance(shares)) return;
      if (budget_ >= max_work_) throw Failure{FTBDD_LIMIT_WORK};
      rank_field();
      grow_budget();
      for (int i = 0; i < kNewcomers && memory_failures_ < kMemoryFailures; ++i) enter_next();
      // The leader keeps one core busy, and the rest share the others.
      shares = {1, kSecondShare};
      shares.resize(field_.size(), kLaggardShare);
    }
    // Attempts share the memory, so the best of those that ran out may yet fit alone.
    enter(best_lost_.attempt);
    budget_ = max_work_;
    if (advance({1})) return;
    const bool alive = field_.front().outcome.state == FTBDD_ATTEMPT_OPEN;
    throw Failure{alive ? FTBDD_LIMIT_WORK : FTBDD_LIMIT_MEMORY};
  }

 private:
  struct Runner {
    uint32_t id;
    ftbdd_plugin_attempt attempt;
    ftbdd_plugin_outcome outcome;
    double handicap;
  };

  // Each round tries a few new orders beside the best old ones. The shares keep its cost within a
  // few times what the leader gets.
  static constexpr int kNewcomers = 2;
  static constexpr size_t kVeterans = 4;
  static constexpr double kSecondShare = 0.5;
  static constexpr double kLaggardShare = 0.25;
  // The second heuristic is dear to compute, and deserves a build of about that cost.
  static constexpr double kSecondBudget = 40;
  static constexpr int kMemoryFailures = 3;  // after so many, new orders would only fill it again

  void enter(const ftbdd_plugin_attempt& attempt) {
    Runner& runner = field_.emplace_back(Runner{0, attempt, {}, 0});
    runner.outcome.size = sizeof runner.outcome;
    Host::require(host_.services->start(host_.call, &attempt, &runner.id));
  }

  // The model's own order of arguments often means something, so each heuristic sees it once.
  void enter_next() {
    const uint64_t drawn = random_.next() >> 32U;
    enter({sizeof(ftbdd_plugin_attempt), entered_ % heuristics_, "heuristics", nullptr,
           entered_ == 0 ? seed_ : drawn, entered_ >= heuristics_ ? 1 : 0});
    ++entered_;
  }

  // Gives each runner its share of the budget. True if one of them won.
  bool advance(const std::vector<double>& shares) {
    std::vector<uint32_t> ids;
    std::vector<uint64_t> work;
    for (size_t i = 0; i < field_.size(); ++i) {
      if (shares[i] == 0) continue;
      ids.push_back(field_[i].id);
      work.push_back(static_cast<uint64_t>(std::ceil(shares[i] * std::min(budget_, max_work_))));
    }
    Host::require(host_.services->advance(host_.call, ids.data(), work.data(),
                                          static_cast<uint32_t>(ids.size())));
    for (Runner& runner : field_) {
      Host::require(host_.services->outcome(host_.call, runner.id, &runner.outcome));
      if (runner.outcome.state == FTBDD_ATTEMPT_WON) return true;
    }
    return false;
  }

  // Budgets differ, so a runner is judged against the least work in which any has come as far. One
  // that has long been stuck in a step may be stuck for good.
  double handicap_of(const ftbdd_plugin_outcome& outcome) const {
    const auto work_before = [](uint64_t work) { return static_cast<double>(work) + 1; };
    const uint64_t done = outcome.steps_done;
    const double at_last_step = done == 0 ? 1 : work_before(outcome.work_by_step[done - 1]);
    double ratio = done == 0 ? 1 : at_last_step / work_before(record_[done - 1]);
    if (done < record_.size()) {
      ratio = std::max(ratio, work_before(outcome.work) / work_before(record_[done]));
    }
    return ratio * work_before(outcome.work) / at_last_step;
  }

  // Sorts the field, and drops the stragglers and those that ran out of memory.
  void rank_field() {
    for (const Runner& runner : field_) {
      const ftbdd_plugin_outcome& outcome = runner.outcome;
      if (outcome.state != FTBDD_ATTEMPT_OPEN) continue;
      record_.resize(std::max<size_t>(record_.size(), outcome.steps_done), UINT64_MAX);
      for (size_t step = 0; step < outcome.steps_done; ++step) {
        record_[step] = std::min(record_[step], outcome.work_by_step[step]);
      }
    }
    for (Runner& runner : field_) {
      const bool alive = runner.outcome.state == FTBDD_ATTEMPT_OPEN;
      runner.handicap = alive ? handicap_of(runner.outcome) : INFINITY;
      if (alive) continue;
      if (memory_failures_++ == 0 || runner.outcome.steps_done > best_lost_.outcome.steps_done) {
        best_lost_ = runner;
      }
    }
    std::ranges::stable_sort(field_, {}, &Runner::handicap);
    while (!field_.empty() && (field_.size() > (memory_failures_ > 0 ? 1 : kVeterans) ||
                               std::isinf(field_.back().handicap))) {
      Host::require(host_.services->drop(host_.call, field_.back().id));
      field_.pop_back();
    }
  }

  // The less of the module has been built, the more it will need.
  void grow_budget() {
    if (field_.empty()) return;
    const double least = host_.option("growth");
    const double done = static_cast<double>(record_.size() + 1) /
                        static_cast<double>(field_.front().outcome.step_count + 1);
    budget_ *= std::clamp(least / done, least, 2 * least);
  }

  Host host_;
  uint64_t seed_;
  Random random_;
  uint32_t heuristics_;
  double max_work_;
  double budget_;
  uint32_t entered_ = 0;
  std::vector<Runner> field_;
  std::vector<uint64_t> record_;  // by step: the least work in which any attempt has finished it
  int memory_failures_ = 0;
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

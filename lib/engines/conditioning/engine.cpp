#include "engines/conditioning/engine.hpp"

#include <cmath>

#include "engines/conditioning/company.hpp"
#include "engines/conditioning/conditioned.hpp"
#include "logic/cone.hpp"
#include "support/error.hpp"

namespace ftbdd {
namespace conditioning {
namespace {

// Coarse enough to take milliseconds, and fine enough to tell good signals from bad.
constexpr double kFirstThreshold = 1e-6;

class Conditioning : public Prover {
 public:
  Conditioning(std::vector<Formula> formulas, const ProofTask& task)
      : Prover(std::move(formulas)),
        graph_(task.problem.graph),
        instances_(task.instances),
        node_count_(nodes_under(graph_, roots()).size()),
        estimates_(roots().size()) {}

  Estimate estimate(uint32_t root) const override { return estimates_[root]; }
  std::shared_ptr<const Approximation> approximation() const override { return best_; }

  Work next_step(const Aim& aim) const override {
    if (is_spent_) return kAnyWork;
    if (is_outdated_) return runners_[0].work;
    // Most choices of signals fail, each at the limit.
    if (runners_.empty()) return (failed_starts_ == 0 ? 1 : 8) * first_limit();
    constexpr double kMostWork = 1e18;  // that can be counted
    const Pruning next = pruning_for(aim);
    double work = 0;
    for (const Runner& runner : runners_for(next)) work += expected_work(runner, next);
    return static_cast<Work>(std::min(work, kMostWork));
  }

  Work advance(const Aim& aim, const Valuation& valuation, const Budget& budget) override {
    work_ = 0;
    const Stop stop = until_stopped([&] {
      if (std::exchange(is_outdated_, false)) return repeat(valuation, budget);
      runners_.empty() ? begin(valuation, budget) : go_on(pruning_for(aim), valuation, budget);
    });
    if (stop.status == FTBDD_LIMIT_MEMORY) {
      // A shorter step may still fit.
      constexpr double kShortestStep = 0.2;
      longest_step_ = std::sqrt(pruning_for(aim).threshold / pruning_.threshold);
      is_spent_ = runners_.empty() || longest_step_ > kShortestStep;
    }
    if (stop) stop.raise();
    return work_;
  }

  std::unique_ptr<Prover> copy() const override { return std::make_unique<Conditioning>(*this); }

  // What was pruned may matter now. So the next step repeats the last under these probabilities.
  bool revalue(const Valuation& valuation, const Budget& budget) override {
    if (!best_) return false;
    estimates_ = best_->evaluate(valuation, budget);
    runners_.resize(std::min<size_t>(runners_.size(), 1));
    is_outdated_ = !runners_.empty();
    is_spent_ = false;
    return true;
  }

 private:
  // One choice of signals, and how it did in the last step.
  struct Runner {
    std::shared_ptr<const Layout> layout;
    double width = 1;  // the mean over the roots
    Work work = 0;
    // The powers of the threshold by which the width falls and the work grows. Typical at first.
    double narrowing = 0.65;
    double growth = 0.4;

    // The lower the better: four times the work halves the width twice over.
    double merit() const { return std::sqrt(width) * static_cast<double>(work); }
  };

  Pruning pruning_for(const Aim& aim) const {
    // Aims a little past the mark, since a near miss costs the whole step again.
    constexpr double kMargin = 0.85;
    constexpr double kLeastThreshold = 1e-290;  // below it, weights underflow
    const double narrowing = runners_.empty() ? 1 : runners_[0].narrowing;
    const auto factor_for = [&](double ratio) {
      return ratio < 1 ? std::pow(kMargin * ratio, 1 / narrowing) : 1;
    };
    Pruning next = pruning_;
    double factor = factor_for(aim.of_values);
    // A step that cannot be the last only learns the way, so it leaves a long one after it.
    if (factor < longest_step_) {
      factor = std::clamp(std::pow(factor, 1.0 / 3), longest_step_, std::sqrt(longest_step_));
    }
    if (aim.of_importance < 1) {
      // The events that need it most are common causes, of about this probability.
      constexpr double kRare = 1e-6;
      const double wanted = std::max(pruning_.floor, kRare) / factor_for(aim.of_importance);
      next.floor = std::min(wanted, 1.0);
      factor = std::min(factor, std::max(next.floor / wanted, longest_step_));
    }
    next.threshold *= factor;
    if (next.threshold < kLeastThreshold) next.threshold = 0;
    return next;
  }

  double expected_work(const Runner& runner, const Pruning& next) const {
    constexpr double kCostOfFloor = 4;
    const double factor = next.threshold > 0 ? pruning_.threshold / next.threshold : 1;
    return static_cast<double>(runner.work) * std::pow(factor, runner.growth) *
           (next.floor > pruning_.floor ? kCostOfFloor : 1);
  }

  // Runners that are close behind stay in the race only while its steps are short.
  std::span<const Runner> runners_for(const Pruning& next) const {
    constexpr double kTellingWork = 4e6;
    const bool is_short = expected_work(runners_[0], next) <= kTellingWork;
    return std::span(runners_).first(is_short ? runners_.size() : 1);
  }

  void begin(const Valuation& valuation, const Budget& budget) {
    constexpr Work kWorkPerNode = 200;  // to propose the signals
    const auto plant =
        std::make_shared<const Plant>(graph_, roots(), instances_, valuation, budget);
    work_ += kWorkPerNode * plant->graph.size();
    is_spent_ = std::ranges::any_of(plant->rough, [](double each) { return std::isnan(each); });
    if (is_spent_) return;
    const std::vector<Storeys> proposals = propose_storeys(*plant, budget);
    longest_step_ = kLongestStep;
    // What has no signals to speak of may be too much even at the first threshold.
    constexpr std::array kThresholds{kFirstThreshold, kFirstThreshold, kFirstThreshold, 1e-3, 0.5};
    Heat heat{{kThresholds[failed_starts_], 0, first_limit()}};
    const auto enter = [&](const Storeys& storeys) {
      return try_within_limit(heat, [&] {
        auto layout = std::make_shared<const Layout>(plant, storeys, heat.pruning.limit, budget);
        work_ += layout->work;
        run({std::move(layout)}, heat, valuation, budget);
      });
    };
    std::vector<std::pair<const Storeys*, Work>> stopped;  // each with its limit
    for (const Storeys& storeys : proposals) {
      const Work limit = heat.pruning.limit;
      if (!enter(storeys)) stopped.emplace_back(&storeys, limit);
    }
    // Good signals can take longer to lay out than poor ones, and the first limit is a guess. So no
    // choice is given up before it has had most of the work that the leader allows.
    for (const auto& [storeys, limit] : stopped) {
      if (heat.runners.empty() || limit + limit / 2 >= heat.allowed) continue;
      heat.pruning.limit = heat.allowed;
      enter(*storeys);
    }
    if (!heat.runners.empty()) return finish(std::move(heat));
    is_spent_ = failed_starts_ + 1 == kThresholds.size();
    failed_starts_ += is_spent_ ? 0 : 1;
  }

  // Good signals need about half of this on a plant, and a tree that has none wastes little.
  Work first_limit() const {
    constexpr Work kLeast = 30'000;
    constexpr Work kPerNode = 100;
    constexpr Work kPerRoot = 4000;  // to find its clusters, and for its diagram over them
    return (kLeast + kPerNode * node_count_ + kPerRoot * roots().size())
           << 2 * std::min<size_t>(failed_starts_, 2);
  }

  void go_on(Pruning next, const Valuation& valuation, const Budget& budget) {
    // The work can grow much faster than it has so far, and other engines wait meanwhile.
    constexpr double kMostSurprise = 16;
    constexpr double kLeastLimit = 2e6;
    constexpr double kMostWork = 1e18;
    const double limit = kMostSurprise * expected_work(runners_[0], next) + kLeastLimit;
    next.limit = static_cast<Work>(std::min(limit, kMostWork));
    Heat heat{next};
    for (const Runner& runner : runners_for(next)) {
      try_within_limit(heat, [&] { run(runner, heat, valuation, budget); });
    }
    if (!heat.runners.empty()) return finish(std::move(heat));
    runners_.resize(1);
    runners_[0].growth = 1;
    runners_[0].work *= 2;  // so that some limit will do
    longest_step_ = std::min(std::sqrt(longest_step_), 0.1);
  }

  // If that takes far longer than before, the signals no longer suit, and others are sought.
  void repeat(const Valuation& valuation, const Budget& budget) {
    constexpr Work kMostGrowth = 4;
    Heat heat{pruning_};
    heat.pruning.limit = kMostGrowth * runners_[0].work + first_limit();
    try_within_limit(heat, [&] { run(runners_[0], heat, valuation, budget); });
    heat.runners.empty() ? runners_.clear() : finish(std::move(heat));
  }

  // One step of all the runners, and the best of it.
  struct Heat {
    Pruning pruning;
    std::vector<Runner> runners{};
    std::shared_ptr<const Conditioned> best{};
    std::vector<Estimate> estimates{};
    Work allowed = kAnyWork;  // a runner that needs more than this will not catch up with the best
  };

  bool try_within_limit(const Heat& heat, const std::function<void()>& job) {
    const Stop stop = until_stopped(job);
    if (stop.status == FTBDD_LIMIT_WORK) work_ += heat.pruning.limit;
    if (stop && stop.status != FTBDD_LIMIT_WORK) stop.raise();
    return !stop;
  }

  void run(Runner runner, Heat& heat, const Valuation& valuation, const Budget& budget) {
    auto made = std::make_shared<const Conditioned>(runner.layout, valuation, heat.pruning, budget);
    std::vector<Estimate> estimates = made->evaluate(valuation, budget);
    work_ += made->work();
    const Runner before = runner;
    runner.work = made->work() + 1;
    runner.width = 0;
    for (const Estimate& each : estimates) {
      runner.width += each.bounds.width() / static_cast<double>(estimates.size());
    }
    const double step = std::log(pruning_.threshold / heat.pruning.threshold);
    if (before.work > 0 && step > 1 && runner.width > 0) {
      const double more = static_cast<double>(runner.work) / static_cast<double>(before.work);
      runner.narrowing = std::clamp(std::log(before.width / runner.width) / step, 0.1, 1.0);
      runner.growth = std::clamp(std::log(more) / step, 0.1, 1.0);
    }
    const auto is_better = [&](const Runner& other) { return runner.merit() < other.merit(); };
    if (std::ranges::all_of(heat.runners, is_better)) {
      heat.best = std::move(made);
      heat.estimates = std::move(estimates);
      heat.allowed = 2 * (runner.work + runner.layout->work);
      heat.pruning.limit = std::min(heat.pruning.limit, heat.allowed);
    }
    heat.runners.push_back(std::move(runner));
  }

  void finish(Heat heat) {
    constexpr double kCloseBehind = 1.5;
    constexpr size_t kMostRunners = 3;
    constexpr double kAlike = 0.1;  // widths that differ by less come from much the same signals
    std::ranges::stable_sort(heat.runners, {}, &Runner::merit);
    const double worst = kCloseBehind * heat.runners[0].merit();
    runners_.clear();
    for (Runner& runner : heat.runners) {
      if (runners_.size() == kMostRunners || runner.merit() > worst) break;
      const auto is_alike = [&](const Runner& better) {
        return std::abs(better.width - runner.width) <= kAlike * better.width;
      };
      if (std::ranges::none_of(runners_, is_alike)) runners_.push_back(std::move(runner));
    }
    pruning_ = heat.pruning;
    best_ = std::move(heat.best);
    estimates_ = std::move(heat.estimates);
    is_spent_ = pruning_.threshold == 0;
  }

  // It takes about twenty times the work of the step before.
  static constexpr double kLongestStep = 3e-4;

  const Graph& graph_;
  const Instances& instances_;
  size_t node_count_;
  size_t failed_starts_ = 0;
  std::vector<Runner> runners_;  // the best first; none before the first step
  Pruning pruning_{kFirstThreshold};
  double longest_step_ = kLongestStep;  // the least factor on the threshold
  std::shared_ptr<const Conditioned> best_;
  std::vector<Estimate> estimates_;
  bool is_outdated_ = false;  // pruned under other probabilities
  bool is_spent_ = false;
  Work work_ = 0;  // of this step
};

}  // namespace
}  // namespace conditioning

Provers start_conditioning(const ProofTask& task) {
  Provers provers;
  for (std::vector<Formula>& formulas :
       conditioning::group_by_supports(task.problem.graph, task.goals, task.budget)) {
    provers.push_back(std::make_unique<conditioning::Conditioning>(std::move(formulas), task));
  }
  return provers;
}

}  // namespace ftbdd

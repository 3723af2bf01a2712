#include "compile/race.hpp"

#include <algorithm>
#include <deque>
#include <numeric>

#include "compile/block_graph.hpp"
#include "compile/chain.hpp"
#include "compile/eliminator.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

// The attempts at one module. Everything that a strategy sees is counted in work, so the same
// attempt wins however the threads are scheduled.
class Race : public Arena {
 public:
  struct Attempt {
    const Plugin* plugin = nullptr;
    uint64_t seed = 0;
    bool shuffle = false;
    std::vector<uint32_t> order;
    std::unique_ptr<Builder> builder;
    ftbdd_plugin_outcome outcome{};
    uint64_t work_limit = 0;
    bool finished = false;
    bool dropped = false;
  };

  // Without `inputs` nothing is built, and the race only gathers the orders that are tried.
  Race(const Module& module, std::optional<std::span<const InputUse>> inputs,
       const CompileOptions& options, const Budget& budget, Eliminator* rival = nullptr)
      : module_(module),
        inputs_(inputs),
        options_(options),
        budget_(budget),
        graph_(module),
        rival_(rival) {}

  void run() {
    const Plugin& plugin = *options_.ordering;
    if (plugin.kind() == PluginKind::kStrategy) {
      call_strategy(plugin, graph_.view(), options_.seed, *this, budget_);
      if (winner_ == nullptr) blame("returned before any attempt had won");
      return;
    }
    add_attempt(&plugin, options_.seed, false);
    advance(std::array{0U}, std::array{UINT64_MAX});
    if (winner_ == nullptr) out_of_memory_.raise();
  }

  uint32_t start(const ftbdd_plugin_attempt& request) override {
    if (request.option != nullptr) {
      add_attempt(&options_.ordering->listed(request.option, request.plugin), request.seed,
                  request.shuffle != 0);
    } else {
      if (request.order == nullptr) blame("started an attempt with neither a plugin nor an order");
      const std::span order(request.order, module_.block_count());
      check_order(*options_.ordering, order);
      add_attempt(options_.ordering, request.seed, false).order.assign(order.begin(), order.end());
    }
    return static_cast<uint32_t>(attempts_.size() - 1);
  }

  void advance(std::span<const uint32_t> ids, std::span<const uint64_t> work) override {
    std::vector<Attempt*> running;
    uint64_t most_work = 0;
    for (size_t i = 0; i < ids.size(); ++i) {
      Attempt* attempt = &attempt_with(ids[i]);
      const bool listed = std::ranges::find(running, attempt) != running.end();
      if (listed || attempt->outcome.state != FTBDD_ATTEMPT_OPEN) continue;
      running.push_back(attempt);
      attempt->work_limit = std::min(work[i], options_.work_limit);
      most_work = std::max(most_work, work[i]);
    }
    if (winner_ != nullptr || running.empty()) return;
    budget_.check();
    if (rival_ != nullptr && rival_->beats(work_ahead(running))) {
      fail(FTBDD_LIMIT_WORK, "elimination is cheaper");
    }
    inputs_ ? run_side_by_side(running) : gather_orders(running, most_work);
    if (winner_ != nullptr) {
      winner_->outcome.state = FTBDD_ATTEMPT_WON;
    } else if (inputs_ && most_work >= options_.work_limit && options_.work_limit != UINT64_MAX) {
      fail(FTBDD_LIMIT_WORK, "no order was found within the work limit");
    }
  }

  ftbdd_plugin_outcome outcome(uint32_t id) override { return attempt_with(id).outcome; }

  void drop(uint32_t id) override {
    Attempt& attempt = attempt_with(id);
    attempt.dropped = true;
    if (&attempt != winner_) attempt.builder.reset();
  }

  // The winner or else, if any is alive, the attempt that came furthest. Frees the others.
  const Attempt* keep_best() {
    const Attempt* best = winner_;
    for (const Attempt& attempt : attempts_) {
      if (winner_ != nullptr || !attempt.builder) continue;
      if (best == nullptr || attempt.outcome.steps_done > best->outcome.steps_done) {
        best = &attempt;
      }
    }
    for (Attempt& attempt : attempts_) {
      if (&attempt != best) attempt.builder.reset();
    }
    return best;
  }
  void drop_all() {
    for (Attempt& attempt : attempts_) attempt.builder.reset();
  }
  std::vector<std::vector<uint32_t>> orders(size_t wanted) {
    orders_wanted_ = wanted;
    const Stop stop = until_stopped([&] { run(); });
    if (stop && (stop.status != FTBDD_LIMIT_WORK || orders_.empty())) stop.raise();
    return std::move(orders_);
  }
  uint32_t attempt_count() const { return static_cast<uint32_t>(attempts_.size()); }

 private:
  [[noreturn]] void blame(std::string_view fault) const {
    fail(FTBDD_ERROR_PLUGIN, "the plugin '", options_.ordering->entry().name, "' ", fault);
  }

  Attempt& attempt_with(uint32_t id) {
    if (id >= attempts_.size() || attempts_[id].dropped)
      blame("used an attempt that does not exist");
    return attempts_[id];
  }

  Attempt& add_attempt(const Plugin* plugin, uint64_t seed, bool shuffle) {
    Attempt& attempt = attempts_.emplace_back();
    attempt.plugin = plugin;
    attempt.seed = seed;
    attempt.shuffle = shuffle;
    attempt.outcome.size = sizeof attempt.outcome;
    attempt.outcome.step_count = Builder::step_count(module_);
    return attempt;
  }

  // A strategy may allow any amount, so no more is expected than a multiple of the work so far.
  double work_ahead(const std::vector<Attempt*>& running) const {
    constexpr double kMostGrowth = 8;
    double spent = 0;
    for (const Attempt& attempt : attempts_) spent += static_cast<double>(attempt.outcome.work);
    double allowed = 0;
    for (const Attempt* attempt : running) {
      allowed += static_cast<double>(attempt->work_limit -
                                     std::min(attempt->work_limit, attempt->outcome.work));
    }
    return std::min(allowed, kMostGrowth * spent);
  }

  void make_order(Attempt& attempt) const {
    if (!attempt.order.empty()) return;
    std::optional<BlockGraph> shuffled;
    if (attempt.shuffle) shuffled.emplace(graph_).shuffle(attempt.seed);
    attempt.order = call_ordering(*attempt.plugin, (shuffled ? *shuffled : graph_).view(),
                                  attempt.seed, budget_);
  }

  // The strategy sees attempts that get nowhere, until enough orders are known.
  void gather_orders(const std::vector<Attempt*>& running, uint64_t work) {
    constexpr uint64_t kPatience = uint64_t{1} << 32U;
    parallel_for(budget_, running.size(), [&](size_t at) { make_order(*running[at]); });
    for (const Attempt* attempt : running) {
      if (std::ranges::find(orders_, attempt->order) == orders_.end())
        orders_.push_back(attempt->order);
    }
    if (orders_.size() < orders_wanted_ && work < kPatience && ++rounds_ < 4 * orders_wanted_)
      return;
    winner_ = running.front();
  }

  void run_side_by_side(const std::vector<Attempt*>& running) {
    std::atomic<uint64_t> least_finished = UINT64_MAX;
    parallel_for(budget_, running.size(),
                 [&](size_t index) { run_one(*running[index], least_finished); });
    for (Attempt* attempt : running) {
      if (winner_ == nullptr && attempt->finished && attempt->outcome.work == least_finished) {
        winner_ = attempt;
      }
    }
  }

  void run_one(Attempt& attempt, std::atomic<uint64_t>& least_finished) {
    const uint64_t work = attempt.work_limit;
    constexpr uint64_t kSlice = 16384;
    ftbdd_plugin_outcome& outcome = attempt.outcome;
    const Stop stop = until_stopped([&] {
      if (!attempt.builder) {
        make_order(attempt);
        attempt.builder =
            std::make_unique<Builder>(module_, *inputs_, attempt.order, options_.upkeep, budget_);
      }
      Builder& builder = *attempt.builder;
      while (!attempt.finished && builder.work() < work && builder.work() <= least_finished) {
        attempt.finished = builder.advance(std::min(work, builder.work() + kSlice));
        outcome.work = builder.work();
        outcome.nodes = builder.nodes();
        outcome.steps_done = builder.work_by_step().size();
        outcome.work_by_step = builder.work_by_step().data();
        if (attempt.finished) break;
        budget_.set_progress("building diagrams", static_cast<double>(outcome.steps_done) /
                                                      static_cast<double>(outcome.step_count));
      }
    });
    if (stop && stop.status != FTBDD_LIMIT_MEMORY) stop.raise();
    if (stop) {
      attempt.builder.reset();
      outcome.work_by_step = nullptr;
      outcome.state = FTBDD_ATTEMPT_OUT_OF_MEMORY;
      if (attempt.plugin == options_.ordering && attempts_.size() == 1) out_of_memory_ = stop;
    }
    uint64_t least = least_finished;
    while (attempt.finished && outcome.work < least &&
           !least_finished.compare_exchange_weak(least, outcome.work)) {
    }
  }

  const Module& module_;
  std::optional<std::span<const InputUse>> inputs_;
  const CompileOptions& options_;
  const Budget& budget_;
  BlockGraph graph_;
  Eliminator* rival_;
  std::deque<Attempt> attempts_;
  Attempt* winner_ = nullptr;
  std::vector<std::vector<uint32_t>> orders_;
  size_t orders_wanted_ = 0;
  size_t rounds_ = 0;
  Stop out_of_memory_;  // what ended a lone attempt
};

// One gate is symmetric in its arguments, so every order is as good as any other.
bool needs_no_order(const Module& module) { return module.gates.size() <= 1; }

std::vector<uint32_t> given_order(const Module& module) {
  std::vector<uint32_t> order(module.block_count());
  std::iota(order.begin(), order.end(), 0U);
  return order;
}

}  // namespace

ModuleDiagram build_module(const Module& module, std::span<const InputUse> inputs,
                           const CompileOptions& options, const Budget& budget) {
  ModuleDiagram built(budget.memory());
  if (is_chain(module, inputs) && options.upkeep.truncation == 0) {
    built.diagram = chain_for(module, inputs, budget.memory());
    return built;
  }
  if (needs_no_order(module)) {
    Upkeep upkeep = options.upkeep;
    upkeep.reordering = nullptr;
    Builder builder(module, inputs, given_order(module), upkeep, budget);
    builder.advance(UINT64_MAX);
    built.diagram = builder.diagram(budget);
    return built;
  }
  if (options.engine == ValueEngine::kElimination) return eliminate(module, options.seed, budget);
  std::optional<Eliminator> rival;
  if (options.engine == ValueEngine::kAuto && options.ordering->kind() == PluginKind::kStrategy &&
      module.outputs.size() == 1) {
    rival.emplace(module, options.seed, budget);
  }
  Race race(module, inputs, options, budget, rival ? &*rival : nullptr);
  built.stop = until_stopped([&] { race.run(); });
  built.attempts = race.attempt_count();
  const bool is_full = built.stop.status == FTBDD_LIMIT_MEMORY;
  if (rival && (rival->has_won() || is_full)) {
    race.drop_all();
    if (!rival->has_won() && !rival->fits_memory()) built.stop.raise();
    ModuleDiagram eliminated = rival->finish();
    eliminated.attempts = built.attempts;
    return eliminated;
  }
  const Race::Attempt* best = race.keep_best();
  if (best == nullptr) built.stop.raise();
  // What did finish is worth a moment past the deadline.
  const Budget unlimited;
  built.diagram = best->builder->diagram(built.stop ? unlimited : budget);
  built.order = best->plugin->label() + (best->shuffle ? cat(", shuffled, seed ", best->seed) : "");
  built.work = best->outcome.work;
  return built;
}

std::vector<uint32_t> first_order(const Module& module, const CompileOptions& options,
                                  const Budget& budget) {
  if (needs_no_order(module)) return given_order(module);
  return Race(module, std::nullopt, options, budget).orders(1).front();
}

std::vector<std::vector<uint32_t>> candidate_orders(const Module& module,
                                                    const CompileOptions& options,
                                                    const Budget& budget) {
  constexpr size_t kFewGates = 8;
  constexpr size_t kCandidates = 8;
  if (module.gates.size() <= kFewGates) return {first_order(module, options, budget)};
  return Race(module, std::nullopt, options, budget).orders(kCandidates);
}

}  // namespace ftbdd

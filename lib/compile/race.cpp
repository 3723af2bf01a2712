#include "compile/race.hpp"

#include <algorithm>

#include "support/threads.hpp"

namespace ftbdd {

Race::Race(const Module& module, std::optional<std::span<const InputUse>> inputs,
           const CompileOptions& options, const Budget& budget, Eliminator* rival)
    : module_(module),
      inputs_(inputs),
      options_(options),
      budget_(budget),
      graph_(module),
      rival_(rival) {}

void Race::run() {
  const Plugin& plugin = *options_.ordering;
  if (plugin.kind() == PluginKind::kStrategy) {
    call_strategy(plugin, graph_.view(), options_.seed, *this, budget_);
    if (winner_ == nullptr) options_.ordering->blame("returned before any attempt had won");
    return;
  }
  add_attempt(&plugin, options_.seed, false);
  advance(std::array{0U}, std::array{UINT64_MAX});
  if (winner_ == nullptr) out_of_memory_.raise();
}

uint32_t Race::start(const ftbdd_plugin_attempt& request) {
  if (request.option != nullptr) {
    add_attempt(&options_.ordering->listed(request.option, request.plugin), request.seed,
                request.shuffle != 0);
  } else {
    if (request.order == nullptr)
      options_.ordering->blame("started an attempt with neither a plugin nor an order");
    const std::span order(request.order, module_.block_count());
    check_order(*options_.ordering, order);
    add_attempt(options_.ordering, request.seed, false).order.assign(order.begin(), order.end());
  }
  return static_cast<uint32_t>(attempts_.size() - 1);
}

void Race::advance(std::span<const uint32_t> ids, std::span<const uint64_t> work) {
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

void Race::drop(uint32_t id) {
  Attempt& attempt = attempt_with(id);
  attempt.dropped = true;
  if (&attempt != winner_) attempt.builder.reset();
}

const Race::Attempt* Race::keep_best() {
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

void Race::drop_all() {
  for (Attempt& attempt : attempts_) attempt.builder.reset();
}

std::vector<std::vector<uint32_t>> Race::orders(size_t wanted) {
  orders_wanted_ = wanted;
  const Stop stop = until_stopped([&] { run(); });
  if (stop && (stop.status != FTBDD_LIMIT_WORK || orders_.empty())) stop.raise();
  return std::move(orders_);
}

Race::Attempt& Race::attempt_with(uint32_t id) {
  if (id >= attempts_.size() || attempts_[id].dropped)
    options_.ordering->blame("used an attempt that does not exist");
  return attempts_[id];
}

Race::Attempt& Race::add_attempt(const Plugin* plugin, uint64_t seed, bool shuffle) {
  Attempt& attempt = attempts_.emplace_back();
  attempt.plugin = plugin;
  attempt.seed = seed;
  attempt.shuffle = shuffle;
  attempt.outcome.size = sizeof attempt.outcome;
  attempt.outcome.step_count = Builder::step_count(module_);
  return attempt;
}

// A strategy may allow any amount, so no more is expected than a multiple of the work so far.
double Race::work_ahead(const std::vector<Attempt*>& running) const {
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

void Race::make_order(Attempt& attempt) const {
  if (!attempt.order.empty()) return;
  std::optional<BlockGraph> shuffled;
  if (attempt.shuffle) shuffled.emplace(graph_).shuffle(attempt.seed);
  attempt.order =
      call_ordering(*attempt.plugin, (shuffled ? *shuffled : graph_).view(), attempt.seed, budget_);
}

// The strategy sees attempts that get nowhere, until enough orders are known.
void Race::gather_orders(const std::vector<Attempt*>& running, uint64_t work) {
  constexpr uint64_t kPatience = uint64_t{1} << 32U;
  parallel_for(budget_, running.size(), [&](size_t at) { make_order(*running[at]); });
  for (const Attempt* attempt : running) {
    if (std::ranges::find(orders_, attempt->order) == orders_.end())
      orders_.push_back(attempt->order);
  }
  if (orders_.size() < orders_wanted_ && work < kPatience && ++rounds_ < 4 * orders_wanted_) return;
  winner_ = running.front();
}

// The winner is the attempt that needs the least work in this round, so the others can stop as soon
// as they have done as much.
void Race::run_side_by_side(const std::vector<Attempt*>& running) {
  std::atomic<uint64_t> soonest = UINT64_MAX;
  parallel_for(budget_, running.size(), [&](size_t index) {
    Attempt& attempt = *running[index];
    const Stop stop = until_stopped([&] { run_one(attempt, soonest); });
    if (stop && stop.status != FTBDD_LIMIT_MEMORY) stop.raise();
    if (stop) {
      attempt.builder.reset();
      attempt.outcome.work_by_step = nullptr;
      attempt.outcome.state = FTBDD_ATTEMPT_OUT_OF_MEMORY;
      if (attempts_.size() == 1) out_of_memory_ = stop;
    }
    uint64_t least = soonest;
    while (attempt.finished_after < least &&
           !soonest.compare_exchange_weak(least, attempt.finished_after)) {
    }
  });
  if (soonest == UINT64_MAX) return;
  winner_ = *std::ranges::find(running, soonest.load(), &Attempt::finished_after);
}

void Race::run_one(Attempt& attempt, const std::atomic<uint64_t>& soonest) {
  constexpr uint64_t kSlice = 16384;
  constexpr uint64_t kOrderingWorkPerArgument = 64;
  ftbdd_plugin_outcome& outcome = attempt.outcome;
  const uint64_t before = outcome.work;
  const uint64_t for_order =
      attempt.builder ? 0 : kOrderingWorkPerArgument * module_.arguments.size();
  const auto work_in_round = [&] { return for_order + outcome.work - before; };
  while (outcome.work < attempt.work_limit && work_in_round() <= soonest) {
    if (!attempt.builder) {
      make_order(attempt);
      attempt.builder =
          std::make_unique<Builder>(module_, *inputs_, attempt.order, options_.upkeep, budget_);
    }
    Builder& builder = *attempt.builder;
    const bool finished = builder.advance(std::min(attempt.work_limit, builder.work() + kSlice));
    outcome.work = builder.work();
    outcome.nodes = builder.nodes();
    outcome.steps_done = builder.work_by_step().size();
    outcome.work_by_step = builder.work_by_step().data();
    if (finished) {
      attempt.finished_after = work_in_round();
      return;
    }
    budget_.set_progress("building diagrams", static_cast<double>(outcome.steps_done) /
                                                  static_cast<double>(outcome.step_count));
  }
}

}  // namespace ftbdd

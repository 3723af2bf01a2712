#include "engines/bdd/engine.hpp"

#include "engines/bdd/chain.hpp"
#include "engines/bdd/orders.hpp"
#include "engines/bdd/race.hpp"
#include "engines/bdd/solved_diagram.hpp"
#include "support/coroutine.hpp"

namespace ftbdd {
namespace {

Upkeep upkeep_for(const EngineOptions& options, double truncation = 0) {
  return {options.reordering, options.reordering_min_nodes, options.collection_min_nodes,
          truncation};
}

std::vector<InputUse> uses_for(const Task& task) {
  std::vector<InputUse> inputs(task.module.inputs.size());
  for (const uint32_t position : task.impossible_inputs) inputs[position].is_impossible = true;
  return inputs;
}

dd::Diagram build_in_given_order(const Module& module, std::span<const InputUse> inputs,
                                 Upkeep upkeep, const Budget& budget) {
  upkeep.reordering = nullptr;
  DiagramBuilder builder(module, inputs, given_order(module), upkeep, budget);
  builder.advance(kAnyWork);
  return builder.diagram(budget);
}

std::unique_ptr<const Solved> solved_by(dd::Diagram diagram, Solved::Summary summary,
                                        const Task& task, const Budget& budget) {
  return std::make_unique<SolvedDiagram>(std::move(diagram),
                                         members_among(task.module.inputs, task.instances),
                                         task.instances, std::move(summary), budget);
}

// For a module that needs no order, and whose work is in proportion to its size.
class DirectAttempt : public Attempt {
 public:
  explicit DirectAttempt(const Task& task) : task_(task) {}

  void advance(const Turn& /*turn*/) override {}
  Outlook outlook() const override { return {.is_done = true, .expected = 0}; }
  std::unique_ptr<const Solved> finish() override {
    const Module& module = task_.module;
    return solved_by(is_chain(module) && task_.impossible_inputs.empty()
                         ? chain_for(module, task_.budget.memory())
                         : build_in_given_order(module, uses_for(task_), upkeep_for(task_.options),
                                                task_.budget),
                     {}, task_, task_.budget);
  }

 private:
  const Task& task_;
};

// A strategy plugin keeps the initiative until it returns, so its race can pause only as a
// coroutine.
class RaceAttempt : public Attempt {
 public:
  explicit RaceAttempt(const Task& task) : task_(task), inputs_(uses_for(task)) {}

  void advance(const Turn& turn) override {
    // Below this size a thread would cost as much as the diagram, which hardly ever needs a second
    // turn. If it does, the first is done again.
    constexpr size_t kFewArguments = 300;
    if (!coroutine_ && (turn.work == kAnyWork || task_.module.arguments.size() <= kFewArguments)) {
      start_race(turn);
      const Stop stop = until_stopped([&] { race_->run(); });
      is_done_ = !stop;
      if (stop && next_step_ == 0) stop.raise();
      if (is_done_) return;
    }
    if (!coroutine_) {
      start_race(turn);
      coroutine_.emplace([this] { race_->run(); });
    }
    work_left_ = turn.work;
    is_done_ = coroutine_->resume();
  }

  // A race doubles its budget until it ends, so its next step says little of the rest. This guess
  // hands cea9601 and nus9601 to elimination early, and no tree whose BDD would have been faster.
  Outlook outlook() const override {
    constexpr double kStepsExpected = 8;
    constexpr Work kMostGrowth = 8;  // a strategy may ask for far more than it will use
    const Work spent = race_ ? race_->spent() : 0;
    const auto step = static_cast<double>(std::min(next_step_, kMostGrowth * spent));
    return {is_done_, spent, next_step_, is_done_ ? 0 : kStepsExpected * step};
  }

  std::unique_ptr<const Solved> finish() override {
    coroutine_.reset();
    const Race::Runner* best = race_ ? race_->keep_best() : nullptr;
    if (best == nullptr || !best->builder->has_any_output()) return nullptr;
    // What did finish is worth a moment past the deadline.
    const Budget unlimited;
    const Budget& budget = is_done_ ? task_.budget : unlimited;
    return solved_by(best->builder->diagram(budget),
                     {race_->label_of(*best), best->outcome.work, race_->runner_count(),
                      best->builder->input_at_level()},
                     task_, budget);
  }

 private:
  void start_race(const Turn& turn) {
    race_.emplace(task_.module, inputs_, task_.options, upkeep_for(task_.options), task_.budget,
                  [this](Work step) { pay_for(step); });
    work_left_ = turn.work;
    next_step_ = 0;
  }

  void pay_for(Work step) {
    while (step > work_left_) {
      next_step_ = step;
      if (coroutine_ && !until_stopped([&] { coroutine_->pause(); })) continue;
      fail(FTBDD_LIMIT_WORK, "the race was given up");
    }
    work_left_ -= step;
  }

  const Task& task_;
  std::vector<InputUse> inputs_;
  std::optional<Race> race_;
  Work work_left_ = 0;
  Work next_step_ = 0;
  bool is_done_ = false;
  std::optional<Coroutine> coroutine_;  // the last, so that it unwinds while the rest is there
};

}  // namespace

std::unique_ptr<Attempt> start_bdd(const Task& task) {
  if (needs_no_order(task.module)) return std::make_unique<DirectAttempt>(task);
  return std::make_unique<RaceAttempt>(task);
}

dd::Diagram build_truncated_diagram(const Module& module, std::span<const InputUse> inputs,
                                    double truncation, const EngineOptions& options,
                                    const Budget& budget) {
  const Upkeep upkeep = upkeep_for(options, truncation);
  if (needs_no_order(module)) return build_in_given_order(module, inputs, upkeep, budget);
  Race race(module, inputs, options, upkeep, budget, [](Work /*step*/) {});
  race.run();
  return race.keep_best()->builder->diagram(budget);
}

}  // namespace ftbdd

#include "engines/bdd/field.hpp"

#include <algorithm>

namespace ftbdd {

std::string Field::label_of(const Runner& runner) const {
  // An order that a strategy made itself comes again with the strategy's own seed.
  const uint64_t seed = runner.plugin == &plugin_ ? plugin_.seed().value_or(seed_) : runner.seed;
  return cat(runner.plugin->label(), runner.shuffle ? ", shuffled" : "",
             runner.shuffle || seed != seed_ ? cat(", seed ", seed) : "");
}

Field::Field(const Module& module, const EngineOptions& options, const Budget& budget)
    : module_(module),
      budget_(budget),
      plugin_(*options.ordering),
      seed_(options.seed),
      graph_(module),
      events_(module, options.meaning) {}

void Field::run() {
  const uint64_t seed = plugin_.seed().value_or(seed_);
  if (plugin_.kind() == PluginKind::kStrategy) {
    call_strategy(plugin_, graph_.view(), events_, seed, *this, budget_);
    if (winner_ == nullptr) plugin_.blame("returned before any attempt had won");
    return;
  }
  add_runner(&plugin_, seed, plugin_.shuffles());
  advance(std::array{0U}, std::array{kAnyWork});
  if (winner_ == nullptr) out_of_memory_.raise();
}

uint32_t Field::start(const ftbdd_plugin_attempt& request) {
  if (request.option != nullptr) {
    add_runner(&plugin_.listed(request.option, request.plugin), request.seed, request.shuffle != 0);
  } else {
    if (request.order == nullptr) {
      plugin_.blame("started an attempt with neither a plugin nor an order");
    }
    const std::span order(request.order, module_.block_count());
    check_order(plugin_, order);
    add_runner(&plugin_, request.seed, false).order.assign(order.begin(), order.end());
  }
  return runner_count() - 1;
}

void Field::advance(std::span<const uint32_t> ids, std::span<const uint64_t> work) {
  std::vector<Entry> entries;
  for (size_t at = 0; at < ids.size(); ++at) {
    Runner* runner = &runner_with(ids[at]);
    const bool is_listed = std::ranges::find(entries, runner, &Entry::runner) != entries.end();
    if (!is_listed && runner->outcome.state == FTBDD_ATTEMPT_OPEN) {
      entries.push_back({runner, work[at]});
    }
  }
  if (winner_ != nullptr || entries.empty()) return;
  budget_.check();
  winner_ = run_round(entries);
  if (winner_ != nullptr) winner_->outcome.state = FTBDD_ATTEMPT_WON;
}

void Field::drop(uint32_t id) {
  Runner& runner = runner_with(id);
  runner.is_dropped = true;
  if (&runner != winner_) runner.builder.reset();
}

void Field::make_order(Runner& runner) const {
  if (!runner.order.empty()) return;
  std::optional<BlockGraph> shuffled;
  if (runner.shuffle) shuffled.emplace(graph_).shuffle(runner.seed);
  runner.order = call_ordering(*runner.plugin, (shuffled ? *shuffled : graph_).view(), events_,
                               runner.seed, budget_);
}

Field::Runner& Field::runner_with(uint32_t id) {
  if (id >= runners_.size() || runners_[id].is_dropped) {
    plugin_.blame("used an attempt that does not exist");
  }
  return runners_[id];
}

Field::Runner& Field::add_runner(const Plugin* plugin, uint64_t seed, bool shuffle) {
  Runner& runner = runners_.emplace_back();
  runner.plugin = plugin;
  runner.seed = seed;
  runner.shuffle = shuffle;
  runner.outcome.size = sizeof runner.outcome;
  runner.outcome.step_count = DiagramBuilder::step_count(module_);
  return runner;
}

}  // namespace ftbdd

// A whole batch: its blocks shared out, and then gathered in their order.
#include <cmath>

#include "analysis/batch.hpp"
#include "analysis/flags.hpp"
#include "analysis/overrides.hpp"

namespace ftbdd {
namespace {

bool has_frequency(const Case& scenario) { return !std::isnan(scenario.frequency); }

void refuse_unreported(const Settings& settings, bool has_total) {
  const auto keys = std::to_array<std::pair<const char*, bool>>({
      {"time", settings.time.on},
      {"uncertainty", settings.uncertainty.on},
      {"convergence", settings.convergence},
      {"gates", settings.gates},
      {"compare", settings.compare},
      {"order", settings.order},
      {"the importance of groups", settings.importance.has_groups()},
      {"cut_sets", settings.cut_sets.on && settings.method == MethodName::kExact},
  });
  if (settings.importance.on && !has_total) {
    fail(FTBDD_ERROR_SETTINGS,
         "importance has no meaning in a what-if batch whose scenarios have no frequencies");
  }
  for (const auto& [key, is_on] : keys) {
    if (!is_on) continue;
    fail(FTBDD_ERROR_SETTINGS, key,
         " has no meaning in a what-if batch, which reports only values");
  }
}

// The scenario that compiles the model for the others: one that leaves its logic alone, if any
// does.
size_t first_to_run(const Analysis::State& state, std::span<const Case> cases) {
  for (size_t at = 0; at < cases.size(); ++at) {
    if (!changes_logic(*state.model, cases[at], state.changeable)) return at;
  }
  return 0;
}

Batch::Plan plan_for(const Analysis::State& state, std::span<const Case> cases, size_t first) {
  constexpr size_t kFewRebuilds = 3;  // cost no more than one try with switches
  const Model& model = *state.model;
  const auto rebuilds = [&](const Case& each) {
    return changes_logic(model, each, state.changeable);
  };
  Batch::Plan plan{cases[first], cases.size()};
  if (static_cast<size_t>(std::ranges::count_if(cases, rebuilds)) <= kFewRebuilds ||
      bar_to_switches(model, state.settings) != nullptr || state.settings.importance.fussell_vesely)
    return plan;
  for (const Case& scenario : cases) {
    for (const auto& [event, value] : scenario.changes) {
      if (model.events[event].kind == EventKind::kBasic) continue;
      for (const EventId each : model.with_variants({event})) {
        if (can_switch(model, each)) plan.flagged.insert(each);
      }
    }
  }
  return plan;
}

// Enough blocks for many processes, each long enough to pay for its clone and its message.
size_t block_size(size_t scenarios) {
  constexpr size_t kBlocks = 32;
  constexpr size_t kLargest = 64;
  const size_t size = std::clamp<size_t>(scenarios / kBlocks, 1, kLargest);
  return size == 1 ? 1 : (size + kLanes - 1) / kLanes * kLanes;
}

// Each worker needs the whole compiled model. So they all compile it at once, and not after us.
std::unique_ptr<Batch> prepare(Analysis::State& state, const Batch::Plan& plan) {
  std::unique_ptr<Batch> batch;
  const auto make = [&](size_t /*job*/ = 0, size_t /*thread*/ = 0) {
    if (!batch) batch = std::make_unique<Batch>(state, state.overrides, plan);
  };
  if (state.workers && plan.count > state.workers->count()) {
    state.begin_call(state.overrides);
    const std::shared_ptr<Workers> workers = std::exchange(state.workers, nullptr);
    Budget waiting;
    waiting.set_workers(workers.get());
    const auto describe = [&](size_t /*job*/, Packer& job) {
      job(Packer()(plan).bytes, std::vector<Case>(), true);
    };
    const auto accept = [](size_t /*job*/, Unpacker& /*answer*/) { return true; };
    try {
      share_out(waiting,
                {JobKind::kScenarios, workers->count() + size_t{1}, 1, make, describe, accept});
    } catch (...) {
      state.workers = workers;
      throw;
    }
    state.workers = workers;
  }
  make();
  return batch;
}

std::vector<Batch::Block> run_blocks(Analysis::State& state, const Batch& batch,
                                     const Batch::Plan& plan, std::span<const Case> cases) {
  const size_t size = block_size(cases.size());
  const auto cases_of = [&](size_t block) {
    return cases.subspan(block * size, std::min(size, cases.size() - block * size));
  };
  state.begin_call(state.overrides, 0);
  const Budget& budget = *state.budget;
  std::vector<std::optional<Batch::Block>> done((cases.size() + size - 1) / size);
  const size_t threads = std::min<size_t>(budget.threads(), done.size());
  std::atomic<bool> has_stopped = false;
  const auto note = [&](size_t at) {
    if (done[at]->stop) has_stopped = true;
    budget.set_progress("scenarios", static_cast<double>(at) / static_cast<double>(done.size()));
    until_stopped([&] { budget.check(); });
  };
  const auto run = [&](size_t at, size_t /*thread*/) {
    if (has_stopped) return;
    done[at] = batch.run(cases_of(at), static_cast<uint32_t>(budget.threads() / threads));
    note(at);
  };
  const std::string common = Packer()(plan).bytes;
  const auto describe = [&](size_t at, Packer& job) {
    const std::span<const Case> own = cases_of(at).first(has_stopped ? 0 : cases_of(at).size());
    job(common, std::vector(own.begin(), own.end()), !own.empty());
  };
  const auto accept = [&](size_t at, Unpacker& answer) {
    auto block = answer.take<Batch::Block>();
    if (block.rows.empty()) return false;
    done[at] = std::move(block);
    note(at);
    return true;
  };
  share_out(budget, {JobKind::kScenarios, done.size(), threads, run, describe, accept});

  std::vector<Batch::Block> blocks;
  for (size_t at = 0; at < done.size() && (blocks.empty() || !blocks.back().stop); ++at) {
    // Alone, it has all the memory.
    if (!done[at] || (threads > 1 && done[at]->stop.status == FTBDD_LIMIT_MEMORY))
      done[at] = batch.run(cases_of(at), budget.threads());
    blocks.push_back(std::move(*done[at]));
  }
  return blocks;
}

void add_warnings(const std::vector<Batch::Block>& blocks, Results& results) {
  constexpr size_t kMostShown = 10;  // beyond those of the first scenario
  std::set<std::string> seen(results.warnings.begin(), results.warnings.end());
  size_t count = 0;
  for (const Batch::Block& block : blocks) {
    for (const std::string& warning : block.warnings) {
      if (seen.insert(warning).second && ++count <= kMostShown) results.warnings.push_back(warning);
    }
  }
  if (count > kMostShown)
    results.warnings.push_back(cat("other scenarios have ", count - kMostShown, " more warnings"));
}

// Makes a result of the first scenario the sum of them all, each times its frequency.
void weigh(Result& result, size_t column, const Results& results, bool has_total) {
  result = {result.name,
            result.label,
            result.scope,
            result.event,
            result.initiator,
            result.sequence,
            result.is_frequency || has_total};
  result.status = results.stop.status;
  result.problem = !has_total ? "the scenarios have no frequencies" : results.stop.reason;
  if (!result.problem.empty()) return;
  Estimate sum = Estimate::exactly(0);
  bool has_bounds = false;
  result.exact = true;
  for (const ScenarioRow& row : results.scenarios.value()) {
    if (std::isnan(row.frequency)) continue;
    sum.add(row.frequency, row.estimate_of(column));
    has_bounds = has_bounds || row.bounds_of(column);
    result.exact = result.exact && row.is_exact[column] != 0;
    if (std::isnan(row.values[column]) && result.problem.empty())
      result.problem = cat("scenario '", row.name, "' has no value");
  }
  result.value = sum.value;
  if (has_bounds && !std::isnan(sum.value)) result.bounds = sum.bounds;
}

}  // namespace

Results run_batch(Analysis::State& state, std::span<const Case> cases) {
  if (cases.empty()) fail(FTBDD_ERROR_ARGUMENT, "there is no scenario");
  const bool has_total = std::ranges::any_of(cases, has_frequency);
  refuse_unreported(state.settings, has_total);
  const size_t first = first_to_run(state, cases);
  const Batch::Plan plan = plan_for(state, cases, first);
  const std::unique_ptr<const Batch> batch = prepare(state, plan);
  Results results = batch->first_results();
  const size_t columns = results.count();
  results.changes = list_overrides(*state.model, state.overrides);
  results.settings.cut_sets.on = false;
  std::vector<ScenarioRow>& rows = results.scenarios.emplace();
  std::vector<ImportanceSums> sums(columns);
  if (results.stop && (first == 0 || columns == 0 || results.stop.status == FTBDD_CANCELLED)) {
    rows.push_back(row_of(plan.first, results));
  } else {
    std::vector<Batch::Block> blocks = run_blocks(state, *batch, plan, cases);
    add_warnings(blocks, results);
    for (Batch::Block& block : blocks) {
      std::ranges::move(block.rows, std::back_inserter(rows));
      for (size_t at = 0; at < block.sums.size(); ++at) sums[at].add(1, block.sums[at]);
      results.rebuilt = results.rebuilt || block.rebuilt;
      results.stop = block.stop;
    }
    // A limit may have come before the scenario had any results.
    if (!rows.empty() && rows.back().values.size() != columns) rows.pop_back();
  }
  for (size_t at = 0; at < columns; ++at) {
    Result& result = results.at(at);
    weigh(result, at, results, has_total);
    if (!results.settings.importance.on || std::isnan(result.value)) continue;
    std::erase_if(sums[at].events, [](const EventSums& each) { return !each.in_support; });
    result.importance = sums[at].measures(*state.model, results.settings.importance.fussell_vesely);
  }
  return results;
}

}  // namespace ftbdd

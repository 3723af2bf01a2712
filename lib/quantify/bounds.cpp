#include "quantify/bounds.hpp"

#include <algorithm>
#include <cmath>

#include "compile/enclosure.hpp"
#include "logic/rewrite.hpp"
#include "quantify/exact.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

// Bounds with their complements, so that tiny values keep their accuracy under negation.
struct ChanceRange {
  Chance lower{0, 1};
  Chance upper{1, 0};

  double width() const { return std::max(difference(upper, lower), 0.0); }
  void narrow(const ChanceRange& other) {
    if (difference(other.lower, lower) > 0) lower = other.lower;
    if (difference(other.upper, upper) < 0) upper = other.upper;
  }
};

// Encloses every module under ever lower thresholds. Several orders start, and after each round the
// worse half of them goes.
class Prover {
 public:
  Prover(const Decomposition& decomposition, const Membership& membership,
         const Valuation& valuation, const CompileOptions& options, const Budget& budget)
      : decomposition_(decomposition),
        membership_(membership),
        valuation_(valuation),
        first_stand_in_(valuation.events.size()),
        options_(options),
        budget_(budget) {
    for (const Module& module : decomposition.modules) {
      states_.push_back({std::vector<ChanceRange>(module.outputs.size()), {}, false});
    }
    valuation_.events.resize(first_stand_in_ + 2 * states_.size());
  }

  void tighten() {
    constexpr double kFirstThreshold = 0.25;
    double threshold = kFirstThreshold;
    for (int round = 0; !std::ranges::all_of(states_, &State::settled); ++round) {
      budget_.set_progress("proving bounds", 1 - 1.0 / (1 + round / 8.0));
      uint64_t work = 0;
      for (uint32_t module = 0; module < states_.size(); ++module) {
        if (!states_[module].settled) work += improve(module, threshold);
      }
      // Long steps while rounds are cheap; short ones later, so that little is lost at the end.
      constexpr uint64_t kCheap = 1'000'000;
      threshold /= work < kCheap ? std::exp2(3 + round / 4) : 4;
    }
  }

  Interval interval_of(Decomposition::Root root) const {
    if (root.module == Decomposition::kConstant) return {1.0 * root.output, 1.0 * root.output};
    constexpr double kRounding = 1e-11;
    const ChanceRange& range = states_[root.module].outputs[root.output];
    return {range.lower.p * (1 - kRounding), std::min(range.upper.p * (1 + kRounding), 1.0)};
  }

 private:
  struct State {
    std::vector<ChanceRange> outputs;
    std::vector<std::vector<uint32_t>> orders;
    bool settled;
  };
  struct Trial {
    std::vector<ChanceRange> outputs;
    uint64_t work = 0;
    bool pruned = true;
    double merit = kInfinity;  // the lower the better
    Stop stop;
  };

  EnclosedInput input_for(uint32_t input) {
    if (!is_module(input)) return {{input, valuation_.events[input / 2]}};
    const ChanceRange& range = states_[input - kModuleInput].outputs[0];
    const auto instance = static_cast<uint32_t>(first_stand_in_) + 2 * (input - kModuleInput);
    EnclosedInput enclosed{{2 * instance, valuation_.events[instance] = range.lower}};
    if (range.width() > 0) {
      valuation_.events[instance + 1] = {range.width() / range.lower.q,
                                         range.upper.q / range.lower.q};
      enclosed.maybe = {2 * instance + 2, valuation_.events[instance + 1]};
    }
    return enclosed;
  }

  Trial run_trial(const Module& module, std::span<const EnclosedInput> inputs,
                  std::span<const uint32_t> order, double threshold) const {
    Trial trial;
    trial.stop = until_stopped([&] {
      Enclosure enclosure = enclose(module, inputs, order, threshold, budget_);
      Forest forest;
      const dd::Diagram& diagram = forest.modules.emplace_back(budget_.memory()).diagram =
          std::move(enclosure.diagram);
      const ExactForest exact(forest, membership_, budget_);
      const Buffer<double> values = exact.probabilities(valuation_, budget_);
      const auto chance = [&](dd::Edge root) {
        return Chance{values[exact.place_of({0, root})], values[exact.place_of({0, root ^ 1U})]};
      };
      double width = 0;
      for (size_t i = 0; i < diagram.roots.size(); i += 2) {
        trial.outputs.push_back({chance(diagram.roots[i]), chance(diagram.roots[i + 1])});
        width += trial.outputs.back().width();
      }
      trial.work = enclosure.work;
      trial.pruned = enclosure.pruned;
      trial.merit = width * static_cast<double>(enclosure.work);
    });
    return trial;
  }

  // Returns the work that it took.
  uint64_t improve(uint32_t index, double threshold) {
    constexpr size_t kAlwaysSmall = 8;  // gates, each over the result of those before
    constexpr uint64_t kTelling = 300'000;
    const Module& module = decomposition_.modules[index];
    State& state = states_[index];
    budget_.check();
    std::vector<EnclosedInput> inputs;
    bool inputs_settled = true;
    for (const uint32_t input : module.inputs) {
      inputs.push_back(input_for(input));
      if (is_module(input))
        inputs_settled = inputs_settled && states_[input - kModuleInput].settled;
    }
    if (state.orders.empty()) state.orders = candidate_orders(module, options_, budget_);
    if (module.gates.size() <= kAlwaysSmall && module.inputs.size() <= 4 * kAlwaysSmall)
      threshold = 0;

    std::vector<std::pair<Trial, std::vector<uint32_t>>> trials(state.orders.size());
    parallel_for(budget_, trials.size(), [&](size_t at) {
      trials[at] = {run_trial(module, inputs, state.orders[at], threshold), state.orders[at]};
    });
    std::ranges::stable_sort(trials, {}, [](const auto& each) { return each.first.merit; });
    uint64_t work = 0;
    state.orders.clear();
    for (auto& [trial, order] : trials) {
      if (trial.stop) continue;
      for (size_t i = 0; i < trial.outputs.size(); ++i) state.outputs[i].narrow(trial.outputs[i]);
      state.settled = state.settled || (inputs_settled && !trial.pruned);
      work += trial.work;
      state.orders.push_back(std::move(order));
    }
    if (state.orders.empty()) trials[0].first.stop.raise();
    if (work > kTelling * trials.size()) state.orders.resize((state.orders.size() + 1) / 2);
    return work;
  }

  const Decomposition& decomposition_;
  const Membership& membership_;
  Valuation valuation_;  // with two more events to stand in for each module
  size_t first_stand_in_;
  const CompileOptions& options_;
  const Budget& budget_;
  std::vector<State> states_;
};

}  // namespace

std::vector<Interval> prove_bounds(const Graph& graph, std::span<const Lit> formulas,
                                   const Ties& ties, const Membership& membership,
                                   const Valuation& valuation, const CompileOptions& options,
                                   const Budget& budget) {
  std::vector<Interval> intervals(formulas.size());
  const std::vector<uint32_t> uses = graph.count_uses(formulas);
  for (uint32_t node = 1; node < graph.size(); ++node) {
    const bool is_used_event = uses[node] != 0 && !graph.is_gate(node);
    if (is_used_event && std::isnan(valuation.events[graph.value(node) / 2].p)) return intervals;
  }
  until_stopped([&] {
    const Decomposition modules = decompose(rewrite(graph, formulas, budget), ties, true, budget);
    Prover prover(modules, membership, valuation, options, budget);
    until_stopped([&] { prover.tighten(); });
    for (size_t i = 0; i < formulas.size(); ++i)
      intervals[i] = prover.interval_of(modules.roots[i]);
  });
  return intervals;
}

}  // namespace ftbdd

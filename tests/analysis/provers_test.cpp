// The engines that prove intervals, each by itself, with any threshold and any choice of signals or
// of orders.
#include <cmath>

#include "analysis/groups.hpp"
#include "analysis/harness.hpp"
#include "engines/bdd/orders.hpp"
#include "engines/bdd/solved_diagram.hpp"
#include "engines/conditioning/conditioned.hpp"
#include "engines/enclosure/enclosure.hpp"
#include "engines/nested_bounds.hpp"
#include "logic/cone.hpp"

namespace ftbdd::test {
namespace {

using conditioning::Conditioned;
using conditioning::Layout;
using conditioning::Plant;
using conditioning::Storeys;

Storeys any_storeys(Random& random, const Plant& plant, const Budget& budget) {
  if (random.chance(0.3)) return random.pick(conditioning::propose_storeys(plant, budget));
  const Graph& graph = plant.graph;
  Storeys storeys{std::vector<bool>(graph.size()), std::vector<bool>(graph.size())};
  const double top = random.fraction();
  const double support = 0.4 * random.fraction();
  for (uint32_t node = graph.size(); node-- > 1;) {
    storeys.is_top[node] = graph.is_gate(node) && random.chance(top);
    if (random.chance(support)) storeys.is_support[node] = true;
    if (!storeys.is_support[node]) continue;
    for (const Formula each : graph.arguments(node)) storeys.is_support[node_of(each)] = true;
  }
  for (const std::vector<uint32_t>& members : plant.ties) {
    bool any = false;
    for (const uint32_t member : members) any = any || storeys.is_support[member];
    for (const uint32_t member : members) storeys.is_support[member] = any;
  }
  return storeys;
}

// A random model, bounded at random by either engine. Its roots are the terms of its problem.
struct Approximated {
  Approximated(Random& random, Model model, bool has_groups)
      : oracle(has_groups ? add_groups(random, model) : Oracle(model)),
        problem(pose(oracle.model(), {.targets = gates_of(random, model)}, {}, budget)),
        instances(oracle.model(), *problem.stochastics),
        valuation(problem.stochastics->evaluate({}, budget)) {
    std::vector<Formula> formulas;
    for (const Target& target : problem.targets) {
      if (target.terms.empty()) continue;
      formulas.push_back(problem.terms[target.terms[0]].formula);
      tables.push_back(oracle.table(target.name));
    }
    threshold = random.chance(0.1) ? 0 : std::pow(10, -4 * random.fraction());
    made = random.chance(0.5) ? condition(random, formulas) : enclose_modules(random, formulas);
  }

  std::unique_ptr<Approximation> condition(Random& random, std::span<const Formula> formulas) {
    const auto plant =
        std::make_shared<const Plant>(problem.graph, formulas, instances, valuation, budget);
    const auto layout = std::make_shared<const Layout>(plant, any_storeys(random, *plant, budget),
                                                       kAnyWork, budget);
    const conditioning::Pruning pruning{threshold, random.chance(0.3) ? random.fraction() : 0};
    return std::make_unique<Conditioned>(layout, valuation, pruning, budget);
  }

  std::unique_ptr<Approximation> enclose_modules(Random& random,
                                                 std::span<const Formula> formulas) {
    const auto parts = std::make_shared<const Decomposition>(
        modules_of(problem.graph, formulas, problem.blocks, budget));
    IdVector<ModuleId, std::shared_ptr<const Solved>> bounds;
    for (const Module& module : parts->modules) {
      std::vector<EnclosedInput> inputs;
      for (const ModuleInput input : module.inputs) {
        const auto id = static_cast<uint32_t>(2 * inputs.size());
        inputs.push_back({{id, Chance::of(random.fraction())}});
        if (input.is_module()) inputs.back().maybe = {id + 1, Chance::of(random.fraction())};
      }
      std::vector<Instances::Member> members;
      for (const Instances::Member member : members_among(module.inputs, instances)) {
        members.insert(members.end(), {member, {}});
      }
      std::vector<uint32_t> order = given_order(module);
      random.shuffle(order);
      bounds.push_back(std::make_shared<SolvedDiagram>(
          enclose(module, inputs, order, std::pow(threshold, 0.3), budget).diagram, members,
          instances, Solved::Summary{}, budget));
    }
    return std::make_unique<NestedBounds>(parts, std::move(bounds), instances);
  }

  static std::vector<std::string> gates_of(Random& random, const Model& model) {
    std::vector<std::string> gates = names_of(model, EventKind::kGate);
    std::erase_if(gates, [&](const std::string& name) {
      return name.empty() || (name != "top" && random.chance(0.6));
    });
    return gates;
  }

  Budget budget;
  Oracle oracle;
  Problem problem;
  Instances instances;
  Valuation valuation;
  std::vector<Table> tables;
  double threshold;
  std::unique_ptr<Approximation> made;
};

Model any_logic_to_bound(Random& random) {
  if (random.chance(0.6)) return random_tree(random, random_shape(random, 9));
  Model model = small_plant(random, 0);
  add_gate(model, "top", "system0*/system1*system2 + /system0*system3");
  return model;
}

// Without the lost mass, the upper bound would be the lower one. So the cases in which that misses
// the truth are counted: they are the ones that can tell.
TEST_CASE("intervals hold the brute-force value, for any signals and threshold") {
  size_t need_lost_mass = 0;
  for_seeds(1000, [&](Random& random) {
    const bool has_groups = random.chance(0.4);
    Approximated own(random, any_logic_to_bound(random), has_groups);
    const auto check_under = [&](const Valuation& valuation) {
      const std::vector<Estimate> found = own.made->evaluate(valuation, own.budget);
      for (size_t root = 0; root < found.size(); ++root) {
        const double truth = own.oracle.probability(own.tables[root]);
        check_holds(found[root].bounds, truth);
        check_holds(found[root].bounds, found[root].value);
        if (own.threshold == 0) CHECK(found[root].value == Near{truth});
        need_lost_mass += truth > found[root].bounds.lower * (1 + 1e-9) ? 1 : 0;
      }
    };
    check_under(own.valuation);
    if (has_groups) return;
    Overrides others;
    for (const EventId event : own.oracle.events()) others.events[event] = random.fraction();
    own.oracle.weigh([&](EventId event) { return others.events.at(event); });
    check_under(own.problem.stochastics->evaluate({.overrides = &others}, own.budget));
  });
  check_often(need_lost_mass, 600);
}

TEST_CASE("intervals hold the value given each event's state") {
  size_t need_lost_mass = 0;
  for_seeds(800, [&](Random& random) {
    const bool has_groups = random.chance(0.4);
    const Approximated own(random, any_logic_to_bound(random), has_groups);
    const std::vector<uint32_t> roots{random.below(std::max<size_t>(own.tables.size(), 1))};
    if (own.tables.empty()) return;
    const Sensitivities found = own.made->sensitivities(roots, own.valuation, own.budget).at(0);
    const Table& table = own.tables[roots[0]];
    check_holds(found.slack.value().around(found.base), own.oracle.probability(table));
    for (const Sensitivity& each : found.events) {
      const State bit = own.oracle.bit_of(own.oracle.model().events[each.event].name);
      const auto given = [&](Product state) { return probability_given(own.oracle, table, state); };
      const Interval if_failed = each.slack_if_failed.around(each.given_failed);
      check_holds(if_failed, given({bit, 0}));
      check_holds(each.slack_if_working.around(each.given_working), given({0, bit}));
      need_lost_mass += given({bit, 0}) > if_failed.lower * (1 + 1e-9) ? 1 : 0;
    }
  });
  check_often(need_lost_mass, 400);
}

}  // namespace
}  // namespace ftbdd::test

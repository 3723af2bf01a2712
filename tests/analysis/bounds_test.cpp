#include <cmath>
#include <numeric>

#include "analysis/harness.hpp"
#include "engines/enclosure/enclosure.hpp"

namespace ftbdd::test {
namespace {

// So little work that only the bounds can come of it.
constexpr const char* kGivesUp = "ordering.options.first_work=1 ordering.options.max_work=1";

bool holds_in(const dd::Diagram& diagram, dd::Edge edge, const std::vector<State>& bits,
              State state) {
  while (!dd::is_terminal(edge)) {
    const State bit = bits[diagram.layers[diagram.layer_of(edge)].variable / 2];
    edge = (state & bit) != 0 ? diagram.cofactors(edge).high : diagram.cofactors(edge).low;
  }
  return edge == dd::kTrue;
}

TEST_CASE("an enclosure holds the function between its bounds, whatever the threshold") {
  size_t with_a_gap = 0;
  for_seeds(300, [&](Random& random) {
    const Oracle oracle(random_tree(random, {.events = 9, .gates = 12, .houses = false}));
    const Budget budget;
    const Problem problem = pose(oracle.model(), {.targets = {"top"}}, {}, budget);
    if (problem.terms.empty() || node_of(problem.terms.front().formula) == 0) return;
    const Module module = as_one_module(problem.graph, problem.terms.front().formula);
    const Valuation valuation = problem.stochastics->evaluate({}, budget);
    std::vector<EnclosedInput> inputs;
    for (const ModuleInput input : module.inputs) {
      inputs.push_back({{input.variable(), valuation.chance(input.literal().instance())}});
    }
    std::vector<State> bits;
    for (const auto& instance : problem.stochastics->instances()) {
      bits.push_back(oracle.bit_of(oracle.model().events[instance.event].name));
    }
    std::vector<uint32_t> order(inputs.size());
    std::iota(order.begin(), order.end(), 0U);
    random.shuffle(order);

    const double threshold = random.chance(0.1) ? 0 : std::pow(10, -3 * random.fraction());
    const Enclosure enclosure = enclose(module, inputs, order, threshold, budget);
    const dd::Diagram& diagram = enclosure.diagram;
    const Table table = oracle.table("top");
    size_t violations = 0;
    for (State state = 0; state < table.size(); ++state) {
      const bool lower = holds_in(diagram, diagram.roots[0], bits, state);
      const bool upper = holds_in(diagram, diagram.roots[1], bits, state);
      violations += (table[state] != 0 ? !upper : lower) ? 1 : 0;
    }
    CHECK(violations == 0);
    if (diagram.roots[0] == diagram.roots[1]) return;
    CHECK(enclosure.pruned);
    ++with_a_gap;
  });
  check_often(with_a_gap, 50);
}

TEST_CASE("an interval that closes is an exact value, when the strategy gives up") {
  size_t bounded = 0;
  for_seeds(500, [&](Random& random) {
    Shape shape = random_shape(random, 11);
    shape.gates += 16;
    const Model model = random_tree(random, shape);
    const Oracle oracle(model);
    for (const Result& result : solve(model, kGivesUp).results) {
      const double truth = oracle.probability(oracle.table(result.name));
      CHECK(result.value == Near{truth});
      CHECK(result.exact);
      bounded += result.diagram ? 0 : 1;
    }
  });
  check_often(bounded, 100);
}

TEST_CASE("a module that outgrows the memory is bounded, under negation too") {
  constexpr size_t kSide = 18;
  const double none = chance_of_peace(kSide, 1e-5);
  Model model = rooks(kSide, 1e-5);
  add_basic_events(model, {{"y", 0.3}});
  add_gate(model, "attack", "top * y");
  add_gate(model, "peace", "/top * y");
  for (const bool negated : {false, true}) {
    const double truth = 0.3 * (negated ? none : 1 - none);
    double width = 1;
    for (const char* megabytes : {"2", "48"}) {
      if (kThinning > 1 && width < 1) break;  // the second takes minutes under a sanitizer
      const Result result =
          solve(model, cat("ordering.plugin=depth-first limits.memory_mb=", megabytes,
                           " targets=", negated ? "peace" : "attack"))
              .results.at(0);
      REQUIRE(result.status == FTBDD_LIMIT_MEMORY);
      REQUIRE(result.bounds);
      CHECK(result.bounds->lower < truth);
      CHECK(result.bounds->upper > truth);
      CHECK(result.bounds->upper - result.bounds->lower < width);
      width = result.bounds->upper - result.bounds->lower;
    }
    if (kThinning == 1) CHECK(width < 0.1 * truth);
  }
}

TEST_CASE("no bounds are sought when their share is 0") {
  const Model model = rooks(18, 1e-5);
  const std::string settings = "ordering.plugin=depth-first limits.memory_mb=2";
  CHECK(solve_top(model, settings).bounds);
  const Result result = solve_top(model, settings + " limits.bounds_share=0");
  CHECK(result.status == FTBDD_LIMIT_MEMORY);
  CHECK_FALSE(result.bounds);
}

}  // namespace
}  // namespace ftbdd::test

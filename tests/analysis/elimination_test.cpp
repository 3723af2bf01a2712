#include <array>
#include <cmath>

#include "analysis/event_trees.hpp"
#include "analysis/harness.hpp"

namespace ftbdd::test {
namespace {

// Depth first, with the pairs in no order, is hopeless on a grid.
constexpr const char* kPoorRace = R"( ordering.options={"heuristics":["depth-first"]} )";

// "top" holds when no two neighbours of a square grid have both failed. Each fails half the time.
Model grid(uint32_t side) {
  Model model;
  std::vector<EventId> cells;
  for (uint32_t at = 0; at < side * side; ++at) {
    cells.push_back(add_basic_event(model, cat('e', at), model.add_number(0.5)));
  }
  std::vector<Argument> pairs;
  const auto add_pair = [&](uint32_t a, uint32_t b) {
    pairs.push_back(
        {add_gate(model, cat('g', a, '_', b), Connective::kAnd, {{cells[a]}, {cells[b]}})});
  };
  for (uint32_t at = 0; at < side * side; ++at) {
    if (at % side != 0) add_pair(at - 1, at);
    if (at >= side) add_pair(at - side, at);
  }
  Random(1).shuffle(pairs);
  add_gate(model, "top", Connective::kNor, pairs);
  return model;
}

// The numbers of independent sets of the grid: sequence A006506 of the OEIS.
const double kGridOf7 = std::ldexp(1280128950.0, -49);
const double kGridOf10 = std::ldexp(2030049051145980050.0, -100);
const double kGridOf12 = std::ldexp(162481813349792588536582997.0, -144);

TEST_CASE("elimination matches brute force, at any odds") {
  int eliminated = 0;
  for_seeds(150, [&](Random& random) {
    const Model model = random_tree(random, random_shape(random, 11));
    const Oracle oracle(model);
    for (const Result& result : solve(model, "engine=elimination gates=true").results) {
      CAPTURE(result.name);
      CHECK(result.value == Near{oracle.probability(oracle.table(result.name))});
      CHECK(result.exact);
      for (const NamedValue& gate : *result.gates) {
        CHECK(gate.value == Near{oracle.probability(oracle.table(gate.name))});
      }
      eliminated += is_eliminated(result) ? 1 : 0;
    }
  });
  check_often(eliminated, 50);
}

TEST_CASE("elimination gives the sequences of event trees") {
  size_t eliminated = 0;
  for_seeds(15, [&](Random& random) {
    Model model = random_tree(random, random_shape(random, 7));
    add_event_trees(random, model, {});
    const Oracle oracle(model);
    for (const Result& result : solve(model, "engine=elimination").results) {
      const Parts parts =
          parts_of(oracle, [&](const std::string& name) { return name == result.name; });
      CHECK(result.value == Near{oracle.value(parts)});
      eliminated += is_eliminated(result) ? 1 : 0;
    }
  });
  check_often(eliminated, 40);
}

TEST_CASE("elimination counts the arguments of a wide vote") {
  for (const uint32_t min : {2U, 4U, 5U, 9U}) {
    Model model;
    std::vector<Argument> votes;
    for (uint32_t at = 0; at < 11; ++at) {
      votes.push_back({add_basic_event(model, cat('e', at), model.add_number(0.05 * (at + 1)))});
    }
    votes.push_back({add_gate(model, "both", "e0 * /e7"), true});
    votes.push_back({add_gate(model, "either", "e3 + e10")});
    add_gate(model, "top", Connective::kAtLeast, votes, min);
    const Oracle oracle(model);
    const Result result = solve_top(model, "engine=elimination");
    CHECK(is_eliminated(result));
    CHECK(result.value == Near{oracle.probability(oracle.table("top"))});
  }
}

TEST_CASE("elimination keeps the accuracy of a tiny complement, and quantifies again") {
  Analysis analysis(grid(10), nullptr);
  analysis.configure(settings_from("engine=elimination"));
  const Result first = analysis.run().results.at(0);
  CHECK(is_eliminated(first));
  CHECK(first.value == Near{kGridOf10});
  for (uint32_t cell = 1; cell < 100; ++cell) analysis.set_probability(cat('e', cell), 0);
  analysis.set_probability("e1", 0.25);
  const Results again = analysis.run();
  CHECK(again.results[0].value == Near{1 - 0.5 * 0.25});
  CHECK(!again.rebuilt);
}

TEST_CASE("threads: a race gives way to elimination") {
  const Result result = solve_top(grid(12), cat(kPoorRace, "threads=3"));
  CHECK(result.value == Near{kGridOf12});
  CHECK(is_eliminated(result));
}

TEST_CASE("a race gives way to elimination, until a diagram is needed") {
  Model model = grid(7);
  add_gate(model, "clash", "/top");
  // With such long steps, even a race that will soon end is worth giving up.
  const std::string settings = cat(kPoorRace, "ordering.options.first_work=100000 ");
  Analysis analysis(model, nullptr);
  analysis.configure(settings_from(settings));
  const Result first = analysis.run().results.at(0);
  CHECK(is_eliminated(first));
  CHECK(first.value == Near{1 - kGridOf7});

  analysis.configure(settings_from(settings + "importance=true"));
  CHECK(is_eliminated(analysis.run().results.at(0)));

  analysis.configure(settings_from(settings + "cut_sets.engine=bdd"));
  const Results results = analysis.run();
  const Result& last = results.results.at(0);
  CHECK(results.rebuilt);
  CHECK(!is_eliminated(last));
  CHECK(last.value == Near{1 - kGridOf7});
  CHECK(last.cut_sets.value().tally->by_order == std::vector<std::string>{"0", "0", "84"});
}

TEST_CASE("a value that needs no diagram stays, though the sections that need one cannot finish") {
  const Result top = solve_top(
      grid(10),
      cat(kPoorRace,
          "limits.memory_mb=3 importance.fussell_vesely=true cut_sets.engine=bdd gates=true"));
  CHECK(top.status == FTBDD_LIMIT_MEMORY);
  CHECK((top.exact && is_eliminated(top)));
  CHECK(top.value == Near{kGridOf10});
  CHECK((!top.importance && !top.cut_sets));
  CHECK(top.gates.value().size() == 180);
}

TEST_CASE("elimination takes over when diagrams fill the memory") {
  // With enough memory this race is too short to give way, so only the limit can end it.
  const Result unlimited = solve_top(grid(7), kPoorRace);
  CHECK((unlimited.diagram && !is_eliminated(unlimited)));
  const std::string settings = cat(kPoorRace, "limits.memory_mb=1.5 limits.bounds_share=0");
  const Result top = solve_top(grid(7), settings);
  CHECK(is_eliminated(top));
  CHECK(top.value == Near{kGridOf7});
  CHECK(solve(grid(7), settings + " engine=bdd").stop.status == FTBDD_LIMIT_MEMORY);
}

TEST_CASE("an elimination that cannot be sliced to the memory limit says so") {
  const Result top =
      solve_top(grid(12), "engine=elimination limits.memory_mb=1 limits.bounds_share=0");
  CHECK(top.status == FTBDD_LIMIT_MEMORY);
  CHECK(top.problem.find("too wide to be sliced") != std::string::npos);
  CHECK(std::isnan(top.value));
}

// A worker is offered a slice only while the slices are being summed. This one cancels the run at
// that moment and declines, so that the elimination itself meets the cancellation.
TEST_CASE("an elimination that is cancelled has no value, and the next run has") {
  const auto control = std::make_shared<Control>();
  constexpr uint32_t kSide = 21;  // a briefer elimination is left to run to its end
  Analysis analysis(grid(kSide), control);
  analysis.configure(settings_from("engine=elimination"));
  for (uint32_t cell = kSide; cell < kSide * kSide; ++cell)
    analysis.set_probability(cat('e', cell), 0);
  std::string declined = Packer()(false).bytes;
  seal(declined);
  const auto check_cancelled = [&] {
    analysis.set_workers(1, [&](uint32_t /*worker*/, std::string_view /*job*/) {
      control->cancelled = true;
      return std::string_view(declined);
    });
    const Results results = analysis.run();
    CHECK(results.stop.status == FTBDD_CANCELLED);
    CHECK(std::isnan(results.results.at(0).value));
    analysis.set_workers(0, nullptr);
    control->cancelled = false;
  };
  check_cancelled();
  const Results next = analysis.run();
  CHECK(!next.rebuilt);  // so the plan had been made
  CHECK(is_sliced(next.results.at(0)));
  // Only the first row can fail, and its independent sets are the 23rd Fibonacci number.
  CHECK(next.results[0].value == Near{std::ldexp(28657, -21)});

  // Nor does the value from before a change survive.
  analysis.set_probability("e0", 0.25);
  check_cancelled();
}

TEST_CASE("nested eliminations follow a change at any depth") {
  // Three bridges, each the middle element of the next.
  Model model;
  for (int at = 0; at < 13; ++at) add_basic_events(model, {{cat('e', at), 0.05 * (at + 1)}});
  std::string middle = "e12";
  for (int depth = 0; depth < 3; ++depth) {
    const auto e = [&](int at) { return cat('e', 4 * depth + at); };
    const std::string bridge = cat(e(0), '*', e(1), '+', e(2), '*', e(3), '+', e(0), '*', middle,
                                   '*', e(3), '+', e(2), '*', middle, '*', e(1));
    middle = depth < 2 ? cat("bridge", depth) : "top";
    add_gate(model, middle, bridge);
  }
  Analysis analysis(model, nullptr);
  analysis.configure(settings_from("engine=elimination"));
  const Workings::Diagram solved = analysis.run().results.at(0).diagram.value();
  CHECK(solved.modules == 3);
  CHECK(solved.nodes == 0);  // none of them has a BDD

  Oracle oracle(model);
  const Table table = oracle.table("top");
  Random random(1);
  for (const std::string& name : names_of(model, EventKind::kBasic)) {
    CAPTURE(name);
    analysis.set_probability(name, random.fraction());
    oracle.weigh([&](EventId event) { return analysis.probability(model.events[event].name); });
    const Results results = analysis.run();
    CHECK(!results.rebuilt);
    CHECK(results.results.at(0).value == Near{oracle.probability(table)});
  }
}

TEST_CASE("a vote that is too large to tabulate is left to the BDD") {
  Model model;
  std::vector<Argument> votes;
  for (uint32_t at = 0; at < 16; ++at) {
    votes.push_back({add_basic_event(model, cat('e', at), model.add_number(0.5))});
  }
  votes.push_back({add_gate(model, "both", "e0 * e1")});
  add_gate(model, "top", Connective::kAtLeast, votes, 16);
  // All sixteen, or all but one of the fourteen that "both" does not need.
  const Result top = solve_top(model, "engine=elimination");
  CHECK(top.value == Near{std::ldexp(15, -16)});
  CHECK((top.diagram && !is_eliminated(top)));
}

TEST_CASE("elimination refuses what it cannot give") {
  const Model model = tree_of("a*b + b*c + /a*/c", {{"a", 0.1}, {"b", 0.2}, {"c", 0.3}});
  for (const char* key : {"cut_sets", "importance.fussell_vesely"}) {
    check_refusal(model, cat("engine=elimination ", key, "=true"), "needs a BDD",
                  FTBDD_ERROR_SETTINGS);
  }
  check_refusal(model, "engine=bdd method=mcub", "without method=exact", FTBDD_ERROR_SETTINGS);
  check_refusal(model, "engine=elimination ordering.plugin=weighted", "has no meaning",
                FTBDD_ERROR_SETTINGS);
}

}  // namespace
}  // namespace ftbdd::test

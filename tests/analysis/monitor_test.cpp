// An analysis that lives long: updates, switches and clones.
#include <array>
#include <deque>
#include <thread>

#include "analysis/event_trees.hpp"
#include "analysis/harness.hpp"
#include "support/checks.hpp"

namespace ftbdd::test {
namespace {

// An analysis, and beside it the model that its changes amount to.
struct Monitor {
  Monitor(const Model& model, const std::string& settings)
      : original(model), edited(model), analysis(std::make_unique<Analysis>(model, nullptr)) {
    analysis->configure(settings_from(settings));
  }
  Monitor(const Monitor& other)
      : original(other.original),
        edited(other.edited),
        flags(other.flags),
        analysis(std::make_unique<Analysis>(*other.analysis)) {}

  void change(Random& random) {
    const std::string name = random.pick(
        names_of(original, random.pick(std::array{EventKind::kBasic, EventKind::kBasic,
                                                  EventKind::kGate, EventKind::kHouse})));
    const EventId id = original.events.find(name);
    if (original.events[id].kind == EventKind::kBasic) {
      const double probability = random.pick(std::array{0.0, 1.0, 1e-7, random.fraction()});
      analysis->set_probability(name, probability);
      edited.events[id].probability = edited.add_number(probability);
    } else if (random.chance(0.3)) {
      analysis->reset_flag(name);
      flags.erase(id);
    } else {
      flags[id] = random.chance(0.5);
      analysis->set_flag(name, flags[id]);
    }
  }

  // Each flagged gate has become a house event.
  Model as_built() const {
    Model model = edited;
    for (const auto& [id, state] : flags) {
      Event& event = model.events[id];
      event.kind = EventKind::kHouse;
      event.arguments.clear();
      event.state = state;
    }
    return model;
  }

  Model original;
  Model edited;
  std::map<EventId, bool> flags;
  std::unique_ptr<Analysis> analysis;
};

Model tree_with_houses(Random& random) {
  Shape shape = random_shape(random);
  shape.houses = true;
  shape.gates = std::max(shape.gates, 2U);
  shape.modular = shape.modular && shape.events > 4;  // or "top" would be the only gate
  return random_tree(random, shape);
}

void check_against_brute_force(const Monitor& monitor, const Results& results, double cutoff) {
  const Oracle oracle(monitor.as_built());
  const Result& top = results.results.at(0);
  const Table table = oracle.table("top");
  if (results.settings.tolerance > 0) return check_intervals(top, oracle, {{1, table}});
  CHECK(top.exact);
  CHECK(top.value == Near{oracle.probability(table)});
  if (top.importance) check_importance(top, oracle, {{1, table}}, false, true);
  if (!top.cut_sets) return;
  check_sets(cut_sets_of(results, top),
             filtered(oracle.valued(oracle.minimal_cut_sets(table)), cutoff));
}

TEST_CASE("any history of changes, clones and cancellations leaves the brute-force results") {
  const auto choices = std::to_array<std::pair<const char*, double>>(
      {{"", 0},
       {"importance=true", 0},
       {"cut_sets.list=3 importance=true", 0},
       {"cut_sets.list=3 cut_sets.cutoff=3e-3", 3e-3},
       {"engine=elimination importance=true", 0},
       {"engine=bounds tolerance=0.1 importance=true", 0}});
  uint64_t cancelled = 0;
  for_seeds(300, [&](Random& random) {
    const auto [sections, cutoff] = random.pick(choices);
    const std::string settings =
        cat("targets=top ", sections,
            random.pick(std::array{"", " changeable=h*", R"( changeable=["h*","g*","top"])"}));
    CAPTURE(settings);
    const Model model = tree_with_houses(random);
    std::deque<Monitor> monitors;
    monitors.emplace_back(model, settings);
    for (int step = 0; step < 12; ++step) {
      CAPTURE(step);
      Monitor& monitor = monitors[random.below(monitors.size())];
      monitor.change(random);
      if (random.chance(0.2)) monitors.emplace_back(monitor);
      if (random.chance(0.2)) {
        const auto control = std::make_shared<Control>();
        control->cancelled = true;
        monitor.analysis->set_control(control);
        cancelled += monitor.analysis->run().stop.status == FTBDD_CANCELLED ? 1 : 0;
        monitor.analysis->set_control(nullptr);
      }
      if (random.chance(0.7)) check_against_brute_force(monitor, monitor.analysis->run(), cutoff);
    }
  });
  check_often(cancelled, 300);
}

TEST_CASE("what is changeable rebuilds nothing, and gives what a rebuild gives") {
  size_t rebuilds_saved = 0;
  for_seeds(150, [&](Random& random) {
    Model model = tree_with_houses(random);
    add_event_trees(random, model, {.complete = false, .sets_logic = random.chance(0.5)});
    const std::string settings = "importance=true cut_sets.list=1000";
    Monitor plain(model, settings);
    Monitor switched(model, settings + R"( changeable=["h*","g*","top"])");
    switched.analysis->run();
    for (int step = 0; step < 6; ++step) {
      Random twin = random;
      plain.change(random);
      switched.change(twin);
      const Results expected = plain.analysis->run();
      const Results found = switched.analysis->run();
      CHECK(!found.rebuilt);
      rebuilds_saved += step > 0 && expected.rebuilt ? 1 : 0;
      for (size_t at = 0; at < expected.results.size() + expected.totals.size(); ++at) {
        const Result& wanted = expected.at(at);
        const Result& result = result_named(found, wanted.name);
        CAPTURE(result.name);
        CHECK(result.value == Near{wanted.value});
        check_sets(cut_sets_of(found, result), cut_sets_of(expected, wanted));
        for (const Importance& row : wanted.importance.value()) {
          const auto same =
              std::ranges::find(result.importance.value(), row.name, &Importance::name);
          const double mif = same == result.importance->end() ? 0 : same->mif;
          CHECK(mif == Near{row.mif, 1e-9, row.given_failed + row.given_working});
        }
      }
    }
  });
  check_often(rebuilds_saved, 100);
}

TEST_CASE("the importance of a total stays that of brute force over many updates") {
  for_seeds(100, [](Random& random) {
    Model model = random_tree(random, random_shape(random));
    add_event_trees(random, model, {.complete = false});
    Analysis analysis(model, nullptr);
    analysis.configure(settings_from("targets=total importance=true cut_sets.list=5"));
    for (int step = 0; step < 4; ++step) {
      const Results results = analysis.run();
      const Oracle oracle(model);
      check_importance(results.results[0], oracle,
                       parts_of(oracle, [](const auto&) { return true; }), false, true);
      check_sets(cut_sets_of(results, results.results[0]),
                 merged_cut_sets(
                     oracle, [](const TreePath&) { return true; }, false));
      const std::string name = random.pick(names_of(model, EventKind::kBasic));
      const double probability = random.pick(std::array{0.0, 1.0, random.fraction()});
      analysis.set_probability(name, probability);
      model.events[model.events.find(name)].probability = model.add_number(probability);
    }
  });
}

TEST_CASE("a state that holds already rebuilds nothing") {
  Model model = tree_of("a * (b + bypass)", {{"a", 0.1}, {"b", 0.2}});
  add_house_event(model, "bypass", false);
  Analysis analysis(model, nullptr);
  analysis.run();
  analysis.set_flag("bypass", false);
  CHECK(!analysis.run().rebuilt);
  analysis.set_flag("b", true);
  CHECK(analysis.run().results[0].value == Near{0.1});
  analysis.set_flag("b", true);
  CHECK(!analysis.run().rebuilt);
  check_refusal(model, "changeable=bypas", "Did you mean 'bypass'", FTBDD_ERROR_SETTINGS);
  check_refusal(model, "changeable=bypass method=mcub", "method=exact", FTBDD_ERROR_SETTINGS);
}

TEST_CASE("threads: clones go their own ways at once, and outlive their origin") {
  for_seeds(12, [](Random& random) {
    const std::string settings = cat("targets=top changeable=h* importance=true ",
                                     random.pick(std::array{"cut_sets.list=3", "engine=elimination",
                                                            "engine=bounds tolerance=0.1"}));
    auto origin = std::make_unique<Monitor>(tree_with_houses(random), settings);
    const Results shared = origin->analysis->run();
    std::deque<Monitor> monitors(3, *origin);
    origin.reset();
    std::vector<Results> results(monitors.size());
    std::vector<std::thread> threads;
    for (size_t at = 0; at < monitors.size(); ++at) {
      threads.emplace_back([&, at, own = Random(random.below(1000))]() mutable {
        for (int step = 0; step < 10; ++step) {
          monitors[at].change(own);
          results[at] = monitors[at].analysis->run();
          fingerprint(shared);
        }
      });
    }
    for (std::thread& thread : threads) thread.join();
    for (size_t at = 0; at < monitors.size(); ++at)
      check_against_brute_force(monitors[at], results[at], 0);
  });
}

}  // namespace
}  // namespace ftbdd::test

// Scenarios, pairs, and work that other analyses do.
#include <array>
#include <cmath>

#include "analysis/harness.hpp"
#include "formats/load.hpp"
#include "support/checks.hpp"

namespace ftbdd::test {
namespace {

std::vector<Scenario> random_scenarios(Random& random, const Model& model, size_t count,
                                       bool flags) {
  std::vector<Scenario> scenarios;
  while (scenarios.size() < count) {
    std::map<std::string, double> changes;
    for (uint32_t left = random.below(4); left > 0; --left) {
      if (flags && random.chance(0.3)) {
        changes[random.pick(names_of(model, EventKind::kGate))] = random.below(2);
      } else {
        const std::string name = random.pick(names_of(model, EventKind::kBasic));
        changes[name] = random.pick(std::array{0.0, 1.0, random.fraction()});
      }
    }
    scenarios.push_back(
        {cat('s', scenarios.size()), 0, {changes.begin(), changes.end()}, random.fraction()});
  }
  return scenarios;
}

Oracle oracle_in(Model model, const Scenario& scenario) {
  for (const auto& [name, value] : scenario.probabilities) {
    const ExpressionId number = model.add_number(value);
    Event& event = model.events[model.events.find(name)];
    if (event.kind == EventKind::kBasic) {
      event.probability = number;
    } else {
      event = {{name}, EventKind::kHouse};
      event.state = value == 1;
    }
  }
  return Oracle(std::move(model));
}

double top_in(const Model& model, const Scenario& scenario) {
  const Oracle oracle = oracle_in(model, scenario);
  return oracle.probability(oracle.table("top"));
}

TEST_CASE("threads: each scenario and their weighted total have the brute-force values") {
  size_t estimates = 0;
  for_seeds(60, [&](Random& random) {
    const Model model = random_tree(random, random_shape(random));
    const auto scenarios =
        random_scenarios(random, model, random.pick(std::array{1, 5, 70}), random.chance(0.5));
    const std::string settings =
        cat("targets=top ",
            random.pick(std::array{"", "engine=elimination", "engine=bounds tolerance=0.1"}));
    CAPTURE(settings);
    Analysis analysis(model, nullptr);
    analysis.configure(settings_from(settings + " threads=3"));
    const Results results = run_batch(analysis, scenarios);
    REQUIRE(results.scenarios->size() == scenarios.size());
    double total = 0;
    for (size_t at = 0; at < scenarios.size(); ++at) {
      const ScenarioRow& row = results.scenarios->at(at);
      const double truth = top_in(model, scenarios[at]);
      total += *scenarios[at].frequency * truth;
      if (row.is_exact[0] != 0) {
        CHECK(row.values[0] == Near{truth});
      } else {
        check_holds(row.bounds_of(0).value(), truth);
        CHECK(row.bounds_of(0)->width() <= 0.1 * row.values[0]);
        ++estimates;
      }
    }
    const Result& sum = results.results[0];
    check_holds(sum.exact ? Interval{sum.value, sum.value} : sum.bounds.value(), total);
    Analysis alone(model, nullptr);
    alone.configure(settings_from(settings + " threads=1"));
    CHECK(fingerprint(run_batch(alone, scenarios)) == fingerprint(results));
  });
  check_often(estimates, 100);
}

TEST_CASE("a long batch, of many passes to a block, keeps each value with its scenario") {
  for_seeds(8, [](Random& random) {
    const Model model = random_tree(random, random_shape(random));
    const auto scenarios = random_scenarios(random, model, 451, random.chance(0.5));
    Analysis analysis(model, nullptr);
    analysis.configure(settings_from("targets=top"));
    const Results results = run_batch(analysis, scenarios);
    for (size_t at = 0; at < scenarios.size(); ++at)
      CHECK(results.scenarios->at(at).values[0] == Near{top_in(model, scenarios[at])});
  });
}

TEST_CASE("the importance of a weighted total is that of brute force") {
  for_seeds(60, [](Random& random) {
    const Model model = random_tree(random, random_shape(random));
    const auto scenarios = random_scenarios(random, model, 6, random.chance(0.5));
    Analysis analysis(model, nullptr);
    analysis.configure(settings_from("targets=top importance=true"));
    const Results results = run_batch(analysis, scenarios);
    const std::vector<Importance>& rows = results.results[0].importance.value();
    for (const std::string& name : names_of(model, EventKind::kBasic)) {
      // A scenario that has failed an event, or ruled it out, keeps it so.
      const auto total_with = [&](double state) {
        double total = 0;
        for (Scenario each : scenarios) {
          const auto settles = [&](const auto& change) {
            return change.first == name && (change.second == 0 || change.second == 1);
          };
          if (std::ranges::none_of(each.probabilities, settles))
            each.probabilities.emplace_back(name, state);
          total += *each.frequency * top_in(model, each);
        }
        return total;
      };
      const auto row = std::ranges::find(rows, name, &Importance::name);
      const double value = results.results[0].value;
      CHECK((row == rows.end() ? value : row->given_failed) == Near{total_with(1), 1e-9});
      CHECK((row == rows.end() ? value : row->given_working) == Near{total_with(0), 1e-9});
    }
  });
}

TEST_CASE("a dependent member matters in a scenario that uses only its fellow") {
  Model model = tree_of("a + g", {{"a", 0.1}, {"b", 0.1}});
  add_gate(model, "g", "b");
  load_buffer(
      model,
      R"({"dependent_groups": [{"name": "twins", "members": ["a", "b"], "by_count": [0.9, 0, 0.1]}]})",
      "groups", {}, Budget());
  Analysis analysis(model, nullptr);
  analysis.configure(settings_from("importance=true"));
  const Results results = run_batch(analysis, {{"cut", 0, {{"g", 0}}, 1}, {"whole", 0, {}, 1}});
  const Importance& b = results.results[0].importance.value().at(1);
  CHECK(b.given_failed == Near{2});
  CHECK(b.given_working == 0);
}

TEST_CASE("pairs are those that reach the factor together and not alone") {
  uint64_t listed = 0;
  for_seeds(60, [&](Random& random) {
    const Model model =
        random_tree(random, {.coherent = true, .houses = false, .odds = Odds::kRound});
    constexpr double kFactor = 3.3;
    Analysis analysis(model, nullptr);
    analysis.configure(settings_from("targets=top"));
    const Results results = analysis.run_pairs(std::array{std::string("e*")}, kFactor);
    const double least = kFactor * top_in(model, {});
    Sets expected;
    const std::vector<std::string> names = names_of(model, EventKind::kBasic);
    const auto value_of = [&](const std::string& a, const std::string& b) {
      return top_in(model, {"", 0, {{a, 1}, {b, 1}}});
    };
    for (const std::string& a : names) {
      if (value_of(a, a) >= least) expected.emplace(a, value_of(a, a));
      for (const std::string& b : names) {
        if (a < b && std::max(value_of(a, a), value_of(b, b)) < least && value_of(a, b) >= least)
          expected.emplace(a + b, value_of(a, b));
      }
    }
    Sets found;
    for (const Pair& pair : results.results[0].pairs.value()) {
      found.emplace(std::min(pair.first, pair.second) + std::max(pair.first, pair.second),
                    pair.value);
      listed += pair.second.empty() ? 0 : 1;
    }
    check_sets(found, expected);
  });
  check_often(listed, 10);
}

// Analyses of the same model in this process, which count the jobs that they did not decline.
struct Crew {
  Crew(Analysis& leader, const Model& model, const Settings& settings) {
    for (auto& member : members) member.emplace(model, nullptr).configure(settings);
    leader.set_workers(2, [this](uint32_t worker, std::string_view job) {
      const std::string_view answer = answers.at(worker) = members.at(worker)->do_job(job);
      jobs += Unpacker(answer).take<bool>() ? 1 : 0;
      return answer;
    });
  }

  std::array<std::optional<Analysis>, 2> members;
  std::array<std::string, 2> answers;
  std::atomic<uint64_t> jobs = 0;
};

TEST_CASE("threads: workers change no bit of any result") {
  const auto check_shared = [](const Model& model, const std::string& text, const auto& work) {
    CAPTURE(text);
    const Settings settings = settings_from(text + " threads=1");
    std::array<Analysis, 2> both{Analysis(model, nullptr), Analysis(model, nullptr)};
    for (Analysis& analysis : both) {
      analysis.configure(settings);
      analysis.set_probability(names_of(model, EventKind::kBasic)[0], 0.25);
    }
    const Crew crew(both[1], model, settings);
    CHECK(fingerprint(work(both[0])) == fingerprint(work(both[1])));
    return crew.jobs.load();
  };
  const auto run = [](Analysis& analysis) { return analysis.run(); };
  CHECK(check_shared(rooks(6, 0.01), "engine=elimination elimination.max_width=8 importance=true",
                     run) > 0);
  Model apart;
  for (const char system : {'a', 'b', 'c', 'd'}) {
    std::string ring = cat(system, 0, '*', system, 60);
    for (int at = 0; at < 60; ++at) ring += cat(" + ", system, at, '*', system, at + 1);
    for (int at = 0; at <= 60; ++at)
      add_basic_events(apart, {{cat(system, at), 1e-3 * (at + system)}});
    add_gate(apart, cat("ring_", system), ring);
  }
  CHECK(check_shared(apart, "cut_sets.list=3 importance=true", run) > 0);
  for_seeds(12, [&](Random& random) {
    Model model = random_tree(random, random_shape(random));
    const auto scenarios = random_scenarios(random, model, 40, true);
    CHECK(check_shared(model, "importance=true",
                       [&](Analysis& each) { return run_batch(each, scenarios); }) > 0);
    model.events[model.events.find("e1")].probability =
        add_operation_on(model, Operator::kUniform, {0, 1});
    CHECK(check_shared(model, "uncertainty.trials=3000", run) > 0);
  });
}

TEST_CASE("a job that is damaged, or meant for another model, is refused") {
  const Model model = tree_of("a * b", {{"a", 0.1}, {"b", 0.2}});
  Analysis leader(model, nullptr);
  std::string sent;
  leader.set_workers(
      1, [&](uint32_t, std::string_view job) { return std::string_view(sent = job).substr(1); });
  check_failure(
      [&] {
        run_batch(leader, std::vector<Scenario>(100, {"s", 0, {}}));
      },
      "damaged", FTBDD_ERROR_ARGUMENT);
  Analysis stranger(tree_of("a * b", {{"a", 0.1}, {"b", 0.3}}), nullptr);
  check_failure([&] { stranger.do_job(sent); }, "another model", FTBDD_ERROR_ARGUMENT);
  for (size_t size = 0; size < sent.size(); ++size)
    check_failure([&] { leader.do_job(sent.substr(0, size)); }, "a job or its answer is",
                  FTBDD_ERROR_ARGUMENT);
}

}  // namespace
}  // namespace ftbdd::test

#include "methods/mcs_bdd/mcs_bdd.hpp"

#include <random>

#include "numerics/workbench.hpp"
#include "thinning.hpp"

namespace ftbdd::test {
namespace {

using Sets = std::vector<std::vector<uint32_t>>;
constexpr uint32_t kA = 0;
constexpr uint32_t kB = 2;
constexpr uint32_t kC = 4;
constexpr uint32_t kD = 6;
constexpr uint32_t kE = 8;
constexpr McsBddSettings kExact{1, 0, 0, {}, 0};
constexpr McsBddSettings kApproximate{1, 1, 1, {}, 0};

struct Group {
  Sets failed;
  Sets success;
  std::vector<Chance> events;

  McsBdd build(const McsBddSettings& settings, size_t memory_limit = SIZE_MAX) const {
    const Budget budget(memory_limit);
    CutSetList failed_list(budget.memory());
    CutSetList success_list(budget.memory());
    for (const auto& set : failed) failed_list.add(set);
    for (const auto& set : success) success_list.add(set);
    return {failed_list, success_list, events, settings, budget};
  }
  double value(const McsBddSettings& settings) const { return build(settings).probability(events); }

  double brute_force() const {
    const auto masks = [](const Sets& sets) {
      std::vector<uint32_t> all(sets.size());
      for (size_t i = 0; i < sets.size(); ++i) {
        for (const uint32_t literal : sets[i]) all[i] |= 1U << literal;
      }
      return all;
    };
    const std::vector<uint32_t> failing = masks(failed);
    const std::vector<uint32_t> forbidden = masks(success);
    double sum = 0;
    for (uint32_t state = 0; state < 1U << events.size(); ++state) {
      uint32_t literals = 0;
      double weight = 1;
      for (uint32_t i = 0; i < events.size(); ++i) {
        const uint32_t working = state >> i & 1U;
        literals |= 1U << (2 * i + working);
        weight *= working == 0 ? events[i].p : events[i].q;
      }
      const auto occurs = [&](uint32_t mask) { return (mask & ~literals) == 0; };
      if (std::ranges::any_of(failing, occurs) && std::ranges::none_of(forbidden, occurs)) {
        sum += weight;
      }
    }
    return sum;
  }

  double mcub() const {
    double log = 0;
    for (const auto& set : failed) {
      double product = 1;
      for (const uint32_t literal : set) product *= events[literal / 2].p;
      log += std::log1p(-product);
    }
    return -std::expm1(log);
  }
};

std::vector<Chance> chances(const std::vector<double>& probabilities) {
  std::vector<Chance> all;
  all.reserve(probabilities.size());
  for (const double probability : probabilities) all.push_back(Chance::of(probability));
  return all;
}

std::vector<Chance> random_chances(std::mt19937& random, size_t count) {
  std::vector<double> all(count);
  for (double& p : all) p = std::pow(10, -static_cast<double>(random() % 300) / 100);
  return chances(all);
}

// Of 12 events, of which the first `negatable` may be negated.
Group random_group(std::mt19937& random, size_t most_sets, uint32_t negatable) {
  constexpr uint32_t kEvents = 12;
  const auto random_sets = [&](size_t count, uint32_t first) {
    Sets sets;
    for (size_t i = 0; i < count; ++i) {
      std::vector<uint32_t> set;
      for (size_t size = (most_sets > 20 ? 3 : 1) + random() % 3; set.size() < size;) {
        const auto event = static_cast<uint32_t>(first + random() % (kEvents - first));
        if (std::ranges::count(set, 2 * event) + std::ranges::count(set, 2 * event + 1) > 0)
          continue;
        set.push_back(2 * event + (event < negatable && random() % 2 == 0 ? 1 : 0));
      }
      std::ranges::sort(set);
      const auto nested = [&](const auto& other) {
        return std::ranges::includes(other, set) || std::ranges::includes(set, other);
      };
      if (std::ranges::none_of(sets, nested)) sets.push_back(set);
    }
    return sets;
  };
  Group group{random_sets(1 + random() % most_sets, 0), {}, random_chances(random, kEvents)};
  if (random() % 4 > 0)
    group.success = random_sets(random() % most_sets, random() % 2 == 0 ? 0 : 6);
  return group;
}

TEST_CASE("the sequences of Table 2") {
  const std::vector<Chance> events = chances({0.1, 0.5});
  const Sets either{{kA}, {kB}};
  const Sets both{{kA, kB}};
  CHECK(Group{{{}}, either, events}.value({}) == near(0.45));
  CHECK(Group{both, either, events}.value({}) == 0);
  CHECK(Group{either, both, events}.value({}) == near(0.5));
  CHECK(Group{both, {}, events}.value({}) == near(0.05));
  CHECK(Group{{}, both, events}.value({}) == 0);
  CHECK(Group{{{}}, {}, events}.value({}) == 1);
  CHECK(Group{either, {{}}, events}.value({}) == 0);
}

TEST_CASE("the paper's examples, an approximate node, and the tail") {
  const std::vector<Chance> events = chances({0.1, 0.2, 0.3, 0.4, 0.5});
  CHECK(Group{{{kA}, {kB, kC}, {kD}}, {}, events}.value(kExact) ==
        near(0.1 + 0.9 * 0.4 + 0.9 * 0.6 * 0.06));
  const Group second{{{kA, kB}, {kB, kC}, {kD, kE}}, {}, events};
  CHECK(second.value(kExact) == near(1 - (1 - 0.2 * 0.37) * 0.8));
  CHECK(second.build(kExact).statistics().modules > 0);

  // A triangle has no module. C occurs in the most probable sets, so it is the pivot.
  const Group triangle{{{kA, kB}, {kB, kC}, {kA, kC}}, {}, events};
  const McsBdd approximate = triangle.build(kApproximate);
  CHECK(approximate.probability(events) == near(0.3 * 0.28 + (1 - 0.3 * 0.28) * 0.02));
  CHECK(approximate.statistics().approximate_nodes == 1);
  CHECK_FALSE(approximate.exact());
  CHECK(triangle.build({1, 1, 0.25, {}, 0}).exact());
  CHECK(triangle.build({1, 0.8, 1, {}, 0}).exact());
  CHECK_FALSE(triangle.build({1, 0.85, 0.3, {}, 0}).exact());

  const McsBdd cut = triangle.build({0.5, 0, 0, {}, 0});
  CHECK(cut.statistics().bdd_cut_sets == 1);
  CHECK(cut.statistics().tail_cut_sets == 2);
  CHECK(cut.probability(events) == near(triangle.mcub()));
  CHECK_FALSE(cut.exact());
}

TEST_CASE("without cutoffs or approximate nodes it is exact, at any probabilities") {
  std::mt19937 random(1);
  for (uint32_t round = 0; round < 300; ++round) {
    Group group = random_group(random, round % 2 == 0 ? 8 : 60, round % 3 == 0 ? 8 : 0);
    const McsBdd bdd = group.build(kExact);
    CHECK(bdd.exact());
    group.events = random_chances(random, group.events.size());
    CHECK(bdd.probability(group.events) == near(group.brute_force()));
  }
}

TEST_CASE("the events of a success module are exact whatever the levels") {
  std::mt19937 random(2);
  for (int round = 0; round < 100; ++round) {
    Group group = random_group(random, 40, 0);
    // Every event is in the success module, so no trigger has a say.
    for (uint32_t i = 0; i < 12; i += 4)
      group.success.push_back({2 * i, 2 * i + 2, 2 * i + 4, 2 * i + 6});
    const Group alone{{{}}, group.success, group.events};
    CHECK(alone.value(kApproximate) == near(alone.brute_force()));
    CHECK(group.value(kApproximate) == near(group.brute_force()));
  }
}

TEST_CASE("any settings give a value between the exact one and the MCUB") {
  std::mt19937 random(3);
  const auto pick = [&](const std::vector<double>& values) {
    return values[random() % values.size()];
  };
  uint32_t above = 0;
  for (uint32_t round = 0; round < 600 / kThinning; ++round) {
    const uint32_t negatable = round % 3 == 0 ? 4 : 0;
    Group group = random_group(random, round % 4 == 0 ? 10 : 120, negatable);
    const McsBddSettings settings{pick({1, 0.9995, 0.7}),
                                  pick({0, 0.01, 1}),
                                  pick({0.01, 1}),
                                  {},
                                  pick({0, 1e-6, 1e-3, 0.1})};
    const McsBdd bdd = group.build(settings);
    if (round % 2 == 0) group.events = random_chances(random, group.events.size());
    const double value = bdd.probability(group.events);
    const double exact = group.brute_force();
    CHECK(value >= exact * (1 - 1e-12));
    if (bdd.exact()) CHECK(value == near(exact));
    if (negatable == 0) CHECK(value <= group.mcub() * (1 + 1e-12));
    if (value > exact * 1.001) ++above;
  }
  CHECK(above > 100 / (kThinning * kThinning));
}

TEST_CASE("a smaller negligible share gives a closer value") {
  std::mt19937 random(4);
  for (int round = 0; round < 60; ++round) {
    const Group group = random_group(random, 200, 0);
    for (const double negligible : {1e-4, 1e-8}) {
      CHECK(group.value({1, 0, 0, {}, negligible}) == near(group.brute_force(), 200 * negligible));
    }
  }
}

TEST_CASE("conditionals are the values with one event fixed") {
  std::mt19937 random(5);
  for (int round = 0; round < 60; ++round) {
    Group group = random_group(random, 80, 2);
    const McsBdd bdd =
        group.build(round % 2 == 0 ? kExact : McsBddSettings{0.9, 0.3, 0.3, {}, 0.01});
    const auto conditionals = bdd.conditionals(group.events, Budget());
    CHECK(std::ranges::is_sorted(conditionals, {}, &McsBdd::Conditionals::event));
    // An event that is not listed has no effect.
    for (uint32_t event = 0; event < group.events.size(); ++event) {
      if (std::ranges::count(conditionals, event, &McsBdd::Conditionals::event) > 0) continue;
      std::vector<Chance> fixed = group.events;
      fixed[event] = Chance::of(1);
      CHECK(bdd.probability(fixed) == bdd.probability(group.events));
    }
    for (const McsBdd::Conditionals& one : conditionals) {
      std::vector<Chance> fixed = group.events;
      fixed[one.event] = Chance::of(1);
      CHECK(one.given_failed == bdd.probability(fixed));
      fixed[one.event] = Chance::of(0);
      CHECK(one.given_working == bdd.probability(fixed));
    }
  }
}

TEST_CASE("the lists on the way down count against the memory limit") {
  // Each pivot leaves nearly all the other sets: about 8 MB of lists, for a circuit below 2 MB.
  constexpr uint32_t kLength = 400;
  Group group{{}, {}, std::vector(kLength + 2, Chance::of(0.01))};
  for (uint32_t i = 0; i < kLength; ++i) group.failed.push_back({2 * i, 2 * i + 2, 2 * i + 4});
  CHECK_REFUSED(group.build(kExact, size_t{4} << 20U), "limits.memory_mb");
}

TEST_CASE("a long chain of sets and a tiny value") {
  constexpr uint32_t kLength = 3000;
  Group group{{}, {}, std::vector(kLength + 1, Chance::of(1e-100))};
  for (uint32_t i = 0; i < kLength; ++i) group.failed.push_back({2 * i, 2 * i + 2});
  CHECK(group.value({1, 0, 0}) == near(kLength * 1e-200));
}

}  // namespace
}  // namespace ftbdd::test

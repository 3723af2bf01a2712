#include "model/joint_law.hpp"

#include <numeric>
#include <random>

#include "numerics/workbench.hpp"

namespace ftbdd::test {
namespace {

TEST_CASE("standby and load-sharing pairs match their closed forms") {
  Workbench standby;
  standby.group(2, standby_law(1e-3, 0, 1, {}, 2, ""));
  Workbench sharing;
  sharing.group(2, load_sharing_law(std::vector{1e-3, 5e-3}, {}, 2, ""));
  for (const double t : {70.0, 3000.0, 2e5}) {
    const double x = 1e-3 * t;
    CHECK(standby.at(t).events[1].q == near(std::exp(-x) * (1 + x), 1e-11));
    CHECK(standby.at(t, true).event_flows[1] == near(1e-3 * x * std::exp(-x), 1e-11));
    CHECK(sharing.at(t).states[0][1] == near((std::exp(-2 * x) - std::exp(-5 * x)) * 2 / 3, 1e-11));
  }
  CHECK(standby.at(1e-40).events[1].p == near(5e-87));
  CHECK(standby.at(1e15).events[1].p == 1);
}

TEST_CASE("stiff chains stay relatively accurate at any time") {
  for (const double rate : {1e-18, 1e-9, 1e-3}) {
    Workbench b;
    b.group(6, shared_repair_law(rate, {100, 6}, 6, ""));  // a crew each: independent
    for (const double t : {1e-9, 0.37, 8760.0, 1e15}) {
      const double p = rate / (rate + 100) * -std::expm1(-(rate + 100) * t);
      CHECK(b.at(t).states[0][6] == near(std::pow(p, 6), 1e-11));
    }
  }
  // A fast exchange, and a leak from it that is 18 orders slower.
  Workbench b;
  b.group(1, {false, {0, 0, 1}, {1, 0, 0}, {{0, 1, 1e3}, {1, 0, 1e3}, {1, 2, 2e-15}}});
  CHECK(b.at(1e15).events[0].q == near(std::exp(-1), 1e-11));
  CHECK(b.at(1e17).events[0].q == near(std::exp(-100), 1e-10));
}

TEST_CASE("a symmetric law conditions like its table") {
  std::mt19937 random(5);
  constexpr uint32_t kMembers = 5;
  const std::vector<double> ways{1, 5, 10, 10, 5, 1};
  for (int round = 0; round < 200; ++round) {
    std::vector<double> counts{0.3, 0.25, 0.2, 0.15, 0.1, 0};
    std::shuffle(counts.begin(), counts.end(), random);
    const DependentGroup group{
        {}, std::vector<EventId>(kMembers), law_by_count(counts, kMembers, "")};
    std::vector<double> states = counts;
    std::vector<int8_t> forced;
    std::vector<int8_t> wanted(kMembers);
    for (int8_t& state : wanted) state = static_cast<int8_t>(random() % 3 - 1);
    std::vector<double> table(1U << kMembers);
    for (unsigned i = 0; i < table.size(); ++i) {
      table[i] = counts[std::popcount(i)] / ways[std::popcount(i)];
    }
    const auto restricted = [](std::vector<double> weights, uint32_t member, bool failed) {
      for (unsigned i = 0; i < weights.size(); ++i) {
        if (((i >> member & 1U) != 0) != failed) weights[i] = 0;
      }
      return weights;
    };
    const auto sum = [](const std::vector<double>& x) { return std::reduce(x.begin(), x.end()); };
    for (int step = 0; step < round % 7; ++step) {
      const auto member = static_cast<uint32_t>(random() % kMembers);
      const bool failed = random() % 2 == 0;
      const bool possible = sum(restricted(table, member, failed)) > 0;
      CHECK(condition(group, states, forced, member, failed) == possible);
      if (possible) table = restricted(table, member, failed);
    }
    const double given = sum(table);
    for (uint32_t i = 0; i < kMembers; ++i) {
      if (wanted[i] >= 0) table = restricted(table, i, wanted[i] == 1);
    }
    CHECK(joint_probability(group, states, forced, wanted) == near(sum(table) / given));
  }
}

TEST_CASE("forcing one of independent members leaves the others their probability and flow") {
  for (const JointLaw& law :
       {shared_repair_law(0.01, {0.1, 3}, 3, ""), standby_law(0.01, 0, 3, {0.1, 3}, 3, "")}) {
    for (const double state : {0.0, 1.0}) {
      Workbench b;
      b.group(3, law);
      b.overrides.events[1] = state;
      const Valuation valuation = b.at(5, true);
      const double p = (1 - std::exp(-0.55)) / 11;
      CHECK(valuation.events[1].p == state);
      CHECK(valuation.event_flows[1] == 0);
      CHECK(valuation.events[2].p == near(p));
      CHECK(valuation.event_flows[2] == near(0.01 * (1 - p)));
    }
  }
}

TEST_CASE("tables are normalised, and impossible conditions name the group") {
  Workbench b;
  b.group(2, {false, {0, 3}, {0.75, 0.2500004}});
  CHECK(b.at(0).events[0].p == near(0.2500004 / 1.0000004));
  b.overrides.events = {{0, 1}};
  CHECK(b.at(0).events[1].p == 1);
  b.overrides.events = {{0, 1}, {1, 0}};
  CHECK_REFUSED(b.at(0), "m.xml:7: dependent group 'pumps' makes it impossible");
  b.overrides.events = {{0, 0.5}};
  CHECK_REFUSED(b.at(0), "only to 0 or 1");
}

TEST_CASE("a callback is checked like a table, and has no flows") {
  Workbench b;
  b.group(1, {false, {0, 1}, {}, {}, [](double time, std::span<double> states) {
                states[0] = 0.75;
                states[1] = time;
                return time < 1;
              }});
  CHECK(b.at(0.25).events[0].p == 0.25);
  CHECK_REFUSED(b.at(0.5), "sum to 1.25");
  CHECK_REFUSED(b.at(2), "'pumps', at time 2, got a failure");
  CHECK_REFUSED(b.compile().check_flows(1, {}, Budget()), "callback");
  Workbench swapping;
  swapping.group(2, {false, {1, 2}, {1, 0}, {{0, 1, 0.1}}});
  CHECK_REFUSED(swapping.compile().check_flows(1, {}, Budget()), "at once");
}

}  // namespace
}  // namespace ftbdd::test

// The direct method on many sequences at once, and the cutoff that a run lowers by itself.
#include <array>
#include <cmath>

#include "analysis/harness.hpp"

namespace ftbdd::test {
namespace {

TEST_CASE("threads: sequences that are solved together have the cut sets of brute force") {
  constexpr uint32_t kSequences = 7;
  std::vector<std::string> names;
  for (uint32_t at = 0; at < kSequences; ++at) names.push_back(cat("\"s", at, '"'));
  size_t cut_off = 0;
  for_seeds(150, [&](Random& random) {
    const Model model = small_plant(random, kSequences);
    const Oracle oracle(model);
    const double cutoff = random.chance(0.8) ? std::pow(10, -1 - 5 * random.fraction()) : 0;
    const size_t order = cutoff == 0 || random.chance(0.2) ? random.between(2, 5) : 1000;
    const std::string settings =
        cat("targets=[", join(names, ","), "] cut_sets.engine=zbdd cut_sets.cutoff=", cutoff,
            " cut_sets.max_order=", order, random.pick(plugin_settings()), "threads=");
    CAPTURE(settings);
    const Results results = solve(model, settings + "3");
    CHECK(fingerprint(results) == fingerprint(solve(model, settings + "1")));
    for (uint32_t at = 0; at < kSequences; ++at) {
      CAPTURE(at);
      const size_t initiator = at % kSmallPlantFrequencies.size();
      const Table table = oracle.table(oracle.named(cat('s', at)),
                                       {.initiator = oracle.named(cat('I', initiator)).event});
      const Sets all =
          oracle.valued(oracle.minimal_cut_sets(table), kSmallPlantFrequencies[initiator]);
      const Sets kept = filtered(all, cutoff, order);
      check_sets(cut_sets_of(results, results.results[at]), kept);
      if (!kept.empty() && kept.size() < all.size()) ++cut_off;
    }
  });
  check_often(cut_off, 100);
}

TEST_CASE("threads: a top that unites sequences has the cut sets of brute force") {
  for_seeds(150, [](Random& random) {
    Model model = small_plant(random, 6);
    add_gate(
        model, "top",
        random.pick(std::array{"s0 + s3", "I0*e2*e3 + s0 + s3*e4", "(s0 + I0*e5 + s3) * /support0",
                               "(s0 + s3) * /system0 + I0*e2*e3*e4"}));
    const Oracle oracle(model);
    const double cutoff = random.chance(0.7) ? std::pow(10, -5 * random.fraction()) : 0;
    const Results results = solve(model, cat(R"(targets=["top"] cut_sets.engine=zbdd threads=)",
                                             random.between(1, 3), " cut_sets.cutoff=", cutoff));
    const Table table = oracle.table(oracle.named("top"), {.initiator = oracle.named("I0").event});
    check_sets(
        cut_sets_of(results, results.results[0]),
        filtered(oracle.valued(oracle.minimal_cut_sets(table), kSmallPlantFrequencies[0]), cutoff));
  });
}

TEST_CASE("a cutoff that is passed down through conjunctions loses no set") {
  size_t cut_off = 0;
  for_seeds(300, [&](Random& random) {
    Shape shape = random_shape(random, 11);
    shape.modular = true;
    const Model model = random_tree(random, shape);
    const Oracle oracle(model);
    const Sets all = oracle.valued(oracle.minimal_cut_sets(oracle.table("top")));
    if (all.empty()) return;
    const double cutoff = std::next(all.begin(), random.below(all.size()))->second;
    const Results results =
        solve(model, cat(R"(targets=["top"] cut_sets.engine=zbdd cut_sets.cutoff=)", cutoff));
    check_sets(cut_sets_of(results, results.results[0]), filtered(all, cutoff));
    cut_off += filtered(all, cutoff).size() < all.size() ? 1 : 0;
  });
  check_often(cut_off, 40);
}

// The gate "top" is x + (a0 + a1 + ...)(a0*b0 + c0)(a1*b1 + c1)... Each a is met long before its b,
// so that under a depth-first order neither its BDD nor its whole family fits in a few megabytes.
class FarChoices {
 public:
  static constexpr uint32_t kChoices = 22;
  static constexpr const char* kSettings = "ordering.plugin=depth-first limits.memory_mb=3 ";

  FarChoices() {
    std::vector<std::string> firsts;
    std::vector<std::string> choices;
    for (uint32_t i = 0; i < kChoices; ++i) {
      add_basic_events(model, {{cat('a', i), a(i)}, {cat('b', i), kB}, {cat('c', i), kC}});
      firsts.push_back(cat('a', i));
      choices.push_back(cat("(a", i, "*b", i, "+c", i, ')'));
    }
    add_basic_events(model, {{"x", kX}});
    add_gate(model, "top", cat('(', join(firsts, "+"), "+x)*(", join(choices, "*"), "+x)"));
    add_gate(model, "easy", "a0 * b0 + x");
  }

  // Of the minimal cut sets down to the cutoff, in falling order.
  static std::vector<double> values(double cutoff) {
    const double all_c = std::pow(kC, kChoices);
    std::vector<double> found{kX};
    std::vector<double> with_pairs{all_c};
    for (uint32_t i = 0; i < kChoices; ++i) {
      found.push_back(all_c * a(i));
      for (size_t at = with_pairs.size(); at-- > 0;) {
        const double value = with_pairs[at] / kC * a(i) * kB;
        if (value >= cutoff) with_pairs.push_back(value);
      }
    }
    found.insert(found.end(), with_pairs.begin() + 1, with_pairs.end());
    std::erase_if(found, [&](double value) { return value < cutoff; });
    std::ranges::sort(found, std::greater{});
    return found;
  }

  Model model;

 private:
  static constexpr double kB = 0.13;
  static constexpr double kC = 0.9;
  static constexpr double kX = 0.07;
  static double a(uint32_t i) { return 0.003 + 0.0011 * i; }
};

TEST_CASE("a family that is out of reach gives its most probable sets, and names the cutoff") {
  const FarChoices far;
  for (const size_t list : {1, 30, 200}) {
    CAPTURE(list);
    const Results results = solve(
        far.model, cat(FarChoices::kSettings, R"(targets=["top","easy"] cut_sets.list=)", list));
    const CutSetResult& found = results.results[0].cut_sets.value();
    const std::vector<double> values = FarChoices::values(found.cutoff.value());
    CHECK(found.tally->count == cat(values.size()));
    REQUIRE(found.items.size() == list);
    for (size_t at = 0; at < list; ++at) CHECK(found.items[at].value == Near{values.at(at)});
    CHECK((list == 1 || FarChoices::values(10 * *found.cutoff).size() < list));
    REQUIRE(results.warnings.size() == 1);
    CHECK(results.warnings[0].starts_with("not all the cut sets of top are within reach"));
    CHECK(!results.results[1].cut_sets.value().cutoff);
  }
}

TEST_CASE("a value from cut sets that are out of reach gets a cutoff at which it has settled" *
          doctest::skip(kSkipsLongCases)) {
  const Results results =
      solve(far_pairs(40, false), "ordering.plugin=depth-first tolerance=0.5 compare=true");
  const double upper_bound = 1 - (1 - 0.3 * 0.1) * std::pow(1 - 0.3 * 0.01, 40);
  CHECK(results.results.at(0).classical.value() == Near{upper_bound});
  REQUIRE(results.warnings.size() == 1);
  CHECK(results.warnings[0].find("the cutoff 1e-7") != std::string::npos);
}

TEST_CASE("no cutoff is chosen for a count alone, or for a named engine") {
  const FarChoices far;
  for (const char* settings : {"cut_sets.list=0", "cut_sets.engine=zbdd"}) {
    const Result top = solve_top(far.model, cat(FarChoices::kSettings, settings));
    CHECK((top.status == FTBDD_LIMIT_MEMORY && !top.cut_sets));
  }
}

TEST_CASE("a family that only the direct method reaches stays whole") {
  const Result top = solve_top(far_pairs(40, false), cat(FarChoices::kSettings, "cut_sets.list=3"));
  CHECK(top.cut_sets.value().tally->count == "41");
  CHECK(!top.cut_sets->cutoff);
  CHECK(top.cut_sets->engine == CutSetEngine::kZbdd);
}

}  // namespace
}  // namespace ftbdd::test

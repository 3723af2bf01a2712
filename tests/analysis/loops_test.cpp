#include "analysis/harness.hpp"
#include "formats/load.hpp"
#include "support/checks.hpp"

namespace ftbdd::test {
namespace {

Result solve_broken(const Model& model, const std::string& target) {
  const Settings settings = settings_from(cat("loops=break targets=[\"", target, "\"]"));
  Analysis analysis(model, nullptr, settings);
  analysis.configure(settings);
  return analysis.run().results.at(0);
}

// Gates that vote over events and over any gates, themselves too.
struct LoopedTree {
  static constexpr uint32_t kEvents = 6;

  explicit LoopedTree(Random& random) : gates(random.between(1, 6)) {
    for (uint32_t at = 0; at < kEvents; ++at) {
      add_basic_events(model,
                       {{name_of(at), probabilities.emplace_back(0.1 + 0.8 * random.fraction())}});
    }
    for (uint32_t at = 0; at < gates.size(); ++at) {
      std::vector<Argument> arguments;
      for (uint32_t left = random.between(2, 4); left > 0; --left) {
        const uint32_t input =
            random.chance(0.5) ? random.below(kEvents) : kEvents + random.below(gates.size());
        if (gates[at].inputs.insert(input).second)
          arguments.push_back({model.refer(name_of(input), {})});
      }
      gates[at].min = random.between(1, (arguments.size() + 2) / 2);
      add_gate(model, name_of(kEvents + at), Connective::kAtLeast, arguments, gates[at].min);
    }
  }

  static std::string name_of(uint32_t input) { return cat(input < kEvents ? 'e' : 'g', input); }

  // Path by path, as the manual defines it.
  bool holds(uint32_t input, State failed, uint32_t on_path, uint32_t forced) const {
    if (input == forced) return true;
    if (input < kEvents) return (failed >> input & 1U) != 0;
    if ((on_path >> input & 1U) != 0) return false;
    const Gate& gate = gates[input - kEvents];
    return std::ranges::count_if(gate.inputs, [&](uint32_t each) {
             return holds(each, failed, on_path | 1U << input, forced);
           }) >= gate.min;
  }

  double probability(uint32_t gate, uint32_t forced) const {
    double sum = 0;
    for (State failed = 0; failed < 1U << kEvents; ++failed) {
      double weight = holds(gate, failed, 0, forced) ? 1 : 0;
      for (uint32_t at = 0; at < kEvents; ++at)
        weight *= (failed >> at & 1U) != 0 ? probabilities[at] : 1 - probabilities[at];
      sum += weight;
    }
    return sum;
  }

  struct Gate {
    std::set<uint32_t> inputs;
    uint32_t min = 0;
  };
  std::vector<Gate> gates;
  std::vector<double> probabilities;
  Model model;
};

TEST_CASE("a gate that meets itself is false on that path, whichever gate is asked or flagged") {
  for_seeds(200, [](Random& random) {
    LoopedTree tree(random);
    const auto any_gate = [&] { return LoopedTree::kEvents + random.below(tree.gates.size()); };
    const uint32_t target = any_gate();
    const uint32_t forced = random.chance(0.3) ? any_gate() : kNone;
    if (forced != kNone) {
      load_buffer(tree.model,
                  cat(R"({"overlay": {"flags": {")", LoopedTree::name_of(forced), "\": true}}}"),
                  "flags", {}, Budget());
    }
    CHECK(solve_broken(tree.model, LoopedTree::name_of(target)).value ==
          Near{tree.probability(target, forced)});
  });
}

TEST_CASE("a loop is refused by default, reported when broken, and refused with a negation on it") {
  const auto station = [](const char* cooling) {
    Model model = tree_of("a + cooling", {{"a", 0.1}, {"b", 0.2}});
    add_gate(model, "cooling", cooling);
    return model;
  };
  check_refusal(station("b + top"), "", "loops=break", FTBDD_ERROR_INPUT);
  const Analysis analysis(station("b + top"), nullptr, settings_from("loops=break"));
  CHECK(analysis.model().warnings.at(0).find("logic loop through") != std::string::npos);
  check_failure([&] { solve_broken(station("b + /top"), "top"); }, "has a negation");
  CHECK(solve_broken(station("/b + top"), "top").value == Near{1 - 0.9 * 0.2});
}

}  // namespace
}  // namespace ftbdd::test

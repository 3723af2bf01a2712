// Tops that hold their initiators: FTAP models and the cut-set lists of other tools.

#include <array>

#include "analysis/harness.hpp"

namespace ftbdd::test {
namespace {

constexpr const char* kNoShortcuts =
    " method=mcs-bdd mcs_bdd.share=1 mcs_bdd.fussell_vesely_level=0 mcs_bdd.negligible=0 ";

// The gate "plant" is an OR of sequences, each an initiator, a failure and perhaps a delete term.
Model random_top(Random& random, uint32_t most_events) {
  Model model = random_tree(random, random_shape(random, most_events));
  const std::vector<std::string> gates = names_of(model, EventKind::kGate);
  add_initiating_event(model, "I0", 27);
  add_initiating_event(model, "I1", 0.01);
  std::vector<std::string> sequences;
  for (const char* initiators : {"I0", "(I0 + I1)", "I1"}) {
    sequences.push_back(cat(initiators, '*', random.pick(gates)));
    if (random.chance(0.7)) sequences.back() += "*-" + random.pick(gates);
  }
  add_gate(model, "plant", join(sequences, "+"));
  model.listed_targets = {model.refer("plant")};
  return model;
}

constexpr std::array kInitiators{std::pair{"I0", 27.0}, std::pair{"I1", 0.01}};

Parts parts_by_initiator(const Oracle& oracle) {
  Parts parts;
  for (const auto& [name, frequency] : kInitiators) {
    parts.push_back(
        {frequency, oracle.table(oracle.named("plant"), {{}, oracle.named(name).event})});
  }
  return parts;
}

TEST_CASE("a top with several initiators sums them one at a time") {
  for_seeds(150, [](Random& random) {
    const Model model = random_top(random, 5);
    const Oracle oracle(model);
    const Result exact = solve(model, "importance.fussell_vesely=true").results.at(0);
    CHECK(exact.is_frequency);
    check_importance(exact, oracle, parts_by_initiator(oracle), true);
    CHECK(result_named(solve(converted(model)), "plant").value == Near{exact.value});

    Sets sets;
    double bound = 0;
    for (const auto& [name, frequency] : kInitiators) {
      const Setup setup{{}, oracle.named(name).event};
      const auto holds = [&](Product set) {
        return oracle.implies(set, oracle.named("plant"), setup);
      };
      Sets own = filtered(oracle.valued(oracle.least(holds, true), frequency), 1e-3);
      bound += min_cut_bound(own, frequency);
      sets.merge(own);
    }
    for (const char* engine : {"bdd", "truncated-bdd", "zbdd"}) {
      INFO(std::string(engine));
      const Results classical = solve(
          model,
          cat("method=mcub success=delete-term cut_sets.cutoff=1e-3 cut_sets.engine=", engine));
      check_sets(cut_sets_of(classical, classical.results.at(0)), sets);
      CHECK(classical.results[0].value == Near{bound});
    }
  });
}

TEST_CASE("MCS-BDD of a top is an upper bound, and claims to be exact only when it is") {
  std::array<size_t, 2> by_claim{};
  for_seeds(200, [&](Random& random) {
    const Model model = random_top(random, 7);
    const Oracle oracle(model);
    const double exact = oracle.value(parts_by_initiator(oracle));
    const Result result = solve(model, kNoShortcuts).results.at(0);
    CHECK(result.value >= exact * (1 - 1e-11));
    if (result.exact) CHECK(result.value == Near{exact});
    ++by_claim[result.exact ? 1 : 0];
  });
  check_often(by_claim[0], 50);
  check_often(by_claim[1], 30);
}

TEST_CASE("an FTAP file has its exact and its classical value") {
  const Model model = model_from(
      "**CHAR32\nSEQ * FAILS -WORKS\nFAILS * ANY TRAINS\nANY + TRIP LEAK\nTRAINS + A B\nWORKS * A "
      "C\n"
      "ENDTREE\nPROCESS SEQ\nIMPORT\n 27 TRIP I\n 1E-3 LEAK I\n 0.1 A\n 0.01 B\n 0.5 C\nLIMIT "
      "5E-5\n*XEQ\n");
  const Result result = solve(model, "compare=true").results.at(0);
  CHECK(result.value == Near{27.001 * (0.1 * 0.5 + 0.9 * 0.01)});
  CHECK(result.classical.value() == Near{27 * (1 - 0.9 * 0.99) + 1e-3 * 0.1});
  CHECK(!result.cut_sets);
}

TEST_CASE("a cut-set list with a success module is quantified as it stands") {
  for_seeds(150, [](Random& random) {
    std::string text = "initiator,I0,27\ninitiator,I1,0.01\n";
    for (int i = 0; i < 7; ++i) text += cat("event,e", i, ',', 0.6 * random.fraction(), '\n');
    const auto add_sets = [&](const char* head, double negations) {
      for (uint32_t set = random.between(1, 6); set > 0; --set) {
        text += head;
        for (uint32_t size = random.between(1, 3); size > 0; --size) {
          text += cat(random.chance(negations) ? ",/e" : ",e", random.below(7));
        }
        text += '\n';
      }
    };
    add_sets("cut_set,plant,I0,works", 0.1);
    add_sets("cut_set,plant,I1,", 0.1);
    add_sets("success,works", 0);
    CAPTURE(text);
    const Model model = model_from(text);
    const Oracle oracle(model);
    const double exact = oracle.value(parts_by_initiator(oracle));
    CHECK(solve(model).results.at(0).value == Near{exact});
    CHECK(solve(model, kNoShortcuts).results.at(0).value == Near{exact});
    CHECK(solve(model, "method=mcs-bdd mcs_bdd.share=0.8").results.at(0).value >=
          exact * (1 - 1e-11));
  });
}

}  // namespace
}  // namespace ftbdd::test

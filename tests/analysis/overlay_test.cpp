// Flags, exclusions and rules, against the same edits on explicit sets.
#include <cmath>

#include "analysis/harness.hpp"
#include "formats/load.hpp"
#include "support/checks.hpp"

namespace ftbdd::test {
namespace {

Model overlaid(Model model, const std::string& content) {
  load_buffer(model, cat(R"({"overlay": {)", content, "}}"), "overlay", {}, Budget());
  return model;
}

Products least_of(const Products& sets) {
  Products least;
  for (size_t at = 0; at < sets.size(); ++at) {
    bool is_least = true;
    for (size_t other = 0; other < sets.size(); ++other) {
      const bool is_same = sets[at].within(sets[other]);
      if (sets[other].within(sets[at]) && (!is_same || other < at)) is_least = false;
    }
    if (is_least) least.push_back(sets[at]);
  }
  return least;
}

// Rules over the oracle's events, as an overlay states them and as they act on one set.
class RandomRules {
 public:
  RandomRules(Random& random, const Oracle& oracle) : random_(random), oracle_(oracle) {
    std::vector<std::string> texts;
    for (uint32_t left = random.between(1, 5); left > 0; --left) texts.push_back(add_rule());
    text = cat(R"("rules": [)", join(texts, ","), ']');
  }

  Products applied_to(const Products& sets, std::string_view initiator = "") const {
    Products edited;
    for (const Product set : sets) {
      const std::optional<State> own = edit(set.failed, initiator);
      if (own && (*own & set.working) == 0) edited.push_back({*own, set.working});
    }
    return least_of(edited);
  }

  // Of the first rule, which meets the sets as they are.
  size_t matches_among(const Products& sets) const {
    return std::ranges::count_if(sets,
                                 [&](Product set) { return rules_[0].matches(set.failed, ""); });
  }

  std::string text;

 private:
  struct Rule {
    bool matches(State set, std::string_view own_initiator) const {
      return (initiator.empty() || initiator == own_initiator) && (set & unwanted) == 0 &&
             std::ranges::all_of(wanted, [&](State any) { return (set & any) != 0; });
    }

    std::vector<State> wanted;
    std::string initiator;
    State unwanted = 0;
    State removed = 0;
    State added = 0;
    bool deletes = false;
    bool is_last = false;
  };

  // The events that the pattern r? names are in no gate.
  std::string name_for(State& bits, bool prefers_recovery = false) {
    const double share = prefers_recovery ? 0.7 : 0.15;
    if (!prefers_recovery && random_.chance(0.1)) {
      bits |= oracle_.bit_of("r0") | oracle_.bit_of("r1");
      return R"("r?")";
    }
    const std::string name = random_.chance(share)
                                 ? cat('r', random_.below(2))
                                 : oracle_.model().events[random_.pick(oracle_.events())].name;
    bits |= oracle_.bit_of(name);
    return cat('"', name, '"');
  }

  std::string add_rule() {
    Rule& rule = rules_.emplace_back();
    std::vector<std::string> wanted;
    for (uint32_t left = random_.between(1, 2); left > 0; --left)
      wanted.push_back(name_for(rule.wanted.emplace_back()));
    const std::string first = wanted[0];
    if (oracle_.model().events.find("I0") != kNone && random_.chance(0.3)) {
      rule.initiator = cat('I', random_.below(2));
      wanted.push_back(cat('"', rule.initiator, '"'));
    }
    std::string own = cat(R"({"if": [)", join(wanted, ","), ']');
    if (random_.chance(0.3)) own += R"(, "unless": )" + name_for(rule.unwanted);
    rule.deletes = random_.chance(0.2);
    if (rule.deletes) return own + R"(, "delete": true})";
    if (random_.chance(0.6)) {
      rule.removed = rule.wanted[0];
      own += cat(R"(, "remove": [)", first, random_.chance(0.5) ? ',' + name_for(rule.removed) : "",
                 ']');
    }
    if (rule.removed == 0 || random_.chance(0.8))
      own += R"(, "add": )" + name_for(rule.added, true);
    rule.is_last = random_.chance(0.3);
    return own + (rule.is_last ? R"(, "last": true})" : "}");
  }

  std::optional<State> edit(State set, std::string_view initiator) const {
    for (const Rule& rule : rules_) {
      if (!rule.matches(set, initiator)) continue;
      if (rule.deletes) return {};
      set = (set & ~rule.removed) | rule.added;
      if (rule.is_last) break;
    }
    return set;
  }

  Random& random_;
  const Oracle& oracle_;
  std::vector<Rule> rules_;
};

Model with_recoveries(Random& random, Model model) {
  add_basic_events(model, {{"r0", std::pow(10, -2 * random.fraction())}, {"r1", 0.5}});
  return model;
}

Model coherent_tree(Random& random) {
  Shape shape = random_shape(random, 7);
  shape.coherent = true;
  return random_tree(random, shape);
}

TEST_CASE("rules give the value, the cut sets and the importance of the edited list") {
  size_t changed = 0;
  for_seeds(200, [&](Random& random) {
    const Model model = with_recoveries(random, coherent_tree(random));
    const Oracle oracle(model);
    const RandomRules rules(random, oracle);
    CAPTURE(rules.text);
    const Products before = oracle.minimal_cut_sets(oracle.table("top"));
    const Products after = rules.applied_to(before);
    const Results results =
        solve(overlaid(model, rules.text), R"(targets=["top"] cut_sets=true importance=true)");
    CHECK(results.results[0].exact);
    check_sets(cut_sets_of(results, results.results[0]), oracle.valued(after));
    check_importance(results.results[0], oracle, {{1, oracle.table(after)}}, false);
    CHECK(results.rules.at(0).matched == static_cast<double>(rules.matches_among(before)));
    if (oracle.valued(before) != oracle.valued(after)) ++changed;
  });
  check_often(changed, 60);
}

TEST_CASE("negated events stay in the sets that exclusions and rules edit") {
  for_seeds(200, [](Random& random) {
    Model model = with_recoveries(random, random_tree(random, {.events = 5, .gates = 6}));
    const std::string first = cat('e', random.below(5));
    add_gate(model, "mutex", cat(first, "*e", random.below(5)));
    const Oracle oracle(model);
    const RandomRules rules(random, oracle);
    CAPTURE(rules.text);
    Products sets =
        oracle.least([&](Product set) { return oracle.implies(set, oracle.named("top")); }, true);
    const auto value_with = [&](const std::string& text) {
      return solve_top(overlaid(model, text)).value;
    };
    CHECK(value_with(R"("rules": [{"if": "r0", "remove": "r0"}])") ==
          Near{oracle.probability(oracle.table("top"))});
    CHECK(value_with(rules.text) == Near{oracle.probability(oracle.table(rules.applied_to(sets)))});
    std::erase_if(sets, [&](Product set) { return oracle.implies(set, oracle.named("mutex")); });
    CHECK(value_with(R"("exclusions": "mutex")") == Near{oracle.probability(oracle.table(sets))});
  });
}

TEST_CASE("with rules the truncated result is the full one, filtered") {
  size_t raised = 0;
  for_seeds(300, [&](Random& random) {
    const Model model = with_recoveries(random, coherent_tree(random));
    const Oracle oracle(model);
    const RandomRules rules(random, oracle);
    const double cutoff = std::pow(10, -3 * random.fraction());
    const size_t order = random.chance(0.3) ? random.between(1, 3) : 100;
    const Products before = oracle.minimal_cut_sets(oracle.table("top"));
    const Sets kept = filtered(oracle.valued(rules.applied_to(before)), cutoff, order);
    for (const char* engine : {"bdd", "truncated-bdd", "zbdd"}) {
      const std::string settings =
          cat(R"(targets=["top"] cut_sets=true method=rare-event cut_sets.engine=)", engine,
              " cut_sets.cutoff=", cutoff, " cut_sets.max_order=", order);
      CAPTURE(rules.text);
      CAPTURE(settings);
      const Results results = solve(overlaid(model, rules.text), settings);
      check_sets(cut_sets_of(results, results.results[0]), kept);
      CHECK(results.results[0].value == Near{rare_event_sum(kept)});
    }
    if (kept.size() > filtered(oracle.valued(before), cutoff, order).size()) ++raised;
  });
  check_often(raised, 5);
}

TEST_CASE("threads: rules see a sequence's initiator, and its successes are conjoined afterwards") {
  for_seeds(40, [](Random& random) {
    Shape shape{.events = 6, .gates = 5, .coherent = true, .houses = false};
    Model model = with_recoveries(random, random_tree(random, shape));
    add_initiating_event(model, "I0", 3);
    add_initiating_event(model, "I1", 0.1);
    add_gate(model, "succeeds", cat('e', random.below(6), "*e", random.below(6)));
    add_gate(model, "s0", "I0 * top * -succeeds");
    add_gate(model, "s1", "I1 * top * -succeeds");
    const Oracle oracle(model);
    const RandomRules rules(random, oracle);
    CAPTURE(rules.text);
    const Table success = opposite(oracle.table("succeeds"));
    const Products before = oracle.minimal_cut_sets(both(oracle.table("top"), success));
    const Model edited = overlaid(model, rules.text);
    const std::string targets = R"(targets=["s0","s1"] threads=2 )";
    const Results exact = solve(edited, targets);
    const Results listed = solve(edited, targets + "method=mcs-bdd");
    const Results classical = solve(edited, targets + "method=rare-event success=delete-term");
    for (const size_t at : {0, 1}) {
      const double frequency = at == 0 ? 3 : 0.1;
      const Products after = rules.applied_to(before, cat('I', at));
      const double value = frequency * oracle.probability(both(oracle.table(after), success));
      CHECK(exact.results[at].value == Near{value});
      CHECK(listed.results[at].value == Near{value, 1e-5});
      CHECK(classical.results[at].value == Near{rare_event_sum(oracle.valued(after, frequency))});
    }
  });
}

TEST_CASE("an exclusion deletes the cut sets that hold what it forbids, and no more") {
  size_t above_negation = 0;
  for_seeds(150, [&](Random& random) {
    Shape shape = random_shape(random, 8);
    shape.coherent = true;
    Model model = random_tree(random, shape);
    const auto event = [&] { return cat('e', random.below(shape.events)); };
    std::string forbidden = event() + '*';
    forbidden += event() + '+';
    forbidden += event() + '*';
    add_gate(model, "mutex", forbidden + event());
    const bool is_negated_in_logic = random.chance(0.5);
    add_gate(model, "target", is_negated_in_logic ? "top * /mutex" : "top");
    const Oracle oracle(model);
    const Table mutex = oracle.table("mutex");
    Products sets = oracle.minimal_cut_sets(oracle.table("top"));
    std::erase_if(sets, [&](Product set) { return mutex[set.failed] != 0; });
    const Model excluded = overlaid(model, R"("exclusions": ["mutex"])");
    const double value = oracle.probability(oracle.table(sets));
    CHECK(solve(excluded, R"(targets=["target"])").results[0].value == Near{value});
    const Results listed =
        solve(excluded, cat(R"(targets=["target"] cut_sets=true method=mcub success=)",
                            random.pick(std::array{"exact", "delete-term", "simple"})));
    check_sets(cut_sets_of(listed, listed.results[0]), oracle.valued(sets));
    if (value > 1.01 * oracle.probability(both(oracle.table("top"), opposite(mutex))))
      ++above_negation;
  });
  check_often(above_negation, 15);
}

TEST_CASE("flags give the value of the logic with the same edits made by hand") {
  std::array<size_t, 4> by_action{};
  for_seeds(300, [&](Random& random) {
    Shape shape = random_shape(random);
    const Model model = random_tree(random, shape);
    Model by_hand = Oracle(model).model();
    const EventId top = by_hand.events.find("top");
    const EventId flagged = random.between(1, top) - 1;
    const uint32_t action = random.below(4);
    if (action == 3 && flagged == 0) return;
    const EventId other = action == 3 ? random.below(flagged) : by_hand.add_constant(action == 1);
    for (EventId id = 0; id <= top; ++id) {
      Event& gate = by_hand.events[id];
      const auto is_flagged = [&](const Argument& argument) { return argument.event == flagged; };
      if (std::ranges::none_of(gate.arguments, is_flagged)) continue;
      if (action == 2) {
        std::erase_if(gate.arguments, is_flagged);
        if (gate.arguments.empty() ||
            (gate.connective != Connective::kAnd && gate.connective != Connective::kOr))
          return;
      }
      for (Argument& argument : gate.arguments)
        argument.event = is_flagged(argument) ? other : argument.event;
    }
    const std::string flag = action == 3 ? cat(R"({"as": ")", by_hand.events[other].name, "\"}")
                                         : std::array{"false", "true", R"("ignore")"}[action];
    const std::string text = cat(R"("flags": {")", by_hand.events[flagged].name, "\": ", flag, '}');
    CAPTURE(text);
    const Oracle oracle(by_hand);
    CHECK(solve_top(overlaid(model, text)).value == Near{oracle.probability(oracle.table("top"))});
    by_action.at(action) += oracle.table("top") != Oracle(model).table("top") ? 1 : 0;
  });
  for (const size_t changed : by_action) check_often(changed, 12);
}

Model two_initiators() {
  return model_from(R"(<opsa-mef>
    <define-initiating-event name="fire" event-tree="t"/><define-initiating-event name="flood" event-tree="t"/>
    <define-event-tree name="t"><define-functional-event name="f"/>
      <define-sequence name="ok"/><define-sequence name="lost"/>
      <initial-state><fork functional-event="f">
        <path state="up"><collect-formula><not><gate name="g"/></not></collect-formula><sequence name="ok"/></path>
        <path state="down"><collect-formula><gate name="g"/></collect-formula><sequence name="lost"/></path>
      </fork></initial-state></define-event-tree>
    <define-fault-tree name="ft"><define-gate name="g"><and><event name="a"/><event name="b"/></and></define-gate>
      <define-basic-event name="a"><float value="0.1"/></define-basic-event>
      <define-basic-event name="b"><float value="0.2"/></define-basic-event></define-fault-tree></opsa-mef>)");
}

TEST_CASE("an initiator's flags replace the whole model's, and end states sum sequences") {
  const Results results = solve(overlaid(two_initiators(), R"("flags": {"a": false},
      "initiators": {"fi*": {"flags": {"a": true}}}, "end_states": {"damage": ["*:lost"], "safe": "flood:ok"})"));
  CHECK(result_named(results, "fire:lost").value == Near{0.2});
  CHECK(result_named(results, "flood:lost").value == 0);
  CHECK(result_named(results, "damage").value == Near{0.2});
  CHECK(result_named(results, "safe").value == Near{1});
}

TEST_CASE("a scenario flags a gate") {
  Analysis analysis(tree_of("a * b", {{"a", 0.1}, {"b", 0.2}}), nullptr);
  CHECK(run_batch(analysis, {{"s", 0, {{"top", 1}}}}).scenarios->at(0).values[0] == 1);
  CHECK(analysis.run().results[0].value == Near{0.02});
}

TEST_CASE("exclusive events keep their own probabilities") {
  const Model model = tree_of("a + b + a*b*c", {{"a", 0.3}, {"b", 0.6}, {"c", 0.5}});
  CHECK(solve_top(overlaid(model, R"("exclusive": [["a", "b"]])")).value == Near{0.9});
  check_refusal(overlaid(model, R"("exclusive": [["b", "c"]])"), "", "sum to 1.1",
                FTBDD_ERROR_INPUT);
}

TEST_CASE("the events of a correlation class share one quantile") {
  const Model model = tree_of("a * b", {{"a", 0.2}, {"b", 0.2}});
  const auto mean = [&](const std::string& own_class) {
    const std::string text =
        R"("distributions": [{"events": "?", "type": "uniform", "half_width": 0.2)" + own_class +
        "}]";
    return solve_top(overlaid(model, text),
                     "uncertainty.trials=4000 uncertainty.sampling=latin-hypercube")
        .uncertainty->mean;
  };
  CHECK(mean("") == Near{0.04, 0.03});
  CHECK(mean(R"(, "class": "pumps")") == Near{0.4 * 0.4 / 3, 1e-3});
}

TEST_CASE("each rule reports what it changed, under the probabilities of the run") {
  Analysis analysis(
      overlaid(tree_of("a*b + a*c + d", {{"a", 0.1}, {"b", 0.2}, {"c", 0.3}, {"d", 0.01}}),
               R"("events": {"r": 0.5}, "rules": [{"name": "recover", "if": "a", "add": "r"},
                                {"name": "idle", "if": ["b", "c"], "delete": true}])"),
      nullptr);
  for (const double a : {0.1, 0.4}) {
    analysis.set_probability("a", a);
    const Results results = analysis.run();
    CHECK(results.rules.at(0).matched == 2);
    CHECK(results.rules.at(0).before == Near{a * 0.5});
    CHECK(results.rules.at(0).after == Near{a * 0.25});
    CHECK(results.warnings.back().ends_with("'idle'"));
    CHECK(results.results[0].value == Near{1 - 0.99 * (1 - a * 0.5 * 0.44)});
  }
}

TEST_CASE("where the whole family is out of reach, rules act on a truncated one, and say so" *
          doctest::skip(kSkipsLongCases)) {
  constexpr size_t kSide = 18;
  const Model model =
      overlaid(rooks(kSide, 1e-6),
               R"("events": {"r": 0.1}, "rules": [{"if": "e*", "unless": "r", "add": "r"}])");
  const Results results = solve(model, "limits.memory_mb=24 cut_sets.cutoff=1e-15");
  CHECK(!results.results[0].exact);
  CHECK(results.results[0].value == Near{0.1 * (1 - chance_of_peace(kSide, 1e-6)), 1e-3});
  CHECK(join(results.warnings, " ").find("on truncated lists") != std::string::npos);
  const Results classical = solve(model, "method=mcub cut_sets.cutoff=1e-15");
  CHECK(classical.settings.method == MethodName::kMcub);
  CHECK(classical.rules.at(0).matched == kSide * kSide * (kSide - 1));
}

Model ftap_of(const std::string& gates) {
  Model model;
  load_buffer(
      model, gates + "\nENDTREE\nPROCESS top\nIMPORT\n.1 a\n.2 b\n.3 c\n.4 d\n2 i I\n3 j I\n*XEQ\n",
      "f", {}, Budget());
  return model;
}

TEST_CASE("an exclusion acts wherever its gate stands, or is refused") {
  const std::string sets = "\nany + ab cd\nab * a b\ncd * c d\nm1 * a b\nm2 * a c";
  for (const std::string top : {"top * any -all\nall + m1 m2", "top + any\nall + m1 m2"}) {
    CHECK(solve_top(overlaid(ftap_of(top + sets), R"("exclusions": "m?")")).value == Near{0.12});
  }
  CHECK(solve_top(overlaid(ftap_of("top + any" + sets), R"("exclusions": "ab")")).value ==
        Near{0.12});
  check_failure(
      [&] {
        solve(overlaid(ftap_of("top * any -all\nall + m1 d" + sets), R"("exclusions": "m1")"));
      },
      "is negated only as a part of gate 'all'");
}

TEST_CASE("an initiating event under a gate takes flags and a new frequency") {
  const Model model = ftap_of("top * either a\neither + i j");
  CHECK(solve_top(overlaid(model, R"("initiators": {"j": {"flags": {"a": true}}})")).value ==
        Near{2 * 0.1 + 3});
  CHECK(solve_top(overlaid(model, R"("events": {"j": 5})")).value == Near{7 * 0.1});
}

TEST_CASE("a flag reaches each file's copy of a fault tree") {
  const std::string file = R"({"saphiresolveinput": {
      "header": {"eventtree": {"name": "", "initevent": 0}}, "sysgatelist": [{"name": "FEED", "id": 7}],
      "faulttreelist": [{"ftheader": {"ftid": 7, "gtid": 1, "evid": 9},
                         "gatelist": [{"gateid": 1, "gatetype": "or", "eventinput": [0, 2]}]}],
      "eventlist": [{"id": 0, "name": "P", "value": 0.5}, {"id": 2, "name": "V", "value": 0.3}]}})";
  Model model = model_from(file);
  load_buffer(model, file + ' ', "second", {}, Budget());
  CHECK(result_named(solve(model), "FEED.TOP#2").value == Near{0.65});
  CHECK(
      result_named(solve(overlaid(model, R"("flags": {"FEED.TOP": true})")), "FEED.TOP#2").value ==
      1);
}

TEST_CASE("what a flag overrules, or nothing uses, is told") {
  const Model model =
      overlaid(ftap_of("top * a b"), R"("flags": {"a": true}, "events": {"B": 0.5})");
  check_refusal(model, "given.a=false", "is also flagged", FTBDD_ERROR_SETTINGS);
  Analysis analysis(model, nullptr);
  analysis.set_probability("a", 0);
  const std::string warnings = join(analysis.run().warnings, "\n");
  CHECK(warnings.find("uses the overlay's event 'B'") != std::string::npos);
  CHECK(warnings.find("a flag overrules the probability that was set for a") != std::string::npos);
}

TEST_CASE("an overlay that cannot be meant is refused at its line") {
  const std::map<std::string, std::string> cases{
      {R"("flags": {"pumpp": true})", "Did you mean 'pump'"},
      {R"("flags": {"x*": true})", "the pattern 'x*' matches no"},
      {R"("flags": {"pump": true, "p*": false})", "contradicts another"},
      {R"("flags": {"pump": {"as": "top"}})", "makes a cycle"},
      {R"("flags": {"pump": {"as": "valve"}, "valve": {"as": "pump"}})", "makes a cycle"},
      {R"("flags": {"pump": "on"})", "must be true, false"},
      {R"("flags": {"top": "ignore"})", "leaves nothing"},
      {R"("flag": {})", "'flag'"},
      {R"("initiators": {"fire": {"flags": {"pump": true}}})", "matches no initiator"},
      {R"("exclusions": ["pump"])", "is no gate"},
      {R"("events": {"r": 2})", "outside [0, 1]"},
      {R"("rules": [{"if": "pump"}])", "does nothing"},
      {R"("rules": [{"if": "top", "delete": true}])", "that a cut set can hold"},
      {R"("rules": [{"if": "pump", "delete": true, "add": "valve"}])", "cannot also edit"},
      {R"("exclusive": ["pump", "valve"])", "no other event to exclude"},
      {R"("exclusive": [["pump", "valve"]], "distributions": )"
       R"([{"events": "pump", "type": "beta", "alpha": 2}])",
       "cannot have a distribution"},
      {R"("end_states": {"pump": "a:b"})", "has the name of an event"},
      {R"("end_states": {"damage": "a:b"})", "matches no sequence"},
      {R"("distributions": [{"events": "pump", "type": "weird"}])", "none of lognormal"},
  };
  const Model model = tree_of("pump * valve", {{"pump", 0.1}, {"valve", 0.2}});
  for (const auto& each : cases) {
    const auto run = [&] { solve(overlaid(model, '\n' + each.first)); };
    check_failure(run, each.second);
    check_failure(run, "overlay:2");
  }
}

}  // namespace
}  // namespace ftbdd::test

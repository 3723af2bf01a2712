// Totals as results of their own: by name, as unions, and with merged cut sets.
#include <array>
#include <set>
#include <sstream>

#include "analysis/event_trees.hpp"
#include "analysis/harness.hpp"

namespace ftbdd::test {
namespace {

// Adds the consequence group "damage" of about half the sequences, and returns their names.
std::set<std::string> add_damage(Random& random, Model& model) {
  const std::vector<TreePath> paths = paths_of(Oracle(model));
  std::set<std::string> damaged{random.pick(paths).name};
  for (const TreePath& path : paths) {
    if (random.chance(0.4)) damaged.insert(path.name);
  }
  Consequence group{{"damage"}, true};
  for (const std::string& name : damaged) {
    group.members.push_back(cat('c', group.members.size()));
    model.add(Consequence{{group.members.back()}, false, name.substr(0, 2), name.substr(3)});
  }
  model.add(group);
  return damaged;
}

// An initiator of frequency 2, and a sequence for each list of formulas. They may overlap.
void add_sequences(Model& model, const std::string& initiator,
                   const std::vector<std::string>& formulas) {
  const std::string tree = initiator + "-tree";
  Step fork{StepKind::kFork, {}, "F", tree};
  for (const std::string& formula : formulas) {
    const std::string name = cat(initiator, fork.children.size());
    model.add_sequence({{name}, tree});
    Step path{StepKind::kPath, {}, name, tree};
    std::istringstream parts(formula);
    for (std::string part; std::getline(parts, part, ',');) {
      path.children.push_back(
          model.add(Step{.kind = StepKind::kCollectFormula, .formula = add_formula(model, part)}));
    }
    path.children.push_back(model.add(Step{StepKind::kSequence, {}, name, tree}));
    fork.children.push_back(model.add(path));
  }
  model.add(EventTree{{tree}, {{"F"}}, model.add(fork)});
  Initiator added{{initiator}, tree};
  added.frequency = model.add_number(2);
  model.add(added);
}

TEST_CASE("a total that is asked for alone has the value and the importance of its sequences") {
  size_t cheaper = 0;
  for_seeds(150, [&](Random& random) {
    Shape shape = random_shape(random, 7);
    shape.houses = true;
    Model model = random_tree(random, shape);
    add_event_trees(random, model,
                    {.shared_sequences = random.chance(0.5),
                     .complete = random.chance(0.6),
                     .sets_logic = random.chance(0.5)});
    const std::set<std::string> damaged = add_damage(random, model);
    const Oracle oracle(model);
    const Results apart = solve(model);
    for (const std::string name : {"damage", "total", "I0"}) {
      CAPTURE(name);
      const Parts parts = parts_of(oracle, [&](const std::string& each) {
        return name == "total" || (name == "I0" ? each.starts_with(name) : damaged.contains(each));
      });
      const Results alone = solve(model, "importance=true targets=" + name);
      REQUIRE(alone.results.size() == 1);
      CHECK(alone.results[0].exact);
      check_importance(alone.results[0], oracle, parts, false, true);
      const auto nodes = [](const Result& result) {
        return result.diagram ? result.diagram->nodes : 0;
      };
      cheaper += nodes(alone.results[0]) < nodes(result_named(apart, name)) ? 1 : 0;
    }
  });
  check_often(cheaper, 100);
}

TEST_CASE("a total's cut sets are those of its sequences, merged for each initiator") {
  for_seeds(150, [](Random& random) {
    Shape shape = random_shape(random, 5);
    shape.houses = true;
    Model model = random_tree(random, shape);
    const bool classical = random.chance(0.5);
    add_event_trees(random, model,
                    {.complete = random.chance(0.5), .sets_logic = true, .flags = classical});
    const std::set<std::string> damaged = add_damage(random, model);
    const Oracle oracle(model);
    const double cutoff = random.pick(std::array{0.0, 0.0, 1e-4, 0.027});
    const std::string settings =
        cat(random.pick(plugin_settings()), "cut_sets.cutoff=", cutoff,
            " cut_sets.engine=", random.pick(std::array{"auto", "bdd", "truncated-bdd", "zbdd"}),
            classical ? " method=mcub success=delete-term" : "",
            random.chance(0.5) ? " targets=damage" : "");
    CAPTURE(settings);
    double bound = 0;
    const Sets expected = merged_cut_sets(
        oracle, [&](const TreePath& path) { return damaged.contains(path.name); }, classical,
        cutoff, &bound);
    const Results results = solve(model, settings);
    const Result& damage = result_named(results, "damage");
    check_sets(cut_sets_of(results, damage), expected);
    CHECK(damage.cut_sets->tally->value == Near{bound});
  });
}

TEST_CASE("sequences that overlap are summed, though their cut sets merge") {
  Model model;
  add_basic_events(model, {{"a", 0.1}, {"b", 0.5}, {"c", 0.2}});
  add_sequences(model, "I", {"a", "a*b", "b*c"});
  const Results results = solve(model, "targets=total cut_sets=true");
  const Result& total = results.results.at(0);
  CHECK(total.value == Near{2 * (0.1 + 0.05 + 0.1)});
  check_sets(cut_sets_of(results, total), {{"a", 0.2}, {"b c", 0.2}});
  CHECK(total.cut_sets->tally->value == Near{2 * (1 - 0.9 * 0.9)});
  const Result sum = solve(model, "targets=total cut_sets=true method=rare-event").results.at(0);
  CHECK(sum.cut_sets->tally->value == Near{0.4});
}

TEST_CASE("under the simple reading a merged set keeps the largest of its values") {
  Model model;
  add_basic_events(model, {{"a", 0.1}, {"b", 0.5}, {"c", 0.2}, {"d", 0.3}});
  add_sequences(model, "I", {"a, -b", "a + d, -c", "a * d * b"});
  const Results results = solve(model, "targets=total cut_sets=true method=mcub success=simple");
  check_sets(cut_sets_of(results, results.results.at(0)),
             {{"a", 2 * 0.1 * 0.8}, {"d", 2 * 0.3 * 0.8}});
}

TEST_CASE("the name 'total' is the model's own if it has one, and needs event trees") {
  Model model = tree_of("a + b", {{"a", 0.1}, {"b", 0.5}});
  check_refusal(model, "targets=total", "the model has none", FTBDD_ERROR_NOT_FOUND);
  add_sequences(model, "I", {"a"});
  add_sequences(model, "J", {"b"});
  CHECK(solve(model, "targets=total").results.at(0).value == Near{1.2});
  add_gate(model, "total", "a * b");
  CHECK(solve(model, "targets=total").results.at(0).value == Near{0.05});
}

TEST_CASE("the variants of an event are one component in a total's importance") {
  Model model;
  add_basic_events(model, {{"a", 0.1}, {"a#2", 0.4}, {"b", 0.5}});
  model.events[model.events.find("a#2")].variant_of = model.events.find("a");
  add_sequences(model, "I", {"a * b"});
  add_sequences(model, "J", {"a#2"});
  const Results results = solve(model, R"({"importance": {"groups": {"pumps": ["a"]}}})");
  const Result& total = result_named(results, "total");
  REQUIRE(total.importance.value().size() == 2);
  for (const Importance& row : {total.importance->at(0), total.group_importance.value().at(0)}) {
    CHECK(row.given_failed == Near{2 * 0.5 + 2});
    CHECK(row.given_working == 0);
    CHECK(row.cif == Near{1});
  }
  CHECK(result_named(results, "J:J0").importance.value().at(0).name == "a#2");
}

}  // namespace
}  // namespace ftbdd::test

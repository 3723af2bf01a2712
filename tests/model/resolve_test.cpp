#include "model/resolve.hpp"

#include "support/checks.hpp"

namespace ftbdd::test {
namespace {

// Builds a model whose every definition stands on a line of its own in the file "m".
struct Builder {
  Model model;
  uint32_t line = 0;

  Builder() { model.inputs.push_back({"m", "", ""}); }

  Definition next(const std::string& name) { return {name, {0, ++line}}; }
  EventId basic(const std::string& name, Scope scope = {}) {
    return model.add(Event{next(name)}, scope);
  }
  EventId gate(const std::string& name, const std::vector<std::string>& arguments,
               std::optional<EventKind> expected = {}, Scope scope = {}) {
    Event event{next(name), EventKind::kGate};
    for (const std::string& argument : arguments) {
      event.arguments.push_back({model.refer(argument, event.place, expected, scope.path)});
    }
    return model.add(std::move(event), scope);
  }
  void parameter(const std::string& name, const std::string& value) {
    const Definition definition = next(name);
    const Expression reference{
        .op = Operator::kParameter, .place = definition.place, .name = value};
    model.add(Parameter{definition, model.add(reference)});
  }
  StepId step(StepKind kind, const std::string& name, std::vector<StepId> children = {}) {
    return model.add(Step{kind, {0, ++line}, name, "T", std::move(children)});
  }
  void tree(StepId start) { model.add(EventTree{next("T"), {{"F"}}, start}); }
  void pair(const std::string& name, const std::string& first, const std::string& second) {
    const std::vector<double> by_count{0.5, 0.25, 0.25};
    model.add(DependentGroup{
        next(name), {model.refer(first), model.refer(second)}, law_by_count(by_count, 2, name)});
  }
  void finish() { resolve(model, Budget()); }
  void check_refused(const std::string& message) {
    check_failure([&] { finish(); }, message);
  }
};

TEST_CASE_FIXTURE(Builder, "a name means the nearest private definition, then the public one") {
  const EventId inner = gate("g", {"x", "y", "other.z"}, {}, {"tree.part", true});
  const EventId public_x = basic("x");
  const EventId private_x = basic("x", {"tree", true});
  const EventId y = basic("y");
  const EventId z = basic("z", {"other", false});
  const EventId top = gate("top", {"x", "tree.part.g"});
  finish();
  const auto argument = [&](EventId id, size_t i) { return model.events[id].arguments[i].event; };
  CHECK(argument(inner, 0) == private_x);
  CHECK(argument(inner, 1) == y);
  CHECK(argument(inner, 2) == z);
  CHECK(argument(top, 0) == public_x);
  CHECK(top_gates(model) == std::vector{top});
  CHECK(model.warnings.empty());
}

TEST_CASE_FIXTURE(Builder, "an undeclared event and a redefinition warn") {
  gate("top", {"a"});
  const EventId top = gate("top", {"b", "b"});
  finish();
  CHECK(model.events[top].arguments.size() == 2);
  CHECK(model.events[model.events.find("b")].probability == kNone);
  REQUIRE(model.warnings.size() == 2);
  CHECK(model.warnings[0].starts_with("m:2: gate 'top' is defined again"));
  CHECK(model.warnings[1].starts_with("m:2: event 'b' is not defined"));
}

TEST_CASE_FIXTURE(Builder, "a chain of 50,000 gates resolves") {
  for (int i = 0; i < 50'000; ++i) gate(cat('g', i), {cat('g', i + 1)});
  basic("g50000");
  finish();
  CHECK(top_gates(model) == std::vector<EventId>{0});
}

TEST_CASE_FIXTURE(Builder, "faults in fault trees are reported with their place") {
  basic("a");
  basic("b");
  SUBCASE("undefined gate") {
    gate("pumps", {"a"});
    gate("top", {"pump"}, EventKind::kGate);
    check_refused("m:4: undefined gate 'pump'. Did you mean 'pumps'?");
  }
  SUBCASE("wrong kind") {
    gate("top", {"a"}, EventKind::kHouse);
    check_refused("m:3: 'a' is used as a house event but is defined as a basic event");
  }
  SUBCASE("cycle of gates") {
    gate("top", {"g"});
    gate("g", {"a", "h"});
    gate("h", {"g"});
    check_refused("m:4: a cycle of gates: g -> h -> g");
  }
  SUBCASE("undefined parameter") {
    parameter("rate", "time");
    check_refused("m:3: undefined parameter 'time'");
  }
  SUBCASE("cycle of parameters") {
    parameter("p", "q");
    parameter("q", "p");
    check_refused("a cycle of parameters: q -> p -> q");
  }
  SUBCASE("unknown member") {
    pair("pumps", "a", "c");
    check_refused("dependent group 'pumps': undefined event 'c'");
  }
  SUBCASE("member of two groups") {
    model.add(CcfGroup{next("ccf"), CcfModel::kBetaFactor, {model.refer("b")}});
    pair("pumps", "a", "b");
    check_refused("m:4: dependent group 'pumps': the member 'b' is already in CCF group 'ccf'");
  }
  SUBCASE("gate as a member") {
    gate("g", {"a"});
    pair("pumps", "a", "g");
    check_refused("gate 'g' cannot be a member");
  }
}

TEST_CASE_FIXTURE(Builder, "faults in event trees are reported with their place") {
  const StepId end = step(StepKind::kSequence, "S");
  const auto path = [&](const std::string& state) { return step(StepKind::kPath, state, {end}); };
  SUBCASE("undefined sequence") {
    tree(end);
    check_refused("m:1: undefined sequence 'S'");
  }
  SUBCASE("loop of links") {
    model.add_sequence({{"S"}, "T", step(StepKind::kLink, "T")});
    tree(end);
    check_refused("a cycle of linked event trees, branches or rules: S -> T -> S");
  }
  SUBCASE("with a sequence") {
    model.add_sequence({{"S"}, "T"});
    SUBCASE("undefined functional event") {
      tree(step(StepKind::kFork, "G", {path("up")}));
      check_refused("m:3: undefined functional event 'G' in event tree 'T'");
    }
    SUBCASE("repeated state") {
      tree(step(StepKind::kFork, "F", {path("up"), path("up")}));
      check_refused("m:3: the fork on 'F' has two paths for the state 'up'");
    }
    SUBCASE("undefined event tree") {
      model.add(Initiator{next("I"), "U"});
      check_refused("m:2: undefined event tree 'U'");
    }
    SUBCASE("cycle of consequence groups") {
      model.add(Consequence{next("C"), true, "", "", {"C"}});
      check_refused("m:2: a cycle of consequence groups: C -> C");
    }
  }
}

TEST_CASE_FIXTURE(Builder, "a group hands its event tree to its initiators") {
  model.add_sequence({{"S"}, "T"});
  tree(step(StepKind::kSequence, "S"));
  model.add(Initiator{next("I"), "", kNone, model.refer("f")});
  model.add(InitiatorGroup{next("outer"), "T", {"inner"}});
  model.add(InitiatorGroup{next("inner"), "", {"I"}});
  const EventId frequency = basic("f");
  finish();
  CHECK(model.initiators[0].tree == "T");
  CHECK(model.events[frequency].initiator);
}

TEST_CASE_FIXTURE(Builder, "only a basic event is suggested as the member of a group") {
  basic("pump-a");
  gate("pumps", {"pump-a"});
  pair("pair", "pump-a", "pump");
  check_refused("undefined event 'pump'. Did you mean 'pump-a'?");
}

}  // namespace
}  // namespace ftbdd::test

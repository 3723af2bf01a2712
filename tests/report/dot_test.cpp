#include <doctest/doctest.h>

#include "report/fixtures.hpp"

namespace ftbdd::test {
namespace {

std::string dot_of(const Model& model, std::string_view gate = "") {
  return written([&](const Sink& sink) { write_tree_dot(model, gate, sink); });
}

TEST_CASE("DOT has a node for each event under the gate, and an edge for each input") {
  const auto model = example_model("cooling.xml");
  CHECK(occurrences(dot_of(*model), "shape=") == 9 + 15);
  CHECK(occurrences(dot_of(*model), " -> ") == 24);
  const std::string fans = dot_of(*model, "no-heat-sink");
  CHECK(occurrences(fans, "shape=") == 4);
  CHECK(contains(fans, "\\n2/3\""));
  CHECK_THROWS_WITH(dot_of(*model, "no-flw"), "there is no gate 'no-flw'. Did you mean 'no-flow'?");
}

TEST_CASE("DOT marks negations, and follows a chain of any depth") {
  Model model;
  EventId below = model.add(Event{{"leaf"}});
  for (int level = 0; level < 50'000; ++level) {
    below = model.add(
        Event{{cat('g', level)}, EventKind::kGate, Connective::kOr, 0, 0, {{below, level == 0}}});
  }
  const std::string dot = dot_of(model);
  CHECK(occurrences(dot, " -> ") == 50'000);
  CHECK(occurrences(dot, "NOT") == 1);
}

TEST_CASE("DOT keeps a name inside its label") {
  Model model;
  model.add(Event{{"a\"];x[\\N&lt;\x1b"}});
  CHECK(contains(dot_of(model, model.events[0].name),
                 R"([label="a\"];x[\\N&amp;lt;\\x1b", shape=ellipse])"));
}

TEST_CASE("a diagram's macro-edges carry their states and valuations") {
  const DiagramView diagram{{{"", false, {}},
                             {"valve", false, {{0, "1", 0.125, false}}},
                             {"pumps", true, {{0, "a b", 0.02, true}, {1, "/a", 0.94, true}}}},
                            {{"LOOP:S2", 0.03, 2}, {"LOOP:S3", 1, kNone}}};
  const std::string dot = written([&](const Sink& sink) { write_diagram_dot(diagram, sink); });
  CHECK(contains(dot, R"(n2 -> n0 [label="a b\np = 0.02", style=bold])"));
  CHECK(contains(dot, R"(n2 -> n1 [label="/a\np = 0.94", style=bold])"));
  CHECK(contains(dot, R"(n1 -> n0 [label="1\np = 0.125", style=solid])"));
  CHECK(contains(dot, R"(LOOP:S2\nx 0.03)"));
  CHECK(contains(dot, R"(LOOP:S3\nnever fails)"));
  CHECK(occurrences(dot, " -> ") == 4);
}

}  // namespace
}  // namespace ftbdd::test

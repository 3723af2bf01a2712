// What is more likely a slip than meant gets a warning, and what is valid gets none.
#include <array>
#include <cmath>

#include "analysis/event_trees.hpp"
#include "analysis/harness.hpp"
#include "support/checks.hpp"

namespace ftbdd::test {
namespace {

std::string event(const char* name, const std::string& law) {
  return cat("<define-basic-event name='", name, "'>", law, "</define-basic-event>");
}
std::string number(double value) { return cat("<float value='", value, "'/>"); }
std::string collect(const std::string& formula) {
  return cat("<collect-formula>", formula, "</collect-formula>");
}
std::string share(double value) {
  return cat("<collect-expression>", number(value), "</collect-expression>");
}
std::string ends(const char* sequence) { return cat("<sequence name='", sequence, "'/>"); }
std::string fork_on(const char* column, const std::vector<std::string>& paths) {
  std::string text = cat("<fork functional-event='", column, "'>");
  for (size_t at = 0; at < paths.size(); ++at)
    text += cat("<path state='s", at, "'>", paths[at], "</path>");
  return text + "</fork>";
}

// The initiator I, with the columns F and G, the sequences X, Y and Z, and the events a, b and c.
Model plant(const std::string& start, const std::string& more = "",
            const std::string& in_tree = "") {
  return model_from(
      cat("<opsa-mef><define-initiating-event name='I' event-tree='T'/><define-event-tree name='T'>"
          "<define-functional-event name='F'/><define-functional-event name='G'/><define-sequence "
          "name='X'/>"
          "<define-sequence name='Y'/><define-sequence name='Z'/>",
          in_tree, "<initial-state>", start, "</initial-state></define-event-tree>",
          event("a", number(0.1)), event("b", number(0.2)), event("c", number(0.8)), more,
          "</opsa-mef>"));
}

void check_warns(const Model& model, const std::string& part, const std::string& settings = "") {
  const std::string warnings = join(solve(model, settings).warnings, "\n");
  INFO("expected: ", part, "\nwarnings: ", warnings);
  CHECK((part.empty() ? warnings.empty() : warnings.find(part) != std::string::npos));
  if (!part.empty()) check_refusal(model, settings + " strict=true", part, FTBDD_ERROR_INPUT);
}

std::optional<bool> is_complete(const Model& model) {
  return Analysis(model, nullptr).review({}).completeness.at(0);
}

constexpr const char* kA = "<event name='a'/>";
constexpr const char* kNotA = "<not><event name='a'/></not>";

TEST_CASE("sequences that overlap are told, and whether they are complete") {
  const auto two = [](const std::string& first, const std::string& second) {
    return fork_on("F", {first + ends("X"), second + ends("Y")});
  };
  for (const std::string& start :
       {two("", ""), two("", collect(kA)), two(collect(kA), collect(kA)),
        two(share(0.9), share(0.2)), share(1e-3) + two("", share(0.5))}) {
    check_warns(plant(start), "overlap, such as 'X' and 'Y'");
    check_warns(plant(start), "overlap", "method=mcub success=delete-term");
  }
  const std::string both = collect("<and><event name='a'/><event name='b'/></and>");
  const std::string either_not =
      collect("<or><not><event name='b'/></not><not><event name='a'/></not></or>");
  for (const std::string& start :
       {two(collect(kNotA), collect(kA)), share(27) + two(share(0.7), share(0.3)),
        two(both, either_not), two(collect("<event name='b'/>"), collect("<event name='c'/>"))}) {
    check_warns(plant(start), "");
    CHECK(is_complete(plant(start)) == true);
  }
  for (const std::string& start : {two(collect(kNotA), both), two(share(0.5), share(0.3))}) {
    check_warns(plant(start), "");
    CHECK(is_complete(plant(start)) == false);
  }
}

TEST_CASE("the verdicts on overlap and completeness are those of brute force") {
  std::array<size_t, 2> overlapping{};
  for_seeds(200, [&](Random& random) {
    Model model = random_tree(random, {.events = 6, .gates = 5, .houses = false});
    add_event_trees(random, model,
                    {.shared_sequences = random.chance(0.5), .complete = random.chance(0.3)});
    const Oracle oracle(model);
    Analysis analysis(model, nullptr);
    const Review review = analysis.review({});
    bool overlaps = false;
    for (const auto& [initiator, frequency] : {std::pair{0U, 27.0}, {1U, 0.01}}) {
      const std::string name = cat('I', initiator);
      std::vector<double> sums(oracle.table("top").size());
      for (const Part& part :
           parts_of(oracle, [&](const std::string& each) { return each.starts_with(name); })) {
        for (size_t state = 0; state < sums.size(); ++state)
          sums[state] += part.table[state] * part.factor / frequency;
      }
      overlaps = overlaps || std::ranges::max(sums) > 1.002;
      CHECK(review.completeness.at(initiator) == (std::ranges::min(sums) > 0.998));
    }
    CHECK((join(review.warnings, " ").find("overlap") != std::string::npos) == overlaps);
    ++overlapping[overlaps ? 1 : 0];
  });
  check_often(std::ranges::min(overlapping), 20);
}

TEST_CASE("event trees that cannot be meant") {
  const auto halves = [](const char* column, const std::string& rest) {
    return fork_on(column, {share(0.5) + ends("X"), share(0.5) + rest});
  };
  check_warns(plant(halves("F", halves("G", ends("Y")))), "");
  check_warns(plant(halves("G", halves("F", ends("Y")))), "'F' is asked after 'G'");
  check_warns(plant(halves("F", "<branch name='B'/>"), "",
                    cat("<define-branch name='B'>", halves("G", halves("F", ends("Y"))),
                        "</define-branch>")),
              "'F' is asked twice");
  check_warns(plant(ends("X"), "", "<define-functional-event name='F'/>"), "'F' is defined again");
  check_warns(plant(halves("F", cat("<if><test-functional-event name='F' state='s2'/>", share(0.1),
                                    "</if>", ends("Y")))),
              "no path has the state 's2'; its states are s0, s1");

  const std::string second =
      cat("<define-event-tree name='U'><define-sequence name='X'/><initial-state>", ends("X"),
          "</initial-state></define-event-tree>",
          "<define-rule name='onwards'><event-tree name='U'/></define-rule>");
  const std::string link = "<define-sequence name='L'><rule name='onwards'/></define-sequence>";
  check_warns(plant(halves("F", ends("L")), second, link),
              "sequence 'X' of event tree 'U' has the name");
  check_warns(plant(ends("L"), second, link), "");
  check_refusal(plant("<rule name='onwards'/>" + ends("Y"), second), "",
                "in rule 'onwards' must end its path");
}

TEST_CASE("repeated definitions, arguments and names") {
  const auto with = [](const std::string& more) { return plant(ends("X"), more); };
  check_warns(with("<define-fault-tree name='f'/><define-fault-tree name='f'/>"),
              "'f' is defined again");
  check_warns(with(event("d",
                         "<attributes><attribute name='k' value='1'/><attribute name='k' "
                         "value='2'/></attributes>")),
              "attribute 'k' is defined again");
  check_warns(
      with(cat("<define-gate name='g'><atleast min='2'>", kA, kA, "</atleast></define-gate>")),
      "counts each time");
  check_warns(with(cat("<define-gate name='g'><or>", kA, kA, "</or></define-gate>")), "");
  check_warns(with(event("d\xC3\xA9"
                         "bit",
                         "") +
                   event("de\xCC\x81"
                         "bit",
                         "")),
              "only in its Unicode form");
  const Model respelt = plant(collect("<event name='de\xCC\x81"
                                      "bit'/>") +
                                  ends("X"),
                              event("d\xC3\xA9"
                                    "bit",
                                    number(0.4)));
  CHECK(solve(respelt, "strict=true").results.at(0).value == Near{0.4});

  std::string many;
  for (int at = 0; at < 100; ++at) many += event(cat('e', at / 2).c_str(), "");
  CHECK(solve(with(many)).warnings.size() == 11);
  check_warns(with(many), "defined again");
}

TEST_CASE("an error shows the warnings that explain it, and a suggestion is near") {
  const std::string twice =
      "<define-gate name='g'><event name='a'/></define-gate>"
      "<define-gate name='g'><not><event name='g'/></not></define-gate>";
  check_refusal(plant(ends("X"), twice), "", "\nwarning: ", FTBDD_ERROR_INPUT);
  const std::vector<std::string> names{"int", "pump-a", "x"};
  CHECK(suggestion("inhibit", names).empty());
  CHECK(suggestion("y", names).empty());
  CHECK(suggestion("pmup-a", names) == " Did you mean 'pump-a'?");
}

TEST_CASE("a negation that may be an exclusion is told where it matters") {
  const auto with_tag = [](double tag, const char* formula) {
    return tree_of(formula, {{"tag", tag}, {"x", 1e-4}, {"y", 1e-3}, {"z", 1e-2}});
  };
  const char* excluded = "(tag*x + z*y) * /(tag*y + x*z)";
  check_warns(with_tag(1, excluded), "use method=mcub");
  check_warns(with_tag(0.5, excluded), "'tag', of probability 0.5");
  check_warns(with_tag(1e-2, excluded), "");
  check_warns(with_tag(1, excluded), "", "method=mcub");
  CHECK(solve_top(with_tag(1, excluded), "method=mcub").value == Near{1 - (1 - 1e-4) * (1 - 1e-5)});
  check_warns(with_tag(1, "(tag*x + y) * /(tag*y + z)"), "");

  Model model = with_tag(1, "tag*x + y");
  model.add(Substitution{{"recovered"}, add_formula(model, "tag"), {}, model.refer("z")});
  check_warns(model, "substitution 'recovered'");
}

TEST_CASE("measures that mislead") {
  const Model likely = tree_of("a + b", {{"a", 0.7}, {"b", 0.6}});
  check_warns(likely, "rare-event sum of top is above 1", "method=rare-event");
  check_warns(likely, "", "importance.fussell_vesely=true");
  check_warns(tree_of("a * /b", {{"a", 0.7}, {"b", 0.6}}), "Fussell-Vesely",
              "importance.fussell_vesely=true");

  Model model = tree_of("trip * a", {{"a", 1e-3}});
  add_initiating_event(model, "trip", 2);
  CHECK(solve_top(model, "time=true").time.value().pfd_sil == 0);
  CHECK(solve_top(tree_of("a", {{"a", 2e-3}}), "time=true").time.value().pfd_sil == 2);
  check_refusal(model, "importance.groups.g=trip", "'trip' is an initiating event",
                FTBDD_ERROR_SETTINGS);

  for (const double first : {0.95, 0.5}) {
    Model pair = tree_of("a * b", {});
    pair.add(CcfGroup{{"pumps"},
                      CcfModel::kAlphaFactor,
                      {pair.refer("a"), pair.refer("b")},
                      pair.add_number(0.1),
                      {{0, pair.add_number(first)}, {0, pair.add_number(0.05)}}});
    check_warns(pair, first == 0.95 ? "" : "'pumps' sum to 0.55");
  }
}

TEST_CASE("a model's only alignment is recorded, and can be turned off") {
  Model model;
  add_basic_event(
      model, "a",
      add_operation(model, Operator::kExponential,
                    {model.add_number(1e-2), add_operation(model, Operator::kMissionTime)}));
  add_gate(model, "top", "a");
  model.add(Alignment{{"year"}, {{{"winter"}, 0.5}, {{"summer"}, 0.5}}});
  CHECK(solve(model).settings.alignment == "year");
  check_warns(model, "alignment 'year' is applied");
  CHECK(solve_top(model, "mission_time=100 strict=true alignment=year").value ==
        Near{-std::expm1(-0.5)});
  CHECK(solve_top(model, "mission_time=100 strict=true alignment=none").value ==
        Near{-std::expm1(-1.0)});
}

TEST_CASE("laws are checked at the mission time, and where they are used") {
  const std::string late = event("late", cat("<exponential>", number(1e-2), "<sub><mission-time/>",
                                             number(8), "</sub></exponential>"));
  const std::string linear = event("linear", cat("<mul>", number(1e-2), "<mission-time/></mul>"));
  const std::string broken =
      event("broken", cat("<exponential>", number(-1), number(1), "</exponential>"));
  const Model model =
      plant(collect("<and><event name='late'/><event name='linear'/></and>") + ends("X"),
            late + linear + broken);
  CHECK(solve(model, "mission_time=18").results.at(0).value == Near{-0.18 * std::expm1(-0.1)});
  check_refusal(model, "mission_time=500", "'linear' has the probability 5", FTBDD_ERROR_INPUT);
  Analysis analysis(model, nullptr);
  CHECK(join(analysis.review(settings_from("mission_time=18")).warnings, "")
            .ends_with("but nothing uses it"));
  check_failure([&] { analysis.review(settings_from("mission_time=500")); }, "'linear'");
}

}  // namespace
}  // namespace ftbdd::test

#include <doctest/doctest.h>

#include <algorithm>
#include <random>

#include "report/escape.hpp"
#include "report/fixtures.hpp"
#include "report/summary.hpp"
#include "support/json.hpp"

namespace ftbdd::test {
namespace {

std::string text_of(const Results& results) {
  return written([&](const Sink& sink) { write_text(results, sink); });
}

Results batch_of(const std::vector<std::string>& targets, std::vector<ScenarioRow> rows) {
  Results results;
  results.model = example_model("cooling.xml");
  for (const std::string& name : targets) results.results.emplace_back().name = name;
  results.scenarios = std::move(rows);
  return results;
}

// In characters, which are all one column wide here.
size_t longest_line(std::string_view text) {
  size_t longest = 0;
  size_t length = 0;
  for (const char c : text) {
    if ((c & 0xC0) != 0x80) length = c == '\n' ? 0 : length + 1;
    longest = std::max(longest, length);
  }
  return longest;
}

std::string squeezed(std::string text) {
  std::ranges::replace(text, '\n', ' ');
  const auto both_blank = [](char a, char b) { return a == ' ' && b == ' '; };
  text.erase(std::unique(text.begin(), text.end(), both_blank), text.end());
  return text;
}

TEST_CASE("text leads with the value and whether it is exact") {
  Results results = cooling_results();
  Result& top = results.results[0];
  CHECK(text_of(results).starts_with("no-cooling = 1.25000e-03 (probability, exact)\n"));

  top.exact = false;
  results.settings.method = MethodName::kMcub;
  CHECK(text_of(results).starts_with("no-cooling = 1.25000e-03 (probability, approximate)\n"));
  CHECK(contains(text_of(results), "method=mcub"));

  top.value = kUndefined;
  top.problem = "out of time";
  CHECK(text_of(results).starts_with("no-cooling has no value\n"));
  CHECK(contains(text_of(results), "no-cooling: out of time"));

  top.bounds = {1.2345678e-3, 2.0000001e-3};
  CHECK(text_of(results).starts_with("no-cooling is between 1.23456e-03 and 2.00001e-03"));
}

TEST_CASE("the text of a whole plant opens with its total's details, and stays short") {
  Results results = large_plant_results();
  const std::string text = text_of(results);
  CHECK(text.starts_with("total = 3.00000e-01"));
  CHECK(text.find("\nCut sets\n") < text.find("\nImportance\n"));
  CHECK(text.find("\nImportance\n") < text.find("\nTargets\n"));
  CHECK(occurrences(text, "out of time") == 1);
  CHECK(occurrences(text, "\nImportance\n") == 5);
  CHECK(contains(text, "The largest 40 of 300 values"));
  CHECK(contains(text, "Left out: the details of 296 results"));

  results.settings.targets = {"whatever the user names is shown"};
  CHECK(occurrences(text_of(results), "\nImportance\n") == 301);
}

TEST_CASE("a cut set above its result is explained") {
  Results results = cooling_results();
  CHECK(!contains(squeezed(text_of(results)), "can exceed the result"));
  results.results[0].value = 1e-9;
  CHECK(contains(squeezed(text_of(results)), "can exceed the result"));
}

TEST_CASE("rounding never narrows a proven interval") {
  std::mt19937_64 random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const double near_one = 1 + std::uniform_real_distribution(-1e-5, 1e-5)(random);
    const double mantissa =
        trial % 2 == 0 ? near_one : 1 + 1e-5 * static_cast<double>(random() % 899999);
    const double value = mantissa * std::pow(10.0, -static_cast<double>(random() % 30));
    const std::string text = report::interval_text({value, value});
    const double lower = parse_number(text.substr(8, 11)).value();
    const double upper = parse_number(text.substr(24)).value();
    CHECK(lower <= value);
    CHECK(value <= upper);
    CHECK(upper - lower <= 1.001e-5 * value);
  }
}

TEST_CASE("text shows every section that was computed") {
  const std::string text = squeezed(text_of(cooling_results()));
  for (const char* part :
       {"shut-down 2.00000e-03", "3 in all, with a cutoff of 1e-12", "1 of order 1, 2 of order 2",
        "2 3.125e-04 25.0% pump-b-run, /pump-a-run", "Shown: 2 of 3",
        "valve-a 1.00e-02 7.32e-04 1.25e-01 7.50e-01 4 inf pump-b-run", "pumps - 5.00e-01",
        "train-a 5.00000e-01", "9.50000e-04, in the band of SIL 3", "(PFH) is 2.50000e-06",
        "100 2.00e-03", "Quantile 95% 6.000e-03", "1.000e-03 1.000e-02 250 ##", "[0, 1]: 7",
        "41 nodes", "30 cut sets by BDD and 5 in the tail"}) {
    CHECK_MESSAGE(contains(text, part), std::string(part));
  }
}

TEST_CASE("text gives totals, shares, and classical values with their ratio") {
  Results results = plant_results();
  const std::string text = squeezed(text_of(results));
  CHECK(text.starts_with("core-damage = 1.00000e-04 (frequency, exact)"));
  CHECK(contains(text, "All 5 results are exact."));
  CHECK(contains(text, "LOOP 8.88880e-03 exact"));
  CHECK(contains(text, "LOOP:S2 8.00000e-04 exact 9.0%"));
  CHECK(contains(text, "LOOP:S3 8.00000e-05 1.20000e-04 1.5 "));

  results.results[0].value = kUndefined;
  CHECK(contains(text_of(results), "Not exact: 1 of 5 results."));
  CHECK_FALSE(contains(text_of(results), "%"));
}

TEST_CASE("text fits 80 columns whatever the names") {
  for (const size_t length : {0, 5, 12, 30, 60, 75, 300}) {
    std::string suffix;
    for (size_t i = 0; i < length; ++i) suffix += i % 2 == 0 ? "x" : "\xc3\xa9";
    Results results = plant_renamed(suffix);
    results.results[0].importance->front().fv = 1e-200;
    results.results[0].cut_sets->tally = Deferred(CutSetTally{std::string(200, '9')});
    CHECK(longest_line(text_of(results)) <= 80);
    const Results table =
        batch_of(std::vector(9, "target" + suffix),
                 {{"base" + suffix, kUndefined, std::vector(9, 0.5), std::vector<uint8_t>(9, 1)}});
    CHECK(longest_line(text_of(table)) <= 80);
    CHECK(occurrences(text_of(table), "5.00000e-01") == 9);
  }
  CHECK(report::width_of("\xe6\xb0\xb4 a") == 4);
}

TEST_CASE("no name can steer the terminal") {
  const std::string text = text_of(plant_renamed(kHostile));
  CHECK(is_utf8(text));
  CHECK(std::ranges::none_of(text, [](char c) { return (c & 0xE0) == 0 && c != '\n'; }));
  CHECK_FALSE(contains(text, "\xc2\x9b"));
  CHECK_FALSE(contains(text, "\xe2\x80\xae"));
  CHECK(contains(text, "\\x1b[2J"));
}

TEST_CASE("a batch of scenarios marks what is not exact, in each format") {
  const Results table = batch_of(
      {"a", "b"}, {{"base", kUndefined, {0.25, 0.5}, {1, 1}},
                   {"=fire", kUndefined, {0.75, kUndefined}, {0, 0}, {}, {{1, "out of time"}}}});
  const std::string text = squeezed(text_of(table));
  CHECK(contains(text, "base 2.50000e-01 5.00000e-01 =fire ~7.50000e-01 - "));
  CHECK(contains(text, "In scenario '=fire', b: out of time"));
  CHECK(
      written([&](const Sink& sink) { write_csv(table, CsvTable::kResults, sink, Budget()); }) ==
      "scenario,a,b,exact,problem\r\nbase,0.25,0.5,true,\r\n'=fire,0.75,,false,b: out of time\r\n");

  const Json json = Json::parse(written([&](const Sink& sink) { write_json(table, sink); }),
                                "table", FTBDD_ERROR_INPUT);
  const Json fire = json.at("scenarios").array().at(1);
  const std::vector<Json> cells = fire.at("results").array();
  CHECK(std::string(fire.at("name").string()) == "=fire");
  CHECK(cells.at(0).at("value").number() == 0.75);
  CHECK_FALSE(cells.at(0).at("exact").boolean());
  CHECK(cells.at(1).at("value").dump() == "null");
  CHECK(std::string(cells.at(1).at("problem").string()) == "out of time");
}

}  // namespace
}  // namespace ftbdd::test

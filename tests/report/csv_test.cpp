#include <doctest/doctest.h>

#include <algorithm>

#include "report/escape.hpp"
#include "report/fixtures.hpp"

namespace ftbdd::test {
namespace {

using Records = std::vector<std::vector<std::string>>;

constexpr std::array kTables{CsvTable::kResults, CsvTable::kCutSets, CsvTable::kImportance,
                             CsvTable::kGates,   CsvTable::kTime,    CsvTable::kUncertainty};

std::string csv_of(const Results& results, CsvTable table) {
  return written([&](const Sink& sink) { write_csv(results, table, sink, Budget()); });
}

// RFC 4180, without the leniency of the library's own reader.
Records parse(std::string_view text) {
  Records records{{""}};
  bool quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"' && !(quoted && text.substr(i, 2) == "\"\"")) {
      quoted = !quoted;
    } else if (quoted) {
      records.back().back() += text[i];
      if (text[i] == '"') ++i;
    } else if (text.substr(i, 2) == "\r\n") {
      records.push_back({""});
      ++i;
    } else if (text[i] == ',') {
      records.back().emplace_back();
    } else {
      records.back().back() += text[i];
    }
  }
  records.pop_back();
  return records;
}

TEST_CASE("each CSV table holds its numbers in full") {
  Results results = cooling_results();
  results.results[0].classical = 2.5e-3;
  results.results[0].bounds = {0.001, 1.0 / 3};
  const auto has = [&](CsvTable table, std::string_view record) {
    return contains(csv_of(results, table), cat("\r\nno-cooling,", record, "\r\n"));
  };
  CHECK(has(CsvTable::kResults,
            ",event,probability,0.00125,true,0.001,0.3333333333333333,0.0025,2,"
            "3,0.00095,2.5e-06,"));
  CHECK(has(CsvTable::kImportance,
            "true,pump-a-run,Pump A stops while running,false,0.01,0.5,0.25,"
            "0.125,0.000244140625,0.75,2,inf,,0.375,0.625"));
  CHECK(has(CsvTable::kImportance, "true,pumps,,true,,,,,0.5,,,,,,"));
  CHECK(has(CsvTable::kGates, "true,power-a,No power to pump A,0.5"));
  CHECK(has(CsvTable::kTime, "true,50,0.001,0.001,0.001,0.001,0.001,0.001,"));
  CHECK(has(CsvTable::kUncertainty, "true,quantile,0.95,,,0.006"));
  CHECK(has(CsvTable::kUncertainty, "true,bin,,0.001,0.01,250"));
}

TEST_CASE("the CSV table of cut sets has more than the listed ones") {
  CHECK(csv_of(cooling_results(), CsvTable::kCutSets) ==
        "target,origin,order,value,event_1,event_2\r\n"
        "no-cooling,,1,0.000625,pump-a-run,\r\n"
        "no-cooling,,2,0.0003125,pump-b-run,/pump-a-run\r\n"
        "no-cooling,,2,0.00020833333333333335,valve-a,/pump-a-run\r\n");
}

TEST_CASE("cut sets reach the sink as they come, and can be cancelled") {
  struct Endless : CutSetCursor {
    bool next(CutSet& cut_set) override {
      cut_set.literals = {{0, false}};
      return true;
    }
  };
  Results results = cooling_results();
  results.results[0].cut_sets->tally =
      Deferred(CutSetTally{.open_cursor = [] { return std::make_unique<Endless>(); }});
  const auto control = std::make_shared<Control>();
  Budget budget;
  budget.start(0, 1, control);
  size_t received = 0;
  size_t largest_piece = 0;
  const Sink sink = [&](std::string_view piece) {
    largest_piece = std::max(largest_piece, piece.size());
    received += piece.size();
    if (received > 2'000'000) control->cancelled = true;
  };
  const Stop stop = until_stopped([&] { write_csv(results, CsvTable::kCutSets, sink, budget); });
  CHECK(stop.status == FTBDD_CANCELLED);
  CHECK(largest_piece < 100'000);
}

TEST_CASE("a table that was not computed names its setting, or the reason") {
  Results results = plant_results();
  const auto refusal = [&](CsvTable table) {
    try {
      write_csv(
          results, table, [](std::string_view) { FAIL("something was written"); }, Budget());
    } catch (const Error& error) {
      CHECK(error.status() == FTBDD_ERROR_NOT_FOUND);
      return std::string(error.what());
    }
    return std::string();
  };
  CHECK(contains(refusal(CsvTable::kCutSets), "cut_sets=true"));
  CHECK(contains(refusal(CsvTable::kImportance), "importance=true"));
  CHECK(contains(refusal(CsvTable::kGates), "gates=true"));
  CHECK(contains(refusal(CsvTable::kTime), "time=true"));
  CHECK(contains(refusal(CsvTable::kUncertainty), "uncertainty=true"));
  results.settings.cut_sets.on = true;
  results.results[0].problem = "out of time";
  CHECK(contains(refusal(CsvTable::kCutSets), "LOOP:S1: out of time"));
}

TEST_CASE("no name becomes a formula or another field") {
  for (const std::string formula : {"=A1", "+A1", "-A1", "@A1", "  =A1"}) {
    CHECK(report::csv_field(formula) == "'" + formula);
  }
  CHECK(report::csv_field("\t=A1") == "\"'\t=A1\"");
  CHECK(report::csv_field("a-b") == "a-b");
  CHECK(report::csv_field("say \"a\",\nb") == "\"say \"\"a\"\",\nb\"");

  const Results results = plant_renamed(kHostile);
  for (const CsvTable table : kTables) {
    const std::string text = csv_of(results, table);
    CHECK(is_utf8(text));
    CHECK_FALSE(contains(text, "\x1b"));
    const Records records = parse(text);
    REQUIRE(records.size() > 5);
    for (const auto& record : records) {
      CHECK(record.size() == records[0].size());
      CHECK(std::ranges::none_of(record, [](const auto& field) { return field.starts_with('='); }));
    }
  }
}

}  // namespace
}  // namespace ftbdd::test

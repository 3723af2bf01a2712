#pragma once

#include "analysis/cases.hpp"
#include "report/csv_writer.hpp"
#include "report/report.hpp"
#include "support/json_writer.hpp"

// The parts of the reports that only a batch has: its scenarios, or its pairs.
namespace ftbdd::report {

void write_scenarios_text(const Results& results, const Sink& sink);
void write_scenarios_csv(const Results& results, CsvWriter& csv);
// As a member of the open object. Returns whether they have a weighted total.
bool write_scenarios_json(const Results& results, JsonWriter& json);

void write_pairs_text(const Results& results, const Sink& sink);
void write_pairs_csv(const Results& results, CsvWriter& csv);

}  // namespace ftbdd::report

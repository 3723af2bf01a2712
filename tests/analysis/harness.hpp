#pragma once

#include "analysis/analysis.hpp"
#include "analysis/models.hpp"
#include "analysis/oracle.hpp"

namespace ftbdd::test {

// Keys with their values, each JSON or a bare word, as in "method=mcub cut_sets.cutoff=1e-3". A
// text that starts with a brace is a whole JSON object instead.
Settings settings_from(const std::string& text);
// Every plugin under each of its options, with collection and sifting as often as can be.
const std::vector<std::string>& plugin_settings();

Results solve(const Model& model, const std::string& settings = "");
// Of the gate "top" alone.
Result solve_top(const Model& model, const std::string& settings = "");
Results run_batch(Analysis& analysis, const std::vector<Scenario>& scenarios);
// Written as MEF and read back.
Model converted(Model model);
// A problem's formula as it stands, with no modules cut out of it. It must not be a constant.
Module as_one_module(const Graph& graph, Formula formula);
// Among the results or the totals.
const Result& result_named(const Results& results, const std::string& name);

// Whether elimination solved the module that took the most work.
bool is_eliminated(const Result& result);
// Whether it had to slice its tables.
bool is_sliced(const Result& result);

// All the cut sets, from the cursor. Checks that the count, the counts by order and the list of the
// most probable agree with them.
Sets cut_sets_of(const Results& results, const Result& result);
// Every name and number in the results, to the last bit.
std::string fingerprint(const Results& results);

// Equal to a relative tolerance, so that 0 must be exactly 0. `scale` is the size of the terms of
// which a difference is made. NaN equals NaN.
struct Near {
  double value;
  double tolerance = 1e-11;
  double scale = 0;
};
bool operator==(double found, const Near& expected);
doctest::String toString(const Near& expected);

void check_sets(const Sets& found, const Sets& expected);
void check_refusal(const Model& model, const std::string& settings, const std::string& part,
                   ftbdd_status status = FTBDD_ERROR_UNSUPPORTED);

double probability_given(const Oracle& oracle, const Table& table, Product condition);
// Checks the value too. An elimination, or a total that was solved as a union, may also list events
// that it mentions but does not depend on, as having no effect.
void check_importance(const Result& result, const Oracle& oracle, const Parts& parts,
                      bool fussell_vesely, bool may_list_more = false);
// The same for a result that may be an estimate: each interval must hold the truth and its own
// estimate, and whatever has no interval must be exact.
void check_intervals(const Result& result, const Oracle& oracle, const Parts& parts);
void check_holds(Interval bounds, double truth, double scale = 0);

}  // namespace ftbdd::test

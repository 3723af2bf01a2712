#pragma once

#include <array>
#include <string>
#include <vector>

#include "analysis/results.hpp"

// What a report says first, and the words and numbers that all reports share.
namespace ftbdd::report {

using ResultList = std::vector<const Result*>;

// Numbers for people to read. An undefined one is "-".
std::string scientific(double value, int digits = 6);
// Without an exponent where that is easier to read, as for a ratio.
std::string plain(double value, int digits = 3);
std::string percent(double share);
// "1 gate", "2 gates".
std::string counted(uint64_t count, std::string_view noun);

// Of a gate or a house event: "AND", "2/3", "1..2/3", "TRUE".
std::string logic_of(const Event& event);
// The label, with what a total sums.
std::string description_of(const Result& result);
// "event", "sequence", "consequence", "initiator" or "model".
std::string_view scope_of(const Result& result);
// "probability" or "frequency".
std::string_view kind_of(const Result& result);
// "exact", "proven", "approximate", "bounds only" or "no value".
std::string_view accuracy_of(double value, bool exact, bool has_bounds);
std::string_view accuracy_of(const Result& result);
inline bool is_certain(std::string_view accuracy) {
  return accuracy == "exact" || accuracy == "proven";
}
// "between a and b", rounded outwards so that it remains true.
std::string interval_text(Interval bounds);
// A bound on an error, to two digits and rounded up.
std::string at_most(double error);
// How far the value can be off; undefined without both a value and bounds.
double error_of(const Result& result);
bool has_estimates(const std::vector<Importance>& rows);
// Classical over exact; undefined unless there are both.
double classical_ratio(const Result& result);

struct ReliabilityCurve {
  std::string_view key;      // in JSON and CSV
  std::string_view heading;  // of a narrow column
  std::vector<double> TimeResult::Reliability::*values;
};
inline constexpr std::array<ReliabilityCurve, 6> kReliabilityCurves{{
    {"unconditional_intensity", "Intensity", &TimeResult::Reliability::unconditional_intensity},
    {"conditional_intensity", "Rate", &TimeResult::Reliability::conditional_intensity},
    {"murchland", "Murchland", &TimeResult::Reliability::murchland},
    {"barlow_proschan", "Barlow-P.", &TimeResult::Reliability::barlow_proschan},
    {"vesely", "Vesely", &TimeResult::Reliability::vesely},
    {"asymptotic_vesely", "Asympt.", &TimeResult::Reliability::asymptotic_vesely},
}};

ResultList list_of(const std::vector<Result>& results);
// The results, then the totals.
ResultList everything(const Results& results);
// An order that puts undefined values last.
bool is_larger(double a, double b);
ResultList largest_first(ResultList list);

// The few values that answer the question: consequences, else totals, else the largest targets.
ResultList headline(const Results& results);
// All results, those whose details matter most first: the headline, then the sequences that have a
// consequence, then the largest.
ResultList by_interest(const Results& results);
// The total that opens the report, ahead of its parts; null if none does.
const Result* leading_total(const Results& results);
// The model's own, or else one made from the names of its files.
std::string title_of(const Model& model);
// Sentences on how far the values can be trusted, and on what they assume.
std::vector<std::string> caveats(const Results& results);

}  // namespace ftbdd::report

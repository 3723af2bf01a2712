// What a peer review reads: the effect of the rules, convergence, and the events that cross a
// threshold.
#include <algorithm>
#include <cmath>

#include "report/sections.hpp"

namespace ftbdd::report {
namespace {

std::string count_text(double count) {
  return count < 1e15 ? cat(static_cast<uint64_t>(count)) : scientific(count, 3);
}

std::string share_text(double share) {
  return std::isnan(share) ? "-" : plain(100 * share, 3) + '%';
}

}  // namespace

Section rules_section(const Results& results, size_t max_rows) {
  std::vector<RuleResult> rules = results.rules;
  std::ranges::stable_sort(rules, std::greater{}, [](const RuleResult& rule) {
    return std::fmax(std::abs(rule.after - rule.before), 0);
  });
  Section section{.title = "Rules",
                  .sentences = {"The sum of the cut sets that each rule matched, before and after "
                                "it, over all targets."},
                  .table = {{{"Rule", Table::Kind::kNames}, {"Cut sets"}, {"Before"}, {"After"}}},
                  .left_out = left_out(max_rows, rules.size(), "most telling", "rules")};
  rules.resize(std::min(rules.size(), max_rows));
  for (const RuleResult& rule : rules) {
    section.table.rows.push_back({{.names = {{rule.name, ""}}},
                                  {count_text(rule.matched)},
                                  {scientific(rule.before)},
                                  {scientific(rule.after)}});
  }
  return section;
}

std::optional<Section> convergence_section(const Result& result) {
  if (!result.convergence) return {};
  Section section{
      .title = "Convergence",
      .sentences =
          {"The change is from the row above, as a share of the value. The risk lost is the share "
           "of the exact value that the cut sets do not cover, estimated by MCS-BDD."},
      .table = {{{"Cutoff"}, {"Cut sets"}, {"Classical value"}, {"Change"}, {"Risk lost"}}}};
  for (const CutoffRow& row : *result.convergence) {
    section.table.rows.push_back({{scientific(row.cutoff, 2)},
                                  {count_text(row.count)},
                                  {scientific(row.value)},
                                  {share_text(row.change)},
                                  {share_text(row.lost)}});
  }
  return section;
}

std::optional<Section> crossings_section(const Result& result, size_t max_rows) {
  if (!result.crossings) return {};
  const std::vector<Crossing>& all = *result.crossings;
  Section section{.title = "Events that cross a threshold",
                  .sentences = {cat(
                      counted(all.size(), "event"),
                      " on different sides of a RAW of 2, or of a CIF of 0.005, in the "
                      "exact and the classical reading. Many tools call the CIF Fussell-Vesely.")},
                  .left_out = left_out(max_rows, all.size(), "first", "events")};
  if (all.empty()) return section;
  section.table = {
      {{"Event", Table::Kind::kNames}, {"RAW"}, {"Classical"}, {"CIF"}, {"Classical"}}};
  for (const Crossing& each : std::span(all).first(std::min(all.size(), max_rows))) {
    section.table.rows.push_back({{.names = {{each.name, ""}}},
                                  {plain(each.raw, 4)},
                                  {plain(each.classical_raw, 4)},
                                  {plain(each.cif, 3)},
                                  {plain(each.classical_cif, 3)}});
  }
  return section;
}

}  // namespace ftbdd::report

// The table of pairs that must not be out of service together.
#include "report/batches.hpp"
#include "report/terminal.hpp"

namespace ftbdd::report {
namespace {

Section pairs_section(const Result& result, double factor) {
  const std::vector<Pair>& pairs = result.pairs.value();
  const auto alone = static_cast<size_t>(std::ranges::count(pairs, "", &Pair::second));
  Section section{.title = cat("Out of service, for ", result.name),
                  .table = {{{"Value"},
                             {"Ratio"},
                             {"First alone"},
                             {"Second alone"},
                             {"Components", Table::Kind::kNames}}}};
  section.sentences = {cat("With none of them out it is ", scientific(result.value), " (",
                           accuracy_of(result), "), and each ratio is to that.")};
  if (factor != 0) {
    section.sentences.push_back(cat("It is at least ", plain(factor), " times as large with ",
                                    counted(alone, "component"), " out alone, and with ",
                                    counted(pairs.size() - alone, "pair"), " of the others."));
  }
  if (!result.problem.empty())
    section.sentences.push_back(cat("The table is incomplete: ", result.problem, '.'));
  for (const Pair& pair : pairs) {
    Cell names{.names = {{pair.first, ""}}};
    if (!pair.second.empty()) names.names.push_back({pair.second, ""});
    section.table.rows.push_back({{cat(pair.is_exact ? "" : "~", scientific(pair.value))},
                                  {plain(pair.ratio)},
                                  {plain(pair.first_ratio)},
                                  {plain(pair.second_ratio)},
                                  names});
  }
  return section;
}

}  // namespace

void write_pairs_text(const Results& results, const Sink& sink) {
  Terminal terminal(sink);
  for (const Result& result : results.results) {
    if (result.pairs) terminal.section(pairs_section(result, results.pair_factor.value()));
  }
  terminal.flush();
}

void write_pairs_csv(const Results& results, CsvWriter& csv) {
  csv.record("target", "first", "second", "value", "ratio", "first_ratio", "second_ratio", "exact");
  for (const Result& result : results.results) {
    if (!result.pairs) continue;
    for (const Pair& pair : *result.pairs) {
      csv.record(result.name, pair.first, pair.second, pair.value, pair.ratio, pair.first_ratio,
                 pair.second_ratio, pair.is_exact);
    }
  }
}

}  // namespace ftbdd::report

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/summary.hpp"

// The tables of a report and their explanations, before they are set as text or as HTML.
namespace ftbdd::report {

struct Cell {
  struct Name {
    std::string name;
    std::string label;
  };

  std::string text{};
  std::vector<Name> names{};  // in place of the text
  double bar = kUndefined;    // a share, for drawing beside the text
  bool warns = false;
};

struct Table {
  // Only the first or the last column may hold names. Every other cell is short.
  enum class Kind : uint8_t { kNames, kNumber, kWord };
  struct Column {
    std::string title;
    Kind kind = Kind::kNumber;
  };

  std::vector<Column> columns{};
  std::vector<std::vector<Cell>> rows{};
};

struct Section {
  std::string title{};
  std::vector<std::string> sentences{};
  Table table{};
  std::string left_out{};  // a sentence on the rows that the table lacks, if any
};

inline constexpr size_t kAllRows = SIZE_MAX;

// Of the whole run. A section that has nothing to show has no rows.
Section totals_section(const Results& results, size_t max_rows);
// The members of a group of consequences, with their shares of it.
Section members_section(const Results& results, const Result& group, size_t max_rows);
Section targets_section(const Results& results, size_t max_rows);
Section comparison_section(const Results& results, size_t max_rows);
Section rules_section(const Results& results, size_t max_rows);
// A sentence for each problem or interval, with the results that have it.
std::vector<std::string> problems(const Results& results);

// Of one result; nothing if that was not computed.
std::optional<Section> phases_section(const Result& result, size_t max_rows);
std::optional<Section> cut_sets_section(const Model& model, const Result& result, size_t max_rows);
std::optional<Section> importance_section(const Model& model, const Result& result,
                                          size_t max_rows);
std::optional<Section> group_importance_section(const Model& model, const Result& result,
                                                size_t max_rows);
std::optional<Section> gates_section(const Model& model, const Result& result, size_t max_rows);
std::optional<Section> convergence_section(const Result& result);
std::optional<Section> crossings_section(const Result& result, size_t max_rows);
std::optional<Section> time_section(const Result& result, size_t max_rows);
std::optional<Section> uncertainty_section(const Result& result);
// How the value was reached: the diagram's size and order, or what MCS-BDD did.
std::vector<std::string> workings(const Result& result);

// Whether events are ranked by Fussell-Vesely rather than by CIF.
bool has_fussell_vesely(const std::vector<Importance>& rows);

// "The first 10 of 25 gates are shown.", or nothing if all are.
std::string left_out(size_t shown, size_t all, std::string_view which, std::string_view nouns);

}  // namespace ftbdd::report

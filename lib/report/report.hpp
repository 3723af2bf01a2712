#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/results.hpp"
#include "support/budget.hpp"
#include "support/files.hpp"

// Results as documents, all in UTF-8. In each of them a name or a label is only ever text.
namespace ftbdd {

void write_json(const Results& results, const Sink& sink);
// For a terminal of 80 columns.
void write_text(const Results& results, const Sink& sink);
// One page that needs no script and no other file. A batch has none.
void write_html(const Results& results, const Sink& sink);

enum class CsvTable : uint8_t {
  kResults,
  kCutSets,
  kImportance,
  kGates,
  kTime,
  kUncertainty,
  kOrder
};

// kCutSets streams every cut set, not only the listed ones. For a table that was not computed this
// throws FTBDD_ERROR_NOT_FOUND, naming the setting to turn on, before it writes anything.
void write_csv(const Results& results, CsvTable table, const Sink& sink, const Budget& budget);

// The fault tree under `gate` or, if that is empty, under every top gate. `model` is resolved.
void write_tree_dot(const Model& model, std::string_view gate, const Sink& sink);
void write_diagram_dot(const DiagramView& diagram, const Sink& sink);

}  // namespace ftbdd

#pragma once

#include <array>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engines/interval.hpp"
#include "logic/problem.hpp"
#include "methods/workings.hpp"
#include "model/model.hpp"
#include "settings/settings.hpp"
#include "studies/time_analysis.hpp"
#include "studies/uncertainty.hpp"
#include "support/deferred.hpp"

// What an analysis found. Nothing here changes afterwards or depends on the analysis, and an
// undefined number is NaN.
namespace ftbdd {

struct EventLiteral {
  EventId event;
  bool negated;
};

struct CutSet {
  std::vector<EventLiteral> literals;  // by name
  double value = kUndefined;           // with the frequency, if any
  // Which initiator, sequence or phase it belongs to, when the target sums several; else empty.
  std::string origin;
};

// What it takes in a growing list, at most.
inline size_t bytes_in_list(const CutSet& set) {
  return 3 * sizeof set + set.literals.size() * sizeof(EventLiteral) + set.origin.size();
}

class CutSetCursor {
 public:
  virtual ~CutSetCursor() = default;
  // False after the last.
  virtual bool next(CutSet& cut_set) = 0;
};

// What is known of all the cut sets, and not only of those that are listed.
struct CutSetTally {
  std::string count{};                  // decimal
  std::vector<std::string> by_order{};  // [k] counts the sets of k events
  // Their sum under method=rare-event, and else their min-cut upper bound.
  double value = kUndefined;
  // Walks them in constant memory, in no particular order. The cursor keeps alive what it needs.
  std::function<std::unique_ptr<CutSetCursor>()> open_cursor{};
};

struct CutSetResult {
  std::vector<CutSet> items;  // the most probable first
  CutSetEngine engine = CutSetEngine::kBdd;
  std::optional<double> cutoff;
  std::optional<uint32_t> max_order;
  Deferred<CutSetTally> tally;
};

struct Importance {
  // Proven, for the measures of the same names.
  struct Bounds {
    Interval given_failed;
    Interval given_working;
    Interval mif;
    Interval cif;
    Interval dif;
    Interval raw;
    Interval rrw;
    Interval dim;
    Interval dim_proportional;
  };

  std::string name;       // of the event or of the group
  EventId event = kNone;  // none for a group
  double probability = kUndefined;
  double given_failed = kUndefined;  // the target's value when it is failed
  double given_working = kUndefined;
  double mif = kUndefined;
  double cif = kUndefined;
  double dif = kUndefined;
  double raw = kUndefined;
  double rrw = kUndefined;
  double fv = kUndefined;                  // only with importance.fussell_vesely
  double dim = kUndefined;                 // for equal variations
  double dim_proportional = kUndefined;    // for variations in proportion to the probabilities
  std::shared_ptr<const Bounds> bounds{};  // null unless the measures are estimates
};

struct BoundedMeasure {
  std::string_view key;  // in JSON and CSV
  double Importance::*value;
  Interval Importance::Bounds::*bounds;
};
// In the order of the C interface's fields.
inline constexpr std::array<BoundedMeasure, 9> kBoundedMeasures{{
    {"given_failed", &Importance::given_failed, &Importance::Bounds::given_failed},
    {"given_working", &Importance::given_working, &Importance::Bounds::given_working},
    {"mif", &Importance::mif, &Importance::Bounds::mif},
    {"cif", &Importance::cif, &Importance::Bounds::cif},
    {"dif", &Importance::dif, &Importance::Bounds::dif},
    {"raw", &Importance::raw, &Importance::Bounds::raw},
    {"rrw", &Importance::rrw, &Importance::Bounds::rrw},
    {"dim", &Importance::dim, &Importance::Bounds::dim},
    {"dim_proportional", &Importance::dim_proportional, &Importance::Bounds::dim_proportional},
}};

struct NamedValue {
  std::string name;
  double value = kUndefined;
};

struct CutoffRow {
  double cutoff;
  double count;
  double value;
  double change;  // from the row before, as a share of the value
  double lost;    // the share of the exact value that the cut sets do not cover
};

// An event whose importance is on different sides of a threshold in the two readings.
struct Crossing {
  std::string name;
  double raw = 1;
  double cif = 0;
  double classical_raw = 1;
  double classical_cif = 0;
};

// The cut sets that a rule matched, and their sum.
struct RuleResult {
  std::string name;
  double matched = 0;
  double before = 0;
  double after = 0;
};

// A scenario's value of each result.
struct ScenarioRow {
  std::optional<Interval> bounds_of(size_t result) const {
    if (bounds.empty() || std::isnan(bounds[result].lower)) return {};
    return bounds[result];
  }
  Estimate estimate_of(size_t result) const {
    return Estimate::within(values[result], bounds_of(result));
  }
  // Once it has its values.
  void set_bounds(size_t result, Interval proven) {
    bounds.resize(values.size(), {kUndefined, kUndefined});
    bounds[result] = proven;
  }

  std::string name{};
  double frequency = kUndefined;
  std::vector<double> values{};
  std::vector<uint8_t> is_exact{};
  std::vector<Interval> bounds{};  // empty if none has any
  std::map<uint32_t, std::string> problems{};
};

// A result with two components out of service, or with the first alone.
struct Pair {
  std::string first;
  std::string second;
  double value;
  double ratio;  // to the value with neither out; the next two are of each alone
  double first_ratio;
  double second_ratio;
  bool is_exact;
};

// An event's place in the order of one module.
struct OrderRow {
  uint32_t order;
  uint32_t gates;  // of the module, which tells it from another of the same events
  uint32_t level;
  std::string event;
  std::string found_by;  // in the first row of each order
};

struct ImportanceSums;

struct Result {
  using Scope = Target::Scope;

  bool is_total() const { return scope >= Scope::kConsequence; }

  std::string name{};
  std::string label{};
  Scope scope = Scope::kEvent;
  EventId event = kNone;       // for a gate or another event
  uint32_t initiator = kNone;  // for a sequence, or an initiator's total
  uint32_t sequence = kNone;   // in Model::sequences
  bool is_frequency = false;

  double value = kUndefined;
  bool exact = false;
  // Why something that was asked for is absent: a limit, a missing probability. Else empty.
  std::string problem{};
  ftbdd_status status = FTBDD_OK;     // the limit, if that is the problem
  std::optional<Interval> bounds{};   // proven, when the value is an estimate or is missing
  std::optional<double> classical{};  // with `compare`
  std::vector<NamedValue> phases{};   // unweighted, when an alignment has several

  // Present when asked for and computed.
  std::optional<CutSetResult> cut_sets{};
  std::optional<std::vector<Importance>> importance{};  // by name
  std::optional<std::vector<Importance>> group_importance{};
  std::optional<std::vector<NamedValue>> gates{};
  std::optional<std::vector<CutoffRow>> convergence{};
  std::optional<std::vector<Crossing>> crossings{};
  std::optional<TimeResult> time{};
  std::optional<UncertaintyResult> uncertainty{};
  std::optional<Workings::McsBdd> mcs_bdd{};
  std::optional<Workings::Diagram> diagram{};
  std::optional<std::vector<Pair>> pairs{};
  std::shared_ptr<const ImportanceSums> sums{};  // in place of importance, for a batch to add up
};

struct Results {
  size_t count() const { return results.size() + totals.size(); }
  // Totals follow the targets.
  const Result& at(size_t index) const {
    return index < results.size() ? results[index] : totals[index - results.size()];
  }
  Result& at(size_t index) { return const_cast<Result&>(std::as_const(*this).at(index)); }

  std::shared_ptr<const Model> model;  // resolved, with its CCF groups expanded
  Settings settings;
  std::vector<NamedValue> changes;  // probabilities and parameters set by the host
  std::vector<Result> results;
  std::vector<Result> totals;         // per consequence, per initiator, and of all sequences
  std::vector<std::string> warnings;  // the model's, then the run's
  Stop stop;                          // the first limit reached, if any
  bool rebuilt = true;                // false when the run built no diagram, nor tried to
  std::vector<RuleResult> rules{};    // in their order; empty if a limit left some unknown
  std::optional<std::vector<OrderRow>> orders{};
  // Of a batch, whose results are the sums of these, each times its frequency.
  std::optional<std::vector<ScenarioRow>> scenarios{};
  std::optional<double> pair_factor{};  // of a search for pairs
};

// A target's diagram for drawing: no complement edges, modules expanded, dead branches removed, and
// dependent groups crossed by macro-edges (Marie's RDOBDD). Node 0 is the terminal "failed".
struct DiagramView {
  struct Edge {
    uint32_t to;
    std::string label;  // "1" or "0"; for a macro-edge, the states it stands for
    double probability;
    bool is_macro;
  };
  struct Node {
    std::string name;  // of the event or the dependent group
    bool is_group;
    std::vector<Edge> edges;
  };
  struct Entry {
    std::string origin;  // as in CutSet
    double factor;
    uint32_t node;  // kNone when this part never fails
  };

  std::vector<Node> nodes;
  std::vector<Entry> entries;
};

}  // namespace ftbdd

#include <algorithm>

#include "report/batches.hpp"
#include "report/summary.hpp"

namespace ftbdd {
namespace report {
namespace {

// Those of the list that have a section. Throws if there is none.
template <class Part>
ResultList having(ResultList list, const Results& results, std::optional<Part> Result::*part,
                  std::string_view table, std::string_view setting, bool asked_for) {
  std::erase_if(list, [&](const Result* result) { return !(result->*part).has_value(); });
  if (!list.empty()) return list;
  std::string why = cat("turn it on with the setting ", setting, "=true");
  if (asked_for) {
    why = results.stop ? results.stop.reason : cat("no target has it, in spite of ", setting);
    for (const Result& result : results.results) {
      if (!result.problem.empty()) why = cat(result.name, ": ", result.problem);
    }
  }
  fail(FTBDD_ERROR_NOT_FOUND, "the table of ", table, " was not computed: ", why);
}

void write_results(CsvWriter& csv, const Results& results) {
  if (results.scenarios) return write_scenarios_csv(results, csv);
  if (results.pair_factor) return write_pairs_csv(results, csv);
  csv.record("name", "label", "scope", "kind", "value", "exact", "lower", "upper", "classical",
             "ratio", "cut_sets", "mean_unavailability", "pfh", "problem");
  for (const Result* result : everything(results)) {
    const auto bounds = result->bounds.value_or(Interval{kUndefined, kUndefined});
    const std::optional<TimeResult>& time = result->time;
    csv.record(result->name, result->label, scope_of(*result), kind_of(*result), result->value,
               result->exact, bounds.lower, bounds.upper, result->classical.value_or(kUndefined),
               classical_ratio(*result), result->cut_sets ? result->cut_sets->tally->count : "",
               time ? time->mean_unavailability : kUndefined,
               time && time->reliability ? time->reliability->pfh : kUndefined, result->problem);
  }
}

// Each event has a column to itself, since a name may contain any separator. Totals that are not
// targets would repeat the rows of their sequences, and are left out, as they are from the gates.
void write_cut_sets(CsvWriter& csv, const Results& results, Ticker& ticker) {
  const ResultList list = having(list_of(results.results), results, &Result::cut_sets, "cut sets",
                                 "cut_sets", results.settings.cut_sets.on);
  size_t columns = 1;
  for (const Result* result : list) {
    const std::vector<std::string>& by_order = result->cut_sets->tally->by_order;
    for (size_t order = columns; order < by_order.size(); ++order) {
      if (by_order[order] != "0") columns = order;
    }
  }
  csv.fields("target", "origin", "order", "value");
  for (size_t i = 1; i <= columns; ++i) csv.fields(cat("event_", i));
  csv.record();

  // Millions of rows repeat a few names, so each is escaped once.
  const Catalog<Event>& events = results.model->events;
  std::vector<std::string> fields(2 * size_t{events.size()});
  const auto field_of = [&](EventLiteral literal) -> const std::string& {
    std::string& field = fields[2 * size_t{literal.event} + (literal.negated ? 1 : 0)];
    if (field.empty())
      field = csv_field(cat(literal.negated ? "/" : "", events[literal.event].name));
    return field;
  };
  CutSet cut_set;
  for (const Result* result : list) {
    const std::string target = csv_field(result->name);
    const std::unique_ptr<CutSetCursor> cursor = result->cut_sets->tally->open_cursor();
    while (cursor->next(cut_set)) {
      ticker.tick(columns);
      csv.raw(target);
      csv.fields(cut_set.origin, cut_set.literals.size(), cut_set.value);
      for (const EventLiteral literal : cut_set.literals) csv.raw(field_of(literal));
      for (size_t i = cut_set.literals.size(); i < columns; ++i) csv.raw("");
      csv.record();
    }
  }
}

void write_importance(CsvWriter& csv, const Results& results, Ticker& ticker) {
  const ResultList list = having(everything(results), results, &Result::importance, "importance",
                                 "importance", results.settings.importance.on);
  const bool has_bounds = std::ranges::any_of(list, [](const Result* result) {
    return has_estimates(*result->importance) ||
           (result->group_importance && has_estimates(*result->group_importance));
  });
  const std::span bounded =
      std::span(kBoundedMeasures).first(has_bounds ? kBoundedMeasures.size() : 0);
  csv.fields("target", "exact", "event", "label", "is_group", "probability", "given_failed",
             "given_working", "mif", "cif", "dif", "raw", "rrw", "fv", "dim", "dim_proportional");
  for (const BoundedMeasure& measure : bounded) {
    csv.fields(cat(measure.key, "_lower"), cat(measure.key, "_upper"));
  }
  csv.record();
  for (const Result* result : list) {
    for (const auto* rows : {&result->importance, &result->group_importance}) {
      if (!rows->has_value()) continue;
      for (const Importance& row : **rows) {
        ticker.tick();
        csv.fields(result->name, result->exact && !row.bounds, row.name,
                   row.event == kNone ? "" : results.model->events[row.event].label,
                   rows == &result->group_importance, row.probability, row.given_failed,
                   row.given_working, row.mif, row.cif, row.dif, row.raw, row.rrw, row.fv, row.dim,
                   row.dim_proportional);
        for (const BoundedMeasure& measure : bounded) {
          const Interval bounds =
              row.bounds ? *row.bounds.*measure.bounds : Interval{kUndefined, kUndefined};
          csv.fields(bounds.lower, bounds.upper);
        }
        csv.record();
      }
    }
  }
}

void write_gates(CsvWriter& csv, const Results& results, Ticker& ticker) {
  const ResultList list = having(list_of(results.results), results, &Result::gates, "gates",
                                 "gates", results.settings.gates);
  const Catalog<Event>& events = results.model->events;
  csv.record("target", "exact", "gate", "label", "probability");
  for (const Result* result : list) {
    for (const NamedValue& gate : *result->gates) {
      ticker.tick();
      const EventId event = events.find(gate.name);
      csv.record(result->name, result->exact, gate.name, event == kNone ? "" : events[event].label,
                 gate.value);
    }
  }
}

void write_time(CsvWriter& csv, const Results& results, Ticker& ticker) {
  const ResultList list =
      having(everything(results), results, &Result::time, "time", "time", results.settings.time.on);
  csv.fields("target", "exact", "time", "unavailability");
  for (const ReliabilityCurve& curve : kReliabilityCurves) csv.fields(curve.key);
  const bool has_errors = std::ranges::any_of(
      list, [](const Result* result) { return result->time->relative_error.has_value(); });
  if (has_errors) csv.fields("relative_error");
  csv.record();
  for (const Result* result : list) {
    const TimeResult& time = *result->time;
    for (size_t i = 0; i < time.times.size(); ++i) {
      ticker.tick();
      csv.fields(result->name, result->exact && !time.relative_error, time.times[i],
                 time.unavailability.at(i));
      for (const ReliabilityCurve& curve : kReliabilityCurves) {
        csv.fields(time.reliability ? (*time.reliability.*curve.values).at(i) : kUndefined);
      }
      if (has_errors) csv.fields(time.relative_error.value_or(kUndefined));
      csv.record();
    }
  }
}

void write_uncertainty(CsvWriter& csv, const Results& results, Ticker& ticker) {
  const ResultList list = having(everything(results), results, &Result::uncertainty, "uncertainty",
                                 "uncertainty", results.settings.uncertainty.on);
  csv.record("target", "exact", "statistic", "level", "lower", "upper", "value");
  for (const Result* result : list) {
    const UncertaintyResult& uncertainty = *result->uncertainty;
    const auto record = [&](std::string_view statistic, auto value, double level = kUndefined,
                            double lower = kUndefined, double upper = kUndefined) {
      ticker.tick();
      csv.record(result->name, result->exact && !uncertainty.relative_error, statistic, level,
                 lower, upper, value);
    };
    record("trials", uncertainty.trials);
    record("clamped", uncertainty.clamped);
    record("mean", uncertainty.mean);
    record("deviation", uncertainty.deviation);
    record("standard_error", uncertainty.standard_error);
    if (uncertainty.relative_error) record("relative_error", *uncertainty.relative_error);
    for (const auto& quantile : uncertainty.quantiles) {
      record("quantile", quantile.value, quantile.level);
    }
    for (const auto& bin : uncertainty.histogram) {
      record("bin", bin.count, kUndefined, bin.lower, bin.upper);
    }
  }
}

void write_orders(CsvWriter& csv, const Results& results) {
  if (!results.orders) {
    fail(FTBDD_ERROR_NOT_FOUND, "the table of orders was not computed: ",
         results.settings.order ? results.stop.reason : "turn it on with the setting order=true");
  }
  csv.record("order", "gates", "level", "event", "found_by");
  for (const OrderRow& row : *results.orders)
    csv.record(row.order, row.gates, row.level, row.event, row.found_by);
}

}  // namespace
}  // namespace report

void write_csv(const Results& results, CsvTable table, const Sink& sink, const Budget& budget) {
  report::CsvWriter csv(sink);
  Ticker ticker(budget);
  switch (table) {
    case CsvTable::kResults: report::write_results(csv, results); break;
    case CsvTable::kCutSets: report::write_cut_sets(csv, results, ticker); break;
    case CsvTable::kImportance: report::write_importance(csv, results, ticker); break;
    case CsvTable::kGates: report::write_gates(csv, results, ticker); break;
    case CsvTable::kTime: report::write_time(csv, results, ticker); break;
    case CsvTable::kUncertainty: report::write_uncertainty(csv, results, ticker); break;
    case CsvTable::kOrder: report::write_orders(csv, results); break;
  }
  csv.flush();
}

}  // namespace ftbdd

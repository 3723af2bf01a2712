// Results as JSON. json_schema.cpp describes the same members.
#include "report/batches.hpp"
#include "report/summary.hpp"
#include "settings/settings_table.hpp"
#include "support/json_writer.hpp"

namespace ftbdd {
namespace {

constexpr auto kLines = JsonWriter::kLines;
constexpr auto kOneLine = JsonWriter::kOneLine;

std::string_view limit_name(ftbdd_status status) {
  switch (status) {
    case FTBDD_LIMIT_MEMORY: return "memory";
    case FTBDD_LIMIT_TIME: return "time";
    case FTBDD_LIMIT_WORK: return "work";
    default: return "cancelled";
  }
}

class ResultsWriter {
 public:
  ResultsWriter(const Results& results, Output& out)
      : results_(results), model_(*results.model), settings_(results.settings), json_(out) {}

  void write() {
    json_.object(kLines, [&] {
      json_.member("schema", 1);
      if (results_.scenarios) return write_batch();
      write_record();
      json_.objects("results", kLines, results_.results,
                    [&](const Result& each) { write_result(each); });
      json_.objects("totals", kLines, results_.totals,
                    [&](const Result& each) { write_result(each); });
      if (model_.edits.rules.empty()) return;
      json_.objects("rules", kOneLine, results_.rules, [&](const RuleResult& rule) {
        json_.member("name", rule.name);
        json_.member("matched", rule.matched);
        json_.member("before", rule.before);
        json_.member("after", rule.after);
      });
    });
  }

 private:
  void named_values(std::string_view name, const std::vector<NamedValue>& values) {
    json_.objects(name, kOneLine, values, [&](const NamedValue& each) {
      json_.member("name", each.name);
      json_.member("value", each.value);
    });
  }

  // A section that was asked for is present, as null if it could not be computed.
  template <class Section>
  bool has(std::string_view name, bool wanted, const std::optional<Section>& section) {
    if (wanted && !section) json_.key(name).raw("null");
    return section.has_value();
  }

  void text_if_any(std::string_view name, const std::string& text) {
    if (!text.empty()) json_.member(name, text);
  }

  void interval(std::string_view name, Interval bounds) {
    json_.key(name).object(kOneLine, [&] {
      json_.member("lower", bounds.lower);
      json_.member("upper", bounds.upper);
    });
  }

  void write_batch() {
    if (!report::write_scenarios_json(results_, json_)) return;
    json_.objects("weighted_totals", kLines, report::everything(results_),
                  [&](const Result* each) { write_result(*each); });
  }

  void write_pairs(const std::vector<Pair>& pairs) {
    json_.objects("pairs", kOneLine, pairs, [&](const Pair& pair) {
      json_.member("first", pair.first);
      text_if_any("second", pair.second);
      json_.member("value", pair.value);
      json_.member("ratio", pair.ratio);
      json_.member("first_ratio", pair.first_ratio);
      if (!pair.second.empty()) json_.member("second_ratio", pair.second_ratio);
      json_.member("exact", pair.is_exact);
    });
  }

  void write_record() {
    json_.member("version", FTBDD_VERSION_TEXT);
    json_.member("model", model_.name);
    json_.objects("inputs", kOneLine, model_.inputs, [&](const Input& input) {
      json_.member("name", input.name);
      json_.member("format", input.format);
      json_.member("sha256", input.sha256);
    });
    json_.key("settings").raw(recorded_settings_json(settings_));
    named_values("changes", results_.changes);
    json_.key("warnings").array(kLines, [&] {
      for (const std::string& warning : results_.warnings) json_.value(warning);
    });
    if (!results_.stop) return json_.key("stopped").raw("null");
    json_.key("stopped").object(kOneLine, [&] {
      json_.member("limit", limit_name(results_.stop.status));
      json_.member("reason", results_.stop.reason);
    });
  }

  void write_value(const Result& result) {
    json_.member("name", result.name);
    text_if_any("label", result.label);
    json_.member("scope", report::scope_of(result));
    if (result.initiator != kNone)
      json_.member("initiator", model_.initiators[result.initiator].name);
    if (result.sequence != kNone) json_.member("sequence", model_.sequences[result.sequence].name);
    json_.member("value", result.value);
    json_.member("kind", report::kind_of(result));
    json_.member("exact", result.exact);
    text_if_any("problem", result.problem);
    if (result.status != FTBDD_OK) json_.member("limit", limit_name(result.status));
    if (result.bounds) interval("bounds", *result.bounds);
    if (has("classical", settings_.compare, result.classical)) {
      json_.key("classical").object(kOneLine, [&] {
        json_.member("value", *result.classical);
        json_.member("ratio", report::classical_ratio(result));
      });
    }
    if (!result.phases.empty()) named_values("phases", result.phases);
  }

  void write_result(const Result& result) {
    write_value(result);
    if (has("cut_sets", settings_.cut_sets.on, result.cut_sets)) {
      json_.key("cut_sets").object(kLines, [&] { write_cut_sets(*result.cut_sets); });
    }
    if (has("importance", settings_.importance.on, result.importance)) {
      write_importance("importance", "event", *result.importance);
    }
    if (has("group_importance", settings_.importance.has_groups(), result.group_importance)) {
      write_importance("group_importance", "group", *result.group_importance);
    }
    if (has("gates", settings_.gates, result.gates)) named_values("gates", *result.gates);
    write_reviews(result);
    if (result.pairs) write_pairs(*result.pairs);
    if (has("time", settings_.time.on, result.time)) {
      json_.key("time").object(kLines, [&] { write_time(*result.time); });
    }
    if (has("uncertainty", settings_.uncertainty.on, result.uncertainty)) {
      json_.key("uncertainty").object(kLines, [&] { write_uncertainty(*result.uncertainty); });
    }
    if (result.mcs_bdd)
      json_.key("mcs_bdd").object(kOneLine, [&] { write_mcs_bdd(*result.mcs_bdd); });
    if (result.diagram)
      json_.key("diagram").object(kOneLine, [&] { write_diagram(*result.diagram); });
  }

  void write_reviews(const Result& result) {
    if (has("convergence", settings_.convergence, result.convergence)) {
      json_.objects("convergence", kOneLine, *result.convergence, [&](const CutoffRow& row) {
        json_.member("cutoff", row.cutoff);
        json_.member("count", row.count);
        json_.member("value", row.value);
        json_.member("change", row.change);
        json_.member("lost", row.lost);
      });
    }
    const bool compares_importance =
        settings_.compare && settings_.importance.on && model_.dependent_groups.empty();
    if (!has("crossings", compares_importance, result.crossings)) return;
    json_.objects("crossings", kOneLine, *result.crossings, [&](const Crossing& each) {
      json_.member("event", each.name);
      json_.member("raw", each.raw);
      json_.member("cif", each.cif);
      json_.member("classical_raw", each.classical_raw);
      json_.member("classical_cif", each.classical_cif);
    });
  }

  void write_cut_sets(const CutSetResult& sets) {
    json_.member("count", sets.tally->count);
    json_.member("by_order", sets.tally->by_order);
    json_.member("value", sets.tally->value);
    json_.member("engine", name_of(sets.engine));
    if (sets.cutoff) json_.member("cutoff", *sets.cutoff);
    if (sets.max_order) json_.member("max_order", *sets.max_order);
    json_.objects("items", kOneLine, sets.items, [&](const CutSet& set) {
      json_.key("events").array(kOneLine, [&] {
        for (const EventLiteral literal : set.literals) {
          json_.value(cat(literal.negated ? "/" : "", model_.events[literal.event].name));
        }
      });
      json_.member("value", set.value);
      text_if_any("origin", set.origin);
    });
  }

  void write_importance(std::string_view name, std::string_view subject,
                        const std::vector<Importance>& rows) {
    json_.objects(name, kOneLine, rows, [&](const Importance& row) {
      json_.member(subject, row.name);
      json_.member("probability", row.probability);
      json_.member("given_failed", row.given_failed);
      json_.member("given_working", row.given_working);
      json_.member("mif", row.mif);
      json_.member("cif", row.cif);
      json_.member("dif", row.dif);
      json_.member("raw", row.raw);
      json_.member("rrw", row.rrw);
      if (settings_.importance.fussell_vesely) json_.member("fv", row.fv);
      json_.member("dim", row.dim);
      json_.member("dim_proportional", row.dim_proportional);
      if (!row.bounds) return;
      json_.key("bounds").object(kOneLine, [&] {
        for (const BoundedMeasure& measure : kBoundedMeasures) {
          interval(measure.key, *row.bounds.*measure.bounds);
        }
      });
    });
  }

  void write_time(const TimeResult& time) {
    json_.member("mean_unavailability", time.mean_unavailability);
    json_.member("pfd_sil", time.pfd_sil);
    if (time.relative_error) json_.member("relative_error", *time.relative_error);
    json_.member("times", time.times);
    json_.member("unavailability", time.unavailability);
    if (!has("reliability", settings_.time.reliability, time.reliability)) return;
    json_.key("reliability").object(kLines, [&] {
      json_.member("mean_failure_rate", time.reliability->mean_failure_rate);
      json_.member("pfh", time.reliability->pfh);
      json_.member("pfh_sil", time.reliability->pfh_sil);
      for (const auto& curve : report::kReliabilityCurves) {
        json_.member(curve.key, *time.reliability.*curve.values);
      }
    });
  }

  void write_uncertainty(const UncertaintyResult& spread) {
    json_.member("trials", spread.trials);
    json_.member("mean", spread.mean);
    json_.member("deviation", spread.deviation);
    json_.member("standard_error", spread.standard_error);
    json_.member("clamped", spread.clamped);
    if (spread.relative_error) json_.member("relative_error", *spread.relative_error);
    json_.objects("quantiles", kOneLine, spread.quantiles,
                  [&](const UncertaintyResult::Quantile& each) {
                    json_.member("level", each.level);
                    json_.member("value", each.value);
                  });
    json_.member("logarithmic", spread.logarithmic);
    json_.objects("histogram", kOneLine, spread.histogram, [&](const UncertaintyResult::Bin& bin) {
      json_.member("lower", bin.lower);
      json_.member("upper", bin.upper);
      json_.member("count", bin.count);
    });
  }

  void write_mcs_bdd(const Workings::McsBdd& statistics) {
    json_.member("bdd_cut_sets", statistics.bdd_cut_sets);
    json_.member("tail_cut_sets", statistics.tail_cut_sets);
    json_.member("exact_nodes", statistics.exact_nodes);
    json_.member("approximate_nodes", statistics.approximate_nodes);
    json_.member("modules", statistics.modules);
  }

  void write_diagram(const Workings::Diagram& diagram) {
    json_.member("nodes", diagram.nodes);
    json_.member("variables", diagram.variables);
    json_.member("modules", diagram.modules);
    json_.member("attempts", diagram.attempts);
    json_.member("order", diagram.order);
  }

  const Results& results_;
  const Model& model_;
  const Settings& settings_;
  JsonWriter json_;
};

}  // namespace

void write_json(const Results& results, const Sink& sink) {
  Output out(sink);
  ResultsWriter(results, out).write();
  out.flush();
}

}  // namespace ftbdd

// The sections that explain one result.
#include <algorithm>
#include <cmath>

#include "report/sections.hpp"

namespace ftbdd::report {
namespace {

using Kind = Table::Kind;

std::string label_of(const Model& model, EventId event) {
  return event == kNone ? "" : model.events[event].label;
}

std::string truncation_text(const CutSetResult& cut_sets) {
  std::vector<std::string> limits;
  if (cut_sets.cutoff.value_or(0) > 0) limits.push_back(cat("a cutoff of ", *cut_sets.cutoff));
  if (cut_sets.max_order) limits.push_back(cat("at most ", counted(*cut_sets.max_order, "event")));
  return limits.empty() ? "with no cutoff" : "with " + join(limits, " and ");
}

Cell events_cell(const Model& model, const CutSet& cut_set) {
  Cell cell;
  for (const EventLiteral literal : cut_set.literals) {
    const Event& event = model.events[literal.event];
    const bool negate_label = literal.negated && !event.label.empty();
    cell.names.push_back({cat(literal.negated ? "/" : "", event.name),
                          cat(negate_label ? "Not: " : "", event.label)});
  }
  if (cell.names.empty()) cell.names.push_back({"(empty)", "Needs no failure"});
  if (!cut_set.origin.empty()) cell.names.push_back({cat("(in ", cut_set.origin, ')'), ""});
  return cell;
}

// Of the rows that are shown.
std::string accuracy_sentence(const std::vector<const Importance*>& rows) {
  double of_cif = 0;
  double of_raw = 0;
  for (const Importance* row : rows) {
    if (!row->bounds) continue;
    of_cif = std::fmax(of_cif, Estimate{row->cif, row->bounds->cif}.error());
    of_raw =
        std::fmax(of_raw, Estimate{row->raw, row->bounds->raw}.error() / std::max(row->raw, 1.0));
  }
  return cat("These are estimates. No CIF here is off by more than ", at_most(of_cif),
             ", and no RAW by more than ", at_most(of_raw),
             " of itself (or of 1, if it is less). The JSON and CSV reports have each interval.");
}

Section ranking(const Model& model, const std::vector<Importance>& rows, std::string title,
                std::string_view noun, size_t max_rows) {
  const bool fv = has_fussell_vesely(rows);
  std::vector<const Importance*> ranked;
  for (const Importance& row : rows) ranked.push_back(&row);
  std::ranges::stable_sort(ranked, is_larger,
                           [&](const Importance* row) { return fv ? row->fv : row->cif; });
  ranked.resize(std::min(ranked.size(), max_rows));

  Section section{
      .title = std::move(title),
      .sentences = {cat(counted(rows.size(), noun), ", ranked by ", fv ? "FV." : "CIF.")},
      .table = {{{"Name", Kind::kNames}, {"Prob."}, {"CIF"}, {"MIF"}, {"DIF"}, {"RAW"}, {"RRW"}}},
      .left_out = left_out(max_rows, rows.size(), "highest", cat(noun, 's'))};
  if (has_estimates(rows)) section.sentences.push_back(accuracy_sentence(ranked));
  if (fv) section.table.columns.insert(section.table.columns.begin() + 2, {"FV"});
  for (const Importance* row : ranked) {
    std::vector<Cell> cells{{.names = {{row->name, label_of(model, row->event)}}},
                            {scientific(row->probability, 3)}};
    if (fv) cells.push_back({scientific(row->fv, 3)});
    for (const double small : {row->cif, row->mif, row->dif}) {
      cells.push_back({scientific(small, 3)});
    }
    cells.push_back({plain(row->raw)});
    cells.push_back({plain(row->rrw, 4)});
    section.table.rows.push_back(std::move(cells));
  }
  return section;
}

std::string band(int sil) { return sil == 0 ? "in no SIL band" : cat("in the band of SIL ", sil); }

}  // namespace

bool has_fussell_vesely(const std::vector<Importance>& rows) {
  return std::ranges::any_of(rows, [](const Importance& row) { return !std::isnan(row.fv); });
}

std::optional<Section> phases_section(const Result& result, size_t max_rows) {
  if (result.phases.empty()) return {};
  Section section{.title = "Phases",
                  .sentences = {"The value in each phase, before weighting by its share of time."},
                  .table = {{{"Phase", Kind::kNames}, {"Value"}}},
                  .left_out = left_out(max_rows, result.phases.size(), "first", "phases")};
  for (const NamedValue& phase : result.phases) {
    if (section.table.rows.size() == max_rows) break;
    section.table.rows.push_back({{.names = {{phase.name, ""}}}, {scientific(phase.value)}});
  }
  return section;
}

std::optional<Section> cut_sets_section(const Model& model, const Result& result, size_t max_rows) {
  if (!result.cut_sets) return {};
  const CutSetResult& cut_sets = *result.cut_sets;
  Section section{
      .title = "Cut sets",
      .sentences = {cat(cut_sets.tally->count, " in all, ", truncation_text(cut_sets), '.')},
      .table = {{{"#"}, {"Value"}, {"Of result"}, {"Events", Kind::kNames}}}};
  std::vector<std::string> orders;
  for (size_t order = 0; order < cut_sets.tally->by_order.size(); ++order) {
    const std::string& count = cut_sets.tally->by_order[order];
    if (count != "0") orders.push_back(cat(count, " of order ", order));
  }
  if (!orders.empty()) section.sentences.push_back(cat("Of these, ", join(orders, ", "), '.'));
  if (result.is_total() && !std::isnan(cut_sets.tally->value)) {
    section.sentences.push_back(
        cat("They are merged for each initiator, and the list is quantified at ",
            scientific(cut_sets.tally->value), '.'));
  }

  if (!cut_sets.items.empty() && is_larger(cut_sets.items[0].value, result.value) &&
      !std::isnan(result.value)) {
    section.sentences.emplace_back(
        "A cut set can exceed the result: its value leaves out the chance that all else works, as "
        "success branches and negations require.");
  }

  const size_t shown = std::min(cut_sets.items.size(), max_rows);
  for (size_t i = 0; i < shown; ++i) {
    const CutSet& cut_set = cut_sets.items[i];
    const double share = cut_set.value / result.value;
    section.table.rows.push_back({{cat(i + 1)},
                                  {scientific(cut_set.value, 4)},
                                  {.text = percent(share), .bar = share},
                                  events_cell(model, cut_set)});
  }
  if (cat(shown) != cut_sets.tally->count) {
    section.left_out = cat("Shown: ", shown, " of ", cut_sets.tally->count,
                           " cut sets. The CSV table of cut sets has them all",
                           result.is_total() ? ", when this total is a target." : ".");
  }
  return section;
}

std::optional<Section> importance_section(const Model& model, const Result& result,
                                          size_t max_rows) {
  if (!result.importance) return {};
  return ranking(model, *result.importance, "Importance", "event", max_rows);
}

std::optional<Section> group_importance_section(const Model& model, const Result& result,
                                                size_t max_rows) {
  if (!result.group_importance || result.group_importance->empty()) return {};
  return ranking(model, *result.group_importance, "Importance of groups", "group", max_rows);
}

std::optional<Section> gates_section(const Model& model, const Result& result, size_t max_rows) {
  if (!result.gates) return {};
  std::vector<NamedValue> gates = *result.gates;
  std::ranges::stable_sort(gates, is_larger, &NamedValue::value);
  Section section{.title = "Gates",
                  .sentences = {cat(counted(gates.size(), "gate"), ", the most probable first.")},
                  .table = {{{"Gate", Kind::kNames}, {"Probability"}}},
                  .left_out = left_out(max_rows, gates.size(), "most probable", "gates")};
  gates.resize(std::min(gates.size(), max_rows));
  for (const NamedValue& gate : gates) {
    const std::string label = label_of(model, model.events.find(gate.name));
    section.table.rows.push_back({{.names = {{gate.name, label}}}, {scientific(gate.value)}});
  }
  return section;
}

std::optional<Section> time_section(const Result& result, size_t max_rows) {
  if (!result.time) return {};
  const TimeResult& time = *result.time;
  const std::string mean = scientific(time.mean_unavailability);
  Section section{.title = "Over time",
                  .left_out = left_out(max_rows, time.times.size(), "first", "instants")};
  section.sentences = {result.is_frequency ? cat("The mean frequency is ", mean, '.')
                                           : cat("The mean unavailability (average PFD) is ", mean,
                                                 ", ", band(time.pfd_sil), '.')};
  if (time.relative_error) {
    section.sentences.push_back(
        cat("The curve is an estimate: no point of it, nor its mean, is off by more than ",
            at_most(*time.relative_error), " of itself."));
  }
  section.table.columns = {{"Hours"}, {result.is_frequency ? "Frequency" : "Unavail."}};
  if (time.reliability) {
    section.sentences.push_back(cat("The mean failure intensity (PFH) is ",
                                    scientific(time.reliability->pfh), " per hour, ",
                                    band(time.reliability->pfh_sil), '.'));
    section.sentences.push_back(cat("The mean failure rate is ",
                                    scientific(time.reliability->mean_failure_rate), " per hour."));
  }
  std::vector<const std::vector<double>*> curves{&time.unavailability};
  for (const ReliabilityCurve& curve : kReliabilityCurves) {
    if (!time.reliability) break;
    section.table.columns.push_back({cat(curve.heading)});
    curves.push_back(&(*time.reliability.*curve.values));
  }
  for (size_t i = 0; i < std::min(time.times.size(), max_rows); ++i) {
    std::vector<Cell> row{{plain(time.times[i], 6)}};
    for (const std::vector<double>* curve : curves) {
      row.push_back({scientific(curve->at(i), time.reliability ? 3 : 6)});
    }
    section.table.rows.push_back(std::move(row));
  }
  return section;
}

std::optional<Section> uncertainty_section(const Result& result) {
  if (!result.uncertainty) return {};
  const UncertaintyResult& uncertainty = *result.uncertainty;
  Section section{.title = "Uncertainty",
                  .sentences = {cat("Estimated from ", counted(uncertainty.trials, "trial"), '.')},
                  .table = {{{"Statistic", Kind::kWord}, {"Value"}}}};
  if (uncertainty.relative_error) {
    section.sentences.push_back(
        cat("Each trial is itself an estimate. That moves neither the mean nor a quantile by more "
            "than ",
            at_most(*uncertainty.relative_error), " of itself."));
  }
  if (uncertainty.clamped > 0) {
    section.sentences.push_back(cat(
        "Sampled probabilities that had to be brought into [0, 1]: ", uncertainty.clamped, '.'));
  }
  const auto add = [&](std::string statistic, double value) {
    section.table.rows.push_back({{std::move(statistic)}, {scientific(value, 4)}});
  };
  add("Mean", uncertainty.mean);
  add("Standard error of the mean", uncertainty.standard_error);
  add("Standard deviation", uncertainty.deviation);
  for (const UncertaintyResult::Quantile& quantile : uncertainty.quantiles) {
    add(cat("Quantile ", format_general(100 * quantile.level, 9), '%'), quantile.value);
  }
  return section;
}

std::vector<std::string> workings(const Result& result) {
  std::vector<std::string> sentences;
  if (const auto& diagram = result.diagram) {
    sentences.push_back(cat(
        "Diagram: ", counted(diagram->nodes, "node"), ", ", counted(diagram->variables, "variable"),
        ", ", counted(diagram->modules, "module"), ", ", counted(diagram->attempts, "attempt"),
        diagram->order.empty() ? "" : "; order ", diagram->order, '.'));
  }
  if (const auto& work = result.mcs_bdd) {
    sentences.push_back(cat("MCS-BDD: ", counted(work->bdd_cut_sets, "cut set"), " by BDD and ",
                            work->tail_cut_sets, " in the tail; ", work->exact_nodes, " exact and ",
                            counted(work->approximate_nodes, "approximate node"), ", ",
                            counted(work->modules, "module"), '.'));
  }
  return sentences;
}

}  // namespace ftbdd::report

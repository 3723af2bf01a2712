#include <algorithm>
#include <cmath>
#include <map>

#include "analysis/sections.hpp"

namespace ftbdd {
namespace {

// An event's sums over the terms of a target. Its probability may differ between them.
struct Sums {
  double probability = 0;
  double given_failed = 0;
  double given_working = 0;
  double mif = 0;
  double critical = 0;    // its probability times mif
  double and_failed = 0;  // the target and the event together
  double in_cut_sets = 0;
  bool in_support = false;
  size_t last_term = 0;  // counted from 1

  void add(double factor, const Sensitivity& term) {
    given_failed += factor * term.given_failed;
    given_working += factor * term.given_working;
    mif += factor * term.mif;
    if (term.probability != 0) {
      critical += factor * term.probability * term.mif;
      and_failed += factor * term.probability * term.given_failed;
    }
    in_cut_sets += factor * term.in_cut_sets;
  }
};

// Undefined, not infinite, when there is nothing to take a share of.
double share(double part, double whole) { return whole == 0 ? kUndefined : part / whole; }

}  // namespace

std::vector<Importance> gather_importance(const Model& model, const Problem& problem,
                                          const Target& target, const Valuation& valuation,
                                          std::span<const Sensitivities> of_terms,
                                          bool fussell_vesely) {
  std::map<EventId, Sums> events;
  for (const uint32_t term : target.terms) {
    for (const Sensitivity& each : of_terms[term].events) {
      Sums& sums = events.try_emplace(each.event, Sums{each.probability}).first->second;
      sums.in_support = sums.in_support || each.in_support;
    }
  }
  double value = 0;
  for (size_t count = 1; count <= target.terms.size(); ++count) {
    const Sensitivities& term = of_terms[target.terms[count - 1]];
    const double factor = valuation.factors[problem.terms[target.terms[count - 1]].factor];
    value += factor * term.base;
    for (const Sensitivity& each : term.events) {
      Sums& sums = events[each.event];
      if (std::exchange(sums.last_term, count) == count) {
        fail(FTBDD_ERROR_UNSUPPORTED, "importance: ", model.describe(each.event),
             " has different probabilities on paths that reach '", target.name, '\'');
      }
      sums.add(factor, each);
    }
    for (auto& [event, sums] : events) {
      if (sums.last_term != count)
        sums.add(factor, {event, sums.probability, term.base, term.base});
    }
  }

  std::erase_if(events, [](const auto& entry) { return !entry.second.in_support; });
  double all_mif = 0;
  double all_critical = 0;
  for (const auto& [event, sums] : events) {
    if (!std::isnan(sums.mif)) all_mif += sums.mif;
    if (!std::isnan(sums.critical)) all_critical += sums.critical;
  }
  std::vector<Importance> rows;
  for (const auto& [event, sums] : events) {
    rows.push_back({.name = model.events[event].name,
                    .event = event,
                    .probability = sums.probability,
                    .given_failed = sums.given_failed,
                    .given_working = sums.given_working,
                    .mif = sums.mif,
                    .cif = share(sums.critical, value),
                    .dif = share(sums.and_failed, value),
                    .raw = sums.given_failed / value,
                    .rrw = value / sums.given_working,
                    .fv = fussell_vesely ? share(sums.in_cut_sets, value) : kUndefined,
                    .dim = share(sums.mif, all_mif),
                    .dim_proportional = share(sums.critical, all_critical)});
  }
  std::ranges::sort(rows, {}, &Importance::name);
  return rows;
}

Importance group_importance(const std::string& name, std::span<const EventId> events, double value,
                            double given_failed, double given_working,
                            std::span<const Importance> singles) {
  Importance row{.name = name,
                 .given_failed = given_failed,
                 .given_working = given_working,
                 .mif = given_failed - given_working,
                 .cif = share(value - given_working, value),
                 .raw = given_failed / value,
                 .rrw = value / given_working,
                 .dim = 0,
                 .dim_proportional = 0};
  for (const Importance& single : singles) {
    if (std::ranges::find(events, single.event) == events.end()) continue;
    row.dim += single.dim;
    row.dim_proportional += single.dim_proportional;
  }
  return row;
}

}  // namespace ftbdd

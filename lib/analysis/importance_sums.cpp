#include "analysis/importance_sums.hpp"

#include <algorithm>

namespace ftbdd {
namespace {

// Undefined, not infinite, when there is nothing to take a share of.
double share(double part, double whole) { return whole == 0 ? kUndefined : part / whole; }

// `rows` parallels `events`. Each measure is a quotient, and its bounds are those of its two sides.
void add_bounds(const std::vector<EventSums>& events, double value, Slack slack,
                std::vector<Importance>& rows) {
  const Interval of_value = slack.around(value);
  Interval all_mif{0, 0};
  Interval all_critical{0, 0};
  for (const EventSums& sums : events) {
    if (std::isnan(sums.mif.value())) continue;
    all_mif = all_mif + sums.slacks.mif.around(sums.mif.value());
    all_critical = all_critical + sums.slacks.critical.around(sums.critical.value());
  }
  for (size_t at = 0; at < events.size(); ++at) {
    const EventSums& sums = events[at];
    Slacks own = sums.slacks;
    const Slack rest{std::max(slack.below - own.affected.below, 0.0),
                     std::max(slack.above - own.affected.above, 0.0)};
    own.given_failed.add(1, rest);
    own.given_working.add(1, rest);
    own.and_failed.add(sums.probability, rest);
    const auto not_negative = [](Interval bounds) {
      return Interval{std::max(bounds.lower, 0.0), bounds.upper};
    };
    const Interval failed = not_negative(own.given_failed.around(sums.given_failed));
    const Interval working = not_negative(own.given_working.around(sums.given_working));
    const Interval mif = own.mif.around(sums.mif.value());
    const Interval critical = own.critical.around(sums.critical.value());
    const Interval base = not_negative(of_value);
    rows[at].bounds = std::make_shared<const Importance::Bounds>(
        Importance::Bounds{failed, working, mif, critical / base,
                           not_negative(own.and_failed.around(sums.and_failed)) / base,
                           failed / base, base / working, mif / all_mif, critical / all_critical});
  }
}

void add_scaled(EventSums& sum, double factor, const EventSums& term) {
  for (const auto part : {&EventSums::given_failed, &EventSums::given_working,
                          &EventSums::and_failed, &EventSums::in_cut_sets})
    sum.*part += factor * term.*part;
  sum.in_support = sum.in_support || term.in_support;
  sum.mif.add(factor, term.mif);
  sum.critical.add(factor, term.critical);
  for (const auto part : {&Slacks::given_failed, &Slacks::given_working, &Slacks::mif,
                          &Slacks::critical, &Slacks::and_failed, &Slacks::affected})
    (sum.slacks.*part).add(factor, term.slacks.*part);
}

}  // namespace

void ImportanceSums::add(double factor, const ImportanceSums& other) {
  std::vector<EventSums> merged;
  auto own = events.begin();
  const auto take_own_before = [&](EventId event) {
    for (; own != events.end() && own->event < event; ++own)
      merged.emplace_back(*own).add_unaffected(factor * other.value);
  };
  for (const EventSums& each : other.events) {
    take_own_before(each.event);
    if (own != events.end() && own->event == each.event) {
      merged.push_back(*own++);
    } else {
      merged.emplace_back(EventSums{each.event, each.shown, each.probability})
          .add_unaffected(value);
    }
    add_scaled(merged.back(), factor, each);
  }
  take_own_before(kNone);
  events = std::move(merged);
  value += factor * other.value;
  if (other.slack) (slack ? *slack : slack.emplace()).add(factor, *other.slack);
}

std::vector<Importance> ImportanceSums::measures(const Model& model, bool fussell_vesely) const {
  SignedSum all_mif;
  SignedSum all_critical;
  for (const EventSums& sums : events) {
    if (!std::isnan(sums.mif.value())) all_mif.add(sums.mif.value());
    if (!std::isnan(sums.critical.value())) all_critical.add(sums.critical.value());
  }
  std::vector<Importance> rows;
  rows.reserve(events.size());
  for (const EventSums& sums : events) {
    rows.push_back({.name = model.events[sums.event].name,
                    .event = sums.event,
                    .probability = sums.probability,
                    .given_failed = sums.given_failed,
                    .given_working = sums.given_working,
                    .mif = sums.mif.value(),
                    .cif = share(sums.critical.value(), value),
                    .dif = share(sums.and_failed, value),
                    .raw = sums.given_failed / value,
                    .rrw = value / sums.given_working,
                    .fv = fussell_vesely ? share(sums.in_cut_sets, value) : kUndefined,
                    .dim = share(sums.mif.value(), all_mif.value()),
                    .dim_proportional = share(sums.critical.value(), all_critical.value())});
  }
  if (slack) add_bounds(events, value, *slack, rows);
  std::ranges::sort(rows, {}, &Importance::name);
  return rows;
}

}  // namespace ftbdd

#include "analysis/schedule.hpp"

#include <algorithm>
#include <cmath>
#include <list>

#include "analysis/sections/sections.hpp"

namespace ftbdd {
namespace {

struct Section {
  bool (*is_wanted)(const Settings& settings);
  bool (*is_in)(const Result& result);
  // A limit either is thrown, or makes it miss single rows. It may be called again for those.
  void (*add)(Run& run, SectionTry& attempt);
  bool needs_value = true;
  bool goes_with_interval = false;  // so that it is worth adding when only that is known
};

// clang-format off
#define WHEN(...) [](const Settings& s) -> bool { return __VA_ARGS__; }
#define IN(member) [](const Result& result) { return result.member.has_value(); }
constexpr Section kValueSection{nullptr, [](const Result& result) { return !std::isnan(result.value); },
                          add_values, false};
constexpr Section kClassicalSection{WHEN(s.compare), IN(classical), add_classical, false};
// In the order in which they are tried. Cut sets come last: without a time limit nothing may end
// their search, and a list takes whatever memory it is asked to.
constexpr auto kSections = std::to_array<Section>({
    {WHEN(s.importance.on), IN(importance), add_importance, true, true},
    {WHEN(s.importance.has_groups()), IN(group_importance), add_group_importance, true, true},
    {WHEN(s.compare && s.importance.on), IN(crossings), add_crossings},
    {WHEN(s.gates), IN(gates), add_gates},
    {WHEN(s.time.on), IN(time), add_time, true, true},
    {WHEN(s.uncertainty.on), IN(uncertainty), add_uncertainty, true, true},
    {WHEN(s.convergence), IN(convergence), add_cutoff_table},
    {WHEN(s.cut_sets.on), IN(cut_sets), add_cut_sets, false},
});
#undef IN
#undef WHEN
// clang-format on

// Of the time that is left: enough for what is easy, and little lost if it must be done again.
constexpr double kBriefShare = 0.1;

// A section's tries in one run.
class Errand {
 public:
  Errand(Run& run, const Section& section, Rows rows)
      : run_(run), section_(section), open_(std::move(rows)) {}

  // Whether another try could add anything.
  bool is_open() const { return !open_.empty(); }
  // Whether all that is open needs another section first.
  bool is_waiting() const { return is_waiting_; }
  bool has_missed() const { return !missed_.empty(); }
  bool has_missed(const Row& row) const { return missed_.contains(row.index); }
  // For the rows that have come by the section in another way.
  void forget_found() {
    std::erase_if(
        missed_, [&](const auto& each) { return section_.is_in(*run_.rows()[each.first].result); });
  }
  // What cannot be resumed is only worth starting again with clearly more time.
  bool is_worth(double share) const {
    constexpr double kLeastGain = 1.5;  // so that all tries take three times the last at most
    return is_open() && share * run_.budget().seconds_left() >= kLeastGain * seconds_too_few_;
  }

  void take_try(Work limit, double share) {
    if (section_.needs_value) {
      std::erase_if(open_, [](const Row& row) {
        return std::isnan(row.result->value) && !row.result->bounds;
      });
    }
    if (open_.empty()) return;
    const Budget::TimeShare time(run_.budget(), share);
    const double seconds = run_.budget().seconds_left();
    SectionTry attempt{open_, limit};
    const Stop stop = until_stopped([&] { section_.add(run_, attempt); });
    for (const Row& row : open_) {
      missed_.erase(row.index);
      if (!section_.is_in(*row.result)) attempt.miss(row, stop);
    }
    std::erase_if(open_, [&](const Row& row) {
      const auto missed = attempt.missed.find(row.index);
      if (missed == attempt.missed.end()) return !attempt.waiting.contains(row.index);
      const ftbdd_status status = missed->second.status;
      if (status == FTBDD_LIMIT_TIME) seconds_too_few_ = std::max(seconds, kTiny);
      return status != FTBDD_LIMIT_TIME && (status != FTBDD_LIMIT_WORK || limit == kAnyWork);
    });
    is_waiting_ = !open_.empty() && attempt.waiting.size() == open_.size();
    missed_.merge(attempt.missed);
  }

  // Each result tells its first limit, and so does the run.
  void report() const {
    for (const auto& [index, stop] : missed_) {
      if (!run_.results().stop) run_.results().stop = stop;
      Result& result = *run_.rows()[index].result;
      if (result.status != FTBDD_OK) continue;
      result.status = stop.status;
      result.problem = stop.reason;
    }
  }

 private:
  static constexpr double kTiny = 1e-9;  // so that no time at all is never worth another try

  Run& run_;
  const Section& section_;
  Rows open_;
  std::map<size_t, Stop> missed_;  // by row
  double seconds_too_few_ = 0;
  bool is_waiting_ = false;
};

void share_time_among(std::list<Errand>& errands) {
  const auto open = [&] { return std::ranges::count_if(errands, &Errand::is_open); };
  if (open() > 1) {
    for (Errand& errand : errands) {
      if (errand.is_worth(kBriefShare)) errand.take_try(Solver::kFirstTurn, kBriefShare);
    }
  }
  // What one leaves unused goes to those after it, and in the next round to those before.
  for (bool has_tried = true; std::exchange(has_tried, false);) {
    auto to_come = std::ranges::count_if(
        errands, [](const Errand& each) { return each.is_worth(1) && !each.is_waiting(); });
    for (Errand& errand : errands) {
      if (!errand.is_worth(1)) continue;
      const double share = 1.0 / static_cast<double>(std::max<ptrdiff_t>(
                                     errand.is_waiting() ? to_come + 1 : to_come--, 1));
      if (!errand.is_worth(share)) continue;
      errand.take_try(kAnyWork, share);
      has_tried = has_tried || !errand.is_waiting();
    }
  }
}

std::list<Errand> errands_for_late_rows(Run& run, const Rows& rows) {
  std::list<Errand> errands;
  for (const Section& section : kSections) {
    if (!section.needs_value || !section.is_wanted(run.settings())) continue;
    Rows own = rows;
    std::erase_if(own, [&](const Row& row) {
      return !section.goes_with_interval && std::isnan(row.result->value);
    });
    errands.emplace_back(run, section, std::move(own));
  }
  return errands;
}

}  // namespace

void perform(Run& run) {
  // Of the time that is left. The classical value is likelier to be had than one that has proved
  // hard, and a section can be finished where an interval can only narrow.
  constexpr double kClassicalShare = 2.0 / 3;
  constexpr double kSectionsShare = 2.0 / 3;
  const Settings& settings = run.settings();
  // And what the intervals then get, if sections are to follow from them.
  constexpr double kIntervalsShare = 0.5;
  run.budget().clear_interval();
  std::list<Errand> errands;
  if (kClassicalSection.is_wanted(settings))
    errands.emplace_back(run, kClassicalSection, run.rows());
  bool has_followers = false;
  for (const Section& section : kSections) {
    if (!section.is_wanted(settings)) continue;
    errands.emplace_back(run, section, run.rows());
    has_followers = has_followers || section.goes_with_interval;
  }
  // Under a tolerance, the search for values is one for intervals already.
  const bool has_intervals = settings.tolerance > 0 || settings.engine == ValueEngine::kBounds;
  const bool seeks_intervals =
      run.main().method().proves_intervals() && (has_intervals || settings.limits.bounds_share > 0);

  Errand values(run, kValueSection, run.rows());
  if (settings.compare) {
    values.take_try(Solver::kFirstTurn, kBriefShare);
    if (values.is_open()) errands.front().take_try(kAnyWork, kClassicalShare);
  }
  // One hopeless target must leave the others a moment for their sections.
  const double kept_back =
      seeks_intervals && (!has_intervals || has_followers) ? settings.limits.bounds_share : 0;
  values.take_try(kAnyWork, 1 - std::max(kept_back, errands.empty() ? 0 : kBriefShare));
  const Stop stop = until_stopped([&] {
    explain_missing_values(run, [&](const Row& row) { return values.has_missed(row); });
    const bool needs_intervals = seeks_intervals && values.has_missed();
    {
      const Budget::TimeShare time(run.budget(), needs_intervals ? kSectionsShare : 1);
      share_time_among(errands);
    }
    if (!needs_intervals) return;
    Rows gained;
    {
      const Budget::TimeShare time(run.budget(),
                                   has_followers ? (has_intervals ? 0 : kIntervalsShare) : 1);
      gained = add_intervals(run);
    }
    values.forget_found();
    std::list<Errand> late = errands_for_late_rows(run, gained);
    share_time_among(late);
    errands.splice(errands.end(), late);
  });
  values.report();
  for (const Errand& errand : errands) errand.report();
  if (stop) stop.raise();
  add_rule_effects(run);
  warn_of_lowered_cutoff(run);
  warn_of_misleading_numbers(run);
  add_workings(run);
  add_orders(run);
}

}  // namespace ftbdd

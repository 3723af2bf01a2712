#include <algorithm>
#include <cmath>

#include "analysis/cut_set_listing.hpp"
#include "analysis/sections/sections.hpp"
#include "cutsets/approximate.hpp"
#include "cutsets/bdd_trials.hpp"
#include "support/sorted.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

// A part's cut sets: one list, unless its sequences scale their sets differently.
struct PartLists {
  std::vector<TermCutSets> lists;
  double value = 0;   // without the part's factor; not found in an update
  double cutoff = 0;  // that a whole family still awaits
};

// An update lists the first cut sets from the families that are kept, in one pass over each. To
// truncate, count and quantify them takes many times as long, and waits until the host asks.
Deferred<CutSetTally> deferred_tally(std::shared_ptr<CutSetListing> listing, Run& run) {
  const auto make = [listing = std::move(listing), memory = run.budget().memory(),
                     seconds = run.settings().limits.seconds.value_or(0),
                     threads = run.settings().threads](const std::shared_ptr<Control>& control) {
    Budget budget(memory);
    budget.start(seconds, threads, control);
    CutSetTally tally = tally_of(listing, budget);
    tally.value = 0;
    for (const CutSetListing::List& list : listing->lists)
      tally.value += list.factor * min_cut_upper_bound(*list.family, list.weights, 1, budget).p;
    return tally;
  };
  return Deferred<CutSetTally>(make);
}

// The minimal cut sets of a union are those of its sequences, merged. Its prime implicants are not.
std::vector<TermId> terms_of(const Calculation& main, const Part& part) {
  if (main.ground().finder.has_chosen_literals()) return part.terms;
  const std::span<const TermId> terms = main.method().terms_of(part);
  return {terms.begin(), terms.end()};
}

// Fills some rows with the cut sets of one finder.
class CutSetSection {
 public:
  CutSetSection(Run& run, SectionTry& attempt, CutSetFinder& finder)
      : run_(run),
        attempt_(attempt),
        main_(run.main()),
        budget_(run.budget()),
        finder_(finder),
        is_update_(finder.is_updating() && main_.method().is_exact()) {
    auto events = std::make_shared<IdVector<InstanceId, EventId>>();
    for (const auto& instance : main_.problem().stochastics->instances()) {
      events->push_back(instance.event);
    }
    events_ = std::move(events);
  }

  // The rows that need no merging go first, so that they do not wait for one that is slow.
  void add() {
    if (is_update_) take_whole_families();
    std::vector<TermId> all;
    std::array<Rows, 2> rows;
    for (const Row& row : attempt_.rows) {
      bool needs_merging = false;
      for (const Part& part : row.target->parts) {
        const std::vector<TermId> terms = terms_of(main_, part);
        if (!of_parts_.contains(terms)) all.insert(all.end(), terms.begin(), terms.end());
        needs_merging = needs_merging || terms.size() > 1;
      }
      rows[needs_merging ? 1 : 0].push_back(row);
    }
    sort_distinct(all);
    const Request request = main_.request(attempt_.limit);
    of_terms_ = &finder_ == &main_.ground().finder
                    ? main_.method().cut_sets(all, request)
                    : main_.method().cut_sets_from(finder_, all, request);
    for (const Rows& some : rows) {
      make_lists(some);
      fill_rows(run_, attempt_, some, [&](size_t at, Allowance& allowance) {
        some[at].result->cut_sets = gather(*some[at].target, allowance);
      });
    }
  }

  // These follow add(). A row that has its lists may still have found no room to show them.
  bool has_lists(const Row& row) const {
    return std::ranges::all_of(row.target->parts, [&](const Part& part) {
      return of_parts_.at(terms_of(main_, part)).value.has_value();
    });
  }
  // No other set can then be added to a list.
  bool has_only_empty_sets(const Row& row) const {
    return std::ranges::all_of(row.target->parts, [&](const Part& part) {
      return of_parts_.at(terms_of(main_, part)).get().lists[0].found.family->root() == dd::kBase;
    });
  }

 private:
  // A set is never more probable than its subsets, so the cutoff may as well follow the merging.
  void take_whole_families() {
    std::vector<std::vector<TermId>> parts;
    for (const Row& row : attempt_.rows) {
      for (const Part& part : row.target->parts) parts.push_back(terms_of(main_, part));
    }
    sort_distinct(parts);
    std::vector<std::optional<PartLists>> found(parts.size());
    parallel_for(budget_, parts.size(),
                 [&](size_t at) { until_stopped([&] { found[at] = whole_list(parts[at]); }); });
    for (size_t at = 0; at < parts.size(); ++at) {
      if (found[at]) of_parts_[parts[at]].value = std::move(found[at]);
    }
  }

  std::optional<PartLists> whole_list(const std::vector<TermId>& terms) const {
    std::vector<TermCutSets> lists;
    Cutoff cutoff;
    for (const TermId id : terms) {
      const Term& term = main_.problem().terms[id];
      cutoff = finder_.cutoff_for(term);
      const auto whole = finder_.find_whole(term.formula, cutoff, budget_);
      if (!whole) return {};
      lists.push_back({*whole});
    }
    return PartLists{merged(std::move(lists)), 0, cutoff.probability};
  }

  // Totals have most of their parts in common, and each is made once.
  void make_lists(const Rows& rows) {
    std::vector<decltype(of_parts_)::iterator> added;
    for (const Row& row : rows) {
      for (const Part& part : row.target->parts) {
        const auto [entry, is_new] = of_parts_.try_emplace(terms_of(main_, part));
        if (is_new) added.push_back(entry);
      }
    }
    const bool merges =
        std::ranges::any_of(added, [](auto entry) { return entry->first.size() > 1; });
    parallel_for(budget_, added.size(), [&](size_t at) {
      budget_.set_progress(merges ? "merging cut sets" : "finding cut sets",
                           static_cast<double>(at) / static_cast<double>(added.size()));
      added[at]->second = OrStop<PartLists>::from([&] {
        std::vector<TermCutSets> lists;
        for (const TermId term : added[at]->first) lists.push_back(of_terms_[term].get());
        PartLists made{merged(std::move(lists))};
        if (!is_update_) made.value = main_.method().value_of_list(made.lists, main_.request());
        return made;
      });
    });
  }

  std::vector<TermCutSets> merged(std::vector<TermCutSets> lists) const {
    if (lists.size() == 1) return lists;
    CutSetEngine engine = CutSetEngine::kBdd;
    for (const TermCutSets& list : lists) engine = std::max(engine, list.found.engine);
    // A set that two sequences share keeps the larger of its values.
    const auto scale_of = [](const TermCutSets& list) {
      return std::isnan(list.scale) ? 0 : list.scale;
    };
    std::ranges::stable_sort(lists, std::greater{}, scale_of);
    std::vector<const Family*> families;
    for (const TermCutSets& list : lists) families.push_back(list.found.family.get());
    const auto is_unscaled = [](const TermCutSets& list) { return list.scale == 1; };
    if (std::ranges::all_of(lists, is_unscaled)) {
      return {{{finder_.merge(families, budget_), engine}}};
    }
    std::vector<Family> shares = finder_.share_out(families, budget_);
    for (size_t at = 0; at < lists.size(); ++at) {
      lists[at].found.family = std::make_shared<const Family>(std::move(shares[at]));
    }
    return lists;
  }

  CutSetResult gather(const Target& target, Allowance& allowance) const {
    const auto is_other_origin = [&](const Part& part) {
      return part.origin != target.parts[0].origin;
    };
    const bool is_mixed = std::ranges::any_of(target.parts, is_other_origin);
    const auto listing =
        std::make_shared<CutSetListing>(CutSetListing{run_.results().model, events_});
    CutSetResult result;
    double value = 0;
    for (const Part& part : target.parts) {
      const PartLists& own = of_parts_.at(terms_of(main_, part)).get();
      const double factor = main_.factor_of(part.terms[0]);
      value += factor * own.value;
      for (const auto& [found, scale] : own.lists) {
        result.engine = std::max(result.engine, found.engine);
        listing->lists.push_back({found.family,
                                  weigh(*found.family, main_.ground().instances, main_.valuation()),
                                  factor * scale, is_mixed ? part.origin : "", own.cutoff});
      }
    }
    result.items = most_probable_of(*listing, run_.settings().cut_sets.list, allowance, budget_);
    result.cutoff = finder_.settings().cutoff;
    result.max_order = finder_.settings().max_order;
    if (is_update_) {
      result.tally = deferred_tally(listing, run_);
    } else {
      CutSetTally tally = tally_of(listing, budget_);
      tally.value = value;
      result.tally = Deferred(std::move(tally));
    }
    return result;
  }

  Run& run_;
  SectionTry& attempt_;
  const Calculation& main_;
  const Budget& budget_;
  CutSetFinder& finder_;
  bool is_update_;
  std::shared_ptr<const IdVector<InstanceId, EventId>> events_;
  ByTerm<TermCutSets> of_terms_;
  std::map<std::vector<TermId>, OrStop<PartLists>> of_parts_;
};

// A row without a value may be as large as any probability.
int first_exponent(const Rows& rows) {
  double largest = 0;
  for (const Row& row : rows) {
    largest = std::max(largest, std::isnan(row.result->value) ? 1 : row.result->value);
  }
  return exponent_below(largest);
}

// Lowers a cutoff until each row has as many cut sets as are to be listed. They are then its most
// probable. A round costs about three times the last, so all the earlier ones add little.
void lower_cutoff(Run& run, SectionTry& attempt, Rows rows) {
  constexpr int kDecadesPerStep = 20;  // of depth, for each decade that a step is longer
  const Ground& ground = run.main().ground();
  CutSetSettings settings = run.settings().cut_sets;
  settings.engine = CutSetEngine::kZbdd;
  for (int exponent = first_exponent(rows); !rows.empty();
       exponent -= 1 + std::abs(exponent) / kDecadesPerStep) {
    settings.cutoff = exponent < kLeastExponent ? 0 : std::pow(10.0, exponent);
    CutSetFinder finder(ground.model, ground.problem, ground.instances, ground.solver);
    finder.begin_run(settings, run.main().valuation());
    SectionTry round{rows, attempt.limit};
    CutSetSection section(run, round, finder);
    section.add();
    std::erase_if(rows, [&](const Row& row) {
      if (const auto missed = round.missed.find(row.index); missed != round.missed.end()) {
        attempt.miss(row, missed->second);
        return true;
      }
      return !finder.has_cutoff() || finder.effort() > CutSetFinder::kLongRound ||
             row.result->cut_sets->items.size() >= settings.list ||
             section.has_only_empty_sets(row);
    });
  }
}

// Other methods have their values from the cut sets, and a chosen engine is not second-guessed.
bool may_lower_cutoff(Run& run, const Row& row) {
  const CutSetFinder& finder = run.main().ground().finder;
  // Limits are told only at the end of the run.
  const bool is_undefined = std::isnan(row.result->value) && !row.result->problem.empty();
  return run.main().method().is_exact() && finder.engine() == CutSetEngine::kAuto &&
         !finder.has_cutoff() && run.settings().cut_sets.list > 0 && !is_undefined;
}

std::vector<Goal> goals_of(const Calculation& main, const Rows& rows) {
  std::vector<Goal> goals;
  for (const Row& row : rows) {
    for (const Part& part : row.target->parts) {
      for (const TermId term : terms_of(main, part)) {
        goals.push_back(main.problem().terms[term].goal());
      }
    }
  }
  std::ranges::sort(goals, {}, &Goal::formula);
  const auto is_same = [](const Goal& a, const Goal& b) { return a.formula == b.formula; };
  goals.erase(std::unique(goals.begin(), goals.end(), is_same), goals.end());
  return goals;
}

// Returns the rows whose whole families are out of reach.
Rows add_whole_families(Run& run, SectionTry& attempt, Work work) {
  // Of the time that is left. The most probable sets are usually found in a moment.
  constexpr double kShareOfTime = 0.8;
  const Ground& ground = run.main().ground();
  const bool is_hopeless = [&] {
    const Budget::TimeShare time(run.budget(), kShareOfTime);
    return lacks_bdds_after(ground.solver, goals_of(run.main(), attempt.rows), work, run.budget());
  }();
  const Budget::TimeShare time(run.budget(), kShareOfTime);
  const auto has_bdd = [&](const Goal& goal) {
    return ground.solver.find(goal.formula, kDiagram).has_value();
  };
  SectionTry whole{{}, work};
  Rows beyond;
  for (const Row& row : attempt.rows) {
    const bool is_tried = !is_hopeless || std::ranges::all_of(goals_of(run.main(), {row}), has_bdd);
    (is_tried ? whole.rows : beyond).push_back(row);
  }
  CutSetSection section(run, whole, ground.finder);
  section.add();
  for (const Row& row : whole.rows) {
    const auto missed = whole.missed.find(row.index);
    if (missed == whole.missed.end()) continue;
    if (section.has_lists(row)) {
      attempt.miss(row, missed->second);
    } else {
      beyond.push_back(row);
    }
  }
  return beyond;
}

}  // namespace

void add_cut_sets(Run& run, SectionTry& attempt) {
  const bool is_hurried =
      run.settings().tolerance > 0 ||
      std::ranges::any_of(attempt.rows, [](const Row& row) { return !row.result->exact; });
  const auto may_lower = [&](const Row& row) { return may_lower_cutoff(run, row); };
  if (!std::ranges::all_of(attempt.rows, may_lower) || (attempt.limit != kAnyWork && !is_hurried)) {
    return CutSetSection(run, attempt, run.main().ground().finder).add();
  }
  lower_cutoff(run, attempt,
               add_whole_families(run, attempt, is_hurried ? kHurriedWork : kPatientWork));
}

void warn_of_lowered_cutoff(Run& run) {
  if (run.main().ground().finder.has_cutoff()) return;
  std::vector<std::string> names;
  for (const Row& row : run.rows()) {
    if (row.result->cut_sets && row.result->cut_sets->cutoff) names.push_back(row.result->name);
  }
  if (names.empty()) return;
  std::ranges::sort(names);
  run.warn(cat("not all the cut sets of ", list_briefly(names),
               " are within reach, so a cutoff was chosen: their count and their value are those "
               "of the truncated list. Set cut_sets.cutoff to choose it yourself"));
}

}  // namespace ftbdd

// Who gets to work when, in one call of Solver::solve().
//
// Nothing tells beforehand which group is hopeless, so each has a short turn before any has a long
// one. A turn starts from nothing, and turns grow so fast that the earlier ones add little.
#include <utility>

#include "engines/solver.hpp"
#include "logic/cone.hpp"
#include "support/threads.hpp"
#include "support/workers.hpp"

namespace ftbdd {
namespace {

bool ends_the_call(const Stop& stop) {
  return stop.status == FTBDD_LIMIT_TIME || stop.status == FTBDD_CANCELLED;
}

// A group that gives many results is worth more of the first round: about 2 ms for each. But the
// thousand sequences of a plant must not keep someone waiting who could answer them all.
Work first_turn(size_t formulas, const Solver::Pace& pace) {
  constexpr Work kWorkPerFormula = 100'000;
  constexpr Work kLongestWait = 2 * Solver::kFirstTurn;
  const Work turn = Solver::kFirstTurn + kWorkPerFormula * (formulas - 1);
  return pace.has_more_turns ? std::min(turn, kLongestWait) : turn;
}

// What a group gets before it is split: about a second, and more for each formula that would
// otherwise build the shared logic again.
Work turn_together(size_t formulas) {
  constexpr Work kWorkPerGroup = 40'000'000;
  constexpr Work kWorkPerFormula = 1'250'000;
  return kWorkPerGroup + kWorkPerFormula * formulas;
}

}  // namespace

// One call of solve(): rounds, in each of which every waiting formula has a turn.
class Solver::Call {
 public:
  Call(Solver& solver, Need need, Work limit, Pace pace, const Budget& budget)
      : solver_(solver),
        need_(need),
        engines_(Portfolio::engines_with(need.abilities)),
        limit_(limit),
        pace_(pace),
        budget_(budget) {}

  void run(std::span<const Goal> goals, const AfterTurn& after_turn) {
    for (const Goal& goal : goals) {
      if (is_solved(goal.formula)) continue;
      if (!initiators_.try_emplace(goal.formula, goal.initiator).second) continue;
      waiting_.push_back(goal);
      recall(goal.formula);
    }
    for (std::vector<Job> jobs; !(jobs = plan_round()).empty();) {
      // First turns are many and short, and go side by side. A longer one has threads of its own,
      // and may need all the memory.
      const auto first_long = std::stable_partition(
          jobs.begin(), jobs.end(), [](const Job& job) { return job.is_first_turn; });
      if (take_first_turns({jobs.begin(), first_long}, after_turn)) return;
      if (take_long_turns({first_long, jobs.end()}, after_turn)) return;
    }
    if (need_.evaluations > 1) speed_up(goals);
  }

 private:
  // Some formulas' turn: in the solution that has them and lacks an ability, or else in a new one.
  struct Job {
    std::vector<Formula> formulas{};
    Solution* solution = nullptr;
    bool is_mixed = false;  // a group of several initiators
    Work turn = 0;
    bool is_first_turn = false;
    std::vector<uint32_t> roots{};
    std::unique_ptr<Solution> made{};
    Stop stop{};  // if no module was even tried

    bool is_group() const { return (made || solution == nullptr) && formulas.size() > 1; }
  };

  bool is_solved(Formula formula) const {
    const auto home = solver_.homes_.find(formula);
    return home != solver_.homes_.end() &&
           home->second.solution->provides(home->second.root, need_.abilities);
  }
  Progress& progress(Formula formula) { return solver_.progress_[{formula, engines_}]; }

  // An earlier call may have had less time than this one. But what more engines than these could
  // not do in this run, these need not try.
  void recall(Formula formula) {
    Progress& own = progress(formula);
    if (ends_the_call(own.setback.stop)) own.setback.is_out_of_work = true;
    if (solver_.homes_.contains(formula)) return;
    for (auto other = solver_.progress_.lower_bound({formula, 0});
         other != solver_.progress_.end() && other->first.first == formula; ++other) {
      const uint32_t engines = other->first.second;
      const Setback& setback = other->second.setback;
      if (engines != engines_ && includes(engines, engines_) && !setback.is_out_of_work) {
        own.setback = setback;
      }
    }
  }

  std::vector<Job> plan_round() {
    std::erase_if(waiting_, [&](const Goal& goal) {
      if (is_solved(goal.formula)) return true;
      const Progress& own = progress(goal.formula);
      return !own.setback.is_out_of_work || own.longest_turn >= limit_;
    });
    std::vector<Job> jobs;
    std::vector<Goal> with_any;
    std::map<uint32_t, std::vector<Goal>> by_initiator;
    std::map<const Solution*, size_t> job_of;
    for (const Goal& goal : waiting_) {
      if (const auto home = solver_.homes_.find(goal.formula); home != solver_.homes_.end()) {
        const auto [entry, is_new] = job_of.try_emplace(home->second.solution, jobs.size());
        if (is_new) jobs.push_back({{}, home->second.solution});
        jobs[entry->second].formulas.push_back(goal.formula);
        jobs[entry->second].roots.push_back(home->second.root);
      } else if (progress(goal.formula).company == Company::kAny) {
        with_any.push_back(goal);
      } else if (progress(goal.formula).company == Company::kOwnInitiator) {
        by_initiator[goal.initiator].push_back(goal);
      } else {
        jobs.push_back({{goal.formula}});
      }
    }
    if (!with_any.empty()) add_groups(with_any, jobs);
    for (const auto& [initiator, goals] : by_initiator) add_groups(goals, jobs);
    for (Job& job : jobs) set_turn(job, jobs.size() == 1);
    return jobs;
  }

  void add_groups(std::span<const Goal> goals, std::vector<Job>& jobs) {
    const Stop stop = until_stopped([&] {
      for (auto& group : group_by_shared_logic(solver_.problem_.graph, goals, budget_)) {
        const bool is_mixed = std::ranges::any_of(
            group, [&](Formula each) { return initiators_[each] != initiators_[group[0]]; });
        jobs.push_back({.formulas = std::move(group), .is_mixed = is_mixed});
      }
    });
    for (const Goal& goal : goals) {
      if (stop) progress(goal.formula).setback = {stop};
    }
  }

  // Initiators that are joined must pay off at once, as each is likely to be easier by itself.
  void set_turn(Job& job, bool is_only_job) {
    // A turn starts from nothing, so with this growth a seventh of the work is done twice.
    constexpr Work kGrowth = 8;
    Work before = kAnyWork;
    for (const Formula formula : job.formulas) {
      before = std::min(before, progress(formula).longest_turn);
    }
    job.turn = first_turn(job.formulas.size(), pace_);
    job.is_first_turn =
        job.is_mixed || (before < job.turn && (!is_only_job || pace_.has_more_turns));
    if (!job.is_first_turn && job.is_group()) {
      job.turn = turn_together(job.formulas.size());
    } else if (is_only_job && !job.is_first_turn && before < pace_.first_turn) {
      job.turn = pace_.first_turn;
    } else if (!job.is_first_turn) {
      const bool is_endless = is_only_job && !pace_.has_more_turns;
      job.turn = is_endless || before > kAnyWork / kGrowth ? kAnyWork : kGrowth * before;
    }
    job.turn = std::min(job.turn, limit_);
  }

  // Returns whether the call has ended. The groups of a hard plant all fail alike, so whoever waits
  // to work between turns is heard after each pair of them, for as long as both fail.
  bool take_first_turns(std::span<Job> jobs, const AfterTurn& after_turn) {
    constexpr size_t kPair = 2;  // not the number of threads, on which no result may depend
    Work fruitless = 0;
    while (after_turn && jobs.size() > kPair) {
      const std::span<Job> pair = jobs.first(kPair);
      jobs = jobs.subspan(kPair);
      fruitless = take_turns(pair);
      if (fruitless < pair[0].turn + pair[1].turn) break;
      if (after_turn(std::exchange(fruitless, 0))) return true;
    }
    fruitless += take_turns(jobs);
    return after_turn && after_turn(fruitless);
  }

  // One at a time in each process, and heard in their order.
  bool take_long_turns(std::span<Job> jobs, const AfterTurn& after_turn) {
    const size_t processes = budget_.workers() != nullptr ? budget_.workers()->count() + 1 : 1;
    while (!jobs.empty()) {
      const std::span<Job> wave = jobs.first(std::min(processes, jobs.size()));
      jobs = jobs.subspan(wave.size());
      const bool is_shared = can_share(wave);
      if (is_shared) work_on(wave, 1);
      for (Job& job : wave) {
        if (!is_shared) work_on({&job, 1}, 1);
        const Work fruitless = record_all({&job, 1});
        if (after_turn && after_turn(fruitless)) return true;
      }
    }
    return false;
  }

  Work take_turns(std::span<Job> jobs) {
    work_on(jobs, budget_.threads());
    return record_all(jobs);
  }

  bool can_share(std::span<const Job> jobs) const {
    return budget_.workers() != nullptr && !solver_.question_.empty() &&
           std::ranges::all_of(jobs, [](const Job& job) { return job.solution == nullptr; });
  }

  void work_on(std::span<Job> jobs, size_t threads) {
    const Portfolio portfolio = solver_.portfolio(budget_);
    const auto run = [&](size_t at, size_t /*thread*/ = 0) {
      Job& job = jobs[at];
      job.stop = until_stopped([&] {
        if (job.solution == nullptr) adopt(job, solver_.solution_for(job.formulas, budget_));
        if (job.solution->solve(job.roots, portfolio, need_, job.turn, budget_)) {
          solver_.note_building();
        }
      });
    };
    if (!can_share(jobs)) return parallel_for(budget_, jobs.size(), run);
    const auto describe = [&](size_t at, Packer& job) {
      job(solver_.question_, solver_.choice_, solver_.problem_.graph.size(), jobs[at].formulas,
          need_, jobs[at].turn);
    };
    const auto accept = [&](size_t at, Unpacker& answer) {
      adopt(jobs[at], Solution::unpack(answer, solver_.instances_, budget_));
      return true;
    };
    share_out(budget_, {JobKind::kGroup, jobs.size(), threads, run, describe, accept});
  }

  void adopt(Job& job, std::unique_ptr<Solution> made) const {
    solver_.note_building();
    job.roots = made->all_roots();
    job.made = std::move(made);
    job.solution = job.made.get();
  }

  // Returns the length of the turns that did not solve all their formulas.
  Work record_all(std::span<Job> jobs) {
    Work fruitless = 0;
    for (Job& job : jobs) {
      record(job, jobs.size() > 1);
      const auto is_done = [&](Formula formula) { return is_solved(formula); };
      if (job.turn != kAnyWork && !std::ranges::all_of(job.formulas, is_done))
        fruitless += job.turn;
    }
    return fruitless;
  }

  void record(Job& job, bool had_company) {
    const bool is_group = job.is_group();
    // The rest of a module is not parted from what was salvaged, if the group has another turn.
    const bool stays_together =
        is_group &&
        (job.turn <= kFirstTurn || (job.is_first_turn && !job.is_mixed && job.turn < limit_));
    Solution* const fresh = job.made.get();
    if (fresh != nullptr) solver_.solutions_.push_back(std::move(job.made));
    bool is_home = false;
    for (size_t at = 0; at < job.formulas.size(); ++at) {
      const Formula formula = job.formulas[at];
      Setback setback{job.stop};
      if (!job.stop) {
        const uint32_t root = job.roots[at];
        const bool is_provided = job.solution->provides(root, need_.abilities);
        const bool is_whole = is_provided && job.solution->is_whole(root);
        if (!is_whole) setback = job.solution->setback(root);
        if (is_whole || (is_provided && !(stays_together && setback.is_out_of_work))) {
          solver_.homes_[formula] = {job.solution, root};
          solver_.progress_.erase({formula, engines_});
          is_home = true;
          continue;
        }
      }
      FTBDD_ASSERT(setback.stop);
      Progress& own = progress(formula);
      own.setback = setback;
      if (ends_the_call(setback.stop)) continue;
      own.longest_turn = job.turn;
      if (is_group && !(stays_together && setback.is_out_of_work)) {
        own = {0, job.is_mixed ? Company::kOwnInitiator : Company::kAlone, {setback.stop, true}};
      } else if (had_company && setback.stop.status == FTBDD_LIMIT_MEMORY) {
        own.setback.is_out_of_work = true;  // its next turn has the memory to itself
      }
    }
    if (fresh != nullptr && !is_home) solver_.solutions_.pop_back();
  }

  void speed_up(std::span<const Goal> goals) {
    std::map<Solution*, std::vector<uint32_t>> roots;
    for (const Goal& goal : goals) {
      if (!is_solved(goal.formula)) continue;
      const Home home = solver_.homes_.at(goal.formula);
      roots[home.solution].push_back(home.root);
    }
    for (const std::unique_ptr<Solution>& solution : solver_.solutions_) {
      const auto own = roots.find(solution.get());
      if (own == roots.end() || own->second.empty()) continue;
      const auto has_diagram = [&](uint32_t root) { return solution->provides(root, kDiagram); };
      if (std::ranges::all_of(own->second, has_diagram)) continue;
      if (solution->solve(own->second, solver_.portfolio(budget_), need_, limit_, budget_)) {
        solver_.note_building();
      }
    }
  }

  Solver& solver_;
  Need need_;
  uint32_t engines_;
  Work limit_;
  Pace pace_;
  const Budget& budget_;
  std::vector<Goal> waiting_;
  std::unordered_map<Formula, uint32_t> initiators_;
};

void Solver::solve(std::span<const Goal> goals, Need need, Work limit, const Budget& budget,
                   const AfterTurn& after_turn, Pace pace) {
  need.abilities = demanded(need.abilities);
  Call(*this, need, limit, pace, budget).run(goals, after_turn);
}

}  // namespace ftbdd

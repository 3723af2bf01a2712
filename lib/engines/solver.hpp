#pragma once

#include <map>
#include <unordered_map>

#include "engines/plugins.hpp"
#include "engines/solution.hpp"
#include "logic/problem.hpp"

namespace ftbdd {

// Solves the formulas of a problem as they are asked for, and keeps their solutions.
//
// Formulas are solved in groups, by the logic that they share. The groups take turns of growing
// length, so that a hopeless one cannot use up the time of the rest, and a group that fails is
// split, first by initiator and then into single formulas, each with an order or an engine of its
// own. What was tried in vain is remembered, so that a further call goes on from there.
class Solver {
 public:
  struct Location {
    const Solution* solution;
    uint32_t root;
  };

  // A tenth of a second, in which all but the hard groups finish. With no higher limit than this,
  // no group is split.
  static constexpr Work kFirstTurn = 4'000'000;

  // The turns of a group that has no other to wait for. It has one, without end, unless someone is
  // waiting to work between them.
  struct Pace {
    Work first_turn;
    bool has_more_turns;  // else the second is without end
  };
  // Hears the work that a turn spent in vain, and returns true to end the call.
  using AfterTurn = std::function<bool(Work fruitless)>;

  // `question` tells a worker how to pose the problem. Without it no group is shared out.
  Solver(const Problem& problem, const Instances& instances, std::string question = {})
      : problem_(problem), instances_(instances), question_(std::move(question)) {}
  // It shares all that is solved, and goes on by itself.
  Solver(const Solver& other);

  // Begins a run. Drops all solutions if these settings would make others, and then returns true.
  bool begin_run(const Settings& settings, std::shared_ptr<const Plugins> plugins,
                 const Valuation& valuation);
  // The part of a JobKind::kGroup that follows the question and the engine. False to decline it.
  bool do_job(Unpacker& job, Packer& answer, const Budget& budget) const;

  // Solves what the goals lack, as far as the limits allow; no module gets more work than `limit`.
  // Calls `after_turn` whenever more may be solved, and before any long turn.
  void solve(std::span<const Goal> goals, Need need, Work limit, const Budget& budget,
             const AfterTurn& after_turn = nullptr, Pace pace = {kAnyWork, false});

  // Nothing unless it has the abilities.
  std::optional<Location> find(Formula formula, Abilities abilities) const;
  // Whether an engine has failed at it in this run, or reached a limit on work in an earlier one.
  bool has_tried(Formula formula) const;
  // Why it lacks them, after solve().
  Setback setback(Formula formula, Abilities abilities) const;

  const Problem& problem() const { return problem_; }
  const std::vector<std::unique_ptr<Solution>>& solutions() const { return solutions_; }
  Portfolio portfolio(const Budget& budget) const;
  // Whether this run has built, or tried to build, anything that an earlier run had not.
  bool has_built() const { return has_built_; }
  // For the sources of cut sets that build diagrams of their own.
  void note_building() const { has_built_ = true; }

 private:
  // The settings that decide what a solution is like.
  struct Key {
    bool eliminates;
    PluginSettings ordering;
    PluginSettings reordering;
    std::vector<std::string> plugin_paths;
    uint64_t reordering_min_nodes;
    uint64_t collection_min_nodes;
    uint64_t seed;
    uint64_t max_width;

    bool operator==(const Key&) const = default;
  };
  // Which formulas one may be grouped with. Each split narrows it.
  enum class Company : uint8_t { kAny, kOwnInitiator, kAlone };
  // How far some engines have come with a formula that they have not solved.
  struct Progress {
    Work longest_turn = 0;
    Company company = Company::kAny;
    Setback setback{{}, true};
  };
  struct Home {
    Solution* solution;
    uint32_t root;
  };
  class Call;

  Abilities demanded(Abilities wanted) const;
  std::unique_ptr<Solution> solution_for(std::span<const Formula> formulas,
                                         const Budget& budget) const;

  const Problem& problem_;
  const Instances& instances_;
  std::string question_;
  std::vector<Chance> chances_;  // of the run, for the plugins
  std::optional<Key> key_;
  ValueEngine choice_ = ValueEngine::kAuto;
  std::shared_ptr<const Plugins> plugins_;
  std::vector<std::unique_ptr<Solution>> solutions_;
  std::unordered_map<Formula, Home> homes_;
  std::map<std::pair<Formula, uint32_t>, Progress> progress_;  // by formula and engines
  mutable std::atomic<bool> has_built_ = false;
};

}  // namespace ftbdd

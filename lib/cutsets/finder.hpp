#pragma once

#include <mutex>

#include "cutsets/direct.hpp"
#include "cutsets/rules.hpp"
#include "engines/solver.hpp"

namespace ftbdd {

using EffectsOfTerms = std::vector<std::pair<TermId, std::shared_ptr<const RuleEffects>>>;

// Takes formulas to their cut sets, and keeps these for as long as they hold.
//
// A source gives the minimal solutions: the full BDD, a truncated one, or Jung's direct method.
// They then pass through the same steps, each an operation on the whole family: the sieve, the
// model's exchanges and rules, the joining of dependent members, and the cutoff itself.
class CutSetFinder {
 public:
  struct Found {
    std::shared_ptr<const Family> family;
    CutSetEngine engine;
    std::shared_ptr<const RuleEffects> effects{};  // null if no rule matched
  };

  struct Wish {
    Goal goal;
    Cutoff cutoff;
  };

  // The effort that takes some seconds. A cutoff that was not given is lowered no further then.
  static constexpr uint64_t kLongRound = 1'000'000;

  CutSetFinder(const Model& model, const Problem& problem, const Instances& instances,
               Solver& solver)
      : model_(model), problem_(problem), instances_(instances), solver_(solver) {}

  // Begins a run. A max_order of kNone is none, whatever the file says. Forgets the families that
  // other settings, or other probabilities, would change.
  void begin_run(const CutSetSettings& settings, const Valuation& valuation);
  void forget();
  // Shares the families of a finder for the same problem.
  void inherit(const CutSetFinder& other);
  // Whether an earlier run has found some, so that further runs are likely.
  bool is_updating() const { return is_updating_; }

  // With the file's own cutoffs filled in.
  const CutSetSettings& settings() const { return settings_; }
  // Whether other literals than the positive ones are significant, which only the BDD can give.
  bool has_chosen_literals() const { return !significant_.empty(); }
  bool has_cutoff() const { return settings_.cutoff || settings_.max_order; }
  // What `auto` comes to, where the settings and the model decide that.
  CutSetEngine engine() const;
  // On the probability of a term's formula, so that with its factor it is that of the settings.
  Cutoff cutoff_for(const Term& term) const;

  // Does the work that these have in common, so that find() has little left: builds their BDDs, or
  // else finds their cut sets together.
  void prepare(std::span<const Wish> wishes, Work limit, Budget& budget);
  // What the direct method has done so far, in nodes.
  uint64_t effort() const { return effort_; }
  // Throws at a limit. Safe to call from several threads.
  Found find(Formula formula, const Cutoff& cutoff, const Budget& budget);

  // What find() would apply the cutoff on probability to. It holds under any probabilities, and is
  // kept. Nothing unless a BDD gives it, or if the truncated family is known. Safe like find().
  std::optional<Found> find_whole(Formula formula, const Cutoff& cutoff, const Budget& budget);

  // Of found families, or merged ones: one list, or the share of each family in it.
  std::shared_ptr<const Family> merge(std::span<const Family* const> families,
                                      const Budget& budget);
  std::vector<Family> share_out(std::span<const Family* const> families,
                                const Budget& budget) const;

 private:
  std::vector<bool> significant_literals(const CutSetSettings& settings) const;
  std::vector<Sieve::Mesh> meshes() const;
  // A copy of the logic under the formulas, with the switches set. They become those of the copy.
  Problem as_switched(std::span<Formula> formulas, const Budget& budget) const;
  void find_directly(std::span<const Quest> quests, const Budget& budget);
  std::optional<LiveFamily> from_bdd(Formula formula, const Budget& budget) const;
  void keep(const Quest& quest, LiveFamily family, CutSetEngine engine, const Budget& budget);
  std::optional<Found> known(const Quest& quest);
  LiveFamily joined(const Family& family, const Budget& budget) const;

  const Model& model_;
  const Problem& problem_;
  const Instances& instances_;
  Solver& solver_;
  CutSetSettings settings_;
  Valuation valuation_;
  std::vector<Sieve::Mesh> meshes_;  // by the code of a literal, as is the next
  std::vector<bool> significant_;    // empty for the usual choice
  Work direct_limit_ = kAnyWork;     // as the last call of prepare() left it
  std::atomic<uint64_t> effort_ = 0;
  std::map<uint32_t, bool> switches_;  // by variable
  bool is_updating_ = false;
  std::mutex finding_;  // guards the rest
  std::map<Quest, Found> found_;
  std::map<std::vector<const Family*>, std::shared_ptr<const Family>> merged_;  // of whole ones
  // The formulas whose families cannot be kept whole.
  std::set<Formula> too_large_;
};

}  // namespace ftbdd

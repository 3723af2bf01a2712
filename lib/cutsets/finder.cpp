#include "cutsets/finder.hpp"

#include <algorithm>
#include <cmath>

#include "cutsets/bdd_trials.hpp"
#include "cutsets/exchange.hpp"
#include "cutsets/implicants.hpp"
#include "cutsets/joint_items.hpp"
#include "cutsets/merge.hpp"
#include "cutsets/minimal_solutions.hpp"
#include "cutsets/truncated_bdd.hpp"
#include "engines/restricted_bdd.hpp"
#include "logic/cone.hpp"
#include "support/sorted.hpp"

namespace ftbdd {

void CutSetFinder::forget() {
  found_.clear();
  merged_.clear();
  too_large_.clear();
  is_updating_ = false;
}

void CutSetFinder::inherit(const CutSetFinder& other) {
  settings_ = other.settings_;
  valuation_ = other.valuation_;
  meshes_ = other.meshes_;
  significant_ = other.significant_;
  switches_ = other.switches_;
  is_updating_ = other.is_updating_;
  found_ = other.found_;
  merged_ = other.merged_;
  too_large_ = other.too_large_;
}

void CutSetFinder::begin_run(const CutSetSettings& settings, const Valuation& valuation) {
  CutSetSettings wanted = settings;
  if (!wanted.cutoff) wanted.cutoff = model_.cutoffs.cutoff;
  if (!wanted.max_order) wanted.max_order = model_.cutoffs.max_order;
  if (wanted.cutoff == 0.0) wanted.cutoff.reset();
  if (wanted.max_order == kNone) wanted.max_order.reset();
  // These two only shape the report.
  wanted.on = settings_.on;
  wanted.list = settings_.list;
  std::map<uint32_t, bool> switches;
  for (const auto& [instance, unused] : problem_.stochastics->switches())
    switches[Literal(instance, false).code()] = valuation.chance(instance).p == 1;
  const bool has_same_cutoff = std::exchange(settings_.cutoff, wanted.cutoff) == wanted.cutoff;
  is_updating_ = is_updating_ || !found_.empty();
  if (wanted != settings_ || switches != switches_) {
    forget();
    significant_ = significant_literals(wanted);
    settings_ = std::move(wanted);
    switches_ = std::move(switches);
  }
  if (has_same_cutoff && !meshes_.empty() && valuation.has_numbers_of(valuation_)) return;
  std::erase_if(found_, [](const auto& entry) { return entry.first.cutoff.probability > 0; });
  meshes_.clear();  // until the valuation is whole
  valuation_ = valuation;
  meshes_ = meshes();
}

std::vector<bool> CutSetFinder::significant_literals(const CutSetSettings& settings) const {
  if (!settings.prime_implicants && settings.literals == CutSetSettings().literals) return {};
  std::array<bool, 2> all{settings.prime_implicants, settings.prime_implicants};
  std::vector<bool> chosen(2 * size_t{model_.events.size()});
  for (const std::string& literal : settings.literals) {
    const size_t negated = literal.starts_with('/') ? 1 : 0;
    const std::string name = literal.substr(negated);
    const EventId event = model_.events.find(name);
    if (name == "*") {
      all[negated] = true;
    } else if (event != kNone && model_.events[event].kind == EventKind::kBasic) {
      chosen[2 * size_t{event} + negated] = true;
    } else {
      fail(FTBDD_ERROR_SETTINGS, "cut_sets.literals: '", name, "' is not a basic event.",
           suggestion(name, model_.events.names()));
    }
  }
  std::vector<bool> significant;
  for (const Stochastics::Instance& instance : problem_.stochastics->instances()) {
    significant.push_back(all[0] || chosen[2 * size_t{instance.event}]);
    significant.push_back(all[1] || chosen[2 * size_t{instance.event} + 1]);
  }
  return significant;
}

// A missing probability could be anything. A member of a dependent group has its probability only
// together with the others in its set. And what an exchange may take out of a set must not be held
// against it.
std::vector<Sieve::Mesh> CutSetFinder::meshes() const {
  std::vector<Sieve::Mesh> found(2 * instances_.size());
  for (uint32_t code = 0; code < found.size(); ++code) {
    const Literal literal = Literal::from_code(code);
    const double weight = instances_.probability({&literal, 1}, valuation_);
    if (!std::isnan(weight) && instances_.member(literal.instance()).group == kNone) {
      found[code].weight = weight;
    }
  }
  for (const Exchange& exchange : problem_.exchanges) {
    for (const Literal source : exchange.source) found[source.code()] = {1, false};
  }
  if (!problem_.additions.empty() || !problem_.rule_scopes.empty())
    widen_for_rules({model_, problem_, instances_}, found);
  return found;
}

Cutoff CutSetFinder::cutoff_for(const Term& term) const {
  constexpr double kAboveAnyProbability = 2;  // and finite, when the factor is 0
  if (!settings_.cutoff) return {0, settings_.max_order, term.rule_scope};
  const double factor = valuation_.factors[term.factor];
  return {std::min(*settings_.cutoff / (std::isnan(factor) ? 1 : factor), kAboveAnyProbability),
          settings_.max_order, term.rule_scope};
}

// A list from another tool is already its own cut sets, and has lost the structure that keeps a
// BDD small.
CutSetEngine CutSetFinder::engine() const {
  if (settings_.engine != CutSetEngine::kAuto) return settings_.engine;
  if (has_chosen_literals()) return CutSetEngine::kBdd;
  return model_.has_cut_set_lists() ? CutSetEngine::kZbdd : CutSetEngine::kAuto;
}

void CutSetFinder::prepare(std::span<const Wish> wishes, Work limit, Budget& budget) {
  // A caller that limits the BDDs has another course, and the last resort must not keep it from
  // that. This is five to ten seconds.
  constexpr Work kWorkOfLastResort = 100'000'000;
  const bool is_last_resort = engine() == CutSetEngine::kAuto && !has_cutoff();
  direct_limit_ = is_last_resort && limit != kAnyWork ? kWorkOfLastResort : kAnyWork;
  if (engine() == CutSetEngine::kTruncatedBdd) return;
  std::vector<Goal> goals;
  std::vector<Quest> quests;
  for (const auto& [goal, cutoff] : wishes) {
    if (found_.contains({goal.formula, cutoff})) continue;
    goals.push_back(goal);
    quests.push_back({goal.formula, cutoff});
  }
  if (goals.empty()) return;
  if (engine() == CutSetEngine::kAuto && has_cutoff()) {
    try_quick_bdds(solver_, std::move(goals), settings_.cutoff, budget);
    std::erase_if(quests, [&](const Quest& each) { return solver_.find(each.formula, kDiagram); });
  } else if (engine() != CutSetEngine::kZbdd) {
    return solver_.solve(goals, {kDiagram}, limit, budget);
  }
  // Whole families are large, and each needs an order of its own. They are left to find(), as is
  // whatever a limit leaves here.
  sort_distinct(quests);
  std::erase_if(quests, [](const Quest& each) { return !each.cutoff.acts(); });
  const auto by_order = std::stable_partition(
      quests.begin(), quests.end(), [](const Quest& each) { return each.cutoff.probability > 0; });
  until_stopped([&] {
    find_directly({quests.begin(), by_order}, budget);
    find_directly({by_order, quests.end()}, budget);
  });
}

void CutSetFinder::find_directly(std::span<const Quest> quests, const Budget& budget) {
  if (quests.empty()) return;
  solver_.note_building();
  std::vector<Quest> switched(quests.begin(), quests.end());
  std::optional<Problem> logic;
  if (!switches_.empty()) {
    std::vector<Formula> formulas;
    for (const Quest& quest : quests) formulas.push_back(quest.formula);
    logic = as_switched(formulas, budget);
    for (size_t at = 0; at < formulas.size(); ++at) switched[at].formula = formulas[at];
  }
  effort_ += direct_cut_sets(logic ? *logic : problem_, switched, meshes_,
                             solver_.portfolio(budget).options(), direct_limit_, budget,
                             [&](size_t at, LiveFamily family) {
                               keep(quests[at], std::move(family), CutSetEngine::kZbdd, budget);
                             });
}

Problem CutSetFinder::as_switched(std::span<Formula> formulas, const Budget& budget) const {
  Formulas copy = with_constants(problem_.graph, formulas, switches_, budget);
  std::ranges::copy(copy.roots, formulas.begin());
  Problem logic;
  logic.graph = std::move(copy.graph);
  logic.blocks = problem_.blocks;
  return logic;
}

// Nothing if Jung's method should be tried instead.
std::optional<LiveFamily> CutSetFinder::from_bdd(Formula formula, const Budget& budget) const {
  if (engine() == CutSetEngine::kZbdd) return {};
  const std::optional<Solver::Location> at = solver_.find(formula, kDiagram);
  Setback setback = at ? Setback{} : solver_.setback(formula, kDiagram);
  std::optional<LiveFamily> family;
  if (at) {
    const NestedBdd with_switches = at->solution->bdd_of(at->root);
    setback.stop = until_stopped([&] {
      const RestrictedBdd restricted(with_switches, switches_, budget);
      const NestedBdd bdd = restricted.view();
      family = has_chosen_literals() ? significant_products(bdd, significant_, budget)
                                     : minimal_solutions(bdd, budget);
    });
  }
  // Without a cutoff Jung's method is a last resort, and a BDD that only needs a longer turn is
  // the better hope.
  const bool may_wait = setback.is_out_of_work && !has_cutoff();
  if (setback.stop && (engine() == CutSetEngine::kBdd || may_wait)) setback.stop.raise();
  return family;
}

std::optional<CutSetFinder::Found> CutSetFinder::known(const Quest& quest) {
  const std::lock_guard lock(finding_);
  const auto entry = found_.find(quest);
  return entry != found_.end() ? std::optional(entry->second) : std::nullopt;
}

CutSetFinder::Found CutSetFinder::find(Formula formula, const Cutoff& cutoff,
                                       const Budget& budget) {
  const Quest quest{formula, cutoff};
  if (const std::optional<Found> found = known(quest)) return *found;
  budget.check();
  if (engine() == CutSetEngine::kTruncatedBdd) {
    solver_.note_building();
    std::optional<Problem> logic;
    if (!switches_.empty()) logic = as_switched({&formula, 1}, budget);
    keep(quest,
         cut_sets_of_truncated_bdd(logic ? *logic : problem_, formula, {cutoff, meshes_},
                                   solver_.portfolio(budget).options(), budget),
         CutSetEngine::kTruncatedBdd, budget);
  } else if (std::optional<LiveFamily> family = from_bdd(formula, budget)) {
    keep(quest, std::move(*family), CutSetEngine::kBdd, budget);
  } else {
    budget.check();
    find_directly({&quest, 1}, budget);
  }
  return known(quest).value();
}

std::optional<CutSetFinder::Found> CutSetFinder::find_whole(Formula formula, const Cutoff& cutoff,
                                                            const Budget& budget) {
  // The members of a dependent group are joined in an order that depends on which sets are left.
  const bool has_bdd = engine() <= CutSetEngine::kBdd && solver_.find(formula, kDiagram);
  if (!has_bdd || cutoff.probability == 0 || instances_.has_groups() || known({formula, cutoff}))
    return {};
  const Quest quest{formula, {0, cutoff.max_order, cutoff.rule_scope}};
  {
    const std::lock_guard lock(finding_);
    if (too_large_.contains(formula)) return {};
  }
  if (!known(quest)) {
    until_stopped([&] {
      if (std::optional<LiveFamily> family = from_bdd(formula, budget))
        keep(quest, std::move(*family), CutSetEngine::kBdd, budget);
    });
  }
  std::optional<Found> found = known(quest);
  if (found || until_stopped([&] { budget.check(); })) return found;
  const std::lock_guard lock(finding_);
  too_large_.insert(formula);
  return {};
}

void CutSetFinder::keep(const Quest& quest, LiveFamily family, CutSetEngine engine,
                        const Budget& budget) {
  family.sift({quest.cutoff, meshes_});
  family.drop_contradictions();
  if (!problem_.exchanges.empty()) {
    family = apply_exchanges(family.freeze(budget), problem_, budget);
    family.drop_contradictions();
  }
  std::shared_ptr<RuleEffects> effects;
  if (const uint32_t scope = quest.cutoff.rule_scope; scope != kNone) {
    effects = std::make_shared<RuleEffects>(budget.memory());
    if (auto edited =
            apply_rules(family.freeze(budget), {model_, problem_, instances_},
                        problem_.rule_scopes[scope], !quest.cutoff.acts(), *effects, budget)) {
      family = std::move(*edited);
      family.drop_contradictions();
    } else {
      effects.reset();
    }
  }
  if (instances_.has_groups()) family = joined(family.freeze(budget), budget);
  if (instances_.has_groups() || !problem_.exchanges.empty() || !problem_.rule_scopes.empty()) {
    // Under a ceiling, a group's states may sum to more than 1.
    family.truncate(quest.cutoff, [&](const Family::Item& item) {
      return std::min(instances_.probability(item, valuation_), 1.0);
    });
  }
  Found found{std::make_shared<const Family>(family.freeze(budget)), engine, std::move(effects)};
  const std::lock_guard lock(finding_);
  found_.try_emplace(quest, std::move(found));
}

LiveFamily CutSetFinder::joined(const Family& family, const Budget& budget) const {
  const auto group_of = [&](Literal literal) {
    return instances_.member(literal.instance()).group;
  };
  return join_group_members(family, group_of, budget);
}

// A subset is at least as likely as its set, so merging what the cutoff left is the same as
// applying it to the merged list.
std::shared_ptr<const Family> CutSetFinder::merge(std::span<const Family* const> families,
                                                  const Budget& budget) {
  const std::vector<const Family*> key(families.begin(), families.end());
  std::unique_lock lock(finding_);
  if (const auto kept = merged_.find(key); kept != merged_.end()) return kept->second;
  lock.unlock();
  Family merged = merge_families(families, problem_.blocks, budget);
  if (instances_.has_groups()) merged = joined(merged, budget).freeze(budget);
  auto made = std::make_shared<const Family>(std::move(merged));
  lock.lock();
  // Truncated families, and a method's own, go away, and their addresses could come again.
  const auto is_kept = [&](const Family* family) {
    return std::ranges::any_of(found_, [&](const auto& each) {
      return each.second.family.get() == family && each.first.cutoff.probability == 0;
    });
  };
  if (std::ranges::all_of(families, is_kept)) merged_.emplace(key, made);
  return made;
}

std::vector<Family> CutSetFinder::share_out(std::span<const Family* const> families,
                                            const Budget& budget) const {
  std::vector<Family> shares = share_out_merged(families, problem_.blocks, budget);
  for (Family& share : shares) {
    if (instances_.has_groups()) share = joined(share, budget).freeze(budget);
  }
  return shares;
}

}  // namespace ftbdd

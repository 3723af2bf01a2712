#include "analysis/cut_set_finder.hpp"

#include <algorithm>
#include <cmath>

#include "cutsets/direct.hpp"
#include "cutsets/exchange.hpp"
#include "cutsets/implicants.hpp"
#include "cutsets/joint_items.hpp"
#include "cutsets/minimal_solutions.hpp"
#include "logic/rewrite.hpp"

namespace ftbdd {

CutSetFinder::CutSetFinder(const Model& model, const Problem& problem, const Membership& membership,
                           const CutSetSettings& settings)
    : problem_(problem), membership_(membership) {
  if (settings.prime_implicants || settings.literals != CutSetSettings().literals) {
    choose_literals(model, settings);
  }
}

void CutSetFinder::choose_literals(const Model& model, const CutSetSettings& settings) {
  std::array<bool, 2> all{settings.prime_implicants, settings.prime_implicants};
  std::vector<bool> chosen(2 * size_t{model.events.size()});
  for (const std::string& literal : settings.literals) {
    const size_t negated = literal.starts_with('/') ? 1 : 0;
    const std::string name = literal.substr(negated);
    const EventId event = model.events.find(name);
    if (name == "*") {
      all[negated] = true;
    } else if (event != kNone && model.events[event].kind == EventKind::kBasic) {
      chosen[2 * size_t{event} + negated] = true;
    } else {
      fail(FTBDD_ERROR_SETTINGS, "cut_sets.literals: '", name, "' is not a basic event.",
           suggestion(name, model.events.names()));
    }
  }
  for (const Stochastics::Instance& instance : problem_.stochastics->instances()) {
    significant_.push_back(all[0] || chosen[2 * size_t{instance.event}]);
    significant_.push_back(all[1] || chosen[2 * size_t{instance.event} + 1]);
  }
}

LiveFamily CutSetFinder::from_bdd(Lit formula, const Compilation& diagrams,
                                  const Budget& budget) const {
  const Compilation::Location* location = diagrams.find(formula);
  if (location == nullptr) diagrams.stop(formula).raise();
  const Forest& forest = diagrams.forests()[location->forest];
  if (!needs_plain_bdd() || dd::is_terminal(location->root.edge)) {
    return minimal_solutions(forest, location->root, budget);
  }
  return significant_products(forest.modules[location->root.module].diagram, location->root.edge,
                              std::identity{}, significant_, budget);
}

// Such a BDD is right wherever the failed events are within the cutoff, and whether a set is a
// minimal cut set depends only on its subsets (Rauzy, 2001).
LiveFamily CutSetFinder::from_truncated_bdd(Lit formula, const Cutoff& cutoff,
                                            std::vector<double> weights, CompileOptions options,
                                            const Budget& budget) const {
  constexpr double kRounding = 1 - 1e-9;
  options.upkeep.truncation = cutoff.probability * kRounding;
  if (cutoff.probability == 0 && cutoff.max_order) {
    std::ranges::fill(weights, 0.5);
    options.upkeep.truncation = std::pow(0.5, *cutoff.max_order) * kRounding;
  }
  const Decomposition modules =
      decompose(rewrite(problem_.graph, {&formula, 1}, budget), problem_.ties, true, budget);
  const Forest forest = build_forest(modules, options, weights, budget);
  if (!forest.has(0)) forest.stop(0).raise();
  return minimal_solutions(forest, forest.roots[0], budget);
}

CutSetFinder::Found CutSetFinder::find(Lit formula, CutSetEngine engine, const Cutoff& cutoff,
                                       const Valuation& valuation, const Compilation& diagrams,
                                       const CompileOptions& options, const Budget& budget) const {
  // Until the members of a group are joined, only a weight of 1 is safe for them.
  std::vector<double> weights;
  for (uint32_t literal = 0; literal < 2 * valuation.events.size(); ++literal) {
    const double weight = membership_.probability({&literal, 1}, valuation);
    weights.push_back(std::isnan(weight) || membership_.of(literal).group != kNone ? 1 : weight);
  }
  const Cutoff wide = cutoff_before_exchanges(cutoff, problem_, weights);

  LiveFamily family(budget);
  if (engine == CutSetEngine::kAuto) {
    const Stop stop = until_stopped([&] { family = from_bdd(formula, diagrams, budget); });
    if (stop && needs_plain_bdd()) stop.raise();
    engine = stop ? CutSetEngine::kZbdd : CutSetEngine::kBdd;
  } else if (engine == CutSetEngine::kBdd) {
    family = from_bdd(formula, diagrams, budget);
  } else if (engine == CutSetEngine::kTruncatedBdd) {
    family = from_truncated_bdd(formula, wide, weights, options, budget);
  }
  if (engine == CutSetEngine::kZbdd) {
    family =
        direct_cut_sets(problem_.graph, formula, problem_.ties, wide, weights, options, budget);
  }
  family.truncate(wide, [&](const Family::Item& item) { return weights[item[0]]; });
  family.drop_contradictions();
  if (!problem_.exchanges.empty()) {
    family = apply_exchanges(family.freeze(budget), problem_, budget);
    family.drop_contradictions();
  }
  if (membership_.any()) {
    const auto group_of = [&](uint32_t literal) { return membership_.of(literal).group; };
    family = join_group_members(family.freeze(budget), group_of, budget);
  }
  if (membership_.any() || !problem_.exchanges.empty()) {
    family.truncate(
        cutoff, [&](const Family::Item& item) { return membership_.probability(item, valuation); });
  }
  return {family.freeze(budget), engine};
}

}  // namespace ftbdd

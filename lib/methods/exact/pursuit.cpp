#include "methods/exact/pursuit.hpp"

#include <cmath>

#include "logic/cone.hpp"
#include "support/sorted.hpp"

namespace ftbdd {
namespace {

// Without a tolerance, the first turn of a lone tree: five seconds, which no tree of the public
// benchmarks takes. It is long, since the next starts from nothing.
constexpr Work kPatience = 256'000'000;
// The fruitless work that makes a problem hard: the first turns of eight event trees.
constexpr double kHard = 64e6;

}  // namespace

void Pursuit::begin_run() {
  proofs_.begin_run();
  is_undefined_.reset();
  settled_.clear();
  stop_ = {};
}

Solver::Pace Pursuit::pace_for(const Settings& settings) {
  if (settings.tolerance > 0) return {Solver::kFirstTurn, true};
  return {settings.limits.bounds_share > 0 ? kPatience : kAnyWork, false};
}

// Where intervals have ended a run, they get this many times its work before the solver is tried
// again. Its turns would otherwise grow with each update, and to no purpose.
bool Pursuit::look(Chase& chase) {
  constexpr double kTrust = 16;
  if (!has_begun()) return false;
  const double advance = chase.request.settings.tolerance > 0 ? kTrust * work_to_succeed_ : 0;
  chase.credit += advance;
  const bool is_over = spend(chase);
  chase.credit = std::min(chase.credit, 0.0);
  return is_over;
}

bool Pursuit::follow(Chase& chase, Work fruitless) {
  constexpr double kShareUnderTolerance = 8;
  constexpr double kShareWithout = 1.0 / 8;
  constexpr double kOpening = 48e6;  // which takes a plant to its first digits
  // Without a tolerance the memory is the solver's. A unit of work keeps under two bytes.
  constexpr double kWorkPerByte = 1.0 / 32;
  const Settings& settings = chase.request.settings;
  const double most = kWorkPerByte * static_cast<double>(chase.request.budget.memory()->limit());
  const auto earned = [&] {
    if (settings.tolerance > 0) return kShareUnderTolerance * chase.fruitless;
    const bool is_hard = settings.limits.bounds_share > 0 && chase.fruitless >= kHard;
    return is_hard ? std::min(kOpening + kShareWithout * chase.fruitless, most) : 0;
  };
  const double before = earned();
  chase.fruitless += static_cast<double>(fruitless);
  chase.credit += earned() - before;
  return (has_begun() || chase.credit > 0) && spend(chase);
}

bool Pursuit::go_all_the_way(Chase& chase) {
  chase.credit = kInfinity;
  if (spend(chase)) return true;
  stop_ = proofs_.setback();
  return false;
}

bool Pursuit::spend(Chase& chase) {
  const Budget& budget = chase.request.budget;
  if (!demands_)
    demands_.emplace(ground_.problem, !chase.request.settings.targets.empty(), terms_of_);
  stop_ = until_stopped([&] {
    const Portfolio portfolio = ground_.solver.portfolio(budget);
    const Proofs::Setting setting{chase.valuation, portfolio.options(), budget};
    find_undefined(chase.valuation);
    proofs_.catch_up(setting);
    for (Demands::Verdict verdict; !(verdict = judge(chase)).wishes.empty();) {
      std::erase_if(verdict.wishes, [&](const Proofs::Wish& wish) {
        return (*is_undefined_)[node_of(wish.goal.formula)];
      });
      if (!proofs_.step(verdict.wishes, chase.credit, setting)) return;
      ground_.solver.note_building();
    }
  });
  // A step that was cut short may have narrowed some intervals.
  const bool is_met = is_undefined_ && judge(chase).open.empty();
  if (is_met) stop_ = {};
  if (is_met && work_to_succeed_ == 0) work_to_succeed_ = proofs_.work();
  return is_met || stop_.status == FTBDD_LIMIT_TIME || stop_.status == FTBDD_CANCELLED;
}

void Pursuit::find_undefined(const Valuation& valuation) {
  if (is_undefined_) return;
  const Graph& graph = ground_.problem.graph;
  std::vector<bool> found(graph.size());
  for (uint32_t node = 1; node < graph.size(); ++node) {
    const auto is_undefined = [&](Formula argument) { return found[node_of(argument)]; };
    found[node] = graph.is_gate(node)
                      ? std::ranges::any_of(graph.arguments(node), is_undefined)
                      : std::isnan(valuation.chance(literal_at(graph, node).instance()).p);
  }
  is_undefined_ = std::move(found);
}

Demands::Verdict Pursuit::judge(const Chase& chase) {
  constexpr double kAnyWidth = 0.999;  // that takes a first step
  const Settings& settings = chase.request.settings;
  const auto estimate_of = [&](TermId term) {
    if (const std::optional<double> exact = chase.exact(term)) return Estimate::exactly(*exact);
    const Formula formula = ground_.problem.terms[term].formula;
    const Estimate found = proofs_.find(formula, chase.kind).value_or(Estimate{});
    return found.is_closed() ? Estimate::exactly(found.value) : found;
  };
  Demands::Verdict verdict = demands_->judge(estimate_of, chase.valuation, settings.tolerance);
  // Every term needs an estimate, even one that is too slight to matter to any value.
  for (const TermId term : verdict.inexact) {
    const Goal goal = ground_.problem.terms[term].goal();
    if (proofs_.find(goal.formula, chase.kind)) continue;
    verdict.open.push_back(term);
    const auto wish =
        std::ranges::lower_bound(verdict.wishes, goal.formula, {},
                                 [](const Proofs::Wish& each) { return each.goal.formula; });
    if (wish != verdict.wishes.end() && wish->goal.formula == goal.formula) {
      wish->width = std::min(wish->width, kAnyWidth);
    } else {
      verdict.wishes.insert(wish, {goal, kAnyWidth});
    }
  }
  sort_distinct(verdict.open);
  if (chase.kind != Proofs::Kind::kAny) return verdict;
  settled_.clear();
  std::ranges::set_difference(verdict.inexact, verdict.open, std::back_inserter(settled_));
  if (verdict.widest != nullptr && verdict.of_widest.bounds.lower > 0) {
    const Interval bounds = verdict.of_widest.bounds;
    const double digits = -std::log(bounds.width() / bounds.upper);
    const double wanted = -std::log(std::max(settings.tolerance, Estimate::kRounding));
    chase.request.budget.set_progress("proving bounds", std::clamp(digits / wanted, 0.0, 1.0));
    chase.request.budget.set_interval(verdict.widest->name, bounds.lower, bounds.upper);
  }
  return verdict;
}

std::optional<Estimate> Pursuit::estimate_of(TermId term) const {
  const Formula formula = ground_.problem.terms[term].formula;
  if (is_undefined_ && (*is_undefined_)[node_of(formula)]) return Estimate::exactly(kUndefined);
  return proofs_.find(formula, Proofs::Kind::kAny);
}

ApproximatedTerms Pursuit::locate(std::span<const TermId> terms) const {
  ApproximatedTerms found;
  std::map<const Approximation*, size_t> positions;
  for (const TermId term : terms) {
    const auto at = proofs_.approximation_of(ground_.problem.terms[term].formula);
    if (!at) continue;
    const auto [entry, is_new] = positions.try_emplace(at->approximation.get(), positions.size());
    if (is_new) found.approximations.push_back({at->approximation});
    found.approximations[entry->second].terms.push_back(term);
    found.approximations[entry->second].roots.push_back(at->root);
  }
  return found;
}

void Pursuit::differentiate(std::span<const TermId> terms, const Request& request,
                            ByTerm<Sensitivities>& found) const {
  for (const auto& [approximation, own, roots] : locate(terms).approximations) {
    std::vector<Sensitivities> each =
        approximation->sensitivities(roots, request.valuation, request.budget);
    for (size_t at = 0; at < own.size(); ++at) found[own[at]] = {std::move(each[at])};
  }
}

void Pursuit::add_sensitivities(std::span<const TermId> terms, bool tightens,
                                const Request& request, ByTerm<Sensitivities>& found) {
  // Each round is aimed at the mark, or takes thrice the last; more would cost too much.
  constexpr int kMostRounds = 8;
  // What is found by subtraction has no more digits than this.
  constexpr double kNarrowest = 100 * Estimate::kRounding;
  // Of the time that is left. What was found before still serves, and the other terms need a pass.
  constexpr double kShareToTighten = 0.75;
  if (!has_begun() || terms.empty()) return;
  std::vector<TermId> leading;
  std::vector<TermId> others;
  const std::vector<TermId> all_leading = demands_->leading_terms();
  for (const TermId term : terms) {
    (std::ranges::binary_search(all_leading, term) ? leading : others).push_back(term);
  }
  differentiate(leading, request, found);
  const Portfolio portfolio = ground_.solver.portfolio(request.budget);
  const double tolerance = std::max(std::sqrt(request.settings.tolerance), kNarrowest);
  const Stop stop = until_stopped([&] {
    const Budget::TimeShare share(request.budget, kShareToTighten);
    for (int round = 0; tightens && round < kMostRounds; ++round) {
      const auto wishes = demands_->judge_importance(found, request.valuation, tolerance);
      double credit = kInfinity;
      if (!proofs_.step(wishes, credit, {request.valuation, portfolio.options(), request.budget})) {
        return;
      }
      ground_.solver.note_building();
      differentiate(leading, request, found);
    }
  });
  if (stop.status == FTBDD_CANCELLED) stop.raise();
  differentiate(others, request, found);
}

}  // namespace ftbdd

#include "methods/method.hpp"

#include <cmath>
#include <set>

#include "cutsets/approximate.hpp"
#include "support/sorted.hpp"
#include "support/threads.hpp"

namespace ftbdd {

std::vector<Rate> TermEvaluator::rates(const Valuation& /*valuation*/) const {
  fail(FTBDD_ERROR_INTERNAL, "this method has no intensities");
}

bool TermEvaluator::is_coherent(TermId /*term*/) const {
  fail(FTBDD_ERROR_INTERNAL, "this method cannot tell coherence");
}

std::vector<Goal> Ground::goals_of(std::span<const TermId> terms) const {
  std::vector<Goal> goals;
  goals.reserve(terms.size());
  for (const TermId term : terms) goals.push_back(problem.terms[term].goal());
  return goals;
}

std::vector<TermId> terms_of_targets(const Problem& problem) {
  std::vector<TermId> terms;
  for (const Target& target : problem.targets)
    terms.insert(terms.end(), target.terms.begin(), target.terms.end());
  sort_distinct(terms);
  return terms;
}

void Method::for_each_term(std::span<const TermId> terms, const char* phase, const Budget& budget,
                           const std::function<void(TermId)>& job) const {
  // An instance has two literals, and at most one module to itself. One large stack for all terms
  // spares each of them a thread of its own.
  with_stack_for(3 * ground_.instances.size(), [&] {
    parallel_for(budget, terms.size(), [&](size_t at) {
      budget.set_progress(phase, static_cast<double>(at) / static_cast<double>(terms.size()));
      job(terms[at]);
    });
  });
}

ByTerm<TermCutSets> Method::cut_sets(std::span<const TermId> terms, const Request& request) {
  return cut_sets_from(ground_.finder, terms, request);
}

ByTerm<TermCutSets> Method::cut_sets_from(CutSetFinder& finder, std::span<const TermId> terms,
                                          const Request& request) const {
  std::vector<CutSetFinder::Wish> wishes;
  for (const TermId id : terms) {
    const Term& term = ground_.problem.terms[id];
    wishes.push_back({term.goal(), finder.cutoff_for(term)});
  }
  finder.prepare(wishes, request.limit, request.budget);
  ByTerm<TermCutSets> found(ground_.problem.terms.size());
  for_each_term(terms, "finding cut sets", request.budget, [&](TermId id) {
    const Term& term = ground_.problem.terms[id];
    found[id] = OrStop<TermCutSets>::from([&] {
      return TermCutSets{finder.find(term.formula, finder.cutoff_for(term), request.budget)};
    });
  });
  return found;
}

double Method::value_of_list(std::span<const TermCutSets> lists, const Request& request) const {
  Chance any;
  for (const auto& [found, scale] : lists) {
    const std::vector<double> weights = weigh(*found.family, ground_.instances, request.valuation);
    const Chance own = min_cut_upper_bound(*found.family, weights, scale, request.budget);
    any = {any.p + any.q * own.p, any.q * own.q};
  }
  return any.p;
}

Workings Method::workings(std::span<const TermId> terms) const {
  Workings::Diagram sum{.order = "as given"};
  std::optional<Work> most_work;
  std::set<std::pair<const Solution*, ModuleId>> counted;
  for (const TermId term : terms) {
    const auto at = ground_.solver.find(ground_.problem.terms[term].formula, kValues);
    if (!at) return {};
    const ModuleOutput top = at->solution->decomposition().roots[at->root];
    if (top.is_constant() || !counted.emplace(at->solution, top.module).second) continue;
    const Solution::Size& size = at->solution->size(top.module);
    sum.nodes += size.nodes;
    sum.variables += size.variables;
    sum.modules += size.modules;
    sum.attempts += size.tries;
    if (!size.hardest || (most_work && size.most_work <= *most_work)) continue;
    most_work = size.most_work;
    sum.order = at->solution->solved(*size.hardest).summary().order;
  }
  return {std::move(sum)};
}

}  // namespace ftbdd

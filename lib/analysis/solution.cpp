#include "analysis/solution.hpp"

#include <algorithm>
#include <cmath>

#include "support/threads.hpp"

namespace ftbdd {
namespace {

std::vector<Lit> formulas_of(const Problem& problem, const std::vector<uint32_t>& listed_terms) {
  std::vector<Lit> formulas;
  const auto add = [&](uint32_t term) {
    formulas.push_back(problem.terms[term].formula);
    if (problem.terms[term].success != kLitFalse) formulas.push_back(problem.terms[term].success);
  };
  std::ranges::for_each(listed_terms, add);
  for (const Target& gate : problem.gates) std::ranges::for_each(gate.terms, add);
  return formulas;
}

std::vector<uint32_t> terms_of(const std::vector<Target>& targets) {
  std::vector<uint32_t> terms;
  for (const Target& target : targets) {
    terms.insert(terms.end(), target.terms.begin(), target.terms.end());
  }
  std::ranges::sort(terms);
  terms.erase(std::unique(terms.begin(), terms.end()), terms.end());
  return terms;
}

std::vector<double> numbers_of(const Valuation& valuation) {
  std::vector<double> numbers = valuation.factors;
  for (const Chance event : valuation.events) numbers.push_back(event.p);
  for (const std::vector<double>& states : valuation.states) {
    numbers.insert(numbers.end(), states.begin(), states.end());
  }
  std::ranges::replace_if(
      numbers, [](double number) { return std::isnan(number); }, -1);
  return numbers;
}

}  // namespace

Solution::Solution(const Model& model, Recipe recipe, const Stochastics::Request& now,
                   const Budget& budget)
    : model_(model),
      allowance_(budget.memory()),
      recipe_(std::move(recipe)),
      problem_(pose(model, recipe_.question, now, budget)),
      membership_(model, *problem_.stochastics),
      finder_(model, problem_, membership_, recipe_.cut_sets),
      listed_terms_(terms_of(problem_.targets)),
      diagrams_(problem_.graph, problem_.ties, formulas_of(problem_, listed_terms_),
                !finder_.needs_plain_bdd()),
      cut_sets_(problem_.terms.size()),
      cut_set_stops_(problem_.terms.size()) {
  // The graph, its rewritten copies, and each module's own records: measured on modular models.
  constexpr size_t kBytesPerNode = 250;
  allowance_.take(model.footprint() + kBytesPerNode * problem_.graph.size());
}

bool Solution::adopt(const Recipe& recipe) {
  Recipe changed = recipe_;
  const auto is_eliminated = [](const ModuleDiagram& module) {
    return module.elimination != nullptr;
  };
  const auto has_only_diagrams = [&](const Forest& forest) {
    return std::ranges::none_of(forest.modules, is_eliminated);
  };
  if (recipe.engine != changed.engine && recipe.engine != ValueEngine::kElimination &&
      std::ranges::all_of(diagrams_.forests(), has_only_diagrams)) {
    changed.engine = recipe.engine;
  }
  if (changed != recipe) return false;
  recipe_.engine = recipe.engine;
  return true;
}

bool Solution::still_holds(const Stochastics::Request& now) const {
  return std::ranges::all_of(problem_.decisions, [&](const auto& decision) {
    return (problem_.stochastics->value_of(decision.first, now) != 0) == decision.second;
  });
}

CompileOptions Solution::compile_options(const Plugins& plugins) const {
  return {&plugins.ordering,
          recipe_.seed,
          {plugins.reordering ? &*plugins.reordering : nullptr, recipe_.reordering_min_nodes,
           recipe_.collection_min_nodes},
          UINT64_MAX,
          recipe_.engine,
          expected_runs_};
}

// A list from another tool is already its own cut sets, and has lost the structure that keeps a
// BDD small.
CutSetEngine Solution::cut_set_engine() const {
  const bool direct = recipe_.cut_sets.engine == CutSetEngine::kAuto &&
                      model_.has_cut_set_lists() && !finder_.needs_plain_bdd();
  return direct ? CutSetEngine::kZbdd : recipe_.cut_sets.engine;
}

bool Solution::prepare(const Valuation& valuation, const Plugins& plugins, const Budget& budget) {
  // How much a BDD may cost before Jung's engine, which a cutoff keeps small, is the better bet.
  constexpr uint64_t kWorkBeforeFallback = 8'000'000;
  const CompileOptions options = compile_options(plugins);
  const size_t forests_before = diagrams_.forests().size();
  const bool truncates = recipe_.cut_sets.cutoff || recipe_.cut_sets.max_order;
  if (recipe_.cut_sets.cutoff || recipe_.method == Method::kMcsBdd) {
    std::vector<double> numbers = numbers_of(valuation);
    if (numbers != truncated_under_) {
      for (std::optional<CutSets>& sets : cut_sets_) sets.reset();
      truncated_under_ = std::move(numbers);
    }
  }
  const bool lacks_cut_sets =
      needs_cut_sets() &&
      std::ranges::any_of(listed_terms_, [&](uint32_t term) { return !cut_sets_[term]; });
  if (lacks_cut_sets) {
    CompileOptions first_try = options;
    if (cut_set_engine() == CutSetEngine::kAuto && truncates && !finder_.needs_plain_bdd()) {
      first_try.work_limit = kWorkBeforeFallback;
    }
    if (cut_set_engine() == CutSetEngine::kAuto || cut_set_engine() == CutSetEngine::kBdd)
      diagrams_.build(first_try, budget);
    find_cut_sets(valuation, options, budget);
  }
  if (recipe_.method == Method::kExact) {
    const bool tried = lacks_cut_sets && !truncates && cut_set_engine() <= CutSetEngine::kBdd;
    // An elimination runs as soon as it is planned, before a hopeless target can take its time.
    size_t ready = 0;
    const auto catch_up = [&] {
      const Budget unlimited;  // what was built in time should not be lost now
      for (; ready < diagrams_.forests().size(); ++ready) {
        if (ready == exact_forests_.size()) {
          exact_forests_.emplace_back(diagrams_.forests()[ready], membership_, unlimited);
        }
        exact_forests_[ready].run_eliminations(valuation, budget);
      }
    };
    catch_up();
    if (!tried) diagrams_.build(options, budget, catch_up);
  }
  return diagrams_.forests().size() != forests_before ||
         (lacks_cut_sets && std::ranges::any_of(listed_terms_, [&](uint32_t term) {
            return !cut_sets_[term] || cut_sets_[term]->engine != CutSetEngine::kBdd;
          }));
}

void Solution::find_cut_sets(const Valuation& valuation, const CompileOptions& options,
                             const Budget& budget) {
  const auto find = [&](size_t at) {
    const uint32_t term = listed_terms_[at];
    if (cut_sets_[term]) return;
    cut_set_stops_[term] = until_stopped([&] {
      budget.set_progress("finding cut sets",
                          static_cast<double>(at) / static_cast<double>(listed_terms_.size()));
      budget.check();
      cut_sets_[term].emplace(cut_sets_for(problem_.terms[term], valuation, options, budget));
    });
  };
  // One large stack for all terms spares each of them a thread of its own.
  with_stack_for(3 * valuation.events.size(),
                 [&] { parallel_for(budget, listed_terms_.size(), find); });
}

const Stop* Solution::value_stop(uint32_t term) const {
  if (recipe_.method != Method::kExact) return cut_set_stop(term);
  const Lit formula = problem_.terms[term].formula;
  const Compilation::Location* at = diagrams_.find(formula);
  return at != nullptr ? exact_forests_[at->forest].stop_of(at->root) : &diagrams_.stop(formula);
}

bool Solution::is_exact(uint32_t term) const {
  if (recipe_.method != Method::kMcsBdd) return recipe_.method == Method::kExact;
  if (problem_.terms[term].may_overlap) return false;
  const bool whole_lists = !recipe_.cut_sets.cutoff && !recipe_.cut_sets.max_order &&
                           recipe_.mcs_bdd.success_cutoff.value_or(0) == 0 &&
                           model_.substitutions.empty() && !model_.has_cut_set_lists();
  return whole_lists && recipe_.success == Success::kExact && cut_sets(term).mcs_bdd->exact();
}

}  // namespace ftbdd

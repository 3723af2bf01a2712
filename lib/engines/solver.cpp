#include "engines/solver.hpp"

#include <utility>

#include "logic/cone.hpp"

namespace ftbdd {

Solver::Solver(const Solver& other)
    : problem_(other.problem_),
      instances_(other.instances_),
      question_(other.question_),
      key_(other.key_),
      homes_(other.homes_),
      progress_(other.progress_) {
  std::unordered_map<const Solution*, Solution*> copies;
  for (const std::unique_ptr<Solution>& solution : other.solutions_)
    copies[solution.get()] = solutions_.emplace_back(std::make_unique<Solution>(*solution)).get();
  for (auto& [formula, home] : homes_) home.solution = copies.at(home.solution);
}

std::unique_ptr<Solution> Solver::solution_for(std::span<const Formula> formulas,
                                               const Budget& budget) const {
  budget.set_progress("simplifying", 0);
  budget.check();
  note_building();
  return std::make_unique<Solution>(modules_of(problem_.graph, formulas, problem_.blocks, budget),
                                    instances_, budget.memory());
}

bool Solver::do_job(Unpacker& job, Packer& answer, const Budget& budget) const {
  if (job.take<uint32_t>() != problem_.graph.size()) return false;
  const auto formulas = job.take<std::vector<Formula>>();
  const auto need = job.take<Need>();
  const std::unique_ptr<Solution> solution = solution_for(formulas, budget);
  solution->solve(solution->all_roots(), portfolio(budget), need, job.take<Work>(), budget);
  return solution->pack(answer);
}

bool Solver::begin_run(const Settings& settings, std::shared_ptr<const Plugins> plugins,
                       const Valuation& valuation) {
  chances_ = valuation.events;
  Key key{settings.engine == ValueEngine::kElimination,
          settings.ordering,
          settings.reordering,
          settings.plugin_paths,
          settings.reordering_min_nodes,
          settings.collection_min_nodes,
          settings.seed,
          settings.elimination_max_width};
  choice_ = plugins->eliminates ? ValueEngine::kElimination : settings.engine;
  plugins_ = std::move(plugins);
  has_built_ = false;
  // Counted work would run out again in just the same way. Time and memory may not.
  std::erase_if(progress_, [](const auto& entry) {
    const Setback& setback = entry.second.setback;
    return !setback.is_out_of_work || setback.stop.status != FTBDD_LIMIT_WORK;
  });
  if (key_ == key) return false;
  homes_.clear();
  solutions_.clear();
  progress_.clear();
  key_ = std::move(key);
  return true;
}

Portfolio Solver::portfolio(const Budget& budget) const {
  // The rest is for the plans themselves, and for what the solutions after them keep.
  const size_t room = budget.memory()->spare() / 4 * 3;
  return {choice_,
          {&plugins_->ordering,
           plugins_->reordering ? &*plugins_->reordering : nullptr,
           key_->reordering_min_nodes,
           key_->collection_min_nodes,
           key_->seed,
           room,
           static_cast<uint32_t>(key_->max_width),
           {&instances_, chances_}}};
}

Abilities Solver::demanded(Abilities wanted) const {
  return Portfolio(choice_, {&plugins_->ordering}).demanded(wanted);
}

std::optional<Solver::Location> Solver::find(Formula formula, Abilities abilities) const {
  const auto home = homes_.find(formula);
  if (home == homes_.end()) return {};
  const auto [solution, root] = home->second;
  if (!solution->provides(root, demanded(abilities))) return {};
  return Location{solution, root};
}

bool Solver::has_tried(Formula formula) const {
  const auto found = progress_.find({formula, Portfolio::engines_with(demanded(kValues))});
  return found != progress_.end() && found->second.setback.stop;
}

Setback Solver::setback(Formula formula, Abilities abilities) const {
  const auto found = progress_.find({formula, Portfolio::engines_with(demanded(abilities))});
  if (found != progress_.end() && found->second.setback.stop) return found->second.setback;
  return {out_of_memory()};  // nothing else keeps solve() from recording why
}

}  // namespace ftbdd

#include "analysis/run.hpp"

#include <algorithm>

#include "support/sorted.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

Result result_for(const Target& target) {
  Result result;
  result.name = target.name;
  result.label = target.label;
  result.scope = target.scope;
  result.event = target.event;
  result.initiator = target.initiator;
  result.sequence = target.sequence;
  result.is_frequency = target.is_frequency;
  return result;
}

Settings classical_settings(Settings settings) {
  settings.method = MethodName::kMcub;
  settings.success = Success::kDeleteTerm;
  settings.engine = ValueEngine::kAuto;
  settings.tolerance = 0;
  settings.cut_sets.prime_implicants = false;
  settings.cut_sets.literals = CutSetSettings().literals;
  return settings;
}

}  // namespace

Run::Run(Results& results, StageCache& cache, const Overrides& overrides,
         std::shared_ptr<const Plugins> plugins, const Occasion& occasion, Budget& budget)
    : results_(results),
      cache_(cache),
      overrides_(overrides),
      plugins_(std::move(plugins)),
      occasion_(occasion),
      budget_(budget) {
  if (settings().compare) classical_settings_ = classical_settings(settings());
  const Question question = question_for(model(), settings(), overrides);
  cache.begin_run(question, {settings().mission_time, &overrides}, [&](const Question& kept) {
    if (!kept.gates.empty()) return settings().gates;
    return kept == question ||
           (classical_settings_ && kept == question_for(model(), *classical_settings_, overrides));
  });
  calculate(main_, question, settings());

  const Problem& problem = main_->problem();
  for (const Target& target : problem.targets) results.results.push_back(result_for(target));
  for (const Target& total : problem.totals) results.totals.push_back(result_for(total));
  for (size_t at = 0; at < problem.targets.size(); ++at) {
    rows_.push_back({&problem.targets[at], &results.results[at], rows_.size()});
  }
  for (size_t at = 0; at < problem.totals.size(); ++at) {
    rows_.push_back({&problem.totals[at], &results.totals[at], rows_.size()});
  }
  results.warnings.insert(results.warnings.end(), problem.warnings.begin(), problem.warnings.end());
}

void Run::calculate(std::optional<Calculation>& calculation, Question question,
                    const Settings& under) {
  Stages& stages = cache_.stages_for(std::move(question), {under.mission_time, &overrides_});
  calculation.emplace(stages, under, overrides_, plugins_, budget_);
}

Calculation& Run::classical() {
  if (!classical_) {
    calculate(classical_, question_for(model(), *classical_settings_, overrides_),
              *classical_settings_);
    FTBDD_ASSERT(classical_->problem().targets.size() == results_.results.size());
    FTBDD_ASSERT(classical_->problem().totals.size() == results_.totals.size());
  }
  return *classical_;
}

Calculation& Run::of_gates(std::vector<EventId> gates) {
  if (gates_ && gates == gate_events_) return *gates_;
  gates_.reset();
  Question question = question_for(model(), settings(), overrides_);
  question.gates = gate_events_ = std::move(gates);
  calculate(gates_, std::move(question), settings());
  for (const std::string& warning : gates_->problem().warnings) warn(warning);
  return *gates_;
}

bool Run::has_built() const {
  const auto has_built = [](const std::optional<Calculation>& calculation) {
    return calculation && calculation->ground().solver.has_built();
  };
  return has_built(main_) || has_built(classical_) || has_built(gates_);
}

Run::Widened::Widened(const Calculation& main, const Ceiling& ceiling, Work limit)
    : finder(main.ground().model, main.problem(), main.ground().instances, main.ground().solver),
      valuation(main.valuation()) {
  const Ground& ground = main.ground();
  const Request request{main.request().settings, valuation, main.request().budget, limit};
  // These are true probabilities, and only steer the method.
  for (size_t at = 0; at < valuation.events.size(); ++at) {
    valuation.events[at] = Chance::of(ceiling.valuation().events[at].p);
  }
  finder.begin_run(ground.finder.settings(), ceiling.valuation());
  method = method_named(request.settings.method)
               .make({ground.model, ground.problem, ground.instances, ground.solver, finder});
  method->begin_run(request);
  method->quantify(request);
}

TargetEvaluator Run::evaluator_for(SectionTry& attempt, Purpose purpose, uint64_t evaluations,
                                   const std::function<void(Ceiling&)>& raise,
                                   const Valuation* steering) {
  widened_.reset();
  if (raise && main_->method().truncates()) {
    Ceiling ceiling(main_->valuation());
    raise(ceiling);
    if (!ceiling.valuation().has_numbers_of(main_->valuation())) {
      widened_.emplace(*main_, ceiling, attempt.limit);
    }
  }
  Method& method = widened_ ? *widened_->method : main_->method();
  std::vector<std::vector<TermId>> of_rows;
  std::vector<TermId> all;
  for (const Row& row : attempt.rows) {
    of_rows.push_back(main_->terms_of(*row.target));
    all.insert(all.end(), of_rows.back().begin(), of_rows.back().end());
  }
  sort_distinct(all);
  Request request = main_->request(attempt.limit, evaluations);
  if (steering != nullptr && !steering->has_numbers_of(request.valuation))
    request.steering = steering;
  auto terms = method.evaluator(all, purpose, request);
  std::vector<std::vector<TermId>> sums;
  Rows served;
  for (size_t at = 0; at < attempt.rows.size(); ++at) {
    const Row& row = attempt.rows[at];
    std::vector<TermId>& own = of_rows[at];
    const auto stopped = std::ranges::find_if(own, [&](TermId term) { return terms->stop(term); });
    if (stopped != own.end()) {
      attempt.miss(row, *terms->stop(*stopped));
      continue;
    }
    sums.push_back(std::move(own));
    served.push_back(row);
  }
  attempt.rows = std::move(served);
  return {main_->problem(), std::move(terms), std::move(sums)};
}

void Run::warn(std::string warning) {
  if (std::ranges::find(results_.warnings, warning) != results_.warnings.end()) return;
  results_.warnings.push_back(std::move(warning));
}

void fill_rows(Run& run, SectionTry& attempt, const Rows& rows,
               const std::function<void(size_t, Allowance&)>& fill) {
  std::vector<OrStop<Allowance>> filled(rows.size());
  parallel_for(run.budget(), rows.size(), [&](size_t at) {
    filled[at] = OrStop<Allowance>::from([&] {
      Allowance allowance(run.budget().memory());
      fill(at, allowance);
      return allowance;
    });
  });
  for (size_t at = 0; at < rows.size(); ++at) {
    attempt.miss(rows[at], filled[at].stop);
    if (filled[at].value) run.hold(std::move(*filled[at].value));
  }
}

}  // namespace ftbdd

#include "analysis/stages.hpp"

#include <algorithm>

#include "analysis/edited_terms.hpp"
#include "analysis/flags.hpp"

namespace ftbdd {

Stages::Posed::Posed(const Model& model, Question asked, const Stochastics::Request& now,
                     const Budget& budget)
    : question(std::move(asked)),
      problem(pose(model, question, now, budget)),
      allowance(budget.memory()),
      instances(model, *problem.stochastics) {
  // The graph, and the copies that are made while it is rewritten: measured on modular models.
  constexpr size_t kBytesPerNode = 150;
  allowance.take(kBytesPerNode * problem.graph.size());
}

Stages::Stages(const Model& model, Question question, const Stochastics::Request& now,
               const Budget& budget)
    : posed_(std::make_shared<Posed>(model, std::move(question), now, budget)),
      solver_(posed_->problem, posed_->instances, Packer()(posed_->question).bytes),
      finder_(model, posed_->problem, posed_->instances, solver_),
      ground_{model, posed_->problem, posed_->instances, solver_, finder_} {}

Stages::Stages(const Stages& other)
    : posed_(other.posed_),
      solver_(other.solver_),
      finder_(other.ground_.model, posed_->problem, posed_->instances, solver_),
      ground_{other.ground_.model, posed_->problem, posed_->instances, solver_, finder_},
      method_name_(other.method_name_) {
  FTBDD_ASSERT(is_ready());
  finder_.inherit(other.finder_);
  if (!other.method_) return;
  method_ = method_named(method_name_).make(ground_);
  method_->inherit(*other.method_);
}

bool Stages::is_ready() const {
  return std::ranges::all_of(posed_->problem.terms,
                             [](const Term& term) { return term.pieces.empty(); });
}

bool Stages::still_holds(const Stochastics::Request& now) const {
  const Problem& problem = posed_->problem;
  return std::ranges::all_of(problem.decisions, [&](const auto& decision) {
    return (problem.stochastics->value_of(decision.first, now) != 0) == decision.second;
  });
}

Method& Stages::begin_run(const Request& request, std::shared_ptr<const Plugins> plugins) {
  if (!is_ready()) {
    posed_->effects =
        edit_terms(ground_.model, posed_->problem, posed_->instances, request, plugins);
  }
  if (solver_.begin_run(request.settings, std::move(plugins), request.valuation)) {
    method_.reset();
    finder_.forget();
  }
  finder_.begin_run(request.settings.cut_sets, request.valuation);
  if (!method_ || method_name_ != request.settings.method) {
    method_ = method_named(request.settings.method).make(ground_);
    method_name_ = request.settings.method;
  }
  method_->begin_run(request);
  return *method_;
}

StageCache::StageCache(const StageCache& other, const Budget& budget)
    : model_(other.model_), budget_(budget), allowance_(budget.memory()), is_model_charged_(true) {
  for (const std::unique_ptr<Stages>& stages : other.kept_) {
    if (stages->is_ready()) kept_.push_back(std::make_unique<Stages>(*stages));
  }
}

void StageCache::begin_run(const Question& main, const Stochastics::Request& now,
                           const std::function<bool(const Question&)>& is_needed) {
  std::erase_if(kept_, [&](const std::unique_ptr<Stages>& stages) {
    const Question& own = stages->question();
    return own.targets != main.targets || own.alignment != main.alignment ||
           own.house_states != fixed_flags(model_, *now.overrides, own.changeable) ||
           (own.wants_pieces == main.wants_pieces && own.changeable != main.changeable) ||
           own.failed_members != main.failed_members || !stages->still_holds(now);
  });
  // Up to a quarter, what lies idle can hardly be why a run reaches the limit.
  const Memory& memory = *budget_.memory();
  if (memory.used() > memory.limit() / 4) {
    std::erase_if(kept_, [&](const auto& stages) { return !is_needed(stages->question()); });
  }
  if (!is_model_charged_) allowance_.take(model_.footprint());
  is_model_charged_ = true;
}

Stages& StageCache::stages_for(Question question, const Stochastics::Request& now) {
  for (const std::unique_ptr<Stages>& stages : kept_) {
    if (stages->question() == question) return *stages;
  }
  if (!question.gates.empty()) {
    std::erase_if(kept_, [](const auto& stages) { return !stages->question().gates.empty(); });
  }
  budget_.set_progress("reading the logic", 0);
  return *kept_.emplace_back(std::make_unique<Stages>(model_, std::move(question), now, budget_));
}

Question question_for(const Model& model, const Settings& settings, const Overrides& overrides) {
  Question question{.targets = settings.targets,
                    .alignment = settings.alignment,
                    .failed_members = overrides.failed_members};
  if (settings.method == MethodName::kExact) question.changeable = overrides.changeable;
  question.house_states = fixed_flags(model, overrides, question.changeable);
  method_named(settings.method).shape(settings, question);
  return question;
}

}  // namespace ftbdd

#include "analysis/stages.hpp"

#include <algorithm>

#include "analysis/edited_terms.hpp"

namespace ftbdd {

Stages::Stages(const Model& model, Question question, const Stochastics::Request& now,
               const Budget& budget)
    : question_(std::move(question)),
      problem_(pose(model, question_, now, budget)),
      allowance_(budget.memory()),
      instances_(model, *problem_.stochastics),
      solver_(problem_, instances_),
      finder_(model, problem_, instances_, solver_),
      ground_{model, problem_, instances_, solver_, finder_} {
  // The graph, and the copies that are made while it is rewritten: measured on modular models.
  constexpr size_t kBytesPerNode = 150;
  allowance_.take(kBytesPerNode * problem_.graph.size());
}

bool Stages::still_holds(const Stochastics::Request& now) const {
  return std::ranges::all_of(problem_.decisions, [&](const auto& decision) {
    return (problem_.stochastics->value_of(decision.first, now) != 0) == decision.second;
  });
}

Method& Stages::begin_run(const Request& request, std::shared_ptr<const Plugins> plugins) {
  const bool needs_editing =
      std::ranges::any_of(problem_.terms, [](const Term& term) { return !term.pieces.empty(); });
  if (needs_editing) effects_ = edit_terms(ground_.model, problem_, instances_, request, plugins);
  if (solver_.begin_run(request.settings, std::move(plugins))) {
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

void StageCache::begin_run(const Question& main, const Stochastics::Request& now,
                           const std::function<bool(const Question&)>& is_needed) {
  std::erase_if(kept_, [&](const std::unique_ptr<Stages>& stages) {
    const Question& own = stages->question();
    return own.targets != main.targets || own.alignment != main.alignment ||
           own.house_states != main.house_states || own.failed_members != main.failed_members ||
           !stages->still_holds(now);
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
                    .house_states = overrides.house_states,
                    .failed_members = overrides.failed_members};
  std::erase_if(question.house_states, [&](const auto& house) {
    const Event& event = model.events[house.first];
    return event.kind == EventKind::kHouse && event.state == house.second &&
           model.edits.flags.empty() && model.edits.flags_of_initiators.empty();
  });
  method_named(settings.method).shape(settings, question);
  return question;
}

}  // namespace ftbdd

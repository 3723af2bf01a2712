#pragma once

#include "methods/table.hpp"
#include "support/allowance.hpp"

// What an analysis keeps between runs. Each stage is kept under a key of its own, so that a change
// costs only the stages that it touches, and those after them:
//
//   stage          kept by        until there is a change in
//   the problem    StageCache     the Question, or the way that an `if` of an event tree goes
//   solutions      Solver         the ordering and the other settings of the engines
//   probabilities  the method     the inputs of each module
//   cut sets       CutSetFinder   their settings or a switch; under a cutoff, the probabilities too
namespace ftbdd {

// One problem, and all that has been made of it.
class Stages {
 public:
  Stages(const Model& model, Question question, const Stochastics::Request& now,
         const Budget& budget);
  // It shares the problem and all that is solved, which never change. `other` must be ready.
  Stages(const Stages& other);

  const Question& question() const { return posed_->question; }
  // Whether its logic is final, as it is once a run has begun.
  bool is_ready() const;
  // False once an `if` of an event tree would go the other way.
  bool still_holds(const Stochastics::Request& now) const;
  const Ground& ground() const { return ground_; }
  // Of the rules, where the exact reading has put them into the logic.
  const std::optional<EffectsOfTerms>& effects_in_logic() const { return posed_->effects; }

  // Readies every stage for these settings and probabilities.
  Method& begin_run(const Request& request, std::shared_ptr<const Plugins> plugins);

 private:
  struct Posed {
    Posed(const Model& model, Question asked, const Stochastics::Request& now,
          const Budget& budget);

    Question question;
    Problem problem;
    Allowance allowance;
    Instances instances;
    std::optional<EffectsOfTerms> effects{std::in_place};
  };

  std::shared_ptr<Posed> posed_;
  Solver solver_;
  CutSetFinder finder_;
  Ground ground_;
  MethodName method_name_ = MethodName::kExact;
  std::unique_ptr<Method> method_;
};

// The stages of the latest targets, under each reading that has been asked for, and those of their
// gates. So turning `compare` or `gates` off and on again builds nothing.
class StageCache {
 public:
  StageCache(const Model& model, const Budget& budget)
      : model_(model), budget_(budget), allowance_(budget.memory()) {}
  // What it shares stays on the other's account.
  StageCache(const StageCache& other, const Budget& budget);

  // Drops the stages that cannot serve the run. If the others hold much of the memory, it also
  // drops those that the run will not use.
  void begin_run(const Question& main, const Stochastics::Request& now,
                 const std::function<bool(const Question&)>& is_needed);
  Stages& stages_for(Question question, const Stochastics::Request& now);

 private:
  const Model& model_;
  const Budget& budget_;
  Allowance allowance_;  // for the model
  bool is_model_charged_ = false;
  std::vector<std::unique_ptr<Stages>> kept_;
};

// What these settings ask of the model.
Question question_for(const Model& model, const Settings& settings, const Overrides& overrides);

}  // namespace ftbdd

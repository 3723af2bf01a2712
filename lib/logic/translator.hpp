#pragma once

#include <forward_list>
#include <map>

#include "logic/graph.hpp"
#include "model/stochastics.hpp"
#include "support/budget.hpp"
#include "support/walk.hpp"

namespace ftbdd {

// How negation is read. A variable of the graph is the code of a literal. Only where negation is
// pushed down is that ever a negated one, which is then a variable of its own.
enum class Reading : uint8_t {
  kBoolean,    // as it stands
  kLiterals,   // pushed down to the basic events
  kClassical,  // the same, except for delete terms; SAPHIRE's process flags apply
};

// Turns a model's formulas into a graph, as they stand under the instructions of event trees.
class Translator {
 public:
  // What the instructions so far have changed. 0 is the model as written.
  using Context = uint32_t;

  Translator(const Model& model, Stochastics& stochastics, Graph& graph, Reading reading,
             const std::map<EventId, bool>& house_states, const std::set<EventId>& changeable,
             const Budget& budget);

  Context after_set(Context context, StepId instruction);
  Context after_state(Context context, const std::string& functional_event,
                      const std::string& state);
  // Makes the initiator's own basic event, if any, true. All other initiating events are false.
  Context with_initiator(Context context, const std::string& name, EventId event);
  Context with_flag(Context context, EventId event, bool state);
  Context with_time_share(Context context, double share);

  // Those of with_flag() come first, then the host's, and then the initiator's or the whole
  // model's.
  std::optional<Edits::Flag> flag_on(EventId event, Context context) const;
  bool is_ignored(EventId event, Context context) const;

  Formula formula(Argument argument, Context context);
  // The negation of a formula as a whole, which deletes the cut sets that satisfy it.
  Formula delete_term(Argument argument, Context context) {
    return negate(formula({argument.event, !argument.negated}, context));
  }
  Stochastics::Slot expression(ExpressionId expression, Context context);
  Stochastics::Slot frequency(EventId initiating_event, Context context);

 private:
  struct Redefinitions {
    std::map<EventId, Argument> formulas;
    std::map<EventId, ExpressionId> probabilities;
    std::map<EventId, bool> states;
    const Edits::Flags* flags = nullptr;
    EventId initiating_event = kNone;
    Circumstances circumstances;
    uint32_t circumstances_number = 0;
  };
  // An event, doubled, plus 1 for its negation. Only the readings that push negation down use both.
  using Signed = uint32_t;
  struct Memo {
    Context context = kNone;
    Visit visit = Visit::kNew;
    Formula formula = kFalseFormula;
  };
  struct Use {
    Signed event;
    Formula sign;
  };

  const Edits::Flags* beside_host(const Edits::Flags& flags);
  Context add_context(Redefinitions redefinitions);
  ExpressionId probability_of(EventId event, Context context) const;
  Use use_of(Argument argument, bool negated) const;
  Memo& memo(Signed event);
  Formula formula_of(Argument argument, bool negated);
  template <class Add>
  void for_each_use(Signed event, const Add& add) const;
  Formula translate(Signed event);
  Formula switched(Signed event, Formula own);
  bool is_set_by_tree(EventId event, Context context) const;
  Formula translate_gate(const Event& gate, bool negated);
  Formula parity(const Event& gate, bool odd);

  const Model& model_;
  Stochastics& stochastics_;
  Graph& graph_;
  Reading reading_;
  std::map<EventId, bool> house_states_;
  std::map<EventId, EventId> switched_as_;  // each changeable event, and its copies on a loop
  Ticker ticker_;
  bool tests_states_;
  std::forward_list<Edits::Flags> overruled_;  // which contexts point to
  std::vector<Redefinitions> contexts_;
  std::map<std::pair<Context, StepId>, Context> after_set_;
  std::map<std::tuple<Context, std::string, EventId>, Context> with_initiator_;
  Context current_ = 0;
  std::vector<Memo> memos_;
  std::map<std::pair<Context, Signed>, Formula> finished_;  // outlasts a change of context
};

}  // namespace ftbdd

// The sequences of an initiator. Each path of its tree is a conjunction, and the initiator gives it
// its start: a frequency, a gate that holds, a failure that makes a gate true, or a sequence of an
// earlier tree.
#include <algorithm>

#include "logic/cone.hpp"
#include "logic/terms.hpp"
#include "model/reach.hpp"
#include "support/sorted.hpp"

namespace ftbdd {

class TermMaker::SequenceMaker {
 public:
  SequenceMaker(TermMaker& maker, uint32_t index)
      : maker_(maker),
        model_(maker.model_),
        problem_(maker.problem_),
        translator_(maker.translator_),
        index_(index),
        initiator_(model_.initiators[index]),
        basic_event_(model_.basic_event_of(initiator_)),
        tree_(model_.event_trees.find(initiator_.tree)) {}

  std::vector<Target> run() {
    by_intensity_ = occurs_by_intensity();
    if (has_gate() && !maker_.initiating_events_under(initiator_.event).empty()) {
      fail(FTBDD_ERROR_UNSUPPORTED, model_.at(initiator_.place), "initiating event '",
           initiator_.name, "' is a gate over other initiating events");
    }
    if (tree_ == kNone) return {};
    if (initiator_.consequence.empty()) {
      for (uint32_t phase = 0; phase < maker_.starts_.size(); ++phase) start_in(phase);
    } else {
      sources_.gather(maker_.sequences_in(model_.consequences.find(initiator_.consequence)));
      for (const TermId source : sources_.terms) go_on_from(source);
    }
    return finish();
  }

 private:
  // How some paths begin.
  struct Start {
    uint32_t phase;
    std::optional<TermId> source{};
    std::optional<InstanceId> failure{};
    Formula is_critical = kTrueFormula;  // that this failure makes the initiator's gate true
  };

  bool has_gate() const {
    return initiator_.event != kNone && model_.events[initiator_.event].kind == EventKind::kGate;
  }

  Context context_in(uint32_t phase, EventId basic_event) {
    return translator_.with_initiator(maker_.starts_[phase].context, initiator_.name, basic_event);
  }

  StepId first_step() const { return model_.event_trees[tree_].initial_state; }

  bool occurs_by_intensity() {
    for (const auto& [name, value] : initiator_.attributes) {
      if (lower_case(name) != "frequency") continue;
      if (lower_case(value) == "intensity") return true;
      if (!has_gate()) break;
      problem_.warnings.push_back(cat(
          model_.at(initiator_.place), "initiating event '", initiator_.name, "': the attribute ",
          name, '=', value, " has no effect; only 'intensity' makes a frequency of its gate"));
    }
    return false;
  }

  std::vector<InstanceId> initiating_failures(Context context) {
    const auto refuse = [&](std::string_view why) {
      fail(FTBDD_ERROR_UNSUPPORTED, model_.at(initiator_.place), "initiating event '",
           initiator_.name, "' has frequency=intensity, ", why);
    };
    if (!has_gate()) refuse("and so needs a gate as its value");
    if (maker_.has_phases() || !model_.dependent_groups.empty())
      refuse("which does not go with alignments or dependent groups");
    // The failure that starts a sequence is in its factor, where no rule would see it.
    if (maker_.is_edited()) refuse("which does not go with exclusions or rules");
    if (!maker_.question_.failed_members.empty())
      refuse("which does not go with a member of a CCF group that is given as failed");
    const Formula top = translator_.formula({initiator_.event}, context);
    std::vector<InstanceId> failures;
    for (const Literal literal : literals_under(problem_.graph, {&top, 1})) {
      if (problem_.stochastics->is_timed(literal.instance()))
        failures.push_back(literal.instance());
    }
    sort_distinct(failures);
    if (failures.empty()) refuse("but no event under its gate has a failure rate");
    return failures;
  }

  void start_in(uint32_t phase) {
    const Context context = context_in(phase, basic_event_);
    const auto follow = [&](const Start& start, Context from) {
      maker_.walk(phase, first_step(), from, [&](const Path& path) { arrive(path, start); });
    };
    if (!by_intensity_) return follow({phase}, context);
    for (const InstanceId failure : initiating_failures(context)) {
      const EventId event = problem_.stochastics->instances()[failure].event;
      const Context failed = translator_.with_flag(context, event, true);
      const Formula not_before = translator_.formula({initiator_.event, true},
                                                     translator_.with_flag(context, event, false));
      const Formula after = translator_.formula({initiator_.event}, failed);
      follow({phase, {}, failure, problem_.graph.conjoin(after, not_before)}, failed);
    }
  }

  // The tree goes on from a term, so that an event that both trees ask is one event.
  void go_on_from(TermId source) {
    const uint32_t phase = problem_.terms[source].phase;
    const Context context = context_in(phase, maker_.first_events_.at(source));
    size_t of_phase = 0;  // its expressions, which the source has collected already
    maker_.walk(phase, kNone, context,
                [&](const Path& path) { of_phase = path.expressions.size(); });
    maker_.walk(phase, first_step(), context, [&](Path path) {
      path.expressions.erase(path.expressions.begin(),
                             path.expressions.begin() + static_cast<ptrdiff_t>(of_phase));
      arrive(path, {phase, source});
    });
  }

  void conjoin_source(Conjunction& conjunction, TermId source) {
    const Term& before = problem_.terms[source];
    if (before.is_intensity || maker_.is_edited()) {
      fail(FTBDD_ERROR_UNSUPPORTED, model_.at(initiator_.place), "initiating event '",
           initiator_.name,
           "' follows a consequence, which does not go with exclusions, rules or "
           "frequency=intensity");
    }
    maker_.conjoin(conjunction, before.formula);
    conjunction.success = problem_.graph.disjoin(conjunction.success, before.success);
  }

  void arrive(const Path& path, const Start& start) {
    if (path.sequence == kNone) {
      model_.reject(model_.event_trees[tree_].place, "a path of event tree '", initiator_.tree,
                    "' ends without a sequence");
    }
    const std::string& sequence = model_.sequences[path.sequence].name;
    auto& [target, unions] = found_[model_.sequences.find(sequence)];
    target.sequence = path.sequence;
    Conjunction conjunction = maker_.collected_on(path);
    for (const Path::Collected& each : path.formulas) {
      target.collected.push_back(each.step->formula.event);
    }
    std::string name = cat(initiator_.name, ':', sequence);
    std::optional<Stochastics::Slot> frequency;
    if (start.source) {
      conjoin_source(conjunction, *start.source);
    } else if (start.failure) {
      conjunction.start = start.is_critical;
      conjunction.intensity = start.failure;
      name +=
          " from " + model_.events[problem_.stochastics->instances()[*start.failure].event].name;
    } else if (initiator_.frequency != kNone) {
      frequency = translator_.expression(initiator_.frequency, path.first_context);
    } else if (basic_event_ != kNone) {
      frequency = translator_.frequency(basic_event_, path.first_context);
    } else if (initiator_.event != kNone) {
      maker_.collect(conjunction, {initiator_.event}, path.first_context);
    }
    maker_.add(unions, std::move(conjunction), path, start.phase, frequency, name, start.source);
  }

  std::vector<Target> finish() {
    std::vector<Target> targets;
    for (auto& [number, entry] : found_) {
      auto& [target, unions] = entry;
      target.name = cat(initiator_.name, ':', model_.sequences[target.sequence].name);
      target.label = model_.sequences[target.sequence].label;
      target.scope = Target::Scope::kSequence;
      target.initiator = index_;
      target.is_frequency = basic_event_ != kNone || by_intensity_ ||
                            initiator_.frequency != kNone || sources_.is_frequency;
      target.collected.insert(target.collected.end(), sources_.collected.begin(),
                              sources_.collected.end());
      maker_.finish(unions, target, basic_event_);
      targets.push_back(std::move(target));
    }
    return targets;
  }

  TermMaker& maker_;
  const Model& model_;
  Problem& problem_;
  Translator& translator_;
  uint32_t index_;
  const Initiator& initiator_;
  EventId basic_event_;
  uint32_t tree_;
  bool by_intensity_ = false;
  Target sources_;                                       // the sum of the sequences that it follows
  std::map<uint32_t, std::pair<Target, Unions>> found_;  // in the order of definition
};

const std::vector<Target>& TermMaker::sequences_of(uint32_t initiator) {
  if (const auto known = sequences_.find(initiator); known != sequences_.end())
    return known->second;
  return sequences_.emplace(initiator, SequenceMaker(*this, initiator).run()).first->second;
}

const Target* TermMaker::sequence_named(uint32_t initiator, const std::string& name) {
  const std::vector<Target>& sequences = sequences_of(initiator);
  const auto found = std::ranges::find(sequences, name, &Target::name);
  return found == sequences.end() ? nullptr : &*found;
}

std::vector<const Target*> TermMaker::sequences_in(uint32_t consequence) {
  std::vector<const Target*> sequences;
  for (const uint32_t single : consequences_under(model_, consequence)) {
    const Consequence& each = model_.consequences[single];
    const std::string& sequence = model_.sequences[model_.sequences.find(each.sequence)].name;
    sequences.push_back(
        sequence_named(model_.initiators.find(each.initiator), cat(each.initiator, ':', sequence)));
    if (sequences.back() != nullptr) continue;
    sequences.pop_back();
    if (each.is_implied) continue;
    model_.reject(each.place, "consequence '", each.name, "': no path from initiating event '",
                  each.initiator, "' ends in the sequence '", each.sequence, '\'');
  }
  return sequences;
}

}  // namespace ftbdd

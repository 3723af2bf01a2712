#include "formats/mef/writer.hpp"

#include <algorithm>
#include <set>

#include "formats/mef/document.hpp"
#include "formats/mef/initiators.hpp"
#include "formats/source.hpp"

namespace ftbdd {
namespace {

// The gates with a delete term that a default target still depends on.
std::vector<std::string> nested_delete_terms(const Model& model) {
  std::vector<bool> reached(model.events.size());
  std::vector<EventId> open;
  const auto reach = [&](EventId event) {
    if (event == kNone || reached[event]) return;
    reached[event] = true;
    open.push_back(event);
  };
  for (const Step& step : model.steps) reach(step.formula.event);
  for (EventId id = 0; model.event_trees.empty() && id < model.events.size(); ++id) reach(id);
  for (size_t done = 0; done < open.size();) {
    for (const Argument& argument : model.events[open[done++]].arguments) reach(argument.event);
  }
  std::vector<std::string> gates;
  for (const EventId id : open) {
    if (std::ranges::any_of(model.events[id].arguments, &Argument::delete_term)) {
      gates.push_back(model.describe(id));
    }
  }
  return gates;
}

std::vector<std::string> flagged_functional_events(const Model& model) {
  std::set<std::string> names;
  for (const Step& fork : model.steps) {
    if (fork.kind != StepKind::kFork) continue;
    for (const StepId path : fork.children) {
      for (const StepId step : model.steps[path].children) {
        if (model.steps[step].classical.event != kNone) names.insert(fork.name);
      }
    }
  }
  return {names.begin(), names.end()};
}

void note_losses(const Model& model, std::vector<std::string>& notes) {
  if (!model.dependent_groups.empty()) {
    notes.push_back(cat("MEF cannot carry dependent groups (",
                        list_briefly(model.dependent_groups.names()),
                        "): keep their JSON file and load it with this one, using any changed "
                        "names, or the members count as independent"));
  }
  const auto is_lost = [](const Overlay& each) {
    return !each.flags.empty() || !each.exclusions.empty() || !each.rules.empty() ||
           std::ranges::any_of(each.distributions,
                               [](const auto& own) { return !own.correlation_class.empty(); });
  };
  if (std::ranges::any_of(model.overlays, is_lost)) {
    notes.emplace_back(
        "MEF cannot carry an overlay's flags, exclusions, rules and correlation classes: without "
        "them the results differ. Convert the model alone, and keep the overlay beside it");
  }
  if (const auto flagged = flagged_functional_events(model); !flagged.empty()) {
    notes.push_back(cat("MEF cannot carry process flags (on ", list_briefly(flagged),
                        "): classical results may differ, exact ones do not"));
  }
  if (const auto gates = nested_delete_terms(model); !gates.empty()) {
    notes.push_back(cat("MEF cannot carry delete terms inside gates (", list_briefly(gates),
                        "): they are plain negations now, so classical results may differ"));
  }
  if (model.cutoffs.cutoff) {
    notes.push_back(
        cat("MEF cannot carry the file's cutoff: set cut_sets.cutoff=", *model.cutoffs.cutoff));
  }
  if (model.cutoffs.max_order) {
    notes.push_back(cat("MEF cannot carry the file's order limit: set cut_sets.max_order=",
                        *model.cutoffs.max_order));
  }
  std::vector<std::string> targets;
  for (const EventId target : model.listed_targets) targets.push_back(model.events[target].name);
  if (!targets.empty()) {
    notes.push_back(cat("MEF cannot carry the PROCESS list: name these targets yourself: ",
                        join(targets, " ")));
  }
}

}  // namespace

std::vector<std::string> write_mef(const Model& model, const Sink& sink) {
  std::vector<std::string> notes;
  Model rewritten = model;
  move_initiators_to_event_trees(rewritten, notes);
  note_losses(rewritten, notes);
  MefDocument(rewritten, sink, notes).write();
  return notes;
}

}  // namespace ftbdd

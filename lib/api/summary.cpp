#include "api/summary.hpp"

#include "ftbdd/model.h"
#include "model/resolve.hpp"

namespace ftbdd::api {

int32_t kind_of(const Event& event) {
  if (event.kind == EventKind::kGate) return FTBDD_EVENT_KIND_GATE;
  if (event.kind == EventKind::kHouse) return FTBDD_EVENT_KIND_HOUSE;
  return event.initiator ? FTBDD_EVENT_KIND_INITIATING : FTBDD_EVENT_KIND_BASIC;
}

std::unique_ptr<ftbdd_listing> summary_of(const Model& model, std::span<const std::string> notes) {
  auto summary = std::make_unique<ftbdd_listing>();
  summary->add_table(FTBDD_DEFINITION_NAME, FTBDD_DEFINITION_KIND);
  std::map<EventKind, size_t> counts;
  for (const Event& event : model.events) {
    if (event.name.empty()) continue;
    ++counts[event.kind];
    summary->add_row(FTBDD_DEFINITION_NAME, event.name, event.label, kind_of(event));
  }
  summary->add_row(FTBDD_MODEL_NAME, model.name, model.label, counts[EventKind::kGate],
                   counts[EventKind::kBasic], counts[EventKind::kHouse], model.parameters.size(),
                   model.ccf_groups.size(), model.dependent_groups.size(),
                   model.substitutions.size(), model.alignments.size(), model.event_trees.size(),
                   model.sequences.size(), model.initiators.size(), model.consequences.size());
  summary->add_table(FTBDD_TOP_GATE_NAME, FTBDD_TOP_GATE_NAME);
  for (const EventId gate : top_gates(model)) {
    summary->add_row(FTBDD_TOP_GATE_NAME, model.events[gate].name);
  }
  summary->add_notes(notes);
  return summary;
}

}  // namespace ftbdd::api

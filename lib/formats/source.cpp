#include "formats/source.hpp"

#include <algorithm>

#include "formats/sha256.hpp"
#include "support/encoding.hpp"
#include "support/files.hpp"

namespace ftbdd {

Source open_source(Model& model, std::string bytes, const std::string& name,
                   std::string_view encoding, Meter& meter, std::optional<std::string> digest) {
  if (bytes.size() > kMaxFileBytes) {
    fail(FTBDD_ERROR_UNSUPPORTED, name, ": the input is larger than the limit of ",
         kMaxFileBytes >> 20U, " MB");
  }
  model.inputs.push_back({name, "", digest ? *digest : sha256(bytes, meter.budget())});
  Source source{static_cast<uint32_t>(model.inputs.size() - 1),
                decode_text(std::move(bytes), name, model.warnings, meter.budget(), encoding)};
  meter.hold(source.text.size());
  return source;
}

bool is_basic_event(const Model& model, EventId event, std::optional<double> value,
                    bool initiator) {
  const Event& found = model.events[event];
  if (found.kind != EventKind::kBasic || found.initiator != initiator) return false;
  if (found.probability == kNone) return !value;
  const Expression& probability = model.expressions[found.probability];
  return probability.op == Operator::kConstant && probability.value == value;
}

EventId share_basic_event(Model& model, Definition definition, std::optional<double> value,
                          bool initiator) {
  const EventId old = model.events.find(definition.name);
  if (old != kNone && is_basic_event(model, old, value, initiator)) return old;
  Event event{std::move(definition)};
  if (value) event.probability = model.add_number(*value, event.place);
  event.initiator = initiator;
  return model.add(std::move(event));
}

void adopt_truncation(Model& model, Place place, std::optional<double> cutoff,
                      std::optional<uint32_t> max_order) {
  FileCutoffs& kept = model.cutoffs;
  if (kept.is_stated && (kept.cutoff != cutoff || kept.max_order != max_order)) {
    cutoff = std::min(cutoff, kept.cutoff);
    max_order = max_order && kept.max_order ? std::max(max_order, kept.max_order) : std::nullopt;
    if (!kept.conflict) kept.conflict = place;
  }
  kept = {cutoff, max_order, true, kept.conflict};
}

}  // namespace ftbdd

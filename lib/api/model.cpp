// A model as a whole: its ids, and loading, checking and writing it.
#include "api/model.hpp"

#include <chrono>
#include "analysis/analysis.hpp"
#include "api/listing.hpp"
#include "formats/load.hpp"
#include "formats/mef_writer.hpp"
#include "model/resolve.hpp"
#include "report/report.hpp"
#include "support/hash.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

namespace {

struct CallBudget : Budget {
  explicit CallBudget(const ftbdd_model& model) { start(0, 1, model.control); }
};

template <class Load>
ftbdd_status load_into_copy(ftbdd_model* model, int32_t flags, const Load& load) {
  return call(model, [&] {
    const LoadOptions options{up_to(flags, FTBDD_LOAD_INCLUDES_ANYWHERE, "flags") != 0};
    Model copy = model->model;
    load(copy, options, CallBudget(*model));
    model->model = std::move(copy);
  });
}

Model resolved(const ftbdd_model& model) {
  Model whole = model.snapshot();
  resolve(whole, CallBudget(model));
  return whole;
}

int32_t kind_of(const Event& event) {
  if (event.kind == EventKind::kGate) return FTBDD_EVENT_KIND_GATE;
  if (event.kind == EventKind::kHouse) return FTBDD_EVENT_KIND_HOUSE;
  return event.initiator ? FTBDD_EVENT_KIND_INITIATING : FTBDD_EVENT_KIND_BASIC;
}

void summarise(const Model& model, ftbdd_listing& summary) {
  summary.add_table(FTBDD_DEFINITION_NAME, FTBDD_DEFINITION_KIND);
  std::map<EventKind, size_t> counts;
  for (const Event& event : model.events) {
    if (event.name.empty()) continue;
    ++counts[event.kind];
    summary.add_row(FTBDD_DEFINITION_NAME, event.name, event.label, kind_of(event));
  }
  summary.add_row(FTBDD_MODEL_NAME, model.name, model.label, counts[EventKind::kGate],
                  counts[EventKind::kBasic], counts[EventKind::kHouse], model.parameters.size(),
                  model.ccf_groups.size(), model.dependent_groups.size(),
                  model.substitutions.size(), model.alignments.size(), model.event_trees.size(),
                  model.sequences.size(), model.initiators.size(), model.consequences.size());
  summary.add_table(FTBDD_TOP_GATE_NAME, FTBDD_TOP_GATE_NAME);
  for (const EventId gate : top_gates(model)) {
    summary.add_row(FTBDD_TOP_GATE_NAME, model.events[gate].name);
  }
}

}  // namespace

Definition ftbdd::api::named(const char* name) {
  return {std::string(required_text(name, "name"))};
}

bool ftbdd::api::constant_of(ftbdd_id id, const char* name) {
  if (id != FTBDD_ID_TRUE && id != FTBDD_ID_FALSE) {
    bad_argument("the argument '", name, "' must be FTBDD_ID_TRUE or FTBDD_ID_FALSE");
  }
  return id == FTBDD_ID_TRUE;
}

Model ftbdd_model::snapshot() const {
  const CallBudget budget(*this);
  Ticker ticker(budget);
  ticker.check();
  Model whole = model;
  for (const ListedTree& listed : listed_trees) {
    if (listed.sequences.empty()) continue;
    EventTree tree{listed.definition};
    tree.initial_state = add_sequence_trie(whole, tree, listed.tops, listed.sequences, ticker);
    whole.add(std::move(tree));
  }
  return whole;
}

uint32_t ftbdd_model::fresh_offset(const void* owner) {
  const auto now = std::chrono::steady_clock::now().time_since_epoch().count();
  return static_cast<uint32_t>(mix(reinterpret_cast<uintptr_t>(owner), now) >> 34U);
}

size_t ftbdd_model::position_of(int64_t id) const {
  if (id == FTBDD_ID_TRUE) return 0;
  return id > id_offset_ + 1 ? static_cast<size_t>(id - id_offset_ - 1) : ids_.size();
}

bool ftbdd_model::is(IdKind kind, ftbdd_id id) const {
  return position_of(id) < ids_.size() && ids_[position_of(id)].kind == kind;
}

uint32_t ftbdd_model::index_of(IdKind kind, int64_t id, const char* name) const {
  if (id <= INT32_MAX && is(kind, static_cast<ftbdd_id>(id))) return ids_[position_of(id)].index;
  const char* wanted = kind == IdKind::kFormula ? "a formula"
                       : kind == IdKind::kStep  ? "a step"
                                                : "an expression";
  bad_argument("in '", name, "', the id ", id, " is not ", wanted, " of this model");
}

Argument ftbdd_model::formula(ftbdd_id id, const char* name) {
  const uint32_t index = index_of(IdKind::kFormula, std::abs(int64_t{id}), name);
  return index == kNone ? Argument{model.add_constant(id > 0)} : Argument{index, id < 0};
}

std::vector<Argument> ftbdd_model::formulas(const ftbdd_id* ids, int32_t count, const char* name) {
  std::vector<Argument> found;
  for (const ftbdd_id id : array(ids, count, name)) found.push_back(formula(id, name));
  return found;
}

EventId ftbdd_model::event(ftbdd_id id, const char* name) {
  const Argument found = formula(id, name);
  if (found.negated) bad_argument("in '", name, "', the id ", id, " may not be negated");
  return found.event;
}

std::vector<EventId> ftbdd_model::events(const ftbdd_id* ids, int32_t count, const char* name) {
  std::vector<EventId> found;
  for (const ftbdd_id id : array(ids, count, name)) found.push_back(event(id, name));
  return found;
}

ExpressionId ftbdd_model::expression(ftbdd_id id, const char* name) const {
  return index_of(IdKind::kExpression, id, name);
}

StepId ftbdd_model::step(ftbdd_id id, const char* name) const {
  return index_of(IdKind::kStep, id, name);
}

ftbdd_status ftbdd_model_create(ftbdd_model** model) { return create(model); }

ftbdd_status ftbdd_model_destroy(ftbdd_model* model) { return destroy(model); }

ftbdd_status ftbdd_model_set_control(ftbdd_model* model, ftbdd_control* control) {
  return call(model, [&] { model->control = control_of(control); });
}

ftbdd_status ftbdd_model_load_file(ftbdd_model* model, const char* path, int32_t flags) {
  return load_into_copy(model, flags, [&](Model& copy, LoadOptions options, const Budget& budget) {
    load_file(copy, required_path(path, "path"), options, budget);
  });
}

ftbdd_status ftbdd_model_load_buffer(ftbdd_model* model, const char* bytes, int64_t size,
                                     const char* name, int32_t flags) {
  return load_into_copy(model, flags, [&](Model& copy, LoadOptions options, const Budget& budget) {
    const std::string_view given = optional_text(name, "name");
    const std::string source(given.empty() ? "buffer" : given);
    if (size > static_cast<int64_t>(kMaxFileBytes)) {
      fail(FTBDD_ERROR_UNSUPPORTED, source, ": the buffer is larger than the limit of ",
           kMaxFileBytes >> 20U, " MB");
    }
    const std::span<const char> content = array(bytes, size, "bytes");
    load_buffer(copy, {content.begin(), content.end()}, source, options, budget);
  });
}

ftbdd_status ftbdd_model_check(ftbdd_model* model, ftbdd_listing** summary) {
  give_optional(summary, nullptr);
  return call(model, [&] {
    const Analysis analysis(model->snapshot(), model->control);
    if (summary == nullptr) return;
    auto listing = std::make_unique<ftbdd_listing>();
    summarise(resolved(*model), *listing);
    listing->add_notes(analysis.model().warnings);
    *summary = listing.release();
  });
}

ftbdd_status ftbdd_model_write_mef(ftbdd_model* model, const char* path, ftbdd_write_fn write,
                                   void* user, ftbdd_listing** notes) {
  give_optional(notes, nullptr);
  return call(model, [&] {
    const Destination destination(path, write, user);
    const Model whole = resolved(*model);
    auto listing = std::make_unique<ftbdd_listing>();
    listing->add_notes(whole.warnings);
    destination.write([&](const Sink& sink) { listing->add_notes(write_mef(whole, sink)); });
    if (notes != nullptr) *notes = listing.release();
  });
}

ftbdd_status ftbdd_model_write_dot(ftbdd_model* model, const char* gate, const char* path,
                                   ftbdd_write_fn write, void* user) {
  return call(model, [&] {
    const Destination destination(path, write, user);
    const std::string_view top = optional_text(gate, "gate");
    const Model whole = resolved(*model);
    destination.write([&](const Sink& sink) { write_tree_dot(whole, top, sink); });
  });
}

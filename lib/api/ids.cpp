// The ids by which the host knows the formulas, expressions and steps of a model.
#include <chrono>

#include "api/model.hpp"
#include "support/hash.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

bool ftbdd::api::constant_of(ftbdd_id id, const char* name) {
  if (id != FTBDD_ID_TRUE && id != FTBDD_ID_FALSE) {
    bad_argument("the argument '", name, "' must be FTBDD_ID_TRUE or FTBDD_ID_FALSE");
  }
  return id == FTBDD_ID_TRUE;
}

uint32_t ftbdd_model::fresh_offset(const void* owner) {
  const auto now = std::chrono::steady_clock::now().time_since_epoch().count();
  return static_cast<uint32_t>(mix(reinterpret_cast<uintptr_t>(owner), now) % kOffsets);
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

#include "api/cursor.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

namespace {

using State = ftbdd_cursor::State;

class ListCursor : public CutSetCursor {
 public:
  explicit ListCursor(std::shared_ptr<const std::vector<CutSet>> list) : list_(std::move(list)) {}

  bool next(CutSet& cut_set) override {
    if (position_ == list_->size()) return false;
    cut_set = (*list_)[position_++];
    return true;
  }

 private:
  std::shared_ptr<const std::vector<CutSet>> list_;
  size_t position_ = 0;
};

const CutSet& current(const ftbdd_cursor& cursor) {
  if (cursor.state != State::kOnSet) bad_argument("the cursor is not on a set");
  return cursor.set;
}

}  // namespace

std::unique_ptr<CutSetCursor> ftbdd::api::walk_list(
    std::shared_ptr<const std::vector<CutSet>> list) {
  return std::make_unique<ListCursor>(std::move(list));
}

ftbdd_status ftbdd_cursor_destroy(ftbdd_cursor* cursor) { return destroy(cursor); }

ftbdd_status ftbdd_cursor_next(ftbdd_cursor* cursor, int32_t* order, double* value) {
  return call(cursor, [&] {
    required(order, "order");
    if (cursor->state == State::kBroken) {
      fail(FTBDD_LIMIT_MEMORY, "the cursor ran out of memory, and lost its place");
    }
    if (cursor->state != State::kAfterLast) {
      cursor->state = State::kBroken;
      cursor->state = cursor->sets->next(cursor->set) ? State::kOnSet : State::kAfterLast;
    }
    const bool on_set = cursor->state == State::kOnSet;
    *order = on_set ? static_cast<int32_t>(cursor->set.literals.size()) : -1;
    give_optional(value, on_set ? cursor->set.value : kUndefined);
  });
}

ftbdd_status ftbdd_cursor_literals(ftbdd_cursor* cursor, int32_t* literals, int32_t capacity) {
  return call(cursor, [&] {
    const std::vector<EventLiteral>& set = current(*cursor).literals;
    auto output = output_array(literals, capacity, set.size(), "literals").begin();
    for (const EventLiteral literal : set) {
      *output++ = static_cast<int32_t>(literal.event + 1) * (literal.negated ? -1 : 1);
    }
  });
}

ftbdd_status ftbdd_cursor_name(ftbdd_cursor* cursor, int32_t position, const char** name) {
  return call(cursor, [&] {
    const std::vector<EventLiteral>& set = current(*cursor).literals;
    up_to(position, static_cast<int32_t>(set.size()) - 1, "position");
    if (!cursor->model) fail(FTBDD_ERROR_NOT_FOUND, "the variables of a manager have no names");
    required(name, "name") = cursor->model->events[set[position].event].name.c_str();
  });
}

ftbdd_status ftbdd_cursor_origin(ftbdd_cursor* cursor, const char** origin) {
  return call(cursor, [&] { required(origin, "origin") = current(*cursor).origin.c_str(); });
}

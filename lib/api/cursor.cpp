#include "api/cursor.hpp"

#include <algorithm>

using namespace ftbdd;
using namespace ftbdd::api;

namespace {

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

// Returns what remains of `room`.
std::span<int32_t> copy_literals(const CutSet& set, std::span<int32_t> room) {
  std::ranges::transform(set.literals, room.begin(), [](EventLiteral literal) {
    return static_cast<int32_t>(literal.event + 1) * (literal.negated ? -1 : 1);
  });
  return room.subspan(set.literals.size());
}

}  // namespace

std::unique_ptr<CutSetCursor> ftbdd::api::walk_list(
    std::shared_ptr<const std::vector<CutSet>> list) {
  return std::make_unique<ListCursor>(std::move(list));
}

const CutSet* ftbdd_cursor::peek() {
  if (ahead_ == Ahead::kLost) {
    fail(FTBDD_LIMIT_MEMORY, "the cursor ran out of memory, and lost its place");
  }
  if (ahead_ == Ahead::kUnread) {
    ahead_ = Ahead::kLost;
    ahead_ = sets_->next(next_) ? Ahead::kSet : Ahead::kEnd;
  }
  return ahead_ == Ahead::kSet ? &next_ : nullptr;
}

const CutSet* ftbdd_cursor::advance() {
  on_set_ = false;
  if (peek() == nullptr) return nullptr;
  std::swap(current_, next_);
  ahead_ = Ahead::kUnread;
  on_set_ = true;
  return &current_;
}

const CutSet& ftbdd_cursor::current() const {
  if (!on_set_) bad_argument("the cursor is not on a set");
  return current_;
}

ftbdd_status ftbdd_cursor_destroy(ftbdd_cursor* cursor) { return destroy(cursor); }

ftbdd_status ftbdd_cursor_next(ftbdd_cursor* cursor, int32_t* order, double* value) {
  return call(cursor, [&] {
    int32_t& size = required(order, "order");
    const CutSet* set = cursor->advance();
    size = set != nullptr ? static_cast<int32_t>(set->literals.size()) : -1;
    give_optional(value, set != nullptr ? set->value : kUndefined);
  });
}

ftbdd_status ftbdd_cursor_literals(ftbdd_cursor* cursor, int32_t* literals, int32_t capacity) {
  return call(cursor, [&] {
    const CutSet& set = cursor->current();
    copy_literals(set, output_array(literals, capacity, set.literals.size(), "literals"));
  });
}

ftbdd_status ftbdd_cursor_next_batch(ftbdd_cursor* cursor, int32_t* literals,
                                     int32_t literal_capacity, int32_t* orders, double* values,
                                     int32_t set_capacity, int32_t* count) {
  return call(cursor, [&] {
    int32_t& total = required(count, "count");
    std::span<int32_t> room = array(literals, literal_capacity, "literals");
    output_array(orders, set_capacity, 1, "orders");
    if (const CutSet* first = cursor->peek()) {
      output_array(literals, literal_capacity, first->literals.size(), "literals");
    }
    int32_t given = 0;
    while (const CutSet* set = cursor->advance()) {
      room = copy_literals(*set, room);
      orders[given] = static_cast<int32_t>(set->literals.size());
      if (values != nullptr) values[given] = set->value;
      if (++given == set_capacity) break;
      const CutSet* next = cursor->peek();
      if (next == nullptr || next->literals.size() > room.size() || next->origin != set->origin)
        break;
    }
    total = given;
  });
}

ftbdd_status ftbdd_cursor_name(ftbdd_cursor* cursor, int32_t literal, const char** name) {
  return call(cursor, [&] {
    if (!cursor->model) fail(FTBDD_ERROR_NOT_FOUND, "the variables of a manager have no names");
    const Catalog<Event>& events = cursor->model->events;
    const int64_t number = std::abs(int64_t{literal});
    if (number == 0 || number > events.size()) bad_argument("no event has the literal ", literal);
    required(name, "name") = events[static_cast<EventId>(number - 1)].name.c_str();
  });
}

ftbdd_status ftbdd_cursor_origin(ftbdd_cursor* cursor, const char** origin) {
  return call(cursor, [&] { required(origin, "origin") = cursor->current().origin.c_str(); });
}

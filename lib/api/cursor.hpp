#pragma once

#include "analysis/results.hpp"
#include "api/handle.hpp"
#include "ftbdd/cursor.h"

struct ftbdd_cursor : ftbdd::api::HandleOf<ftbdd::api::Kind::kCursor> {
  ftbdd_cursor(std::unique_ptr<ftbdd::CutSetCursor> sets, std::shared_ptr<const ftbdd::Model> names)
      : model(std::move(names)), sets_(std::move(sets)) {}

  // The set that advance() would move to; null after the last.
  const ftbdd::CutSet* peek();
  const ftbdd::CutSet* advance();
  const ftbdd::CutSet& current() const;

  const std::shared_ptr<const ftbdd::Model> model;  // null for a manager's family

 private:
  enum class Ahead : uint8_t { kUnread, kSet, kEnd, kLost };

  std::unique_ptr<ftbdd::CutSetCursor> sets_;
  ftbdd::CutSet current_;
  ftbdd::CutSet next_;
  bool on_set_ = false;
  Ahead ahead_ = Ahead::kUnread;
};

namespace ftbdd::api {

std::unique_ptr<CutSetCursor> walk_list(std::shared_ptr<const std::vector<CutSet>> list);

}  // namespace ftbdd::api

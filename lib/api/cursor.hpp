#pragma once

#include "analysis/results.hpp"
#include "api/handle.hpp"
#include "ftbdd/cursor.h"

struct ftbdd_cursor : ftbdd::api::HandleOf<ftbdd::api::Kind::kCursor> {
  enum class State : uint8_t { kBeforeFirst, kOnSet, kAfterLast, kBroken };

  std::unique_ptr<ftbdd::CutSetCursor> sets;
  std::shared_ptr<const ftbdd::Model> model;  // null for a manager's family
  ftbdd::CutSet set;
  State state = State::kBeforeFirst;
};

namespace ftbdd::api {

std::unique_ptr<CutSetCursor> walk_list(std::shared_ptr<const std::vector<CutSet>> list);

}  // namespace ftbdd::api

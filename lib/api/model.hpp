#pragma once

#include <map>

#include "api/handle.hpp"
#include "formats/sequence_trie.hpp"
#include "ftbdd/model.h"
#include "model/model.hpp"
#include "settings/settings.hpp"

struct ftbdd_model : ftbdd::api::HandleOf<ftbdd::api::Kind::kModel> {
  enum class IdKind : uint8_t { kFormula, kExpression, kStep };

  // An event tree given sequence by sequence. Its forks are known only once all have come.
  struct ListedTree {
    ftbdd::Definition definition;
    std::vector<ftbdd::TopEvent> tops{};
    std::map<std::string, uint32_t> top_named{};
    std::vector<ftbdd::ListedSequence> sequences{};
  };

  ftbdd::Model model;
  std::shared_ptr<ftbdd::Control> control;
  ftbdd::Settings settings;  // for loading and checking
  ftbdd::Catalog<ListedTree> listed_trees;
  bool has_removals = false;

  // The whole model, not yet resolved.
  ftbdd::Model snapshot() const;
  // The same, leaving this one empty.
  ftbdd::Model take();
  ftbdd::Model resolved() const;

  // Gives an id to the index that `add` returns. Nothing can fail once `add` has run.
  template <class Add>
  void issue(IdKind kind, ftbdd_id* id, const Add& add) {
    if (ids_.size() == ids_.capacity()) ids_.reserve(2 * ids_.size());
    const uint32_t index = add();
    ids_.push_back({kind, index});
    ftbdd::api::give_optional(id, id_offset_ + ids_.size());
  }

  // These refuse an id that is unknown or of another kind.
  bool is(IdKind kind, ftbdd_id id) const;
  ftbdd::Argument formula(ftbdd_id id, const char* name);
  std::vector<ftbdd::Argument> formulas(const ftbdd_id* ids, int32_t count, const char* name);
  // A formula that is not negated.
  ftbdd::EventId event(ftbdd_id id, const char* name);
  std::vector<ftbdd::EventId> events(const ftbdd_id* ids, int32_t count, const char* name);
  ftbdd::ExpressionId expression(ftbdd_id id, const char* name) const;
  ftbdd::StepId step(ftbdd_id id, const char* name) const;

 private:
  struct Id {
    IdKind kind;
    uint32_t index;
  };

  static constexpr uint32_t kOffsets = 1U << 30U;

  uint32_t index_of(IdKind kind, int64_t id, const char* name) const;

  static uint32_t fresh_offset(const void* owner);
  // The place of an id in ids_; past the end if it has none.
  size_t position_of(int64_t id) const;

  std::vector<Id> ids_{{IdKind::kFormula, ftbdd::kNone}};  // the first is FTBDD_ID_TRUE
  // Each model numbers its ids from a place of its own, so that those of another are refused.
  uint32_t id_offset_ = fresh_offset(this);
};

namespace ftbdd::api {

Definition named(const char* name);
// The value of FTBDD_ID_TRUE or FTBDD_ID_FALSE.
bool constant_of(ftbdd_id id, const char* name);

}  // namespace ftbdd::api

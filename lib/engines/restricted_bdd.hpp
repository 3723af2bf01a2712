#pragma once

#include <map>

#include "engines/nested_bdd.hpp"

namespace ftbdd {

// A nested BDD in which some variables of the graph are constants.
//
// Only the modules that rest on them are copied, each in one pass. One that becomes constant is
// passed up as such. One that becomes true when nothing has failed is negated, and its parent's
// branches change places, so that each module still has cut sets as an event has.
class RestrictedBdd {
 public:
  // `whole` must outlive this object.
  RestrictedBdd(const NestedBdd& whole, const std::map<uint32_t, bool>& constants,
                const Budget& budget);

  // It refers to this object.
  NestedBdd view() const;

 private:
  enum class Fate : uint8_t { kFalse, kTrue, kSame, kNegated };

  void restrict(ModuleId module, dd::Edge root, std::span<const Fate> inputs, const Budget& budget);

  const NestedBdd& whole_;
  std::map<ModuleId, dd::Diagram> copies_;  // each with one root
  std::map<ModuleId, Fate> fates_;
};

}  // namespace ftbdd

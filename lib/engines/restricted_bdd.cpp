#include "engines/restricted_bdd.hpp"

#include <set>

namespace ftbdd {

RestrictedBdd::RestrictedBdd(const NestedBdd& whole, const std::map<uint32_t, bool>& constants,
                             const Budget& budget)
    : whole_(whole) {
  if (constants.empty() || whole.root.is_constant()) return;
  std::set<ModuleId> children_first;
  for (const NestedOrder::Piece& piece : NestedOrder(whole, budget).pieces)
    children_first.insert(piece.module);
  for (const ModuleId module : children_first) {
    std::vector<Fate> inputs;
    for (const ModuleInput input : whole.modules[module].inputs) {
      Fate& fate = inputs.emplace_back(Fate::kSame);
      if (input.is_module()) {
        if (const auto known = fates_.find(input.module()); known != fates_.end())
          fate = known->second;
      } else if (const auto known = constants.find(input.variable()); known != constants.end()) {
        fate = known->second ? Fate::kTrue : Fate::kFalse;
      }
    }
    if (std::ranges::all_of(inputs, [](Fate fate) { return fate == Fate::kSame; })) continue;
    const bool is_top = module == whole.root.module;
    restrict(module, is_top ? whole.root_edge() : whole.diagram_of(module).roots[0], inputs,
             budget);
  }
}

void RestrictedBdd::restrict(ModuleId module, dd::Edge root, std::span<const Fate> inputs,
                             const Budget& budget) {
  const dd::Diagram& diagram = whole_.diagram_of(module);
  std::vector<uint32_t> variable_at_level;
  for (auto layer = diagram.layers.rbegin(); layer != diagram.layers.rend(); ++layer)
    variable_at_level.push_back(layer->variable);
  dd::Bdd bdd(budget);
  dd::Edge rest =
      bdd.transform(bdd.copy_of(diagram, root), [&](dd::Level level, dd::Edge high, dd::Edge low) {
        switch (inputs[variable_at_level[level]]) {
          case Fate::kFalse: return low;
          case Fate::kTrue: return high;
          case Fate::kSame: break;
          case Fate::kNegated: std::swap(high, low);
        }
        return bdd.node(level, high, low);
      });
  if (dd::is_terminal(rest)) {
    fates_[module] = rest == dd::kTrue ? Fate::kTrue : Fate::kFalse;
  } else if (module != whole_.root.module && dd::complement_bit(rest) != 0) {
    fates_[module] = Fate::kNegated;
    rest ^= 1U;
  }
  copies_.emplace(module, dd::Diagram::extract(bdd.table(), {&rest, 1}, variable_at_level, budget));
}

NestedBdd RestrictedBdd::view() const {
  const auto diagram_of = [this](ModuleId module) -> const dd::Diagram& {
    const auto copy = copies_.find(module);
    return copy != copies_.end() ? copy->second : whole_.diagram_of(module);
  };
  const ModuleOutput root = whole_.root;
  return {
      whole_.modules, {root.module, copies_.contains(root.module) ? 0 : root.output}, diagram_of};
}

}  // namespace ftbdd

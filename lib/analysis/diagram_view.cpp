#include "analysis/diagram_view.hpp"

#include <algorithm>
#include <map>

#include "engines/bdd/solved_diagram.hpp"
#include "support/allowance.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

using dd::Edge;

// Applies Marie's rules to a nested BDD: dead branches go (R0b), groups are crossed by macro-edges
// (R0c), equal nodes merge (R1), a node that decides nothing goes (R2a), and macro-edges to one
// node add up (R2b).
class Viewer {
 public:
  Viewer(const Model& model, const Valuation& valuation, size_t max_nodes, const Budget& budget,
         DiagramView& view)
      : model_(model),
        valuation_(valuation),
        max_nodes_(max_nodes),
        budget_(budget),
        allowance_(budget.memory()),
        view_(view) {}

  uint32_t add(const Solution& solution, uint32_t root) {
    solution_ = &solution;
    seen_.clear();
    spans_.clear();
    const NestedBdd bdd = solution.bdd_of(root);
    return node_for(bdd.root.module, bdd.root_edge(), {0, kNone});
  }

 private:
  // Where a module goes on when it is true, and when it is false.
  using Exits = std::pair<uint32_t, uint32_t>;

  const std::vector<GroupSpan>& spans_of(ModuleId module) {
    const auto [entry, is_new] = spans_.try_emplace(module);
    if (is_new) {
      const Instances& instances = solution_->instances();
      entry->second = GroupSpan::find_all(
          solution_->solved(module).diagram(),
          members_among(solution_->decomposition().modules[module].inputs, instances), instances,
          budget_);
    }
    return entry->second;
  }

  uint32_t node_for(ModuleId module, Edge edge, Exits exits) {
    if (dd::is_terminal(edge)) return edge == dd::kTrue ? exits.first : exits.second;
    const auto [entry, is_new] = seen_.try_emplace({module, edge, exits}, kNone);
    if (!is_new) return entry->second;
    budget_.check();
    allowance_.take(kBytesPerVisit);
    // A module takes a visit and makes no node of its own.
    if (seen_.size() / 2 > max_nodes_) refuse();
    const dd::Diagram& diagram = solution_->solved(module).diagram();
    const uint32_t layer = diagram.layer_of(edge);
    for (const GroupSpan& span : spans_of(module)) {
      if (layer >= span.first_layer() && layer < span.end_layer()) {
        return entry->second = group_node(span, module, edge, exits);
      }
    }
    const ModuleInput input =
        solution_->decomposition().modules[module].inputs[diagram.layers[layer].variable];
    const uint32_t high = node_for(module, diagram.cofactors(edge).high, exits);
    const uint32_t low = node_for(module, diagram.cofactors(edge).low, exits);
    if (high == low) return entry->second = low;
    if (input.is_module()) {
      const Edge inner = solution_->solved(input.module()).diagram().roots[0];
      return entry->second = node_for(input.module(), inner, {high, low});
    }
    const InstanceId instance = input.literal().instance();
    DiagramView::Node node{
        model_.events[solution_->instances().event_of(instance)].name, false, {}};
    if (high != kNone) node.edges.push_back({high, "1", valuation_.chance(instance).p, false});
    if (low != kNone) node.edges.push_back({low, "0", valuation_.chance(instance).q, false});
    return entry->second = intern(std::move(node));
  }

  std::string label_of(const DependentGroup& group, const GroupSpan& span,
                       const GroupSpan::MacroEdge& edge) const {
    if (group.law.symmetric) {
      return cat(edge.state_class, " of ", span.members().size(), " failed",
                 edge.ways > 1 ? cat(" (", edge.ways, " ways)") : "");
    }
    std::vector<std::string> failed;
    for (size_t member = 0; member < group.members.size(); ++member) {
      if ((group.law.states[edge.state_class] >> member & 1U) == 0) continue;
      failed.push_back(model_.events[group.members[member]].name);
    }
    return cat('{', join(failed, ", "), '}');
  }

  uint32_t group_node(const GroupSpan& span, ModuleId module, Edge entry, Exits exits) {
    constexpr size_t kLongestLabel = 60;  // that an edge of a drawing can carry
    const DependentGroup& group = span.definition();
    const std::vector<int8_t>& forced = valuation_.forced[span.group()];
    const std::vector<double> weights = span.class_weights(valuation_.states[span.group()], forced);
    std::map<uint32_t, DiagramView::Edge> edges;
    span.for_each_edge(forced, budget_, [&](const GroupSpan::MacroEdge& macro) {
      if (macro.entry != entry / 2 || weights[macro.state_class] == 0) return;
      const uint32_t to = node_for(module, macro.exit ^ dd::complement_bit(entry), exits);
      if (to == kNone) return;
      DiagramView::Edge& edge =
          edges.try_emplace(to, DiagramView::Edge{to, "", 0, true}).first->second;
      edge.probability += macro.ways * weights[macro.state_class];
      if (edge.label.ends_with("...")) return;
      edge.label += cat(edge.label.empty() ? "" : ", ",
                        edge.label.size() < kLongestLabel ? label_of(group, span, macro) : "...");
    });
    DiagramView::Node node{group.name, true, {}};
    for (auto& [to, edge] : edges) node.edges.push_back(std::move(edge));
    return node.edges.empty() ? kNone : intern(std::move(node));
  }

  uint32_t intern(DiagramView::Node node) {
    std::string key = cat(node.is_group ? 'g' : 'e', node.name);
    for (const DiagramView::Edge& edge : node.edges) {
      key += cat('\n', edge.to, ' ', edge.probability, ' ', edge.is_macro ? "" : edge.label);
    }
    const auto [entry, is_new] = unique_.try_emplace(key, view_.nodes.size());
    if (is_new) {
      if (view_.nodes.size() > max_nodes_) refuse();
      view_.nodes.push_back(std::move(node));
      return entry->second;
    }
    for (size_t i = 0; i < node.edges.size(); ++i) {
      std::string& label = view_.nodes[entry->second].edges[i].label;
      if (label != node.edges[i].label && !label.ends_with(kOrAlike)) label += kOrAlike;
    }
    return entry->second;
  }

  [[noreturn]] void refuse() const {
    fail(FTBDD_ERROR_UNSUPPORTED, "the diagram has more than the ", max_nodes_, " nodes allowed");
  }

  static constexpr size_t kBytesPerVisit = 512;  // a node with its edges, and its keys in the maps
  static constexpr std::string_view kOrAlike = " or alike";

  const Model& model_;
  const Valuation& valuation_;
  size_t max_nodes_;
  const Budget& budget_;
  Allowance allowance_;
  DiagramView& view_;
  const Solution* solution_ = nullptr;
  std::map<ModuleId, std::vector<GroupSpan>> spans_;
  std::map<std::tuple<ModuleId, Edge, Exits>, uint32_t> seen_;
  std::map<std::string, uint32_t> unique_;
};

// R3: a node with one macro-edge in and one out gives way to their product.
void chain_macro_edges(DiagramView& view) {
  std::vector<uint32_t> incoming(view.nodes.size());
  for (const DiagramView::Entry& entry : view.entries) {
    if (entry.node != kNone) ++incoming[entry.node];
  }
  for (const DiagramView::Node& node : view.nodes) {
    for (const DiagramView::Edge& edge : node.edges) ++incoming[edge.to];
  }
  for (DiagramView::Node& node : view.nodes) {
    for (DiagramView::Edge& edge : node.edges) {
      const DiagramView::Node& next = view.nodes[edge.to];
      if (!edge.is_macro || !next.is_group || incoming[edge.to] != 1 || next.edges.size() != 1)
        continue;
      incoming[edge.to] = 0;
      const DiagramView::Edge& onward = next.edges[0];
      edge = {onward.to, cat(edge.label, "; ", next.name, ": ", onward.label),
              edge.probability * onward.probability, true};
    }
  }
}

// Children come before their parents, and stay so.
void drop_unreached(DiagramView& view) {
  std::vector<uint32_t> moved_to(view.nodes.size(), kNone);
  moved_to[0] = 0;
  for (const DiagramView::Entry& entry : view.entries) {
    if (entry.node != kNone) moved_to[entry.node] = 0;
  }
  for (size_t node = view.nodes.size(); node-- > 0;) {
    if (moved_to[node] == kNone) continue;
    for (const DiagramView::Edge& edge : view.nodes[node].edges) moved_to[edge.to] = 0;
  }
  std::vector<DiagramView::Node> kept;
  for (size_t node = 0; node < view.nodes.size(); ++node) {
    if (moved_to[node] == kNone) continue;
    moved_to[node] = static_cast<uint32_t>(kept.size());
    kept.push_back(std::move(view.nodes[node]));
    for (DiagramView::Edge& edge : kept.back().edges) edge.to = moved_to[edge.to];
  }
  view.nodes = std::move(kept);
  for (DiagramView::Entry& entry : view.entries) {
    if (entry.node != kNone) entry.node = moved_to[entry.node];
  }
}

}  // namespace

DiagramView view_diagram(const Calculation& calculation, const Target& target, size_t max_nodes,
                         const Budget& budget) {
  const Ground& ground = calculation.ground();
  ground.solver.solve(ground.goals_of(target.terms), {kDiagram}, kAnyWork, budget);
  DiagramView view{{{"failed", false, {}}}, {}};
  Viewer viewer(ground.model, calculation.valuation(), max_nodes, budget, view);
  for (const TermId id : target.terms) {
    const Term& term = ground.problem.terms[id];
    const std::optional<Solver::Location> at = ground.solver.find(term.formula, kDiagram);
    if (!at) ground.solver.setback(term.formula, kDiagram).stop.raise();
    with_stack_for(2 * ground.instances.size(), [&] {
      const uint32_t node = viewer.add(*at->solution, at->root);
      view.entries.push_back({term.origin, calculation.factor_of(id), node});
    });
  }
  chain_macro_edges(view);
  drop_unreached(view);
  return view;
}

}  // namespace ftbdd

// Graphviz's language. Nodes are numbered, so that a name only ever stands in a label.
#include <algorithm>

#include "model/resolve.hpp"
#include "report/escape.hpp"
#include "report/report.hpp"
#include "report/summary.hpp"

namespace ftbdd {
namespace {

// Graphviz refuses a string of more than 16 kB.
constexpr size_t kLineWidth = 32;
constexpr size_t kMostLines = 16;

std::string label(std::initializer_list<std::string_view> paragraphs) {
  std::vector<std::string> lines;
  for (const std::string_view paragraph : paragraphs) {
    for (const std::string& line : report::wrap(paragraph, kLineWidth, kMostLines)) {
      lines.push_back(report::dot_text(line));
    }
  }
  return cat("label=\"", join(lines, "\\n"), '"');
}

void begin_graph(Output& out, std::string_view name) {
  out.write("digraph ", name, " {\n  ordering=out;\n  node [fontname=Helvetica, fontsize=11];\n",
            "  edge [fontname=Helvetica, fontsize=10];\n");
}

std::string attributes_of(const Event& event) {
  if (event.kind == EventKind::kBasic) return label({event.name, event.label}) + ", shape=ellipse";
  const std::string text = label({event.name, event.label, report::logic_of(event)});
  return text + (event.kind == EventKind::kHouse ? ", shape=house" : ", shape=box");
}

std::vector<EventId> roots_of(const Model& model, std::string_view gate) {
  if (gate.empty()) return top_gates(model);
  const EventId found = model.events.find(gate);
  if (found == kNone) {
    fail(FTBDD_ERROR_NOT_FOUND, "there is no gate '", gate, "'.",
         suggestion(gate, model.events.names()));
  }
  return {found};
}

}  // namespace

void write_tree_dot(const Model& model, std::string_view gate, const Sink& sink) {
  std::vector<EventId> queue = roots_of(model, gate);
  std::vector<bool> queued(model.events.size());
  for (const EventId root : queue) queued[root] = true;
  Output out(sink);
  begin_graph(out, "fault_tree");
  out.write("  edge [arrowhead=none];\n");
  for (size_t next = 0; next < queue.size(); ++next) {
    const EventId id = queue[next];
    out.write("  e", id, " [", attributes_of(model.events[id]), "];\n");
    for (const Argument& argument : model.events[id].arguments) {
      out.write("  e", id, " -> e", argument.event,
                argument.negated ? " [label=\"NOT\", arrowhead=odot]" : "", ";\n");
      if (!queued[argument.event]) queue.push_back(argument.event);
      queued[argument.event] = true;
    }
  }
  out.write("}\n");
  out.flush();
}

void write_diagram_dot(const DiagramView& diagram, const Sink& sink) {
  Output out(sink);
  begin_graph(out, "diagram");
  for (size_t i = 0; i < diagram.entries.size(); ++i) {
    const DiagramView::Entry& entry = diagram.entries[i];
    const std::string factor = entry.factor == 1 ? "" : "x " + report::plain(entry.factor, 6);
    out.write("  s", i, " [",
              label({entry.origin, factor, entry.node == kNone ? "never fails" : ""}),
              ", shape=plaintext];\n");
    if (entry.node != kNone) out.write("  s", i, " -> n", entry.node, ";\n");
  }
  out.write("  n0 [label=\"failed\", shape=box, style=filled, fillcolor=mistyrose];\n");
  for (size_t id = 1; id < diagram.nodes.size(); ++id) {
    const DiagramView::Node& node = diagram.nodes[id];
    out.write("  n", id, " [", label({node.name}), node.is_group ? ", peripheries=2" : "", "];\n");
    for (const DiagramView::Edge& edge : node.edges) {
      std::string_view style = edge.label == "0" ? "dashed" : "solid";
      if (edge.is_macro) style = "bold";
      out.write("  n", id, " -> n", edge.to, " [",
                label({edge.label, "p = " + format_general(edge.probability, 6)}),
                ", style=", style, "];\n");
    }
  }
  out.write("}\n");
  out.flush();
}

}  // namespace ftbdd

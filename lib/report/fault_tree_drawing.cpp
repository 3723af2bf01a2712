#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "report/drawings.hpp"
#include "report/summary.hpp"

namespace ftbdd::report {
namespace {

constexpr size_t kMostDrawings = 5;
constexpr size_t kMostColumns = 8;
constexpr size_t kMostLevels = 4;
constexpr double kColumnWidth = kPageWidth / kMostColumns;
constexpr double kBoxWidth = kColumnWidth - 6;
constexpr double kTextWidth = kBoxWidth - 3;
constexpr double kLineHeight = 11.5;
constexpr double kSymbolHeight = 28;
constexpr double kBelowBox = 62;  // the symbol, and the rail to the next level

// Outlines that start from the middle of their top.
constexpr std::string_view kAnd = "a14 14 0 0 1 14 14v14h-28v-14a14 14 0 0 1 14-14z";
constexpr std::string_view kOr = "q15 8 14 28q-14-10-28 0q-1-20 14-28z";
constexpr std::string_view kXorArc = "m-14 32q14-10 28 0";
constexpr std::string_view kOtherGate = "h18l7 14-7 14h-36l-7-14 7-14z";
constexpr std::string_view kHouse = "l18 10v16h-36v-16z";
constexpr std::string_view kTransfer = "l14 24h-28z";

using Values = std::map<std::string_view, double>;

// Only what the analysis itself found: the model's own numbers may have been overridden.
Values values_under(const Result* result) {
  Values values;
  if (result == nullptr) return values;
  if (result->importance) {
    for (const Importance& row : *result->importance) values[row.name] = row.probability;
  }
  if (!result->exact) return values;
  if (result->gates) {
    for (const NamedValue& gate : *result->gates) values[gate.name] = gate.value;
  }
  values[result->name] = result->value;
  return values;
}

// Looks through unnamed gates that only pass their one input on.
Argument substance_of(const Model& model, Argument argument) {
  while (argument.event != kNone) {
    const Event& event = model.events[argument.event];
    const bool negates = event.connective == Connective::kNot;
    const bool passes = event.connective == Connective::kAnd || event.connective == Connective::kOr;
    if (!event.name.empty() || event.arguments.size() != 1 || !(negates || passes)) break;
    argument = {event.arguments[0].event,
                (argument.negated != negates) != event.arguments[0].negated};
  }
  return argument;
}

// A hint at what an unnamed gate is about.
std::string_view first_name_under(const Model& model, const Event& gate) {
  const Event* event = &gate;
  while (event->name.empty() && !event->arguments.empty()) {
    const auto named = std::ranges::find_if(event->arguments, [&](Argument argument) {
      return model.events[argument.event].kind == EventKind::kBasic;
    });
    event = &model.events[(named == event->arguments.end() ? event->arguments[0] : *named).event];
  }
  return event->name;
}

class FaultTreeDrawing {
 public:
  // `developed` holds the gates whose arguments some drawing already shows.
  FaultTreeDrawing(const Model& model, EventId root, Values values, std::set<EventId>& developed)
      : model_(model), values_(std::move(values)) {
    nodes_.push_back({.argument = {root}});
    for (size_t index = 0; index < nodes_.size(); ++index) develop(index, developed);
    place();
    for (const Node& node : nodes_) draw(node);
    figure_.svg = svg_.finish(kColumnWidth * static_cast<double>(columns_), tops_.back() - 26,
                              "Fault tree under " + model.events[root].name);
  }

  const Figure& figure() const { return figure_; }
  const std::vector<EventId>& transfers() const { return transfers_; }

 private:
  struct Node {
    Argument argument{};  // without an event, it stands for `hidden` further arguments
    size_t hidden = 0;
    size_t level = 0;
    size_t first_child = 0;
    size_t children = 0;
    size_t columns = 1;
    size_t left = 0;
    double x = 0;
  };
  struct Line {
    std::string text;
    std::string_view style;
  };

  // Level by level, while the leaves fit the page. Only the top gate may show part of its inputs.
  void develop(size_t index, std::set<EventId>& developed) {
    const Node node = nodes_[index];
    if (node.argument.event == kNone) return;
    const std::vector<Argument>& arguments = model_.events[node.argument.event].arguments;
    if (arguments.empty()) return;
    const bool fits = columns_ + arguments.size() - 1 <= kMostColumns &&
                      node.level + 1 < kMostLevels && !developed.contains(node.argument.event);
    if (index > 0 && !fits) return transfers_.push_back(node.argument.event);
    if (!model_.events[node.argument.event].name.empty()) developed.insert(node.argument.event);
    const size_t count = std::min(arguments.size(), kMostColumns);
    nodes_[index].first_child = nodes_.size();
    nodes_[index].children = count;
    for (size_t i = 0; i < count; ++i) {
      nodes_.push_back({.argument = substance_of(model_, arguments[i]), .level = node.level + 1});
    }
    if (count < arguments.size()) {
      nodes_.back() = {.hidden = arguments.size() - count + 1, .level = node.level + 1};
    }
    columns_ += count - 1;
  }

  std::span<Node> children_of(const Node& node) {
    return std::span(nodes_).subspan(node.first_child, node.children);
  }

  void place() {
    for (size_t index = nodes_.size(); index-- > 0;) {
      Node& node = nodes_[index];
      if (node.children > 0) node.columns = 0;
      for (const Node& child : children_of(node)) node.columns += child.columns;
    }
    heights_.resize(nodes_.back().level + 1);
    for (const Node& node : nodes_) {
      size_t left = node.left;
      for (Node& child : children_of(node)) child.left = std::exchange(left, left + child.columns);
      const double height = 9 + kLineHeight * static_cast<double>(lines_of(node).size());
      heights_[node.level] = std::max(heights_[node.level], height);
    }
    for (size_t index = nodes_.size(); index-- > 0;) {
      Node& node = nodes_[index];
      const std::span<Node> children = children_of(node);
      node.x = children.empty()
                   ? kColumnWidth * (static_cast<double>(node.left) + 0.5)
                   : (children[(node.children - 1) / 2].x + children[node.children / 2].x) / 2;
    }
    for (const double height : heights_) tops_.push_back(tops_.back() + height + kBelowBox);
  }

  std::vector<Line> lines_of(const Node& node) const {
    if (node.hidden > 0) return {{cat(node.hidden, " more inputs"), "small soft mid"}};
    const Event& event = model_.events[node.argument.event];
    std::vector<Line> lines;
    if (node.argument.negated) lines.push_back({"NOT", "small strong bad mid"});
    if (event.name.empty()) {
      const std::string_view hint = node.children == 0 ? first_name_under(model_, event) : "";
      const std::string_view what = event.arguments.empty() ? "constant" : "unnamed gate";
      lines.push_back({cat(what, hint.empty() ? "" : " over"), "small soft mid"});
      for (std::string& line : fit(hint, kTextWidth, 2, kSmallSize))
        lines.push_back({std::move(line), "small soft mid"});
    }
    for (std::string& line : fit(event.name, kTextWidth, 3, kBolder * kSmallSize)) {
      lines.push_back({std::move(line), "small strong mid"});
    }
    for (std::string& line : fit(event.label, kTextWidth, 4, kSmallSize)) {
      lines.push_back({std::move(line), "small mid"});
    }
    if (const auto found = values_.find(event.name); found != values_.end()) {
      if (!std::isnan(found->second))
        lines.push_back({scientific(found->second, 3), "small value mid"});
    }
    return lines;
  }

  void draw(const Node& node) {
    const double top = tops_[node.level];
    const double bottom = top + heights_[node.level];
    const std::span<Node> children = children_of(node);
    const double rail = bottom + kBelowBox - 13;
    if (node.hidden == 0)
      svg_.line({{node.x, bottom}, {node.x, children.empty() ? bottom + 7 : rail}}, "wire");
    if (!children.empty())
      svg_.line({{children.front().x, rail}, {children.back().x, rail}}, "wire");
    for (const Node& child : children) svg_.line({{child.x, rail}, {child.x, rail + 13}}, "wire");
    const Event* event = node.hidden > 0 ? nullptr : &model_.events[node.argument.event];
    svg_.begin_tip(
        event != nullptr ? cat(event->name, event->label.empty() ? "" : ": ", event->label) : "");
    svg_.rectangle(
        {node.x - kBoxWidth / 2, top}, kBoxWidth, bottom - top,
        event == nullptr ? "box absent" : (event->arguments.empty() ? "box" : "box gate"));
    const std::vector<Line> lines = lines_of(node);
    double y = (top + bottom - kLineHeight * static_cast<double>(lines.size())) / 2 - 2.5;
    for (const Line& line : lines) svg_.text({node.x, y += kLineHeight}, line.text, line.style);
    if (event != nullptr) draw_symbol(*event, !children.empty(), {node.x, bottom + 7});
    svg_.end_tip();
  }

  void draw_symbol(const Event& event, bool is_developed, Point top) {
    if (event.kind == EventKind::kBasic) return svg_.circle({top.x, top.y + 12}, 12, "symbol");
    if (event.kind == EventKind::kGate && !is_developed)
      return svg_.shape(top, kTransfer, "symbol");
    const Connective connective = event.connective;
    std::string_view outline = kOtherGate;
    if (connective == Connective::kAnd || connective == Connective::kNand) outline = kAnd;
    const bool is_xor = connective == Connective::kXor;
    if (connective == Connective::kOr || connective == Connective::kNor || is_xor) outline = kOr;
    if (connective == Connective::kAtLeast && logic_of(event).size() <= 4) outline = kOr;
    if (event.kind == EventKind::kHouse) outline = kHouse;
    svg_.shape(top, outline, event.kind == EventKind::kHouse ? "symbol" : "symbol gate");
    if (is_xor) svg_.shape(top, kXorArc, "wire");
    if (connective == Connective::kNand || connective == Connective::kNor) {
      svg_.circle({top.x, top.y - 3}, 3, "symbol");
    }
    const double baseline = outline == kOtherGate ? kSymbolHeight / 2 + 3 : 20;
    svg_.text({top.x, top.y + baseline}, logic_of(event), "tiny mid");
  }

  const Model& model_;
  Values values_;
  std::vector<Node> nodes_;  // level by level
  std::vector<EventId> transfers_;
  size_t columns_ = 1;
  std::vector<double> heights_;  // of the boxes of each level
  std::vector<double> tops_{1};
  Svg svg_;
  Figure figure_;
};

}  // namespace

Drawings draw_fault_trees(const Results& results) {
  const Model& model = *results.model;
  std::vector<std::pair<EventId, const Result*>> queue;
  std::set<EventId> queued;
  const auto add = [&](EventId event, const Result* result) {
    if (event == kNone || model.events[event].kind != EventKind::kGate) return;
    if (queued.insert(event).second) queue.emplace_back(event, result);
  };
  std::set<std::string_view> trees;
  for (const Result* result : largest_first(list_of(results.results))) {
    add(result->event, result);
    if (result->initiator != kNone) trees.insert(model.initiators[result->initiator].tree);
  }
  // The gates of each functional event, in the order in which the event tree asks them.
  for (const EventTree& tree : model.event_trees) {
    if (!trees.contains(tree.name)) continue;
    std::multimap<std::string_view, EventId> collected;
    for (const Step& fork : model.steps) {
      if (fork.kind != StepKind::kFork || fork.tree != tree.name) continue;
      for (const StepId path : fork.children) {
        for (const StepId id : model.steps[path].children) {
          if (model.steps[id].kind != StepKind::kCollectFormula) continue;
          collected.emplace(fork.name, substance_of(model, model.steps[id].formula).event);
        }
      }
    }
    for (const Definition& event : tree.functional_events) {
      const auto range = collected.equal_range(event.name);
      for (auto entry = range.first; entry != range.second; ++entry) add(entry->second, nullptr);
    }
  }

  Drawings drawings;
  std::set<EventId> developed;
  size_t undrawn = 0;
  for (size_t next = 0; next < queue.size(); ++next) {
    const EventId root = queue[next].first;
    const Result* result = queue[next].second;
    if (developed.contains(root)) continue;
    if (drawings.items.size() == kMostDrawings) {
      ++undrawn;
      continue;
    }
    const FaultTreeDrawing drawing(model, root, values_under(result), developed);
    const Event& gate = model.events[root];
    drawings.items.push_back(
        {gate.name.empty() ? "A formula" : gate.name, gate.label, drawing.figure()});
    for (const EventId transfer : drawing.transfers()) {
      if (!model.events[transfer].name.empty()) add(transfer, result);
    }
  }
  if (undrawn > 0) {
    drawings.left_out = cat("Not drawn: ", counted(undrawn, "more gate"),
                            " at these levels, and all below. The DOT export has whole trees.");
  }
  return drawings;
}

}  // namespace ftbdd::report

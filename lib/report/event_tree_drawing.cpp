#include <algorithm>
#include <map>
#include <set>

#include "report/drawings.hpp"
#include "report/summary.hpp"

namespace ftbdd::report {
namespace {

constexpr size_t kMostEventTrees = 3;
constexpr size_t kMostPaths = 40;
constexpr size_t kMostDepth = 64;  // which also bounds the recursion
constexpr double kRowHeight = 22;
constexpr double kEndWidth = 162;  // for a sequence's name and value
constexpr double kRemarkWidth = 190;
constexpr double kWideColumn = 72;  // has room for level text

// The first fork, sequence or link that walking `start` is sure to reach; kNone if there is none.
StepId next_turn(const Model& model, StepId start) {
  std::vector<StepId> pending{start};
  std::set<StepId> seen;
  while (!pending.empty()) {
    const StepId id = pending.back();
    pending.pop_back();
    if (id == kNone || !seen.insert(id).second) continue;
    const Step& step = model.steps[id];
    switch (step.kind) {
      case StepKind::kFork:
      case StepKind::kSequence:
      case StepKind::kLink: return id;
      case StepKind::kBranch: pending.push_back(model.branches[step.target].body); break;
      case StepKind::kRule: pending.push_back(model.rules[step.target].body); break;
      case StepKind::kBlock:
      case StepKind::kPath:
        pending.insert(pending.end(), step.children.rbegin(), step.children.rend());
        break;
      default: break;
    }
  }
  return kNone;
}

bool is_state(std::string state, std::string_view word) {
  for (char& c : state) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return state == word;
}

std::string cut_to(std::string_view text, double width) { return join(fit(text, width, 1), ""); }

class EventTreeDrawing {
 public:
  EventTreeDrawing(const Results& results, uint32_t initiator, uint32_t tree)
      : model_(*results.model),
        tree_(model_.event_trees[tree]),
        initiator_(model_.initiators[initiator]) {
    for (const Result& result : results.results) {
      if (result.initiator == initiator) values_[result.sequence] = &result;
    }
    is_linked_ = model_.event_trees.find(initiator_.tree) != tree;
    grow(tree_.initial_state, kNone, 0);
    choose_columns();
    draw_headings();
    for (const Node& node : nodes_) draw(node);
    figure_ = {svg_.finish(forks_end() + end_width_, y_of(rows_), "Event tree " + tree_.name),
               caption()};
  }

  const Figure& figure() const { return figure_; }
  const std::vector<uint32_t>& linked_trees() const { return linked_; }

 private:
  // A stretch of a path, from a fork or from the start, to the next fork or to an end.
  struct Node {
    uint32_t parent;
    StepId path;
    StepId turn;
    size_t row;
    bool forks = false;
    size_t column = 0;  // of its fork, from 1
  };

  void grow(StepId path, uint32_t parent, size_t depth) {
    const auto index = static_cast<uint32_t>(nodes_.size());
    const StepId turn = next_turn(model_, path);
    nodes_.push_back({parent, path, turn, rows_});
    const bool is_fork = turn != kNone && model_.steps[turn].kind == StepKind::kFork;
    if (!is_fork || model_.steps[turn].tree != tree_.name || depth == kMostDepth) {
      if (is_sequence(turn)) ++endings_[model_.steps[turn].target];
      if (!remark_at(turn).empty()) end_width_ = kEndWidth + kRemarkWidth;
      ++rows_;
      return;
    }
    nodes_[index].forks = true;
    for (const StepId child : model_.steps[turn].children) {
      cut_short_ = cut_short_ || rows_ == kMostPaths;
      if (!cut_short_) grow(child, index, depth + 1);
    }
  }

  bool is_sequence(StepId step) const {
    return step != kNone && model_.steps[step].kind == StepKind::kSequence;
  }

  // The tree in which a path goes on after its last turn, if any.
  uint32_t transfer_at(StepId turn) const {
    if (is_sequence(turn))
      turn = next_turn(model_, model_.sequences[model_.steps[turn].target].body);
    const bool links = turn != kNone && model_.steps[turn].kind == StepKind::kLink;
    return links ? model_.steps[turn].target : kNone;
  }

  std::string remark_at(StepId turn) const {
    if (turn == kNone) return "depends on a condition";
    if (const uint32_t tree = transfer_at(turn); tree != kNone) {
      return "continues in " + model_.event_trees[tree].name;
    }
    return is_sequence(turn) ? model_.sequences[model_.steps[turn].target].label : "forks further";
  }

  // The functional event for the next column: the first declared that some path has come to, and
  // if possible one that no path comes to later, which would take a second column.
  const Definition* next_heading() const {
    std::set<std::string_view> ready;
    std::set<std::string_view> later;
    for (const Node& node : nodes_) {
      if (!node.forks || node.column > 0) continue;
      (is_ready(node) ? ready : later).insert(model_.steps[node.turn].name);
    }
    const Definition* first = nullptr;
    for (const Definition& event : tree_.functional_events) {
      if (!ready.contains(event.name)) continue;
      if (!later.contains(event.name)) return &event;
      if (first == nullptr) first = &event;
    }
    return first;
  }

  bool is_ready(const Node& node) const {
    return node.column == 0 && (node.parent == kNone || nodes_[node.parent].column > 0);
  }

  void choose_columns() {
    while (const Definition* event = next_heading()) {
      headings_.push_back(event);
      // Children first, so that none joins its parent's column.
      for (size_t index = nodes_.size(); index-- > 0;) {
        Node& node = nodes_[index];
        if (node.forks && is_ready(node) && model_.steps[node.turn].name == event->name) {
          node.column = headings_.size();
        }
      }
    }
    const auto columns = static_cast<double>(headings_.size() + 1);
    column_width_ = std::clamp((kPageWidth - 1 - end_width_) / columns, 18.0, 130.0);
    top_ = is_wide() ? 62 : 140;
  }

  bool is_wide() const { return column_width_ >= kWideColumn; }
  double x_of(size_t column) const { return 1 + column_width_ * static_cast<double>(column); }
  double y_of(size_t row) const { return top_ + kRowHeight * static_cast<double>(row + 1) - 4; }
  double forks_end() const { return x_of(headings_.size() + 1); }

  void draw_heading(size_t column, const Definition& event) {
    const double middle = x_of(column) + column_width_ / 2;
    svg_.begin_tip(cat(event.name, event.label.empty() ? "" : ": ", event.label));
    svg_.rectangle({x_of(column), 1}, column_width_, top_ - 1, "head");
    if (is_wide()) {
      double y = 3;
      for (const std::string& line : fit(event.name, column_width_ - 4, 2, kBolder * kTextSize)) {
        svg_.text({middle, y += 13}, line, "strong mid");
      }
      for (const std::string& line : fit(event.label, column_width_ - 4, y > 20 ? 2 : 3)) {
        svg_.text({middle, y += 13}, line, "soft mid");
      }
    } else {
      const std::vector<std::string> lines = fit(event.name, top_ - 10, column_width_ < 28 ? 1 : 2);
      double x = middle - 2 - 6 * static_cast<double>(lines.size());
      for (const std::string& line : lines) svg_.text({x += 12, top_ - 6}, line, "plain", -90);
    }
    svg_.end_tip();
  }

  void draw_headings() {
    for (size_t column = 1; column <= headings_.size() + 1; ++column) {
      svg_.line({{x_of(column), top_}, {x_of(column), y_of(rows_) - kRowHeight / 2}}, "grid");
    }
    draw_heading(0, is_linked_ ? Definition{.name = "Transfer"} : Definition(initiator_));
    for (size_t i = 0; i < headings_.size(); ++i) draw_heading(i + 1, *headings_[i]);
    svg_.text({forks_end() + 8, top_ - 8}, "Sequence", "strong");
    svg_.text({forks_end() + 150, top_ - 8}, "Value", "strong end");
  }

  void draw(const Node& node) {
    const Point end{node.forks ? x_of(node.column) : forks_end(), y_of(node.row)};
    if (node.parent == kNone) {
      svg_.line({{1, end.y}, end}, "branch");
    } else {
      const Node& fork = nodes_[node.parent];
      const Point start{x_of(fork.column), end.y};
      svg_.line({{start.x, y_of(fork.row)}, start, end}, "branch");
      draw_state(fork, model_.steps[node.path].name, start);
    }
    if (!node.forks) draw_end(node, end);
  }

  void draw_state(const Node& fork, const std::string& state, Point start) {
    const std::string& event = model_.steps[fork.turn].name;
    if (!is_wide() && is_state(state, "bypass")) return;
    const bool fails = is_state(state, "failure");
    svg_.begin_tip(cat(event, ": ", state));
    if (!is_wide() && (fails || is_state(state, "success"))) {
      svg_.circle({start.x + column_width_ / 2, start.y}, 3.5, fails ? "fails" : "works");
      has_dots_ = true;
    } else {
      svg_.text({start.x + 5, start.y - 5}, cut_to(state, column_width_ - 7),
                fails ? "bad" : "soft");
    }
    svg_.end_tip();
  }

  void draw_end(const Node& node, Point end) {
    const auto write = [&](double offset, std::string_view text, std::string_view style) {
      svg_.text({end.x + offset, end.y + 4}, text, style);
    };

    if (is_sequence(node.turn)) {
      const uint32_t id = model_.steps[node.turn].target;
      const Routine& sequence = model_.sequences[id];
      svg_.begin_tip(cat(sequence.name, sequence.label.empty() ? "" : ": ", sequence.label));
      write(8, cut_to(sequence.name, 86 / kBolder), "strong");
      svg_.end_tip();
      if (const auto found = values_.find(id); found != values_.end()) {
        const bool rough = accuracy_of(*found->second) == "approximate";
        write(150, cat(rough ? "~" : "", scientific(found->second->value, 3)), "plain end");
        if (endings_[id] > 1) write(151, "*", "plain");
        has_rough_ = has_rough_ || rough;
        has_shared_ = has_shared_ || endings_[id] > 1;
      }
    }
    if (const uint32_t tree = transfer_at(node.turn); tree != kNone) linked_.push_back(tree);
    write(kEndWidth, cut_to(remark_at(node.turn), kRemarkWidth), "soft");
  }

  std::string caption() const {
    return cat(has_dots_ ? "An open dot is a success, a filled one a failure; without a dot the "
                           "question is not asked. "
                         : "",
               has_rough_ ? "~ marks an approximate value. " : "",
               has_shared_ ? "* marks the sum over several paths to one sequence. " : "",
               is_linked_ ? "Values are summed over every transfer into this tree. " : "",
               cut_short_ ? cat("Only the first ", kMostPaths, " paths are drawn.") : "");
  }

  const Model& model_;
  const EventTree& tree_;
  const Initiator& initiator_;
  std::map<uint32_t, const Result*> values_;  // by sequence
  std::map<uint32_t, size_t> endings_;        // how many drawn paths end in each sequence
  std::vector<Node> nodes_;                   // parents first
  std::vector<const Definition*> headings_;
  std::vector<uint32_t> linked_;
  size_t rows_ = 0;
  double column_width_ = 0;
  double end_width_ = kEndWidth;
  double top_ = 0;
  bool is_linked_ = false;
  bool cut_short_ = false;
  bool has_dots_ = false;
  bool has_rough_ = false;
  bool has_shared_ = false;
  Svg svg_;
  Figure figure_;
};

}  // namespace

Drawings draw_event_trees(const Results& results) {
  const Model& model = *results.model;
  using Use = std::pair<uint32_t, uint32_t>;  // an initiator and a tree
  std::vector<Use> queue;
  std::set<Use> queued;
  const auto add = [&](uint32_t initiator, uint32_t tree) {
    if (tree != kNone && queued.emplace(initiator, tree).second)
      queue.emplace_back(initiator, tree);
  };
  for (const Result* result : largest_first(list_of(results.results))) {
    if (result->initiator == kNone) continue;
    add(result->initiator, model.event_trees.find(model.initiators[result->initiator].tree));
  }
  Drawings drawings;
  for (size_t next = 0; next < std::min(queue.size(), kMostEventTrees); ++next) {
    const Use use = queue[next];
    const EventTreeDrawing drawing(results, use.first, use.second);
    const EventTree& tree = model.event_trees[use.second];
    const std::string& initiator = model.initiators[use.first].name;
    drawings.items.push_back({initiator == tree.name ? tree.name : cat(initiator, ": ", tree.name),
                              tree.label, drawing.figure()});
    for (const uint32_t linked : drawing.linked_trees()) add(use.first, linked);
  }
  if (queue.size() > kMostEventTrees) {
    drawings.left_out = cat("Not drawn: at least ",
                            counted(queue.size() - kMostEventTrees, "more event tree"), '.');
  }
  return drawings;
}

}  // namespace ftbdd::report

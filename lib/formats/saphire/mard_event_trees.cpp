#include "formats/saphire/mard_event_trees.hpp"

#include <algorithm>

#include "model/apply_overlays.hpp"

namespace ftbdd::mard {

EventTrees::EventTrees(const Project& project, FaultTrees& fault_trees)
    : project_(project), model_(project.model), fault_trees_(fault_trees) {
  read_sequences();
  for (const Record& record : project.records("SQL")) read_logic(record);
}

void EventTrees::read_sequences() {
  std::optional<double> cutoff;
  Place of_cutoff;
  for (const Record& record : project_.records("SQA")) {
    for (const Line& line : record.lines) {
      const Row row(model_, record, line);
      if (record.names.empty()) model_.reject(record.head.place, "expected PROJECT, EVENT TREE");
      trees_[record.names[0]][row.name()] = {
          line.place, {}, row.text("End State Name"), row.text("Def Flags")};
      if (!row.text("Def Flags").empty()) read_flag_set(row.text("Def Flags"), line.place);
      const std::optional<double> own = row.find_number("ProCut");
      if (!own || *own <= 0 || (cutoff && *cutoff <= *own)) continue;
      cutoff = own;
      of_cutoff = line.place;
    }
  }
  if (cutoff) adopt_truncation(model_, of_cutoff, cutoff, {});
}

void EventTrees::read_logic(const Record& record) {
  const Place place = record.head.place;
  if (record.names.size() < 2) model_.reject(place, "expected PROJECT, EVENT TREE, SEQUENCE =");
  const auto found = trees_[record.names[0]].find(record.names[1]);
  const std::string name = cat(record.names[0], ':', record.names[1]);
  if (found == trees_[record.names[0]].end())
    model_.reject(place, "sequence ", name, " is not in the SQA file, which may be cut off");
  std::vector<std::string_view> logic;
  for (const Line& line : record.lines) std::ranges::copy(line.words(), std::back_inserter(logic));
  if (logic.empty() || logic.back() != ".")
    model_.reject(place, "sequence ", name, " does not end with '.': the file is cut off");
  logic.pop_back();
  if (std::ranges::count(logic, "+") > 0)
    refuse(model_, place, "sequence ", name, " has alternatives, which are not supported");
  project_.meter.hold(footprint_of(logic));
  found->second.logic = std::move(logic);
  found->second.place = place;
}

void EventTrees::read_flag_set(std::string_view name, Place used_at) {
  if (flag_sets_.contains(name)) return;
  if (change_sets_.empty()) change_sets_ = project_.records("CSI");
  const auto found = std::ranges::find_if(change_sets_, [&](const Record& each) {
    return !each.names.empty() && each.names[0] == name;
  });
  if (found == change_sets_.end())
    model_.reject(used_at, "the flag set '", name, "' is not in the CSI file");
  std::vector<Flag>& flags = flag_sets_[name];
  bool is_of_classes = false;
  for (const Line& line : found->lines) {
    if (line.text[0] == '^') {
      is_of_classes = line.text.starts_with("^CLASS");
      continue;
    }
    const std::vector<std::string_view> cells = line.cells();
    if (is_of_classes || cells.size() < 2 || (cells[1] != "T" && cells[1] != "F")) {
      refuse(model_, line.place, "the flag set '", name,
             "' may only make single events true (T) or false (F)");
    }
    flags.push_back({cells[0], cells[1] == "T", line.place});
    fault_trees_.expect_flag_on(cells[0]);
  }
  if (!is_of_classes && !found->is_closed)
    model_.reject(found->head.place, "the flag set '", name, "' is cut off");
}

StepId EventTrees::after_flags(std::string_view flag_set, StepId first, const std::string& tree) {
  if (flag_set.empty()) return first;
  Step block{.place = model_.steps[first].place, .tree = tree};
  for (const auto& [event, state, place] : flag_sets_.at(flag_set)) {
    block.children.push_back(model_.add(Step{.kind = StepKind::kSetGate,
                                             .place = place,
                                             .tree = tree,
                                             .formula = {model_.add_constant(state)},
                                             .event = fault_trees_.refer(event, place)}));
  }
  block.children.push_back(first);
  return model_.add(std::move(block));
}

void EventTrees::add_event_tree(const Row& row) {
  const auto found = trees_.find(row.name());
  if (found == trees_.end())
    return model_.warn(row.place(), "event tree '", row.name(),
                       "' has no sequences, and is left out");
  EventTree tree{project_.define(row.name(), row.place(), "ETD")};
  std::vector<TopEvent> tops;
  std::map<std::string_view, uint32_t> numbers;
  std::map<std::string_view, std::vector<ListedSequence>> by_flag_set;
  for (const auto& [name, sequence] : found->second) {
    if (!sequence.logic)
      model_.reject(sequence.place, "sequence ", tree.name, ':', name,
                    " is not in the SQL file, which may be cut off");
    ListedSequence listed{std::string(name), sequence.place};
    for (const std::string_view word : *sequence.logic) {
      const std::string_view top = word.substr(word[0] == '/' ? 1 : 0);
      const auto [entry, is_new] = numbers.try_emplace(top, tops.size());
      if (is_new) tops.push_back(fault_trees_.top_named(top, sequence.place));
      listed.entries.push_back({entry->second, word[0] == '/'});
    }
    const Routine routine{{listed.name, sequence.place}, tree.name};
    model_.add_sequence(routine);
    if (!sequence.end_state.empty()) {
      add_to_end_state(model_, std::string(sequence.end_state), tree.name, routine, sequence.place);
      model_.consequences[model_.consequences.find(sequence.end_state)].label =
          project_.label(sequence.end_state, "ESD");
    }
    by_flag_set[sequence.flag_set].push_back(std::move(listed));
  }
  Ticker ticker(project_.meter.budget());
  std::vector<StepId> starts;
  for (const auto& [flag_set, sequences] : by_flag_set) {
    starts.push_back(
        after_flags(flag_set, add_sequence_trie(model_, tree, tops, sequences, ticker), tree.name));
  }
  tree.initial_state = starts.size() == 1 ? starts[0] : add_alternatives(model_, tree, starts);
  Initiator initiator{{tree.name, row.place(), tree.label}, tree.name};
  initiator.event = fault_trees_.refer(row.text("Init Event"), row.place());
  model_.add(std::move(tree));
  model_.add(std::move(initiator));
  trees_.erase(found);
}

void EventTrees::add_to_model() {
  for (const Record& record : project_.records("ETA")) {
    for (const Line& line : record.lines) add_event_tree(Row(model_, record, line));
  }
  for (const auto& [name, sequences] : trees_) {
    model_.reject(sequences.begin()->second.place, "event tree '", name,
                  "' is not in the ETA file, which may be cut off");
  }
}

}  // namespace ftbdd::mard

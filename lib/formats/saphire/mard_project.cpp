#include <algorithm>
#include <cmath>

#include "formats/saphire/conventions.hpp"
#include "formats/saphire/mard.hpp"
#include "model/apply_overlays.hpp"

namespace ftbdd::mard {
namespace {

class ProjectReader {
 public:
  ProjectReader(Model& model, const Files& files, Meter& meter)
      : model_(model), files_(files), meter_(meter) {}

  void read() {
    refuse_rules();
    for (const char* extension : {"BED", "GTD", "FTD", "ETD", "ESD"}) read_labels(extension);
    const std::vector<Record> data = records("BEI");
    for (const Record& record : data) {
      for (const Line& line : record.lines) note_event(Row(model_, record, line));
    }
    for (const Record& tree : records("FTL")) note_gates(tree);
    refuse_lost_trees();
    read_sequences();
    for (const auto& [name, row] : events_) {
      if (!gates_.contains(name)) add_event(std::string(name), row);
    }
    for (const auto& [name, gate] : gates_) add_gate(name, gate);
    for (const Record& record : records("ETA")) {
      for (const Line& line : record.lines) add_event_tree(Row(model_, record, line));
    }
    for (const auto& [name, sequences] : trees_) {
      model_.reject(sequences.begin()->second.place, "event tree '", name,
                    "' is not in the ETA file, which may be cut off");
    }
    warn_of_tree_flags();
  }

 private:
  struct Gate {
    Place place;
    std::vector<std::string_view> words;  // its type, and its inputs
  };
  struct Sequence {
    Place place;
    std::optional<std::vector<std::string_view>> logic{};
    std::string_view end_state{};
    std::string_view flag_set{};
  };
  struct Flag {
    std::string_view event;
    bool state;
    Place place;
  };

  std::vector<Record> records(std::string_view extension) const {
    return records_of(files_, extension, model_, meter_);
  }

  void refuse_rules() const {
    for (const std::string_view extension :
         {"FTY", "SQY", "ETY", "FAY", "FAS", "SQP", "ETP", "FAP", "ETR"}) {
      for (const Record& record : records(extension)) {
        for (const Line& line : record.lines) {
          if (line.text[0] == '|') continue;
          refuse(model_, line.place, "SAPHIRE's ",
                 extension == "ETR"    ? "linkage"
                 : extension[2] == 'P' ? "partition"
                                       : "recovery",
                 " rules are not read. Empty this file, and state what it does in an overlay");
        }
      }
    }
  }

  void read_labels(std::string_view extension) {
    for (const Record& record : records(extension)) {
      for (const Line& line : record.lines) {
        const std::vector<std::string_view> cells = line.cells();
        if (cells.size() > 1 && !cells[1].empty()) labels_[{extension, cells[0]}] = cells[1];
      }
    }
  }

  Definition define(std::string_view name, Place place, std::string_view labelled_in) const {
    const auto label = labels_.find({labelled_in, name});
    return {std::string(name), place, std::string(label != labels_.end() ? label->second : "")};
  }

  void note_event(const Row& row) {
    const std::string_view analysis = row.text("Analysis Type");
    if (!analysis.empty() && analysis != "RANDOM") {
      refuse(model_, row.place(), "the analysis type ", excerpt(analysis),
             " is not supported; export the type RANDOM alone");
    }
    constexpr size_t kBytesPerRow = 640;  // its cells, and the names of their columns
    meter_.hold(kBytesPerRow);
    if (!events_.try_emplace(row.name(), row).second) {
      refuse(model_, row.place(), "event '", row.name(),
             "' has a second row; several phases are not supported");
    }
  }

  ExpressionId value_of(const Row& row) {
    const std::string_view type = row.text("FdT");
    const auto number = [&](std::string_view column) {
      return model_.add_number(row.number(column), row.place());
    };
    if (type == "1" || type == "N") return number("Prob");
    // A mission of 0 is the project's own, which SAPHIRE has applied.
    if (type == "C" || type == "R" || type == "S" || (type == "3" && row.number("Mission") == 0))
      return number("Calc. Prob");
    if (type != "3")
      refuse(model_, row.place(), "event '", row.name(), "' has the calculation type ",
             excerpt(type), ", which is not supported");
    const ExpressionId rate = number("Lambda");
    return model_.add(
        Expression{Operator::kExponential, {rate, number("Mission")}, 0, row.place()});
  }

  EventId add_event(std::string name, const Row& row) {
    meter_.tick();
    if (name == "<PASS>") return kNone;
    Event event{define(row.name(), row.place(), "BED")};
    if (const std::optional<bool> state = saphire::house_state(name, row.text("FdT"))) {
      event.kind = EventKind::kHouse;
      event.state = *state;
    } else {
      event.probability = value_of(row);
      event.initiator = row.text("Init") == "I";
      if (!row.text("UdT").empty())
        event.attributes.emplace_back(kUnreadDistribution, row.text("UdT"));
    }
    event.name = std::move(name);
    const bool is_flagged = flagged_.contains(row.name()) && !gates_.contains(row.name());
    const EventId id = model_.add(std::move(event));
    // Only a gate can be made a constant on one path.
    if (is_flagged)
      model_.add(Event{
          {stand_in(row.name()), row.place()}, EventKind::kGate, Connective::kOr, 0, 0, {{id}}});
    return id;
  }

  std::string stand_in(std::string_view name) const {
    return cat(name, flagged_.contains(name) && !gates_.contains(name) ? ".FLAGGED" : "");
  }

  EventId refer(std::string_view name, Place place) {
    if (name == "<PASS>") refuse(model_, place, "the event <PASS> is not supported in logic");
    if (!gates_.contains(name) && !events_.contains(name)) {
      model_.reject(place, '\'', name,
                    "' is in neither the FTL nor the BEI file: one of them may be cut off");
    }
    return model_.refer(stand_in(name), place);
  }

  void note_gates(const Record& tree) {
    if (tree.names.empty()) model_.reject(tree.head.place, "expected PROJECT, FAULT TREE =");
    if (!tree.is_closed)
      model_.reject(tree.head.place, "fault tree '", tree.names[0],
                    "' lacks its ^EOS: the file is cut off");
    fault_trees_.insert(tree.names[0]);
    std::vector<std::pair<std::string_view, Gate>> own;
    for (const Line& line : tree.lines) {
      const std::vector<std::string_view> words = line.words();
      if (words.size() < 2) model_.reject(line.place, "expected a gate, its type and its inputs");
      if (words[1] == "TRAN") {
        transfers_.emplace_back(words[0], line.place);
      } else if (words[1] == "CONT" && !own.empty() && own.back().first == words[0]) {
        own.back().second.words.insert(own.back().second.words.end(), words.begin() + 2,
                                       words.end());
      } else {
        own.push_back({words[0], {line.place, {words.begin() + 1, words.end()}}});
      }
    }
    for (const auto& [name, gate] : own) {
      meter_.hold(footprint_of(gate.words));
      if (gates_.try_emplace(name, gate).first->second.words != gate.words) {
        model_.reject(gate.place, "gate '", name, "' is defined again, with other logic");
      }
    }
  }

  void add_gate(std::string_view name, const Gate& written) {
    const std::string_view type = written.words[0];
    Event gate{define(name, written.place, labels_.contains({"FTD", name}) ? "FTD" : "GTD"),
               EventKind::kGate};
    for (const std::string_view input : std::span(written.words).subspan(1)) {
      meter_.tick();
      gate.arguments.push_back(
          {refer(input.substr(input[0] == '/' ? 1 : 0), written.place), input[0] == '/'});
    }
    if (gate.arguments.empty()) model_.reject(written.place, "gate '", name, "' has no inputs");
    if (type.find('/') != type.npos) {
      const std::optional<uint32_t> least = saphire::least_inputs(type, gate.arguments.size());
      if (!least) {
        model_.reject(written.place, "gate '", name, "': the type ", excerpt(type),
                      " does not fit its ", gate.arguments.size(), " inputs");
      }
      gate.connective = Connective::kAtLeast;
      gate.min = *least;
    } else if (type == "AND" || type == "OR" || type == "NAND" || type == "NOR") {
      gate.connective = *connective_named(lower_case(type));
    } else {
      refuse(model_, written.place, "gate '", name, "': the type ", excerpt(type),
             " is not supported");
    }
    model_.add(std::move(gate));
  }

  // A tree's own event would otherwise stand in for logic that has been lost.
  void require_tree(std::string_view name, Place place) const {
    if (fault_trees_.contains(name)) return;
    model_.reject(place, "fault tree '", name, "' is not in the FTL file, which may be cut off");
  }

  void refuse_lost_trees() const {
    for (const char* extension : {"FTD", "FTA"}) {
      for (const Record& record : records(extension)) {
        for (const Line& line : record.lines) require_tree(line.cells()[0], line.place);
      }
    }
    for (const auto& [name, place] : transfers_) {
      if (!gates_.contains(name))
        model_.reject(place, "the transfer '", name, "' leads to no gate: the file may be cut off");
    }
  }

  void read_sequences() {
    std::optional<double> cutoff;
    Place of_cutoff;
    for (const Record& record : records("SQA")) {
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
    for (const Record& record : records("SQL")) read_logic(record);
  }

  void read_logic(const Record& record) {
    const Place place = record.head.place;
    if (record.names.size() < 2) model_.reject(place, "expected PROJECT, EVENT TREE, SEQUENCE =");
    const auto found = trees_[record.names[0]].find(record.names[1]);
    const std::string name = cat(record.names[0], ':', record.names[1]);
    if (found == trees_[record.names[0]].end())
      model_.reject(place, "sequence ", name, " is not in the SQA file, which may be cut off");
    std::vector<std::string_view> logic;
    for (const Line& line : record.lines)
      std::ranges::copy(line.words(), std::back_inserter(logic));
    if (logic.empty() || logic.back() != ".")
      model_.reject(place, "sequence ", name, " does not end with '.': the file is cut off");
    logic.pop_back();
    if (std::ranges::count(logic, "+") > 0)
      refuse(model_, place, "sequence ", name, " has alternatives, which are not supported");
    meter_.hold(footprint_of(logic));
    found->second.logic = std::move(logic);
    found->second.place = place;
  }

  void read_flag_set(std::string_view name, Place used_at) {
    if (flag_sets_.contains(name)) return;
    if (change_sets_.empty()) change_sets_ = records("CSI");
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
      flagged_.insert(cells[0]);
    }
    if (!is_of_classes && !found->is_closed)
      model_.reject(found->head.place, "the flag set '", name, "' is cut off");
  }

  TopEvent top_named(std::string_view name, Place place) {
    require_tree(name, place);
    const EventId root = refer(name, place);
    const auto own = events_.find(name);
    const std::string_view flag = own != events_.end() ? own->second.text("PF") : "";
    if (!flag.empty() && asked_.insert(name).second)
      saphire::warn_of_process_flag(model_, own->second.place(), name, flag);
    return saphire::top_event({std::string(name), place}, root, flag, [&] {
      if (!gates_.contains(name)) return root;
      // The tree's gate has taken the name of its event.
      const std::string apart = cat(name, ".EVENT");
      if (model_.events.find(apart) == kNone) add_event(apart, own->second);
      return model_.refer(apart, place);
    });
  }

  StepId after_flags(std::string_view flag_set, StepId first, const std::string& tree) {
    if (flag_set.empty()) return first;
    Step block{.place = model_.steps[first].place, .tree = tree};
    for (const auto& [event, state, place] : flag_sets_.at(flag_set)) {
      block.children.push_back(model_.add(Step{.kind = StepKind::kSetGate,
                                               .place = place,
                                               .tree = tree,
                                               .formula = {model_.add_constant(state)},
                                               .event = refer(event, place)}));
    }
    block.children.push_back(first);
    return model_.add(std::move(block));
  }

  void add_event_tree(const Row& row) {
    const auto found = trees_.find(row.name());
    if (found == trees_.end())
      return model_.warn(row.place(), "event tree '", row.name(),
                         "' has no sequences, and is left out");
    EventTree tree{define(row.name(), row.place(), "ETD")};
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
        if (is_new) tops.push_back(top_named(top, sequence.place));
        listed.entries.push_back({entry->second, word[0] == '/'});
      }
      const Routine routine{{listed.name, sequence.place}, tree.name};
      model_.add_sequence(routine);
      if (!sequence.end_state.empty()) {
        add_to_end_state(model_, std::string(sequence.end_state), tree.name, routine,
                         sequence.place);
        model_.consequences[model_.consequences.find(sequence.end_state)].label =
            define(sequence.end_state, {}, "ESD").label;
      }
      by_flag_set[sequence.flag_set].push_back(std::move(listed));
    }
    Ticker ticker(meter_.budget());
    std::vector<StepId> starts;
    for (const auto& [flag_set, sequences] : by_flag_set) {
      starts.push_back(after_flags(
          flag_set, add_sequence_trie(model_, tree, tops, sequences, ticker), tree.name));
    }
    tree.initial_state = starts.size() == 1 ? starts[0] : add_alternatives(model_, tree, starts);
    Initiator initiator{{tree.name, row.place(), tree.label}, tree.name};
    initiator.event = refer(row.text("Init Event"), row.place());
    model_.add(std::move(tree));
    model_.add(std::move(initiator));
    trees_.erase(found);
  }

  void warn_of_tree_flags() {
    for (const Record& record : records("FTA")) {
      for (const Line& line : record.lines) {
        const Row row(model_, record, line);
        if (row.text("Def Flags").empty()) continue;
        model_.warn(line.place, "fault tree '", row.name(), "' has the flag set '",
                    row.text("Def Flags"),
                    "', which is not applied; an overlay can state its flags");
      }
    }
  }

  Model& model_;
  const Files& files_;
  Meter& meter_;
  std::map<std::pair<std::string_view, std::string_view>, std::string_view>
      labels_;  // by file and name
  std::map<std::string_view, Row> events_;
  std::map<std::string_view, Gate> gates_;
  std::vector<std::pair<std::string_view, Place>> transfers_;
  std::map<std::string_view, std::map<std::string_view, Sequence>> trees_;
  std::vector<Record> change_sets_;
  std::map<std::string_view, std::vector<Flag>> flag_sets_;
  std::set<std::string_view> fault_trees_;
  std::set<std::string_view> flagged_;
  std::set<std::string_view> asked_;
};

}  // namespace

void read_project(Model& model, const Files& files, Meter& meter) {
  ProjectReader(model, files, meter).read();
}

}  // namespace ftbdd::mard

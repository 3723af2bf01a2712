#include "formats/saphire/mard_fault_trees.hpp"

#include "formats/saphire/conventions.hpp"

namespace ftbdd::mard {

FaultTrees::FaultTrees(const Project& project)
    : project_(project), model_(project.model), meter_(project.meter) {
  for (const Record& record : project.records("BEI")) {
    for (const Line& line : record.lines) note_event(Row(model_, record, line));
  }
  for (const Record& tree : project.records("FTL")) note_gates(tree);
  refuse_lost_trees();
}

void FaultTrees::note_event(const Row& row) {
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

void FaultTrees::note_gates(const Record& tree) {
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
      own.back().second.words.insert(own.back().second.words.end(), words.begin() + 2, words.end());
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

// A tree's own event would otherwise stand in for logic that has been lost.
void FaultTrees::require_tree(std::string_view name, Place place) const {
  if (fault_trees_.contains(name)) return;
  model_.reject(place, "fault tree '", name, "' is not in the FTL file, which may be cut off");
}

void FaultTrees::refuse_lost_trees() const {
  for (const char* extension : {"FTD", "FTA"}) {
    for (const Record& record : project_.records(extension)) {
      for (const Line& line : record.lines) require_tree(line.cells()[0], line.place);
    }
  }
  for (const auto& [name, place] : transfers_) {
    if (!gates_.contains(name))
      model_.reject(place, "the transfer '", name, "' leads to no gate: the file may be cut off");
  }
}

void FaultTrees::add_to_model() {
  for (const auto& [name, row] : events_) {
    if (!gates_.contains(name)) add_event(std::string(name), row);
  }
  for (const auto& [name, gate] : gates_) add_gate(name, gate);
}

ExpressionId FaultTrees::value_of(const Row& row) {
  const std::string_view type = row.text("FdT");
  const auto number = [&](std::string_view column) {
    return model_.add_number(row.number(column), row.place());
  };
  if (type == "1" || type == "N") return number("Prob");
  // A mission of 0 is the project's own, which SAPHIRE has applied.
  if (type == "C" || type == "R" || type == "S" || (type == "3" && row.number("Mission") == 0))
    return number("Calc. Prob");
  if (type != "3")
    refuse(model_, row.place(), "event '", row.name(), "' has the calculation type ", excerpt(type),
           ", which is not supported");
  const ExpressionId rate = number("Lambda");
  return model_.add(Expression{Operator::kExponential, {rate, number("Mission")}, 0, row.place()});
}

void FaultTrees::add_event(std::string name, const Row& row) {
  meter_.tick();
  if (name == "<PASS>") return;
  Event event{project_.define(row.name(), row.place(), "BED")};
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
  const EventId id = model_.add(std::move(event));
  if (!has_stand_in(row.name())) return;
  model_.add(Event{
      {name_in_logic(row.name()), row.place()}, EventKind::kGate, Connective::kOr, 0, 0, {{id}}});
}

void FaultTrees::add_gate(std::string_view name, const Gate& written) {
  const std::string_view type = written.words[0];
  Event gate{
      project_.define(name, written.place, project_.label(name, "FTD").empty() ? "GTD" : "FTD"),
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

EventId FaultTrees::refer(std::string_view name, Place place) {
  if (name == "<PASS>") refuse(model_, place, "the event <PASS> is not supported in logic");
  if (!gates_.contains(name) && !events_.contains(name)) {
    model_.reject(place, '\'', name,
                  "' is in neither the FTL nor the BEI file: one of them may be cut off");
  }
  return model_.refer(name_in_logic(name), place);
}

TopEvent FaultTrees::top_named(std::string_view name, Place place) {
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

void FaultTrees::warn_of_tree_flags() {
  for (const Record& record : project_.records("FTA")) {
    for (const Line& line : record.lines) {
      const Row row(model_, record, line);
      if (row.text("Def Flags").empty()) continue;
      model_.warn(line.place, "fault tree '", row.name(), "' has the flag set '",
                  row.text("Def Flags"), "', which is not applied; an overlay can state its flags");
    }
  }
}

}  // namespace ftbdd::mard

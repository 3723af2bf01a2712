#include "formats/saphire/mard_event_trees.hpp"

namespace ftbdd::mard {
namespace {

// To pass over them would give a wrong number.
void refuse_rules(const Files& files, const Model& model, Meter& meter) {
  for (const std::string_view extension :
       {"FTY", "SQY", "ETY", "FAY", "FAS", "SQP", "ETP", "FAP", "ETR"}) {
    for (const Record& record : records_of(files, extension, model, meter)) {
      for (const Line& line : record.lines) {
        if (line.text[0] == '|') continue;
        refuse(model, line.place, "SAPHIRE's ",
               extension == "ETR"    ? "linkage"
               : extension[2] == 'P' ? "partition"
                                     : "recovery",
               " rules are not read. Empty this file, and state what it does in an overlay");
      }
    }
  }
}

}  // namespace

Project::Project(Model& target, const Files& files, Meter& own_meter)
    : model(target), meter(own_meter), files_(files) {
  for (const std::string_view extension : {"BED", "GTD", "FTD", "ETD", "ESD"}) {
    for (const Record& record : records(extension)) {
      for (const Line& line : record.lines) {
        const std::vector<std::string_view> cells = line.cells();
        if (cells.size() > 1 && !cells[1].empty()) labels_[{extension, cells[0]}] = cells[1];
      }
    }
  }
}

std::string Project::label(std::string_view name, std::string_view extension) const {
  const auto found = labels_.find({extension, name});
  return std::string(found != labels_.end() ? found->second : "");
}

void read_project(Model& model, const Files& files, Meter& meter) {
  refuse_rules(files, model, meter);
  const Project project(model, files, meter);
  FaultTrees fault_trees(project);
  EventTrees event_trees(project, fault_trees);
  fault_trees.add_to_model();
  event_trees.add_to_model();
  fault_trees.warn_of_tree_flags();
}

}  // namespace ftbdd::mard

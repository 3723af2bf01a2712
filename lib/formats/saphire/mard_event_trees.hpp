#pragma once

#include "formats/saphire/mard_fault_trees.hpp"

namespace ftbdd::mard {

// A project's event trees, each of which is given as the lists of its sequences.
class EventTrees {
 public:
  // Tells the fault trees which events are flagged.
  EventTrees(const Project& project, FaultTrees& fault_trees);

  // After the fault trees.
  void add_to_model();

 private:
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

  void read_sequences();
  void read_logic(const Record& record);
  void read_flag_set(std::string_view name, Place used_at);
  StepId after_flags(std::string_view flag_set, StepId first, const std::string& tree);
  void add_event_tree(const Row& row);

  const Project& project_;
  Model& model_;
  FaultTrees& fault_trees_;
  std::map<std::string_view, std::map<std::string_view, Sequence>> trees_;  // not yet in the model
  std::vector<Record> change_sets_;
  std::map<std::string_view, std::vector<Flag>> flag_sets_;
};

}  // namespace ftbdd::mard

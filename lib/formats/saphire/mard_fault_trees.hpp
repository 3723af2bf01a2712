#pragma once

#include <set>

#include "formats/saphire/mard.hpp"
#include "formats/sequence_trie.hpp"

namespace ftbdd::mard {

// A project's basic events and gates. They are all read before any goes into the model, because
// the flag sets of the sequences decide how an event is used.
class FaultTrees {
 public:
  explicit FaultTrees(const Project& project);

  // Only a gate can be made a constant on one path, so such an event is used through one.
  void expect_flag_on(std::string_view name) { flagged_.insert(name); }
  void add_to_model();
  // These come after that.
  EventId refer(std::string_view name, Place place);
  TopEvent top_named(std::string_view name, Place place);
  void warn_of_tree_flags();

 private:
  struct Gate {
    Place place;
    std::vector<std::string_view> words;  // its type, and its inputs
  };

  void note_event(const Row& row);
  void note_gates(const Record& tree);
  void require_tree(std::string_view name, Place place) const;
  void refuse_lost_trees() const;
  bool has_stand_in(std::string_view name) const {
    return flagged_.contains(name) && !gates_.contains(name);
  }
  std::string name_in_logic(std::string_view name) const {
    return cat(name, has_stand_in(name) ? ".FLAGGED" : "");
  }
  ExpressionId value_of(const Row& row);
  void add_event(std::string name, const Row& row);
  void add_gate(std::string_view name, const Gate& written);

  const Project& project_;
  Model& model_;
  Meter& meter_;
  std::map<std::string_view, Row> events_;
  std::map<std::string_view, Gate> gates_;
  std::vector<std::pair<std::string_view, Place>> transfers_;
  std::set<std::string_view> fault_trees_;
  std::set<std::string_view> flagged_;
  std::set<std::string_view> asked_;  // the trees whose process flag has been looked at
};

}  // namespace ftbdd::mard

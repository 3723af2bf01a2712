#pragma once

#include <unordered_map>

#include "formats/mef/names.hpp"
#include "formats/mef/xml_writer.hpp"
#include "model/model.hpp"

namespace ftbdd {

// Writes a resolved model whose frequencies all belong to initiating events.
//
// What is shared or lies deep gets a name and a definition of its own, so the recursion here never
// goes past a few dozen levels, and the output grows only as the model does.
class MefDocument {
 public:
  MefDocument(const Model& model, const Sink& sink, std::vector<std::string>& notes);

  void write();

 private:
  // Deeper parts get a name of their own, so that readers with a limit on nesting take the file.
  static constexpr size_t kMostInlineDepth = 24;
  static constexpr size_t kMostForkDepth = 48;

  // Things that have no name in the model, but get a definition.
  struct Hoisted {
    std::vector<uint32_t> order;
    std::unordered_map<uint32_t, std::string> names;

    const std::string& name(uint32_t id, MefNames& space, std::string_view hint);
  };
  struct Container {
    std::vector<EventId> events;
    std::vector<uint32_t> parameters;
  };

  // document.cpp
  void describe(const Definition& definition, const std::string& written);
  // Opens a definition's element, with its label and attributes.
  void begin(std::string_view tag, const Definition& definition, MefNames& space,
             std::pair<std::string_view, std::string_view> attribute = {});
  void write_containers();
  void write_container(const Container& container);
  void write_hoisted();
  void write_event(EventId id);
  void write_ccf_group(const CcfGroup& group);
  void write_substitution(const Substitution& substitution);
  void write_reference(std::string_view tag, const std::string& name, const MefNames& space);
  void write_references(std::string_view tag, const std::vector<EventId>& events);
  void write_constant(bool state);
  void write_formula(Argument argument, size_t depth = 0);
  void write_connective(const Event& gate, size_t depth = 0);
  void write_expression(ExpressionId id, size_t depth = 0);
  void write_operation(const Expression& expression, size_t depth = 0);

  // document_trees.cpp
  void write_initiators();
  void write_consequences();
  void write_consequence_reference(const std::string& name);
  void write_event_tree(const EventTree& tree);
  void write_rules_and_alignments();
  void hoist_forks(StepId root, Hoisted& forks);
  std::vector<StepId> flattened(StepId root) const;
  void write_branch(StepId root, const EventTree& tree, const Hoisted& forks);
  void write_fork(StepId id, const EventTree& tree, const Hoisted& forks);
  // Exactly one element if `as_one`.
  void write_instructions(StepId root, size_t depth = 0, bool as_one = false);
  void write_instruction(StepId id, size_t depth = 0);
  void write_conditional(const Step& step, size_t depth);
  void write_collected(Argument formula);
  void write_assignment(const Step& step);
  const std::string& home_of(const Routine& routine) const;

  const Model& model_;
  XmlWriter xml_;
  std::vector<std::string>& notes_;
  MefNames attributes_;
  MefNames events_;
  MefNames parameters_;
  MefNames groups_;
  MefNames substitutions_;
  MefNames alignments_;
  MefNames phases_;
  MefNames trees_;
  MefNames functional_events_;
  MefNames states_;
  MefNames sequences_;
  MefNames branches_;
  MefNames rules_;
  MefNames initiators_;
  MefNames consequences_;

  std::vector<uint32_t> event_uses_;
  std::vector<uint32_t> expression_uses_;
  std::vector<uint32_t> step_uses_;
  std::vector<bool> is_ccf_member_;
  std::unordered_set<std::string> private_names_;  // without their paths
  Hoisted hoisted_gates_;
  Hoisted hoisted_expressions_;
  Hoisted hoisted_conditionals_;
  std::string main_tree_;  // the fault tree that holds all public definitions
  std::string scope_;      // the container of private ones that is being written
};

}  // namespace ftbdd

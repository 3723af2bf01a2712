#pragma once

#include <optional>
#include <unordered_map>

#include "model/catalog.hpp"
#include "model/dependent_group.hpp"
#include "model/event.hpp"
#include "model/event_tree.hpp"
#include "model/overlay.hpp"
#include "model/references.hpp"
#include "support/error.hpp"

namespace ftbdd {

// A file or buffer that went into a model.
struct Input {
  std::string name;
  std::string format;
  std::string sha256;  // of its bytes
};

// The MEF container in which something is defined ("tree.component"). A private definition is
// known as "scope.name"; a public one also by its bare name.
struct Scope {
  std::string_view path{};
  bool is_private = false;
};

// The cutoffs that a vendor's files ask for.
struct FileCutoffs {
  std::optional<double> cutoff{};
  std::optional<uint32_t> max_order{};
  bool is_stated = false;           // by some file, if only as none
  std::optional<Place> conflict{};  // the first file that asked for others than those before it
};

// Everything that the analyst wrote. Definitions may come in any order, and refer to one another by
// name until resolve() has run. A redefinition warns, and the last one wins. Adding something
// checks what can be checked at once; when that throws, the model means what it meant before.
class Model {
 public:
  // Takes back everything that is done to the model while it lives, unless it is committed. The
  // cost is in proportion to what is done, not to the model, so many files load in linear time.
  class Savepoint {
   public:
    explicit Savepoint(Model& model);
    Savepoint(const Savepoint&) = delete;
    Savepoint& operator=(const Savepoint&) = delete;
    ~Savepoint();

    void commit() noexcept;

   private:
    Model* model_;
    std::string name_;
    std::string label_;
    FileCutoffs cutoffs_;
    size_t inputs_;
    size_t warnings_;
    size_t references_;
    size_t expressions_;
    size_t steps_;
    size_t listed_targets_;
    size_t overlays_;
    size_t loose_bytes_;
  };

  // An event with a name is a definition; one without is a nested formula or a constant.
  EventId add(Event event, Scope scope = {});
  EventId refer(std::string_view name, Place place = {}, std::optional<EventKind> expected = {},
                std::string_view scope = {});
  EventId add_constant(bool state);
  ExpressionId add(Expression expression);
  ExpressionId add_number(double value, Place place = {});
  StepId add(Step step);
  void add(Parameter parameter, Scope scope = {});
  void add_container(Definition container);
  void add(CcfGroup group);
  void add(DependentGroup group);
  void add(Substitution substitution);
  void add(Alignment alignment);
  void add(EventTree tree);
  void add(Initiator initiator);
  void add(InitiatorGroup group);
  void add(Consequence consequence);
  void add_sequence(Routine sequence);
  void add_branch(Routine branch);
  void add_rule(Routine rule);

  // Adds a cut set to the gate `list`, which is made on first use. `initiator` names an initiating
  // basic event, and `success` another list, that of the success module; either may be empty.
  void add_cut_set(std::string_view list, std::string_view initiator, std::string_view success,
                   std::vector<Argument> literals, Place place = {});
  bool has_cut_set_lists() const { return !listed_groups_.empty(); }

  // Other definitions are removed through their catalogs. Once any has been, drop_removed() must
  // come before resolve(), and nothing may be added after it.
  void remove_event(EventId event);
  void drop_removed();

  // Makes room for so many more. Growing step by step touches twice the memory, and page faults are
  // most of the time that loading takes.
  void expect(size_t more_events, size_t more_expressions, size_t more_references);
  // An estimate of the bytes that the model takes, in constant time.
  size_t footprint() const;

  // The event that is first of its variants; most are their own.
  EventId component_of(EventId event) const {
    return events[event].variant_of != kNone ? events[event].variant_of : event;
  }

  // These events, and all that are variants of one of them; sorted.
  std::vector<EventId> with_variants(std::vector<EventId> some) const;
  // These events, and then the copies that breaking loops has made of them.
  std::vector<EventId> with_loop_copies(std::vector<EventId> some) const;
  // The basic event whose value is the initiator's frequency, or kNone.
  EventId basic_event_of(const Initiator& initiator) const {
    return initiator.event != kNone && events[initiator.event].initiator ? initiator.event : kNone;
  }

  // "file:line: ", or nothing.
  std::string at(Place place) const;
  // "gate 'x'", "a formula", "basic event 'y'".
  std::string describe(EventId event) const;

  template <class... Parts>
  [[noreturn]] void reject(Place place, const Parts&... parts) const {
    fail(FTBDD_ERROR_INPUT, at(place), parts...);
  }
  template <class... Parts>
  void warn(Place place, const Parts&... parts) {
    loose_bytes_ += warnings.emplace_back(cat(at(place), parts...)).capacity();
  }

  // References are numbered apart from events, so that they cost little and resolve() can drop
  // them.
  static bool is_reference(EventId event) { return event != kNone && event >= kFirstReference; }
  Reference reference(EventId event) const { return references[event - kFirstReference]; }

  std::string name;
  std::string label;
  std::vector<Input> inputs;
  std::vector<std::string> warnings;

  Catalog<Definition> containers;  // the MEF's fault trees and components, by their paths
  Catalog<Event> events;
  References references;
  std::vector<Expression> expressions;  // arguments come before their operator
  Catalog<Parameter> parameters;
  Catalog<CcfGroup> ccf_groups;
  Catalog<DependentGroup> dependent_groups;
  Catalog<Substitution> substitutions;
  Catalog<Alignment> alignments;

  std::vector<Step> steps;  // children come before their parent
  Catalog<EventTree> event_trees;
  Catalog<Routine> sequences;  // keyed "tree.name", and by bare name for use from other trees
  Catalog<Routine> branches;   // keyed "tree.name"
  Catalog<Routine> rules;
  Catalog<Initiator> initiators;
  Catalog<InitiatorGroup> initiator_groups;
  Catalog<Consequence> consequences;

  // What the files themselves ask for: FTAP's PROCESS list or SAPHSOLVE's fault trees, and a
  // vendor's truncation.
  std::vector<EventId> listed_targets;
  FileCutoffs cutoffs;

  EventId nameless = kNone;  // a constant that switches count as, once there is an analysis

  std::vector<Overlay> overlays;
  Edits edits;                                  // made of them, for an analysis
  std::multimap<EventId, EventId> loop_copies;  // by the gate of a broken loop

  // Each variant of an event, under a key that says how it is defined.
  NameIndex variants;
  std::multimap<EventId, EventId> variants_of;  // by their first; made by resolve()

 private:
  template <class Visit>
  void for_each_catalog(const Visit& visit);

  static constexpr EventId kFirstReference = 1U << 31U;

  template <class Item>
  uint32_t define(Catalog<Item>& catalog, std::string_view kind, Item&& item, std::string_view key);
  template <class Item>
  void define(Catalog<Item>& catalog, std::string_view kind, Item&& item);
  template <class Item>
  uint32_t define_in(Scope scope, Catalog<Item>& catalog, std::string_view kind, Item&& item);
  void check_gate(const Event& gate) const;

  std::unordered_map<std::string, EventId> listed_groups_;
  size_t loose_bytes_ = 0;  // in the texts and lists that items point to
};

}  // namespace ftbdd

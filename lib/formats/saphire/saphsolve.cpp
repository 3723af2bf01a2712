#include <numeric>
#include <unordered_map>

#include "formats/readers.hpp"
#include "formats/saphire/conventions.hpp"
#include "support/walk.hpp"

namespace ftbdd {
namespace {

// Ids are numbers in some places and strings in others.
uint32_t id_of(const Json& value) {
  if (value.kind() != Json::Kind::kString) {
    return static_cast<uint32_t>(value.integer(0, UINT32_MAX));
  }
  const std::optional<uint32_t> id = parse_count(trim(value.string()));
  if (!id) value.reject(excerpt(value.string()), " is not an id");
  return *id;
}

std::string_view flag_in(const Json& object, std::string_view key) {
  const std::optional<Json> flag = object.find(key);
  return flag ? trim(flag->string()) : "";
}

std::string name_in(const Json& object) {
  const std::string_view name = trim(object.at("name").string());
  if (name.empty()) object.reject("'name' is empty");
  return std::string(name);
}

// The first of NAME, NAME#2, NAME#3... that no event has. A thousand files may each add one, so it
// is found by doubling and bisection.
std::string free_name(const Model& model, const std::string& name) {
  const auto numbered = [&](size_t n) { return n == 1 ? name : cat(name, '#', n); };
  const auto is_used = [&](size_t n) { return model.events.find(numbered(n)) != kNone; };
  size_t used = 0;
  size_t unused = 1;
  while (is_used(unused)) used = std::exchange(unused, 2 * unused);
  while (unused - used > 1) {
    const size_t middle = std::midpoint(used, unused);
    (is_used(middle) ? used : unused) = middle;
  }
  return numbered(unused);
}

class SaphsolveReader {
 public:
  SaphsolveReader(Model& model, uint32_t file, Meter& meter)
      : model_(model), file_(file), meter_(meter) {}

  void read(const Json& input) {
    input.allow_only({"header", "sysgatelist", "faulttreelist", "sequencelist", "eventlist"});
    const Json header = input.at("header");
    const std::optional<Json> tree = header.find("eventtree");
    const std::optional<Json> sequences = input.find("sequencelist");
    const bool has_sequences = sequences && !sequences->array().empty();
    if (has_sequences || (tree && id_of(tree->at("initevent")) != 0)) {
      initiator_id_ = id_of(header.at("eventtree").at("initevent"));
    }
    for (const Json& event : input.at("eventlist").array()) read_event(event);
    for (const Json& system : input.at("sysgatelist").array()) {
      define_once(tree_names_, system.at("id"), name_in(system), "fault tree");
    }
    for (const Json& fault_tree : input.at("faulttreelist").array()) read_fault_tree(fault_tree);
    if (initiator_id_) read_event_tree(header.at("eventtree"), input.at("sequencelist"));
    read_truncation(header);
  }

 private:
  struct ListedEvent {
    EventId event;  // none for <PASS>
    std::string_view process_flag;
  };
  struct ListedGate {
    Json json;
    Event event;
    std::vector<std::pair<uint32_t, size_t>> inputs{};  // a gate's id, and its argument
    Visit visit = Visit::kNew;
    EventId added = kNone;
  };

  Place place_of(const Json& value) const { return {file_, value.line()}; }

  template <class Item>
  // NOLINTNEXTLINE(performance-unnecessary-value-param): it is moved
  static void define_once(std::unordered_map<uint32_t, Item>& items, const Json& id, Item item,
                          std::string_view kind) {
    if (!items.try_emplace(id_of(id), std::move(item)).second) {
      id.reject(kind, ' ', id_of(id), " is defined twice");
    }
  }

  void read_event(const Json& json) {
    meter_.tick();
    const Json id = json.at("id");
    const std::string name = name_in(json);
    EventId event = kNone;
    if (name != "<PASS>") event = share_event(json, name, id_of(id) == initiator_id_);
    define_once(events_, id, ListedEvent{event, flag_in(json, "processf")}, "event");
  }

  // Each file is exported with its own flags applied, so one name can mean different things.
  EventId share_event(const Json& json, const std::string& name, bool starts_tree) {
    const std::optional<bool> constant = saphire::house_state(name, flag_in(json, "calctype"));
    const bool is_house = !starts_tree && constant.has_value();
    const bool state = is_house && *constant;
    const bool initiator = starts_tree || flag_in(json, "initf") == "I";
    const Json value = json.at("value");
    const auto fits = [&](EventId old) {
      if (old == kNone) return false;
      const Event& found = std::as_const(model_).events[old];
      return is_house ? found.kind == EventKind::kHouse && found.state == state
                      : is_basic_event(model_, old, value.number(), initiator);
    };
    const EventId first = model_.events.find(name);
    if (fits(first)) return first;
    std::string key;
    if (first != kNone) {
      key = is_house ? cat(name, '\n', state ? 'T' : 'F')
                     : cat(name, '\n', initiator ? 'I' : 'P', value.number());
      if (const EventId variant = model_.variants.find(key); fits(variant)) return variant;
    }
    Event event{{free_name(model_, name), place_of(json)},
                is_house ? EventKind::kHouse : EventKind::kBasic};
    event.state = state;
    event.initiator = !is_house && initiator;
    event.variant_of = first;
    if (!is_house) event.probability = model_.add_number(value.number(), place_of(value));
    const EventId added = model_.add(std::move(event));
    if (first != kNone) model_.variants[key] = added;
    return added;
  }

  const ListedEvent& event_at(const Json& id) const {
    const auto found = events_.find(id_of(id));
    if (found == events_.end())
      id.reject("undefined event ", id_of(id), ": it is not in eventlist");
    if (found->second.event == kNone) {
      refuse(model_, place_of(id), "the event <PASS> is not supported in logic");
    }
    return found->second;
  }

  ListedGate read_gate(const Json& json, const std::string& tree) {
    ListedGate gate{json, {{"", place_of(json)}, EventKind::kGate}};
    const auto subject = [&] {
      return cat("gate ", id_of(json.at("gateid")), " of fault tree '", tree, '\'');
    };
    auto& arguments = gate.event.arguments;
    for (const Json& member : json.members()) {
      const std::string_view key = member.key();
      if (key == "gateid" || key == "gatetype" || key == "numinputs") continue;
      if (key != "gateinput" && key != "eventinput" && key != "compeventinput") {
        refuse(model_, place_of(member), subject(), ": '", key, "' is not supported");
      }
      for (const Json& input : member.array()) {
        meter_.tick();
        if (key == "gateinput") gate.inputs.emplace_back(id_of(input), arguments.size());
        arguments.push_back(
            {key == "gateinput" ? kNone : event_at(input).event, key == "compeventinput"});
      }
    }
    const size_t count = arguments.size();
    if (count == 0) json.reject(subject(), " has no inputs");
    if (const auto stated = json.find("numinputs"); stated && id_of(*stated) != count) {
      json.reject(subject(), " has ", count, " inputs, but numinputs is ", id_of(*stated));
    }
    const std::string type = lower_case(trim(json.at("gatetype").string()));
    if (type == "and" || type == "or") {
      gate.event.connective = type == "and" ? Connective::kAnd : Connective::kOr;
      return gate;
    }
    if (type.find('/') == std::string::npos) {
      refuse(model_, place_of(json), subject(), ": the type ", excerpt(type), " is not supported");
    }
    const std::optional<uint32_t> least = saphire::least_inputs(type, count);
    if (!least) {
      json.reject(subject(), ": the type ", excerpt(type), " does not fit its ", count, " inputs");
    }
    gate.event.connective = Connective::kAtLeast;
    gate.event.min = *least;
    return gate;
  }

  EventId add_gates(const std::vector<Json>& list, const Json& root, const std::string& tree) {
    const size_t held = meter_.held();
    meter_.hold(list.size() * sizeof(ListedGate));
    std::unordered_map<uint32_t, ListedGate> gates(list.size());
    for (const Json& gate : list) {
      define_once(gates, gate.at("gateid"), read_gate(gate, tree), "gate");
    }
    const auto gate_at = [&](uint32_t id, const Json& user) {
      const auto found = gates.find(id);
      if (found == gates.end()) user.reject("undefined gate ", id, " in fault tree '", tree, '\'');
      return &found->second;
    };
    ListedGate* top = gate_at(id_of(root), root);
    top->event.name = free_name(model_, tree + ".TOP");
    top->event.variant_of = model_.events.find(tree + ".TOP");
    walk_children_first(
        top,
        [&](ListedGate* gate, const auto& add) {
          for (const auto& input : gate->inputs) add(gate_at(input.first, gate->json));
        },
        [](ListedGate* gate) -> Visit& { return gate->visit; },
        [&](ListedGate* gate) {
          for (const auto& [id, argument] : gate->inputs) {
            gate->event.arguments[argument].event = gates.at(id).added;
          }
          gate->added = model_.add(std::move(gate->event));
        },
        [&](const std::vector<ListedGate*>& cycle) {
          std::string path;
          for (const ListedGate* gate : cycle) path += cat(id_of(gate->json.at("gateid")), " -> ");
          cycle[0]->json.reject("a cycle of gates in fault tree '", tree, "': ", path,
                                id_of(cycle[0]->json.at("gateid")));
        });
    meter_.release_to(held);
    return top->added;
  }

  void read_fault_tree(const Json& json) {
    json.allow_only({"ftheader", "gatelist"});
    const Json header = json.at("ftheader");
    const Json id = header.at("ftid");
    const auto named = tree_names_.find(id_of(id));
    if (named == tree_names_.end()) id.reject("fault tree ", id_of(id), " is not in sysgatelist");
    const std::string& name = named->second;
    const std::optional<Json> gates = json.find("gatelist");
    const std::vector<Json> list = gates ? gates->array() : std::vector<Json>();
    const EventId root =
        list.empty() ? event_at(header.at("evid")).event : add_gates(list, header.at("gtid"), name);
    if (!initiator_id_) return model_.listed_targets.push_back(root);

    const ListedEvent& own = event_at(header.at("evid"));
    saphire::warn_of_process_flag(model_, place_of(header), name, own.process_flag);
    define_once(top_of_tree_, id, static_cast<uint32_t>(tops_.size()), "fault tree");
    tops_.push_back(saphire::top_event({name, place_of(header)}, root, own.process_flag,
                                       [&] { return own.event; }));
  }

  ListedSequence read_sequence(const Json& json) {
    constexpr uint32_t kTreeBits = (1U << 18U) - 1;
    constexpr uint32_t kIsTree = 1U << 18U;
    constexpr uint32_t kIsSuccess = 1U << 31U;
    ListedSequence sequence{cat(id_of(json.at("seqid"))), place_of(json)};
    if (id_of(json.at("initid")) != initiator_id_) {
      refuse(model_, sequence.place, "sequence ", sequence.name,
             " has another initiator than its event tree, which is not supported");
    }
    const std::optional<Json> stated = json.find("numlogic");
    if (stated && id_of(*stated) == 0 && !json.find("logiclist")) return sequence;
    for (const Json& entry : json.at("logiclist").array()) {
      meter_.tick();
      const auto code = static_cast<uint32_t>(entry.integer(INT32_MIN, UINT32_MAX));
      if ((code & ~(kTreeBits | kIsSuccess)) != kIsTree) {
        refuse(model_, place_of(entry), "sequence ", sequence.name, ": the logic entry ", code,
               " is not the failure or success of a fault tree");
      }
      const auto top = top_of_tree_.find(code & kTreeBits);
      if (top == top_of_tree_.end()) {
        entry.reject("sequence ", sequence.name, ": undefined fault tree ", code & kTreeBits);
      }
      sequence.entries.push_back({top->second, (code & kIsSuccess) != 0});
    }
    if (stated && id_of(*stated) != sequence.entries.size()) {
      json.reject("sequence ", sequence.name, " has ", sequence.entries.size(),
                  " logic entries, but numlogic is ", id_of(*stated));
    }
    return sequence;
  }

  // An event tree may be exported in parts, which are joined if they have the same initiator.
  EventTree tree_to_fill(const Initiator& initiator) const {
    const uint32_t old_tree = model_.event_trees.find(initiator.name);
    const uint32_t old = model_.initiators.find(initiator.name);
    if (old_tree == kNone && old == kNone) return {{initiator.name, initiator.place}};
    if (old_tree == kNone || old == kNone || model_.initiators[old].event != initiator.event) {
      model_.reject(initiator.place, "event tree '", initiator.name, "' is already in the model ",
                    "with another initiator or frequency; analyse the files apart");
    }
    return model_.event_trees[old_tree];
  }

  void read_event_tree(const Json& header, const Json& list) {
    const std::string name = name_in(header);
    Initiator initiator{{name, place_of(header)}, name};
    initiator.event = event_at(header.at("initevent")).event;
    EventTree tree = tree_to_fill(initiator);
    std::vector<ListedSequence> sequences;
    for (const Json& json : list.array()) {
      const ListedSequence& sequence = sequences.emplace_back(read_sequence(json));
      if (model_.sequences.find(cat(name, '.', sequence.name)) != kNone) {
        json.reject("sequence ", name, ':', sequence.name, " is already in the model");
      }
      model_.add_sequence({{sequence.name, sequence.place}, name});
    }
    if (sequences.empty()) list.reject("event tree '", name, "' has no sequences");
    Ticker ticker(meter_.budget());
    const StepId first = add_sequence_trie(model_, tree, tops_, sequences, ticker);
    meter_.check();
    if (tree.initial_state == kNone) {
      tree.initial_state = first;
      model_.add(std::move(tree));
      model_.add(std::move(initiator));
    } else {
      tree.initial_state = add_alternatives(model_, tree, {tree.initial_state, first});
      model_.event_trees[model_.event_trees.find(name)] = std::move(tree);
    }
  }

  void read_truncation(const Json& header) {
    const std::optional<Json> json = header.find("truncparam");
    if (!json) return adopt_truncation(model_, place_of(header), {}, {});
    const auto is_on = [&](std::string_view key, std::string_view on, std::string_view also_on) {
      const std::string_view option = flag_in(*json, key);
      if (option == on || option == also_on) return true;
      if (!option.empty() && option != "ENoTrunc" && option != "NoProbCutOff") {
        model_.warn(place_of(*json), "the truncation ", excerpt(option), " in '", key,
                    "' is not known, and is not applied");
      }
      return false;
    };
    std::optional<double> cutoff;
    std::optional<uint32_t> max_order;
    if (is_on(initiator_id_ ? "ettruncopt" : "fttruncopt", "NormalProbCutOff",
              "GlobalProbCutOff")) {
      const Json value = json->at(initiator_id_ ? "ettruncval" : "fttruncval");
      cutoff = value.number();
      if (cutoff < 0) value.reject("the cutoff is negative");
    }
    if (is_on("sizeopt", "ESizeTrunc", "SizeTrunc")) max_order = id_of(json->at("sizeval"));
    for (const std::string_view key : {"transrepl", "transzones", "usedual"}) {
      if (const auto option = json->find(key); option && option->boolean()) {
        model_.warn(place_of(*option), "the option '", key, "' is not applied");
      }
    }
    adopt_truncation(model_, place_of(*json), cutoff, max_order);
  }

  Model& model_;
  uint32_t file_;
  Meter& meter_;
  std::optional<uint32_t> initiator_id_;  // none in a file of fault trees alone
  std::unordered_map<uint32_t, ListedEvent> events_;
  std::unordered_map<uint32_t, std::string> tree_names_;
  std::unordered_map<uint32_t, uint32_t> top_of_tree_;
  std::vector<TopEvent> tops_;
};

}  // namespace

bool looks_like_saphsolve(const Loading& file) { return file.has_json_member("saphiresolveinput"); }

void read_saphsolve(Loading& file) {
  // Measured on the public files: an event or a gate takes about so much text.
  constexpr size_t kBytesPerEvent = 128;
  file.model.expect(file.size / kBytesPerEvent, file.size / kBytesPerEvent, 0);
  SaphsolveReader(file.model, file.source.file, file.meter)
      .read(file.json->at("saphiresolveinput"));
}

}  // namespace ftbdd

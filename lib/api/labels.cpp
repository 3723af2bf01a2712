// Labels and attributes of what a model already defines.
#include <algorithm>

#include "api/model.hpp"

using namespace ftbdd;
using namespace ftbdd::api;

namespace {

template <class Item>
Item* find_in(Catalog<Item>& catalog, std::string_view name) {
  const uint32_t index = catalog.find(name);
  return index != kNone ? &catalog[index] : nullptr;
}

// Finds "owner.part". Either name may itself hold dots.
template <class Owner, class Parts, class Part>
Definition* find_part(Catalog<Owner>& owners, std::string_view name, Parts Owner::*parts,
                      const Part& definition_of) {
  for (size_t dot = name.find('.'); dot != std::string_view::npos; dot = name.find('.', dot + 1)) {
    Owner* owner = find_in(owners, name.substr(0, dot));
    if (owner == nullptr) continue;
    for (auto& part : owner->*parts) {
      Definition& definition = std::invoke(definition_of, part);
      if (definition.name == name.substr(dot + 1)) return &definition;
    }
  }
  return nullptr;
}

Definition* find_item(ftbdd_model& handle, int32_t item, std::string_view name) {
  Model& model = handle.model;
  switch (item) {
    case FTBDD_ITEM_EVENT: return find_in(model.events, name);
    case FTBDD_ITEM_PARAMETER: return find_in(model.parameters, name);
    case FTBDD_ITEM_CCF_GROUP: return find_in(model.ccf_groups, name);
    case FTBDD_ITEM_DEPENDENT_GROUP: return find_in(model.dependent_groups, name);
    case FTBDD_ITEM_SUBSTITUTION: return find_in(model.substitutions, name);
    case FTBDD_ITEM_ALIGNMENT: return find_in(model.alignments, name);
    case FTBDD_ITEM_SEQUENCE: return find_in(model.sequences, name);
    case FTBDD_ITEM_BRANCH: return find_in(model.branches, name);
    case FTBDD_ITEM_RULE: return find_in(model.rules, name);
    case FTBDD_ITEM_INITIATOR: return find_in(model.initiators, name);
    case FTBDD_ITEM_INITIATOR_GROUP: return find_in(model.initiator_groups, name);
    case FTBDD_ITEM_CONSEQUENCE: return find_in(model.consequences, name);
    case FTBDD_ITEM_PHASE:
      return find_part(model.alignments, name, &Alignment::phases, std::identity());
    case FTBDD_ITEM_EVENT_TREE:
      if (ftbdd_model::ListedTree* listed = find_in(handle.listed_trees, name))
        return &listed->definition;
      return find_in(model.event_trees, name);
    case FTBDD_ITEM_FUNCTIONAL_EVENT:
      if (Definition* top = find_part(handle.listed_trees, name, &ftbdd_model::ListedTree::tops,
                                      &TopEvent::definition)) {
        return top;
      }
      return find_part(model.event_trees, name, &EventTree::functional_events, std::identity());
    default: bad_argument(item, " is not a value of 'item' here");
  }
}

Definition& definition_of(ftbdd_model& model, int32_t item, const char* name) {
  Definition* found = find_item(model, item, required_text(name, "name"));
  if (found == nullptr) fail(FTBDD_ERROR_NOT_FOUND, "no item of this kind is called '", name, '\'');
  return *found;
}

}  // namespace

ftbdd_status ftbdd_model_set_label(ftbdd_model* model, int32_t item, const char* name,
                                   const char* label) {
  return call(model, [&] {
    std::string text(optional_text(label, "label"));
    if (item == FTBDD_ITEM_MODEL) {
      model->model.name = optional_text(name, "name");
      model->model.label = std::move(text);
    } else {
      definition_of(*model, item, name).label = std::move(text);
    }
  });
}

ftbdd_status ftbdd_model_set_attribute(ftbdd_model* model, int32_t item, const char* name,
                                       const char* attribute, const char* value) {
  return call(model, [&] {
    auto& attributes = definition_of(*model, item, name).attributes;
    const std::string_view key = required_text(attribute, "attribute");
    const std::string_view text = optional_text(value, "value");
    const auto old =
        std::ranges::find_if(attributes, [&](const auto& each) { return each.first == key; });
    if (old != attributes.end()) {
      old->second = text;
    } else {
      attributes.emplace_back(key, text);
    }
  });
}

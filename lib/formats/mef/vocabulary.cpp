#include "formats/mef/vocabulary.hpp"

#include <algorithm>

#include "formats/words.hpp"
#include "model/event.hpp"
#include "support/text.hpp"

namespace ftbdd {
namespace {

std::vector<std::string> element_names() {
  // Those that are neither connectives nor operators.
  std::string_view words =
      "attribute attributes basic-event bin block bool branch case collect-expression "
      "collect-formula consequence consequence-group constant define-CCF-group define-alignment "
      "define-basic-event define-branch define-component define-consequence "
      "define-consequence-group define-event-tree define-fault-tree define-functional-event "
      "define-gate define-house-event define-initiating-event define-initiating-event-group "
      "define-parameter define-phase define-rule define-sequence define-substitution distribution "
      "event event-tree factor factors false fork gate house-event hypothesis if include "
      "initial-state initiating-event initiating-event-group int label members mission-time "
      "model-data opsa-mef path rule sequence set-basic-event set-gate set-house-event "
      "set-parameter source target true";
  std::vector<std::string> names;
  while (!words.empty()) names.emplace_back(take_until(words, ' '));
  for (int i = 0; i <= static_cast<int>(Connective::kCardinality); ++i) {
    names.emplace_back(name_of(static_cast<Connective>(i)));
  }
  for (int i = 0; i <= static_cast<int>(Operator::kHistogram); ++i) {
    names.emplace_back(name_of(static_cast<Operator>(i)));
  }
  return names;
}

}  // namespace

std::string hint_for_element(std::string_view tag) {
  const std::vector<std::string> names = element_names();
  if (std::ranges::find(names, tag) != names.end()) return "";
  const std::string lower = lower_case(tag);
  for (const std::string& name : names) {
    if (lower_case(name) == lower) return cat(". Case matters: write <", name, '>');
  }
  // Any short word is near some operator.
  constexpr size_t kShortestGuessed = 6;
  const std::string nearest = tag.size() < kShortestGuessed ? "" : suggestion(tag, names);
  return nearest.empty() ? "" : cat('.', nearest);
}

}  // namespace ftbdd

#include "model/doubts.hpp"

#include <algorithm>

#include "model/reach.hpp"
#include "support/unicode.hpp"

namespace ftbdd {
namespace {

// Once for the whole model, however many of its files differ.
void warn_of_differences_between_files(Model& model) {
  std::vector<std::string> variants;
  Place first;
  for (const Event& event : model.events) {
    if (event.variant_of == kNone || event.kind == EventKind::kGate) continue;
    if (variants.empty()) first = event.place;
    variants.push_back(event.name);
  }
  if (!variants.empty()) {
    model.warn(first, "events that the files flag or value differently are kept apart, as ",
               list_briefly(variants), "; in a total's importance each is one component");
  }
  const FileCutoffs& kept = model.cutoffs;
  if (!kept.conflict) return;
  model.warn(*kept.conflict, "the files ask for different truncations; all get the finest: ",
             kept.cutoff ? cat("the cutoff ", *kept.cutoff) : "no cutoff", " and ",
             kept.max_order ? cat("orders up to ", *kept.max_order) : "no limit on the order");
}

template <class Item>
void warn_of_twins(Model& model, const Catalog<Item>& catalog, Ticker& ticker) {
  std::unordered_map<std::string, const Item*> by_normal_form;
  for (const Item& item : catalog) {
    ticker.tick();
    if (is_ascii(item.name)) continue;
    const auto [entry, is_new] = by_normal_form.try_emplace(normal_form(item.name), &item);
    const uint32_t plain = is_new ? catalog.find(entry->first) : kNone;
    const Item* twin = plain != kNone && is_ascii(entry->first) ? &catalog[plain] : entry->second;
    if (twin->name == item.name) continue;
    model.warn(item.place, "the name '", item.name, "' differs from '", twin->name,
               "' only in its Unicode form, yet they are two; retype one of them");
  }
}

// In AND and OR a repetition changes nothing.
void warn_of_repeated_arguments(Model& model, Ticker& ticker) {
  std::vector<EventId> arguments;
  for (const Event& gate : std::as_const(model).events) {
    const bool counts = gate.connective >= Connective::kAtLeast ||
                        gate.connective == Connective::kXor || gate.connective == Connective::kIff;
    if (!counts) continue;
    ticker.tick(gate.arguments.size());
    arguments.clear();
    for (const Argument& argument : gate.arguments) {
      arguments.push_back(2 * argument.event + (argument.negated ? 1 : 0));
    }
    std::ranges::sort(arguments);
    const auto twice = std::ranges::adjacent_find(arguments);
    if (twice == arguments.end() || model.events[*twice / 2].kind == EventKind::kHouse) continue;
    model.warn(gate.place, model.describe(*twice / 2), " is repeated in ",
               gate.name.empty() ? "" : cat("gate '", gate.name, "', "), "an argument of '",
               name_of(gate.connective), "', and counts each time");
  }
}

bool has_no_effect(const Model& model, const Substitution& substitution) {
  const Event& target = model.events[substitution.target];
  if (substitution.source.empty()) return target.name.empty() && target.state;
  return std::ranges::count(substitution.source, substitution.target) ==
         std::ssize(substitution.source);
}

void warn_of_substitutions(Model& model, Ticker& ticker) {
  std::unordered_map<EventId, const Substitution*> adding;
  for (const Substitution& each : std::as_const(model).substitutions) {
    if (has_no_effect(model, each)) {
      model.warn(each.place, "substitution '", each.name, "' has no effect");
    } else if (!each.source.empty() && model.events[each.target].kind == EventKind::kBasic) {
      adding.try_emplace(each.target, &each);
    }
  }
  for (const Substitution& each : std::as_const(model).substitutions) {
    if (adding.empty() || each.source.empty()) continue;
    std::vector<EventId> used = events_under(model, {&each.hypothesis.event, 1});
    used.insert(used.end(), each.source.begin(), each.source.end());
    ticker.tick(used.size() + model.events.size() / 512);
    for (const EventId event : used) {
      const auto other = adding.find(event);
      if (other == adding.end() || other->second == &each) continue;
      return model.warn(each.place, "substitution '", each.name, "' uses '",
                        model.events[event].name, "', which '", other->second->name,
                        "' adds; but substitutions do not follow "
                        "one another: each sees the cut set as it was found");
    }
  }
}

// Files that were not meant to go together can give thousands of one kind, which would hide the
// rest.
void thin_out(std::vector<std::string>& warnings, std::string_view phrase,
              std::string_view summary) {
  constexpr size_t kMostOfAKind = 10;
  size_t seen = 0;
  std::vector<std::string> names;
  std::erase_if(warnings, [&](const std::string& warning) {
    const size_t end = warning.find(phrase);
    if (end == std::string::npos || ++seen <= kMostOfAKind) return false;
    const size_t start = warning.rfind('\'', end - 1) + 1;
    names.push_back(warning.substr(start, end - start));
    return true;
  });
  if (!names.empty()) warnings.push_back(cat(summary, list_briefly(names)));
}

}  // namespace

void warn_of_doubts(Model& model, const Budget& budget) {
  Ticker ticker(budget);
  warn_of_differences_between_files(model);
  const auto twins_in = [&](const auto&... catalogs) {
    (warn_of_twins(model, catalogs, ticker), ...);
  };
  twins_in(model.events, model.parameters, model.sequences, model.event_trees, model.initiators,
           model.consequences, model.ccf_groups);
  warn_of_repeated_arguments(model, ticker);
  warn_of_substitutions(model, ticker);
  warn_of_event_trees(model, ticker);
  thin_out(model.warnings, "' is defined again", "these are defined again too: ");
  thin_out(model.warnings, "' is not defined;", "these events are not defined either: ");
  thin_out(model.warnings, "' differs from", "these names have such a twin too: ");
}

}  // namespace ftbdd

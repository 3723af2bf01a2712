#include "logic/totals.hpp"

#include <set>

namespace ftbdd {

Target TotalMaker::sum(Target total, const std::vector<const Target*>& sequences) const {
  total.gather(sequences);
  std::map<std::tuple<uint32_t, uint32_t, uint32_t, uint32_t>, size_t> positions;
  for (const TermId id : total.terms) {
    const Term& term = problem_.terms[id];
    const auto [entry, is_new] = positions.try_emplace(
        {term.initiator, term.phase, term.last_expression, term.factor}, total.parts.size());
    if (is_new) total.parts.push_back({{}, term.origin});
    Part& part = total.parts[entry->second];
    part.terms.push_back(id);
    if (part.origin == term.origin) continue;
    part.origin = terms_.origin(model_.initiators[term.initiator].name, term.phase);
  }
  return total;
}

Target TotalMaker::of_initiator(uint32_t index) {
  const Initiator& initiator = model_.initiators[index];
  std::vector<const Target*> sequences;
  for (const Target& sequence : terms_.sequences_of(index)) sequences.push_back(&sequence);
  return sum({initiator.name, initiator.label, Target::Scope::kInitiator, kNone, index}, sequences);
}

Target TotalMaker::of_consequence(uint32_t index) {
  const Consequence& consequence = model_.consequences[index];
  return sum({consequence.name, consequence.label, Target::Scope::kConsequence},
             terms_.sequences_in(index));
}

std::optional<Target> TotalMaker::of_all() {
  std::vector<const Target*> sequences;
  for (uint32_t initiator = 0; initiator < model_.initiators.size(); ++initiator) {
    // Such an initiator follows accidents that are in the sum already.
    if (!model_.initiators[initiator].consequence.empty()) continue;
    for (const Target& sequence : terms_.sequences_of(initiator)) sequences.push_back(&sequence);
  }
  const auto differs = [&](const Target* each) {
    return each->is_frequency != sequences.front()->is_frequency;
  };
  if (sequences.empty() || std::ranges::any_of(sequences, differs)) return {};
  return sum({std::string(kNameOfAll), "All sequences", Target::Scope::kModel}, sequences);
}

void TotalMaker::unite_parts() {
  std::set<TermId> needed_alone;
  for (const Target& target : problem_.targets) {
    if (!target.is_total()) needed_alone.insert(target.terms.begin(), target.terms.end());
  }
  std::map<std::vector<TermId>, std::optional<TermId>> united;
  const auto unite = [&](Part& part) {
    if (part.terms.size() < 2) return;
    const auto [entry, is_new] = united.try_emplace(part.terms);
    if (is_new) entry->second = terms_.unite(part);
    part.united = entry->second;
  };
  for (Target& target : problem_.targets) {
    for (Part& part : target.parts) {
      const auto is_needed = [&](TermId term) { return needed_alone.contains(term); };
      if (!std::ranges::all_of(part.terms, is_needed)) unite(part);
    }
  }
  for (Target& total : problem_.totals) std::ranges::for_each(total.parts, unite);
}

}  // namespace ftbdd

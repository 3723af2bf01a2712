#include "methods/exact/blends.hpp"

#include <cmath>
#include <unordered_map>

#include "logic/cone.hpp"

namespace ftbdd {

void Blender::prepare() {
  if (!under_.empty()) return;
  const auto component_of = [&](size_t instance) {
    return ground_.model.component_of(
        ground_.instances.event_of(static_cast<InstanceId>(instance)));
  };
  std::vector<uint32_t> counts(ground_.model.events.size());
  has_namesake_.resize(ground_.instances.size());
  for (size_t at = 0; at < has_namesake_.size(); ++at) ++counts[component_of(at)];
  for (size_t at = 0; at < has_namesake_.size(); ++at) {
    has_namesake_[at] = counts[component_of(at)] > 1 && component_of(at) != ground_.model.nameless;
  }
  under_.resize(ground_.problem.terms.size());
}

const std::vector<InstanceId>& Blender::instances_under(TermId term) {
  if (under_[term]) return *under_[term];
  const Problem& problem = ground_.problem;
  std::vector<Formula> formulas{problem.terms[term].formula};
  for (const TermId each : problem.terms[term].unites)
    formulas.push_back(problem.terms[each].formula);
  std::vector<InstanceId> instances;
  for (const Literal literal : literals_under(problem.graph, formulas))
    instances.push_back(literal.instance());
  return under_[term].emplace(std::move(instances));
}

std::vector<Blender::Mix> Blender::mix(const LocatedTerms::InSolution& own,
                                       const Request& request) {
  using Namesakes = std::unordered_map<EventId, InstanceId>;  // by component
  struct Open {
    size_t mix;
    Namesakes namesakes;
  };
  std::vector<Mix> mixes;
  std::map<std::pair<uint32_t, ModuleId>, std::vector<Open>> open;  // by sum and module
  for (size_t at = 0; at < own.terms.size(); ++at) {
    const TermId term = own.terms[at];
    const uint32_t root = own.roots[at];
    const uint32_t sum = request.sums.empty() ? kNone : request.sums[number_of(term)];
    const double factor = request.valuation.factors[ground_.problem.terms[term].factor];
    const ModuleOutput top = own.solution->decomposition().roots[root];
    size_t chosen = mixes.size();
    if (sum != kNone && std::isfinite(factor) && !top.is_constant() &&
        own.solution->provides(root, kDiagram)) {
      Namesakes namesakes;
      bool is_clear = true;  // else the term alone is refused, as it should be
      for (const InstanceId instance : instances_under(term)) {
        if (!has_namesake_[number_of(instance)]) continue;
        const EventId component = ground_.model.component_of(ground_.instances.event_of(instance));
        is_clear = namesakes.emplace(component, instance).second && is_clear;
      }
      const auto agrees = [&](const Open& other) {
        return std::ranges::all_of(namesakes, [&](const auto& each) {
          const auto theirs = other.namesakes.find(each.first);
          return theirs == other.namesakes.end() || theirs->second == each.second;
        });
      };
      std::vector<Open>& others = open[{sum, top.module}];
      const auto joined = std::ranges::find_if(others, agrees);
      if (is_clear && joined != others.end()) {
        chosen = joined->mix;
        joined->namesakes.merge(namesakes);
      } else if (is_clear) {
        others.push_back({chosen, std::move(namesakes)});
      }
    }
    if (chosen == mixes.size()) mixes.emplace_back();
    mixes[chosen].terms.push_back(term);
    mixes[chosen].blend.push_back({root, factor});
  }
  for (Mix& each : mixes) {
    if (each.blend.size() == 1) each.blend[0].weight = 1;
  }
  return mixes;
}

}  // namespace ftbdd

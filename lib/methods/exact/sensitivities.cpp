#include "methods/exact/sensitivities.hpp"

#include <unordered_map>

#include "cutsets/minimal_solutions.hpp"
#include "methods/exact/fussell_vesely.hpp"
#include "support/threads.hpp"

namespace ftbdd {

void add_solved_sensitivities(const LocatedTerms::InSolution& own,
                              const Probabilities& probabilities, Blender& blender,
                              const Request& request, ByTerm<Sensitivities>& found) {
  for (const uint32_t root : own.roots) {
    if (const Stop stop = probabilities.stop(root)) stop.raise();
  }
  const std::vector<Blender::Mix> mixes = blender.mix(own, request);
  std::vector<Blend> blends;
  for (const Blender::Mix& mix : mixes) blends.push_back(mix.blend);
  std::vector<Sensitivities> each =
      find_sensitivities(*own.solution, blends, probabilities, request.valuation, request.budget);
  parallel_for(request.budget, each.size(), [&](size_t at) {
    if (request.settings.importance.fussell_vesely) {
      const Family all =
          minimal_solutions(own.solution->bdd_of(blends[at][0].index), request.budget)
              .freeze(request.budget);
      add_fussell_vesely(each[at], all, blender.ground().instances, request.valuation,
                         request.budget);
    }
    const std::vector<TermId>& terms = mixes[at].terms;
    add_cancelled_events(terms, blender, request.valuation, each[at]);
    each[at].has_factors = terms.size() > 1;
    for (const TermId term : terms) found[term].value.emplace();
    found[terms[0]].value = std::move(each[at]);
  });
}

void add_cancelled_events(std::span<const TermId> terms, Blender& blender,
                          const Valuation& valuation, Sensitivities& found) {
  const Ground& ground = blender.ground();
  const Slack slack = found.slack.value_or(Slack{});
  std::unordered_map<EventId, size_t> positions;
  for (const TermId term : terms) {
    if (ground.problem.terms[term].unites.empty()) continue;
    for (size_t at = positions.empty() ? 0 : found.events.size(); at < found.events.size(); ++at)
      positions.emplace(found.events[at].event, at);
    for (const InstanceId instance : blender.instances_under(term)) {
      const EventId event = ground.instances.event_of(instance);
      const auto [known, is_new] = positions.try_emplace(event, found.events.size());
      if (is_new) {
        found.events.push_back({event, valuation.chance(instance).p, found.base, found.base, 0, 0,
                                true, slack, slack});
      }
      found.events[known->second].in_support = true;
    }
  }
}

}  // namespace ftbdd

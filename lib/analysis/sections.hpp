#pragma once

#include "analysis/results.hpp"
#include "analysis/solution.hpp"

// The parts of a result that are put together from its terms.
namespace ftbdd {

// Every term of the target must have its cut sets.
CutSetResult gather_cut_sets(const std::shared_ptr<const Model>& model, const Solution& solution,
                             const Target& target, const Valuation& valuation, uint64_t listed,
                             const Budget& budget);

std::vector<Importance> gather_importance(const Model& model, const Problem& problem,
                                          const Target& target, const Valuation& valuation,
                                          std::span<const Sensitivities> of_terms,
                                          bool fussell_vesely);

// For a group of events, from the target's value with all of them failed and with all working.
Importance group_importance(const std::string& name, std::span<const EventId> events, double value,
                            double given_failed, double given_working,
                            std::span<const Importance> singles);

DiagramView view_diagram(const Model& model, const Solution& solution, const Target& target,
                         const Valuation& valuation, size_t max_nodes);

}  // namespace ftbdd

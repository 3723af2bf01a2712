#pragma once

#include <set>

#include "analysis/results.hpp"
#include "model/scenario.hpp"

namespace ftbdd {

// A scenario whose names have been looked up, and whose values have been checked.
struct Case {
  std::string name{};
  std::string place{};  // "file:line: ", or nothing
  std::vector<std::pair<EventId, double>> changes{};
  double frequency = kUndefined;
};

// `file` stands for its source in messages, and may be empty. A name may be a pattern.
Case case_of(const Model& model, const Scenario& scenario, const std::string& file);

// Throws the error again, as that of the scenario.
[[noreturn]] void blame(const Case& scenario, const Error& error);

// The values of a run, as a scenario's.
ScenarioRow row_of(const Case& scenario, const Results& results);

// Whether it flags something that is not a variable.
bool changes_logic(const Model& model, const Case& scenario, const std::set<EventId>& changeable);

// What a name or a pattern puts out of service. A pattern takes gates only if it matches no event.
std::vector<EventId> components_matching(const Model& model, const std::string& pattern);

}  // namespace ftbdd

#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "model/model.hpp"
#include "model/scenario.hpp"

namespace ftbdd {

// Reads the bytes of a CSV file whose header has the cell `scenario` and those of events, in any
// order and below any title. A cell is empty (unchanged), `failed` or `true` (1), `working` or
// `false` (0), or a number that is not negative. `name` stands for the file in messages. If `model`
// is given, each column must be one of remarks or name an event of it, in any letter case that only
// one has. A column `frequency` weighs the scenario.
//
// If the header has the cell `event` instead, each row is one change: that event, or pattern, gets
// the `value`, by default `failed`. The rows of a scenario share its name, or follow it without
// one.
std::vector<Scenario> parse_scenarios(std::string bytes, const std::string& name,
                                      std::vector<std::string>& warnings,
                                      const Model* model = nullptr, std::string_view encoding = {});

}  // namespace ftbdd

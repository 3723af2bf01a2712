#pragma once

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

namespace ftbdd {

// One row of a what-if batch: the events that it changes, in the order of the columns.
struct Scenario {
  std::string name;
  uint32_t line;
  std::vector<std::pair<std::string, double>> probabilities;
};

// Reads a CSV file whose header is `scenario,EVENT1,EVENT2,...`. A cell is empty (unchanged),
// `failed` or `true` (1), `working` or `false` (0), or a number that is not negative.
std::vector<Scenario> read_scenarios(const std::string& path, std::vector<std::string>& warnings);
// The same for a file's bytes; `name` stands for the file in messages.
std::vector<Scenario> parse_scenarios(std::string bytes, const std::string& name,
                                      std::vector<std::string>& warnings);

}  // namespace ftbdd

#include <algorithm>

#include "analysis/sections/sections.hpp"

namespace ftbdd {

// Tools print the critical importance as Fussell-Vesely, and screen by it.
void add_crossings(Run& run, SectionTry& attempt) {
  constexpr double kRaw = 2;
  constexpr double kFussellVesely = 0.005;
  if (!run.model().dependent_groups.empty()) return;  // importance from cut sets needs independence
  std::erase_if(attempt.rows, [&](const Row& row) {
    const bool is_ready = row.result->importance && row.result->classical;
    if (!is_ready) attempt.wait(row);
    return !is_ready;
  });
  if (attempt.rows.empty()) return;
  const Calculation& classical = run.classical();
  find_importance(run, classical, false, attempt,
                  [&](const Row& row, const std::vector<Importance>& of_lists) {
                    std::map<std::string, Crossing> all;
                    const auto entry = [&](const Importance& each) -> Crossing& {
                      return all.try_emplace(each.name, Crossing{each.name}).first->second;
                    };
                    for (const Importance& each : *row.result->importance) {
                      entry(each).raw = each.raw;
                      entry(each).cif = each.cif;
                    }
                    for (const Importance& each : of_lists) {
                      entry(each).classical_raw = each.raw;
                      entry(each).classical_cif = each.cif;
                    }
                    std::vector<Crossing> found;
                    for (const auto& [name, each] : all) {
                      if ((each.raw >= kRaw) != (each.classical_raw >= kRaw) ||
                          (each.cif >= kFussellVesely) != (each.classical_cif >= kFussellVesely)) {
                        found.push_back(each);
                      }
                    }
                    row.result->crossings = std::move(found);
                  });
}

}  // namespace ftbdd

#include "analysis/run.hpp"

namespace ftbdd {

void Run::refuse_incoherent(const Target& target) const {
  if (target.scope != Target::Scope::kEvent || target.is_frequency) {
    fail(FTBDD_ERROR_UNSUPPORTED, "time.reliability describes a system, and '", target.name,
         "' is a sequence or a frequency; choose a gate as the target");
  }
  for (const uint32_t term : target.terms) {
    const auto [forest, root] = *solution_.diagrams().find(problem_.terms[term].formula);
    if (is_coherent(solution_.diagrams().forests()[forest], root, budget_)) continue;
    fail(FTBDD_ERROR_UNSUPPORTED, "time.reliability assumes a coherent tree, and '", target.name,
         "' is not coherent: the failure of some event can repair it");
  }
}

void Run::add_time() {
  if (!problem_.decisions.empty()) {
    results_.warnings.emplace_back(
        "time: each 'if' of an event tree is decided once, at the mission time");
  }
  for_quantified([&](const Rows& rows) {
    if (settings_.time.reliability) {
      for (const Row& row : rows) refuse_incoherent(*row.target);
      for (std::string& warning :
           problem_.stochastics->check_flows(settings_.mission_time, overrides_)) {
        results_.warnings.push_back(std::move(warning));
      }
    }
    Allowance allowance(budget_.memory());
    allowance.take(rows.size() * bytes_of_time_result(settings_.time));
    auto found = analyze_time(evaluator_for(rows), *problem_.stochastics, overrides_,
                              settings_.mission_time, settings_.time, budget_);
    for (size_t at = 0; at < rows.size(); ++at) rows[at].result->time = std::move(found[at]);
    held_.push_back(std::move(allowance));
  });
}

}  // namespace ftbdd

#include "analysis/sections/sections.hpp"

namespace ftbdd {

void add_rule_effects(Run& run) {
  const std::vector<Edits::Rule>& rules = run.model().edits.rules;
  if (rules.empty()) return;
  const Calculation& main = run.main();
  const std::optional<EffectsOfTerms>& in_logic = main.stages().effects_in_logic();
  if (!in_logic) {
    return run.warn(
        "the rules are applied in full, but telling what each one changed takes cut sets that are "
        "out of reach; method=mcub tells it for a truncated list");
  }
  EffectsOfTerms effects = *in_logic;
  const std::vector<TermId> terms = terms_of_targets(main.problem());
  if (main.method().is_exact()) {
    std::erase_if(effects,
                  [&](const auto& each) { return !std::ranges::binary_search(terms, each.first); });
  } else {
    const ByTerm<TermCutSets> lists = main.method().cut_sets(terms, main.request());
    for (const TermId term : terms) {
      const std::optional<TermCutSets>& own = lists[term].value;
      if (!own) return;
      if (own->found.effects) effects.emplace_back(term, own->found.effects);
    }
  }
  std::vector<RuleResult>& found = run.results().rules;
  for (const Edits::Rule& rule : rules) found.push_back({rule.name});
  for (const auto& [term, own] : effects) {
    const std::vector<double> counts = own->sums([](Literal /*literal*/) { return 1.0; });
    const std::vector<double> values = own->sums([&](Literal literal) {
      return main.ground().instances.probability({&literal, 1}, main.valuation());
    });
    for (const auto [rule, before, after] : own->matches) {
      found[rule].matched += counts[before];
      found[rule].before += main.factor_of(term) * values[before];
      found[rule].after += main.factor_of(term) * values[after];
    }
  }
  std::vector<std::string> idle;
  for (const RuleResult& rule : found) {
    if (rule.matched == 0) idle.push_back(cat('\'', rule.name, '\''));
  }
  if (!idle.empty())
    run.warn(cat("these rules matched no cut set of the targets: ", list_briefly(idle)));
}

}  // namespace ftbdd

#include "cutsets/rules.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_map>

#include "cutsets/common_table.hpp"
#include "support/sorted.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

// A plant has thousands of rules, of which a few can match one family. This tells which, from the
// pairs of events that some set holds together.
class Companions {
 public:
  Companions(const Family& family, const RuleSetting& setting, const Budget& budget)
      : layers_(setting.model.events.size(), kAbsent), together_(budget.memory()) {
    constexpr size_t kMostWords = size_t{1} << 22U;  // beyond that, every pair is thought to occur
    const dd::Diagram& diagram = family.diagram;
    for (uint32_t at = 0; at < diagram.layers.size(); ++at) {
      for (const Literal literal : family.items[diagram.layers[at].variable]) {
        if (literal.is_negated()) continue;
        uint32_t& layer = layers_[setting.instances.event_of(literal.instance())];
        layer = layer == kAbsent ? at : kAnywhere;
      }
    }
    words_ = diagram.layers.size() / 64 + 1;
    if (words_ * diagram.nodes.size() > kMostWords) return;
    Buffer<uint64_t> under(budget.memory(), words_ * diagram.nodes.size());
    together_.assign(words_ * diagram.layers.size(), 0);
    for (uint32_t at = 0; at < diagram.layers.size(); ++at) {
      for (uint32_t node = diagram.layers[at].first; node < diagram.layers[at].end; ++node) {
        const uint64_t* const high = &under[words_ * (diagram.nodes[node].high / 2)];
        const uint64_t* const low = &under[words_ * (diagram.nodes[node].low / 2)];
        for (size_t word = 0; word <= at / 64; ++word) {
          together_[words_ * at + word] |= high[word];
          under[words_ * node + word] = high[word] | low[word];
        }
        under[words_ * node + at / 64] |= uint64_t{1} << at % 64;
      }
    }
  }

  // The events that it adds may occur from then on.
  bool admit(const Edits::Rule& rule, const Problem::RuleScope& scope) {
    if (scope.is_in(rule.unwanted)) return false;
    singles_.clear();
    for (const Edits::Choice& choice : rule.wanted) {
      if (scope.is_in(choice)) continue;
      if (std::ranges::all_of(choice.events,
                              [&](EventId event) { return layers_[event] == kAbsent; }))
        return false;
      const uint32_t layer = layers_[choice.events[0]];
      if (choice.events.size() > 1 || layer == kAnywhere || together_.empty()) continue;
      if (!std::ranges::all_of(singles_, [&](uint32_t other) { return meet(layer, other); }))
        return false;
      singles_.push_back(layer);
    }
    for (const EventId event : rule.added) layers_[event] = kAnywhere;
    return true;
  }

 private:
  static constexpr uint32_t kAbsent = UINT32_MAX;
  static constexpr uint32_t kAnywhere = UINT32_MAX - 1;

  bool meet(uint32_t a, uint32_t b) const {
    const auto [low, high] = std::minmax(a, b);
    return a == b || (together_[words_ * high + low / 64] >> low % 64 & 1U) != 0;
  }

  std::vector<uint32_t> layers_;  // by event
  size_t words_ = 0;
  Buffer<uint64_t> together_;  // by layer: a bit for each lower one
  std::vector<uint32_t> singles_;
};

class RuleRunner {
 public:
  RuleRunner(CommonTable& table, std::span<const Literal> literals, const RuleSetting& setting,
             RuleEffects& effects)
      : table_(table),
        zbdd_(table.zbdd()),
        setting_(setting),
        effects_(effects),
        literals_(table.level_count(), Literal::from_code(0)) {
    for (const Literal literal : literals) {
      literals_[table.level_of(literal)] = literal;
      if (!literal.is_negated())
        levels_.emplace(setting.instances.event_of(literal.instance()), table.level_of(literal));
    }
  }

  dd::Edge run(const Family& family, std::span<const uint32_t> rules,
               const Problem::RuleScope& scope) {
    dd::Root open(zbdd_.table(), table_.copy_of(family));
    original_.set(open.edge());
    dd::Root finished(zbdd_.table(), dd::kEmpty);
    for (const uint32_t number : rules) {
      const Edits::Rule& rule = setting_.model.edits.rules[number];
      const dd::Edge chosen =
          lacking(wanted_by(rule, open.edge(), scope), levels_of(rule.unwanted.events));
      if (chosen == dd::kEmpty) continue;
      const dd::Edge edited = rule.deletes ? dd::kEmpty : edit(chosen, rule);
      std::unordered_map<dd::Edge, uint32_t> copies;
      effects_.matches.push_back({number, record(chosen, copies), record(edited, copies)});
      open.set(zbdd_.subtract(open.edge(), chosen));
      dd::Root& home = rule.is_last ? finished : open;
      home.set(zbdd_.unite(home.edge(), edited));
      table_.tidy();
    }
    // Most sets are as they were, and minimal among themselves.
    const dd::Edge all = zbdd_.unite(open.edge(), finished.edge());
    const dd::Edge fresh = zbdd_.subtract(all, original_.edge());
    return zbdd_.unite_minimal(zbdd_.subtract(all, fresh), zbdd_.minimal(fresh));
  }

  // RuleEffects::met, from what run() gave.
  dd::Edge met_among(dd::Edge sets, const Problem::RuleScope& scope) {
    dd::Edge untouched = original_.edge();
    for (const RuleEffects::Match& match : effects_.matches) {
      untouched = zbdd_.subtract(
          untouched, wanted_by(setting_.model.edits.rules[match.rule], untouched, scope));
    }
    return zbdd_.subtract(sets, untouched);
  }

 private:
  std::vector<dd::Level> levels_of(std::span<const EventId> events) const {
    std::vector<dd::Level> found;
    for (const EventId event : events) {
      for (auto [each, end] = levels_.equal_range(event); each != end; ++each)
        found.push_back(each->second);
    }
    return found;
  }

  // A split costs the nodes above its level, so the highest comes first, and leaves few sets.
  dd::Edge wanted_by(const Edits::Rule& rule, dd::Edge sets, const Problem::RuleScope& scope) {
    std::vector<std::vector<dd::Level>> wanted;
    for (const Edits::Choice& choice : rule.wanted) {
      if (!scope.is_in(choice)) wanted.push_back(levels_of(choice.events));
    }
    std::ranges::sort(wanted, {}, [](const std::vector<dd::Level>& levels) {
      return std::pair(levels.size(), levels.empty() ? 0 : levels[0]);
    });
    for (const std::vector<dd::Level>& levels : wanted) sets = holding(sets, levels);
    return sets;
  }

  dd::Edge lacking(dd::Edge sets, std::span<const dd::Level> levels) {
    for (const dd::Level level : levels) sets = zbdd_.select(sets, level, false);
    return sets;
  }

  dd::Edge holding(dd::Edge sets, std::span<const dd::Level> levels) {
    if (levels.size() == 1) return zbdd_.add(zbdd_.select(sets, levels[0], true), levels[0]);
    return zbdd_.subtract(sets, lacking(sets, levels));
  }

  dd::Edge edit(dd::Edge sets, const Edits::Rule& rule) {
    for (const dd::Level level : levels_of(rule.removed)) {
      sets = zbdd_.unite(zbdd_.select(sets, level, true), zbdd_.select(sets, level, false));
    }
    for (const EventId event : rule.added) {
      const Problem::Addition& added = setting_.problem.additions.at(event);
      if (added.is_false) return dd::kEmpty;
      if (added.literal) sets = zbdd_.add(sets, table_.level_of(*added.literal));
    }
    return sets;
  }

  uint32_t record(dd::Edge sets, std::unordered_map<dd::Edge, uint32_t>& copies) {
    if (dd::is_terminal(sets)) return sets == dd::kBase ? 1 : 0;
    if (const auto known = copies.find(sets); known != copies.end()) return known->second;
    zbdd_.tick();
    const dd::Node node = zbdd_.table()[sets];
    effects_.nodes.push_back(
        {literals_[node.level], record(node.high, copies), record(node.low, copies)});
    return copies[sets] = static_cast<uint32_t>(effects_.nodes.size() + 1);
  }

  CommonTable& table_;
  dd::Zbdd& zbdd_;
  const RuleSetting& setting_;
  RuleEffects& effects_;
  dd::Root original_{zbdd_.table(), dd::kEmpty};
  std::vector<Literal> literals_;  // by level
  std::unordered_multimap<EventId, dd::Level> levels_;
};

// Raises the events' weights, none above 1, until their product is `wanted`. The rarest goes first:
// few cut sets hold two rare events, so few gain from two raises.
void raise_together(std::vector<EventId> events, double wanted, std::vector<double>& weights) {
  constexpr double kAgainstRounding = 1 + 1e-9;
  std::ranges::stable_sort(events, {}, [&](EventId event) { return weights[event]; });
  std::vector<double> of_rest(events.size() + 1, 1);
  for (size_t at = events.size(); at-- > 0;) of_rest[at] = of_rest[at + 1] * weights[events[at]];
  for (size_t at = 0; at < events.size() && of_rest[at] < wanted; ++at) {
    const bool suffices = wanted < of_rest[at + 1];
    weights[events[at]] = suffices ? std::min(kAgainstRounding * wanted / of_rest[at + 1], 1.0) : 1;
    if (suffices) return;
  }
}

}  // namespace

std::vector<double> RuleEffects::sums(const std::function<double(Literal)>& weight) const {
  std::vector<double> found{0, 1};
  for (const Node& node : nodes)
    found.push_back(weight(node.literal) * found[node.high] + found[node.low]);
  return found;
}

std::optional<LiveFamily> apply_rules(const Family& family, const RuleSetting& setting,
                                      const Problem::RuleScope& scope, bool is_whole,
                                      RuleEffects& effects, const Budget& budget) {
  if (family.root() == dd::kEmpty) return {};
  Companions companions(family, setting, budget);
  const std::vector<Edits::Rule>& all = setting.model.edits.rules;
  std::vector<uint32_t> rules;
  std::vector<Literal> literals;
  for (uint32_t number = 0; number < all.size(); ++number) {
    if (!companions.admit(all[number], scope)) continue;
    rules.push_back(number);
    for (const EventId event : all[number].added) {
      if (const auto literal = setting.problem.additions.at(event).literal)
        literals.push_back(*literal);
    }
  }
  if (rules.empty()) return {};
  sort_distinct(literals);
  CommonTable table(std::array{&family}, literals, 0, setting.problem.blocks, budget);
  for (const dd::Diagram::Layer& layer : family.diagram.layers) {
    std::ranges::copy(family.items[layer.variable], std::back_inserter(literals));
  }
  sort_distinct(literals);
  dd::Edge edited = dd::kEmpty;
  with_stack_for(table.level_count(), [&] {
    RuleRunner runner(table, literals, setting, effects);
    edited = runner.run(family, rules, scope);
    if (is_whole) effects.met = table.freeze(runner.met_among(edited, scope), budget);
  });
  if (effects.matches.empty()) return {};
  return table.release(edited);
}

// From the last rule back. A set may lose any of the events that a rule removes, so these must
// weigh together what the rule adds. An added event counts only if the set cannot have held it
// already.
void widen_for_rules(const RuleSetting& setting, std::span<Sieve::Mesh> meshes) {
  const std::vector<Edits::Rule>& rules = setting.model.edits.rules;
  if (rules.empty()) return;
  std::map<EventId, size_t> first_added;  // by a rule that others follow
  for (size_t at = 0; at < rules.size(); ++at) {
    for (const EventId event : rules[at].added) {
      if (!rules[at].is_last) first_added.try_emplace(event, at);
    }
  }
  const auto for_each_mesh = [&](const auto& visit) {
    for (uint32_t code = 0; code < meshes.size(); ++code) {
      const Literal literal = Literal::from_code(code);
      if (!literal.is_negated())
        visit(setting.instances.event_of(literal.instance()), meshes[code]);
    }
  };
  std::vector<double> least(setting.model.events.size(), 1);  // over each event's instances
  std::vector<bool> is_removed(least.size());
  for_each_mesh([&](EventId event, const Sieve::Mesh& mesh) {
    least[event] = std::min(least[event], mesh.weight);
  });
  for (size_t at = rules.size(); at-- > 0;) {
    double gain = 1;
    for (const EventId event : rules[at].added) {
      const Problem::Addition& added = setting.problem.additions.at(event);
      const auto first = first_added.find(event);
      if (!added.literal || added.is_in_logic || (first != first_added.end() && first->second < at))
        continue;
      gain *= std::max(meshes[added.literal->code()].weight, least[event]);
    }
    raise_together(rules[at].removed, gain, least);
    for (const EventId event : rules[at].removed) is_removed[event] = true;
  }
  for_each_mesh([&](EventId event, Sieve::Mesh& mesh) {
    if (is_removed[event]) mesh = {std::max(mesh.weight, least[event]), false};
  });
}

}  // namespace ftbdd

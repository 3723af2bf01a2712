#pragma once

#include "cutsets/live_family.hpp"
#include "logic/problem.hpp"
#include "model/instances.hpp"

// An overlay's rules, as operations on a whole family: the sets that match are split off, edited,
// and united with the rest. No set is ever looked at by itself.
namespace ftbdd {

// The sets that each rule met and what it made of them, kept so that they can be valued under any
// probabilities.
struct RuleEffects {
  struct Node {
    Literal literal;
    uint32_t high;  // 0 is no set, 1 the empty one, and n + 2 the node n
    uint32_t low;
  };
  struct Match {
    uint32_t rule;
    uint32_t before;
    uint32_t after;
  };

  explicit RuleEffects(const MemoryPtr& memory) : nodes(memory) {}

  // By the numbers above: the sum over the sets of the products of their literals' weights.
  std::vector<double> sums(const std::function<double(Literal)>& weight) const;

  Buffer<Node> nodes;
  std::vector<Match> matches;
  // Only of a whole family: the edited one, without the sets of the original that hold the wanted
  // events of no matching rule.
  std::optional<Family> met;
};

struct RuleSetting {
  const Model& model;
  const Problem& problem;
  const Instances& instances;
};

// Minimised. Nothing if no rule matches.
std::optional<LiveFamily> apply_rules(const Family& family, const RuleSetting& setting,
                                      const Problem::RuleScope& scope, bool is_whole,
                                      RuleEffects& effects, const Budget& budget);

// A rule can raise a set above the cutoff. So each event that may be removed gets a weight under
// which no set is lighter than what the rules can make of it.
void widen_for_rules(const RuleSetting& setting, std::span<Sieve::Mesh> meshes);

}  // namespace ftbdd

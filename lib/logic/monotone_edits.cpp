#include "logic/monotone_edits.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include "logic/cone.hpp"

namespace ftbdd {
namespace {

Formula apply_edit(Graph& graph, Formula formula, const MonotoneEdit& edit, Ticker& ticker) {
  // Each formula here stands for the node as it is, without a sign.
  struct Versions {
    Formula sign;                  // under which the node is coherent
    std::vector<Formula> lacking;  // with each list's variables false
    Formula edited;
    bool is_touched = false;
  };
  const size_t lists = edit.wanted.size();
  if (lists == 0 || node_of(formula) == 0)
    return lists == 0 ? graph.conjoin(formula, edit.added) : formula;
  std::unordered_map<uint32_t, Versions> versions;
  for (const uint32_t node : nodes_under(graph, {&formula, 1})) {
    const Formula plain = 2 * node;
    const std::vector<Formula> arguments(graph.arguments(node).begin(),
                                         graph.arguments(node).end());
    ticker.tick(1 + arguments.size());
    const auto rebuilt = [&](const auto& version_of) {
      std::vector<Formula> others = arguments;
      for (Formula& each : others) each = version_of(versions.at(node_of(each))) ^ sign_of(each);
      return others == arguments ? plain : graph.copy_of(graph, node, others);
    };
    const auto touched = std::ranges::count_if(
        arguments, [&](Formula each) { return versions.at(node_of(each)).is_touched; });
    Versions own{
        arguments.empty() ? 0 : sign_of(arguments[0]) ^ versions.at(node_of(arguments[0])).sign,
        std::vector(lists, plain), plain};
    for (size_t list = 0; list < lists; ++list) {
      if (touched > 0)
        own.lacking[list] = rebuilt([&](const Versions& each) { return each.lacking[list]; });
      if (std::ranges::binary_search(edit.wanted[list], plain)) own.lacking[list] = kFalseFormula;
      own.is_touched = own.is_touched || own.lacking[list] != plain;
    }
    const bool can_match = std::ranges::count(own.lacking, plain) == 0;
    if (can_match && (touched == 1 || (graph.op(node) == Op::kAnd && own.sign == 1))) {
      own.edited = rebuilt([](const Versions& each) { return each.edited; });
    } else if (can_match) {
      std::vector<Formula> ways{graph.conjoin(plain ^ own.sign, edit.added)};
      for (const Formula each : own.lacking) ways.push_back(each ^ own.sign);
      own.edited = graph.disjoin(ways) ^ own.sign;
    }
    versions.emplace(node, std::move(own));
  }
  return versions.at(node_of(formula)).edited ^ sign_of(formula);
}

// Nested conjunctions are opened. With `sign` 1, so are disjunctions instead.
std::vector<Formula> operands_of(const Graph& graph, Formula formula, Formula sign) {
  std::vector<Formula> found;
  std::set<Formula> seen{kTrueFormula};
  for (std::vector<Formula> pending{formula ^ sign}; !pending.empty();) {
    const Formula next = pending.back();
    pending.pop_back();
    if (!seen.insert(next).second) continue;
    if (sign_of(next) != 0 || graph.op(node_of(next)) != Op::kAnd) {
      found.push_back(next ^ sign);
      continue;
    }
    const std::span<const Formula> arguments = graph.arguments(node_of(next));
    pending.insert(pending.end(), arguments.rbegin(), arguments.rend());
  }
  return found;
}

// False unless it is a conjunction of lists of variables, or any two of such lists.
bool add_deletions(const Graph& graph, Formula forbidden, std::vector<MonotoneEdit>& edits) {
  const uint32_t node = node_of(forbidden);
  const bool is_any_two =
      sign_of(forbidden) == 0 && graph.op(node) == Op::kAtLeast && graph.value(node) == 2;
  std::vector<std::vector<Formula>> lists;
  for (const Formula part :
       is_any_two ? std::vector(graph.arguments(node).begin(), graph.arguments(node).end())
                  : operands_of(graph, forbidden, 0)) {
    std::vector<Formula>& list = lists.emplace_back(operands_of(graph, part, 1));
    std::ranges::sort(list);
    const auto is_variable = [&](Formula each) {
      return sign_of(each) == 0 && graph.op(node_of(each)) == Op::kVariable;
    };
    if (!std::ranges::all_of(list, is_variable)) return false;
  }
  if (!is_any_two) edits.push_back({lists, kFalseFormula});
  for (size_t a = 0; is_any_two && a < lists.size(); ++a) {
    for (size_t b = 0; b < a; ++b) edits.push_back({{lists[a], lists[b]}, kFalseFormula});
  }
  return true;
}

}  // namespace

std::optional<Formula> apply_monotone_edits(Graph& graph, Formula formula,
                                            std::span<const MonotoneEdit> edits, Ticker& ticker) {
  // Edits whose events meet in the same gates multiply their copies.
  constexpr size_t kMostGrowth = 16;
  constexpr size_t kFewNodes = 1000;
  std::vector<uint32_t> nodes;
  const auto look = [&] { nodes = nodes_under(graph, {&formula, 1}); };
  const auto is_met = [&](const std::vector<Formula>& list) {
    return std::ranges::any_of(
        list, [&](Formula each) { return std::ranges::binary_search(nodes, node_of(each)); });
  };
  if (!edits.empty()) look();
  const size_t most = kMostGrowth * nodes.size() + kFewNodes;
  for (const MonotoneEdit& edit : edits) {
    if (!std::ranges::all_of(edit.wanted, is_met)) continue;
    formula = apply_edit(graph, formula, edit, ticker);
    look();
    if (nodes.size() > most) return {};
  }
  return formula;
}

std::optional<Formula> widen_exclusions(Graph& graph, Formula formula, Formula successes,
                                        Ticker& ticker) {
  const std::vector<Formula> kept = operands_of(graph, successes, 0);
  std::vector<Formula> alternatives;
  for (const Formula alternative : operands_of(graph, formula, 1)) {
    std::vector<Formula> failures;
    std::vector<MonotoneEdit> deletions;
    for (const Formula conjunct : operands_of(graph, alternative, 0)) {
      if (std::ranges::count(kept, conjunct) > 0) continue;
      if (looks_coherent(graph, conjunct)) {
        failures.push_back(conjunct);
      } else if (!add_deletions(graph, negate(conjunct), deletions)) {
        return {};
      }
    }
    const std::optional<Formula> rest =
        apply_monotone_edits(graph, graph.conjoin(failures), deletions, ticker);
    if (!rest) return {};
    alternatives.push_back(*rest);
  }
  return graph.disjoin(alternatives);
}

}  // namespace ftbdd

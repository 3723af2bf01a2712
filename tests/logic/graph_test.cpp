#include <bitset>
#include <map>
#include <set>

#include "analysis/seeds.hpp"
#include "logic/modules.hpp"
#include "logic/monotone.hpp"
#include "logic/rewrite.hpp"

namespace ftbdd::test {
namespace {

constexpr uint32_t kVariables = 10;
// A function's value in each state of the variables.
using Bits = std::bitset<size_t{1} << kVariables>;

const std::vector<Bits>& variable_tables() {
  static const std::vector<Bits> tables = [] {
    std::vector<Bits> all(kVariables);
    for (uint32_t id = 0; id < kVariables; ++id) {
      for (size_t state = 0; state < all[id].size(); ++state)
        all[id][state] = (state >> id & 1U) != 0;
    }
    return all;
  }();
  return tables;
}

Bits table_of(const std::vector<Bits>& nodes, Lit lit) {
  return sign_of(lit) != 0 ? ~nodes.at(node_of(lit)) : nodes.at(node_of(lit));
}

Bits gate_table(Op op, size_t min, std::span<const Lit> arguments, const std::vector<Bits>& nodes) {
  std::vector<Bits> reached(arguments.size() + 2);
  reached[0].set();
  for (const Lit lit : arguments) {
    for (size_t k = arguments.size(); k > 0; --k)
      reached[k] |= reached[k - 1] & table_of(nodes, lit);
  }
  return op == Op::kXor ? reached[1] & ~reached[2]
                        : reached[op == Op::kAnd ? arguments.size() : min];
}

std::vector<Bits> evaluate(const Graph& graph,
                           const std::vector<Bits>& variables = variable_tables()) {
  std::vector<Bits> nodes(1);
  for (uint32_t node = 1; node < graph.size(); ++node) {
    nodes.push_back(graph.is_gate(node) ? gate_table(graph.op(node), graph.value(node),
                                                     graph.arguments(node), nodes)
                                        : variables.at(graph.value(node)));
  }
  return nodes;
}

// Also checks that each gate, however it was simplified, is the function that was asked for.
Formulas random_formulas(Random& random) {
  Formulas formulas;
  Graph& graph = formulas.graph;
  std::vector<Lit> all;
  for (uint32_t id = 0; id < kVariables; ++id) all.push_back(graph.variable(id));
  std::vector<Lit> unused = all;
  std::vector<Bits> asked = variable_tables();
  const double negations = random.chance(0.5) ? 0 : 0.3;
  const double sharing = random.fraction();
  for (uint32_t gates = random.between(1, 24); gates > 0; --gates) {
    const uint32_t kind = random.below(negations > 0 ? 8 : 7);
    std::vector<Lit> arguments(kind == 7 ? 2 : random.between(2, 4));
    std::vector<Lit> positions;
    for (Lit& lit : arguments) {
      lit = random.pick(unused.empty() || random.chance(sharing) ? all : unused);
      std::erase(unused, lit);
      const Lit sign = random.chance(negations) ? 1 : 0;
      positions.push_back(2 * static_cast<Lit>(std::ranges::find(all, lit) - all.begin()) + sign);
      lit ^= sign;
    }
    const size_t min = kind < 3   ? 1
                       : kind < 6 ? arguments.size()
                                  : random.between(0, arguments.size() + 1);
    asked.push_back(gate_table(kind == 7 ? Op::kXor : Op::kAtLeast, min, positions, asked));
    all.push_back(kind < 3    ? graph.disjoin(arguments)
                  : kind < 6  ? graph.conjoin(arguments)
                  : kind == 6 ? graph.at_least(min, arguments)
                              : graph.exclusive_or(arguments[0], arguments[1]));
    unused.push_back(all.back());
  }
  const std::vector<Bits> nodes = evaluate(graph);
  for (size_t i = kVariables; i < all.size(); ++i) CHECK((table_of(nodes, all[i]) == asked[i]));
  formulas.roots = {all.back()};
  while (random.chance(0.4)) formulas.roots.push_back(random.pick(all) ^ random.below(2));
  return formulas;
}

// The sets of variables that lie under each module.
std::set<std::set<uint32_t>> supports_of(const Decomposition& decomposition) {
  std::vector<std::set<uint32_t>> supports;
  for (const Module& module : decomposition.modules) {
    std::set<uint32_t> support;
    for (const uint32_t input : module.inputs) {
      const std::set<uint32_t> inner =
          is_module(input) ? supports.at(input - kModuleInput) : std::set{input};
      support.insert(inner.begin(), inner.end());
    }
    supports.push_back(support);
  }
  return {supports.begin(), supports.end()};
}

TEST_CASE("rewriting keeps every function") {
  for_seeds(1000, [](Random& random) {
    const Formulas before = random_formulas(random);
    const Formulas after = rewrite(before.graph, before.roots, Budget());
    const std::vector<Bits> old_nodes = evaluate(before.graph);
    const std::vector<Bits> new_nodes = evaluate(after.graph);
    for (size_t i = 0; i < before.roots.size(); ++i) {
      CHECK((table_of(new_nodes, after.roots.at(i)) == table_of(old_nodes, before.roots[i])));
    }
  });
}

TEST_CASE("modules keep every function, share nothing, and leave ties whole") {
  for_seeds(1000, [](Random& random) {
    const Formulas formulas = random_formulas(random);
    Ties ties;
    for (uint32_t id = random.below(kVariables); id > 0; --id)
      ties.push_back(random.chance(0.5) ? kUntied : random.below(3));
    const bool nested = random.chance(0.8);
    const Decomposition found = decompose(formulas, ties, nested, Budget());
    std::set<uint32_t> inputs;
    std::map<uint32_t, std::pair<size_t, size_t>> block_of_tie;
    std::vector<std::vector<Bits>> outputs;
    for (const Module& module : found.modules) {
      std::vector<Bits> nodes;
      for (size_t block = 0; block < module.block_count(); ++block) {
        for (uint32_t at = module.block_starts[block]; at < module.block_starts[block + 1]; ++at) {
          const uint32_t input = module.inputs[at];
          CHECK(inputs.insert(input).second);
          CHECK((nested || !is_module(input)));
          nodes.push_back(is_module(input) ? outputs.at(input - kModuleInput)[0]
                                           : variable_tables()[input]);
          if (input >= ties.size() || ties[input] == kUntied) continue;
          const std::pair here(outputs.size(), block);
          CHECK((block_of_tie.try_emplace(ties[input], here).first->second == here));
        }
      }
      for (const Module::Gate& gate : module.gates) {
        nodes.push_back(gate_table(gate.op, gate.min, module.arguments_of(gate), nodes));
      }
      outputs.emplace_back();
      for (const Lit lit : module.outputs) outputs.back().push_back(table_of(nodes, lit));
    }
    const std::vector<Bits> nodes = evaluate(formulas.graph);
    for (size_t i = 0; i < formulas.roots.size(); ++i) {
      const auto [module, output] = found.roots.at(i);
      const Bits table = module == Decomposition::kConstant ? table_of(nodes, output)
                                                            : outputs.at(module).at(output);
      CHECK((table == table_of(nodes, formulas.roots[i])));
    }
  });
}

TEST_CASE("every gate that shares nothing with the rest is found to be a module") {
  size_t modules = 0;
  for_seeds(500, [&](Random& random) {
    Formulas formulas = random_formulas(random);
    formulas.roots.resize(1);
    const Graph& graph = formulas.graph;
    const std::set<std::set<uint32_t>> found = supports_of(decompose(formulas, {}, true, Budget()));
    const std::vector<uint32_t> uses = graph.count_uses(formulas.roots);
    for (uint32_t gate = 1; gate < graph.size(); ++gate) {
      if (uses[gate] == 0 || !graph.is_gate(gate)) continue;
      const std::vector<uint32_t> inner_uses = graph.count_uses(std::vector<Lit>{2 * gate});
      std::set<uint32_t> support;
      bool is_private = true;
      for (uint32_t node = 1; node < gate; ++node) {
        if (inner_uses[node] == 0) continue;
        is_private = is_private && inner_uses[node] == uses[node];
        if (!graph.is_gate(node)) support.insert(graph.value(node));
      }
      if (!is_private) continue;
      CHECK(found.contains(support));
      ++modules;
    }
  });
  CHECK(modules > 500);
}

TEST_CASE("rewriting uncovers the modules behind a common factor") {
  Graph graph;
  std::vector<Lit> x;
  for (uint32_t id = 0; id < 5; ++id) x.push_back(graph.variable(id));
  const Lit first = graph.conjoin(std::vector{x[0], x[1], x[2]});
  const Lit second = graph.conjoin(std::vector{x[3], x[0], x[4]});
  const Formulas rewritten = rewrite(graph, std::vector{graph.disjoin(first, second)}, Budget());
  CHECK(supports_of(decompose(rewritten, {}, true, Budget())).contains({1, 2, 3, 4}));
}

TEST_CASE("the monotone form is the formula, once its markers are given their meaning") {
  for_seeds(300, [](Random& random) {
    const Formulas formulas = random_formulas(random);
    const Formulas monotone =
        monotone_form(formulas.graph, formulas.roots[0], kVariables, Budget());
    std::vector<Bits> variables = variable_tables();
    variables.resize(kVariables + monotone.roots.size() - 1);
    const std::vector<Bits> unmarked = evaluate(monotone.graph, variables);
    for (size_t marker = 1; marker < monotone.roots.size(); ++marker) {
      const Bits rising = table_of(unmarked, monotone.roots[marker]);
      for (uint32_t id = 0; id < kVariables; ++id) {
        CHECK((((rising & ~variables[id]) << (size_t{1} << id)) & ~rising).none());
      }
      variables[kVariables + marker - 1] = ~rising;
    }
    CHECK((table_of(evaluate(monotone.graph, variables), monotone.roots[0]) ==
           table_of(evaluate(formulas.graph), formulas.roots[0])));
  });
}

}  // namespace
}  // namespace ftbdd::test

#include "cutsets/exchange.hpp"

#include "cutsets/common_table.hpp"
#include "logic/cone.hpp"
#include "support/at_least.hpp"
#include "support/sorted.hpp"
#include "support/threads.hpp"

namespace ftbdd {
namespace {

using dd::Edge;

class Exchanger {
 public:
  Exchanger(CommonTable& table, const Problem& problem)
      : table_(table), zbdd_(table.zbdd()), problem_(problem) {}

  Edge run(const Family& family) {
    dd::Root sets(zbdd_.table(), table_.copy_of(family));
    const auto for_each_exchange = [&](const auto& edit) {
      for (uint32_t index = 0; index < problem_.exchanges.size(); ++index) {
        sets.set(edit(sets.edge(), problem_.exchanges[index], table_.marker(index)));
        table_.tidy();
      }
    };
    for_each_exchange([&](Edge all, const Exchange& exchange, dd::Level marker) {
      const Edge chosen = satisfying(all, exchange.hypothesis);
      const Edge others = zbdd_.subtract(all, chosen);
      return exchange.deletes ? others : zbdd_.unite(others, zbdd_.add(chosen, marker));
    });
    for_each_exchange([&](Edge all, const Exchange& exchange, dd::Level marker) {
      Edge marked = zbdd_.select(all, marker, true);
      for (const Literal source : exchange.source) marked = without(marked, source);
      return zbdd_.unite(zbdd_.select(all, marker, false), zbdd_.add(marked, marker));
    });
    for_each_exchange([&](Edge all, const Exchange& exchange, dd::Level marker) {
      Edge marked = zbdd_.select(all, marker, true);
      if (exchange.target) marked = zbdd_.add(marked, table_.level_of(*exchange.target));
      return zbdd_.unite(zbdd_.select(all, marker, false), marked);
    });
    return zbdd_.minimal(sets.edge());
  }

 private:
  Edge without(Edge sets, Literal literal) {
    if (!table_.has(literal)) return sets;
    const dd::Level level = table_.level_of(literal);
    return zbdd_.unite(zbdd_.select(sets, level, true), zbdd_.select(sets, level, false));
  }

  Edge holding(Edge sets, Literal literal) {
    if (!table_.has(literal)) return dd::kEmpty;
    return zbdd_.subtract(sets, zbdd_.select(sets, table_.level_of(literal), false));
  }

  Edge both(Edge f, Edge g) { return zbdd_.subtract(f, zbdd_.subtract(f, g)); }

  // The sets that make the formula true, with their own events failed and all others working. The
  // subfamilies of `all` are a Boolean algebra, in which the formula is simply evaluated.
  Edge satisfying(Edge all, Formula formula) {
    const Graph& graph = problem_.graph;
    const std::vector<uint32_t> nodes = nodes_under(graph, {&formula, 1});
    std::vector<Edge> values;
    const auto value_of = [&](Formula argument) {
      const uint32_t node = node_of(argument);
      const Edge sets = node == 0 ? dd::kEmpty : values[position_in(nodes, node)];
      return sign_of(argument) != 0 ? zbdd_.subtract(all, sets) : sets;
    };
    for (const uint32_t node : nodes) {
      const auto arguments = graph.arguments(node);
      if (graph.op(node) == Op::kVariable) {
        values.push_back(holding(all, literal_at(graph, node)));
      } else if (graph.op(node) == Op::kXor) {
        const Edge a = value_of(arguments[0]);
        const Edge b = value_of(arguments[1]);
        values.push_back(zbdd_.unite(zbdd_.subtract(a, b), zbdd_.subtract(b, a)));
      } else {
        const size_t min = graph.least_true(node);
        std::vector<Edge> reached(min + 1, dd::kEmpty);
        reached[0] = all;
        for_each_at_least_step(min, arguments.size(), [&](size_t operand, size_t k) {
          reached[k] = zbdd_.unite(reached[k], both(value_of(arguments[operand]), reached[k - 1]));
        });
        values.push_back(reached[min]);
      }
    }
    return value_of(formula);
  }

  CommonTable& table_;
  dd::Zbdd& zbdd_;
  const Problem& problem_;
};

}  // namespace

LiveFamily apply_exchanges(const Family& family, const Problem& problem, const Budget& budget) {
  std::vector<Literal> targets;
  for (const Exchange& exchange : problem.exchanges) {
    if (exchange.target) targets.push_back(*exchange.target);
  }
  CommonTable table(std::array{&family}, targets, static_cast<uint32_t>(problem.exchanges.size()),
                    problem.blocks, budget);
  Edge edited = dd::kEmpty;
  with_stack_for(table.level_count(), [&] { edited = Exchanger(table, problem).run(family); });
  return table.release(edited);
}

}  // namespace ftbdd

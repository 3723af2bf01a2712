// Builds the largest module of a model with our kernel and with BuDDy: the same order, and the same
// binary operations in the same sequence. Prints the operations and the seconds that each took.
//
//   bench_kernel FILE PLUGIN OPTIONS

#include <bdd.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>

#include "dd/bdd.hpp"
#include "engines/bdd/block_graph.hpp"
#include "engines/module_events.hpp"
#include "formats/load.hpp"
#include "logic/problem.hpp"
#include "logic/rewrite.hpp"
#include "model/resolve.hpp"
#include "plugin_host/plugin.hpp"

namespace ftbdd {
namespace {

// Values are numbered as they are made, after the inputs and the constant false.
struct Operation {
  dd::Binary op;
  Formula f;
  Formula g;
};

struct Program {
  std::vector<uint32_t> levels;  // by input
  std::vector<Operation> operations;
  std::vector<size_t> last_use;  // by value
  Formula result;
};

Program program_for(const Module& module, const std::vector<uint32_t>& order) {
  Program program{std::vector<uint32_t>(order.size()), {}, {}, 0};
  for (uint32_t level = 0; level < order.size(); ++level) program.levels[order[level]] = level;
  std::vector<uint32_t> tops = program.levels;
  std::vector<Formula> values;
  for (Formula input = 0; input < order.size(); ++input) values.push_back(2 * input);
  const auto never = static_cast<Formula>(2 * order.size());
  const auto emit = [&](dd::Binary op, Formula f, Formula g) {
    program.operations.push_back({op, f, g});
    return static_cast<Formula>(never + 2 * program.operations.size());
  };
  for (const Module::Gate& gate : module.gates) {
    std::vector<Formula> operands(module.arguments_of(gate).begin(),
                                  module.arguments_of(gate).end());
    std::ranges::sort(operands, std::greater{},
                      [&](Formula formula) { return tops[node_of(formula)]; });
    tops.push_back(tops[node_of(operands.back())]);
    for (Formula& operand : operands) operand = values[node_of(operand)] ^ sign_of(operand);
    std::vector<Formula> reached(gate.op == Op::kAtLeast ? gate.min + 1 : 1, never);
    reached[0] = gate.op == Op::kXor ? never : negate(never);
    for (const Formula operand : operands) {
      for (size_t k = reached.size() - 1; k > 0; --k) {
        const Formula one_more = emit(dd::Binary::kAnd, operand, reached[k - 1]);
        reached[k] = negate(emit(dd::Binary::kAnd, negate(reached[k]), negate(one_more)));
      }
      if (gate.op == Op::kAtLeast) continue;
      reached[0] =
          emit(gate.op == Op::kXor ? dd::Binary::kXor : dd::Binary::kAnd, reached[0], operand);
    }
    values.push_back(reached.back());
  }
  program.last_use.resize(order.size() + 1 + program.operations.size(), SIZE_MAX);
  for (size_t at = 0; at < program.operations.size(); ++at) {
    program.last_use[node_of(program.operations[at].f)] = at;
    program.last_use[node_of(program.operations[at].g)] = at;
  }
  program.result = values.back();
  return program;
}

struct Timed {
  double seconds;
  double true_share;  // of the last gate's assignments, to check that both built the same
};

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

Timed run_ours(const Program& program) {
  const auto start = std::chrono::steady_clock::now();
  const Budget budget;
  dd::Bdd kernel(budget);
  std::vector<dd::Root> values;
  for (const uint32_t level : program.levels)
    values.emplace_back(kernel.table(), kernel.variable(level));
  values.emplace_back(kernel.table(), dd::kFalse);
  const auto edge = [&](Formula formula) {
    return values[node_of(formula)].edge() ^ sign_of(formula);
  };
  for (size_t at = 0; at < program.operations.size(); ++at) {
    const auto [op, f, g] = program.operations[at];
    values.emplace_back(kernel.table(), kernel.apply(op, edge(f), edge(g)));
    for (const Formula used : {f, g}) {
      if (program.last_use[node_of(used)] == at) values[node_of(used)] = {};
    }
    if (kernel.table().wants_collection(Settings().collection_min_nodes)) kernel.collect();
  }
  const double seconds = seconds_since(start);
  std::vector<double> shares{0, 1};
  for (dd::Edge each = 2; each < 2 * kernel.table().size(); ++each) {
    const dd::Node node = kernel.table()[each];
    shares.push_back((shares[node.high ^ (each & 1U)] + shares[node.low ^ (each & 1U)]) / 2);
  }
  return {seconds, shares[edge(program.result)]};
}

// BuDDy has no complement edges, so the signs choose its operator and no negation is ever built.
Timed run_buddy(const Program& program, int first_nodes) {
  const auto start = std::chrono::steady_clock::now();
  bdd_init(first_nodes, first_nodes / 4);
  bdd_gbc_hook(nullptr);
  bdd_setmaxincrease(1 << 26);
  bdd_setcacheratio(4);
  bdd_setvarnum(static_cast<int>(program.levels.size()));
  Timed timed{};
  {
    std::vector<bdd> values;
    for (const uint32_t level : program.levels)
      values.push_back(bdd_ithvar(static_cast<int>(level)));
    values.push_back(bddfalse);
    constexpr int kAnd[2][2] = {{bddop_and, bddop_diff}, {bddop_less, bddop_nor}};
    for (size_t at = 0; at < program.operations.size(); ++at) {
      const auto [op, f, g] = program.operations[at];
      const int parity = sign_of(f ^ g) == 0 ? bddop_xor : bddop_biimp;
      values.push_back(bdd_apply(values[node_of(f)], values[node_of(g)],
                                 op == dd::Binary::kAnd ? kAnd[sign_of(f)][sign_of(g)] : parity));
      for (const Formula used : {f, g}) {
        if (program.last_use[node_of(used)] == at) values[node_of(used)] = bddfalse;
      }
    }
    timed.seconds = seconds_since(start);
    const bdd& last = values[node_of(program.result)];
    timed.true_share = std::ldexp(bdd_satcount(sign_of(program.result) != 0 ? !last : last),
                                  -static_cast<int>(program.levels.size()));
  }
  bdd_done();
  return timed;
}

int compare_kernels(const std::string& file, const PluginSettings& ordering) {
  const Budget budget;
  Model model;
  load_file(model, file, {}, budget);
  resolve(model, budget);
  const Problem problem = pose(model, {}, {Settings().mission_time}, budget);
  std::vector<Formula> formulas;
  for (const Term& term : problem.terms) formulas.push_back(term.formula);
  const Decomposition parts = decompose(rewrite(problem.graph, formulas, budget), {}, budget);
  const Module& module = *std::ranges::max_element(
      parts.modules, {}, [](const Module& each) { return each.arguments.size(); });
  const BlockGraph graph(module);
  const Program program =
      program_for(module, call_ordering(Plugin::for_ordering(ordering, {}), graph.view(),
                                        ModuleEvents(module, {}), 1, budget));

  // BuDDy gets the better of two starting sizes. From a smaller one its cache thrashes for minutes.
  double ours = kInfinity;
  double theirs = kInfinity;
  for (const int first_nodes : {1'000'000, 4'000'000}) {
    const Timed our_run = run_ours(program);
    const Timed their_run = run_buddy(program, first_nodes);
    if (std::abs(our_run.true_share - their_run.true_share) > 1e-9 * our_run.true_share) {
      fail(FTBDD_ERROR_INTERNAL, "the two kernels built different functions");
    }
    ours = std::min(ours, our_run.seconds);
    theirs = std::min(theirs, their_run.seconds);
  }
  return std::printf("%zu %g %g\n", program.operations.size(), ours, theirs) > 0 ? 0 : 1;
}

}  // namespace
}  // namespace ftbdd

int main(int argc, char** argv) try {
  if (argc != 4) ftbdd::fail(FTBDD_ERROR_ARGUMENT, "usage: bench_kernel FILE PLUGIN OPTIONS");
  return ftbdd::compare_kernels(argv[1], {argv[2], argv[3]});
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}

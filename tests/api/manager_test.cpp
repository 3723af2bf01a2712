// The manager against truth tables of six variables.
#include <algorithm>
#include <array>
#include <cmath>
#include <random>
#include <set>

#include "client.hpp"

using namespace client;

namespace {

constexpr int kVariables = 6;
constexpr unsigned kRows = 1U << kVariables;
constexpr std::array kChances{0.1, 0.25, 0.4, 0.55, 0.7, 0.95};

using Table = uint64_t;  // bit r is the value where variable v is bit v - 1 of r
using Function = ftbdd_function;

template <class Holds>
Table table_of(const Holds& holds) {
  Table table = 0;
  for (unsigned row = 0; row < kRows; ++row) table |= Table{holds(row)} << row;
  return table;
}
bool at(Table table, unsigned row) { return (table >> row & 1U) != 0; }
unsigned bit_of(int32_t literal) { return 1U << (std::abs(literal) - 1); }
Table literal_table(int32_t literal) {
  return table_of([&](unsigned row) { return ((row & bit_of(literal)) != 0) == (literal > 0); });
}
Table restricted(Table table, int32_t literal) {
  return table_of([&](unsigned row) {
    return at(table, literal > 0 ? row | bit_of(literal) : row & ~bit_of(literal));
  });
}
double probability_of(Table table) {
  double sum = 0;
  for (unsigned row = 0; row < kRows; ++row) {
    double term = at(table, row) ? 1 : 0;
    for (int v = 0; v < kVariables; ++v)
      term *= (row >> v & 1U) != 0 ? kChances[v] : 1 - kChances[v];
    sum += term;
  }
  return sum;
}

// The minimal products of the significant literals that imply the function, once every other
// significant literal of a variable that has only one is made false. Sorted by variable.
std::set<Ids> products_of(Table table, bool with_negatives) {
  const auto implies = [&](const Ids& product) {
    Table rows = ~Table{0};
    for (const int32_t literal : product) rows &= literal_table(literal);
    return with_negatives ? (rows & ~table) == 0 : (rows & -rows & table) != 0;
  };
  std::vector<Ids> all{{}};
  for (int32_t v = 1; v <= kVariables; ++v) {
    for (size_t i = all.size(); i-- > 0;) {
      all.emplace_back(Ids(all[i])).push_back(v);
      if (with_negatives) all.emplace_back(Ids(all[i])).push_back(-v);
    }
  }
  std::erase_if(all, [&](const Ids& product) { return !implies(product); });
  std::set<Ids> minimal;
  for (const Ids& product : all) {
    const auto is_inside = [&](const Ids& other) {
      return other.size() < product.size() && std::ranges::all_of(other, [&](int32_t literal) {
               return std::ranges::count(product, literal) != 0;
             });
    };
    if (std::ranges::none_of(all, is_inside)) minimal.insert(product);
  }
  return minimal;
}

void check_family(const Family& family, const std::set<Ids>& expected) {
  double count = 0;
  family(ftbdd_family_count, FTBDD_SETS_ALL, nullptr, &count);
  CHECK(count == static_cast<double>(expected.size()));
  for (const int32_t most_probable : Ids{FTBDD_SETS_ALL, 1000}) {
    Cursor cursor;
    family(ftbdd_family_open_cursor, kChances.data(), nullptr, kVariables, most_probable,
           cursor.receive());
    std::set<Ids> found;
    int32_t order = 0;
    double previous = 1;
    double value = 0;
    while (cursor(ftbdd_cursor_next, &order, &value), order >= 0) {
      Ids literals(order);
      cursor(ftbdd_cursor_literals, literals.data(), order);
      Table rows = ~Table{0};
      for (const int32_t literal : literals) rows &= literal_table(literal);
      CHECK(value == near(probability_of(rows)));
      if (most_probable > 0) CHECK(value <= previous * (1 + 1e-12));
      previous = value;
      found.insert(literals);
    }
    CHECK(found == expected);
  }
}

Manager manager_of(const std::string& json) {
  Manager manager;
  settings_of(json)(ftbdd_manager_create, manager.receive());
  return manager;
}

struct Player {
  struct Known {
    Function function;
    Table table;
  };

  Manager manager;
  std::mt19937 random{7};
  std::vector<Known> pool{};

  template <class Call, class... Arguments>
  Function make(Call call, Arguments... arguments) const {
    return manager.get<Function>(call, arguments...);
  }

  Known next() {
    const auto any = [&] { return pool[random() % pool.size()]; };
    const int32_t v = 1 + static_cast<int32_t>(random() % kVariables);
    const int32_t literal = random() % 2 == 0 ? v : -v;
    if (pool.size() < 4 || random() % 5 == 0)
      return {make(ftbdd_manager_variable, literal), literal_table(literal)};
    const auto [f, a] = any();
    const auto [g, b] = any();
    const auto [h, c] = any();
    switch (random() % 12) {
      case 0: return {make(ftbdd_manager_not, f), ~a};
      case 1: return {make(ftbdd_manager_and, f, g), a & b};
      case 2: return {make(ftbdd_manager_or, f, g), a | b};
      case 3: return {make(ftbdd_manager_restrict, f, literal), restricted(a, literal)};
      case 4: return {make(ftbdd_manager_exists, f, &v, 1), restricted(a, v) | restricted(a, -v)};
      case 5: return {make(ftbdd_manager_forall, f, &v, 1), restricted(a, v) & restricted(a, -v)};
      case 6:
        return {make(ftbdd_manager_at_least, 2, std::array{f, g, h}.data(), 3),
                (a & b) | (c & (a | b))};
      case 7:
      case 8: return {make(ftbdd_manager_ite, f, g, h), (a & b) | (~a & c)};
      default: return {make(ftbdd_manager_xor, f, g), a ^ b};
    }
  }

  void check(Known known, bool with_families) const {
    double p = 0;
    double q = 0;
    manager(ftbdd_manager_probability, known.function, kChances.data(), nullptr, kVariables, &p,
            &q);
    CHECK(p == near(probability_of(known.table)));
    CHECK(q == near(probability_of(~known.table)));
    for (const Known other : pool) {
      CHECK((manager.get<int32_t>(ftbdd_manager_equal, known.function, other.function) != 0) ==
            (known.table == other.table));
    }
    if (!with_families) return;
    Family family;
    manager(ftbdd_manager_minimal_cut_sets, known.function, family.receive());
    check_family(family, products_of(known.table, false));
    manager(ftbdd_manager_significant_cut_sets, known.function, Ids{1, 2, 3, 4, 5, 6}.data(), 6,
            family.receive());
    check_family(family, products_of(known.table, false));
    manager(ftbdd_manager_prime_implicants, known.function, family.receive());
    check_family(family, products_of(known.table, true));
  }
};

// x1 y1 + x2 y2 + ...: with all x above all y it has 2^(pairs + 1) - 2 nodes, and else 2 * pairs.
ftbdd_status sum_of_pairs(ftbdd_manager* manager, int32_t pairs, Function* sum) {
  ftbdd_status status = ftbdd_manager_constant(manager, 0, sum);
  for (int32_t i = 1; i <= pairs && status == FTBDD_OK; ++i) {
    std::array<Function, 4> made{*sum};
    status = ftbdd_manager_variable(manager, i, &made[1]);
    if (status == FTBDD_OK) status = ftbdd_manager_variable(manager, pairs + i, &made[2]);
    if (status == FTBDD_OK) status = ftbdd_manager_and(manager, made[1], made[2], &made[3]);
    if (status == FTBDD_OK) status = ftbdd_manager_or(manager, made[0], made[3], sum);
    for (const Function each : made) ftbdd_manager_release(manager, each);
  }
  return status;
}

}  // namespace

TEST_CASE("random operations agree with truth tables, through collection and reordering") {
  Player player{manager_of(
      R"({"collection.min_nodes": 0, "reordering": {"plugin": "sifting", "min_nodes": 0}})")};
  const Manager& manager = player.manager;
  Ids order{6, 5, 4, 3, 2, 1};
  manager(ftbdd_manager_set_order, order.data(), kVariables);
  for (int round = 0; round < 1500; ++round) {
    player.pool.push_back(player.next());
    if (round % 50 == 0) manager(ftbdd_manager_reorder, nullptr);
    if (round % 70 == 0) {
      std::ranges::shuffle(order, player.random);
      manager(ftbdd_manager_set_order, order.data(), kVariables);
      Ids found(kVariables);
      manager(ftbdd_manager_get_order, found.data(), kVariables);
      CHECK(found == order);
    }
    player.check(player.pool.back(), round % 20 == 0);
    if (player.pool.size() < 24) continue;
    manager(ftbdd_manager_release, player.pool.front().function);
    player.pool.erase(player.pool.begin());
  }
  CHECK(manager.get<int64_t>(ftbdd_manager_statistic, FTBDD_STATISTIC_REORDERINGS) > 30);
  for (const Player::Known known : player.pool) manager(ftbdd_manager_release, known.function);
  manager(ftbdd_manager_collect);
  CHECK(manager.get<int64_t>(ftbdd_manager_statistic, FTBDD_STATISTIC_NODES) == 0);
  CHECK(manager.get<int64_t>(ftbdd_manager_statistic, FTBDD_STATISTIC_FUNCTIONS) == 0);
}

TEST_CASE("sifting finds the good order of a sum of pairs") {
  const Manager manager = manager_of("{}");
  Function sum = 0;
  manager(sum_of_pairs, 8, &sum);
  CHECK(manager.get<int64_t>(ftbdd_manager_node_count, sum) == 510);
  CHECK(ftbdd_manager_reorder(manager, nullptr) == FTBDD_ERROR_SETTINGS);
  ok(ftbdd_manager_reorder(manager, settings_of(R"({"reordering.plugin": "sifting"})")), manager);
  CHECK(manager.get<int64_t>(ftbdd_manager_node_count, sum) == 16);
}

TEST_CASE("a tiny complement keeps its digits") {
  const Manager manager = manager_of("{}");
  const auto either =
      manager.get<Function>(ftbdd_manager_or, manager.get<Function>(ftbdd_manager_variable, 1),
                            manager.get<Function>(ftbdd_manager_variable, 2));
  const std::array p{1.0, 1.0};
  const std::array q{1e-30, 1e-40};
  CHECK(manager.get<double>(ftbdd_manager_probability, either, p.data(), q.data(), 2, nullptr) ==
        near(1e-70));
  CHECK(ftbdd_manager_probability(manager, either, p.data(), p.data(), 2, nullptr, nullptr) ==
        FTBDD_ERROR_ARGUMENT);
  CHECK(ftbdd_manager_probability(manager, either, p.data(), nullptr, 1, nullptr, nullptr) ==
        FTBDD_ERROR_ARGUMENT);
}

TEST_CASE("stale and foreign functions, and bad variables, are refused") {
  const Manager manager = manager_of("{}");
  const Manager other = manager_of("{}");
  const auto stale = manager.get<Function>(ftbdd_manager_variable, 2);
  manager(ftbdd_manager_release, stale);
  const auto live = manager.get<Function>(ftbdd_manager_variable, 1);
  Function result = 0;
  for (const Function bad :
       {stale, other.get<Function>(ftbdd_manager_variable, 1), Function{0}, Function{-1}}) {
    CHECK(ftbdd_manager_and(manager, live, bad, &result) == FTBDD_ERROR_ARGUMENT);
  }
  CHECK(ftbdd_manager_release(manager, stale) == FTBDD_ERROR_ARGUMENT);
  for (const int32_t literal : {0, INT32_MIN, FTBDD_MAX_VARIABLES + 1}) {
    CHECK(ftbdd_manager_variable(manager, literal, &result) == FTBDD_ERROR_ARGUMENT);
  }
  CHECK(ftbdd_manager_restrict(manager, live, 3, &result) == FTBDD_ERROR_ARGUMENT);
  for (const Ids& order : {Ids{1}, Ids{1, 1}, Ids{1, 3}, Ids{2, 1, 1}}) {
    CHECK(ftbdd_manager_set_order(manager, order.data(), length(order)) == FTBDD_ERROR_ARGUMENT);
  }
  Manager refused;
  CHECK(ftbdd_manager_create(settings_of(R"({"importance": true})"), refused.receive()) ==
        FTBDD_ERROR_SETTINGS);
}

TEST_CASE("a manager is usable after each kind of limit") {
  const Control control;
  const ftbdd_progress_fn give_up = [](void*, const char*, double) { return 1; };
  for (const ftbdd_status limit : {FTBDD_LIMIT_MEMORY, FTBDD_LIMIT_TIME, FTBDD_CANCELLED}) {
    const Manager manager = manager_of(limit == FTBDD_LIMIT_TIME ? R"({"limits.seconds": 0.1})"
                                                                 : R"({"limits.memory_mb": 16})");
    ok(ftbdd_manager_set_control(manager, control));
    control(ftbdd_control_set_progress, limit == FTBDD_CANCELLED ? give_up : nullptr, nullptr);
    Function sum = 0;
    CHECK(sum_of_pairs(manager, 40, &sum) == limit);
    control(ftbdd_control_set_progress, nullptr, nullptr);
    control(ftbdd_control_reset);
    if (limit == FTBDD_LIMIT_TIME) manager(ftbdd_manager_collect);  // not on the next call's clock
    manager(sum_of_pairs, 8, &sum);
    CHECK(manager.get<int64_t>(ftbdd_manager_node_count, sum) == 510);
  }
}

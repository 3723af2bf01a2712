#include "manager/manager.hpp"

#include <algorithm>
#include <chrono>

#include "cutsets/implicants.hpp"
#include "dd/reordering.hpp"
#include "engines/bdd/reorder.hpp"

namespace ftbdd {
namespace {

constexpr unsigned kSlotBits = 28;
constexpr uint64_t kSlotMask = (uint64_t{1} << kSlotBits) - 1;
constexpr uint64_t kStamps = (uint64_t{1} << (63 - kSlotBits)) - 1;

// Tells managers apart without a global counter.
uint64_t first_stamp(const void* manager) {
  const auto now = std::chrono::steady_clock::now().time_since_epoch().count();
  return mix(reinterpret_cast<uintptr_t>(manager), static_cast<uint64_t>(now));
}

size_t magnitude(int32_t literal) { return static_cast<size_t>(std::abs(int64_t{literal})); }

}  // namespace

bool Manager::reads(std::string_view key) {
  return key.starts_with("reordering.") || key == "collection.min_nodes" || key == "plugin_paths" ||
         key == "threads" || key == "limits.memory_mb" || key == "limits.seconds";
}

Manager::Manager(const Settings& settings)
    : settings_(settings),
      budget_(memory_limit(settings)),
      bdd_(budget_),
      stamp_(first_stamp(this)),
      reorder_at_(settings.reordering_min_nodes),
      count_at_(reorder_at_) {
  begin_call();
  settings_.threads = budget_.threads();  // spares each call the counting of cores
  if (!settings.reordering.plugin.empty()) {
    automatic_ = Plugin::for_reordering(settings.reordering, settings.plugin_paths);
  }
}

Manager::Statistics Manager::statistics() const {
  const dd::NodeTable& table = bdd_.table();
  return {variable_at_.size(), held_,        table.size() - 1,         table.created(),
          table.collections(), reorderings_, budget_.memory()->used(), bdd_.sweep().work()};
}

void Manager::begin_call() {
  budget_.start(settings_.limits.seconds.value_or(0), settings_.threads, control_);
  budget_.set_progress("applying", 0);
  if (control_ && control_->cancelled) budget_.check();
}

// Moves nodes, so no plain edge may be held across it.
void Manager::tidy() {
  const dd::NodeTable& table = bdd_.table();
  if (table.wants_collection(settings_.collection_min_nodes)) bdd_.collect();
  if (!automatic_ || table.size() <= count_at_) return;
  bdd_.collect();
  if (table.size() > reorder_at_) {
    // The operation itself may still fit where a reordering does not.
    const Stop stop = until_stopped([&] { run_plugin(*automatic_); });
    if (stop && stop.status != FTBDD_LIMIT_MEMORY) stop.raise();
    reorder_at_ = std::max<uint64_t>(settings_.reordering_min_nodes, 2 * table.size());
  }
  count_at_ = std::max<uint64_t>(reorder_at_, table.size() + table.size() / 2);
}

// Tries again without the garbage, should memory run out.
template <class Work>
auto Manager::with_room(const Work& work) {
  begin_call();
  tidy();
  const size_t before = bdd_.table().size();
  try {
    return work();
  } catch (const Error& error) {
    if (error.status() != FTBDD_LIMIT_MEMORY) throw;
    bdd_.collect();
    if (bdd_.table().size() >= before) throw;
  }
  return work();
}

template <class Operation>
Manager::Function Manager::make(const Operation& operation) {
  return hold(with_room(operation));
}

Manager::Function Manager::hold(dd::Edge result) {
  if (first_free_ == kNone) {
    if (slots_.size() > kSlotMask) fail(FTBDD_LIMIT_MEMORY, "too many functions are held");
    slots_.push_back({{}, 0, kNone});
    first_free_ = static_cast<uint32_t>(slots_.size() - 1);
  }
  Slot& slot = slots_[first_free_];
  slot.root = dd::Root(bdd_.table(), result);
  slot.function = static_cast<Function>((stamp_++ % kStamps + 1) << kSlotBits | first_free_);
  first_free_ = slot.next_free;
  ++held_;
  return slot.function;
}

dd::Edge Manager::edge(Function f) const {
  const size_t index = f & kSlotMask;
  if (f != 0 && index < slots_.size() && slots_[index].function == f)
    return slots_[index].root.edge();
  fail(FTBDD_ERROR_ARGUMENT, "the function ", f, " was released, or is not this manager's");
}

void Manager::release(Function f) {
  edge(f);
  const auto index = static_cast<uint32_t>(f & kSlotMask);
  slots_[index] = {{}, 0, std::exchange(first_free_, index)};
  --held_;
}

uint32_t Manager::variable_of(int32_t literal) const {
  if (literal == 0 || magnitude(literal) > level_of_.size()) {
    fail(FTBDD_ERROR_ARGUMENT, "there is no variable ", magnitude(literal), ": there are ",
         level_of_.size());
  }
  return static_cast<uint32_t>(magnitude(literal) - 1);
}

void Manager::declare(size_t variables) {
  if (variables > kMaxVariables) {
    fail(FTBDD_ERROR_ARGUMENT, "variables go from 1 to ", kMaxVariables, ", not to ", variables);
  }
  for (auto* list : {&variable_at_, &level_of_}) list->reserve(std::bit_ceil(variables));
  for (auto next = static_cast<uint32_t>(level_of_.size()); next < variables; ++next) {
    variable_at_.push_back(next);
    level_of_.push_back(next);
  }
}

Manager::Function Manager::constant(bool value) { return hold(value ? dd::kTrue : dd::kFalse); }

Manager::Function Manager::variable(int32_t literal) {
  return make([&] {
    declare(magnitude(literal));
    return bdd_.variable(level_of_[variable_of(literal)]) ^ (literal < 0 ? 1U : 0U);
  });
}

Manager::Function Manager::negate(Function f) { return hold(edge(f) ^ 1U); }

Manager::Function Manager::conjoin(Function f, Function g) {
  return make([&] { return bdd_.conjoin(edge(f), edge(g)); });
}

Manager::Function Manager::disjoin(Function f, Function g) {
  return make([&] { return bdd_.disjoin(edge(f), edge(g)); });
}

Manager::Function Manager::exclusive_or(Function f, Function g) {
  return make([&] { return bdd_.apply(dd::Binary::kXor, edge(f), edge(g)); });
}

Manager::Function Manager::ite(Function f, Function g, Function h) {
  return make([&] { return bdd_.ite(edge(f), edge(g), edge(h)); });
}

Manager::Function Manager::at_least(size_t min, std::span<const Function> operands) {
  return make([&] {
    std::vector<dd::Edge> edges;
    for (const Function operand : operands) edges.push_back(edge(operand));
    return bdd_.at_least(min, edges);
  });
}

Manager::Function Manager::restrict(Function f, int32_t literal) {
  return make([&] { return bdd_.restrict(edge(f), level_of_[variable_of(literal)], literal > 0); });
}

Manager::Function Manager::quantify(Function f, std::span<const int32_t> variables, bool for_all) {
  return make([&] {
    std::vector<dd::Level> levels;
    for (const int32_t each : variables) {
      if (each < 0) fail(FTBDD_ERROR_ARGUMENT, "expected a variable, not the literal ", each);
      levels.push_back(level_of_[variable_of(each)]);
    }
    const dd::Edge sign = for_all ? 1 : 0;
    return bdd_.exists(edge(f) ^ sign, levels) ^ sign;
  });
}

dd::Diagram Manager::extract(Function f) {
  return dd::Diagram::extract(bdd_.table(), std::array{edge(f)}, variable_at_, budget_);
}

Chance Manager::probability(Function f, std::span<const Chance> chances) {
  check_chances(chances, level_of_.size());
  return with_room([&] {
    const dd::Diagram diagram = extract(f);
    Buffer<Chance> values(budget_.memory());
    values.resize(diagram.nodes.size(), Chance{0, 1});
    const auto value_of = [&](dd::Edge to) {
      const Chance value = values[dd::index_of(to)];
      return dd::complement_bit(to) != 0 ? !value : value;
    };
    for (const dd::Diagram::Layer& layer : diagram.layers) {
      const auto [p, q] = chances[layer.variable];
      for (uint32_t node = layer.first; node < layer.end; ++node) {
        const Chance high = value_of(diagram.nodes[node].high);
        const Chance low = value_of(diagram.nodes[node].low);
        values[node] = {p * high.p + q * low.p, p * high.q + q * low.q};
      }
    }
    return value_of(diagram.roots[0]);
  });
}

size_t Manager::node_count(Function f) {
  return with_room([&] { return extract(f).size(); });
}

ProductFamily Manager::products(Function f, const std::vector<bool>& literals) {
  return with_room([&] {
    return ProductFamily(significant_products(extract(f), literals, budget_), level_of_.size(),
                         budget_, settings_.limits.seconds.value_or(0), control_);
  });
}

ProductFamily Manager::minimal_cut_sets(Function f) {
  std::vector<bool> positive(2 * level_of_.size());
  for (size_t literal = 0; literal < positive.size(); literal += 2) positive[literal] = true;
  return products(f, positive);
}

ProductFamily Manager::prime_implicants(Function f) {
  return products(f, std::vector<bool>(2 * level_of_.size(), true));
}

ProductFamily Manager::significant_cut_sets(Function f, std::span<const int32_t> literals) {
  std::vector<bool> significant(2 * level_of_.size());
  for (const int32_t literal : literals) {
    significant[2 * variable_of(literal) + (literal < 0 ? 1 : 0)] = true;
  }
  return products(f, significant);
}

std::vector<int32_t> Manager::order() const {
  std::vector<int32_t> variables;
  for (const uint32_t each : variable_at_) variables.push_back(static_cast<int32_t>(each + 1));
  return variables;
}

// The nodes have moved already, so this cannot fail.
void Manager::adopt_levels(std::vector<dd::Level> old_levels) noexcept {
  for (uint32_t& level : old_levels) level = variable_at_[level];
  for (dd::Level level = 0; level < old_levels.size(); ++level) {
    variable_at_[level] = old_levels[level];
    level_of_[variable_at_[level]] = level;
  }
}

void Manager::set_order(std::span<const int32_t> variables) {
  // By variable.
  std::vector<dd::Level> wanted(std::max(variables.size(), level_of_.size()), kNone);
  for (dd::Level level = 0; level < variables.size(); ++level) {
    const int32_t each = variables[level];
    if (each > 0 && magnitude(each) <= wanted.size()) wanted[each - 1] = level;
  }
  if (std::ranges::find(wanted, kNone) != wanted.end()) {
    fail(FTBDD_ERROR_ARGUMENT, "the order must hold each variable from 1 to ", wanted.size(),
         " once");
  }
  begin_call();
  declare(variables.size());
  bdd_.collect();
  if (bdd_.table().size() == 1) {
    std::vector<dd::Level> old_levels;
    for (const int32_t each : variables) old_levels.push_back(level_of_[each - 1]);
    return adopt_levels(std::move(old_levels));
  }
  dd::Reordering reordering(bdd_, std::vector<uint32_t>(variables.size(), 1));
  const auto goal = [&](size_t at) { return wanted[variable_at_[reordering.block_at(at)]]; };
  for (size_t sorted = 1; sorted < variables.size(); ++sorted) {
    for (size_t at = sorted; at > 0 && goal(at - 1) > goal(at); --at)
      reordering.swap_blocks(at - 1);
  }
  adopt_levels(reordering.commit());
}

void Manager::run_plugin(const Plugin& plugin) {
  std::vector<uint32_t> block_sizes(variable_at_.size(), 1);
  adopt_levels(ftbdd::reorder(bdd_, block_sizes, plugin));
  ++reorderings_;
}

void Manager::reorder(const Settings& settings) {
  if (settings.reordering.plugin.empty())
    fail(FTBDD_ERROR_SETTINGS, "reordering.plugin names no plugin");
  begin_call();
  run_plugin(Plugin::for_reordering(settings.reordering, settings.plugin_paths));
}

}  // namespace ftbdd

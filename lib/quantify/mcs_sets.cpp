#include "quantify/mcs_sets.hpp"

#include <numeric>

#include "support/hash.hpp"

namespace ftbdd::mcs {

double mass_of(const List& list) {
  double mass = 0;
  for (const Set& set : list) mass += set.probability;
  return mass;
}

void sort_out(List& list) {
  if (!std::is_sorted(list.begin(), list.end())) std::sort(list.begin(), list.end());
  list.erase(std::unique(list.begin(), list.end()), list.end());
}

List take_least(List& list, double mass) {
  auto first = list.end();
  while (first != list.begin() && first[-1].probability <= mass) mass -= (--first)->probability;
  List least(first, list.end());
  list.erase(first, list.end());
  return least;
}

Sets::Sets(Circuit& circuit, const MemoryPtr& memory)
    : circuit_(circuit), literals_(memory), stored_(memory), table_(memory, 64) {
  stored_.push_back({0, 0, Circuit::kAlways, 0});
}

// The empty set is not in the table, so its id marks a free place.
uint32_t& Sets::place_for(std::span<const uint32_t> literals, uint32_t hash) {
  for (size_t place = hash;; ++place) {
    uint32_t& id = table_[place & (table_.size() - 1)];
    if (id == 0) return id;
    const Stored& other = stored_[id];
    if (other.hash == hash && std::ranges::equal(literals, this->literals({0, id, other.size}))) {
      return id;
    }
  }
}

Set Sets::intern(std::span<const uint32_t> literals) {
  if (literals.empty()) return kEmptySet;
  if (literals_.size() + literals.size() >= UINT32_MAX) throw std::bad_alloc();
  if (2 * stored_.size() >= table_.size()) {
    table_ = Buffer<uint32_t>(table_.memory(), 4 * table_.size());
    for (uint32_t id = 1; id < stored_.size(); ++id) {
      size_t place = stored_[id].hash;
      while (table_[place & (table_.size() - 1)] != 0) ++place;
      table_[place & (table_.size() - 1)] = id;
    }
  }
  Set set{1, 0, static_cast<uint32_t>(literals.size())};
  uint64_t hash = 0;
  for (const uint32_t literal : literals) {
    set.probability *= probability(literal);
    hash += mix(literal);
  }
  uint32_t& id = place_for(literals, static_cast<uint32_t>(hash));
  if (id == 0) {
    const auto first = static_cast<uint32_t>(literals_.size());
    for (const uint32_t literal : literals) literals_.push_back(literal);
    stored_.push_back({first, set.size, kAbsent, static_cast<uint32_t>(hash)});
    id = static_cast<uint32_t>(stored_.size() - 1);
  }
  set.id = id;
  return set;
}

Set Sets::without(Set set, uint32_t variable) {
  scratch_.clear();
  for (const uint32_t literal : literals(set)) {
    if (literal / 2 != variable) scratch_.push_back(literal);
  }
  return intern(scratch_);
}

bool Sets::fits_tail(Set set) const {
  return std::ranges::none_of(literals(set),
                              [&](uint32_t literal) { return variables[literal / 2].negated; });
}

Circuit::Id Sets::product(Set set) {
  if (stored_[set.id].product != kAbsent) return stored_[set.id].product;
  Circuit::Id product = Circuit::kAlways;
  for (const uint32_t literal : literals(set)) {
    const Circuit::Id test = variables[literal / 2].node;
    product = literal % 2 == 0 ? circuit_.both(test, product)
                               : circuit_.choice(test, Circuit::kNever, product);
  }
  return stored_[set.id].product = product;
}

std::vector<Circuit::Id> Sets::products(const List& list) {
  std::vector<Circuit::Id> all;
  all.reserve(2 * list.size());  // with room for the tree that combines them
  for (const Set& set : list) all.push_back(product(set));
  return all;
}

uint32_t Sets::module(std::span<const uint32_t> literals, bool any) {
  const auto next = static_cast<uint32_t>(variables.size());
  const uint64_t key = uint64_t{intern(literals).id} * 2 + (any ? 1 : 0);
  if (const auto [entry, is_new] = modules_.try_emplace(key, next); !is_new) return entry->second;
  Variable made{};
  std::vector<Circuit::Id> parts;
  for (const uint32_t literal : literals) {
    parts.push_back(product(intern({&literal, 1})));
    made.negated = made.negated || variables[literal / 2].negated;
    made.important = made.important || variables[literal / 2].important;
  }
  const Circuit::Id logic = any ? circuit_.any_of(parts) : circuit_.all_of(parts);
  made.node = circuit_.node(Circuit::Kind::kModule, logic, Circuit::kAlways, Circuit::kNever);
  made.chance = Chance::of(std::min(1.0, circuit_.probability_of(made.node)));
  variables.push_back(made);
  return next;
}

Matrix::Matrix(const Lists& lists, const Sets& sets, std::vector<uint32_t>& numbers)
    : failed_rows(lists.failed.size()) {
  rows.reserve(lists.size());
  rows.insert(rows.end(), lists.failed.begin(), lists.failed.end());
  rows.insert(rows.end(), lists.success.begin(), lists.success.end());
  numbers.resize(sets.variables.size(), kAbsent);
  starts.resize(rows.size() + 1);
  for (size_t row = 0; row < rows.size(); ++row) starts[row + 1] = starts[row] + rows[row].size;
  cells.reserve(starts.back());
  columns.reserve(std::min<size_t>(starts.back(), 64));
  for (size_t row = 0; row < rows.size(); ++row) {
    for (const uint32_t literal : sets.literals(rows[row])) {
      uint32_t& number = numbers[literal / 2];
      if (number == kAbsent) {
        number = static_cast<uint32_t>(columns.size());
        columns.push_back({literal / 2});
      }
      cells.push_back(2 * number + literal % 2);
      ++columns[number].count[side(row)];
      columns[number].mass[side(row)] += rows[row].probability;
    }
  }
  for (const Column& column : columns) numbers[column.variable] = kAbsent;
}

Components components_of(const Matrix& matrix) {
  std::vector<uint32_t> leaders(matrix.columns.size());
  std::iota(leaders.begin(), leaders.end(), 0U);
  const auto leader = [&](uint32_t column) {
    while (leaders[column] != column) column = leaders[column] = leaders[leaders[column]];
    return column;
  };
  size_t count = leaders.size();
  for (size_t row = 0; row < matrix.rows.size() && count > 1; ++row) {
    for (const uint32_t cell : matrix[row]) {
      const uint32_t a = leader(matrix[row][0] / 2);
      const uint32_t b = leader(cell / 2);
      if (a == b) continue;
      leaders[std::max(a, b)] = std::min(a, b);
      --count;
    }
  }
  Components components;
  if (count <= 1) return components;

  std::vector<std::array<bool, 2>> sides(leaders.size());
  for (uint32_t column = 0; column < leaders.size(); ++column) {
    for (size_t side = 0; side < 2; ++side) {
      if (matrix.columns[column].count[side] > 0) sides[leader(column)][side] = true;
    }
  }
  std::vector<uint32_t> places(leaders.size(), kAbsent);
  for (size_t row = 0; row < matrix.rows.size(); ++row) {
    if (matrix[row].empty()) continue;
    const uint32_t head = leader(matrix[row][0] / 2);
    const bool failed = matrix.side(row) == 0;
    if (sides[head][0] && sides[head][1]) {
      (failed ? components.mixed.failed : components.mixed.success).push_back(matrix.rows[row]);
      continue;
    }
    std::vector<List>& lists = failed ? components.failed : components.success;
    if (places[head] == kAbsent) {
      places[head] = static_cast<uint32_t>(lists.size());
      lists.emplace_back();
    }
    lists[places[head]].push_back(matrix.rows[row]);
  }
  return components.size() > 1 ? std::move(components) : Components{};
}

namespace {

// What becomes of a literal: it stays, gives way to a module, or goes with or without its set.
struct Replacements {
  static constexpr uint32_t kDropLiteral = kAbsent - 1;
  static constexpr uint32_t kDropSet = kAbsent - 2;

  std::vector<uint32_t> by_column;  // a module's literal, one of the above, or kAbsent
  bool any = false;
};

// Columns with equal prints are in the same sets or, for `any`, in sets that are otherwise the
// same. A print is a sum of 128 pseudo-random bits per set.
void group_alike(const Matrix& matrix, bool any, Sets& sets, Replacements& replacements) {
  struct Print {
    uint64_t first = 0;
    uint64_t second = 0;
    uint32_t cell = kAbsent;
    bool both_signs = false;
  };
  std::vector<Print> prints(matrix.columns.size());
  for (size_t row = 0; row < matrix.rows.size(); ++row) {
    uint64_t whole = mix(~uint64_t{any ? matrix.side(row) : row});
    if (any) {
      for (const uint32_t cell : matrix[row]) whole += mix(cell);
    }
    for (const uint32_t cell : matrix[row]) {
      Print& print = prints[cell / 2];
      const uint64_t company = any ? mix(whole - mix(cell)) : whole;
      print.first += company;
      print.second += company * (company >> 32U);
      print.both_signs = print.both_signs || (print.cell != kAbsent && print.cell != cell);
      print.cell = cell;
    }
  }
  std::erase_if(prints, [](const Print& print) { return print.both_signs; });
  std::ranges::sort(prints, {}, [](const Print& p) { return std::pair(p.first, p.cell); });
  std::vector<uint32_t> literals;
  for (size_t first = 0, past = 0; first < prints.size(); first = past) {
    literals.clear();
    for (; past < prints.size() && prints[past].first == prints[first].first &&
           prints[past].second == prints[first].second;
         ++past) {
      const uint32_t cell = prints[past].cell;
      literals.push_back(2 * matrix.columns[cell / 2].variable + cell % 2);
    }
    if (literals.size() < 2) continue;
    std::sort(literals.begin(), literals.end());
    replacements.any = true;
    replacements.by_column[prints[first].cell / 2] = 2 * sets.module(literals, any);
    for (size_t i = first + 1; i < past; ++i) {
      replacements.by_column[prints[i].cell / 2] =
          any ? Replacements::kDropSet : Replacements::kDropLiteral;
    }
  }
}

}  // namespace

std::optional<Lists> with_modules(const Matrix& matrix, Sets& sets) {
  // No variable is in a module of each kind, so both can be put in at once.
  Replacements replacements{std::vector<uint32_t>(matrix.columns.size(), kAbsent)};
  group_alike(matrix, false, sets, replacements);
  group_alike(matrix, true, sets, replacements);
  if (!replacements.any) return {};
  Lists lists;
  Lists changed;
  std::vector<uint32_t> literals;
  for (size_t row = 0; row < matrix.rows.size(); ++row) {
    literals.clear();
    bool same = true;
    for (const uint32_t cell : matrix[row]) {
      const uint32_t replacement = replacements.by_column[cell / 2];
      same = same && replacement == kAbsent;
      if (replacement == Replacements::kDropLiteral) continue;
      const uint32_t own = 2 * matrix.columns[cell / 2].variable + cell % 2;
      literals.push_back(replacement == kAbsent ? own : replacement);
    }
    if (std::ranges::count(literals, Replacements::kDropSet) > 0) continue;
    if (!same) std::sort(literals.begin(), literals.end());
    Lists& into = same ? lists : changed;
    (matrix.side(row) == 0 ? into.failed : into.success)
        .push_back(same ? matrix.rows[row] : sets.intern(literals));
  }
  merge_into(lists, std::move(changed));
  return lists;
}

void merge_into(Lists& lists, Lists more) {
  const auto merge = [](List& list, List& added) {
    if (added.empty()) return;
    sort_out(added);
    List all;
    all.reserve(list.size() + added.size());
    std::set_union(list.begin(), list.end(), added.begin(), added.end(), std::back_inserter(all));
    list = std::move(all);
  };
  merge(lists.failed, more.failed);
  merge(lists.success, more.success);
}

}  // namespace ftbdd::mcs

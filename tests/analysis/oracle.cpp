#include "analysis/oracle.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "model/resolve.hpp"

namespace ftbdd::test {
namespace {

// A gate's value when `count` of its arguments are true, the first being `first`.
bool gate_value(const Event& gate, size_t count, bool first) {
  const size_t size = gate.arguments.size();
  switch (gate.connective) {
    case Connective::kAnd: return count == size;
    case Connective::kOr: return count > 0;
    case Connective::kNot:
    case Connective::kNor: return count == 0;
    case Connective::kNand: return count < size;
    case Connective::kXor: return count % 2 == 1;
    case Connective::kIff: return (size - count) % 2 == 0;
    case Connective::kImply: return !first || count == 2;
    case Connective::kAtLeast: return count >= gate.min;
    default: return count >= gate.min && count <= gate.max;
  }
}

long double choose(size_t n, size_t k) {
  return k == 0 ? 1 : choose(n - 1, k - 1) * static_cast<long double>(n) / k;
}

long double law_of(const DependentGroup& group, uint64_t failed) {
  const JointLaw& law = group.law;
  std::vector<double> probabilities = law.probabilities;
  if (law.callback) {
    probabilities.resize(law.states.size());
    law.callback(0, probabilities);
  }
  const auto count = static_cast<uint64_t>(std::popcount(failed));
  long double sum = 0;
  for (size_t i = 0; i < law.states.size(); ++i) {
    if (law.states[i] == (law.symmetric ? count : failed)) sum += probabilities[i];
  }
  return law.symmetric ? sum / choose(group.members.size(), count) : sum;
}

}  // namespace

Table both(Table a, const Table& b) {
  for (size_t state = 0; state < a.size(); ++state) a[state] &= b[state];
  return a;
}

Table either(Table a, const Table& b) {
  for (size_t state = 0; state < a.size(); ++state) a[state] |= b[state];
  return a;
}

Table opposite(Table table) {
  for (uint8_t& value : table) value ^= 1U;
  return table;
}

Oracle::Oracle(Model model) : model_(std::move(model)) {
  resolve(model_, Budget());
  for (EventId id = 0; id < model_.events.size(); ++id) {
    const Event& event = model_.events[id];
    if (event.kind == EventKind::kBasic && !event.initiator) events_.push_back(id);
  }
  std::ranges::sort(events_, {}, [&](EventId id) { return model_.events[id].name; });
  bits_.resize(model_.events.size());
  for (size_t i = 0; i < events_.size(); ++i) bits_[events_[i]] = State{1} << i;
  weigh([&](EventId id) { return model_.expressions[model_.events[id].probability].value; });
}

State Oracle::bit_of(std::string_view name) const { return bits_.at(model_.events.find(name)); }

void Oracle::weigh(const std::function<double(EventId)>& probability_of) {
  law_.assign(all() + 1, 1);
  State grouped = 0;
  for (const DependentGroup& group : model_.dependent_groups) {
    for (const EventId member : group.members) grouped |= bits_[member];
    for (State state = 0; state <= all(); ++state) {
      uint64_t failed = 0;
      for (size_t i = 0; i < group.members.size(); ++i) {
        if ((state & bits_[group.members[i]]) != 0) failed |= uint64_t{1} << i;
      }
      law_[state] *= law_of(group, failed);
    }
  }
  for (const EventId event : events_) {
    if ((grouped & bits_[event]) != 0) continue;
    const long double p = probability_of(event);
    for (State state = 0; state <= all(); ++state) {
      law_[state] *= (state & bits_[event]) != 0 ? p : 1 - p;
    }
  }
}

bool Oracle::assume(Product condition) {
  const double whole = probability(condition);
  if (whole == 0) return false;
  for (State state = 0; state <= all(); ++state) {
    law_[state] = condition.holds_in(state) ? law_[state] / whole : 0;
  }
  return true;
}

// Kleene's logic: a gate is known if every value of its unknown arguments gives the same.
Oracle::Truth Oracle::truth(Argument formula, Product known, const Setup& setup, bool deletes,
                            std::vector<Truth>& memo) const {
  const auto of = [](bool value) { return value ? Truth::kTrue : Truth::kFalse; };
  const auto plain = [&](EventId id) {
    const Event& event = model_.events[id];
    if (setup.formulas.contains(id))
      return truth(setup.formulas.at(id), known, setup, deletes, memo);
    if (event.kind == EventKind::kHouse) return of(event.state);
    if (event.initiator) return of(id == setup.initiator);
    if (event.kind == EventKind::kBasic) {
      if (((known.failed | known.working) & bits_[id]) == 0) return Truth::kUnknown;
      return of((known.failed & bits_[id]) != 0);
    }
    const Truth first = truth(event.arguments[0], known, setup, deletes, memo);
    size_t sure = 0;
    size_t unknown = 0;
    for (size_t i = 1; i < event.arguments.size(); ++i) {
      const Truth each = truth(event.arguments[i], known, setup, deletes, memo);
      sure += each == Truth::kTrue ? 1 : 0;
      unknown += each == Truth::kUnknown ? 1 : 0;
    }
    unsigned outcomes = 0;
    for (const bool lead : {false, true}) {
      for (size_t more = 0; first != of(!lead) && more <= unknown; ++more) {
        outcomes |= gate_value(event, sure + more + (lead ? 1 : 0), lead) ? 2U : 1U;
      }
    }
    return outcomes == 3 ? Truth::kUnknown : of(outcomes == 2);
  };
  if (memo[formula.event] == Truth::kNotYet) memo[formula.event] = plain(formula.event);
  const Truth value = memo[formula.event];
  if (deletes && formula.delete_term) return of(value != Truth::kTrue);
  return !formula.negated || value == Truth::kUnknown ? value : of(value == Truth::kFalse);
}

Table Oracle::table(Argument formula, const Setup& setup) const {
  Table values(all() + 1);
  std::vector<Truth> memo;
  for (State state = 0; state <= all(); ++state) {
    memo.assign(model_.events.size(), Truth::kNotYet);
    values[state] = truth(formula, {state, ~state}, setup, false, memo) == Truth::kTrue ? 1 : 0;
  }
  return values;
}

Table Oracle::table(const Products& products) const {
  Table values(all() + 1);
  for (State state = 0; state <= all(); ++state) {
    const auto holds = [&](Product product) { return product.holds_in(state); };
    values[state] = std::ranges::any_of(products, holds) ? 1 : 0;
  }
  return values;
}

bool Oracle::implies(Product literals, Argument formula, const Setup& setup) const {
  std::vector<Truth> memo(model_.events.size(), Truth::kNotYet);
  return truth(formula, literals, setup, true, memo) == Truth::kTrue;
}

double Oracle::probability(const Table& table) const { return probability_with(table, {}); }

double Oracle::probability(Product product) const { return probability(table(Products{product})); }

double Oracle::value(const Parts& parts) const {
  double sum = 0;
  for (const Part& part : parts) sum += part.factor * probability(part.table);
  return sum;
}

double Oracle::probability_with(const Table& table, Product forced) const {
  long double sum = 0;
  for (State state = 0; state <= all(); ++state) {
    if (table[(state | forced.failed) & ~forced.working] != 0) sum += law_[state];
  }
  return static_cast<double>(sum);
}

bool Oracle::depends_on(const Table& table, State bit) const {
  for (State state = 0; state <= all(); ++state) {
    if (table[state] != table[state ^ bit]) return true;
  }
  return false;
}

// A product comes after all its parts, so those that are kept are all there is to compare with.
Products Oracle::least(const std::function<bool(Product)>& holds, bool with_negations) const {
  Products found;
  for (State failed = 0; failed <= all(); ++failed) {
    for (State working = 0; working <= (with_negations ? all() : 0); ++working) {
      const Product product{failed, working};
      const auto is_part = [&](Product kept) { return kept.within(product); };
      if ((failed & working) == 0 && std::ranges::none_of(found, is_part) && holds(product)) {
        found.push_back(product);
      }
    }
  }
  return found;
}

Products Oracle::minimal_cut_sets(const Table& table) const {
  return least([&](Product product) { return table[product.failed] != 0; }, false);
}

Products Oracle::prime_implicants(const Table& table) const {
  const auto is_implicant = [&](Product product) {
    for (State state = 0; state <= all(); ++state) {
      if (product.holds_in(state) && table[state] == 0) return false;
    }
    return true;
  };
  return least(is_implicant, true);
}

Products Oracle::significant_products(const Table& table, Product significant) const {
  Products widened;
  for (State state = 0; state <= all(); ++state) {
    if (table[state] != 0)
      widened.push_back({state & significant.failed, ~state & significant.working});
  }
  return prime_implicants(this->table(widened));
}

Sets Oracle::valued(const Products& products, double factor) const {
  Sets sets;
  for (const Product product : products) {
    std::vector<std::string> literals;
    for (const EventId event : events_) {
      if ((product.failed & bits_[event]) != 0) literals.push_back(model_.events[event].name);
      if ((product.working & bits_[event]) != 0)
        literals.push_back('/' + model_.events[event].name);
    }
    sets.emplace(join(literals, " "), factor * probability(product));
  }
  return sets;
}

size_t order_of(const std::string& set) {
  return set.empty() ? 0 : 1 + std::ranges::count(set, ' ');
}

Sets filtered(Sets sets, double cutoff, size_t max_order) {
  std::erase_if(sets, [&](const auto& set) {
    return set.second < cutoff * (1 - 1e-12) || order_of(set.first) > max_order;
  });
  return sets;
}

double rare_event_sum(const Sets& sets) {
  double sum = 0;
  for (const auto& [set, value] : sets) sum += value;
  return sum;
}

double min_cut_bound(const Sets& sets, double frequency) {
  double bound = 0;
  for (const auto& [set, value] : sets) bound += (1 - bound) * value / frequency;
  return frequency * bound;
}

}  // namespace ftbdd::test

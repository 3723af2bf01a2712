#pragma once

#include <functional>
#include <map>

#include "model/model.hpp"

// Brute force over all states of a small model. It shares no code with the solver.
namespace ftbdd::test {

// Bit i says that the oracle's event i is failed.
using State = uint32_t;
// A function's value in each state.
using Table = std::vector<uint8_t>;

// A conjunction of literals.
struct Product {
  State failed = 0;
  State working = 0;

  bool holds_in(State state) const { return (state & (failed | working)) == failed; }
  bool within(Product other) const {
    return (failed & ~other.failed) == 0 && (working & ~other.working) == 0;
  }
};
using Products = std::vector<Product>;

// Cut sets, written "a /b" in the order of the names, with their values.
using Sets = std::multimap<std::string, double>;

// What the instructions of an event tree have changed.
struct Setup {
  std::map<EventId, Argument> formulas{};
  EventId initiator = kNone;
};

// A target is a sum of factors times the probabilities of functions.
struct Part {
  double factor;
  Table table;
};
using Parts = std::vector<Part>;

Table both(Table a, const Table& b);
Table either(Table a, const Table& b);
Table opposite(Table table);

class Oracle {
 public:
  explicit Oracle(Model model);

  const Model& model() const { return model_; }
  // The basic events, without the initiating ones.
  const std::vector<EventId>& events() const { return events_; }
  State bit_of(std::string_view name) const;
  Argument named(std::string_view name) const { return {model_.events.find(name)}; }

  // Weighs the states by these probabilities and by the laws of the dependent groups at time 0.
  void weigh(const std::function<double(EventId)>& probability_of);
  // Makes the law conditional. False, changing nothing, if the condition is impossible.
  bool assume(Product condition);

  Table table(Argument formula, const Setup& setup = {}) const;
  Table table(std::string_view name) const { return table(named(name)); }
  Table table(const Products& products) const;
  // Whether the literals make the formula true once its negations are pushed down to the events.
  // A delete term holds unless they make its formula true.
  bool implies(Product literals, Argument formula, const Setup& setup = {}) const;

  double probability(const Table& table) const;
  double probability(Product product) const;
  double value(const Parts& parts) const;
  // With some events set to a state, whatever their law.
  double probability_with(const Table& table, Product forced) const;
  bool depends_on(const Table& table, State bit) const;

  // The least products for which `holds` is true, with or without negated events.
  Products least(const std::function<bool(Product)>& holds, bool with_negations) const;
  Products minimal_cut_sets(const Table& table) const;
  Products prime_implicants(const Table& table) const;
  // The prime implicants of the function widened over the literals that are not significant.
  Products significant_products(const Table& table, Product significant) const;
  Sets valued(const Products& products, double factor = 1) const;

 private:
  enum class Truth : uint8_t { kFalse, kTrue, kUnknown, kNotYet };
  Truth truth(Argument formula, Product known, const Setup& setup, bool deletes,
              std::vector<Truth>& memo) const;
  State all() const { return (State{1} << events_.size()) - 1; }

  Model model_;
  std::vector<EventId> events_;
  std::vector<State> bits_;  // by event
  std::vector<long double> law_;
};

// What a cutoff and a largest order leave. A set on the cutoff stays.
Sets filtered(Sets sets, double cutoff, size_t max_order = SIZE_MAX);
size_t order_of(const std::string& set);
double rare_event_sum(const Sets& sets);
double min_cut_bound(const Sets& sets, double frequency = 1);

}  // namespace ftbdd::test

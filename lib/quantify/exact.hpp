#pragma once

#include <map>

#include "compile/forest.hpp"
#include "quantify/evaluator.hpp"
#include "quantify/macro_edges.hpp"

namespace ftbdd {

// The exact probabilities of a forest's functions. Every node gets both its probability and that of
// its negation, each a sum of non-negative terms, so that tiny values keep their accuracy.
class ExactForest {
 public:
  // Both must outlive this object.
  ExactForest(const Forest& forest, const Membership& membership, const Budget& budget);

  // A module without a diagram is solved here, which may take long; the functions below then only
  // recall its probabilities, and so must be given this same valuation.
  void run_eliminations(const Valuation& valuation, const Budget& budget);
  // Why they left a root without a probability; null if they did not.
  const Stop* stop_of(Forest::Root root) const;

  // Arrays over every edge of the forest; see place_of().
  Buffer<double> probabilities(const Valuation& valuation, const Budget& budget) const;
  // The same into `values`, for one valuation as double or for several as Evaluator::Lanes. Unused
  // lanes repeat the last valuation.
  template <class Number>
  void evaluate(std::span<const Valuation> valuations, Buffer<Number>& values,
                const Budget& budget) const;
  // Unconditional failure intensities, in one more traversal. The valuation must have flows.
  Buffer<double> intensities(const Valuation& valuation, const Buffer<double>& probabilities,
                             const Budget& budget) const;

  size_t place_of(Forest::Root root) const {
    return dd::is_terminal(root.edge) ? root.edge : offsets_[root.module] + root.edge;
  }
  size_t place_of_module(uint32_t input) const {
    return place_of({input - kModuleInput, forest_.module_behind(input).as_input()});
  }
  size_t offset_of(uint32_t module) const { return offsets_[module]; }
  const Forest& forest() const { return forest_; }
  const Membership& membership() const { return membership_; }
  const std::vector<GroupSpan>& spans_of(uint32_t module) const { return spans_[module]; }

 private:
  // What a module's plans gave, or have not yet, under some laws.
  struct Eliminated {
    elimination::Laws laws;
    std::vector<std::optional<Chance>> chances;
  };

  // Calls `plain(diagram, layer, offset)` or `grouped(span, offset)` for a module's layers, from
  // the bottom up.
  template <class Plain, class Grouped>
  void for_each_layer(size_t module, Ticker& ticker, const Plain& plain,
                      const Grouped& grouped) const;
  // The modules [first, end), after those before them.
  template <class Number>
  void evaluate_modules(size_t first, size_t end, std::span<const Valuation> valuations,
                        Buffer<Number>& values, const Budget& budget) const;
  elimination::Laws laws_for(const Elimination& module, const Valuation& valuation,
                             const Buffer<double>& values) const;
  void inherit_stops(uint32_t module);

  const Forest& forest_;
  const Membership& membership_;
  std::vector<size_t> offsets_;  // by module, and then the total
  std::vector<std::vector<GroupSpan>> spans_;
  std::map<size_t, Eliminated> eliminated_;  // both by module
  std::map<size_t, Stop> stops_;
};

}  // namespace ftbdd

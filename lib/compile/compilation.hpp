#pragma once

#include <deque>
#include <map>

#include "compile/forest.hpp"

namespace ftbdd {

// The diagrams of some formulas of one graph. They are first built together, as sequences share
// most of their work; one that this leaves unfinished then gets an order of its own.
class Compilation {
 public:
  struct Location {
    uint32_t forest;
    Forest::Root root;
  };

  // Without `modular`, each diagram is over plain variables.
  Compilation(const Graph& graph, const Ties& ties, std::span<const Lit> formulas, bool modular);

  // Builds what is still missing, as far as the limits allow. Calls `after_forest` each time that
  // one has been added.
  void build(const CompileOptions& options, const Budget& budget,
             const std::function<void()>& after_forest = nullptr);

  bool complete() const { return located_.size() == formulas_.size(); }
  // Null when it is missing, and then stop() says why.
  const Location* find(Lit formula) const;
  const Stop& stop(Lit formula) const { return stops_.at(formula); }
  const std::deque<Forest>& forests() const { return forests_; }

 private:
  std::vector<Lit> missing() const;
  void build_together(std::span<const Lit> formulas, const CompileOptions& options,
                      const Budget& budget);

  const Graph& graph_;
  const Ties& ties_;
  bool modular_;
  std::vector<Lit> formulas_;
  std::deque<Forest> forests_;
  std::map<Lit, Location> located_;
  std::map<Lit, Stop> stops_;
};

}  // namespace ftbdd

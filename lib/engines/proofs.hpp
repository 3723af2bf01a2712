#pragma once

#include <map>
#include <unordered_map>

#include "engines/portfolio.hpp"

namespace ftbdd {

// The intervals of formulas that are not solved, and the provers that narrow them.
//
// As with exact engines, none is best everywhere. So each step goes to the engine that has had the
// least work, where that of one with clearly wider intervals counts for more. The provers that
// last are kept for the next run, which then costs one evaluation.
class Proofs {
 public:
  // What the calls of one run are made under.
  struct Setting {
    const Valuation& valuation;
    const EngineOptions& options;
    const Budget& budget;
  };
  struct Wish {
    Goal goal;
    double width;              // that it should come down to
    double of_importance = 1;  // as in an Aim
  };
  struct Location {
    std::shared_ptr<const Approximation> approximation;
    uint32_t root;
  };
  // Whether all that is proven counts, or only the best approximation.
  enum class Kind : uint8_t { kAny, kApproximating };

  Proofs(const Problem& problem, const Instances& instances);

  // Takes copies of the provers that last, from the proofs of the same problem.
  void inherit(const Proofs& other);

  // Nothing is found from then on until catch_up() has been called.
  void begin_run();
  void catch_up(const Setting& setting);

  std::optional<Estimate> find(Formula formula, Kind kind) const;
  std::optional<Location> approximation_of(Formula formula) const;

  // Takes one step, if some engine can and the credit covers it, and deducts its work. A prover
  // that lacks memory goes on more carefully, or ends; other limits are thrown.
  bool step(std::span<const Wish> wishes, double& credit, const Setting& setting);
  // Of this run.
  double work() const;
  // Why no step could be taken, whatever the credit.
  const Stop& setback() const { return setback_; }

 private:
  struct Home {
    Prover* prover;
    uint32_t root;
  };
  struct Engine {
    ProvingEngine definition;
    Provers provers{};
    std::unordered_map<Formula, Home> homes{};
    double spent = 0;
    bool has_failed = false;  // to start
  };
  // What an engine would do next.
  struct Move {
    Engine* engine;
    std::vector<Goal> newcomers{};
    std::vector<std::pair<Prover*, Aim>> steps{};
    double work = 0;
    double width = 0;  // of all that is wished for, before it
  };

  static Move plan(Engine& engine, std::span<const Wish> wishes);
  static void index(Engine& engine);
  void start(Move& move, const Setting& setting);
  double advance(const Move& move, const Setting& setting);

  const Problem& problem_;
  const Instances& instances_;
  std::vector<Engine> engines_;
  std::optional<Valuation> valuation_;  // that the provers have
  bool is_current_ = true;
  Stop setback_;
};

}  // namespace ftbdd

#pragma once

#include "engines/attempt.hpp"
#include "engines/interval.hpp"
#include "engines/sensitivity.hpp"
#include "logic/problem.hpp"

// An engine that proves intervals is a function that starts a Prover for each group of goals that
// it would treat together. portfolio.cpp lists them.
namespace ftbdd {

// Bounds on some formulas, its roots, that hold under any probabilities. They are narrow near those
// that it was made for. It never changes, and is safe to call from several threads.
class Approximation {
 public:
  virtual ~Approximation() = default;

  // By root.
  virtual std::vector<Estimate> evaluate(const Valuation& valuation,
                                         const Budget& budget) const = 0;
  // For each of these roots.
  virtual std::vector<Sensitivities> sensitivities(std::span<const uint32_t> roots,
                                                   const Valuation& valuation,
                                                   const Budget& budget) const = 0;
};

// What a prover's next step should achieve: the factors by which widths should shrink.
struct Aim {
  double of_values = 1;
  double of_importance = 1;  // the widths given that any one event has failed
};

// One engine's resumable try at the intervals of some formulas.
class Prover {
 public:
  explicit Prover(std::vector<Formula> roots) : roots_(std::move(roots)) {}
  virtual ~Prover() = default;

  const std::vector<Formula>& roots() const { return roots_; }
  // What is proven so far.
  virtual Estimate estimate(uint32_t root) const = 0;
  // The work that it expects of a step towards the aim; kAnyWork if it can go no further.
  virtual Work next_step(const Aim& aim) const = 0;
  // Returns the work done. It throws at a limit, and then keeps what it had.
  virtual Work advance(const Aim& aim, const Valuation& valuation, const Budget& budget) = 0;

  // Null until it has one.
  virtual std::shared_ptr<const Approximation> approximation() const { return nullptr; }
  // Goes on under other probabilities, if it can.
  virtual bool revalue(const Valuation& /*valuation*/, const Budget& /*budget*/) { return false; }
  // One that can be revalued also has copies, which share its approximation.
  virtual std::unique_ptr<Prover> copy() const { return nullptr; }

 private:
  std::vector<Formula> roots_;
};

using Provers = std::vector<std::unique_ptr<Prover>>;

// The problem and the instances outlive the provers. So do the valuation and the budget, unless a
// prover can be revalued.
struct ProofTask {
  const Problem& problem;
  const Instances& instances;
  std::span<const Goal> goals;
  const Valuation& valuation;
  const EngineOptions& options;
  const Budget& budget;
};

struct ProvingEngine {
  bool lasts;  // whether its provers can be revalued, and so may outlive a run
  Provers (*start)(const ProofTask& task);
};

}  // namespace ftbdd

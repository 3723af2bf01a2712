#pragma once

#include <memory>
#include <span>
#include <string>

#include "dd/diagram.hpp"
#include "model/stochastics.hpp"

namespace ftbdd {

// Effort is counted, never timed, so that no result depends on the machine or on its threads. The
// unit is what it takes to visit one pair of BDD nodes, about 20 ns.
using Work = uint64_t;
inline constexpr Work kAnyWork = UINT64_MAX;

// What an engine can give for a module. These are flags.
enum Ability : uint8_t {
  kValues = 1,       // exact probabilities
  kDerivatives = 2,  // how they change with each input
  kDiagram = 4,      // a BDD, from which come cut sets, coherence and drawings
  kInterval = 8,     // proven bounds, under one valuation
  kFlows = 16,       // how they change with time
};
using Abilities = uint32_t;
inline bool includes(Abilities offered, Abilities wanted) { return (offered & wanted) == wanted; }

// A sum below this share of the sizes of its terms is the rounding error of a pass over a large
// diagram, as when all the sequences of an initiator cancel. It must not pass for a ranking.
inline constexpr double kCancellation = 1e-13;

// An output's probability given that one input is true, and false.
struct Influence {
  Chance if_true{0, 0};
  Chance if_false{0, 0};
  double slope = 0;  // their difference, found with less cancellation
};

// On one output, of all that it depends on.
struct Influences {
  struct OfInput {
    uint32_t position;  // among the module's inputs
    Influence influence;
  };
  // Every member of a dependent group matters through the group's law, if one does.
  struct OfMember {
    uint32_t group;
    uint32_t position;
    Influence influence;
    bool is_tested;
  };

  std::vector<OfInput> inputs;  // those that are independent
  std::vector<OfMember> members;
};

// An output or a root, as a term of a sum.
struct Weighted {
  uint32_t index;
  double weight;
};

// A module's derivatives under one valuation. Safe to call from several threads.
class Derivatives {
 public:
  virtual ~Derivatives() = default;
  virtual Influences of(uint32_t output, const Budget& budget) const = 0;
  // On a weighted sum of outputs, in one pass. Only a diagram has it.
  virtual Influences of_sum(std::span<const Weighted> outputs, const Budget& budget) const;
};

// What one thread keeps between evaluations, so that they need not allocate.
struct Workspace {
  explicit Workspace(const MemoryPtr& memory) : numbers(memory), lanes(memory) {}

  Buffer<double> numbers;
  Buffer<Lanes> lanes;
};

// What an engine has made of a module. It never changes, owns its data, serves for any
// probabilities, and is safe to call from several threads.
//
// `inputs` and `outputs` are in the module's order. The valuation is there for the laws of
// dependent groups, since `inputs` has only their marginals. A function that needs an ability may
// be called only if abilities() has it.
class Solved {
 public:
  // How it was reached, for the record of a run.
  struct Summary {
    std::string order{};  // empty if the module needed none
    Work work = 0;
    uint32_t tries = 0;
    std::vector<uint32_t> inputs{};  // the order of a diagram, from the top down
  };

  explicit Solved(Summary summary) : summary_(std::move(summary)) {}
  virtual ~Solved() = default;

  const Summary& summary() const { return summary_; }
  virtual Abilities abilities() const = 0;
  // False for an output that a stopped attempt did not reach.
  virtual bool has(uint32_t /*output*/) const { return true; }
  virtual double work_per_evaluation() const = 0;

  // kValues. Both numbers of each output are sums of terms that are not negative.
  virtual void evaluate(const Valuation& valuation, std::span<const Chance> inputs,
                        std::span<Chance> outputs, Workspace& workspace,
                        const Budget& budget) const = 0;
  // kValues, for up to kLanes valuations. By default they are evaluated one by one.
  virtual void evaluate_batch(std::span<const Valuation> valuations,
                              std::span<const Chances> inputs, std::span<Chances> outputs,
                              Workspace& workspace, const Budget& budget) const;

  // kDerivatives. The result refers to this object and to the valuation.
  virtual std::unique_ptr<const Derivatives> differentiate(const Valuation& valuation,
                                                           std::span<const Chance> inputs,
                                                           const Budget& budget) const;
  // kFlows: unconditional failure intensities. The valuation must have flows.
  virtual void find_flows(const Valuation& valuation, std::span<const Chance> inputs,
                          std::span<const double> input_flows, std::span<double> output_flows,
                          const Budget& budget) const;

  // kDiagram. Its variables are positions among the inputs, and it has a root for each output.
  virtual const dd::Diagram& diagram() const;

 private:
  Summary summary_;
};

}  // namespace ftbdd

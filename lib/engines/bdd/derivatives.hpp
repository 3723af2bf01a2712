#pragma once

#include "engines/bdd/macro_edges.hpp"
#include "engines/solved.hpp"

namespace ftbdd {

// The influence of all inputs at once, in one pass down the diagram. Probability is sent down from
// the root. Given an input's state, the function is then what flows through that input's layer by
// one branch, plus what flows past the layer. No term is negative, so each conditional value keeps
// its relative accuracy.
class DiagramDerivatives : public Derivatives {
 public:
  // `values` is the pass up, by edge. The first three must outlive this object.
  DiagramDerivatives(const dd::Diagram& diagram, std::span<const GroupSpan> spans,
                     const Valuation& valuation, std::span<const Chance> inputs,
                     Buffer<double> values)
      : diagram_(diagram),
        spans_(spans),
        valuation_(valuation),
        inputs_(inputs.begin(), inputs.end()),
        values_(std::move(values)),
        heights_(diagram.heights()) {}

  Influences of(uint32_t output, const Budget& budget) const override;
  Influences of_sum(std::span<const Weighted> outputs, const Budget& budget) const override;

 private:
  class Descent;

  const dd::Diagram& diagram_;
  std::span<const GroupSpan> spans_;
  const Valuation& valuation_;
  std::vector<Chance> inputs_;
  Buffer<double> values_;
  Buffer<uint32_t> heights_;
};

}  // namespace ftbdd

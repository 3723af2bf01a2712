#include "engines/solved.hpp"

namespace ftbdd {
namespace {

[[noreturn]] void lacks(const char* what) {
  fail(FTBDD_ERROR_INTERNAL, "an engine was asked for ", what, ", which it does not give");
}

}  // namespace

Influences Derivatives::of_sum(std::span<const Weighted> /*outputs*/,
                               const Budget& /*budget*/) const {
  lacks("the derivatives of a sum");
}

void Solved::evaluate_batch(std::span<const Valuation> valuations, std::span<const Chances> inputs,
                            std::span<Chances> outputs, Workspace& workspace,
                            const Budget& budget) const {
  std::vector<Chance> own_inputs(inputs.size());
  std::vector<Chance> own_outputs(outputs.size());
  for (size_t lane = 0; lane < kLanes; ++lane) {
    for (size_t at = 0; at < inputs.size(); ++at) {
      own_inputs[at] = {inputs[at].p.lane[lane], inputs[at].q.lane[lane]};
    }
    if (lane < valuations.size()) {
      evaluate(valuations[lane], own_inputs, own_outputs, workspace, budget);
    }
    for (size_t at = 0; at < outputs.size(); ++at) {
      outputs[at].p.lane[lane] = own_outputs[at].p;
      outputs[at].q.lane[lane] = own_outputs[at].q;
    }
  }
}

std::unique_ptr<const Derivatives> Solved::differentiate(const Valuation& /*valuation*/,
                                                         std::span<const Chance> /*inputs*/,
                                                         const Budget& /*budget*/) const {
  lacks("derivatives");
}

void Solved::find_flows(const Valuation& /*valuation*/, std::span<const Chance> /*inputs*/,
                        std::span<const double> /*input_flows*/, std::span<double> /*output_flows*/,
                        const Budget& /*budget*/) const {
  lacks("intensities");
}

const dd::Diagram& Solved::diagram() const { lacks("a diagram"); }

}  // namespace ftbdd

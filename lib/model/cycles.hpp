#pragma once

#include <span>

#include "model/meter.hpp"

namespace ftbdd {

// References must be resolved.
void refuse_gate_cycles(const Model& model, Meter& meter);
void refuse_parameter_cycles(const Model& model, Meter& meter);

// Throws about a cycle through the named things in `path`.
[[noreturn]] void reject_cycle(const Model& model, std::string_view kind,
                               std::span<const Definition* const> path);

}  // namespace ftbdd

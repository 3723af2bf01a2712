#pragma once

#include "model/model.hpp"

namespace ftbdd {

// Of what decides the numbers of a resolved model, so that a worker can tell another from its own.
// A law that is a host's callback cannot be seen.
uint64_t checksum_of(const Model& model);

}  // namespace ftbdd

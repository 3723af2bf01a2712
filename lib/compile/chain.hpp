#pragma once

#include "compile/builder.hpp"

namespace ftbdd {

// Most modules are one AND or OR of distinct inputs. Its diagram is a chain, which needs no table.
bool is_chain(const Module& module, std::span<const InputUse> inputs);
dd::Diagram chain_for(const Module& module, std::span<const InputUse> inputs,
                      const MemoryPtr& memory);

}  // namespace ftbdd

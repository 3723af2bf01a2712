#pragma once

#include <mutex>

#include "logic/modules.hpp"
#include "model/instances.hpp"
#include "plugin_host/plugin.hpp"

namespace ftbdd {

// What the variables of some modules stand for. Without instances, they stand for nothing.
struct Meaning {
  const Instances* instances = nullptr;
  std::span<const Chance> chances{};    // by instance
  std::span<const Literal> literals{};  // by variable; empty where each is the code of its literal
};

// Those under an input of the module, through any modules below it.
std::vector<BlockEvent> events_behind(const Module& module, uint32_t input, const Meaning& meaning);

// Few plugins ask, so nothing is looked up until one does.
class ModuleEvents : public BlockEvents {
 public:
  ModuleEvents(const Module& module, const Meaning& meaning) : module_(module), meaning_(meaning) {}

  const std::vector<std::vector<BlockEvent>>& by_block() const override;

 private:
  const Module& module_;
  Meaning meaning_;
  mutable std::mutex finding_;
  mutable std::vector<std::vector<BlockEvent>> by_block_;
};

}  // namespace ftbdd

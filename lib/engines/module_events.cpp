#include "engines/module_events.hpp"

namespace ftbdd {

std::vector<BlockEvent> events_behind(const Module& module, uint32_t input,
                                      const Meaning& meaning) {
  std::vector<BlockEvent> events;
  if (meaning.instances == nullptr) return events;
  for (std::vector pending{module.inputs[input]}; !pending.empty();) {
    const ModuleInput next = pending.back();
    pending.pop_back();
    if (next.is_module()) {
      const std::vector<ModuleInput>& below = module.siblings[number_of(next.module())].inputs;
      pending.insert(pending.end(), below.rbegin(), below.rend());
      continue;
    }
    const InstanceId instance =
        (meaning.literals.empty() ? next.literal() : meaning.literals[next.variable()]).instance();
    events.push_back(
        {meaning.instances->name_of(instance).c_str(), meaning.chances[number_of(instance)].p});
  }
  return events;
}

const std::vector<std::vector<BlockEvent>>& ModuleEvents::by_block() const {
  const std::lock_guard lock(finding_);
  if (!by_block_.empty()) return by_block_;
  std::vector<std::vector<BlockEvent>> found(module_.block_count());
  for (size_t block = 0; block < found.size(); ++block) {
    for (uint32_t at = module_.block_starts[block]; at < module_.block_starts[block + 1]; ++at) {
      for (const BlockEvent& event : events_behind(module_, at, meaning_)) {
        // An event and its negation are two variables of one block.
        if (found[block].empty() || found[block].back().name != event.name)
          found[block].push_back(event);
      }
    }
  }
  return by_block_ = std::move(found);
}

}  // namespace ftbdd

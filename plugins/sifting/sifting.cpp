// Rudell's sifting (1993): each block in turn is moved through the order, and left where the
// diagram was smallest.

#include <algorithm>
#include <array>
#include <numeric>

#include "common/kit.hpp"

namespace ftbdd::kit {
namespace {

constexpr std::array kOptions{
    option(FTBDD_OPTION_NUMBER, "max_growth", "1.2",
           "A block stops moving one way once the diagram is this many times its best size.", 1,
           1000),
    option(FTBDD_OPTION_INTEGER, "max_blocks", "1000",
           "How many blocks are sifted each time, those with the most nodes first.", 1, 1e9)};

class Sifter {
 public:
  explicit Sifter(Host host)
      : host_(host),
        count_(host.services->block_count(host.call)),
        max_growth_(host.option("max_growth")) {}

  void run() {
    std::vector<uint64_t> nodes;
    for (uint32_t at = 0; at < count_; ++at)
      nodes.push_back(host_.services->nodes_at(host_.call, at));
    std::vector<uint32_t> blocks(count_);
    std::iota(blocks.begin(), blocks.end(), 0U);
    std::ranges::stable_sort(blocks, std::greater{}, [&](uint32_t block) { return nodes[block]; });
    blocks.resize(std::min(blocks.size(), static_cast<size_t>(host_.option("max_blocks"))));
    for (const uint32_t block : blocks) sift(block);
  }

 private:
  uint64_t size() const { return host_.services->node_count(host_.call); }

  void step_towards(uint32_t goal) {
    const uint32_t upper = goal > position_ ? position_++ : --position_;
    Host::require(host_.services->swap(host_.call, upper));
  }

  void move_to(uint32_t goal) {
    while (position_ != goal) step_towards(goal);
  }

  void explore(uint32_t end) {
    while (position_ != end &&
           static_cast<double>(size()) <= max_growth_ * static_cast<double>(best_size_)) {
      step_towards(end);
      if (size() >= best_size_) continue;
      best_size_ = size();
      best_position_ = position_;
    }
  }

  void sift(uint32_t block) {
    host_.check();
    position_ = 0;
    while (position_ + 1 < count_ && host_.services->block_at(host_.call, position_) != block) {
      ++position_;
    }
    const uint32_t start = best_position_ = position_;
    best_size_ = size();
    const uint32_t nearer_end = start < count_ / 2 ? 0 : count_ - 1;
    explore(nearer_end);
    move_to(start);
    explore(count_ - 1 - nearer_end);
    move_to(best_position_);
  }

  Host host_;
  uint32_t count_;
  double max_growth_;
  uint32_t position_ = 0;
  uint32_t best_position_ = 0;
  uint64_t best_size_ = 0;
};

constexpr ftbdd_plugin kPlugin = [] {
  ftbdd_plugin plugin =
      describe("sifting", "Moves each block of the live diagram to its best position.", kOptions);
  plugin.reorder = [](const ftbdd_plugin_services* services, ftbdd_plugin_call* call) {
    return guarded([&] { Sifter({services, call}).run(); });
  };
  return plugin;
}();

}  // namespace
}  // namespace ftbdd::kit

const ftbdd_plugin* ftbdd_plugin_entry() { return &ftbdd::kit::kPlugin; }

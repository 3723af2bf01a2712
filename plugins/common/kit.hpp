#pragma once

// What the shipped plugins share: a C++ view of ftbdd/plugin.h.

#include <ftbdd/plugin.h>

#include <cstdint>
#include <new>
#include <span>
#include <string_view>
#include <vector>

namespace ftbdd::kit {

// Unwinds a plugin after a service has failed.
struct Failure {
  ftbdd_status status;
};

struct Host {
  const ftbdd_plugin_services* services;
  ftbdd_plugin_call* call;

  double option(const char* name) const { return services->option(call, name); }
  template <class Enum>
  Enum choice(const char* name) const {
    return static_cast<Enum>(static_cast<int>(option(name)));
  }
  const char* text(const char* name) const { return services->option_text(call, name); }
  std::string_view file(const char* name) const {
    uint64_t size = 0;
    const char* const bytes = services->option_file(call, name, &size);
    check();
    return {bytes, size};
  }
  std::vector<const char*> event_names(uint32_t block) const {
    std::vector<const char*> names(services->event_count(call, block));
    for (uint32_t at = 0; at < names.size(); ++at)
      names[at] = services->event_name(call, block, at);
    return names;
  }
  [[noreturn]] void fail(const char* message) const {
    throw Failure{services->fail(call, message)};
  }
  void check() const { require(services->check(call)); }
  static void require(ftbdd_status status) {
    if (status != FTBDD_OK) throw Failure{status};
  }
};

// No exception may leave a plugin.
template <class Work>
ftbdd_status guarded(const Work& work) noexcept {
  try {
    work();
    return FTBDD_OK;
  } catch (const Failure& failure) {
    return failure.status;
  } catch (const std::bad_alloc&) {
    return FTBDD_LIMIT_MEMORY;
  }
}

// A module's nodes and their arguments. Negation plays no part in ordering.
class Graph {
 public:
  explicit Graph(const ftbdd_plugin_graph& graph)
      : blocks_(graph.block_count), first_(graph.block_count, 0) {
    first_.insert(first_.end(), graph.first_argument, graph.first_argument + graph.gate_count + 1);
    for (uint32_t i = 0; i < first_.back(); ++i) arguments_.push_back(graph.arguments[i] / 2);
    // One more gate, over the roots.
    for (uint32_t i = 0; i < graph.root_count; ++i) arguments_.push_back(graph.roots[i] / 2);
    first_.push_back(static_cast<uint32_t>(arguments_.size()));
  }

  uint32_t block_count() const { return blocks_; }
  // The gate over the roots; every other node has a lower number.
  uint32_t top() const { return static_cast<uint32_t>(first_.size() - 2); }
  size_t edge_count() const { return arguments_.size(); }
  bool is_block(uint32_t node) const { return node < blocks_; }
  std::span<const uint32_t> arguments(uint32_t node) const {
    return {arguments_.data() + first_[node], arguments_.data() + first_[node + 1]};
  }

  std::vector<uint32_t> count_parents() const {
    std::vector<uint32_t> parents(top() + 1);
    for (const uint32_t node : arguments_) ++parents[node];
    return parents;
  }

 private:
  uint32_t blocks_;
  std::vector<uint32_t> first_;
  std::vector<uint32_t> arguments_;
};

// Walks depth first from the top, and calls `leave` once for each node, after its arguments.
// `choose(rest)` moves the argument to visit next to the front of those still unvisited; its second
// parameter is true the first time for each gate.
template <class Choose, class Leave>
void walk(const Graph& graph, const Choose& choose, const Leave& leave) {
  struct Frame {
    uint32_t node;
    size_t first;
    size_t next;
  };
  std::vector<bool> visited(graph.top() + 1);
  std::vector<Frame> frames;
  std::vector<uint32_t> pending;
  const auto enter = [&](uint32_t node) {
    visited[node] = true;
    frames.push_back({node, pending.size(), pending.size()});
    pending.insert(pending.end(), graph.arguments(node).begin(), graph.arguments(node).end());
  };
  for (enter(graph.top()); !frames.empty();) {
    Frame& frame = frames.back();
    if (frame.next == pending.size()) {
      leave(frame.node);
      pending.resize(frame.first);
      frames.pop_back();
      continue;
    }
    choose(std::span(pending).subspan(frame.next), frame.next == frame.first);
    const uint32_t argument = pending[frame.next++];
    if (!visited[argument]) enter(argument);
  }
}

// SplitMix64: the same numbers on every platform.
class Random {
 public:
  explicit Random(uint64_t seed) : state_(seed) {}

  uint64_t next() {
    uint64_t x = state_ += 0x9E3779B97F4A7C15ULL;
    x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9ULL;
    x = (x ^ (x >> 27U)) * 0x94D049BB133111EBULL;
    return x ^ (x >> 31U);
  }
  uint32_t below(size_t bound) { return static_cast<uint32_t>((next() >> 32U) * bound >> 32U); }

 private:
  uint64_t state_;
};

constexpr ftbdd_plugin_option option(int32_t type, const char* name, const char* default_json,
                                     const char* help, double minimum = 0, double maximum = 0) {
  return {sizeof(ftbdd_plugin_option), type, name, default_json, help, nullptr, minimum, maximum};
}

constexpr ftbdd_plugin_option choice(const char* name, const char* choices,
                                     const char* default_json, const char* help) {
  return {
      sizeof(ftbdd_plugin_option), FTBDD_OPTION_CHOICE, name, default_json, help, choices, 0, 0};
}

constexpr ftbdd_plugin describe(const char* name, const char* description,
                                std::span<const ftbdd_plugin_option> options) {
  ftbdd_plugin plugin{};
  plugin.size = sizeof plugin;
  plugin.version = FTBDD_PLUGIN_VERSION;
  plugin.name = name;
  plugin.description = description;
  plugin.options = options.data();
  plugin.option_count = static_cast<uint32_t>(options.size());
  return plugin;
}

// Describes a plugin whose `Order(host, graph, seed)` returns the blocks in order.
template <std::vector<uint32_t> (*Order)(Host, const Graph&, uint64_t)>
constexpr ftbdd_plugin ordering(ftbdd_plugin plugin) {
  plugin.order = [](const ftbdd_plugin_services* services, ftbdd_plugin_call* call,
                    const ftbdd_plugin_graph* graph, uint64_t seed, uint32_t* order) {
    return guarded([&] {
      for (const uint32_t block : Order({services, call}, Graph(*graph), seed)) *order++ = block;
    });
  };
  return plugin;
}

}  // namespace ftbdd::kit

#include <cstring>
#include <exception>

#include "plugin_host/plugin.hpp"
#include "support/error.hpp"

struct ftbdd_plugin_call {
  const ftbdd::Plugin& plugin;
  const ftbdd::Budget& budget;
  const ftbdd::BlockEvents* events = nullptr;
  ftbdd::LiveOrder* order = nullptr;
  ftbdd::Arena* arena = nullptr;
  // No exception may cross the plugin's frames. The first one waits here, and from then on every
  // service fails, so it is reported even if the plugin carries on.
  std::exception_ptr failure = nullptr;
  ftbdd_status status = FTBDD_OK;
};

namespace ftbdd {
namespace {

using Call = ftbdd_plugin_call;

template <class Service>
ftbdd_status serve(Call* call, const Service& service) noexcept {
  if (call == nullptr) return FTBDD_ERROR_ARGUMENT;
  if (call->failure) return call->status;
  try {
    service();
  } catch (const Error& error) {
    call->status = error.status();
    call->failure = std::current_exception();
  } catch (...) {
    call->status = FTBDD_LIMIT_MEMORY;
    call->failure = std::current_exception();
  }
  return call->status;
}

template <class Query>
auto answer(Call* call, const Query& query) noexcept {
  decltype(query()) value{};
  serve(call, [&] { value = query(); });
  return value;
}

template <class T>
T& required(Call* call, T* pointer) {
  if (pointer == nullptr)
    call->plugin.blame("passed a null pointer, or used another kind's service");
  return *pointer;
}

LiveOrder& order_with(Call* call, uint64_t position) {
  LiveOrder& order = required(call, call->order);
  if (position >= order.block_count()) call->plugin.blame("used a position past the last block");
  return order;
}

template <class T>
T& sized(Call* call, T* pointer) {
  if (required(call, pointer).size < sizeof(T))
    call->plugin.blame("passed a struct of the wrong size");
  return *pointer;
}

template <class T>
const T& item_of(Call* call, const std::vector<T>& items, uint32_t position) {
  if (position >= items.size())
    call->plugin.blame("asked for a block or an event that does not exist");
  return items[position];
}

const std::vector<BlockEvent>& events_of(Call* call, uint32_t block) {
  return item_of(call, required(call, call->events).by_block(), block);
}

// A plugin may use the text before it sees the failure.
template <class Query>
const char* answer_text(Call* call, const Query& query) noexcept {
  const char* const text = answer(call, query);
  return text != nullptr ? text : "";
}

constexpr ftbdd_plugin_services kServices = {
    .size = sizeof(ftbdd_plugin_services),
    .option =
        [](Call* call, const char* name) {
          return answer(call, [&] { return call->plugin.option(&required(call, name)); });
        },
    .check = [](Call* call) { return serve(call, [&] { call->budget.check(); }); },
    .fail =
        [](Call* call, const char* message) {
          return serve(call, [&] { call->plugin.blame("failed: ", &required(call, message)); });
        },
    .block_count =
        [](Call* call) {
          return answer(call, [&] { return required(call, call->order).block_count(); });
        },
    .block_at =
        [](Call* call, uint32_t position) {
          return answer(call, [&] { return order_with(call, position).block_at(position); });
        },
    .nodes_at =
        [](Call* call, uint32_t position) {
          return answer(call, [&] { return order_with(call, position).nodes_at(position); });
        },
    .node_count =
        [](Call* call) {
          return answer(call, [&] { return required(call, call->order).node_count(); });
        },
    .swap =
        [](Call* call, uint32_t position) {
          return serve(call, [&] { order_with(call, position + uint64_t{1}).swap(position); });
        },
    .start =
        [](Call* call, const ftbdd_plugin_attempt* attempt, uint32_t* id) {
          return serve(call, [&] {
            required(call, id) = required(call, call->arena).start(sized(call, attempt));
          });
        },
    .advance =
        [](Call* call, const uint32_t* ids, const uint64_t* work, uint32_t count) {
          return serve(call, [&] {
            required(call, call->arena)
                .advance({&required(call, ids), count}, {&required(call, work), count});
          });
        },
    .outcome =
        [](Call* call, uint32_t id, ftbdd_plugin_outcome* outcome) {
          return serve(call,
                       [&] { sized(call, outcome) = required(call, call->arena).outcome(id); });
        },
    .drop = [](Call* call,
               uint32_t id) { return serve(call, [&] { required(call, call->arena).drop(id); }); },
    .option_text =
        [](Call* call, const char* name) {
          return answer_text(call,
                             [&] { return call->plugin.text(&required(call, name)).c_str(); });
        },
    .option_file =
        [](Call* call, const char* name, uint64_t* size) {
          return answer(call, [&] {
            const std::string& bytes = call->plugin.file(&required(call, name));
            required(call, size) = bytes.size();
            return bytes.c_str();
          });
        },
    .event_count =
        [](Call* call, uint32_t block) {
          return answer(call, [&] { return static_cast<uint32_t>(events_of(call, block).size()); });
        },
    .event_name =
        [](Call* call, uint32_t block, uint32_t event) {
          return answer_text(call,
                             [&] { return item_of(call, events_of(call, block), event).name; });
        },
    .event_probability =
        [](Call* call, uint32_t block, uint32_t event) {
          return answer(call,
                        [&] { return item_of(call, events_of(call, block), event).probability; });
        },
};

void conclude(const Call& call, ftbdd_status status) {
  if (call.failure) std::rethrow_exception(call.failure);
  if (status == FTBDD_LIMIT_MEMORY) {
    fail(status, "the memory limit of ", call.budget.memory()->limit_in_mb(),
         " MB was reached (limits.memory_mb), or memory ran out");
  }
  if (status == FTBDD_LIMIT_WORK) fail(status, "the plugin '", call.plugin.label(), "' gave up");
  if (status != FTBDD_OK) call.plugin.blame("failed with status ", status);
}

}  // namespace

void check_order(const Plugin& plugin, std::span<const uint32_t> order) {
  std::vector<bool> placed(order.size());
  for (const uint32_t block : order) {
    if (block >= order.size()) {
      plugin.blame("returned a bad order: it is incomplete, or names a block that does not exist");
    }
    if (placed[block]) plugin.blame("returned a bad order: block ", block, " comes twice");
    placed[block] = true;
  }
}

std::vector<uint32_t> call_ordering(const Plugin& plugin, const ftbdd_plugin_graph& graph,
                                    const BlockEvents& events, uint64_t seed,
                                    const Budget& budget) {
  std::vector<uint32_t> order(graph.block_count, UINT32_MAX);
  Call call{plugin, budget, &events};
  conclude(call, plugin.entry().order(&kServices, &call, &graph, seed, order.data()));
  check_order(plugin, order);
  return order;
}

void call_reordering(const Plugin& plugin, LiveOrder& order, const Budget& budget) {
  Call call{plugin, budget, nullptr, &order};
  conclude(call, plugin.entry().reorder(&kServices, &call));
}

void call_strategy(const Plugin& plugin, const ftbdd_plugin_graph& graph, const BlockEvents& events,
                   uint64_t seed, Arena& arena, const Budget& budget) {
  Call call{plugin, budget, &events, nullptr, &arena};
  conclude(call, plugin.entry().solve(&kServices, &call, &graph, seed));
}

}  // namespace ftbdd

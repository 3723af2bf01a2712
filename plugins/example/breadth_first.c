/* An ordering plugin in plain C, to start your own from. It places the blocks as a breadth-first
 * walk from the roots meets them.
 *
 *   cc -shared -fPIC $(pkg-config --cflags ftbdd) breadth_first.c -o breadth-first.so
 *   ftbdd analyze model.xml --config settings.json
 */
#include <ftbdd/plugin.h>
#include <stdlib.h>

typedef struct {
  uint32_t* nodes; /* in the order in which they were met */
  unsigned char* met;
  uint32_t count;
} queue;

static void meet(queue* walk, uint32_t literal) {
  const uint32_t node = literal / 2;
  if (walk->met[node]) return;
  walk->met[node] = 1;
  walk->nodes[walk->count++] = node;
}

static ftbdd_status place_blocks(const ftbdd_plugin_services* host, ftbdd_plugin_call* call,
                                 const ftbdd_plugin_graph* graph, queue* walk, uint32_t* order) {
  const int reverse = host->option(call, "reverse") != 0;
  uint32_t placed = 0;
  for (uint32_t root = 0; root < graph->root_count; ++root) meet(walk, graph->roots[root]);
  for (uint32_t next = 0; next < walk->count; ++next) {
    /* This is how a cancellation or a time limit reaches the plugin. */
    const ftbdd_status status = next % 4096 == 0 ? host->check(call) : FTBDD_OK;
    if (status != FTBDD_OK) return status;

    const uint32_t node = walk->nodes[next];
    if (node < graph->block_count) {
      order[reverse ? graph->block_count - 1 - placed : placed] = node;
      ++placed;
    } else {
      const uint32_t gate = node - graph->block_count;
      for (uint32_t i = graph->first_argument[gate]; i < graph->first_argument[gate + 1]; ++i) {
        meet(walk, graph->arguments[i]);
      }
    }
  }
  return FTBDD_OK;
}

/* Several threads may be here at once, so all state belongs to the call. */
static ftbdd_status make_order(const ftbdd_plugin_services* host, ftbdd_plugin_call* call,
                               const ftbdd_plugin_graph* graph, uint64_t seed, uint32_t* order) {
  const size_t node_count = (size_t)graph->block_count + graph->gate_count;
  queue walk = {calloc(node_count, sizeof(uint32_t)), calloc(node_count, 1), 0};
  const ftbdd_status status =
      walk.nodes && walk.met ? place_blocks(host, call, graph, &walk, order) : FTBDD_LIMIT_MEMORY;
  (void)seed; /* nothing here is random */
  free(walk.nodes);
  free(walk.met);
  return status;
}

static const ftbdd_plugin_option options[] = {{
    .size = sizeof(ftbdd_plugin_option),
    .type = FTBDD_OPTION_BOOLEAN,
    .name = "reverse",
    .default_json = "false",
    .help = "Whether the blocks furthest from the roots come first.",
}};

static const ftbdd_plugin plugin = {
    .size = sizeof(ftbdd_plugin),
    .version = FTBDD_PLUGIN_VERSION,
    .name = "breadth-first",
    .description = "Orders events as a breadth-first walk meets them.",
    .options = options,
    .option_count = sizeof options / sizeof options[0],
    .order = make_order,
};

const ftbdd_plugin* ftbdd_plugin_entry(void) { return &plugin; }

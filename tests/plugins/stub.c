/* Plugins that make an author's mistakes. A STUB_ macro chooses the kind, or a fault in the
 * description. The option "fault" chooses a fault in the behaviour. */
#include <ftbdd/plugin.h>
#include <stddef.h>

enum {
  NONE,
  MESSAGE,
  STATUS,
  IGNORED_FAILURE,
  UNKNOWN_OPTION,
  NULL_POINTER,
  FOREIGN_SERVICE,
  REPEAT,
  OUT_OF_RANGE,
  IDLE,
  SMALL_STRUCT,
  DROPPED,
  GIVE_UP
};

enum { MOST_BLOCKS = 64 };

static int fault_of(const ftbdd_plugin_services* host, ftbdd_plugin_call* call) {
  return (int)host->option(call, "fault");
}

/* The mistakes that are open to every kind. */
static ftbdd_status begin(const ftbdd_plugin_services* host, ftbdd_plugin_call* call) {
  switch (fault_of(host, call)) {
    case MESSAGE: return host->fail(call, "the licence has run out");
    case STATUS: return 77;
    case IGNORED_FAILURE: host->fail(call, "but carried on"); break;
    case UNKNOWN_OPTION: host->option(call, "colour"); break;
    case NULL_POINTER: host->option(call, NULL); break;
    default: break;
  }
  return FTBDD_OK;
}

static void fill(int fault, uint32_t count, uint32_t* order) {
  for (uint32_t i = 0; i < count; ++i) order[i] = count - 1 - i;
  if (fault == REPEAT) order[0] = 0;
  if (fault == OUT_OF_RANGE) order[0] = count;
}

ftbdd_status stub_order(const ftbdd_plugin_services* host, ftbdd_plugin_call* call,
                        const ftbdd_plugin_graph* graph, uint64_t seed, uint32_t* order) {
  const int fault = fault_of(host, call);
  (void)seed;
  if (fault == FOREIGN_SERVICE) host->swap(call, 0);
  if (fault != IDLE) fill(fault, graph->block_count, order);
  return begin(host, call);
}

ftbdd_status stub_reorder(const ftbdd_plugin_services* host, ftbdd_plugin_call* call) {
  const int fault = fault_of(host, call);
  const uint32_t count = host->block_count(call);
  for (uint32_t position = 0; position + 1 < count; ++position) host->swap(call, position);
  if (fault == FOREIGN_SERVICE) host->drop(call, 0);
  if (fault == OUT_OF_RANGE) host->swap(call, count - 1);
  return begin(host, call);
}

/* Tries an order of its own, a unit of work more each time. */
ftbdd_status stub_solve(const ftbdd_plugin_services* host, ftbdd_plugin_call* call,
                        const ftbdd_plugin_graph* graph, uint64_t seed) {
  const int fault = fault_of(host, call);
  uint32_t order[MOST_BLOCKS];
  ftbdd_plugin_attempt attempt = {.size = sizeof attempt, .order = order, .seed = seed};
  ftbdd_plugin_outcome outcome = {.size = sizeof outcome};
  uint32_t id = 0;
  if (graph->block_count > MOST_BLOCKS) return host->fail(call, "the module is too large");
  if (fault == IDLE) return FTBDD_OK;
  if (fault == GIVE_UP) return FTBDD_LIMIT_WORK;
  if (fault == FOREIGN_SERVICE) host->node_count(call);
  if (fault == SMALL_STRUCT) outcome.size = 4;
  fill(fault, graph->block_count, order);

  ftbdd_status status = begin(host, call);
  if (status == FTBDD_OK) status = host->start(call, &attempt, &id);
  if (fault == DROPPED) host->drop(call, id);
  for (uint64_t work = 1; status == FTBDD_OK && outcome.state == FTBDD_ATTEMPT_OPEN; ++work) {
    status = host->advance(call, &id, &work, 1);
    if (status == FTBDD_OK) status = host->outcome(call, id, &outcome);
  }
  return status;
}

static ftbdd_plugin_option option = {
    .size = sizeof option,
    .type = FTBDD_OPTION_CHOICE,
    .name = "fault",
    .default_json = "\"none\"",
    .help = "The mistake to make.",
    .choices =
        "none|message|status|ignored-failure|unknown-option|null-pointer|foreign-service|repeat|"
        "out-of-range|idle|small-struct|dropped|give-up",
};

static ftbdd_plugin plugin = {
    .size = sizeof plugin,
    .version = FTBDD_PLUGIN_VERSION,
    .name = "stub",
    .description = "Makes mistakes.",
    .options = &option,
    .option_count = 1,
    .order = stub_order,
};

#ifdef STUB_NO_ENTRY
#define ftbdd_plugin_entry misspelt_entry
#endif

const ftbdd_plugin* ftbdd_plugin_entry(void) {
#if defined(STUB_REORDERING)
  plugin.order = NULL;
  plugin.reorder = stub_reorder;
#elif defined(STUB_STRATEGY)
  plugin.order = NULL;
  plugin.solve = stub_solve;
#elif defined(STUB_NULL_ENTRY)
  return NULL;
#elif defined(STUB_WRONG_VERSION)
  plugin.version = 99;
#elif defined(STUB_WRONG_SIZE)
  plugin.size = 8;
#elif defined(STUB_NO_KIND)
  plugin.order = NULL;
#elif defined(STUB_TWO_KINDS)
  plugin.solve = stub_solve;
#elif defined(STUB_NO_NAME)
  plugin.name = NULL;
#elif defined(STUB_WRONG_OPTION_SIZE)
  option.size = 8;
#elif defined(STUB_VAGUE_OPTION)
  option.choices = NULL;
#elif defined(STUB_BAD_DEFAULT)
  option.default_json = "none";
#endif
  return &plugin;
}

/* The plugin interface. A plugin is a shared object that includes only this header, does not link
 * to the library, and exports one function: ftbdd_plugin_entry.
 *
 * Plugins order blocks. A block is one variable, a module or a dependent group, so no plugin can
 * break a group apart. The host checks all that a plugin returns.
 *
 * A plugin's functions are called from several threads at once and must keep no mutable state
 * outside the call. They must not throw, and must depend only on their arguments, so that a seed
 * reproduces a run. Every pointer that the host passes is valid until the function returns.
 *
 * Each struct starts with its size and grows only at its end: read a field that a later release
 * added only if the size covers it. */
#ifndef FTBDD_PLUGIN_H
#define FTBDD_PLUGIN_H

#include <stdint.h>

#include "status.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The host refuses a plugin built for a version that it does not know. */
#define FTBDD_PLUGIN_VERSION 1

#ifdef _WIN32
#define FTBDD_PLUGIN_EXPORT __declspec(dllexport)
#else
#define FTBDD_PLUGIN_EXPORT __attribute__((visibility("default")))
#endif

/* ---- What a plugin sees ---- */

/* An OR appears as a negated AND of negations. */
enum { FTBDD_PLUGIN_AND = 0, FTBDD_PLUGIN_XOR = 1, FTBDD_PLUGIN_AT_LEAST = 2 };

/* One module. Nodes 0 to block_count - 1 are blocks, and node block_count + g is gate g. Gates come
 * after their arguments. A literal is a node times 2, plus 1 if it is negated. */
typedef struct ftbdd_plugin_graph {
  uint32_t size;
  uint32_t block_count;
  uint32_t gate_count;
  uint32_t root_count;
  const uint32_t* roots;          /* literals; they reach every node */
  const uint32_t* first_argument; /* gate g has the arguments [first[g], first[g + 1]) */
  const uint32_t* arguments;      /* literals; a block may repeat within a gate */
  const int32_t* operators;       /* by gate: FTBDD_PLUGIN_AND, ... */
  const uint32_t* minimums;       /* by gate: the k of an at-least gate */
  const uint32_t* block_sizes;    /* by block: its number of variables */
} ftbdd_plugin_graph;

/* A strategy's request to build the module's diagram under some order. */
typedef struct ftbdd_plugin_attempt {
  uint32_t size;
  uint32_t plugin;       /* which one of those listed in `option` makes the order */
  const char* option;    /* the name of an option of type FTBDD_OPTION_PLUGINS; or null, and... */
  const uint32_t* order; /* ...the strategy's own order of all blocks, which the host copies */
  uint64_t seed;         /* for the ordering plugin, and for the shuffle */
  int32_t shuffle;       /* nonzero: the plugin sees the arguments of each gate in a random order */
} ftbdd_plugin_attempt;

enum { FTBDD_ATTEMPT_OPEN = 0, FTBDD_ATTEMPT_WON = 1, FTBDD_ATTEMPT_OUT_OF_MEMORY = 2 };

/* How far an attempt has come. Work is counted in pairs of nodes visited, never in time. All
 * attempts build the same gates in the same sequence, so their progress can be compared. */
typedef struct ftbdd_plugin_outcome {
  uint32_t size; /* set by the caller */
  int32_t state; /* FTBDD_ATTEMPT_OPEN, ... */
  uint64_t work;
  uint64_t nodes;      /* in memory now */
  uint64_t steps_done; /* binary operations */
  uint64_t step_count;
  /* For each step that is done, the work up to its end. Valid until the next advance or drop;
   * null once the attempt is out of memory. */
  const uint64_t* work_by_step;
} ftbdd_plugin_outcome;

/* The host's side of one call of a plugin. Use it only on the thread of that call. */
typedef struct ftbdd_plugin_call ftbdd_plugin_call;

/* When a service returns a failure, clean up and return that status. */
typedef struct ftbdd_plugin_services {
  uint32_t size;

  /* For every kind. */

  /* An option's value: 0 or 1 for a boolean, the position of a choice, the length of a list of
   * plugins. */
  double (*option)(ftbdd_plugin_call* call, const char* name);
  /* Fails once the analysis is cancelled or out of time. Call it every millisecond or so. */
  ftbdd_status (*check)(ftbdd_plugin_call* call);
  /* Copies a message for the user, and returns the status that the plugin should return. */
  ftbdd_status (*fail)(ftbdd_plugin_call* call, const char* message);

  /* For reordering plugins. Position 0 is the top of the diagram. */

  uint32_t (*block_count)(ftbdd_plugin_call* call);
  /* Blocks are numbered by the position that they had when the call began. */
  uint32_t (*block_at)(ftbdd_plugin_call* call, uint32_t position);
  uint64_t (*nodes_at)(ftbdd_plugin_call* call, uint32_t position);
  uint64_t (*node_count)(ftbdd_plugin_call* call);
  /* Exchanges the blocks at `position` and `position + 1`. */
  ftbdd_status (*swap)(ftbdd_plugin_call* call, uint32_t position);

  /* For strategy plugins. */

  /* Registers an attempt. Nothing is computed, not even its order, until it is advanced. */
  ftbdd_status (*start)(ftbdd_plugin_call* call, const ftbdd_plugin_attempt* attempt, uint32_t* id);
  /* Resumes open attempts, on as many threads as are free, until each has done its own entry
   * of `work` in all. If any finishes, the one that needed the least work has won, and the strategy
   * should return. */
  ftbdd_status (*advance)(ftbdd_plugin_call* call, const uint32_t* ids, const uint64_t* work,
                          uint32_t count);
  ftbdd_status (*outcome)(ftbdd_plugin_call* call, uint32_t id, ftbdd_plugin_outcome* outcome);
  /* Frees an attempt. The host frees those that remain when the strategy returns. */
  ftbdd_status (*drop)(ftbdd_plugin_call* call, uint32_t id);
} ftbdd_plugin_services;

/* ---- What a plugin provides ---- */

enum {
  FTBDD_OPTION_BOOLEAN = 0,
  FTBDD_OPTION_INTEGER = 1,
  FTBDD_OPTION_NUMBER = 2,
  FTBDD_OPTION_CHOICE = 3,
  FTBDD_OPTION_PLUGINS = 4 /* ordering plugins, each a name or {"plugin": ..., "options": ...} */
};

/* The host checks the user's options against these, and refuses any other. */
typedef struct ftbdd_plugin_option {
  uint32_t size;
  int32_t type; /* FTBDD_OPTION_BOOLEAN, ... */
  const char* name;
  const char* default_json;
  const char* help;
  const char* choices; /* for a choice: its values, separated by '|' */
  double minimum;      /* for an integer or a number */
  double maximum;
} ftbdd_plugin_option;

/* Exactly one of the three functions is set; that makes the plugin's kind. */
typedef struct ftbdd_plugin {
  uint32_t size;
  uint32_t version; /* FTBDD_PLUGIN_VERSION */
  const char* name;
  const char* description;
  const ftbdd_plugin_option* options;
  uint32_t option_count;

  /* Ordering: fills `order` with every block once, from the top of the diagram down. */
  ftbdd_status (*order)(const ftbdd_plugin_services* host, ftbdd_plugin_call* call,
                        const ftbdd_plugin_graph* graph, uint64_t seed, uint32_t* order);
  /* Reordering: improves the live diagram by swaps. */
  ftbdd_status (*reorder)(const ftbdd_plugin_services* host, ftbdd_plugin_call* call);
  /* Strategy: makes attempts until one has won. To give up, return FTBDD_LIMIT_WORK or
   * FTBDD_LIMIT_MEMORY. */
  ftbdd_status (*solve)(const ftbdd_plugin_services* host, ftbdd_plugin_call* call,
                        const ftbdd_plugin_graph* graph, uint64_t seed);
} ftbdd_plugin;

/* The plugin defines this. What it returns must stay valid while the plugin is loaded. */
FTBDD_PLUGIN_EXPORT const ftbdd_plugin* ftbdd_plugin_entry(void);

#ifdef __cplusplus
}
#endif

#endif

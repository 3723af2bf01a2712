/* Boolean functions as BDDs, and their cut sets as ZBDD families, for hosts with their own models.
 *
 * Variables are numbered from 1, and a literal is a variable or its negative. An array with a value
 * per variable has that of variable v at [v - 1], and covers all variables of the manager. */
#ifndef FTBDD_MANAGER_H
#define FTBDD_MANAGER_H

#include "ftbdd/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A function within one manager; never 0. Every function that a call gives is a new handle, which
 * the caller releases, or leaves to ftbdd_manager_destroy(). It survives collection and reordering.
 * One that was released, or is another manager's, gets FTBDD_ERROR_ARGUMENT. */
typedef int64_t ftbdd_function;

enum { FTBDD_MAX_VARIABLES = 4194304 };

enum {
  FTBDD_STATISTIC_VARIABLES = 0,
  FTBDD_STATISTIC_FUNCTIONS = 1,     /* handles not yet released */
  FTBDD_STATISTIC_NODES = 2,         /* in the table, garbage included */
  FTBDD_STATISTIC_NODES_CREATED = 3, /* since the start */
  FTBDD_STATISTIC_COLLECTIONS = 4,
  FTBDD_STATISTIC_REORDERINGS = 5,
  FTBDD_STATISTIC_BYTES = 6, /* that count against the memory limit */
  FTBDD_STATISTIC_WORK = 7   /* pairs of nodes that operations have met */
};

/* Makes a manager under `settings`, or under the defaults if that is NULL. It reads
 * limits.memory_mb, limits.seconds (for each call), threads, collection.min_nodes, reordering (for
 * automatic reordering) and plugin_paths, and refuses other keys. The message of a failure is the
 * settings'.
 * Exclusive; caller owns the manager. */
FTBDD_API ftbdd_status ftbdd_manager_create(ftbdd_settings* settings, ftbdd_manager** manager);

/* NULL is ignored.
 * Exclusive; frees the manager and all its functions. */
FTBDD_API ftbdd_status ftbdd_manager_destroy(ftbdd_manager* manager);

/* Puts later calls, and the families that they make, under `control`, or under none if it is NULL.
 * Exclusive for the manager; the control stays the caller's. */
FTBDD_API ftbdd_status ftbdd_manager_set_control(ftbdd_manager* manager, ftbdd_control* control);

/* 0 is ignored.
 * Exclusive; frees the function. */
FTBDD_API ftbdd_status ftbdd_manager_release(ftbdd_manager* manager, ftbdd_function f);

/* Exclusive; caller owns the result. */
FTBDD_API ftbdd_status ftbdd_manager_constant(ftbdd_manager* manager, int32_t value,
                                              ftbdd_function* result);

/* The function of one literal. Variables up to it that are new go to the bottom of the order.
 * Exclusive; caller owns the result. */
FTBDD_API ftbdd_status ftbdd_manager_variable(ftbdd_manager* manager, int32_t literal,
                                              ftbdd_function* result);

/* Exclusive; caller owns the result. */
FTBDD_API ftbdd_status ftbdd_manager_not(ftbdd_manager* manager, ftbdd_function f,
                                         ftbdd_function* result);

/* Exclusive; caller owns the result. */
FTBDD_API ftbdd_status ftbdd_manager_and(ftbdd_manager* manager, ftbdd_function f, ftbdd_function g,
                                         ftbdd_function* result);

/* Exclusive; caller owns the result. */
FTBDD_API ftbdd_status ftbdd_manager_or(ftbdd_manager* manager, ftbdd_function f, ftbdd_function g,
                                        ftbdd_function* result);

/* Exclusive; caller owns the result. */
FTBDD_API ftbdd_status ftbdd_manager_xor(ftbdd_manager* manager, ftbdd_function f, ftbdd_function g,
                                         ftbdd_function* result);

/* If f then g else h.
 * Exclusive; caller owns the result. */
FTBDD_API ftbdd_status ftbdd_manager_ite(ftbdd_manager* manager, ftbdd_function f, ftbdd_function g,
                                         ftbdd_function h, ftbdd_function* result);

/* True when at least `min` of the operands are.
 * Exclusive; caller owns the result. */
FTBDD_API ftbdd_status ftbdd_manager_at_least(ftbdd_manager* manager, int32_t min,
                                              const ftbdd_function* operands, int32_t count,
                                              ftbdd_function* result);

/* f with `literal` made true.
 * Exclusive; caller owns the result. */
FTBDD_API ftbdd_status ftbdd_manager_restrict(ftbdd_manager* manager, ftbdd_function f,
                                              int32_t literal, ftbdd_function* result);

/* Exclusive; caller owns the result. */
FTBDD_API ftbdd_status ftbdd_manager_exists(ftbdd_manager* manager, ftbdd_function f,
                                            const int32_t* variables, int32_t count,
                                            ftbdd_function* result);

/* Exclusive; caller owns the result. */
FTBDD_API ftbdd_status ftbdd_manager_forall(ftbdd_manager* manager, ftbdd_function f,
                                            const int32_t* variables, int32_t count,
                                            ftbdd_function* result);

/* Whether two handles stand for the same function, in constant time.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_manager_equal(ftbdd_manager* manager, ftbdd_function f,
                                           ftbdd_function g, int32_t* equal);

/* The probabilities that f is true and that it is false, each accurate however small; either output
 * may be NULL. Variables are independent, true with probability `p` and false with `q`, which may
 * be NULL for 1 - p. Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_manager_probability(ftbdd_manager* manager, ftbdd_function f,
                                                 const double* p, const double* q, int32_t count,
                                                 double* if_true, double* if_false);

/* The nodes of f, which has complement edges, without the terminal.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_manager_node_count(ftbdd_manager* manager, ftbdd_function f,
                                                int64_t* nodes);

/* Exclusive; caller owns the family. */
FTBDD_API ftbdd_status ftbdd_manager_minimal_cut_sets(ftbdd_manager* manager, ftbdd_function f,
                                                      ftbdd_family** family);

/* Exclusive; caller owns the family. */
FTBDD_API ftbdd_status ftbdd_manager_prime_implicants(ftbdd_manager* manager, ftbdd_function f,
                                                      ftbdd_family** family);

/* Rauzy's minimal cut sets for a set of significant literals. The positive literals give the
 * minimal cut sets, and all literals the prime implicants.
 * Exclusive; caller owns the family. */
FTBDD_API ftbdd_status ftbdd_manager_significant_cut_sets(ftbdd_manager* manager, ftbdd_function f,
                                                          const int32_t* literals, int32_t count,
                                                          ftbdd_family** family);

/* The variables from the top level down. `capacity` must be at least their number.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_manager_get_order(ftbdd_manager* manager, int32_t* variables,
                                               int32_t capacity);

/* Moves to an order, from the top level down: a permutation of 1 to `count`, which covers the
 * variables so far and may add more.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_manager_set_order(ftbdd_manager* manager, const int32_t* variables,
                                               int32_t count);

/* Improves the order now, with the `reordering.plugin` of `settings` or, if that is NULL, of the
 * manager's own.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_manager_reorder(ftbdd_manager* manager, ftbdd_settings* settings);

/* Frees the nodes that no function needs. This also happens by itself.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_manager_collect(ftbdd_manager* manager);

/* Reads an FTBDD_STATISTIC_.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_manager_statistic(ftbdd_manager* manager, int32_t statistic,
                                               int64_t* value);

/* NULL is ignored.
 * Exclusive; frees the family and its texts. */
FTBDD_API ftbdd_status ftbdd_family_destroy(ftbdd_family* family);

/* How many sets have `order` literals or, for -1, how many there are. The count may pass 2^64, so
 * it comes as decimal text and as a rounded number; either output may be NULL.
 * Exclusive; lends the text until the family is destroyed. */
FTBDD_API ftbdd_status ftbdd_family_count(ftbdd_family* family, int32_t order, const char** decimal,
                                          double* rounded);

/* The order of the largest set, or -1 if there is no set.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_family_max_order(ftbdd_family* family, int32_t* order);

/* Opens a cursor on the `most_probable` sets in order or, for -1, on every set in constant memory.
 * `p` and `q` are as in ftbdd_manager_probability(). With a `count` of 0, sets have no value and
 * the shortest rank first. Exclusive; caller owns the cursor. */
FTBDD_API ftbdd_status ftbdd_family_open_cursor(ftbdd_family* family, const double* p,
                                                const double* q, int32_t count,
                                                int32_t most_probable, ftbdd_cursor** cursor);

#ifdef __cplusplus
}
#endif

#endif

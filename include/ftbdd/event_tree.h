/* Event trees, initiators, consequences and mission phases, built in memory. Most hosts need only
 * ftbdd_model_add_sequence() and ftbdd_model_add_initiator(); steps express all of the MEF. */
#ifndef FTBDD_EVENT_TREE_H
#define FTBDD_EVENT_TREE_H

#include "ftbdd/model.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Beside each kind of step: what `name` names, then its operands. */
enum {
  FTBDD_STEP_BLOCK = 0,           /* nothing; steps */
  FTBDD_STEP_FORK = 1,            /* a functional event of `tree`; paths */
  FTBDD_STEP_PATH = 2,            /* a state, or a phase; steps */
  FTBDD_STEP_SEQUENCE = 3,        /* the sequence of `tree` in which the path ends */
  FTBDD_STEP_BRANCH = 4,          /* the branch of `tree` in which the path continues */
  FTBDD_STEP_LINK = 5,            /* the event tree in which the path continues */
  FTBDD_STEP_RULE = 6,            /* a rule */
  FTBDD_STEP_IF = 7,              /* nothing; an expression, a step, optionally a step for else */
  FTBDD_STEP_COLLECT_FORMULA = 8, /* nothing; a formula, whose negation is a success, and
                                     optionally what classical methods collect in its place */
  FTBDD_STEP_COLLECT_EXPRESSION = 9, /* nothing; an expression */
  FTBDD_STEP_SET_GATE = 10,          /* a gate; a formula */
  FTBDD_STEP_SET_HOUSE_EVENT = 11,   /* a house event; FTBDD_ID_TRUE or FTBDD_ID_FALSE */
  FTBDD_STEP_SET_BASIC_EVENT = 12,   /* a basic event; an expression */
  FTBDD_STEP_SET_PARAMETER = 13      /* a parameter; an expression */
};

/* Where along the path an FTBDD_STEP_SET_ acts. Other steps take FTBDD_DIRECTION_FORWARD. */
enum { FTBDD_DIRECTION_FORWARD = 0, FTBDD_DIRECTION_BACKWARD = 1, FTBDD_DIRECTION_BOTH = 2 };

/* Adds a sequence to `tree`, which the first call makes. Each of the `formulas` is a system that
 * fails or, negated, one that succeeds. Such a tree takes its sequences from this function alone.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_sequence(ftbdd_model* model, const char* tree,
                                                const char* name, const ftbdd_id* formulas,
                                                int32_t count);

/* Defines an initiator of `tree`, which is optional for a member of an initiator group. `frequency`
 * is an expression, a basic event whose value it is, a gate that is conjoined with each sequence,
 * or FTBDD_ID_NONE for sequence probabilities.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_initiator(ftbdd_model* model, const char* name,
                                                 const char* tree, ftbdd_id frequency);

/* Names one sequence of one initiator as a consequence.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_consequence(ftbdd_model* model, const char* name,
                                                   const char* initiator, const char* sequence);

/* Adds a consequence, or a group of them, to `group`, which the first call makes.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_group_consequence(ftbdd_model* model, const char* group,
                                                     const char* member);

/* Adds an initiator, or a group of them, to `group`, which the first call makes. The optional
 * `tree` becomes the group's, and so that of its members.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_group_initiator(ftbdd_model* model, const char* group,
                                                   const char* tree, const char* member);

/* Makes an FTBDD_STEP_ of `tree`, which is optional for the steps of rules and phases.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_step(ftbdd_model* model, const char* tree, int32_t kind,
                                            const char* name, const ftbdd_id* operands,
                                            int32_t count, int32_t direction, ftbdd_id* step);

/* Defines an event tree that starts with the step `initial_state`.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_event_tree(ftbdd_model* model, const char* name,
                                                  ftbdd_id initial_state);

/* Declares the next functional event, from the left, of a tree that is already defined.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_functional_event(ftbdd_model* model, const char* tree,
                                                        const char* name);

/* Defines an FTBDD_ITEM_SEQUENCE or an FTBDD_ITEM_BRANCH of `tree`, or an FTBDD_ITEM_RULE, which
 * has no tree, as the step `body`. A sequence's may be FTBDD_ID_NONE.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_routine(ftbdd_model* model, int32_t item, const char* tree,
                                               const char* name, ftbdd_id body);

/* Defines an alignment. Each phase is an FTBDD_STEP_PATH, with its name and its instructions; the
 * `time_fractions` sum to 1.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_alignment(ftbdd_model* model, const char* name,
                                                 const ftbdd_id* phases,
                                                 const double* time_fractions, int32_t count);

#ifdef __cplusplus
}
#endif

#endif

/* Walks the cut sets of a result or of a family. A literal is the number of an event or a variable,
 * from 1, and negative when that is negated. */
#ifndef FTBDD_CURSOR_H
#define FTBDD_CURSOR_H

#include "ftbdd/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* NULL is ignored.
 * Exclusive; frees the cursor. */
FTBDD_API ftbdd_status ftbdd_cursor_destroy(ftbdd_cursor* cursor);

/* Moves to the next set, at first to the first. `order` receives its number of literals, or -1
 * after the last set. `value`, unless NULL, receives its probability or frequency. A cursor that
 * has run out of memory here keeps saying so, rather than skip a set.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_cursor_next(ftbdd_cursor* cursor, int32_t* order, double* value);

/* The literals of the current set. `capacity` must be at least its order.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_cursor_literals(ftbdd_cursor* cursor, int32_t* literals,
                                             int32_t capacity);

/* The name of the event at `position` in the current set of a result, negated or not.
 * Exclusive; lends the text until the cursor is destroyed. */
FTBDD_API ftbdd_status ftbdd_cursor_name(ftbdd_cursor* cursor, int32_t position, const char** name);

/* The initiator, sequence or phase of the current set, if its result sums several; else "".
 * Exclusive; lends the text until the cursor moves or is destroyed. */
FTBDD_API ftbdd_status ftbdd_cursor_origin(ftbdd_cursor* cursor, const char** origin);

#ifdef __cplusplus
}
#endif

#endif

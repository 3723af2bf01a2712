/* The handles, and the conventions of the whole interface.
 *
 * Text is UTF-8 and ends with a zero byte. Where text is optional, NULL and "" both mean none. An
 * array belongs to the caller and comes with its length; it may be NULL when that is 0. A flag is
 * an int32_t, true unless 0. Rows and positions count from 0. An undefined number is NaN.
 * Enumerations travel as int32_t; later releases add values and never change one.
 *
 * A call that fails leaves its handle usable, sets a handle that it would have made to NULL, and
 * leaves other outputs as they were. A null, foreign or wrong-kind handle gets
 * FTBDD_ERROR_ARGUMENT.
 *
 * Each declaration ends with its threading and its ownership:
 *   Exclusive   Any thread may call, but one at a time for each handle passed. A call on a handle
 *               that is in use, from a callback too, gets FTBDD_ERROR_ARGUMENT and no message.
 *               Separate handles work in parallel, even if one was made from the other.
 *   Concurrent  Any thread may call at any time.
 *   keeps nothing  The library copies what it needs before it returns.
 *   caller owns    The caller destroys the new handle, before or after any other handle.
 *   lends          The text belongs to the library, and lasts as long as stated.
 *
 * A call runs, callbacks included, in the default floating-point environment, and then restores the
 * caller's: its traps, rounding and flags do not matter and do not change.
 *
 * A callback must return: it may not throw or jump through the library. */
#ifndef FTBDD_BASE_H
#define FTBDD_BASE_H

#include "ftbdd/status.h"

#ifdef __cplusplus
extern "C" {
#endif

#if defined(FTBDD_STATIC)
#define FTBDD_API
#elif defined(_WIN32) && defined(FTBDD_BUILDING)
#define FTBDD_API __declspec(dllexport)
#elif defined(_WIN32)
#define FTBDD_API __declspec(dllimport)
#else
#define FTBDD_API __attribute__((visibility("default")))
#endif

typedef struct ftbdd_control ftbdd_control;
typedef struct ftbdd_settings ftbdd_settings;
typedef struct ftbdd_model ftbdd_model;
typedef struct ftbdd_analysis ftbdd_analysis;
typedef struct ftbdd_results ftbdd_results;
typedef struct ftbdd_cursor ftbdd_cursor;
typedef struct ftbdd_listing ftbdd_listing;
typedef struct ftbdd_manager ftbdd_manager;
typedef struct ftbdd_family ftbdd_family;

/* Receives the next piece of a document, on the calling thread. A piece has no closing zero, and
 * lasts until the callback returns. Anything but 0 ends the call with FTBDD_ERROR_IO.
 *
 * A function that writes a document takes `path`, `write` and `user`, and exactly one of the first
 * two. The file at `path` is replaced only once the document is complete. */
typedef int32_t (*ftbdd_write_fn)(void* user, const char* bytes, int64_t size);

/* The release, as "major.minor.patch".
 * Concurrent; lends the text for ever. */
FTBDD_API const char* ftbdd_version(void);

/* A few words for a status, for the failures that have no handle to hold a message.
 * Concurrent; lends the text for ever. */
FTBDD_API const char* ftbdd_status_text(ftbdd_status status);

/* Why the last call failed that had `handle`, of any kind, as its first argument; "" if that call
 * succeeded. Never NULL, even for a bad handle or when memory has run out.
 * Exclusive; lends the text until the next call on the handle. */
FTBDD_API const char* ftbdd_message(const void* handle);

#ifdef __cplusplus
}
#endif

#endif

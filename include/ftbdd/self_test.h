/* Checking an installation. */
#ifndef FTBDD_SELF_TEST_H
#define FTBDD_SELF_TEST_H

#include "ftbdd/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Solves built-in models, whose answers are known from closed forms, with each engine, each method
 * and each plugin that can be found. Writes a record of it as FTBDD_FORMAT_TEXT or
 * FTBDD_FORMAT_JSON. If a check fails, the record is still written, and the status is
 * FTBDD_ERROR_SELF_TEST. `settings` may give `plugin_paths` and `threads`, and no other key.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_self_test(ftbdd_settings* settings, int32_t format, const char* path,
                                       ftbdd_write_fn write, void* user);

#ifdef __cplusplus
}
#endif

#endif

/* Status codes, shared by the library and its plugins. */
#ifndef FTBDD_STATUS_H
#define FTBDD_STATUS_H

#include <stdint.h>

/* What every fallible call returns. Later releases may add codes: treat any but FTBDD_OK as a
 * failure. */
typedef int32_t ftbdd_status;

enum {
  FTBDD_OK = 0,
  FTBDD_ERROR_ARGUMENT = 1,    /* a null pointer, a wrong handle, an index out of range */
  FTBDD_ERROR_INPUT = 2,       /* the model is malformed or inconsistent */
  FTBDD_ERROR_SETTINGS = 3,    /* an unknown key, a bad value, a pair with no meaning */
  FTBDD_ERROR_UNSUPPORTED = 4, /* valid, but refused by name */
  FTBDD_ERROR_PLUGIN = 5,      /* a plugin is missing, incompatible or misbehaved */
  FTBDD_ERROR_IO = 6,          /* a file could not be read or written */
  FTBDD_ERROR_NOT_FOUND = 7,   /* no such name, or a quantity that was not computed */
  FTBDD_ERROR_INTERNAL = 8,    /* a fault in the library */
  FTBDD_LIMIT_MEMORY = 9,      /* limits.memory_mb was reached, or an allocation failed */
  FTBDD_LIMIT_TIME = 10,       /* limits.seconds was reached */
  FTBDD_LIMIT_WORK = 11,       /* a strategy plugin gave up */
  FTBDD_CANCELLED = 12
};

#endif

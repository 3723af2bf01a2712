/* Settings for an analysis or a manager. A call that fails changes nothing. */
#ifndef FTBDD_SETTINGS_H
#define FTBDD_SETTINGS_H

#include "ftbdd/base.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
  FTBDD_DOCUMENT_SETTINGS = 0,        /* every effective setting, as JSON that loads again */
  FTBDD_DOCUMENT_SETTINGS_SCHEMA = 1, /* the JSON Schema of settings */
  FTBDD_DOCUMENT_RESULTS_SCHEMA = 2   /* the JSON Schema of FTBDD_FORMAT_JSON */
};

/* Makes default settings.
 * Concurrent; caller owns the settings. */
FTBDD_API ftbdd_status ftbdd_settings_create(ftbdd_settings** settings);

/* NULL is ignored.
 * Exclusive; frees the settings. */
FTBDD_API ftbdd_status ftbdd_settings_destroy(ftbdd_settings* settings);

/* Sets the keys of a JSON file, and keeps the others. Its plugin paths are relative to its folder.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_settings_load_file(ftbdd_settings* settings, const char* path);

/* Sets the keys of a JSON object, nested or dotted, and keeps the others.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_settings_load_json(ftbdd_settings* settings, const char* json);

/* Sets one dotted key to a JSON value or a bare word: "cut_sets.cutoff" to "1e-12".
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_settings_set(ftbdd_settings* settings, const char* key,
                                          const char* value);

/* Adds `name`, as it is, to a key that holds a list of names or paths, such as "targets".
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_settings_append(ftbdd_settings* settings, const char* key,
                                             const char* name);

/* Refuses combinations that have no meaning. Whatever takes settings makes this check too.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_settings_check(ftbdd_settings* settings);

/* Writes an FTBDD_DOCUMENT_.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_settings_write(ftbdd_settings* settings, int32_t document,
                                            const char* path, ftbdd_write_fn write, void* user);

/* Lists every key: the FTBDD_KEY_ fields.
 * Exclusive; caller owns the listing. */
FTBDD_API ftbdd_status ftbdd_settings_list_keys(ftbdd_settings* settings, ftbdd_listing** listing);

/* Lists the plugins that these settings can find: the FTBDD_PLUGIN_, FTBDD_OPTION_ and
 * FTBDD_CHOICE_ fields.
 * Exclusive; caller owns the listing. */
FTBDD_API ftbdd_status ftbdd_settings_list_plugins(ftbdd_settings* settings,
                                                   ftbdd_listing** listing);

#ifdef __cplusplus
}
#endif

#endif

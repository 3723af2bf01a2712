/* Read-only tables: the summary of a model, a diagram, plugins, settings keys, notes. A field is a
 * column; the fields of one group below have the same rows. */
#ifndef FTBDD_LISTING_H
#define FTBDD_LISTING_H

#include "ftbdd/base.h"

#ifdef __cplusplus
extern "C" {
#endif

enum {
  /* From ftbdd_model_check(). One row. */
  FTBDD_MODEL_NAME = 2000,             /* text */
  FTBDD_MODEL_LABEL = 2001,            /* text */
  FTBDD_MODEL_GATES = 2002,            /* integer: the named ones */
  FTBDD_MODEL_BASIC_EVENTS = 2003,     /* integer */
  FTBDD_MODEL_HOUSE_EVENTS = 2004,     /* integer */
  FTBDD_MODEL_PARAMETERS = 2005,       /* integer */
  FTBDD_MODEL_CCF_GROUPS = 2006,       /* integer */
  FTBDD_MODEL_DEPENDENT_GROUPS = 2007, /* integer */
  FTBDD_MODEL_SUBSTITUTIONS = 2008,    /* integer */
  FTBDD_MODEL_ALIGNMENTS = 2009,       /* integer */
  FTBDD_MODEL_EVENT_TREES = 2010,      /* integer */
  FTBDD_MODEL_SEQUENCES = 2011,        /* integer */
  FTBDD_MODEL_INITIATORS = 2012,       /* integer */
  FTBDD_MODEL_CONSEQUENCES = 2013,     /* integer */
  /* A row per named event, before CCF groups are expanded. */
  FTBDD_DEFINITION_NAME = 2100,  /* text */
  FTBDD_DEFINITION_LABEL = 2101, /* text */
  FTBDD_DEFINITION_KIND = 2102,  /* integer: an FTBDD_EVENT_KIND_ */
  /* A row per gate that nothing uses. */
  FTBDD_TOP_GATE_NAME = 2200, /* text */

  /* From ftbdd_model_check(), ftbdd_model_write_mef() and ftbdd_analysis_what_if(). A row per
   * warning or note. */
  FTBDD_NOTE_TEXT = 2300, /* text */

  /* From ftbdd_analysis_diagram(). A row per node; node 0 is the terminal "failed". */
  FTBDD_NODE_NAME = 2400,     /* text: of the event or the dependent group */
  FTBDD_NODE_IS_GROUP = 2401, /* integer: a flag */
  /* A row per edge, in the order of their nodes. Edges that cannot lead to failure are left out. */
  FTBDD_EDGE_FROM = 2500,        /* integer: a node */
  FTBDD_EDGE_TO = 2501,          /* integer: a node */
  FTBDD_EDGE_LABEL = 2502,       /* text: "1", "0", or the states that a macro-edge stands for */
  FTBDD_EDGE_PROBABILITY = 2503, /* number */
  FTBDD_EDGE_IS_MACRO = 2504,    /* integer: a flag */
  /* A row per part that the target sums. */
  FTBDD_ENTRY_NODE = 2600,   /* integer: a node, or -1 when the part never fails */
  FTBDD_ENTRY_FACTOR = 2601, /* number */
  FTBDD_ENTRY_ORIGIN = 2602, /* text: its initiator, sequence or phase */

  /* From ftbdd_settings_list_plugins(). A row per plugin. */
  FTBDD_PLUGIN_NAME = 2700,        /* text */
  FTBDD_PLUGIN_KIND = 2701,        /* text: "ordering", "reordering" or "strategy" */
  FTBDD_PLUGIN_PATH = 2702,        /* text */
  FTBDD_PLUGIN_DESCRIPTION = 2703, /* text */
  FTBDD_PLUGIN_PROBLEM = 2704,     /* text: why the file cannot be used, or "" */
  /* A row per option of any plugin. */
  FTBDD_OPTION_PLUGIN = 2800,  /* integer: the plugin's row */
  FTBDD_OPTION_NAME = 2801,    /* text */
  FTBDD_OPTION_TYPE = 2802,    /* text: "boolean", "integer", "number", "choice" or "plugins" */
  FTBDD_OPTION_DEFAULT = 2803, /* text: JSON */
  FTBDD_OPTION_HELP = 2804,    /* text */
  /* A row per choice of any option. */
  FTBDD_CHOICE_OPTION = 2900, /* integer: the option's row */
  FTBDD_CHOICE_NAME = 2901,   /* text */

  /* From ftbdd_settings_list_keys(). A row per key. */
  FTBDD_KEY_NAME = 3000,    /* text */
  FTBDD_KEY_TYPE = 3001,    /* text: the values it takes, in words */
  FTBDD_KEY_DEFAULT = 3002, /* text: JSON */
  FTBDD_KEY_VALUE = 3003,   /* text: JSON */
  FTBDD_KEY_HELP = 3004     /* text */
};

/* NULL is ignored.
 * Exclusive; frees the listing and its texts. */
FTBDD_API ftbdd_status ftbdd_listing_destroy(ftbdd_listing* listing);

/* How many rows a field has. Here and below, a field that the listing lacks is
 * FTBDD_ERROR_NOT_FOUND, and a wrong type or row is FTBDD_ERROR_ARGUMENT.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_listing_rows(ftbdd_listing* listing, int32_t field, int32_t* rows);

/* Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_listing_integer(ftbdd_listing* listing, int32_t field, int32_t row,
                                             int64_t* value);

/* Reads integer fields too.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_listing_number(ftbdd_listing* listing, int32_t field, int32_t row,
                                            double* value);

/* Exclusive; lends the text until the listing is destroyed. */
FTBDD_API ftbdd_status ftbdd_listing_text(ftbdd_listing* listing, int32_t field, int32_t row,
                                          const char** text);

#ifdef __cplusplus
}
#endif

#endif

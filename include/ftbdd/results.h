/* What a run found. It never changes, and outlives its analysis.
 *
 * A value is addressed by a result, a field and a row. Results count from 0: first the targets,
 * then the totals. A field is a column; the fields of one group below have the same rows. */
#ifndef FTBDD_RESULTS_H
#define FTBDD_RESULTS_H

#include "ftbdd/base.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { FTBDD_FORMAT_TEXT = 0, FTBDD_FORMAT_JSON = 1, FTBDD_FORMAT_CSV = 2, FTBDD_FORMAT_HTML = 3 };

/* A CSV report holds one table. */
enum {
  FTBDD_TABLE_RESULTS = 0,
  FTBDD_TABLE_CUT_SETS = 1, /* every cut set, streamed in constant memory */
  FTBDD_TABLE_IMPORTANCE = 2,
  FTBDD_TABLE_GATES = 3,
  FTBDD_TABLE_TIME = 4,
  FTBDD_TABLE_UNCERTAINTY = 5
};

enum {
  FTBDD_SCOPE_EVENT = 0, /* a gate or another event */
  FTBDD_SCOPE_SEQUENCE = 1,
  FTBDD_SCOPE_CONSEQUENCE = 2,
  FTBDD_SCOPE_INITIATOR = 3,
  FTBDD_SCOPE_MODEL = 4 /* all sequences */
};

enum {
  /* The fields below 500 describe the whole run, and ignore `result`. One row. */
  FTBDD_RUN_STATUS = 0,   /* integer: the first limit reached, or FTBDD_OK */
  FTBDD_RUN_REASON = 1,   /* text: its message */
  FTBDD_RUN_REBUILT = 2,  /* integer: 0 when every diagram came from an earlier run */
  FTBDD_RUN_SETTINGS = 3, /* text: the effective settings, as JSON */
  /* A row per warning. */
  FTBDD_WARNING_TEXT = 50, /* text */
  /* A row per file or buffer. */
  FTBDD_INPUT_NAME = 100,   /* text */
  FTBDD_INPUT_FORMAT = 101, /* text */
  FTBDD_INPUT_SHA256 = 102, /* text */
  /* A row per probability or parameter that the host set. */
  FTBDD_CHANGE_NAME = 150,  /* text */
  FTBDD_CHANGE_VALUE = 151, /* number */
  /* Row n - 1 is the event of the literals n and -n. */
  FTBDD_EVENT_NAME = 200,  /* text: "" for a nested formula */
  FTBDD_EVENT_LABEL = 201, /* text */

  /* One row. */
  FTBDD_RESULT_NAME = 500,         /* text */
  FTBDD_RESULT_LABEL = 501,        /* text */
  FTBDD_RESULT_SCOPE = 502,        /* integer: an FTBDD_SCOPE_ */
  FTBDD_RESULT_VALUE = 503,        /* number: NaN if there is a problem */
  FTBDD_RESULT_IS_FREQUENCY = 504, /* integer: a flag; else it is a probability */
  FTBDD_RESULT_IS_EXACT = 505,     /* integer: a flag */
  FTBDD_RESULT_STATUS = 506,       /* integer: the limit that it met, or FTBDD_OK */
  FTBDD_RESULT_PROBLEM = 507,      /* text: why something is absent, or "" */
  FTBDD_RESULT_INITIATOR = 508,    /* text: "" if it has none */
  FTBDD_RESULT_SEQUENCE = 509,     /* text: "" if it is none */
  /* One row, when the exact value was out of reach and an interval was proven. */
  FTBDD_BOUND_LOWER = 550, /* number */
  FTBDD_BOUND_UPPER = 551, /* number */
  /* One row, with `compare`. */
  FTBDD_CLASSICAL_VALUE = 600, /* number */
  /* A row per phase of an alignment. */
  FTBDD_PHASE_NAME = 650,  /* text */
  FTBDD_PHASE_VALUE = 651, /* number: not weighted by its time fraction */

  /* One row, with `cut_sets`. The sets themselves come from a cursor. */
  FTBDD_CUT_SETS_COUNT = 700,     /* text: decimal, as it may pass 2^64; or number, rounded */
  FTBDD_CUT_SETS_LISTED = 701,    /* integer */
  FTBDD_CUT_SETS_ENGINE = 702,    /* text */
  FTBDD_CUT_SETS_CUTOFF = 703,    /* number: 0 for none */
  FTBDD_CUT_SETS_MAX_ORDER = 704, /* integer: -1 for none */
  /* Row k counts the sets of k events. */
  FTBDD_ORDER_COUNT = 750, /* text: decimal; or number, rounded */

  /* With `importance`: a row per event, then one per group of `importance.groups`. */
  FTBDD_IMPORTANCE_NAME = 800,             /* text */
  FTBDD_IMPORTANCE_EVENT = 801,            /* integer: its literal, or 0 for a group */
  FTBDD_IMPORTANCE_PROBABILITY = 802,      /* number */
  FTBDD_IMPORTANCE_GIVEN_FAILED = 803,     /* number: the result's value when it is failed */
  FTBDD_IMPORTANCE_GIVEN_WORKING = 804,    /* number */
  FTBDD_IMPORTANCE_MIF = 805,              /* number */
  FTBDD_IMPORTANCE_CIF = 806,              /* number */
  FTBDD_IMPORTANCE_DIF = 807,              /* number */
  FTBDD_IMPORTANCE_RAW = 808,              /* number */
  FTBDD_IMPORTANCE_RRW = 809,              /* number */
  FTBDD_IMPORTANCE_FV = 810,               /* number: NaN without `importance.fussell_vesely` */
  FTBDD_IMPORTANCE_DIM = 811,              /* number: for equal variations */
  FTBDD_IMPORTANCE_DIM_PROPORTIONAL = 812, /* number: for proportional variations */

  /* With `gates`: a row per intermediate gate. */
  FTBDD_INTERMEDIATE_NAME = 850,  /* text */
  FTBDD_INTERMEDIATE_VALUE = 851, /* number */

  /* One row, with `time`. */
  FTBDD_TIME_MEAN_UNAVAILABILITY = 900, /* number: the average PFD */
  FTBDD_TIME_PFD_SIL = 901,             /* integer: from 1 to 4, or 0 for none */
  /* One row, with `time.reliability`. */
  FTBDD_RELIABILITY_MEAN_FAILURE_RATE = 950, /* number */
  FTBDD_RELIABILITY_PFH = 951,               /* number */
  FTBDD_RELIABILITY_PFH_SIL = 952,           /* integer */
  /* A row per instant. All but the first two need `time.reliability`. */
  FTBDD_CURVE_TIME = 1000,                    /* number */
  FTBDD_CURVE_UNAVAILABILITY = 1001,          /* number */
  FTBDD_CURVE_UNCONDITIONAL_INTENSITY = 1002, /* number */
  FTBDD_CURVE_CONDITIONAL_INTENSITY = 1003,   /* number */
  FTBDD_CURVE_MURCHLAND = 1004,         /* number: this and the next three are unreliabilities */
  FTBDD_CURVE_BARLOW_PROSCHAN = 1005,   /* number */
  FTBDD_CURVE_VESELY = 1006,            /* number */
  FTBDD_CURVE_ASYMPTOTIC_VESELY = 1007, /* number */

  /* One row, with `uncertainty`. */
  FTBDD_UNCERTAINTY_TRIALS = 1050,         /* integer */
  FTBDD_UNCERTAINTY_MEAN = 1051,           /* number */
  FTBDD_UNCERTAINTY_DEVIATION = 1052,      /* number */
  FTBDD_UNCERTAINTY_STANDARD_ERROR = 1053, /* number */
  FTBDD_UNCERTAINTY_CLAMPED = 1054,        /* integer: samples brought into [0, 1] */
  FTBDD_UNCERTAINTY_LOGARITHMIC = 1055,    /* integer: a flag; bins have equal ratios, not widths */
  /* A row per quantile. */
  FTBDD_QUANTILE_LEVEL = 1100, /* number */
  FTBDD_QUANTILE_VALUE = 1101, /* number */
  /* A row per bin of the histogram. */
  FTBDD_BIN_LOWER = 1150, /* number */
  FTBDD_BIN_UPPER = 1151, /* number */
  FTBDD_BIN_COUNT = 1152, /* integer */

  /* One row, with method=mcs-bdd. */
  FTBDD_MCS_BDD_CUT_SETS = 1200,          /* integer: those treated by BDD */
  FTBDD_MCS_BDD_TAIL_CUT_SETS = 1201,     /* integer */
  FTBDD_MCS_BDD_EXACT_NODES = 1202,       /* integer */
  FTBDD_MCS_BDD_APPROXIMATE_NODES = 1203, /* integer */
  FTBDD_MCS_BDD_MODULES = 1204,           /* integer */

  /* One row, when a BDD was built. */
  FTBDD_DIAGRAM_NODES = 1250,     /* integer */
  FTBDD_DIAGRAM_VARIABLES = 1251, /* integer */
  FTBDD_DIAGRAM_MODULES = 1252,   /* integer */
  FTBDD_DIAGRAM_ATTEMPTS = 1253,  /* integer */
  FTBDD_DIAGRAM_ORDER = 1254      /* text: which order won */
};

enum {
  FTBDD_SETS_LISTED = 0, /* the `cut_sets.list` most probable, in order */
  FTBDD_SETS_ALL = 1     /* every one, in no particular order and in constant memory */
};

/* NULL is ignored.
 * Exclusive; frees the results and their texts. */
FTBDD_API ftbdd_status ftbdd_results_destroy(ftbdd_results* results);

/* Puts the writing of documents under `control`. Results start under none, so that those of a
 * cancelled run can be written.
 * Exclusive for the results; the control stays the caller's. */
FTBDD_API ftbdd_status ftbdd_results_set_control(ftbdd_results* results, ftbdd_control* control);

/* How many targets there are, and how many totals follow them. Either output may be NULL.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_results_count(ftbdd_results* results, int32_t* targets,
                                           int32_t* totals);

/* The first result called `name`.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_results_find(ftbdd_results* results, const char* name,
                                          int32_t* result);

/* How many rows a field has. Here and below, a field that was not computed is
 * FTBDD_ERROR_NOT_FOUND, and a wrong type or row is FTBDD_ERROR_ARGUMENT.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_results_rows(ftbdd_results* results, int32_t result, int32_t field,
                                          int32_t* rows);

/* Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_results_integer(ftbdd_results* results, int32_t result, int32_t field,
                                             int32_t row, int64_t* value);

/* Reads integer fields too.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_results_number(ftbdd_results* results, int32_t result, int32_t field,
                                            int32_t row, double* value);

/* Reads every row of a field as numbers. `capacity` must be at least the number of rows.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_results_numbers(ftbdd_results* results, int32_t result, int32_t field,
                                             double* values, int32_t capacity);

/* Exclusive; lends the text until the results are destroyed. */
FTBDD_API ftbdd_status ftbdd_results_text(ftbdd_results* results, int32_t result, int32_t field,
                                          int32_t row, const char** text);

/* Opens a cursor on the FTBDD_SETS_ of a result.
 * Exclusive; caller owns the cursor. */
FTBDD_API ftbdd_status ftbdd_results_open_cursor(ftbdd_results* results, int32_t result,
                                                 int32_t sets, ftbdd_cursor** cursor);

/* Writes a report in an FTBDD_FORMAT_. `table` is an FTBDD_TABLE_ for CSV, and else 0.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_results_write(ftbdd_results* results, int32_t format, int32_t table,
                                           const char* path, ftbdd_write_fn write, void* user);

#ifdef __cplusplus
}
#endif

#endif

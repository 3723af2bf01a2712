/* An analysis: a snapshot of a model, its settings, and the diagrams compiled so far. */
#ifndef FTBDD_ANALYSIS_H
#define FTBDD_ANALYSIS_H

#include "ftbdd/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Checks the model and copies it. The analysis starts with default settings and with the model's
 * control. The message of a failure is the model's.
 * Exclusive; caller owns the analysis. */
FTBDD_API ftbdd_status ftbdd_analysis_create(ftbdd_model* model, ftbdd_analysis** analysis);

/* NULL is ignored.
 * Exclusive; frees the analysis. */
FTBDD_API ftbdd_status ftbdd_analysis_destroy(ftbdd_analysis* analysis);

/* Puts later calls under `control`, or under none if it is NULL.
 * Exclusive for the analysis; the control stays the caller's. */
FTBDD_API ftbdd_status ftbdd_analysis_set_control(ftbdd_analysis* analysis, ftbdd_control* control);

/* Replaces all settings, and loads their plugins. Diagrams are kept unless others are needed.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_analysis_configure(ftbdd_analysis* analysis, ftbdd_settings* settings);

/* Overrides a basic event's probability or frequency; the next run rebuilds nothing. A member of a
 * dependent group takes only 0 or 1, which conditions the group's law. A house event takes 0 or 1,
 * and does rebuild.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_analysis_set_probability(ftbdd_analysis* analysis, const char* event,
                                                      double probability);

/* Overrides a parameter. Only one that decides an `if` of an event tree rebuilds anything.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_analysis_set_parameter(ftbdd_analysis* analysis, const char* parameter,
                                                    double value);

/* Changes the setting `mission_time`; the next run rebuilds nothing.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_analysis_set_mission_time(ftbdd_analysis* analysis, double hours);

/* Withdraws every probability and parameter that was set.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_analysis_reset(ftbdd_analysis* analysis);

/* Computes what the settings ask for. After a limit or a cancellation it returns that status and
 * still gives results, with what did finish, unless memory is too short even for those. So destroy
 * `*results` whatever the status.
 * Exclusive; caller owns the results. */
FTBDD_API ftbdd_status ftbdd_analysis_run(ftbdd_analysis* analysis, ftbdd_results** results);

/* Quantifies each scenario of the CSV file `scenarios` on top of the changes made so far, which
 * hold again afterwards, and writes a report in an FTBDD_FORMAT_ other than HTML. After a limit it
 * writes what did finish and returns that status. `notes`, unless NULL, receives the warnings as
 * FTBDD_NOTE_TEXT whenever a report was written. Settings that ask for more than values are
 * refused. Exclusive; caller owns the notes. */
FTBDD_API ftbdd_status ftbdd_analysis_what_if(ftbdd_analysis* analysis, const char* scenarios,
                                              int32_t format, const char* path,
                                              ftbdd_write_fn write, void* user,
                                              ftbdd_listing** notes);

/* The decision diagram of `target`, compiled if need be: the FTBDD_NODE_, FTBDD_EDGE_ and
 * FTBDD_ENTRY_ fields. Refuses one of more than `max_nodes` nodes.
 * Exclusive; caller owns the listing. */
FTBDD_API ftbdd_status ftbdd_analysis_diagram(ftbdd_analysis* analysis, const char* target,
                                              int32_t max_nodes, ftbdd_listing** diagram);

/* Draws the same diagram in Graphviz DOT.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_analysis_write_dot(ftbdd_analysis* analysis, const char* target,
                                                int32_t max_nodes, const char* path,
                                                ftbdd_write_fn write, void* user);

#ifdef __cplusplus
}
#endif

#endif

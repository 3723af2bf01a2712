/* Many scenarios on one compiled model, and work that other processes do. */
#ifndef FTBDD_BATCH_H
#define FTBDD_BATCH_H

#include "ftbdd/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Adds a scenario to the analysis's batch. `events` has a name or a pattern on each line, and
 * `values` the probability or frequency of each; anything but a basic event takes 0 or 1, as a
 * flag. `frequency` is its weight in the batch's total, or NaN for none.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_analysis_add_scenario(ftbdd_analysis* analysis, const char* name,
                                                   double frequency, const char* events,
                                                   const double* values, int32_t count);

/* Adds the scenarios of a CSV file, or on failure none of them.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_analysis_load_scenarios_file(ftbdd_analysis* analysis,
                                                          const char* path);

/* The same for the bytes of a file. The optional `name` stands for it in messages.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_analysis_load_scenarios_buffer(ftbdd_analysis* analysis,
                                                            const char* bytes, int64_t size,
                                                            const char* name);

/* Empties the batch.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_analysis_clear_scenarios(ftbdd_analysis* analysis);

/* Quantifies each scenario on top of the overrides. The results have the FTBDD_SCENARIO_ fields.
 * The value and the importance of each result are those of its sum over the scenarios, each times
 * its frequency. Limits apply to each scenario, and are told as by ftbdd_analysis_run().
 * Exclusive; caller owns the results. */
FTBDD_API ftbdd_status ftbdd_analysis_run_scenarios(ftbdd_analysis* analysis,
                                                    ftbdd_results** results);

/* Finds the `components`, a name or a pattern on each line, that raise a target by `factor` or more
 * when out of service, and the pairs of the others that do. A factor of 0 lists them all. The
 * results have the FTBDD_PAIR_ fields. Limits are as for scenarios.
 * Exclusive; caller owns the results. */
FTBDD_API ftbdd_status ftbdd_analysis_run_pairs(ftbdd_analysis* analysis, const char* components,
                                                double factor, ftbdd_results** results);

/* Takes `job` to a worker, counted from 0, and waits for what ftbdd_analysis_do_job() writes there.
 * The answer stays the host's, and must last until the next call for that worker or the end of the
 * run. It is called on the library's threads, for several workers at once, but never twice at once
 * for one. Anything but 0 ends the run with FTBDD_ERROR_IO. */
typedef int32_t (*ftbdd_send_fn)(void* user, int32_t worker, const char* job, int64_t size,
                                 const char** answer, int64_t* answer_size);

/* Lets later runs share their work with `count` workers, or with none if that is 0. A worker is an
 * analysis of the same model under the same settings, in the same build of the library. The
 * overrides travel with each job.
 * Exclusive; keeps the callback and `user`. */
FTBDD_API ftbdd_status ftbdd_analysis_set_workers(ftbdd_analysis* analysis, int32_t count,
                                                  ftbdd_send_fn send, void* user);

/* Does a job as a worker, and writes the answer. A job that is damaged, or meant for another model
 * or other settings, gets FTBDD_ERROR_ARGUMENT. Jobs are not checked against forgery: take them
 * only from your own processes.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_analysis_do_job(ftbdd_analysis* analysis, const char* job,
                                             int64_t size, const char* path, ftbdd_write_fn write,
                                             void* user);

#ifdef __cplusplus
}
#endif

#endif

/* Basic events that are not independent: common-cause groups, and dependent groups with a joint
 * law. The members of a dependent group must be defined; the law replaces their own probabilities.
 *
 * In a state, bit i says that members[i] is failed. With the flag `by_count`, a state is instead a
 * number of failed members, all choices of which are equally likely. In the ready laws the members
 * are identical and all work at time 0, and each of the `crews` repairs one at `repair_rate`. */
#ifndef FTBDD_GROUP_H
#define FTBDD_GROUP_H

#include "ftbdd/model.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Fills in the probability of each state at `time`, in hours: state s at probabilities[s]. Anything
 * but 0 fails the analysis. It may be called on the library's own threads, but never twice at once
 * for one group, and must always give the same answer for the same time. */
typedef int32_t (*ftbdd_law_fn)(void* user, double time, double* probabilities, int32_t count);

/* Defines a group of the MEF's `kind`: "beta-factor", "MGL", "alpha-factor" or "phi-factor". Its
 * members need only be referred to. `distribution` and the `factors` are expressions; `levels`
 * parallels the factors, or is NULL when they start at the kind's first level.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_ccf_group(ftbdd_model* model, const char* name,
                                                 const char* kind, const ftbdd_id* members,
                                                 int32_t member_count, ftbdd_id distribution,
                                                 const ftbdd_id* factors, const int32_t* levels,
                                                 int32_t factor_count);

/* A law as a table. States that are not listed have probability 0.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_group_table(ftbdd_model* model, const char* name,
                                                   const ftbdd_id* members, int32_t member_count,
                                                   const uint64_t* states,
                                                   const double* probabilities,
                                                   int32_t state_count);

/* A law as the probability of each number of failed members, from 0 to all.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_group_by_count(ftbdd_model* model, const char* name,
                                                      const ftbdd_id* members, int32_t member_count,
                                                      const double* probabilities,
                                                      int32_t probability_count);

/* A law as a continuous-time Markov chain, with its `probabilities` at time 0. Two states may look
 * the same. `from` and `to` are positions in `states`; `rates` are per hour.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_group_chain(ftbdd_model* model, const char* name,
                                                   const ftbdd_id* members, int32_t member_count,
                                                   int32_t by_count, const uint64_t* states,
                                                   const double* probabilities, int32_t state_count,
                                                   const int32_t* from, const int32_t* to,
                                                   const double* rates, int32_t transition_count);

/* A law that the host computes, over all 2^n states or, by count, all n + 1.
 * Exclusive; keeps `law` and `user` until the model and all analyses of it are destroyed. */
FTBDD_API ftbdd_status ftbdd_model_add_group_callback(ftbdd_model* model, const char* name,
                                                      const ftbdd_id* members, int32_t member_count,
                                                      int32_t by_count, ftbdd_law_fn law,
                                                      void* user);

/* Load sharing: failure_rates[k] is the rate of each survivor while k members are failed. There are
 * as many rates as members.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_group_load_sharing(ftbdd_model* model, const char* name,
                                                          const ftbdd_id* members,
                                                          const double* failure_rates,
                                                          int32_t member_count, double repair_rate,
                                                          int32_t crews);

/* Members that fail independently and wait for shared crews.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_group_shared_repair(ftbdd_model* model, const char* name,
                                                           const ftbdd_id* members,
                                                           int32_t member_count,
                                                           double failure_rate, double repair_rate,
                                                           int32_t crews);

/* The first `active` working members run. The others wait: cold if `standby_rate` is 0, else warm.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_group_standby(ftbdd_model* model, const char* name,
                                                     const ftbdd_id* members, int32_t member_count,
                                                     int32_t active, double failure_rate,
                                                     double standby_rate, double repair_rate,
                                                     int32_t crews);

#ifdef __cplusplus
}
#endif

#endif

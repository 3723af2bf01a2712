/* A model, loaded from files or built in memory, or both. Definitions may come in any order: names
 * are looked up when the model is checked or analysed. A redefinition warns, and the last one wins.
 * After a call that fails, the model means what it meant before.
 * See also event_tree.h and group.h. */
#ifndef FTBDD_MODEL_H
#define FTBDD_MODEL_H

#include "ftbdd/base.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Stands for a formula, an expression or a step within one model, for as long as that lives. Ids
 * are positive; the negative of a formula's id is its negation. An output id may be NULL. */
typedef int32_t ftbdd_id;

enum { FTBDD_ID_NONE = 0, FTBDD_ID_TRUE = 1, FTBDD_ID_FALSE = -1 };

/* Flags for loading. */
enum { FTBDD_LOAD_INCLUDES_ANYWHERE = 1 /* an include may leave the folder of the loaded file */ };

enum {
  FTBDD_EVENT_KIND_BASIC = 0,
  FTBDD_EVENT_KIND_INITIATING = 1, /* a basic event whose value is a frequency */
  FTBDD_EVENT_KIND_HOUSE = 2,
  FTBDD_EVENT_KIND_GATE = 3
};

enum {
  FTBDD_GATE_AND = 0,
  FTBDD_GATE_OR = 1,
  FTBDD_GATE_NOT = 2,
  FTBDD_GATE_XOR = 3, /* an odd number of arguments are true */
  FTBDD_GATE_IFF = 4, /* an even number of arguments are false */
  FTBDD_GATE_NAND = 5,
  FTBDD_GATE_NOR = 6,
  FTBDD_GATE_IMPLY = 7,
  FTBDD_GATE_AT_LEAST = 8,    /* uses `min` */
  FTBDD_GATE_CARDINALITY = 9, /* uses `min` and `max` */
  FTBDD_GATE_SUCCESS = 10     /* NOT, read as the setting `success` says */
};

/* What a name belongs to, for labels and attributes. */
enum {
  FTBDD_ITEM_MODEL = 0, /* the name given becomes the model's; it takes no attributes */
  FTBDD_ITEM_EVENT = 1,
  FTBDD_ITEM_PARAMETER = 2,
  FTBDD_ITEM_CCF_GROUP = 3,
  FTBDD_ITEM_DEPENDENT_GROUP = 4,
  FTBDD_ITEM_SUBSTITUTION = 5,
  FTBDD_ITEM_ALIGNMENT = 6,
  FTBDD_ITEM_EVENT_TREE = 7,
  FTBDD_ITEM_FUNCTIONAL_EVENT = 8, /* named "tree.name" */
  FTBDD_ITEM_SEQUENCE = 9,         /* named "tree.name" */
  FTBDD_ITEM_BRANCH = 10,          /* named "tree.name" */
  FTBDD_ITEM_RULE = 11,
  FTBDD_ITEM_INITIATOR = 12,
  FTBDD_ITEM_INITIATOR_GROUP = 13,
  FTBDD_ITEM_CONSEQUENCE = 14,
  FTBDD_ITEM_PHASE = 15 /* named "alignment.name" */
};

/* Makes an empty model.
 * Concurrent; caller owns the model. */
FTBDD_API ftbdd_status ftbdd_model_create(ftbdd_model** model);

/* NULL is ignored.
 * Exclusive; frees the model. */
FTBDD_API ftbdd_status ftbdd_model_destroy(ftbdd_model* model);

/* Puts loading and checking under `control`, or under none if it is NULL.
 * Exclusive for the model; the control stays the caller's. */
FTBDD_API ftbdd_status ftbdd_model_set_control(ftbdd_model* model, ftbdd_control* control);

/* Puts each later load and check, that of a new analysis too, under the limits.memory_mb and
 * limits.seconds of `settings`, or under the defaults if that is NULL. Runs have their own.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_set_limits(ftbdd_model* model, ftbdd_settings* settings);

/* Adds the definitions of a file, whose format is recognised by its content.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_load_file(ftbdd_model* model, const char* path, int32_t flags);

/* The same for the bytes of a file. The optional `name` stands for it in messages.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_load_buffer(ftbdd_model* model, const char* bytes, int64_t size,
                                               const char* name, int32_t flags);

/* Checks the model as a whole. `summary`, unless NULL, receives the FTBDD_MODEL_,
 * FTBDD_DEFINITION_, FTBDD_TOP_GATE_ and FTBDD_NOTE_ fields.
 * Exclusive; caller owns the summary. */
FTBDD_API ftbdd_status ftbdd_model_check(ftbdd_model* model, ftbdd_listing** summary);

/* Writes the model as Open-PSA MEF. `notes`, unless NULL, receives as FTBDD_NOTE_TEXT the model's
 * warnings, the names that had to change, and what MEF cannot carry.
 * Exclusive; caller owns the notes. */
FTBDD_API ftbdd_status ftbdd_model_write_mef(ftbdd_model* model, const char* path,
                                             ftbdd_write_fn write, void* user,
                                             ftbdd_listing** notes);

/* Draws the fault tree under `gate` in Graphviz DOT; without a gate, all of them.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_write_dot(ftbdd_model* model, const char* gate, const char* path,
                                             ftbdd_write_fn write, void* user);

/* A formula for the event or gate called `name`, which may be defined later or in a file.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_refer(ftbdd_model* model, const char* name, ftbdd_id* formula);

/* Defines a basic event with a constant probability.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_basic_event(ftbdd_model* model, const char* name,
                                                   double probability, ftbdd_id* formula);

/* Defines an event of any FTBDD_EVENT_KIND_ but a gate. `value` is an expression or FTBDD_ID_NONE;
 * for a house event, FTBDD_ID_TRUE or FTBDD_ID_FALSE.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_event(ftbdd_model* model, const char* name, int32_t kind,
                                             ftbdd_id value, ftbdd_id* formula);

/* Defines a gate over formulas or, without a name, a nested formula. `min` and `max` must be 0
 * unless the FTBDD_GATE_ `connective` uses them.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_gate(ftbdd_model* model, const char* name,
                                            int32_t connective, int32_t min, int32_t max,
                                            const ftbdd_id* arguments, int32_t count,
                                            ftbdd_id* formula);

/* An expression that is a finite constant.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_number(ftbdd_model* model, double value,
                                              ftbdd_id* expression);

/* An expression by its MEF name ("mul", "exponential", "lognormal-deviate", "system-mission-time"),
 * over expressions in the MEF's order. "switch" takes a condition and a value for each case, then
 * the default; "histogram" takes the lower bound, then a bound and a value for each bin.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_expression(ftbdd_model* model, const char* operation,
                                                  const ftbdd_id* arguments, int32_t count,
                                                  ftbdd_id* expression);

/* An expression that names something: "parameter", "test-initiating-event", or
 * "test-functional-event", which alone takes a `state`.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_named_expression(ftbdd_model* model, const char* operation,
                                                        const char* name, const char* state,
                                                        ftbdd_id* expression);

/* Defines a parameter, with an optional MEF unit. `expression` receives a use of it.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_parameter(ftbdd_model* model, const char* name,
                                                 ftbdd_id value, const char* unit,
                                                 ftbdd_id* expression);

/* A cut set that satisfies the formula `hypothesis` loses the `source` events and gains `target`,
 * which is a basic event, FTBDD_ID_TRUE or FTBDD_ID_FALSE.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_substitution(ftbdd_model* model, const char* name,
                                                    ftbdd_id hypothesis, const ftbdd_id* source,
                                                    int32_t count, ftbdd_id target);

/* Adds a cut set from another tool to `list`, a gate that the first call makes. Optionally,
 * `initiator` names an initiating basic event and `success` the list of the success module.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_add_cut_set(ftbdd_model* model, const char* list,
                                               const char* initiator, const char* success,
                                               const ftbdd_id* literals, int32_t count);

/* Labels an FTBDD_ITEM_ that is already defined.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_set_label(ftbdd_model* model, int32_t item, const char* name,
                                             const char* label);

/* Gives a MEF attribute to an FTBDD_ITEM_ that is already defined.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_set_attribute(ftbdd_model* model, int32_t item, const char* name,
                                                 const char* attribute, const char* value);

#ifdef __cplusplus
}
#endif

#endif

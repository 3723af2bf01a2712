/* Reading a model back, and taking definitions out of it. */
#ifndef FTBDD_DEFINITIONS_H
#define FTBDD_DEFINITIONS_H

#include "ftbdd/event_tree.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The fields of ftbdd_model_list_definitions(). One table refers to another by row, with -1 for
 * none. A list is a first row and a count. */
enum {
  /* A row per event, gate, nested formula and constant. The last two have no name. */
  FTBDD_FORMULA_NAME = 3100,           /* text */
  FTBDD_FORMULA_LABEL = 3101,          /* text */
  FTBDD_FORMULA_KIND = 3102,           /* integer: an FTBDD_EVENT_KIND_ */
  FTBDD_FORMULA_CONNECTIVE = 3103,     /* integer: an FTBDD_GATE_, or -1 */
  FTBDD_FORMULA_MIN = 3104,            /* integer */
  FTBDD_FORMULA_MAX = 3105,            /* integer */
  FTBDD_FORMULA_VALUE = 3106,          /* integer: the expression of a basic event */
  FTBDD_FORMULA_STATE = 3107,          /* integer: that of a house event or a constant */
  FTBDD_FORMULA_FIRST_ARGUMENT = 3108, /* integer */
  FTBDD_FORMULA_ARGUMENT_COUNT = 3109, /* integer */
  /* A row per use of a formula. */
  FTBDD_ARGUMENT_FORMULA = 3150,    /* integer */
  FTBDD_ARGUMENT_IS_NEGATED = 3151, /* integer: a flag */
  FTBDD_ARGUMENT_IS_SUCCESS = 3152, /* integer: a flag; the negation is FTBDD_GATE_SUCCESS */

  /* A row per expression. */
  FTBDD_EXPRESSION_OPERATION = 3200,     /* text: its MEF name; "float" for a number */
  FTBDD_EXPRESSION_NUMBER = 3201,        /* number */
  FTBDD_EXPRESSION_NAME = 3202,          /* text: what it names, or a deviate's correlation class */
  FTBDD_EXPRESSION_STATE = 3203,         /* text: of the functional event that it tests */
  FTBDD_EXPRESSION_FIRST_OPERAND = 3204, /* integer */
  FTBDD_EXPRESSION_OPERAND_COUNT = 3205, /* integer */
  /* A row per operand. */
  FTBDD_OPERAND_EXPRESSION = 3250, /* integer */
  /* A row per parameter. */
  FTBDD_PARAMETER_NAME = 3300,  /* text */
  FTBDD_PARAMETER_LABEL = 3301, /* text */
  FTBDD_PARAMETER_UNIT = 3302,  /* text */
  FTBDD_PARAMETER_VALUE = 3303, /* integer: an expression */

  /* A row per attribute of anything, with those that it inherits. */
  FTBDD_ATTRIBUTE_ITEM = 3350,  /* integer: the FTBDD_ITEM_ of its owner */
  FTBDD_ATTRIBUTE_OWNER = 3351, /* text */
  FTBDD_ATTRIBUTE_NAME = 3352,  /* text */
  FTBDD_ATTRIBUTE_VALUE = 3353, /* text */

  /* A row per group of common causes, of dependent events, of initiators or of consequences. */
  FTBDD_GROUP_ITEM = 3400,  /* integer: an FTBDD_ITEM_ */
  FTBDD_GROUP_NAME = 3401,  /* text */
  FTBDD_GROUP_LABEL = 3402, /* text */
  /* text: the CCF model; "by-count" or "by-member" for a joint law; the initiators' event tree */
  FTBDD_GROUP_KIND = 3403,
  FTBDD_GROUP_VALUE = 3404, /* integer: the expression of a CCF group's distribution */
  /* A row per member of any group. */
  FTBDD_MEMBER_GROUP = 3450, /* integer */
  FTBDD_MEMBER_NAME = 3451,  /* text */
  /* A row per factor of any CCF group. */
  FTBDD_FACTOR_GROUP = 3500, /* integer */
  FTBDD_FACTOR_LEVEL = 3501, /* integer: 0 for the one after the last */
  FTBDD_FACTOR_VALUE = 3502, /* integer: an expression */
  /* A row per state of any joint law. */
  FTBDD_STATE_GROUP = 3550,       /* integer */
  FTBDD_STATE_FAILED = 3551,      /* integer: a count of members, or a bit for each */
  FTBDD_STATE_PROBABILITY = 3552, /* number: at time 0; NaN if a callback gives it */
  /* A row per transition of any joint law. */
  FTBDD_TRANSITION_GROUP = 3600, /* integer */
  FTBDD_TRANSITION_FROM = 3601,  /* integer: a state */
  FTBDD_TRANSITION_TO = 3602,    /* integer: a state */
  FTBDD_TRANSITION_RATE = 3603,  /* number */

  /* A row per event tree, functional event, sequence, branch, rule, alignment and phase. */
  FTBDD_PART_ITEM = 3650,          /* integer: an FTBDD_ITEM_ */
  FTBDD_PART_OWNER = 3651,         /* text: its event tree or alignment, or "" */
  FTBDD_PART_NAME = 3652,          /* text */
  FTBDD_PART_LABEL = 3653,         /* text */
  FTBDD_PART_BODY = 3654,          /* integer: the instruction that it starts with */
  FTBDD_PART_TIME_FRACTION = 3655, /* number: of a phase */
  /* A row per step, as ftbdd_model_add_step() makes them. */
  FTBDD_INSTRUCTION_KIND = 3700,        /* integer: an FTBDD_STEP_ */
  FTBDD_INSTRUCTION_NAME = 3701,        /* text */
  FTBDD_INSTRUCTION_ARGUMENT = 3702,    /* integer: what it collects, or sets something to */
  FTBDD_INSTRUCTION_CLASSICAL = 3703,   /* integer: the argument that classical methods collect */
  FTBDD_INSTRUCTION_EXPRESSION = 3704,  /* integer */
  FTBDD_INSTRUCTION_DIRECTION = 3705,   /* integer: an FTBDD_DIRECTION_ */
  FTBDD_INSTRUCTION_FIRST_CHILD = 3706, /* integer */
  FTBDD_INSTRUCTION_CHILD_COUNT = 3707, /* integer */
  /* A row per step within another. */
  FTBDD_CHILD_INSTRUCTION = 3750, /* integer */

  /* A row per initiator. Its value is one of the last three, or none. */
  FTBDD_INITIATING_EVENT_NAME = 3800,        /* text */
  FTBDD_INITIATING_EVENT_LABEL = 3801,       /* text */
  FTBDD_INITIATING_EVENT_TREE = 3802,        /* text */
  FTBDD_INITIATING_EVENT_EXPRESSION = 3803,  /* integer */
  FTBDD_INITIATING_EVENT_FORMULA = 3804,     /* integer */
  FTBDD_INITIATING_EVENT_CONSEQUENCE = 3805, /* text */
  /* A row per consequence of one sequence. */
  FTBDD_CONSEQUENCE_NAME = 3850,      /* text */
  FTBDD_CONSEQUENCE_LABEL = 3851,     /* text */
  FTBDD_CONSEQUENCE_INITIATOR = 3852, /* text */
  FTBDD_CONSEQUENCE_SEQUENCE = 3853,  /* text: "tree.name" */
  /* A row per substitution. */
  FTBDD_SUBSTITUTION_NAME = 3900,         /* text */
  FTBDD_SUBSTITUTION_LABEL = 3901,        /* text */
  FTBDD_SUBSTITUTION_HYPOTHESIS = 3902,   /* integer: an argument */
  FTBDD_SUBSTITUTION_TARGET = 3903,       /* integer: a formula */
  FTBDD_SUBSTITUTION_FIRST_SOURCE = 3904, /* integer: an argument */
  FTBDD_SUBSTITUTION_SOURCE_COUNT = 3905  /* integer */
};

/* All that the model defines, with its names looked up and its CCF groups not expanded. That fails
 * where ftbdd_model_write_mef() would. The listing is a copy.
 * Exclusive; caller owns the listing. */
FTBDD_API ftbdd_status ftbdd_model_list_definitions(ftbdd_model* model,
                                                    ftbdd_listing** definitions);

/* Takes an FTBDD_ITEM_ out, as if it had never been defined. An event tree takes its sequences and
 * branches along. To replace a definition, remove it and then define its name again: whatever used
 * the old one, by name or by id, uses the new.
 * Exclusive; keeps nothing. */
FTBDD_API ftbdd_status ftbdd_model_remove(ftbdd_model* model, int32_t item, const char* name);

#ifdef __cplusplus
}
#endif

#endif

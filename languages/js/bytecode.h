/* What the compiler gives the interpreter. None of it is on the heap, or points there.
 *
 * An instruction is an opcode and its operands, each a 32-bit word. Operands are registers unless
 * named below: `k` and `name` index the function's constants, `site` is where its inline cache
 * starts among them, and `to` is a jump's distance from that operand.
 */
#pragma once

#include "languages/js/text/unicode.h"
#include "languages/js/values.h"

#define JS_OPCODES(X)                                                                              \
    X(MOVE)              /* result, source */                                                      \
    X(IMMEDIATE)         /* result, the value itself */                                            \
    X(CONSTANT)          /* result, k */                                                           \
    X(ENVIRONMENT)       /* result, parent, number of variables */                                 \
    X(NAMED_ENVIRONMENT) /* result, parent, k of its names, whether it is a function's */          \
    X(WITH)              /* result, parent, object */                                              \
    X(GET_VARIABLE)      /* result, environment, steps outwards, index */                          \
    X(SET_VARIABLE)      /* source, environment, steps outwards, index */                          \
    X(SET_CONSTANT)      /* name: throws */                                                        \
    X(GET_GLOBAL)        /* result, whether it may be missing, site, name */                       \
    X(SET_GLOBAL)        /* source, site, name */                                                  \
    X(FIND)              /* result, environment, name: what binds it, where with or eval may */    \
    X(GET_FOUND)         /* result, found, name, whether it may be missing */                      \
    X(SET_FOUND)         /* source, found, name */                                                 \
    X(DELETE_FOUND)      /* result, found, name */                                                 \
    X(THIS_OF_FOUND)     /* result, found */                                                       \
    X(DECLARE)           /* environment, name, function or JS_NO_REGISTER */                       \
    X(BOX_THIS)          /* */                                                                     \
    X(MAP_ARGUMENT)      /* arguments, environment, argument's number, variable's index */         \
    X(CLOSURE)           /* result, k, environment */                                              \
    X(REGEXP)            /* result, k, flags */                                                    \
    X(OBJECT)            /* result, k that keeps its first shape, number of properties */          \
    X(ARRAY)             /* result, length */                                                      \
    X(INIT_ELEMENT)      /* array, source, the index itself */                                     \
    X(INIT_PROPERTY)     /* object, source, site, name */                                          \
    X(DEFINE)            /* object, source, k of the key, js_property_kind */                      \
    X(GET_PROPERTY)      /* result, object, site, name */                                          \
    X(GET_LENGTH)        /* the same, for that name */                                             \
    X(SET_PROPERTY)      /* object, source, site, name */                                          \
    X(GET_ELEMENT)       /* result, object, key */                                                 \
    X(SET_ELEMENT)       /* object, key, source */                                                 \
    X(KEY)               /* result, object, key: converts a key that will be used twice */         \
    X(DELETE)            /* result, object, key */                                                 \
    X(ADD)               /* result, left, right; and so on to INSTANCEOF */                        \
    X(SUBTRACT)                                                                                    \
    X(MULTIPLY)                                                                                    \
    X(DIVIDE)                                                                                      \
    X(REMAINDER)                                                                                   \
    X(AND)                                                                                         \
    X(OR)                                                                                          \
    X(XOR)                                                                                         \
    X(SHIFT_LEFT)                                                                                  \
    X(SHIFT_RIGHT)                                                                                 \
    X(SHIFT_UNSIGNED)                                                                              \
    X(IN)                                                                                          \
    X(INSTANCEOF)                                                                                  \
    X(NUMBER)    /* result, source */                                                              \
    X(TYPEOF)    /* result, source */                                                              \
    X(INCREMENT) /* result, source, the step itself */                                             \
    X(IF_LESS)   /* left, right, the truth that jumps, to; and so on to IF_STRICTLY_EQUAL */       \
    X(IF_LESS_OR_EQUAL)                                                                            \
    X(IF_GREATER)                                                                                  \
    X(IF_GREATER_OR_EQUAL)                                                                         \
    X(IF_EQUAL)                                                                                    \
    X(IF_STRICTLY_EQUAL)                                                                           \
    X(IF_NULLISH)   /* source, the truth that jumps, to */                                         \
    X(IF_TRUTHY)    /* the same */                                                                 \
    X(JUMP)         /* to */                                                                       \
    X(ENUMERATE)    /* the first of three that hold for-in's state, object */                      \
    X(NEXT_KEY)     /* result, state, to if there is one */                                        \
    X(CALL)         /* result, function, this, count, arguments... */                              \
    X(CALL_EVAL)    /* environment, and then a CALL, which is skipped if this is a direct eval */  \
    X(NEW)          /* as CALL */                                                                  \
    X(RETURN)       /* source */                                                                   \
    X(THROW)        /* source */                                                                   \
    X(RETHROW)      /* the register of a handler */                                                \
    X(CALL_FINALLY) /* link, to */                                                                 \
    X(END_FINALLY)  /* link */

typedef enum {
#define X(name) OP_##name,
    JS_OPCODES(X)
#undef X
} js_opcode;

typedef enum {
    JS_VALUE_PROPERTY,
    JS_GETTER,
    JS_SETTER
} js_property_kind;

/* A frame's registers: these, the parameters, the variables, temporaries, and small constants. */
enum {
    JS_NO_REGISTER = -1,
    JS_CALLEE,
    JS_THIS,
    JS_CONSTANTS,
    JS_OUTER,
    JS_FIRST_PARAMETER
};

/* The slots that an inline cache takes among the constants. */
enum {
    JS_SITE_SLOTS = 4
};

#define JS_NO_STRING UINT32_MAX

typedef struct js_code js_code;

typedef struct {
    uint32_t string;
    bool constant;
} js_variable_name;

/* How to make one of a function's constants, when the function is first called. */
typedef struct {
    enum {
        JS_NUMBER_CONSTANT,
        JS_STRING_CONSTANT,
        JS_CODE_CONSTANT,
        JS_NAMES_CONSTANT
    } kind;
    uint32_t slot;
    uint32_t count; /* of names */
    union {
        double number;
        uint32_t string; /* among the unit's */
        const js_code *code;
        const js_variable_name *names;
    };
} js_constant;

/* Innermost first. A handler begins where the code that it covers ends. The exception goes to the
 * register `exception`, and its line to the next. */
typedef struct {
    uint32_t start, end;
    int32_t exception;
} js_handler;

/* From this instruction on. */
typedef struct {
    uint32_t start, line;
    uint32_t callee; /* the string that names what a call calls, for its error */
} js_position;

typedef struct js_unit js_unit;

struct js_code {
    const int32_t *instructions;
    const gc_value *initial; /* of each register */
    uint32_t registers, parameters;
    int32_t arguments; /* the register for that object, or JS_NO_REGISTER */
    bool strict, is_eval;
    uint32_t constant_slots, constant_count, handler_count, position_count;
    uint32_t properties_of_this; /* how many it seems to add, were it a constructor */
    const js_constant *constants;
    const js_handler *handlers;
    const js_position *positions;
    uint32_t name, source_start, source_end;
    const js_unit *unit;
};

/* One source text, compiled: the file, or the argument of eval or Function. */
struct js_unit {
    const js_code *code;
    const js_text *strings;
    uint32_t string_count;
    struct js_arena *memory; /* holds all of it, this record too */
};

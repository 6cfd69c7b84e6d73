/* What the compiler gives the interpreter. None of it is on the heap, or points there. */
#pragma once

#include "languages/js/opcodes.h"
#include "languages/js/text/unicode.h"
#include "languages/js/values.h"

/* A frame's registers: these, the parameters, the variables, temporaries, and small constants. A
 * variable that is not yet initialised holds JS_ABSENT, as a derived constructor's `this` does. */
enum {
    JS_NO_REGISTER = -1,
    JS_CALLEE,
    JS_THIS,
    JS_TEMPLATE,
    JS_OUTER,
    JS_NEW_TARGET,
    JS_FIRST_PARAMETER
};

/* A call copies `initial` this many values at a time, so that many more can be read past its end.
 */
enum {
    JS_INITIAL_STRIDE = 4
};

#define JS_NO_STRING UINT32_MAX

typedef struct js_code js_code;

typedef enum {
    JS_VAR,
    JS_CATCH_PARAMETER, /* which a var of an eval may share a name with */
    JS_OWN_NAME,        /* of a function expression: read-only, and hidden by an eval's var */
    JS_LET,             /* from here on they start uninitialised, and clash with an eval's var */
    JS_CONST,
    JS_IMPORT /* its second variable has the name JS_NO_STRING */
} js_binding_kind;

typedef struct {
    uint32_t string;
    js_binding_kind kind;
} js_variable_name;

/* How to make one of a function's constants, when it is first used. */
typedef struct {
    enum {
        JS_NUMBER_CONSTANT,
        JS_BIGINT_CONSTANT,  /* `string`, as BigInt() takes it */
        JS_CODE_CONSTANT,    /* a template */
        JS_NAMES_CONSTANT,   /* `count` names, one for each variable of an environment */
        JS_SHAPE_CONSTANT,   /* `count` strings, which differ and are no array indexes */
        JS_STRINGS_CONSTANT, /* a tagged template's `count` cooked strings, and as many raw ones */
    } kind;
    uint32_t count;
    uint32_t room; /* of a shape: how many properties its literal has in all */
    union {
        double number;
        uint32_t string; /* among the unit's */
        const uint32_t *strings;
        const js_code *code;
        const js_variable_name *names;
    };
} js_constant;

/* They do not overlap. The exception goes to the register `exception`, and its place to the next.
 */
typedef struct {
    uint32_t start, end, target;
    int32_t exception;
} js_handler;

/* From this instruction on. Lines and columns count from 1. */
typedef struct {
    uint32_t start, line, column : 31;
    uint32_t in_class : 1; /* in a heritage or a computed key, which is strict in any function */
    uint32_t subject;      /* the string that names what is called or iterated, for its error */
} js_position;

typedef enum {
    JS_METHOD, /* also an arrow, an accessor, and the top level of a source */
    JS_FUNCTION,
    JS_BASE_CLASS,
    JS_DERIVED_CLASS,
    JS_GENERATOR,
    JS_ASYNC_GENERATOR,
    JS_ASYNC_FUNCTION, /* also an ES module */
    JS_FUNCTION_KINDS
} js_function_kind;

typedef struct js_unit js_unit;

struct js_code {
    int32_t *instructions;          /* the interpreter writes to their inline caches */
    const gc_value *initial;        /* of each register */
    uint32_t registers, parameters; /* a rest parameter is not counted */
    bool is_plain;                  /* no class, and it has neither `arguments` nor `rest` */
    bool strict, is_eval;
    bool defines_class;
    bool has_sloppy_arguments; /* its parameters are simple too, so `arguments` has a callee */
    js_function_kind kind;
    /* Registers among the variables, or JS_NO_REGISTER. The call fills the first two. */
    int32_t arguments, rest, coroutine;
    uint32_t length;             /* the function's property of that name */
    uint32_t properties_of_this; /* how many it seems to add, were it a constructor */
    uint32_t constant_count, handler_count, position_count;
    const js_constant *constants;
    const js_handler *handlers;
    const js_position *positions;
    uint32_t name;                           /* or JS_NO_STRING */
    uint32_t file, source_start, source_end; /* `file` is among the unit's */
    const js_unit *unit;
};

#define JS_NO_REQUEST UINT32_MAX

/* An import's `name` is JS_NO_STRING where it stands for the whole namespace. */
typedef struct {
    uint32_t request, name, line;
    uint32_t variable; /* the first of its two, which hold an environment and an index there */
} js_import;

typedef struct {
    uint32_t name;    /* JS_NO_STRING for export * */
    js_import source; /* with JS_NO_REQUEST, only its `variable` counts: the module's own */
} js_export;

/* One source text, compiled. All but `code` is an ES module's. */
typedef struct {
    const js_code *code;
    const uint32_t *requests; /* the strings of its specifiers, in order and without repeats */
    const js_import *imports;
    const js_export *exports;
    uint32_t request_count, import_count, export_count;
    bool awaits;
} js_file;

/* A program's files, or the argument of eval or Function. */
struct js_unit {
    const js_file *files;
    const js_text *strings;
    uint32_t file_count, string_count;
    size_t bytes;
    struct js_arena *memory; /* holds all of it, this record too */
};

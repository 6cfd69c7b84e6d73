/* The syntax tree, and the scopes that its names resolve to. */
#pragma once

#include "languages/js/compiler/lexer.h"

/* Beside each kind are the fields that it uses. A list is chained by `next`. */
typedef enum {
    NODE_IMMEDIATE,   /* value */
    NODE_FLONUM,      /* number */
    NODE_STRING,      /* atom */
    NODE_REGEXP,      /* atom, op as its flags */
    NODE_THIS,        /* */
    NODE_NAME,        /* atom, variable, is_dynamic */
    NODE_FUNCTION,    /* function */
    NODE_ARRAY,       /* a: the elements, with JS_ABSENT for a hole */
    NODE_OBJECT,      /* a: the properties */
    NODE_PROPERTY,    /* atom, a, op as its js_property_kind */
    NODE_DOT,         /* a.atom */
    NODE_INDEX,       /* a[b] */
    NODE_CALL,        /* a(b...) */
    NODE_NEW,         /* new a(b...) */
    NODE_UNARY,       /* op a */
    NODE_PREFIX,      /* op a, for ++ and -- */
    NODE_POSTFIX,     /* a op */
    NODE_BINARY,      /* a op b, for arithmetic; d leads back up a run of them */
    NODE_COMPARISON,  /* a op b */
    NODE_LOGICAL,     /* a: the operands of a run of one op, && or || */
    NODE_CONDITIONAL, /* a ? b : c */
    NODE_ASSIGNMENT,  /* a = b, or a op= b */
    NODE_SEQUENCE,    /* a: the expressions */

    NODE_BLOCK,       /* a: the statements */
    NODE_EXPRESSION,  /* a */
    NODE_VAR,         /* a: the assignments of those that have a value */
    NODE_DECLARATION, /* a: the name, b: the function */
    NODE_IF,          /* if (a) b else c */
    NODE_FOR,         /* for (a; b; c) d, or while (b) d */
    NODE_DO,          /* do d while (b) */
    NODE_FOR_IN,      /* a, and then for (b in c) d */
    NODE_SWITCH,      /* switch (a) b... */
    NODE_CASE,        /* case a: b..., or default */
    NODE_LABELLED,    /* atom: a, and op is true if that is a loop */
    NODE_BREAK,       /* target */
    NODE_CONTINUE,    /* target */
    NODE_RETURN,      /* a */
    NODE_THROW,       /* a */
    NODE_TRY,         /* try a catch (scope) b finally c */
    NODE_WITH,        /* with (a) b, and its scope */
} js_node_kind;

typedef struct js_node js_node;
typedef struct js_scope js_scope;
typedef struct js_function js_function;

typedef struct js_variable {
    js_atom *name;
    js_scope *scope;
    int32_t parameter; /* its number, or -1 */
    int32_t place;     /* its index in the environment if it is captured, or else its register */
    bool captured, assigned;
    bool constant; /* a function expression's own name */
    struct js_variable *next;
} js_variable;

struct js_node {
    js_node_kind kind;
    int op;
    uint32_t line;
    /* One bit, by its hash, for each name that it may assign. An operand that is a variable need
     * not be copied unless a later operand may assign it. */
    uint32_t assigns;
    js_node *a, *b, *c, *d, *next;
    js_atom *atom;
    union {
        gc_value value;
        double number;
        js_function *function;
        js_scope *scope;
        js_variable *variable; /* NULL for a global */
        js_node *target;
    };

    /* Of a name. */
    js_node *next_reference;
    bool is_dynamic; /* a with or an eval may bind it, so it is looked up as the program runs */
    bool is_assigned, is_from_closure;
    bool is_only_read_from; /* as in arguments[i] */
};

struct js_scope {
    enum {
        SCOPE_FUNCTION,
        SCOPE_CATCH,
        SCOPE_WITH
    } kind;
    js_scope *parent;
    js_function *function;
    js_list declared;    /* of js_atom *, with repeats */
    js_node *references; /* the names that are not yet resolved */
    js_variable *variables;
    uint32_t captured; /* how many */
    bool is_named;     /* its environment can be searched by name */
    bool encloses_eval;
    bool has_environment;
    int32_t environment; /* the register that holds the innermost one, within this scope */
};

struct js_function {
    js_scope scope;
    js_atom *name;
    js_node *body;
    uint32_t parameters; /* they are the first that its scope declares */
    int body_depth;      /* the parser's nesting, outside its statements */
    uint32_t line, source_start, source_end, properties_of_this;
    bool is_top_level, is_expression, strict, uses_this, calls_eval;
    js_variable *self, *arguments;
    bool maps_arguments;
    js_code *code;
};

static inline void js_add_reference(js_scope *scope, js_node *name) {
    name->next_reference = scope->references;
    scope->references = name;
}

static inline uint32_t js_name_bit(const js_atom *name) {
    return 1u << name->hash % 32;
}

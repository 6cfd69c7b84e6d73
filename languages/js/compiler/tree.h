/* The syntax tree, and the scopes that its names resolve to. */
#pragma once

#include "languages/js/compiler/lexer.h"

/* Beside each kind are the fields that it uses. A list is chained by `next`. */
typedef enum {
    NODE_IMMEDIATE,   /* value */
    NODE_FLONUM,      /* number */
    NODE_BIGINT,      /* atom */
    NODE_STRING,      /* atom */
    NODE_REGEXP,      /* atom, op as its flags */
    NODE_TEMPLATE,    /* a: its strings and substitutions */
    NODE_STRINGS,     /* of a tagged template. a: the cooked ones, b: the raw ones */
    NODE_NAME,        /* atom or op as a js_implicit, and variable. Also a private name */
    NODE_FUNCTION,    /* function */
    NODE_CLASS,       /* definition */
    NODE_ARRAY,       /* a: the elements, with JS_ABSENT for a hole */
    NODE_OBJECT,      /* a: the properties and spreads, and a scope if its methods use super */
    NODE_PROPERTY,    /* a: b, op as its js_property_kind. A key that is not computed is a string */
    NODE_SPREAD,      /* ...a, also as a pattern's rest */
    NODE_DOT,         /* a.atom */
    NODE_INDEX,       /* a[b] */
    NODE_PRIVATE,     /* a.b, for a private name */
    NODE_SUPER,       /* super[b]. a: `this` and the home object */
    NODE_CHAIN,       /* a, which ends early at an optional link with nothing before it */
    NODE_CALL,        /* a(b...) */
    NODE_NEW,         /* new a(b...) */
    NODE_SUPER_CALL,  /* super(b...). a: the callee, new.target, `this` and the fields */
    NODE_IMPORT,      /* import(a...) */
    NODE_IMPORT_META, /* */
    NODE_UNARY,       /* op a */
    NODE_PREFIX,      /* op a, for ++ and -- */
    NODE_POSTFIX,     /* a op */
    NODE_BINARY,      /* a op b, for arithmetic; c leads back up a run of them */
    NODE_COMPARISON,  /* a op b */
    NODE_HAS_PRIVATE, /* a in b */
    NODE_LOGICAL,     /* a: the operands of a run of one op, &&, || or ?? */
    NODE_CONDITIONAL, /* a ? b : c */
    NODE_ASSIGNMENT,  /* a = b, or a op= b */
    NODE_SEQUENCE,    /* a: the expressions */
    NODE_AWAIT,       /* a */
    NODE_YIELD,       /* a, and op is '*' if it delegates */
    NODE_ARROW_HEAD,  /* a: what will be the parameters. Only the parser sees it */

    NODE_ARRAY_PATTERN,  /* as NODE_ARRAY */
    NODE_OBJECT_PATTERN, /* as NODE_OBJECT */
    NODE_DEFAULT,        /* a = b, in a pattern or among parameters */

    NODE_BLOCK,       /* a: the statements, and its scope if it declares anything */
    NODE_EXPRESSION,  /* a */
    NODE_VAR,         /* a: the assignments of those that have a value */
    NODE_LEXICAL,     /* a: an assignment for each binding of a let, const or class */
    NODE_DECLARATION, /* a: the name, b: the function, c: the scope's next. See is_hoisted */
    NODE_FIELD,       /* a: the property, as a statement of a class's initialiser */
    NODE_IF,          /* if (a) b else c */
    NODE_FOR,         /* for (; a; b) c, or while (a) c. A block around it holds its start */
    NODE_DO,          /* do c while (a) */
    NODE_FOR_IN,      /* for (a in b) c, and its scope */
    NODE_FOR_OF,      /* the same */
    NODE_SWITCH,      /* switch (a) b..., and its scope */
    NODE_CASE,        /* case a: b..., or default */
    NODE_LABELLED,    /* atom: a */
    NODE_BREAK,       /* target */
    NODE_CONTINUE,    /* target */
    NODE_RETURN,      /* a */
    NODE_THROW,       /* a */
    NODE_TRY,         /* try a, the NODE_CATCH b, finally c */
    NODE_CATCH,       /* catch (a) b, and its scope */
    NODE_WITH,        /* with (a) b, and its scope */
} js_node_kind;

/* The variables that a function has without declaring them, and that its arrows share. */
typedef enum {
    IMPLICIT_THIS = 1,
    IMPLICIT_NEW_TARGET,
    IMPLICIT_CALLEE,
    IMPLICIT_HOME,   /* a method's home object */
    IMPLICIT_FIELDS, /* a constructor's: the function that initialises the fields */
    IMPLICIT_ARGUMENTS,
    IMPLICIT_COUNT
} js_implicit;

typedef enum {
    ROLE_VAR,
    ROLE_HOISTED, /* a var that only a block's function asks for (B.3.2) */
    ROLE_PARAMETER,
    ROLE_OWN_NAME, /* of a function expression */
    ROLE_IMPLICIT,
    ROLE_INTERNAL,        /* what a class or a literal keeps for its methods */
    ROLE_PRIVATE,         /* a private name */
    ROLE_CATCH_PARAMETER, /* when that is a plain name */
    ROLE_FUNCTION,        /* of a block or a module */
    ROLE_IMPORT,
    ROLE_LET,
    ROLE_CONST
} js_role;

typedef struct js_node js_node;
typedef struct js_scope js_scope;
typedef struct js_function js_function;
typedef struct js_class js_class;

typedef struct js_variable {
    js_atom *name;
    js_scope *scope;
    struct js_variable *next, *shadowed;
    js_role role;
    uint32_t position;
    int32_t number; /* of a parameter or an import. For a private name, a bit for each kind */
    int32_t index;  /* in its environment */
    int32_t place;  /* its register. A captured variable has one too if it never changes */
    bool is_used : 1, is_captured : 1, is_assigned : 1;
    bool is_read_at_home : 1; /* by its own function */
    bool is_initialised : 1;  /* for certain, at the point that resolving has reached */
    bool is_checked : 1;      /* it may be used before that */
    bool may_repeat : 1;      /* a plain function in a sloppy block (B.3.2.4) */
    bool is_copy : 1;    /* a var that starts with the value of the parameter that it shadows */
    bool is_outside : 1; /* a var of the global object, or of an eval's caller */
} js_variable;

struct js_node {
    uint8_t kind, op;
    bool is_parenthesised : 1;
    bool is_optional : 1;  /* a link of a chain that follows ?. */
    bool is_computed : 1;  /* a property */
    bool is_static : 1;    /* a class's member */
    bool is_prototype : 1; /* the property __proto__: value */
    bool is_async : 1;     /* for await, and what may be the head of an async arrow */
    bool before_comma : 1; /* a spread, which then cannot be a rest */
    bool is_hoisted : 1;   /* a block's function that is also assigned to `var` (B.3.2) */

    /* Of a name. A for loop `is_declared` if it has bindings to renew for each turn, and
     * `is_assigned` if a closure may have captured them before the first. */
    bool is_declared : 1; /* this is where it is initialised */
    bool is_assigned : 1;
    bool is_dynamic : 1; /* a with or an eval may bind it, so it is looked up as the program runs */
    bool needs_check : 1;       /* it may not be initialised yet */
    bool is_only_read_from : 1; /* as in arguments[i] */

    uint32_t position;
    /* One bit, by its hash, for each name that it may assign. An operand that is a variable need
     * not be copied unless a later operand may assign it. */
    uint64_t assigns;
    js_node *a, *b, *next;
    union {
        js_node *c;
        js_variable *variable; /* NULL for a global */
    };
    union {
        js_atom *atom;
        gc_value value;
        double number;
        js_function *function;
        js_class *definition;
        js_scope *scope;
        js_node *target;
        js_variable *var;
    };
};

struct js_scope {
    enum {
        SCOPE_BLOCK,
        SCOPE_FUNCTION,
        SCOPE_BODY,       /* of a function whose parameters have expressions */
        SCOPE_CATCH_BODY, /* in these two, no lexical name may be one of the parent's */
        SCOPE_WITH
    } kind;
    uint32_t first_var; /* among those that the parser has pending */
    js_scope *parent;
    js_function *function;
    js_variable *variables, *last_variable;
    js_node *declarations, *last_declaration; /* of its functions */

    uint32_t depth;
    uint32_t dynamic_depth; /* of the innermost scope that may gain names as it runs, or 0 */
    int32_t size, vars;     /* of its environment, and how many of those start as undefined */
    bool is_named;          /* its environment can be searched by name */
    bool encloses_eval, has_environment;

    int32_t environment; /* the register that holds the innermost one, within this scope */
    int32_t level;       /* how many environments that one's chain has */
};

struct js_function {
    js_scope scope;
    js_scope *body_scope; /* where its vars are, which is usually `scope` */
    js_function *owner;   /* itself, or for an arrow the nearest function that is none */
    js_atom *name;
    js_node *parameters, *body;
    js_node *home, *fields; /* the names that its class or literal keeps those under */
    js_function_kind kind;
    unsigned context; /* js_eval_context */
    uint32_t source_start, source_end, properties_of_this;
    uint64_t stamp; /* for the names of those properties */
    bool is_top_level, is_arrow, is_static_block, binds_name, strict;
    bool has_simple_parameters, has_parameter_expressions;
    bool forwards_arguments; /* a derived class's default constructor */
    bool calls_eval, uses_super, awaits, has_loop;
    uint32_t super_calls; /* with its arrows', and more than one if an eval may make any */

    /* What resolving finds. */
    js_variable *implicit[IMPLICIT_COUNT], *self;
    bool exposes_arguments, maps_arguments;
    js_function *inlined; /* a constructor's initialiser, if its code goes in place of a call */
    js_function *inner;   /* the one that is being resolved */
    js_scope *innermost;  /* the innermost scope of the enclosing function that it uses */
    uint32_t outermost;   /* the least depth of any scope that it uses */
    bool looks_up_names;  /* so it needs every scope around it */

    int32_t outer_level; /* that of its closures' environment */
    js_code *code;
    js_function *next_waiting;
};

/* The pairs are for the instances, and for the class itself. */
struct js_class {
    js_scope scope;
    js_node *heritage;
    js_node *members; /* its methods, and as properties with no value the computed keys of fields */
    js_node *constructor, *initialisers[2];
    js_variable *self, *homes[2], *brands[2], *fields;
};

typedef struct {
    js_atom *name;    /* that is exported, or NULL */
    js_atom *foreign; /* in the other module, or NULL for all of it. With no request, in this one */
    js_variable *variable;
    uint32_t request, position;
} js_module_entry;

typedef struct {
    js_list requests;         /* of js_atom * */
    js_list imports, exports; /* of js_module_entry */
} js_module;

static inline uint64_t js_name_bit(const js_atom *name) {
    return (uint64_t)1 << name->hash % 64;
}

static inline bool js_is_pattern(const js_node *node) {
    return node->kind == NODE_ARRAY_PATTERN || node->kind == NODE_OBJECT_PATTERN;
}

static inline bool js_is_member(const js_node *node) {
    return node->kind >= NODE_DOT && node->kind <= NODE_SUPER;
}

static inline bool js_is_hole(const js_node *node) {
    return node->kind == NODE_IMMEDIATE && node->value == JS_ABSENT;
}

static inline bool js_is_direct_eval(const js_node *call) {
    return call->kind == NODE_CALL && !call->is_optional && call->a->kind == NODE_NAME &&
           !call->a->op && call->a->atom->word == WORD_EVAL;
}

static inline bool js_is_async(const js_function *function) {
    return function->kind == JS_ASYNC_FUNCTION || function->kind == JS_ASYNC_GENERATOR;
}

static inline bool js_is_generator(const js_function *function) {
    return function->kind == JS_GENERATOR || function->kind == JS_ASYNC_GENERATOR;
}

/* The function that a node makes, if that takes its name from where it stands (8.4.3). */
static inline js_function *js_anonymous_function(const js_node *node) {
    if (node->kind == NODE_CLASS)
        node = node->definition->constructor;
    return node->kind == NODE_FUNCTION && !node->function->name ? node->function : NULL;
}

static inline bool js_may_be_index(const js_atom *name) {
    for (size_t i = 0; i < name->text.length; i++)
        if (!js_is_digit(name->text.chars[i]))
            return false;
    return name->text.length > 0;
}

/* scopes.c */
js_variable *js_add_variable(js_compilation *c, js_scope *scope, js_atom *name, js_role role,
                             uint32_t position);

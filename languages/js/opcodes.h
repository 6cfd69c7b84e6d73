/* The instructions. Each is an opcode and its operands, in 32-bit words. The letters after a name
 * give the operands:
 *
 *     d  a register that is written       r  one that is read       x  one that is both
 *     P  two registers that are written   p  two that are both      T, t  the same for three
 *     a  a count, and that many registers that are read
 *     i  a number                         k  one of the function's constants
 *     n  one of the unit's strings        j  a jump's distance from that operand
 *     w  a count, and that many jumps
 *     s  an inline cache, of JS_SITE_WORDS zeros
 *     m  two words: a register, and a mask of the registers from there on that are to be cleared
 *
 * An instruction reads its operands before it writes its result, so a register may be both.
 */
#pragma once

// clang-format off
#define JS_COMMON_OPCODES(X)                                                                       \
    X(MOVE, "dr")                                                                                  \
    X(IMMEDIATE, "di")         /* the value itself */                                              \
    X(CONSTANT, "dk")                                                                              \
    X(STRING, "dn")                                                                                \
    X(CLEAR, "m")                                                                                  \
    X(ENVIRONMENT, "drii")     /* parent, variables, how many of the first start as undefined */   \
    X(GET_VARIABLE, "driin")   /* environment, steps outwards, index: throws if uninitialised */   \
    X(SET_VARIABLE, "rrii")    /* source, environment, steps outwards, index */                    \
    X(GET_IMPORT, "driin")     /* as GET_VARIABLE. An import takes two of its module's variables */\
    X(CHECK, "rn")             /* throws if the variable in this register is uninitialised */      \
    X(GET_GLOBAL, "disn")      /* whether it may be missing */                                     \
    X(SET_GLOBAL, "rsn")                                                                           \
    X(BOX_THIS, "")                                                                                \
    X(CLOSURE, "dkr")          /* its code, its environment */                                     \
    X(OBJECT, "dka")           /* a JS_SHAPE_CONSTANT, and a value for each of its names */        \
    X(ARRAY, "dia")            /* its length, and its first elements. The rest are holes */        \
    X(INIT_ELEMENT, "rri")     /* array, source, an index below that length */                     \
    X(INIT_PROPERTY, "rrsn")   /* object, source: defines a literal's property, or a field */      \
    X(GET_PROPERTY, "drsn")    /* The name in each of these is no array index */                   \
    X(GET_METHOD, "drsn")      /* the same, for what is about to be called */                      \
    X(GET_LENGTH, "drsn")      /* the same, for that name */                                       \
    X(SET_PROPERTY, "rrsn")    /* object, source */                                                \
    X(GET_ELEMENT, "drr")      /* object, key */                                                   \
    X(SET_ELEMENT, "rrr")      /* object, key, source */                                           \
    X(KEY, "drr")              /* object, key: converts a key that will be used twice */           \
    X(GET_PRIVATE, "drsr")     /* object, private name */                                          \
    X(SET_PRIVATE, "rrsr")     /* object, source, private name */                                  \
    X(ADD_PRIVATE, "rrsr")     /* the same, for a new field or a class's brand */                  \
    X(ADD, "drr") X(SUBTRACT, "drr") X(MULTIPLY, "drr") X(DIVIDE, "drr") X(REMAINDER, "drr")       \
    X(EXPONENT, "drr") X(AND, "drr") X(OR, "drr") X(XOR, "drr") X(SHIFT_LEFT, "drr")               \
    X(SHIFT_RIGHT, "drr") X(SHIFT_UNSIGNED, "drr") X(IN, "drr") X(INSTANCEOF, "drr")               \
    X(NEGATE, "dr") X(COMPLEMENT, "dr") X(NOT, "dr") X(TYPEOF, "dr")                               \
    X(TO_NUMBER, "dr") X(TO_NUMERIC, "dr") X(TO_STRING, "dr")                                      \
    X(INCREMENT, "dri")        /* by 1 or -1 */                                                    \
    X(IF_LESS, "rrij")         /* left, right, the truth that jumps */                             \
    X(IF_LESS_OR_EQUAL, "rrij") X(IF_GREATER, "rrij") X(IF_GREATER_OR_EQUAL, "rrij")               \
    X(IF_EQUAL, "rrij") X(IF_STRICTLY_EQUAL, "rrij")                                               \
    X(IF_SAME, "riij")         /* source, a value as for IMMEDIATE, the truth that jumps */        \
    X(IF_STRING, "rnij")       /* the same, for strict equality with a string */                   \
    X(IF_TYPEOF, "riij")       /* the same, for a js_typeof_name */                                \
    X(IF_NULLISH, "rij") X(IF_TRUTHY, "rij") X(JUMP, "j")                                          \
    X(SWITCH, "riw")           /* source, the first jump's integer. Any other value goes on */     \
    X(NEXT_KEY, "dtj")         /* jumps if for-in has another */                                   \
    X(ITERATE, "Pri")          /* the iterator and its next method, iterable, js_iteration */      \
    X(STEP, "dpmj")            /* jumps if there is another value, and else gives undefined. It    \
                                * clears only where it may run the program's code */               \
    X(CLOSE, "pi")             /* whether errors are ignored. Nothing, after STEP ended or threw */\
    X(CALL, "drrma")           /* function, this. It clears after reading its operands */          \
    X(NEW, "drrma")            /* function, new.target */                                          \
    X(CALL_SPREAD, "drrma")    /* The one argument is an array of them, with no holes */           \
    X(NEW_SPREAD, "drrma")                                                                         \
    X(CALL_EVAL, "ri")         /* environment, js_eval_context. A CALL or CALL_SPREAD follows */   \
    X(RETURN, "r")             /* A base constructor gives `this` in place of a primitive */       \
    X(CALL_FINALLY, "dj")      /* its way back */                                                  \
    X(END_FINALLY, "r")                                                                            \
    X(GENERATOR, "")           /* after the parameters: returns the generator, async or not */     \
    X(LINK, "r")               /* a module's environment, once its functions are made: suspends */ \
    X(AWAIT, "drm")            /* A rejection is thrown here */                                    \
    X(YIELD, "drimj")          /* source, whether that is a result object already. Jumps for next, \
                                * throws for throw, and goes on for return. It awaits nothing */   \
    X(FINISH, "ri")            /* ends any coroutine: with a value, or a handler's register */

#define JS_RARE_OPCODES(X)                                                                         \
    X(ASYNC, "")               /* first in an async function or a module: makes its promise */     \
    X(COPY_ENVIRONMENT, "x")   /* for a loop's next turn */                                        \
    X(NAMED_ENVIRONMENT, "drki") /* parent, a JS_NAMES_CONSTANT, whether eval's vars go in it */   \
    X(WITH, "drr")             /* parent, object */                                                \
    X(GLOBAL_SCOPE, "r")       /* the named environment of a script's let, const and class */      \
    X(FIND, "drn")             /* environment: what binds the name, where with or eval may */      \
    X(GET_FOUND, "drni")       /* found, name, whether it may be missing */                        \
    X(SET_FOUND, "rrn")        /* source, found */                                                 \
    X(DELETE_FOUND, "drn")                                                                         \
    X(THIS_OF_FOUND, "dr")                                                                         \
    X(DECLARE, "rnir")         /* environment, name, js_declaration, function or anything */       \
    X(MAP_ARGUMENT, "rrii")    /* arguments, environment, argument's number, variable's index */   \
    X(REGEXP, "dni")           /* its source, its flags */                                         \
    X(APPEND, "rr")            /* array, source, which is JS_ABSENT for a hole */                  \
    X(APPEND_ALL, "rr")        /* array, iterable */                                               \
    X(DEFINE, "rrri")          /* object, converted key, source, js_property_kind */               \
    X(SET_PROTOTYPE, "rr")     /* object, source: a literal's __proto__ */                         \
    X(COPY_PROPERTIES, "rra")  /* object, source, converted keys to leave out */                   \
    X(NAME_FUNCTION, "rri")    /* function, converted key, js_property_kind */                     \
    X(CLASS, "drr")            /* gives the prototype: constructor, heritage or JS_ABSENT */       \
    X(PRIVATE_NAME, "dn")      /* a new one, of a field or a brand */                              \
    X(PRIVATE_METHOD, "rrri")  /* private name, its class's brand, function, js_property_kind */   \
    X(HAS_PRIVATE, "drr")      /* private name, object */                                          \
    X(PROTOTYPE_OF, "dr")                                                                          \
    X(GET_SUPER, "drrr")       /* the home object's prototype, key, this */                        \
    X(SET_SUPER, "rrrr")       /* the same, and source */                                          \
    X(DERIVED_RESULT, "drr")   /* what a derived constructor returns, and its `this` */            \
    X(TO_KEY, "dr")                                                                                \
    X(DELETE, "drr")           /* object, key */                                                   \
    X(REQUIRE, "ri")           /* throws unless the value meets a js_requirement */                \
    X(ENUMERATE, "Tr")         /* for-in's state, object */                                        \
    X(IMPORT, "dr")            /* import(specifier) */                                             \
    X(IMPORT_META, "d")                                                                            \
    X(THROW, "r")                                                                                  \
    X(RETHROW, "p")            /* a handler's registers */                                         \
    X(THROW_ERROR, "in")       /* js_error_kind, message */
// clang-format on

#define JS_OPCODES(X) JS_COMMON_OPCODES(X) JS_RARE_OPCODES(X)

typedef enum {
#define X(name, operands) OP_##name,
    JS_OPCODES(X)
#undef X
} js_opcode;

enum {
    JS_SITE_WORDS = 4,
    JS_MAX_LITERAL_OPERANDS = 8 /* of OBJECT and ARRAY */
};

typedef enum {
    JS_VALUE_PROPERTY,
    JS_GETTER,
    JS_SETTER,
    JS_NOT_ENUMERABLE = 4 /* with any of those, for a class's methods */
} js_property_kind;

typedef enum {
    JS_TYPEOF_UNDEFINED,
    JS_TYPEOF_OBJECT,
    JS_TYPEOF_FUNCTION,
    JS_TYPEOF_NUMBER,
    JS_TYPEOF_STRING,
    JS_TYPEOF_BOOLEAN,
    JS_TYPEOF_SYMBOL,
    JS_TYPEOF_BIGINT
} js_typeof_name;

typedef enum {
    JS_STEPPED, /* only STEP and CLOSE will see the state, so it need not be a real iterator */
    JS_DELEGATED,
    JS_ASYNC_ITERATION /* which wraps an iterator that is not async */
} js_iteration;

typedef enum {
    JS_DESTRUCTURABLE, /* neither null nor undefined */
    JS_ITERATOR_RESULT /* an object */
} js_requirement;

/* A script or an eval checks all of its names before it declares any. */
typedef enum {
    JS_CHECK_LEXICAL, /* a script's: no global that cannot be deleted has the name */
    JS_CHECK_VAR,
    JS_CHECK_FUNCTION,
    JS_DECLARE_VAR,
    JS_DECLARE_FUNCTION,
    JS_DECLARE_HOISTED, /* a var for a block's function (B.3.2), unless that would clash */
    JS_ASSIGN_HOISTED   /* gives that var the function, under the same condition */
} js_declaration;

/* What the code of a direct eval may use. */
typedef enum {
    JS_IN_FUNCTION = 1, /* new.target */
    JS_IN_METHOD = 2,   /* super.name */
    JS_IN_DERIVED_CONSTRUCTOR = 4,
    JS_IN_FIELD = 8 /* not `arguments` */
} js_eval_context;

typedef enum {
    JS_ERROR,
    JS_EVAL_ERROR,
    JS_RANGE_ERROR,
    JS_REFERENCE_ERROR,
    JS_SYNTAX_ERROR,
    JS_TYPE_ERROR,
    JS_URI_ERROR,
    JS_AGGREGATE_ERROR
} js_error_kind;

/* The types in headers, and how the program's objects are laid out.
 *
 * Every object starts with three slots: its shape, a vector for the properties that overflow it,
 * and its elements. Then come its type's internal slots, and then its first properties.
 */
#pragma once

/* Each has its number of internal slots. The functions come last. */
// clang-format off
#define JS_OBJECT_TYPES(X)                                                                         \
    X(OBJECT, 0) X(ARRAY, 0) X(ARGUMENTS, 0) X(ERROR, 1) X(NAMESPACE, 0)                           \
    X(BOOLEAN, 1) X(NUMBER, 1) X(STRING, 1) X(SYMBOL, 1) X(BIGINT, 1) X(DATE, 1)                   \
    X(REGEXP, 3)                                                                                   \
    X(MAP, 2) X(SET, 2)                                                                            \
    X(WEAK_MAP, 1) X(WEAK_SET, 1) X(WEAK_REF, 2) X(FINALIZATION_REGISTRY, 3)                       \
    X(PROMISE, 2) X(TIMER, 7)                                                                      \
    X(GENERATOR, 1) X(ASYNC_GENERATOR, 3) X(ASYNC_FROM_SYNC_ITERATOR, 2)                           \
    X(ARRAY_ITERATOR, 3) X(STRING_ITERATOR, 2) X(MATCH_ITERATOR, 3)                                \
    X(MAP_ITERATOR, 4) X(SET_ITERATOR, 4)                                                          \
    X(ARRAY_BUFFER, 4) X(DATA_VIEW, 5) X(TYPED_ARRAY, 5)                                           \
    X(PROXY, 3) X(CALLABLE_PROXY, 3) X(CLOSURE, 2) X(NATIVE, 2) X(BOUND, 2)
// clang-format on

typedef enum {
#define X(name, slots) TYPE_##name,
    JS_OBJECT_TYPES(X)
#undef X
    TYPE_FLONUM,
    TYPE_FLAT,
    TYPE_ROPE,
    TYPE_BUFFER,
    TYPE_BYTES, /* raw words and nothing else */
    TYPE_VECTOR,
    TYPE_ELEMENTS,
    TYPE_FROZEN_ELEMENTS,
    TYPE_TABLE,
    TYPE_SHAPE,
    TYPE_TEMPLATE,
    TYPE_COROUTINE,
    TYPE_ENVIRONMENT,
    TYPE_VAR_ENVIRONMENT,
    TYPE_BLOCK_ENVIRONMENT,
    TYPE_WITH_ENVIRONMENT,
} js_type;

/* The slots that the runtime knows. Those that are properties are marked, and never move. */
enum {
    JS_SHAPE,
    JS_OVERFLOW,
    JS_ELEMENTS,
    JS_INTERNAL,

    JS_PRIMITIVE = JS_INTERNAL, /* from TYPE_BOOLEAN to TYPE_DATE */

    ERROR_CALLS = JS_INTERNAL, /* the lines of its `stack`, until that is first read */

    ARRAY_LENGTH = JS_INTERNAL, /* a property */

    REGEXP_FLAGS = JS_INTERNAL,
    REGEXP_SOURCE,
    REGEXP_PATTERN,    /* where the matcher last had it */
    REGEXP_LAST_INDEX, /* a property */

    GENERATOR_COROUTINE = JS_INTERNAL, /* of either kind */

    PROXY_TARGET = JS_INTERNAL,
    PROXY_HANDLER,
    PROXY_IS_CONSTRUCTOR,

    CLOSURE_TEMPLATE = JS_INTERNAL,
    CLOSURE_ENVIRONMENT,
    FUNCTION_LENGTH,   /* a property, in these three types */
    FUNCTION_NAME,     /* the same. It is JS_ABSENT until it is first read */
    CLOSURE_PROTOTYPE, /* the same, in constructors and generators */

    NATIVE_BUILTIN = JS_INTERNAL,
    NATIVE_DATA, /* what it has captured */

    BOUND_TARGET = JS_INTERNAL,
    BOUND_ARGUMENTS /* a vector, which starts with `this` */
};

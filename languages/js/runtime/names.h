/* What C code refers to by name: strings, the well-known symbols, and the built-in classes. */
#pragma once

/* A descriptor's fields come first, in js_descriptor's order, and then typeof's answers, in
 * js_typeof_name's. Each takes room in every heap, so a rare one is made by js_key instead. */
// clang-format off
#define JS_NAMES(X)                                                                                \
    X(value) X(writable) X(get) X(set) X(enumerable) X(configurable)                               \
    X(undefined) X(object) X(function) X(number) X(string) X(boolean) X(symbol) X(bigint)          \
    X(null) X(default) X(length) X(name) X(prototype) X(constructor) X(callee) X(raw)              \
    X(message) X(stack) X(cause) X(toString) X(valueOf) X(toLocaleString) X(toJSON) X(join)        \
    X(next) X(done) X(return) X(throw) X(then) X(resolve) X(add) X(exports)                        \
    X(lastIndex) X(index) X(input) X(groups) X(indices) X(exec) X(flags) X(source)                 \
    X(has) X(deleteProperty) X(ownKeys) X(getOwnPropertyDescriptor) X(defineProperty)              \
    X(getPrototypeOf) X(setPrototypeOf) X(isExtensible) X(preventExtensions) X(apply) X(construct)

#define JS_SYMBOLS(X)                                                                              \
    X(asyncIterator) X(hasInstance) X(isConcatSpreadable) X(iterator) X(match) X(matchAll)         \
    X(replace) X(search) X(species) X(split) X(toPrimitive) X(toStringTag) X(unscopables)

/* These exist from the start, so that finding a primitive's property never allocates. */
#define JS_FIRST_CLASSES(X)                                                                        \
    X(Object) X(Function) X(Array) X(Boolean) X(Number) X(String) X(Symbol) X(BigInt)

/* Errors are in js_error_kind's order, and typed arrays in js_element_kind's. */
#define JS_GLOBAL_CLASSES(X)                                                                       \
    JS_FIRST_CLASSES(X) X(Date) X(RegExp)                                                          \
    X(Error) X(EvalError) X(RangeError) X(ReferenceError) X(SyntaxError) X(TypeError) X(URIError)  \
    X(AggregateError) X(Map) X(Set) X(WeakMap) X(WeakSet) X(WeakRef) X(FinalizationRegistry)       \
    X(Promise) X(Proxy) X(Math) X(JSON) X(Reflect) X(ArrayBuffer) X(DataView)                      \
    X(Int8Array) X(Uint8Array) X(Uint8ClampedArray) X(Int16Array) X(Uint16Array) X(Int32Array)     \
    X(Uint32Array) X(Float32Array) X(Float64Array) X(BigInt64Array) X(BigUint64Array)

#define JS_CLASSES(X)                                                                              \
    JS_GLOBAL_CLASSES(X) X(TypedArray) X(Iterator) X(ArrayIterator) X(StringIterator)              \
    X(MatchIterator) X(MapIterator) X(SetIterator) X(AsyncIterator) X(AsyncFromSyncIterator)       \
    X(Generator) X(AsyncGenerator) X(GeneratorFunction) X(AsyncGeneratorFunction) X(AsyncFunction)
// clang-format on

typedef enum {
#define X(name) NAME_##name,
    JS_NAMES(X)
#undef X
    NAME_COUNT
} js_name;

typedef enum {
#define X(name) SYMBOL_##name,
    JS_SYMBOLS(X)
#undef X
    SYMBOL_COUNT
} js_symbol_name;

typedef enum {
#define X(name) CLASS_##name,
    JS_CLASSES(X)
#undef X
    CLASS_COUNT
} js_class_name;

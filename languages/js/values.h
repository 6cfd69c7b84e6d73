/* JavaScript's values, in the heap's tags.
 *
 * A number is a fixnum if it is an integer within 2^53, other than -0, and otherwise a boxed
 * flonum. So each number has one form, and a fixnum never equals a flonum. Symbols and BigInts are
 * pairs, since that is the one tag left.
 */
#pragma once

#include "gclab/object.h"

/* Never a program's value: an array's hole, or a variable that is not yet initialised. */
#define JS_ABSENT GC_NIL
#define JS_UNDEFINED GC_SPECIAL(1)
#define JS_NULL GC_SPECIAL(2)
#define JS_FALSE GC_SPECIAL(3)
#define JS_TRUE GC_SPECIAL(4)

#define JS_MAX_INTEGER ((int64_t)1 << 53)

GC_INLINE bool js_is_object(gc_value value) {
    return gc_tag_of(value) == GC_TAG_OBJECT;
}

GC_INLINE bool js_is_string(gc_value value) {
    return gc_tag_of(value) == GC_TAG_STRING;
}

GC_INLINE bool js_is_flonum(gc_value value) {
    return gc_tag_of(value) == GC_TAG_FLONUM;
}

/* Its first slot is a serial number, and its second a vector (symbols.h). */
GC_INLINE bool js_is_symbol(gc_value value) {
    return gc_is_pair(value) && gc_is_fixnum(gc_car(value));
}

/* Its first slot is JS_NULL, and its second a fixnum if it fits one, or else its limbs. */
GC_INLINE bool js_is_bigint(gc_value value) {
    return gc_is_pair(value) && !gc_is_fixnum(gc_car(value));
}

GC_INLINE bool js_is_number(gc_value value) {
    return gc_is_fixnum(value) || js_is_flonum(value);
}

GC_INLINE bool js_is_boolean(gc_value value) {
    return value == JS_TRUE || value == JS_FALSE;
}

GC_INLINE bool js_is_nullish(gc_value value) {
    return value == JS_UNDEFINED || value == JS_NULL;
}

GC_INLINE gc_value js_boolean(bool truth) {
    return truth ? JS_TRUE : JS_FALSE;
}

/* For sizes and indexes. */
GC_INLINE gc_value js_count(size_t count) {
    return gc_fixnum((int64_t)count);
}

GC_INLINE size_t js_count_value(gc_value fixnum) {
    return (size_t)gc_fixnum_value(fixnum);
}

GC_INLINE bool js_fits_fixnum(int64_t integer) {
    return (uint64_t)integer + JS_MAX_INTEGER <= 2 * (uint64_t)JS_MAX_INTEGER;
}

/* The fixnum for x, or JS_ABSENT if it must be boxed. */
GC_INLINE gc_value js_unboxed(double x) {
    if (!(__builtin_fabs(x) <= (double)JS_MAX_INTEGER))
        return JS_ABSENT;
    int64_t integer = (int64_t)x;
    return (double)integer == x && (integer || !__builtin_signbit(x)) ? gc_fixnum(integer)
                                                                      : JS_ABSENT;
}

/* A model of the eJS virtual machine's runtime, on which the thesis's ten programs run.
 *
 * Objects have eJS's sizes. Locals live in frames on the heap, and temporaries in registers on the
 * VM's stack. A function here may be passed unrooted values, but C leaves the order of arguments
 * open: where one argument allocates, the others must be immediates or addresses of registers.
 */
#ifndef WORKLOADS_THESIS_EJS_H
#define WORKLOADS_THESIS_EJS_H

#include "gclab/workload.h"

#include <math.h>
#include <string.h>

typedef enum ejs_type {
    EJS_FLONUM,
    EJS_STRING,
    EJS_CELL,
    EJS_PROPERTIES,
    EJS_ELEMENTS,
    EJS_OBJECT,
    EJS_ARRAY,
    EJS_FRAME,
    EJS_FUNCTION,
    EJS_BUILTIN,
    EJS_BOX,
    EJS_ITERATOR,
    EJS_CLASS,
    EJS_NAMES,
    EJS_CONTEXT
} ejs_type;

#define EJS_NULL GC_SPECIAL(1)
#define EJS_FALSE GC_SPECIAL(2)
#define EJS_TRUE GC_SPECIAL(3)
#define EJS_STACK_SLOTS ((size_t)1 << 18)

typedef struct ejs_vm {
    gc_heap *heap;
    gc_range stack;
    size_t call_base; /* where the running call's part of the stack begins */
    gc_value frame, context, root_class, empty_string;
    struct ejs_string_table *strings;
    uint32_t digest, random;
    gc_run *run;
} ejs_vm;

/* Builds what eJS holds before a program starts, then the program's functions and hidden classes.
 * Gives the program's n. */
int64_t ejs_start(ejs_vm *vm, gc_run *run, size_t functions, size_t classes);

/* Checks what ejs_start built, and ends the run. */
_Noreturn void ejs_finish(ejs_vm *vm, int64_t result);

#define EJS_SIZE_OPTIONS(what, fallback_n, min_n, max_n, unit_name)                                \
    (const gc_option[]) {                                                                          \
        {.name = "n",                                                                              \
         .summary = (what),                                                                        \
         .fallback = (fallback_n),                                                                 \
         .min = (min_n),                                                                           \
         .max = (max_n),                                                                           \
         .unit = (unit_name)},                                                                     \
        {                                                                                          \
            0                                                                                      \
        }                                                                                          \
    }

/* Numbers. Every result that is not whole is boxed. */

GC_INLINE double ejs_double(gc_value number) {
    if (gc_is_fixnum(number))
        return (double)gc_fixnum_value(number);
    double value;
    memcpy(&value, gc_raw(number), sizeof value);
    return value;
}

GC_INLINE gc_value ejs_number(ejs_vm *vm, double value) {
    if (GC_LIKELY(fabs(value) < 0x1p60) && (double)(int64_t)value == value)
        return gc_fixnum((int64_t)value);
    gc_value flonum = gc_alloc_tagged(vm->heap, GC_TAG_FLONUM, EJS_FLONUM, 1, 0);
    memcpy(gc_raw(flonum), &value, sizeof value);
    return flonum;
}

GC_INLINE int64_t ejs_truncate(gc_value number) {
    return gc_is_fixnum(number) ? gc_fixnum_value(number) : (int64_t)ejs_double(number);
}

GC_INLINE gc_value ejs_add(ejs_vm *vm, gc_value a, gc_value b) {
    return ejs_number(vm, ejs_double(a) + ejs_double(b));
}

GC_INLINE gc_value ejs_subtract(ejs_vm *vm, gc_value a, gc_value b) {
    return ejs_number(vm, ejs_double(a) - ejs_double(b));
}

GC_INLINE gc_value ejs_multiply(ejs_vm *vm, gc_value a, gc_value b) {
    return ejs_number(vm, ejs_double(a) * ejs_double(b));
}

GC_INLINE gc_value ejs_divide(ejs_vm *vm, gc_value a, gc_value b) {
    return ejs_number(vm, ejs_double(a) / ejs_double(b));
}

GC_INLINE gc_value ejs_negate(ejs_vm *vm, gc_value a) {
    return ejs_number(vm, -ejs_double(a));
}

/* These two are shared with the programs' `expect`. */

GC_INLINE double ejs_next_random(uint32_t *state) {
    *state = (1103515245 * *state + 12345) & 0x7fffffff;
    return *state / 0x1p31;
}

GC_INLINE void ejs_mix(uint32_t *digest, int64_t value) {
    *digest = 31 * *digest + (uint32_t)value;
}

GC_INLINE gc_value ejs_random(ejs_vm *vm) {
    return ejs_number(vm, ejs_next_random(&vm->random));
}

/* Registers: `bytes` of nil values, for a struct of nothing else. They are roots until ejs_release
 * or the end of the call. */
GC_INLINE void *ejs_registers(ejs_vm *vm, size_t bytes) {
    size_t base = vm->stack.count, count = bytes / sizeof(gc_value);
    if (GC_UNLIKELY(base + count > EJS_STACK_SLOTS))
        gc_run_fail(vm->run, GC_RUN_OUT_OF_MEMORY, "the VM's stack is full");
    vm->stack.count = base + count;
    return memset(vm->stack.base + base, 0, bytes);
}

GC_INLINE void ejs_release(ejs_vm *vm, const void *registers) {
    vm->stack.count = (size_t)((const gc_value *)registers - vm->stack.base);
}

GC_INLINE gc_value *ejs_hold(ejs_vm *vm, gc_value value) {
    gc_value *held = ejs_registers(vm, sizeof value);
    *held = value;
    return held;
}

/* Objects. Each kind has these slots after its raw words; a plain object has only two. */
enum {
    EJS_CLASS_SLOT,
    EJS_PROPERTIES_SLOT,
    EJS_CONTENT_SLOT
};

enum {
    EJS_BLOCK_SLOTS = 20,
    EJS_OBJECT_RAW = 2, /* properties in use, and room for them */
    EJS_ARRAY_RAW = 4,  /* then the length and the capacity */
    EJS_FRAME_RAW = 2,
    EJS_LENGTH_WORD = 2
};

/* An object and its property block. `content` is a register, or NULL for no third slot. */
GC_INLINE gc_value ejs_new(ejs_vm *vm, ejs_type type, size_t raw_words, const gc_value *content) {
    gc_value block = gc_alloc(vm->heap, EJS_PROPERTIES, 0, EJS_BLOCK_SLOTS);
    gc_value object = gc_make(vm->heap, type, raw_words, content ? 3 : 2,
                              (gc_value[]){vm->root_class, block, content ? *content : GC_NIL});
    for (size_t i = 0; i < raw_words; i++)
        gc_raw(object)[i] = i == 1 ? EJS_BLOCK_SLOTS : 0;
    return object;
}

GC_INLINE gc_value ejs_new_object(ejs_vm *vm) {
    return ejs_new(vm, EJS_OBJECT, EJS_OBJECT_RAW, NULL);
}

/* A plain object's properties, by number. */

GC_INLINE gc_value ejs_properties(const ejs_vm *vm, gc_value object) {
    return gc_load(vm->heap, gc_slots_after(object, EJS_OBJECT_RAW) + EJS_PROPERTIES_SLOT);
}

GC_INLINE gc_value ejs_property(const ejs_vm *vm, gc_value object, size_t index) {
    return gc_load(vm->heap, gc_slots_after(ejs_properties(vm, object), 0) + index);
}

GC_INLINE void ejs_set_property(ejs_vm *vm, gc_value object, size_t index, gc_value value) {
    gc_value block = ejs_properties(vm, object);
    gc_store(vm->heap, block, gc_slots_after(block, 0) + index, value);
}

/* And by name, for an object that has a hidden class of its own. */

gc_value ejs_new_class(ejs_vm *vm, size_t names);
gc_value ejs_new_dictionary(ejs_vm *vm);
void ejs_define(ejs_vm *vm, gc_value dictionary, gc_value name, gc_value value);
gc_value ejs_lookup(ejs_vm *vm, gc_value dictionary, gc_value name);

/* A for-in loop. ejs_next_name gives nil after the last. */
gc_value ejs_iterate(ejs_vm *vm, gc_value dictionary);
gc_value ejs_next_name(const ejs_vm *vm, gc_value iterator);

/* Arrays. */

gc_value ejs_new_array(ejs_vm *vm, size_t length);

GC_INLINE size_t ejs_array_length(gc_value array) {
    return gc_raw(array)[EJS_LENGTH_WORD];
}

GC_INLINE gc_value ejs_elements(const ejs_vm *vm, gc_value array) {
    return gc_load(vm->heap, gc_slots_after(array, EJS_ARRAY_RAW) + EJS_CONTENT_SLOT);
}

GC_INLINE gc_value ejs_at(const ejs_vm *vm, gc_value array, size_t index) {
    return gc_load(vm->heap, gc_slots_after(ejs_elements(vm, array), 0) + index);
}

GC_INLINE void ejs_put(ejs_vm *vm, gc_value array, size_t index, gc_value value) {
    gc_value elements = ejs_elements(vm, array);
    gc_store(vm->heap, elements, gc_slots_after(elements, 0) + index, value);
}

/* Calls. Only a function that has locals makes a frame. */
enum {
    EJS_SCOPE_SLOT,
    EJS_ARGUMENTS_SLOT,
    EJS_FIRST_LOCAL
};

GC_INLINE gc_value *ejs_frame_slot(const ejs_vm *vm, size_t index) {
    return gc_slots_after(vm->frame, EJS_FRAME_RAW) + index;
}

GC_INLINE gc_value ejs_new_frame(ejs_vm *vm, size_t locals, gc_value *arguments) {
    size_t slots = EJS_FIRST_LOCAL + locals;
    if (slots <= GC_MAX_MADE_SLOTS)
        return gc_make(vm->heap, EJS_FRAME, EJS_FRAME_RAW, slots,
                       (gc_value[GC_MAX_MADE_SLOTS]){vm->context, *arguments});
    gc_value frame = gc_alloc(vm->heap, EJS_FRAME, EJS_FRAME_RAW, slots);
    gc_set(vm->heap, frame, EJS_SCOPE_SLOT, vm->context);
    gc_set(vm->heap, frame, EJS_ARGUMENTS_SLOT, *arguments);
    return frame;
}

/* Makes the arguments array and the frame. */
GC_INLINE void ejs_call(ejs_vm *vm, size_t locals, size_t count, const gc_value *arguments) {
    size_t base = vm->stack.count;
    gc_value *saved = ejs_registers(vm, 3 * sizeof *saved), *held = saved + 2;
    saved[0] = vm->frame;
    saved[1] = gc_fixnum((int64_t)vm->call_base);
    vm->call_base = base;
    *held = gc_make(vm->heap, EJS_ELEMENTS, 0, count, arguments);
    *held = ejs_new(vm, EJS_ARRAY, EJS_ARRAY_RAW, held);
    gc_raw(*held)[EJS_LENGTH_WORD] = gc_raw(*held)[EJS_LENGTH_WORD + 1] = count;
    vm->frame = ejs_new_frame(vm, locals, held);
    gc_raw(vm->frame)[0] = locals;
    gc_raw(vm->frame)[1] = count;
}

GC_INLINE gc_value ejs_return(ejs_vm *vm, gc_value value) {
    const gc_value *saved = vm->stack.base + vm->call_base;
    vm->stack.count = vm->call_base;
    vm->frame = saved[0];
    vm->call_base = (size_t)gc_fixnum_value(saved[1]);
    return value;
}

GC_INLINE gc_value ejs_argument(const ejs_vm *vm, size_t index) {
    return ejs_at(vm, gc_load(vm->heap, ejs_frame_slot(vm, EJS_ARGUMENTS_SLOT)), index);
}

GC_INLINE gc_value ejs_get(const ejs_vm *vm, size_t local) {
    return gc_load(vm->heap, ejs_frame_slot(vm, EJS_FIRST_LOCAL + local));
}

GC_INLINE void ejs_set(ejs_vm *vm, size_t local, gc_value value) {
    gc_store(vm->heap, vm->frame, ejs_frame_slot(vm, EJS_FIRST_LOCAL + local), value);
}

#endif

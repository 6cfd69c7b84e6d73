#include "languages/js/runtime/errors.h"
#include "languages/program.h"

gc_value js_new_vector(js_vm *vm, js_type type, size_t slots) {
    if (!gc_shape_is_valid(0, slots))
        js_out_of_memory(vm, "the program needs one object of over 8 GiB");
    return slots ? gc_alloc(vm->heap, type, 0, slots) : JS_ABSENT;
}

gc_value js_new_tuple(js_vm *vm, size_t count, const gc_value *values) {
    return gc_make(vm->heap, TYPE_VECTOR, 0, count, values);
}

gc_value js_resized(js_vm *vm, gc_value vector, size_t slots) {
    size_t kept = js_capacity(vector) < slots ? js_capacity(vector) : slots;
    gc_value *old = js_hold(vm, vector);
    gc_value resized = js_new_vector(vm, TYPE_VECTOR, slots);
    if (kept)
        gc_copy_slots(vm->heap, resized, 0, *old, 0, kept);
    return js_leave(vm, old, resized);
}

gc_value js_number(js_vm *vm, double number) {
    return js_inline_number(vm, number);
}

void js_check_stack(js_vm *vm, size_t values) {
    held_note_frame(__builtin_frame_address(0));
    if (vm->stack.count + values > JS_STACK_VALUES ||
        (uintptr_t)__builtin_frame_address(0) < vm->stack_floor)
        js_throw_overflow(vm);
}

void js_descend(js_vm *vm, size_t values) {
    js_count_step(vm);
    if (vm->nesting.depth == JS_MAX_DEPTH)
        js_throw_overflow(vm);
    js_check_stack(vm, values);
    vm->nesting.depth++;
}

void js_out_of_memory(js_vm *vm, const char *cause) {
    gc_run_fail(vm->program->run, GC_RUN_OUT_OF_MEMORY, "%s", cause);
}

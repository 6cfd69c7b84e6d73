/* JavaScript as gclab runs it: the files are compiled and linked, off the clock. Then the entry
 * runs, and after it the event loop. */
#include "languages/js/library/library.h"
#include "languages/js/runtime/bigints.h"
#include "languages/js/runtime/modules.h"
#include "languages/js/runtime/promises.h"
#include "languages/js/text/matcher.h"
#include "languages/program.h"

#include <stdlib.h>
#include <time.h>

#define STACK_BYTES ((JS_STACK_VALUES + JS_STACK_SLACK) * sizeof(gc_value))
#define FRAME_BYTES ((JS_MAX_CALLS + 1) * sizeof(js_frame))

static void release(void *resource) {
    js_vm *vm = resource;
    size_t stacks = held_extent(vm->stack.base, STACK_BYTES) + held_extent(vm->frames, FRAME_BYTES);
    vm->program->run->runtime_bytes = sizeof *vm + held_peak() + stacks;
    js_free_evaluated(vm);
    js_free_program(vm);
    js_free_matcher(vm->matcher);
    js_free_bigint_scratch(vm);
    held_free(vm->shared_sites);
    free(vm->stack.base);
    free(vm->frames);
}

/* The pages of the two stacks are touched only as far as the program goes. */
static void open_machine(js_vm *vm) {
    vm->stack.base = calloc(1, STACK_BYTES);
    vm->frame = vm->frames = calloc(1, FRAME_BYTES);
    if (!vm->stack.base || !vm->frames)
        js_out_of_memory(vm, "the system refused memory for the stack");
    vm->root_range.base = (gc_value *)&vm->roots;
    vm->root_range.count = sizeof vm->roots / sizeof(gc_value);
    gc_add_range(vm->heap, &vm->root_range);
    gc_add_range(vm->heap, &vm->stack);
    vm->thrown_at = js_place(0, 1);

    struct timespec now = {0};
    if (!vm->program->measured)
        clock_gettime(CLOCK_REALTIME, &now);
    vm->random = (uint64_t)now.tv_sec << 30 | (uint64_t)now.tv_nsec;
}

static gc_value start(js_vm *vm, gc_value *unused) {
    (void)unused;
    js_start_program(vm);
    return JS_UNDEFINED;
}

void PROGRAM_RUNNER(js)(program *p) {
    js_vm vm = {.heap = p->run->heap,
                .program = p,
                .stack_floor = (uintptr_t)__builtin_frame_address(0) - p->stack_bytes};
    p->run->cleanup = release;
    p->run->resource = &vm;
    open_machine(&vm);
    js_compile_program(&vm);
    js_open_realm(&vm);
    js_link_program(&vm);
    program_start(p);
    if (js_try(&vm, start, NULL) == JS_ABSENT)
        js_handle_uncaught(&vm, js_caught(&vm));
    js_run_event_loop(&vm);
    js_end_program(&vm);
    program_done(p);
}

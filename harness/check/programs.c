#include "harness/check/programs.h"

#include <inttypes.h>

#include "workloads/numbers.h"

size_t pick(gc_run *run, size_t bound) {
    return random_below((uint64_t *)&run->args.values[PROGRAM_SEED], bound);
}

bool has_promise(const gc_run *run, gc_promise promise) {
    return (gc_promises(gc_heap_collector(run->heap), &run->heap->args) & promise) != 0;
}

gc_value *new_roots(gc_run *run, size_t count) {
    gc_range *range = gc_run_alloc(run, 1, sizeof *range);
    *range = (gc_range){.base = gc_run_alloc(run, count, sizeof(gc_value)), .count = count};
    gc_add_range(run->heap, range);
    return range->base;
}

void litter(gc_run *run, size_t objects) {
    for (size_t i = 0; i < objects; i++) {
        if (pick(run, 2)) {
            gc_cons(run->heap, gc_fixnum(-1), GC_NIL);
            continue;
        }
        size_t raw_words = pick(run, 3);
        gc_value object = gc_alloc(run->heap, 0, raw_words, pick(run, 4));
        memset(gc_raw(object), 0xff, raw_words * GC_WORD_BYTES);
    }
}

void churn(gc_run *run) {
    litter(run, 50);
    gc_collect(run->heap);
    litter(run, 200);
}

gc_value new_token(gc_heap *heap, size_t number) {
    gc_value name = gc_alloc_tagged(heap, GC_TAG_STRING, 1, 1, 0);
    gc_raw(name)[0] = number;
    return gc_cons(heap, gc_fixnum((int64_t)number), name);
}

bool is_token(const gc_heap *heap, gc_value value, size_t number) {
    if (!gc_is_pair(value) || gc_car(value) != gc_fixnum((int64_t)number))
        return false;
    gc_value name = gc_peek(heap, gc_cdr(value));
    return gc_tag_of(name) == GC_TAG_STRING && gc_raw(name)[0] == number;
}

static void add_name(GString *to, gc_value value) {
    if (gc_is_ref(value))
        g_string_append_printf(to, "the %s at %p", gc_is_pair(value) ? "pair" : "object",
                               (void *)gc_address(value));
    else
        g_string_append_printf(to, "the word 0x%" PRIx64, value);
}

void expect_token(gc_run *run, gc_value value, size_t number, const char *path, ...) {
    if (is_token(run->heap, value, number))
        return;
    g_autoptr(GString) message = g_string_new(NULL);
    add_name(message, value);
    g_string_append_printf(message,
                           " should be a pair of %zu and its name, and is not; path: ", number);
    va_list arguments;
    va_start(arguments, path);
    g_string_append_vprintf(message, path, arguments);
    va_end(arguments);
    gc_run_fail(run, GC_RUN_WRONG, "%s", message->str);
}

void expect_value(gc_run *run, gc_value value, gc_value expected, const char *path, ...) {
    if (value == expected)
        return;
    g_autoptr(GString) message = g_string_new(NULL);
    add_name(message, value);
    g_string_append(message, " should be ");
    add_name(message, expected);
    g_string_append(message, "; path: ");
    va_list arguments;
    va_start(arguments, path);
    g_string_append_vprintf(message, path, arguments);
    va_end(arguments);
    gc_run_fail(run, GC_RUN_WRONG, "%s", message->str);
}

/* Writes a program's heap operations as a GarCoSim trace, which gclab replays under any collector.
 *
 * This header stands alone, as C99 or C++. It allocates nothing, calls no library function, not
 * even the compiler's own, and has no global state. The caller gives each object an id, from 1,
 * that is never used again, and serialises the calls. Id 0 is null.
 *
 *     gc_recorder recorder;
 *     gc_recorder_init(&recorder, write_to_uart, NULL);
 *     gc_record_allocation(&recorder, thread, id, bytes, slots);
 *     gc_record_add_root(&recorder, thread, id);
 *     ...
 *     if (!gc_recorder_flush(&recorder))
 *         the trace is incomplete;
 *
 * SPDX-License-Identifier: MIT
 */
#ifndef GCLAB_RECORDER_H
#define GCLAB_RECORDER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* An operation, four attributes of 20 digits, and a newline. */
#define GC_RECORDER_LONGEST_LINE 90

/* At least GC_RECORDER_LONGEST_LINE, and the same in every file that shares a recorder. */
#ifndef GC_RECORDER_BUFFER_BYTES
#define GC_RECORDER_BUFFER_BYTES 256
#endif
#if GC_RECORDER_BUFFER_BYTES < GC_RECORDER_LONGEST_LINE
#error "GC_RECORDER_BUFFER_BYTES must be at least GC_RECORDER_LONGEST_LINE"
#endif

/* Is given whole lines. Returns 0 if it took them all; otherwise it is not called again. */
typedef int gc_recorder_write(void *context, const char *bytes, size_t count);

typedef struct gc_recorder {
    gc_recorder_write *write;
    void *context;
    size_t used;
    bool failed;
    char buffer[GC_RECORDER_BUFFER_BYTES];
} gc_recorder;

static inline void gc_recorder_init(gc_recorder *recorder, gc_recorder_write *write,
                                    void *context) {
    recorder->write = write;
    recorder->context = context;
    recorder->used = 0;
    recorder->failed = false;
}

/* False if this or any earlier write failed. */
static inline bool gc_recorder_flush(gc_recorder *recorder) {
    if (recorder->used && !recorder->failed)
        recorder->failed =
            recorder->write(recorder->context, recorder->buffer, recorder->used) != 0;
    recorder->used = 0;
    return !recorder->failed;
}

/* Private. Writes a blank, a letter and a number. Dividing would call the compiler's library on a
 * processor with no instruction for it, so each digit is found by subtraction. */
static inline char *gc_recorder_attribute(char *at, char name, uint64_t value) {
    static const uint64_t powers[] = {1U,
                                      10U,
                                      100U,
                                      1000U,
                                      10000U,
                                      100000U,
                                      1000000U,
                                      10000000U,
                                      100000000U,
                                      1000000000U,
                                      10000000000U,
                                      100000000000U,
                                      1000000000000U,
                                      10000000000000U,
                                      100000000000000U,
                                      1000000000000000U,
                                      10000000000000000U,
                                      100000000000000000U,
                                      1000000000000000000U,
                                      10000000000000000000U};
    size_t digits = 1;
    while (digits < sizeof powers / sizeof *powers && value >= powers[digits])
        digits++;
    *at++ = ' ';
    *at++ = name;
    while (digits--) {
        /* Volatile, or an optimiser may see that the loop is a division. */
        const volatile uint64_t *power = &powers[digits];
        char digit = '0';
        for (; value >= *power; value -= *power)
            digit++;
        *at++ = digit;
    }
    return at;
}

/* Private. `names` has a letter for each of `values`. */
static inline void gc_recorder_line(gc_recorder *recorder, char operation, const char *names,
                                    const uint64_t *values) {
    char *at;
    if (recorder->used + GC_RECORDER_LONGEST_LINE > GC_RECORDER_BUFFER_BYTES)
        gc_recorder_flush(recorder);
    at = recorder->buffer + recorder->used;
    *at++ = operation;
    for (; *names; names++, values++)
        at = gc_recorder_attribute(at, *names, *values);
    *at++ = '\n';
    recorder->used = (size_t)(at - recorder->buffer);
}

/* An object of `bytes` in all, any header included, with `slots` references that start as null.
 * Replay keeps it alive until it is first rooted or stored. */
static inline void gc_record_allocation(gc_recorder *recorder, uint64_t thread, uint64_t id,
                                        uint64_t bytes, uint64_t slots) {
    const uint64_t values[] = {thread, id, bytes, slots};
    gc_recorder_line(recorder, 'a', "TOSN", values);
}

/* A thread's roots are a multiset: an object added twice is a root until it is removed twice. */
static inline void gc_record_add_root(gc_recorder *recorder, uint64_t thread, uint64_t id) {
    const uint64_t values[] = {thread, id};
    if (id)
        gc_recorder_line(recorder, '+', "TO", values);
}

static inline void gc_record_remove_root(gc_recorder *recorder, uint64_t thread, uint64_t id) {
    const uint64_t values[] = {thread, id};
    if (id)
        gc_recorder_line(recorder, '-', "TO", values);
}

/* Slots count from 0. Record an immediate that replaces a reference as a store of null. */
static inline void gc_record_store(gc_recorder *recorder, uint64_t thread, uint64_t parent,
                                   uint64_t slot, uint64_t id) {
    const uint64_t values[] = {thread, parent, slot, id};
    gc_recorder_line(recorder, 'w', "TP#O", values);
}

/* A global variable, named by any two numbers. It is a root until it is overwritten. */
static inline void gc_record_static(gc_recorder *recorder, uint64_t thread, uint64_t class_id,
                                    uint64_t field, uint64_t id) {
    const uint64_t values[] = {thread, class_id, field, id};
    gc_recorder_line(recorder, 'c', "TCFO", values);
}

#endif

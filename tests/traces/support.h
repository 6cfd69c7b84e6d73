/* Running files and workloads in the test's own process. */
#pragma once

#include "gclab/gclab.h"
#include "tests/support/command.h"
#include "traces/formats.h"

#define SMALL_HEAP ((size_t)256 << 10)
#define MIB ((size_t)1 << 20)

typedef struct {
    uint64_t allocations, live_objects;
    int64_t result;
} figures;

typedef struct {
    gc_ending ending;
    char message[GC_MESSAGE_SIZE];
    figures found;
    uint64_t allocated_bytes, live_bytes, collections;
} finished_run;

gc_heap *new_heap(gc_config config); /* cheney and SMALL_HEAP unless they are given */
finished_run run_file(const char *path, gc_config config);

void assert_figures(const char *path, gc_config config, figures expected);

/* Under every collector; those that keep garbage get a heap 4 times as large. */
void assert_figures_everywhere(const char *path, gc_config config, figures expected);
void assert_refused(const char *path, const char *place, const char *cause);

void put_bytes(const char *path, const char *bytes, size_t length);
void append_gzip_member(const char *path, const char *bytes, size_t length);

/* Saves the text in each way that editors and archivers do, and expects the same figures. */
void assert_any_saving_gives(const char *contents, figures expected);

/* Frees the text. */
void put_text(const char *path, GString *contents);
uint64_t random_below(uint64_t *state, uint64_t limit);

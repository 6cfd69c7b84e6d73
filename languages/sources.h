/* A program's files while they are being read. */
#pragma once

#include <glib.h>

#include "languages/program.h"

typedef struct {
    GArray *files;     /* of program_file */
    GPtrArray *memory; /* all that they point to */
    size_t bytes;      /* of their texts */
    gc_error *error;
} source_set;

/* Each gives memory that lasts as long as the set. The first takes over GLib's, or NULL. */
void *sources_keep(source_set *set, void *memory);
char *sources_format(source_set *set, const char *format, ...) GC_PRINTF(2, 3);

/* Reads one more file, within the limits. `path` must last as long as the set. */
bool sources_add(source_set *set, const char *path);

static inline program_file *sources_at(const source_set *set, size_t index) {
    return &g_array_index(set->files, program_file, index);
}

/* Given a set that has the first file, adds those that it imports. */
typedef bool import_finder(source_set *set, size_t stack_bytes);

/* As read_program, for a language with that finder, or with none. */
struct program_sources *sources_read(const char *path, import_finder *find, size_t stack_bytes,
                                     gc_error *error);

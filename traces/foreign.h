/* Files that users may take for an input, and that gclab does not read. */
#pragma once

#include <stddef.h>

typedef struct {
    const char *name;   /* as in "this is NAME" */
    const char *advice; /* what to do instead, in sentences */
} foreign_kind;

/* From the start of a file, as a format's `claims` sees it. NULL if it may be one that is read. */
const foreign_kind *foreign_kind_of(const char *start, size_t length);

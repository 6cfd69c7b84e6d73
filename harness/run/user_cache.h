/* Folders that are made once, and kept under gclab/ in the user's cache. */
#pragma once

#include "harness/base/base.h"

typedef struct {
    const char *kind; /* the folder that holds all such folders */
    uint64_t hash;    /* of all that its contents depend on */
    const char *task; /* for a message, after "cannot" */
    bool (*fill)(const char *empty_folder, const void *context, problem *why);
    const void *context;
} cached_folder;

/* Its absolute path, whether or not it exists. */
const char *cached_path(const cached_folder *wanted);

/* Makes it, unless it is there. It appears whole or not at all, and two commands may make it at
 * once. */
bool ensure_cached(const cached_folder *wanted, problem *why);

/* The flags, which flags.def lists. */
#pragma once

#include "harness/cli/settings.h"

typedef enum {
#define FLAG(id, ...) FLAG_##id,
#include "harness/cli/flags.def"
#undef FLAG
    FLAG_COUNT
} flag_id;

#define FLAG_BIT(name) (UINT64_C(1) << FLAG_##name)

typedef struct {
    const char *name;
    const char *letter; /* such as "-c", or NULL */
    const char *value;  /* its name in help, or NULL for a switch */
    bool (*read)(const char *value, void *member, problem *why);
    size_t member; /* the offset in `settings` that `read` fills */
    const char *help;
} flag;

extern const flag flags[FLAG_COUNT];

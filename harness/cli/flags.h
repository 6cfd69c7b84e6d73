/* Every flag of every command: one row gives its help and how its value is read. */
#pragma once

#include "harness/base/message.h"
#include "harness/cli/settings.h"

/* In the order that help shows them. */
typedef enum {
    FLAG_COLLECTORS,
    FLAG_HEAP,
    FLAG_RUNS,
    FLAG_BASELINE,
    FLAG_SEED,
    FLAG_MAX_PAUSE,
    FLAG_SLOWDOWN,
    FLAG_HEAP_MAP,
    FLAG_EMIT_JOBS,
    FLAG_PAUSES,
    FLAG_PAGE_WORDS,
    FLAG_FRAMES,
    FLAG_AT,
    FLAG_STEPS,
    FLAG_D1,
    FLAG_LL,
    FLAG_IN_PROCESS,
    FLAG_QUICK,
    FLAG_OUTPUT,
    FLAG_TRIGGER,
    FLAG_BALLAST,
    FLAG_VERIFY,
    FLAG_STRESS,
    FLAG_COLLECTIONS,
    FLAG_TIMEOUT,
    FLAG_LOAD,
    FLAG_OUT,
    FLAG_JSON,
    FLAG_HELP,
    FLAG_VERSION,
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

#include "harness/records/outcome.h"

static const char *const names[] = {
    [OUTCOME_OK] = "ok",
    [OUTCOME_OUT_OF_MEMORY] = "out-of-memory",
    [OUTCOME_THRASHING] = "thrashing",
    [OUTCOME_TIMEOUT] = "timeout",
    [OUTCOME_WRONG] = "wrong",
    [OUTCOME_CRASHED] = "crashed",
};

const char *outcome_name(outcome ending) {
    return names[ending];
}

bool outcome_named(const char *name, outcome *ending) {
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        if (g_str_equal(name, names[i])) {
            *ending = (outcome)i;
            return true;
        }
    }
    return false;
}

bool outcome_is_fault(outcome ending) {
    return ending == OUTCOME_WRONG || ending == OUTCOME_CRASHED;
}

bool outcome_wants_memory(outcome ending) {
    return ending == OUTCOME_OUT_OF_MEMORY || ending == OUTCOME_THRASHING;
}

int outcome_status(outcome ending) {
    if (ending == OUTCOME_OK)
        return STATUS_DONE;
    return outcome_is_fault(ending) ? STATUS_FAILED : STATUS_UNFINISHED;
}

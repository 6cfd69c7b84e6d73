#include "harness/results/baseline.h"

#include "harness/results/label.h"

static size_t first_named(const baseline_candidate *candidates, size_t count) {
    size_t first = 0;
    int64_t least = INT64_MAX;
    for (size_t i = 0; i < count; i++)
        if (candidates[i].may_be_default && MAX(candidates[i].position, 0) < least) {
            first = i;
            least = MAX(candidates[i].position, 0);
        }
    return first;
}

size_t choose_baseline(const baseline_candidate *candidates, size_t count, const char *named) {
    if (!named || !*named)
        return first_named(candidates, count);
    size_t found = count;
    int best = 0;
    for (size_t i = 0; i < count; i++) {
        int match = baseline_match(candidates[i].collector, named);
        found = match > best ? i : found;
        best = MAX(best, match);
    }
    return found;
}

#include "harness/results/heap_use.h"

#include "harness/store/pauses.h"

enum {
    SLICES = 120
};

static double progress_at(const run_record *run, int64_t ns) {
    return fmin(1, (double)ns / (double)MAX(run->total_ns, 1));
}

static int slice_of(const run_record *run, const pause_row *row) {
    return (int)(SLICES * progress_at(run, row->start_ns));
}

static void add_extremes(use_samples *samples, const run_record *run, const pause_row *fullest,
                         const pause_row *emptiest) {
    use_sample peak = {progress_at(run, fullest->start_ns), (double)fullest->used_before_bytes};
    use_sample trough = {progress_at(run, emptiest->start_ns + emptiest->length_ns),
                         (double)emptiest->used_after_bytes};
    LIST_PUSH(*samples, fullest <= emptiest ? peak : trough);
    LIST_PUSH(*samples, fullest <= emptiest ? trough : peak);
}

use_samples heap_use_of(const run_record *run) {
    use_samples samples = {0};
    pause_list pauses = {0};
    problem unread;
    bool whole = pauses_of_run(run, &pauses, &unread), recorded = false;
    for (size_t i = 0; whole && i < pauses.count; i++)
        recorded |= pauses.items[i].used_before_bytes > 0;
    for (size_t i = 0; recorded && i < pauses.count;) {
        const pause_row *fullest = &pauses.items[i], *emptiest = fullest;
        for (int slice = slice_of(run, fullest);
             i < pauses.count && slice_of(run, &pauses.items[i]) == slice; i++) {
            const pause_row *row = &pauses.items[i];
            fullest = row->used_before_bytes > fullest->used_before_bytes ? row : fullest;
            emptiest = row->used_after_bytes < emptiest->used_after_bytes ? row : emptiest;
        }
        add_extremes(&samples, run, fullest, emptiest);
    }
    free(pauses.items);
    return samples;
}

#include "harness/results/gate.h"

#include "harness/results/cycles.h"
#include "harness/results/label.h"

static void add_failure(gate *self, const char *title, const any_record *failure) {
    LIST_PUSH(self->worse, format_string("%s: %s ended as %s, and the baseline finished", title,
                                         failure->collector, ending_label(failure)));
}

/* One row that two folders gave is a build that has not changed. */
static void gate_lone_baseline(gate *self, const char *title, bool spans_folders) {
    if (spans_folders)
        self->passed++;
    else
        LIST_PUSH(self->unjudged,
                  format_string("%s: there is nothing to compare with the baseline", title));
}

static bool entry_spans_folders(const entry *e) {
    for (size_t i = 1; i < e->ok.count; i++)
        if (!g_str_equal(e->ok.items[i]->folder, e->ok.items[0]->folder))
            return true;
    return false;
}

static void gate_entry(gate *self, const contest *k, const entry *e) {
    if (e->failure) {
        add_failure(self, k->title, &e->failure->head);
    } else if (!estimate_has_interval(e->ratio)) {
        LIST_PUSH(self->unjudged,
                  format_string("%s: the ratio of %s has no interval, which takes %d runs of each",
                                k->title, e->label, STATS_MIN_RUNS));
    } else if (e->ratio.low > 1 + self->margin) {
        LIST_PUSH(self->worse,
                  format_string("%s: %s takes %.1f%% more time than %s (from %.1f%% to %.1f%%)",
                                k->title, e->label, 100 * (e->ratio.value - 1), k->baseline->label,
                                100 * (e->ratio.low - 1), 100 * (e->ratio.high - 1)));
    } else {
        self->passed++;
        self->in_doubt += e->ratio.high > 1 + self->margin;
    }
}

void gate_times(gate *self, const comparison *c) {
    for (size_t n = 0; n < c->contests.count; n++) {
        const contest *k = c->contests.items[n];
        if (!entry_is_ranked(k->baseline)) {
            LIST_PUSH(self->unjudged, format_string("%s: the baseline has no time", k->title));
            continue;
        }
        bool is_alone = true;
        for (const entry *e = k->entries.items; e < k->entries.items + k->entries.count; e++)
            if (e != k->baseline && !entry_is_stray(e)) {
                gate_entry(self, k, e);
                is_alone = false;
            }
        if (is_alone)
            gate_lone_baseline(self, k->title, entry_spans_folders(k->baseline));
    }
}

static void gate_record(gate *self, const char *title, const any_record *record,
                        const any_record *baseline) {
    double ratio = cycles_ratio(record, baseline);
    if (record->outcome != OUTCOME_OK)
        add_failure(self, title, record);
    else if (isnan(ratio))
        LIST_PUSH(self->unjudged, format_string("%s: %s has no cycles", title, record->collector));
    else if (ratio > 1 + self->margin)
        LIST_PUSH(self->worse,
                  format_string("%s: %s takes %.2f%% more cycles than %s", title, record->collector,
                                100 * (ratio - 1), baseline->collector));
    else
        self->passed++;
}

void gate_cycles(gate *self, const record_list *records, const char *baseline) {
    record_groups groups = group_records(records, &cache_type);
    for (const record_group *group = groups.items; group && group < groups.items + groups.count;
         group++) {
        const any_record *base = cycles_baseline(group, baseline);
        if (isnan(cycles_ratio(base, base))) {
            LIST_PUSH(self->unjudged,
                      format_string("%s: the baseline has no cycles", group->title));
            continue;
        }
        if (group->records.count == 1)
            gate_lone_baseline(self, group->title, group->spans_folders);
        for (size_t i = 0; i < group->records.count; i++)
            if (group->records.items[i] != base)
                gate_record(self, group->title, group->records.items[i], base);
    }
    record_groups_free(&groups);
}

void gate_free(gate *self) {
    free(self->worse.items);
    free(self->unjudged.items);
}

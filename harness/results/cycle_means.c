#include "harness/results/cycle_means.h"

#include "harness/results/reference.h"
#include "harness/results/sizes.h"

static const any_record *sample_of(const record_group *group) {
    return group->records.items[0];
}

/* As they were left to gclab: each workload has one heap, which is no multiple. */
static bool heaps_go_unnamed(const record_groups *groups) {
    g_autofree string_list workloads = {0};
    EACH(group, *groups)
        if (*asked_size_of(sample_of(group)).suffix ||
            !add_once(&workloads, sample_of(group)->workload))
            return false;
    return true;
}

static const char *title_of(const any_record *record, bool names_heap) {
    asked_size size = asked_size_of(record);
    const char *heap = format_string("heap %s%s%s, ", asked_size_name(size),
                                     *size.least_of ? " of " : "", size.least_of);
    return format_string("%s%s%s", names_heap ? heap : "", caches_of(AS_RECORD(cache, record)),
                         conditions_of(record));
}

static const any_record *record_of(const record_group *group, const any_record *named) {
    EACH_IN(record, group->records)
        if (g_str_equal(record->collector, named->collector))
            return record;
    return NULL;
}

static double mean_ratio(const cycle_suite *u, const any_record *named) {
    double sum = 0;
    EACH_IN(group, u->workloads) {
        const any_record *own = record_of(group, named);
        sum += own ? log(cycles_ratio(own, record_of(group, u->baseline))) : NAN;
    }
    return exp(sum / (double)u->workloads.count);
}

static void average(cycle_suite *u) {
    g_autofree string_list collectors = {0};
    EACH_IN(group, u->workloads)
        EACH_IN(record, group->records)
            if (add_once(&collectors, record->collector))
                LIST_PUSH(u->means, (cycle_mean){record, mean_ratio(u, record)});
}

/* A workload counts once, though two folders may give it two heaps at one multiple. */
static void add_workload(cycle_suite *u, const record_group *group) {
    EACH_IN(other, u->workloads)
        if (g_str_equal(sample_of(other)->workload, sample_of(group)->workload))
            return;
    LIST_PUSH(u->workloads, group);
}

/* A multiple of very little live data is raised, and is then another multiple. */
static bool was_raised(const any_record *record) {
    return AS_RECORD(cache, record)->heap_multiple > 0 &&
           record->heap_bytes == SMALLEST_MULTIPLE_HEAP;
}

cycle_suites find_cycle_suites(const record_groups *groups, const char *baseline) {
    g_autofree cycle_suites all = {0};
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    g_autofree string_list raised = {0};
    bool names_heap = !heaps_go_unnamed(groups);
    EACH(group, *groups)
        if (was_raised(sample_of(group)))
            add_once(&raised, sample_of(group)->workload);
    EACH(group, *groups) {
        const any_record *sample = sample_of(group);
        asked_size size = asked_size_of(sample);
        if (g_str_equal(size.suffix, "x") && has_string(&raised, sample->workload))
            continue;
        const char *title = title_of(sample, names_heap);
        uint64_t key = hash_string(names_heap ? asked_size_key(size) : 0, title);
        size_t n = number_of(seen, hash_string(key, sample->ballast_hash));
        if (n >= all.count)
            LIST_PUSH(all,
                      (cycle_suite){title, .baseline = cycles_baseline(&group->records, baseline)});
        add_workload(&all.items[n], group);
    }
    cycle_suites kept = {0};
    EACH(u, all)
        if (u->workloads.count > 1 && u->baseline) {
            average(u);
            LIST_PUSH(kept, *u);
        } else {
            free(u->workloads.items);
        }
    return kept;
}

void cycle_suites_free(cycle_suites *suites) {
    EACH(u, *suites) {
        free(u->workloads.items);
        free(u->means.items);
    }
    free(suites->items);
}

double cycle_mean_of(const cycle_suites *suites, const record_group *group,
                     const any_record *record) {
    EACH(u, *suites)
        EACH_IN(own, u->workloads)
            if (own == group)
                return mean_ratio(u, record);
    return NAN;
}

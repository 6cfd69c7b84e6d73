/* Geometric means of the ratios across workloads. */
#include "harness/results/comparison_set.h"

enum {
    MOST_LEFT_OUT = 30
};

/* A scheduler gives each workload a machine of its own, and their ratios may be averaged. Where a
 * workload was repeated on another machine, each machine has its own mean. */
static bool repeated_across_machines(const comparison_set *set) {
    EACH_IN(a, set->sweeps)
        EACH_IN(b, set->sweeps)
            if (a->machine != b->machine && g_str_equal(a->sample->workload, b->sample->workload))
                return true;
    return false;
}

static const comparison *same_workload(const suite *u, const comparison *like) {
    return g_hash_table_lookup(u->by_workload, like->sweep->title);
}

/* Of the sweeps that it would be averaged with, how many earlier ones have its workload. Folders
 * that were measured apart may have found different least heaps. */
static size_t count_earlier_units(const comparison_set *set, const heap_sweep *s) {
    run_record alike = *s->sample;
    size_t count = 0;
    for (heap_sweep *const *other = set->sweeps.items; *other != s; other++) {
        run_record own = *(*other)->sample;
        alike.heap_bytes = own.heap_bytes;
        alike.memory_bytes = alike.memory_bytes > 0 && own.memory_bytes > 0
                                 ? own.memory_bytes
                                 : s->sample->memory_bytes;
        alike.xmin.bytes = own.xmin.bytes;
        count += run_setting_key(&alike) == run_setting_key(&own);
    }
    return count;
}

/* Sizes in bytes and multiples of the peak share a family, as they share a sweep. */
static uint64_t family_of(const comparison_set *set, const comparison *c, size_t machine) {
    uint64_t key = hash_number(conditions_key(c->sweep->sample), machine);
    key = hash_string(hash_string(key, c->size.what), c->size.least_of);
    return hash_number(key, *c->size.least_of ? count_earlier_units(set, c->sweep) : 0);
}

static suite_list group_comparisons(const comparison_set *set) {
    bool by_heap = set->comparisons.count > set->sweeps.count;
    bool by_machine = repeated_across_machines(set);
    EACH_IN(c, set->comparisons) /* only heaps that were left to gclab differ */
        by_heap |= c->size.multiple > 0;
    suite_list suites = {0};
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    EACH_IN(c, set->comparisons) {
        size_t machine = by_machine ? c->sweep->machine : 0;
        uint64_t family = family_of(set, c, machine);
        size_t n = number_of(seen, hash_number(family, by_heap ? heap_request_key(c) : 0));
        if (n >= suites.count) {
            const char *title = format_string(
                "%s%s%s%s%s", by_heap ? ", " : "", by_heap ? heap_request_name(c) : "",
                *c->size.least_of ? format_string(" of %s", c->size.least_of) : "",
                conditions_of(&c->sample->head),
                machine ? format_string(", machine %zu", machine) : "");
            LIST_PUSH(suites, (suite){family, title,
                                      .by_workload = g_hash_table_new(g_str_hash, g_str_equal)});
        }
        suite *u = &suites.items[n];
        LIST_PUSH(u->comparisons, c);
        u->baseline = u->baseline ? u->baseline : c->baseline;
        if (!same_workload(u, c))
            g_hash_table_insert(u->by_workload, (char *)c->sweep->title, c);
    }
    return suites;
}

/* A collector that was cut off, that cannot run a program, or that did no work, has no mean, and
 * costs the others none. */
static bool takes_part(const suite *u, const row *named) {
    EACH_IN(c, u->comparisons) {
        const row *r = find_row(c, named->collector);
        if (r && (r->failure ? r->failure->cut_off || r->failure->outcome == OUTCOME_UNSUPPORTED
                             : !row_is_ranked(r) && !row_was_starved(r)))
            return false;
    }
    return true;
}

/* The baseline finishes every workload from 1xmin up, so none need be left out there. */
static void list_collectors(suite *u) {
    bool keeps_workloads = *u->comparisons.items[0]->size.least_of;
    g_autofree row_list collectors = collectors_in(&u->comparisons);
    g_autofree string_list labels = {0};
    estimate unknown = estimate_unknown();
    EACH_IN(r, collectors)
        if (!row_has_minority_pages(r) && add_once(&labels, r->label) &&
            (keeps_workloads || takes_part(u, r)))
            LIST_PUSH(u->means, (collector_mean){r, .is_set_aside = keeps_workloads,
                                                 .ratio = unknown, unknown, unknown, unknown});
}

static const row *row_in(const comparison *c, const collector_mean *of) {
    return find_row(c, of->named->collector);
}

static const char *shortfall_of(const row *r) {
    return !r                      ? "not run"
           : r->failure            ? ending_label(&r->failure->head)
           : row_exceeds_memory(r) ? "over the memory"
           : row_was_starved(r)    ? "starved"
           : row_is_unmeasured(r)  ? "untimed"
                                   : "no work";
}

static const collector_mean *first_absentee(const suite *u, const comparison *c) {
    EACH(mean, u->means)
        if (!mean->is_set_aside && !row_finished_within_memory(row_in(c, mean)))
            return mean;
    return NULL;
}

static bool was_raised(const comparison *c) {
    return c && shown_multiple(c->size) > 1.01 * c->size.multiple;
}

/* A heap that was raised at one size leaves the workload with none at some others. */
static bool may_count(const suite_list *suites, const suite *u, const comparison *c) {
    if (!c || was_raised(c) || first_absentee(u, c))
        return false;
    EACH(other, *suites)
        if (was_raised(same_workload(other, c)))
            return false;
    return true;
}

static size_t count_workloads(const suite_list *suites, const suite *u) {
    size_t count = 0;
    EACH_IN(c, u->comparisons)
        count += may_count(suites, u, c);
    return count;
}

/* The size of this family at which most workloads count. Every size is averaged over those. */
static const suite *fullest_like(const suite_list *suites, const suite *like) {
    const suite *fullest = like;
    size_t most = 0;
    EACH(u, *suites) {
        size_t count = u->family == like->family ? count_workloads(suites, u) : 0;
        fullest = count > most ? u : fullest;
        most = MAX(most, count);
    }
    return fullest;
}

static size_t count_finishes(const suite_list *suites, uint64_t family, const collector_mean *of) {
    size_t count = 0;
    EACH(u, *suites)
        EACH_IN(c, u->comparisons)
            count += u->family == family && row_finished_within_memory(row_in(c, of));
    return count;
}

/* The one that finished least often, in any heap. False if that would leave fewer than two. */
static bool set_weakest_aside(const suite_list *suites, const suite *like) {
    const char *weakest = NULL;
    size_t fewest = SIZE_MAX, remaining = 0;
    EACH(mean, like->means) {
        size_t finishes =
            mean->is_set_aside ? SIZE_MAX : count_finishes(suites, like->family, mean);
        remaining += !mean->is_set_aside;
        weakest = finishes < fewest ? mean->named->label : weakest;
        fewest = MIN(fewest, finishes);
    }
    if (remaining <= 2)
        return false;
    EACH(u, *suites)
        EACH(mean, u->means)
            mean->is_set_aside |=
                u->family == like->family && g_str_equal(mean->named->label, weakest);
    return true;
}

/* If no workload counts at any size, as when `none` fails everywhere, collectors give way. */
static void make_room_for_workloads(const suite_list *suites, const suite *like) {
    size_t counted = count_workloads(suites, fullest_like(suites, like));
    if (counted > 0)
        return;
    while (counted < 2 && set_weakest_aside(suites, like))
        counted = count_workloads(suites, fullest_like(suites, like));
}

/* NULL if it has a time, within any limit on memory, in all of them. */
static const char *first_shortfall(const comparison_list *comparisons, const row *named) {
    EACH_IN(c, *comparisons) {
        const row *r = find_row(c, named->collector);
        if (!row_is_ranked(r) || row_exceeds_memory(r))
            return format_string("%s on %s", shortfall_of(r), workload_label(&c->sample->head));
    }
    return NULL;
}

static void choose_workloads(const suite_list *suites, suite *u) {
    const suite *model = fullest_like(suites, u);
    EACH_IN(c, u->comparisons)
        if (may_count(suites, model, same_workload(model, c)))
            LIST_PUSH(u->counted, c);
    bool has_all = u->counted.count && u->counted.count >= count_workloads(suites, model);
    EACH(mean, u->means) {
        mean->why_none = first_shortfall(&u->counted, mean->named);
        mean->has_mean = has_all && !mean->why_none;
        u->lacking += !mean->has_mean;
    }
}

/* NULL if it is not. */
static const char *why_left_out(const suite *u, const comparison *c) {
    if (suite_counts(u, c) && u->lacking < u->means.count)
        return NULL;
    if (was_raised(c))
        return format_string("its heap is the least there is, %s", c->heap_name);
    const collector_mean *absentee = first_absentee(u, c);
    if (!absentee)
        return suite_counts(u, c) ? NULL : "it does not count at other sizes";
    return format_string("%s: %s", absentee->named->label, shortfall_of(row_in(c, absentee)));
}

static void list_left_out(suite *u) {
    g_autofree string_list listed = {0};
    size_t omitted = 0;
    EACH_IN(c, u->comparisons) {
        const char *why = why_left_out(u, c);
        if (why && omitted++ < MOST_LEFT_OUT)
            LIST_PUSH(listed, format_string("%s (%s)", c->sweep->title, why));
    }
    u->left_out = omitted ? join_strings(&listed, ", ") : NULL;
    if (omitted > MOST_LEFT_OUT)
        u->left_out = format_string("%s and %zu more", u->left_out, omitted - MOST_LEFT_OUT);
}

/* The baseline is offered last, since it may have no place among the means. */
static const row *reference_of(const suite *u) {
    g_autofree LIST(eligibility) offered = {0};
    EACH(mean, u->means)
        LIST_PUSH(offered, mean->has_mean ? ELIGIBILITY_SOUND : ELIGIBILITY_NO_TIME);
    LIST_PUSH(offered,
              first_shortfall(&u->counted, u->baseline) ? ELIGIBILITY_NO_TIME : ELIGIBILITY_SOUND);
    size_t chosen = best_reference(offered.items, offered.count, u->means.count);
    return chosen < u->means.count ? u->means.items[chosen].named : u->baseline;
}

/* One placement of the code is behind every workload, so their mean is no better known for it. */
static estimate for_layouts(const suite *u, const row *named, estimate mean) {
    EACH_IN(c, u->counted)
        if (repeats_have_fixed_layout(&find_row(c, named->collector)->ok))
            return estimate_widened(mean, PLACEMENT_EFFECT);
    return mean;
}

static estimate mean_ratio(const suite *u, const collector_mean *of, measure what) {
    g_autofree LIST(estimate) ratios = {0};
    EACH_IN(c, u->counted)
        LIST_PUSH(ratios, row_ratio(row_in(c, of), find_row(c, u->reference->collector), what));
    estimate mean = stats_geometric_mean(ratios.items, ratios.count);
    return g_str_equal(of->named->collector, u->reference->collector)
               ? mean
               : for_layouts(u, u->reference, for_layouts(u, of->named, mean));
}

/* Of the factors, of which each overhead is the part beyond 1. */
static estimate mean_overhead(const suite *u, const collector_mean *of, measure what) {
    g_autofree LIST(estimate) factors = {0};
    EACH_IN(c, u->counted) {
        estimate lbo = row_clock(row_in(c, of), what)->lbo;
        LIST_PUSH(factors, (estimate){1 + lbo.value, 1 + lbo.low, 1 + lbo.high});
    }
    return overhead_of(
        for_layouts(u, of->named, stats_geometric_mean(factors.items, factors.count)));
}

static void average(suite *u) {
    u->reference = reference_of(u);
    EACH(mean, u->means) {
        if (!mean->has_mean)
            continue;
        EACH_IN(c, u->counted)
            mean->idle += row_never_collected(row_in(c, mean));
        mean->ratio = mean_ratio(u, mean, MEASURE_TIME);
        mean->cpu_ratio = mean_ratio(u, mean, MEASURE_CPU_TIME);
        mean->lbo = mean_overhead(u, mean, MEASURE_TIME);
        mean->cpu_lbo = mean_overhead(u, mean, MEASURE_CPU_TIME);
    }
}

suite_list find_suites(const comparison_set *set) {
    g_autofree suite_list all = group_comparisons(set);
    EACH(u, all)
        list_collectors(u);
    EACH(u, all)
        make_room_for_workloads(&all, u);
    EACH(u, all)
        choose_workloads(&all, u);
    suite_list kept = {0};
    EACH(u, all) {
        if (u->comparisons.count < 2 || u->means.count < 2 || !u->baseline) {
            suite_free(u);
            continue;
        }
        list_left_out(u);
        if (u->lacking < u->means.count)
            average(u);
        else
            u->counted.count = 0;
        LIST_PUSH(kept, *u);
    }
    return kept;
}

void suite_free(suite *u) {
    g_hash_table_unref(u->by_workload);
    free(u->comparisons.items);
    free(u->counted.items);
    free(u->means.items);
}

const collector_mean *find_mean(const suite *u, const char *label) {
    EACH(mean, u->means)
        if (g_str_equal(mean->named->label, label))
            return mean;
    return NULL;
}

const collector_mean *suite_best(const suite *u) {
    const collector_mean *best = u->means.items;
    EACH(mean, u->means)
        best = !best->has_mean || mean->ratio.value < best->ratio.value ? mean : best;
    return best;
}

bool suite_counts(const suite *u, const comparison *c) {
    EACH_IN(own, u->counted)
        if (own == c)
            return true;
    return false;
}

estimate mean_over_anchor(const suite *u, const collector_mean *of, const suite *anchor) {
    g_autofree LIST(estimate) ratios = {0};
    EACH_IN(c, u->counted) {
        const comparison *home = same_workload(anchor, c);
        const row *origin = home ? find_row(home, anchor->reference->collector) : NULL;
        if (!origin)
            return estimate_unknown();
        LIST_PUSH(ratios, scaled(paired_time(row_in(c, of)), 1 / origin->wall.ns));
    }
    return stats_geometric_mean(ratios.items, ratios.count);
}

#include "harness/results/means.h"

#include "harness/results/label.h"
#include "harness/results/paired_time.h"

enum {
    MOST_LEFT_OUT = 30
};

static uint64_t heap_request_key(const contest *k) {
    const run_record *run = k->sample;
    return run->heap_multiple > 0
               ? hash_string(0, exact_real(run->heap_multiple))
               : hash_number(hash_string(0, given_as(run)), (uint64_t)run_given_bytes(run));
}

bool same_heap_request(const contest *a, const contest *b) {
    return heap_request_key(a) == heap_request_key(b);
}

/* A scheduler gives each workload a machine of its own, and their ratios may be averaged. Where a
 * workload was repeated on another machine, each machine has its own mean. */
static bool repeated_across_machines(const comparison *c) {
    for (size_t i = 0; c->machines.count > 1 && i < c->sweeps.count; i++)
        for (size_t j = 0; j < i; j++) {
            const heap_sweep *a = &c->sweeps.items[i], *b = &c->sweeps.items[j];
            if (a->machine != b->machine && g_str_equal(a->sample->workload, b->sample->workload))
                return true;
        }
    return false;
}

static const char *suite_title(const heap_sweep *s, const contest *k, bool by_heap,
                               bool by_machine) {
    g_autoptr(GString) title = g_string_new(NULL);
    if (by_heap && k->sample->heap_multiple > 0)
        g_string_append_printf(title, ", heap %.3gx", k->sample->heap_multiple);
    else if (by_heap)
        g_string_append_printf(title, ", %s %s", given_as(k->sample), k->heap_name);
    text_add_conditions(title, &k->sample->head);
    if (by_machine)
        g_string_append_printf(title, ", machine %zu", s->machine);
    return g_intern_string(title->str);
}

static suite_list group_contests(const comparison *c) {
    suite_list suites = {0};
    bool by_heap = c->contests.count > c->sweeps.count, by_machine = repeated_across_machines(c);
    for (size_t n = 0; n < c->contests.count; n++) /* only heaps that were left to gclab differ */
        by_heap |= c->contests.items[n]->sample->heap_multiple > 0;
    for (size_t i = 0; i < c->sweeps.count; i++) {
        const heap_sweep *s = &c->sweeps.items[i];
        uint64_t family = hash_number(conditions_key(s->sample), by_machine ? s->machine : 0);
        for (size_t h = 0; h < s->contests.count; h++) {
            const contest *k = &s->contests.items[h];
            uint64_t key = hash_number(family, by_heap ? heap_request_key(k) : 0);
            size_t n = 0;
            while (n < suites.count && suites.items[n].key != key)
                n++;
            if (n == suites.count)
                LIST_PUSH(suites, (suite){.key = key,
                                          .family = family,
                                          .title = suite_title(s, k, by_heap, by_machine)});
            LIST_PUSH(suites.items[n].contests, k);
        }
    }
    return suites;
}

static void list_collectors(suite *u) {
    for (size_t n = 0; n < u->contests.count; n++) {
        const contest *k = u->contests.items[n];
        if (!u->baseline)
            u->baseline = k->baseline;
        for (size_t i = 0; i < k->entries.count; i++) {
            const entry *e = &k->entries.items[i];
            size_t m = 0;
            while (m < u->means.count && !g_str_equal(u->means.items[m].named->label, e->label))
                m++;
            if (m == u->means.count && !entry_is_stray(e))
                LIST_PUSH(u->means, (collector_mean){.named = e, .ratio = estimate_unknown()});
        }
    }
}

/* A collector that was cut off, or that did no work, has no mean, and costs the others none. */
static void drop_unranked(suite *u) {
    size_t kept = 0;
    for (size_t m = 0; m < u->means.count; m++) {
        bool ranked = true;
        for (size_t n = 0; n < u->contests.count; n++) {
            const entry *e =
                contest_entry(u->contests.items[n], u->means.items[m].named->collector);
            ranked &= !e || (e->failure ? !e->failure->cut_off : entry_is_ranked(e));
        }
        if (ranked)
            u->means.items[kept++] = u->means.items[m];
    }
    u->means.count = kept;
}

static const entry *entry_in(const contest *k, const collector_mean *of) {
    return contest_entry(k, of->named->collector);
}

static const entry *first_absentee(const suite *u, const contest *k) {
    for (size_t m = 0; m < u->means.count; m++)
        if (!u->means.items[m].is_set_aside && !entry_finished(entry_in(k, &u->means.items[m])))
            return u->means.items[m].named;
    return NULL;
}

static bool was_raised(const contest *k) {
    return true_multiple(k->sample) > 1.01 * k->sample->heap_multiple;
}

static bool is_complete(const suite *u, const contest *k) {
    return !was_raised(k) && !first_absentee(u, k);
}

static const contest *same_workload(const suite *u, const contest *like) {
    for (size_t n = 0; n < u->contests.count; n++)
        if (u->contests.items[n]->workload_title == like->workload_title)
            return u->contests.items[n];
    return NULL;
}

/* A heap that was raised at one size leaves the workload with none at some others. */
static bool is_raised_anywhere(const suite_list *suites, const contest *k) {
    for (size_t n = 0; n < suites->count; n++) {
        const contest *other = same_workload(&suites->items[n], k);
        if (other && was_raised(other))
            return true;
    }
    return false;
}

static bool may_count(const suite_list *suites, const suite *u, const contest *k) {
    return k && is_complete(u, k) && !is_raised_anywhere(suites, k);
}

static size_t count_workloads(const suite_list *suites, const suite *u) {
    size_t count = 0;
    for (size_t n = 0; n < u->contests.count; n++)
        count += may_count(suites, u, u->contests.items[n]);
    return count;
}

/* The size of this family at which most workloads count. Every size is averaged over those. */
static const suite *fullest_like(const suite_list *suites, const suite *like) {
    const suite *fullest = like;
    size_t most = 0;
    for (const suite *u = suites->items; u < suites->items + suites->count; u++) {
        size_t count = u->family == like->family ? count_workloads(suites, u) : 0;
        if (count > most) {
            most = count;
            fullest = u;
        }
    }
    return fullest;
}

static size_t count_finishes(const suite_list *suites, uint64_t family, const collector_mean *of) {
    size_t count = 0;
    for (const suite *u = suites->items; u < suites->items + suites->count; u++)
        for (size_t n = 0; u->family == family && n < u->contests.count; n++)
            count += entry_finished(entry_in(u->contests.items[n], of));
    return count;
}

/* The one that finished least often, in any heap. False if that would leave fewer than two. */
static bool set_weakest_aside(const suite_list *suites, const suite *like) {
    const char *weakest = NULL;
    size_t fewest = SIZE_MAX, remaining = 0;
    for (size_t m = 0; m < like->means.count; m++) {
        const collector_mean *mean = &like->means.items[m];
        size_t finishes =
            mean->is_set_aside ? SIZE_MAX : count_finishes(suites, like->family, mean);
        remaining += !mean->is_set_aside;
        weakest = finishes < fewest ? mean->named->label : weakest;
        fewest = MIN(fewest, finishes);
    }
    if (remaining <= 2)
        return false;
    for (suite *u = suites->items; u < suites->items + suites->count; u++)
        for (size_t m = 0; u->family == like->family && m < u->means.count; m++)
            u->means.items[m].is_set_aside |= g_str_equal(u->means.items[m].named->label, weakest);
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

static void say_why_left_out(GString *to, const suite *u, const contest *k) {
    const entry *absentee = first_absentee(u, k),
                *e = absentee ? contest_entry(k, absentee->collector) : NULL;
    g_string_append_printf(to, "%s%s (", to->len ? ", " : "", k->workload_title);
    if (was_raised(k))
        g_string_append_printf(to, "its heap is the least there is, %s)", k->heap_name);
    else if (absentee)
        g_string_append_printf(to, "%s: %s)", absentee->label,
                               e ? outcome_name(e->failure->outcome) : "not run");
    else
        g_string_append(to, "it does not count at other sizes)");
}

static bool is_counted(const suite *u, const contest *k) {
    for (size_t n = 0; n < u->counted.count; n++)
        if (u->counted.items[n] == k)
            return true;
    return false;
}

static void choose_workloads(const suite_list *suites, suite *u) {
    const suite *model = fullest_like(suites, u);
    for (size_t n = 0; n < u->contests.count; n++)
        if (may_count(suites, model, same_workload(model, u->contests.items[n])))
            LIST_PUSH(u->counted, u->contests.items[n]);
    bool has_all = u->counted.count && u->counted.count >= count_workloads(suites, model);
    for (size_t m = 0; m < u->means.count; m++) {
        collector_mean *mean = &u->means.items[m];
        mean->has_mean = has_all;
        for (size_t n = 0; n < u->counted.count; n++)
            mean->has_mean &= entry_finished(entry_in(u->counted.items[n], mean));
    }
}

static void list_left_out(suite *u) {
    bool has_means = suite_mean_count(u) > 0;
    g_autoptr(GString) left_out = g_string_new(NULL);
    size_t omitted = 0;
    for (size_t n = 0; n < u->contests.count; n++) {
        const contest *k = u->contests.items[n];
        if (!(is_counted(u, k) && (has_means || is_complete(u, k))) && omitted++ < MOST_LEFT_OUT)
            say_why_left_out(left_out, u, k);
    }
    if (omitted > MOST_LEFT_OUT)
        g_string_append_printf(left_out, " and %zu more", omitted - MOST_LEFT_OUT);
    u->left_out = left_out->len ? g_intern_string(left_out->str) : NULL;
}

static bool can_be_reference(const suite *u, const entry *named) {
    for (size_t n = 0; n < u->counted.count; n++) {
        const entry *e = contest_entry(u->counted.items[n], named->collector);
        if (isnan(e ? entry_ratio(e, e).value : NAN) || (e->failure && !e->failure->cut_off))
            return false;
    }
    return true;
}

static const entry *find_reference(const suite *u) {
    if (can_be_reference(u, u->baseline))
        return u->baseline;
    const collector_mean *first = u->means.items;
    while (!first->has_mean)
        first++;
    return first->named;
}

static void average(suite *u) {
    if (suite_mean_count(u) == 0) {
        u->counted.count = 0;
        return;
    }
    u->reference = find_reference(u);
    estimate *ratios = must_alloc(u->counted.count, sizeof *ratios);
    for (size_t m = 0; m < u->means.count; m++) {
        collector_mean *mean = &u->means.items[m];
        if (!mean->has_mean)
            continue;
        for (size_t n = 0; n < u->counted.count; n++)
            ratios[n] = entry_ratio(entry_in(u->counted.items[n], mean),
                                    contest_entry(u->counted.items[n], u->reference->collector));
        mean->ratio = stats_geometric_mean(ratios, u->counted.count);
    }
    free(ratios);
}

static void suite_free(suite *u) {
    free(u->contests.items);
    free(u->counted.items);
    free(u->means.items);
}

suite_list find_suites(const comparison *c) {
    suite_list suites = group_contests(c);
    for (size_t n = 0; n < suites.count; n++) {
        list_collectors(&suites.items[n]);
        drop_unranked(&suites.items[n]);
    }
    for (size_t n = 0; n < suites.count; n++)
        make_room_for_workloads(&suites, &suites.items[n]);
    for (size_t n = 0; n < suites.count; n++) {
        choose_workloads(&suites, &suites.items[n]);
        list_left_out(&suites.items[n]);
    }
    size_t kept = 0;
    for (size_t n = 0; n < suites.count; n++) {
        suite *u = &suites.items[n];
        if (u->contests.count < 2 || u->means.count < 2 || !u->baseline) {
            suite_free(u);
            continue;
        }
        average(u);
        suites.items[kept++] = *u;
    }
    suites.count = kept;
    return suites;
}

void suite_list_free(suite_list *suites) {
    for (size_t n = 0; n < suites->count; n++)
        suite_free(&suites->items[n]);
    free(suites->items);
}

const collector_mean *suite_best(const suite *u) {
    const collector_mean *best = u->means.items;
    for (size_t m = 1; m < u->means.count; m++)
        if (!best->has_mean || u->means.items[m].ratio.value < best->ratio.value)
            best = &u->means.items[m];
    return best;
}

size_t suite_mean_count(const suite *u) {
    size_t count = 0;
    for (size_t m = 0; m < u->means.count; m++)
        count += u->means.items[m].has_mean;
    return count;
}

estimate mean_over_anchor(const suite *u, const collector_mean *of, const suite *anchor) {
    estimate *ratios = must_alloc(u->counted.count, sizeof *ratios);
    for (size_t n = 0; n < u->counted.count; n++) {
        const contest *k = u->counted.items[n], *home = same_workload(anchor, k);
        const entry *origin = home ? contest_entry(home, anchor->reference->collector) : NULL;
        ratios[n] = origin ? scaled(paired_time(k, entry_in(k, of), home),
                                    1 / paired_time(home, origin, home).value)
                           : estimate_unknown();
    }
    estimate mean = stats_geometric_mean(ratios, u->counted.count);
    free(ratios);
    return mean;
}

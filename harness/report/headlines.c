#include "harness/report/headlines.h"

#include "harness/report/answer.h"
#include "harness/results/verdict.h"

enum {
    MOST_NAMED = 3 /* more would not make a short sentence, and the grid has them all */
};

/* Some of a sweep's heaps, by their places in it. */
typedef struct {
    size_t count, first, last;
} heap_set;

static void include(heap_set *heaps, size_t h) {
    heaps->first = heaps->count++ ? heaps->first : h;
    heaps->last = h;
}

static void add_heaps(GString *to, const heap_sweep *s, heap_set heaps) {
    const char *first = heap_heading(&s->contests.items[heaps.first]),
               *last = heap_heading(&s->contests.items[heaps.last]);
    if (s->contests.count == 1)
        return;
    if (heaps.count == s->contests.count)
        g_string_append(to, " at every size");
    else if (heaps.count == 1)
        g_string_append_printf(to, " at %s", first);
    else if (heaps.count == heaps.last - heaps.first + 1)
        g_string_append_printf(to, " from %s to %s", first, last);
    else
        g_string_append_printf(to, " at %zu of %zu sizes", heaps.count, s->contests.count);
}

/* The collectors of which something is true in some heap, and those heaps. */
typedef struct {
    size_t count, cells; /* a cell is one collector in one heap */
    const char *names[MOST_NAMED];
    heap_set heaps;
} culprits;

static culprits find_culprits(const heap_sweep *s, entry_test *test) {
    culprits found = {0};
    for (size_t h = 0; h < s->contests.count; h++) {
        const contest *k = &s->contests.items[h];
        size_t before = found.cells;
        for (size_t i = 0; i < k->entries.count; i++)
            found.cells += test(&k->entries.items[i]);
        if (found.cells > before)
            include(&found.heaps, h);
    }
    entry_list collectors = sweep_collectors(s);
    for (size_t i = 0; i < collectors.count; i++) {
        bool any = false;
        for (size_t h = 0; h < s->contests.count; h++) {
            const entry *e = contest_entry(&s->contests.items[h], collectors.items[i]->collector);
            any |= e && test(e);
        }
        if (any && found.count++ < MOST_NAMED)
            found.names[found.count - 1] = collectors.items[i]->label;
    }
    free(collectors.items);
    return found;
}

static void add_names(GString *to, const culprits *who) {
    if (who->count > MOST_NAMED)
        g_string_append_printf(to, "%zu collectors", who->count);
    else
        g_string_append(to, join_names(&(string_list){(const char **)who->names, who->count, 0}));
}

typedef struct {
    const entry *named;
    heap_set heaps;
    size_t wins;
    bool is_close; /* in one of those heaps, it is not alone in the lead */
} leader;

static size_t count_leaders(const contest *k) {
    size_t count = 0;
    for (size_t i = 0; i < k->entries.count; i++)
        count += entry_leads(&k->entries.items[i]);
    return count;
}

static bool leads_in(const contest *k, const entry *named) {
    const entry *e = named ? contest_entry(k, named->collector) : NULL;
    return e && entry_leads(e);
}

/* The collector that leads in the most heaps, among those in which `rival` does not. */
static leader find_leader(const heap_sweep *s, const entry *rival) {
    leader best = {0};
    entry_list collectors = sweep_collectors(s);
    for (size_t i = 0; i < collectors.count; i++) {
        leader own = {.named = collectors.items[i]};
        for (size_t h = 0; h < s->contests.count; h++) {
            const contest *k = &s->contests.items[h];
            if (!leads_in(k, own.named) || leads_in(k, rival))
                continue;
            include(&own.heaps, h);
            own.wins += g_str_equal(k->fastest->collector, own.named->collector);
            own.is_close |= count_leaders(k) > 1;
        }
        if (own.heaps.count > best.heaps.count ||
            (own.heaps.count == best.heaps.count && own.wins > best.wins))
            best = own;
    }
    free(collectors.items);
    return best;
}

static void add_time(GString *to, const heap_sweep *s) {
    const contest *k = s->contests.items;
    const char *doubt = doubt_about(k, s->contests.count);
    leader first = find_leader(s, NULL), second = find_leader(s, first.named);
    if (!first.named) {
        g_string_append(to, k->sample->tracing_only ? "No collector traced it"
                                                    : "No collector finished");
    } else if (s->contests.count == 1 && count_leaders(k) <= MOST_NAMED) {
        text_add_winners(to, k, entry_finished);
    } else if (find_culprits(s, entry_is_ranked).count == 1) {
        g_string_append_printf(to, "%s %s", first.named->label,
                               k->entries.count > 1 ? "alone finished" : "finished");
        add_heaps(to, s, first.heaps);
    } else {
        g_string_append_printf(to, "%s %s fastest%s", first.named->label, *doubt ? "looks" : "is",
                               first.is_close || second.is_close ? ", or too close to call," : "");
        add_heaps(to, s, first.heaps);
        if (s->contests.count == 1)
            g_string_append_printf(to, " with %zu others", count_leaders(k) - 1);
        if (second.named) {
            g_string_append_printf(to, ", and %s", second.named->label);
            add_heaps(to, s, second.heaps);
        }
    }
    g_string_append_printf(to, "%s.", doubt);
}

/* The ranked entry with the least of a measure, or the most if `sign` is -1; or NULL. */
static const entry *extreme(const contest *k, measure what, double sign) {
    const entry *found = NULL;
    double lowest = INFINITY;
    for (size_t i = 0; i < k->entries.count; i++) {
        const entry *e = &k->entries.items[i];
        double value = sign * entry_median(e, what).value;
        if (entry_is_ranked(e) && value < lowest) {
            found = e;
            lowest = value;
        }
    }
    return found;
}

/* A heap that grows can buy its speed with memory. */
static void add_mean_heaps(GString *to, const heap_sweep *s) {
    const contest *k = sweep_focus(s);
    const entry *least = extreme(k, MEASURE_MEAN_HEAP, 1);
    if (least && k->fastest && least != k->fastest && *least->typical->grow)
        g_string_append_printf(
            to, "The heaps differ: %s takes %s on average, and %s only %s.", k->fastest->label,
            human_size(entry_median(k->fastest, MEASURE_MEAN_HEAP).value), least->label,
            human_size(entry_median(least, MEASURE_MEAN_HEAP).value));
}

static void add_range(GString *to, const heap_sweep *s, measure what) {
    const contest *k = sweep_focus(s);
    const entry *least = extreme(k, what, 1), *most = extreme(k, what, -1);
    if (least == most)
        return;
    g_string_append_printf(to, "The %s", measures[what].name);
    if (s->contests.count > 1)
        g_string_append_printf(to, " at %s", heap_heading(k));
    g_string_append_printf(to, " runs from %s (%s) to %s (%s).",
                           human_time(entry_median(least, what).value), least->label,
                           human_time(entry_median(most, what).value), most->label);
}

static void add_limits(GString *to, const contest *k) {
    bool has_memory = k->sample->memory_bytes != ABSENT;
    g_string_append(to, has_memory ? " the memory" : "");
    if (k->pause_limit_ns)
        g_string_append_printf(to, "%s the %s pause limit", has_memory ? " and" : "",
                               round_quantity(UNIT_NS, (double)k->pause_limit_ns));
    if (k->pause_limit_ns && k->slowdown != 1)
        g_string_append_printf(to, " at a slowdown of %g", k->slowdown);
}

/* Heaps that other commands ran may have had another limit, or none, which everything fits. */
static culprits find_fitting(const heap_sweep *s, const contest *like) {
    heap_sweep judged = {0}; /* shallow copies */
    for (const contest *k = s->contests.items; k < s->contests.items + s->contests.count; k++)
        if (k->pause_limit_ns == like->pause_limit_ns && k->slowdown == like->slowdown)
            LIST_PUSH(judged.contests, *k);
    culprits fitting = find_culprits(&judged, entry_fits);
    free(judged.contests.items);
    return fitting;
}

static void add_verdict(GString *to, const heap_sweep *s, const contest *k) {
    culprits fitting = find_fitting(s, k);
    g_string_append(to, fitting.count ? "" : "No collector");
    add_names(to, &fitting);
    g_string_append(to, fitting.count > 1 ? " fit" : " fits");
    add_limits(to, k);
    const entry *best = contest_fastest(k, entry_fits), *nearest = extreme(k, MEASURE_PAUSE_MAX, 1);
    if (best && s->contests.count > 1 && fitting.count > 1)
        g_string_append_printf(to, " at some size, and %s does in as little as %s", best->label,
                               k->heap_name);
    else if (best && s->contests.count > 1)
        g_string_append_printf(to, ", in as little as %s", k->heap_name);
    else if (best && fitting.count > 1)
        g_string_append_printf(to, ", and of those %s took least time", best->label);
    else if (!fitting.count && nearest && k->pause_limit_ns)
        g_string_append_printf(to, ", and %s pauses least, for %s", nearest->label,
                               human_time(longest_pause(k, nearest)));
    if (best && k->sample->memory_bytes != ABSENT) {
        g_string_append(to, ", with ");
        text_add_heap_flags(to, best);
    }
    culprits doubtful = find_culprits(s, fits_only_by_its_median);
    if (doubtful.count) {
        g_string_append(to, "; but most runs of ");
        add_names(to, &doubtful);
        g_string_append(to, " had a pause over the limit");
        add_heaps(to, s, doubtful.heaps);
    }
    g_string_append(to, ".");
}

/* What shows best how long the program, or its clients, may have to wait. */
static measure worst_wait(const contest *k) {
    if (!(contest_request_rate(k) > 0))
        return MEASURE_PAUSE_MAX;
    return k->fastest && is_from_too_few(&k->fastest->typical->head, MEASURE_LATENCY_P999)
               ? MEASURE_LATENCY_MAX
               : MEASURE_LATENCY_P999;
}

static void add_pauses(GString *to, const heap_sweep *s) {
    if (tightest_fit(s)->has_verdict)
        add_verdict(to, s, tightest_fit(s));
    else
        add_range(to, s, worst_wait(sweep_focus(s)));
}

static bool went_wrong(const entry *e) {
    return e->failure && outcome_is_fault(e->failure->outcome);
}

static bool gave_up(const entry *e) {
    return e->failure && !went_wrong(e);
}

static void add_slowest(GString *to, const heap_sweep *s) {
    const entry *slowest = NULL;
    heap_set where = {0};
    for (size_t h = 0; h < s->contests.count; h++)
        for (size_t i = 0; i < s->contests.items[h].entries.count; i++) {
            const entry *e = &s->contests.items[h].entries.items[i];
            if (e->place == STANDING_BEHIND && e->over_best > (slowest ? slowest->over_best : 1)) {
                slowest = e;
                where = (heap_set){1, h, h};
            }
        }
    if (!slowest)
        return;
    g_string_append(to, to->len ? "; " : "");
    g_string_append_printf(to, "%s takes %s times as long as the best", slowest->label,
                           quantity(UNIT_NUMBER, slowest->over_best));
    add_heaps(to, s, where);
}

/* The two gravest things that there are to say. */
static void add_bad_news(GString *to, const heap_sweep *s) {
    static const struct {
        entry_test *test;
        const char *words;
    } troubles[] = {{went_wrong, "crashed or went wrong"},
                    {entry_is_overloaded, "could not keep up with the requests"},
                    {gave_up, "did not finish"},
                    {entry_never_collected, "never collected"}};
    size_t clauses = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(troubles) && clauses < 2; i++) {
        culprits who = find_culprits(s, troubles[i].test);
        if (who.count == 0)
            continue;
        g_string_append(to, clauses++ ? "; " : "");
        add_names(to, &who);
        g_string_append_printf(to, " %s", troubles[i].words);
        if (who.cells == who.count * who.heaps.count)
            add_heaps(to, s, who.heaps);
        else
            g_string_append_printf(to, " at some sizes from %s to %s",
                                   heap_heading(&s->contests.items[who.heaps.first]),
                                   heap_heading(&s->contests.items[who.heaps.last]));
    }
    if (clauses < 2)
        add_slowest(to, s);
    g_string_append(to, to->len ? "." : "");
}

void add_headlines(table *t, const heap_sweep *s) {
    static void (*const writers[])(GString *, const heap_sweep *) = {add_time, add_mean_heaps,
                                                                     add_pauses, add_bad_news};
    for (size_t i = 0; i < G_N_ELEMENTS(writers); i++) {
        g_autoptr(GString) sentence = g_string_new(NULL);
        writers[i](sentence, s);
        if (sentence->len)
            table_finding(t, sentence->str);
    }
}

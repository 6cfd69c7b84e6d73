/* The findings in words: the machine, the verdict in one heap, and a workload's headlines. */
#include "harness/report/views.h"

enum {
    MOST_NAMED = 3 /* more would not make a short sentence, and the grid has them all */
};

const char *row_names(const row_list *rows, row_test *passes) {
    g_autofree string_list labels = {0};
    EACH_IN(r, *rows)
        if (passes(r))
            LIST_PUSH(labels, r->label);
    return labels.count ? join_names(&labels) : NULL;
}

const char *arrival_rate(double rate) {
    return rate >= 100 ? quantity(UNIT_COUNT, round(rate)) : quantity(UNIT_NUMBER, rate);
}

const char *describe_machine(const machine_record *machine) {
    g_autoptr(GString) line = g_string_new(*machine->cpu ? machine->cpu : "An unknown processor");
    if (machine->cores > 0)
        g_string_append_printf(line, ", %" PRId64 " cores", machine->cores);
    if (machine->usable_cores > 0 && machine->usable_cores != machine->cores)
        g_string_append_printf(line, ", of which it could use %" PRId64, machine->usable_cores);
    g_string_append_printf(line, "; %s; host %.8s; gclab %s, build %.8s; %s %s", machine->kernel,
                           machine->id, machine->version, machine->build, machine->compiler,
                           machine->flags);
    if (g_str_equal(machine->huge_pages, "never"))
        g_string_append(line, "; no huge pages");
    EACH_MEMBER(name, value, machine->environment)
        g_string_append_printf(line, "; %s=%s", name, json_get_string(machine->environment, name));
    EACH_MEMBER(name, value, machine->libraries)
        g_string_append_printf(line, "; %s %.8s", name, json_get_string(machine->libraries, name));
    EACH_MEMBER(name, value, machine->plugins)
        g_string_append_printf(line, "; plug-in %s %.8s", name,
                               json_get_string(machine->plugins, name));
    return intern(line->str);
}

const char *describe_interference(const comparison_set *set) {
    const double least_share = 0.1, least_ns = 1e6; /* less is only a tick of the scheduler */
    size_t runs = 0, charged = 0, preempted = 0;
    EACH_IN(r, set->rows)
        EACH_IN(run, r->ok) {
            double wall = known(run->total_ns), least = fmax(least_share * wall, least_ns);
            charged += wall - known(run->cpu_ns) > least;
            preempted += known(run->preempted_ns) > least;
            runs++;
        }
    if (20 * charged > runs)
        return format_string(
            "%zu of %zu runs were off the processor for over a tenth of their time: "
            "something else is using this machine, or they slept",
            charged, runs);
    return 4 * preempted <= runs
               ? NULL
               : format_string("%zu of %zu runs shared their core with other processes. That time "
                               "is left out, but the caches that those processes emptied can still "
                               "move a ratio by a tenth",
                               preempted, runs);
}

static const char *alone(const row *only, const row_list *rows) {
    return format_string("%s %s", only->label,
                         count_rows(rows, row_was_starved) ? "alone has a time"
                         : only->in->rows.count > 1        ? "alone finished"
                                                           : "finished");
}

/* "a is fastest" or "a and b are fastest, too close to call", among those that pass. */
static const char *winners_of(const comparison *c, row_test *passes) {
    const row *best = fastest_row(c, passes);
    if (!best)
        return count_rows(&c->rows, row_was_starved) ? "none has a time"
               : c->sample->tracing_only             ? "no collector traced it"
                                                     : "no collector finished";
    g_autofree string_list close = {0};
    bool has_rival = false, judged = true, noisy = false;
    LIST_PUSH(close, best->label);
    EACH_IN(r, c->rows) {
        if (r == best || !passes(r) || !row_is_ranked(r))
            continue;
        standing place = standing_against(r, best);
        has_rival = true;
        judged &=
            estimate_has_interval(row_ratio(r, best, MEASURE_TIME)) || row_has_minority_pages(r);
        noisy |= place == STANDING_UNCERTAIN;
        if (place == STANDING_LEADS)
            LIST_PUSH(close, r->label);
    }
    if (!has_rival)
        return alone(best, &c->rows);
    if (judged && close.count > 1)
        return format_string("%s %s fastest, too close to call", join_names(&close),
                             noisy ? "look" : "are");
    return format_string("%s %s fastest", best->label, noisy || !judged ? "looks" : "is");
}

static bool lacks_interval(const row *r) {
    bool is_aside = row_has_minority_pages(r) && r != r->in->fastest;
    return row_is_ranked(r) && !estimate_has_interval(r->time) && !is_aside;
}

static bool is_uncertain(const row *r) {
    return r->place == STANDING_UNCERTAIN;
}

/* An aside to end a sentence on the fastest, or "". */
static const char *uncertainty_of(const row_list *rows) {
    return count_rows(rows, lacks_interval) ? " (too few runs to be sure)"
           : count_rows(rows, is_uncertain) ? " (the times are too noisy to be sure)"
                                            : "";
}

/* The flags that give a run the row's heap, as in "--heap 60M --grow 2x". */
static const char *heap_flags(const row *r) {
    const run_record *run = row_run(r);
    return format_string("--heap %s%s%s", exact_size((uint64_t)run->heap_bytes),
                         *run->grow ? " --grow " : "", run->grow);
}

const char *at_slowdown(const comparison *c) {
    return c->slowdown == 1 ? "" : format_string(" at a slowdown of %g", c->slowdown);
}

/* Its limits on pauses and latency, with any slowdown; "" if it has none. */
static const char *time_limits(const comparison *c, bool as_heading) {
    g_autofree string_list limits = {0};
    const char *pause = round_quantity(UNIT_NS, (double)c->pause_limit_ns);
    const char *latency = round_quantity(UNIT_NS, (double)c->latency_limit_ns);
    if (c->pause_limit_ns)
        LIST_PUSH(limits,
                  format_string(as_heading ? ", pauses up to %s" : "the %s pause limit", pause));
    const char *rate = !(c->request_rate > 0)
                           ? ""
                           : format_string(" at %s%s requests a second",
                                           has_own_rate(c->sample) ? "" : "the default of ",
                                           arrival_rate(c->request_rate));
    if (c->latency_limit_ns)
        LIST_PUSH(limits,
                  format_string(as_heading ? ", latency up to %s%s" : "the %s latency limit%s",
                                latency, rate));
    return limits.count ? format_string("%s%s", join_strings(&limits, as_heading ? "" : " and "),
                                        at_slowdown(c))
                        : "";
}

const char *verdict_summary(const comparison *c) {
    if (!c->has_verdict)
        return NULL;
    g_autoptr(GString) to = g_string_new(NULL);
    size_t fitting = count_rows(&c->rows, row_fits);
    const char *untested = row_names(&c->rows, row_is_untested);
    g_string_printf(to, "Verdict for %s%s: ", c->title, time_limits(c, true));
    if (fitting > 1)
        g_string_append_printf(to, "%s fit; %s%s.", row_names(&c->rows, row_fits),
                               winners_of(c, row_fits), uncertainty_of(&c->rows));
    else if (fitting)
        g_string_append_printf(to, "%s fits%s.", row_names(&c->rows, row_fits),
                               count_rows(&c->rows, lacks_interval) ? uncertainty_of(&c->rows)
                                                                    : "");
    else
        g_string_append(to, untested ? "no collector was shown to fit." : "no collector fits.");
    const row *best = fastest_row(c, row_fits);
    if (best && c->sample->memory_bytes != ABSENT)
        g_string_append_printf(to, " Use %s, with %s.", best->label, heap_flags(best));
    if (untested)
        g_string_append_printf(to, " Not tested: %s.", untested);
    return intern(to->str);
}

const char *verdict_reason(const row *r) {
    if (!row_fits(r))
        return r->why_not;
    g_autofree string_list parts = {0};
    if (r->in->sample->memory_bytes != ABSENT)
        LIST_PUSH(parts, heap_flags(r));
    if (r->in->latency_limit_ns)
        LIST_PUSH(parts, format_string("longest latency %s%s", human_time(longest_latency(r)),
                                       source_of_latency(r)));
    if (r->in->pause_limit_ns && longest_pause(r) > 0)
        LIST_PUSH(parts, format_string("longest pause %s%s", human_time(longest_pause(r)),
                                       source_of_pause(r)));
    else if (row_never_collected(r) && !r->in->latency_limit_ns)
        LIST_PUSH(parts, "it never had to collect");
    if (memory_outside(r) > 0)
        LIST_PUSH(parts, format_string("set %s aside for use outside the heap",
                                       human_size(memory_outside(r))));
    return join_strings(&parts, "; ");
}

/* Some of a sweep's heaps, by their places in it. */
typedef struct {
    size_t count, first, last;
} heap_set;

static void include(heap_set *heaps, size_t h) {
    heaps->first = heaps->count++ ? heaps->first : h;
    heaps->last = h;
}

static const char *range_of(const heap_sweep *s, heap_set heaps) {
    return format_string(" from %s to %s", s->comparisons.items[heaps.first]->heading,
                         s->comparisons.items[heaps.last]->heading);
}

static const char *at_its_heap(const comparison *c) {
    return c->sweep->comparisons.count > 1 ? format_string(" at %s", c->heading) : "";
}

static const char *at_heaps(const heap_sweep *s, heap_set heaps) {
    if (heaps.count == 1)
        return at_its_heap(s->comparisons.items[heaps.first]);
    if (heaps.count == s->comparisons.count)
        return " at every size";
    if (heaps.count == heaps.last - heaps.first + 1)
        return range_of(s, heaps);
    return format_string(" at %zu of %zu sizes", heaps.count, s->comparisons.count);
}

/* The collectors of which something is true in some heap, and those heaps. */
typedef struct {
    size_t count, rows;
    const char *names;
    heap_set heaps;
} subjects;

static subjects find_subjects(const comparison_list *comparisons, row_test *passes) {
    subjects found = {0};
    g_autofree string_list passed = {0}, labels = {0};
    for (size_t h = 0; h < comparisons->count; h++) {
        size_t before = passed.count;
        EACH_IN(r, comparisons->items[h]->rows)
            if (passes(r))
                LIST_PUSH(passed, r->collector);
        if (passed.count > before)
            include(&found.heaps, h);
    }
    g_autofree row_list collectors = collectors_in(comparisons);
    EACH_IN(named, collectors)
        if (has_string(&passed, named->collector))
            LIST_PUSH(labels, named->label);
    found.count = labels.count;
    found.rows = passed.count;
    found.names = labels.count > MOST_NAMED ? format_string("%zu collectors", labels.count)
                                            : join_names(&labels);
    return found;
}

typedef struct {
    const row *named;
    heap_set heaps;
    size_t wins;
    bool is_close; /* in one of those heaps, it is not alone in the lead */
} leader;

/* The collector that is fastest in the most heaps, among those in which `rival` does not lead. */
static leader find_leader(const heap_sweep *s, const row *rival) {
    leader best = {0};
    g_autofree row_list collectors = collectors_in(&s->comparisons);
    EACH_IN(named, collectors) {
        leader own = {.named = named};
        for (size_t h = 0; h < s->comparisons.count; h++) {
            const comparison *c = s->comparisons.items[h];
            const row *r = find_row(c, named->collector);
            if (!row_leads(r) || (rival && row_leads(find_row(c, rival->collector))))
                continue;
            include(&own.heaps, h);
            own.wins += r == c->fastest;
            own.is_close |= count_rows(&c->rows, row_leads) > 1;
        }
        if (own.wins > best.wins || (own.wins == best.wins && own.heaps.count > best.heaps.count))
            best = own;
    }
    return best;
}

static const char *who_is_fastest(const heap_sweep *s) {
    const comparison *c = s->comparisons.items[0];
    size_t leaders = count_rows(&c->rows, row_leads);
    leader first = find_leader(s, NULL), second = find_leader(s, first.named);
    if (!first.named)
        return count_rows(&s->rows, row_was_starved) ? "No collector has a time"
               : c->sample->tracing_only             ? "No collector traced it"
                                                     : "No collector finished";
    if (s->comparisons.count == 1 && leaders <= MOST_NAMED)
        return winners_of(c, row_finished);
    if (find_subjects(&s->comparisons, row_is_ranked).count == 1)
        return format_string("%s%s", alone(first.named, &s->rows), at_heaps(s, first.heaps));
    const char *rest =
        s->comparisons.count == 1 ? format_string(" with %zu others", leaders - 1)
        : second.named ? format_string(", and %s%s", second.named->label, at_heaps(s, second.heaps))
                       : "";
    return format_string("%s %s fastest%s%s%s", first.named->label,
                         *uncertainty_of(&s->rows) ? "looks" : "is",
                         first.is_close || second.is_close ? ", or too close to call," : "",
                         at_heaps(s, first.heaps), rest);
}

/* The ranked row with the least of a measure, or the most if `sign` is -1; or NULL. */
static const row *extreme(const comparison *c, measure what, double sign) {
    const row *found = NULL;
    double lowest = INFINITY;
    EACH_IN(r, c->rows) {
        double value = row_is_ranked(r) ? sign * row_median(r, what).value : NAN;
        found = value < lowest ? r : found;
        lowest = fmin(lowest, value);
    }
    return found;
}

/* A heap that grows can buy its speed with memory. */
static void add_mean_heaps(table *t, const comparison *c) {
    const row *least = extreme(c, MEASURE_MEAN_HEAP, 1);
    if (least && c->fastest && least != c->fastest && *least->typical->grow)
        table_finding(t, "The heaps differ: %s takes %s on average, and %s only %s.",
                      c->fastest->label,
                      human_size(row_median(c->fastest, MEASURE_MEAN_HEAP).value), least->label,
                      human_size(row_median(least, MEASURE_MEAN_HEAP).value));
}

/* Of what shows best how long the program, or its clients, may have to wait. */
static void add_range_of_waits(table *t, const comparison *c) {
    bool has_few = c->fastest && is_from_too_few(&c->fastest->typical->head, MEASURE_LATENCY_P999);
    measure what = !(c->request_rate > 0) ? MEASURE_PAUSE_MAX
                   : has_few              ? MEASURE_LATENCY_MAX
                                          : MEASURE_LATENCY_P999;
    const row *least = extreme(c, what, 1), *most = extreme(c, what, -1);
    if (least && most && least != most)
        table_finding(t, "The %s%s runs from %s (%s) to %s (%s).", measures[what].name,
                      at_its_heap(c), human_time(row_median(least, what).value), least->label,
                      human_time(row_median(most, what).value), most->label);
}

static void add_verdict(table *t, const heap_sweep *s, const comparison *c) {
    /* Heaps that other commands ran may have had another limit, or none, which everything fits. */
    g_autofree comparison_list judged = {0};
    EACH_IN(other, s->comparisons)
        if (other->pause_limit_ns == c->pause_limit_ns &&
            other->latency_limit_ns == c->latency_limit_ns && other->has_verdict &&
            other->slowdown == c->slowdown)
            LIST_PUSH(judged, other);
    subjects fitting = find_subjects(&judged, row_fits);
    bool has_memory = c->sample->memory_bytes != ABSENT, is_swept = s->comparisons.count > 1;
    g_autoptr(GString) to = g_string_new(fitting.count ? fitting.names : "No collector");
    subjects untested = find_subjects(&judged, row_is_untested);
    const char *limits = time_limits(c, false);
    g_string_append_printf(to, " %s %s%s%s",
                           fitting.count > 1                  ? "fit"
                           : !fitting.count && untested.count ? "was shown to fit"
                                                              : "fits",
                           has_memory ? "the memory" : "", has_memory && *limits ? " and " : "",
                           limits);
    const row *best = fastest_row(c, row_fits), *nearest = NULL;
    EACH_IN(r, c->rows)
        if (row_is_ranked(r) && !row_is_untested(r) &&
            longest_pause(r) < (nearest ? longest_pause(nearest) : INFINITY))
            nearest = r;
    if (best && is_swept && fitting.count > 1)
        g_string_append_printf(to, " at some size, and %s does in as little as %s", best->label,
                               c->heap_name);
    else if (best && is_swept)
        g_string_append_printf(to, ", in as little as %s", c->heap_name);
    else if (best && fitting.count > 1)
        g_string_append_printf(to, ", and of those %s took least time", best->label);
    else if (!fitting.count && nearest && c->pause_limit_ns)
        g_string_append_printf(to, ", and %s pauses least, for %s", nearest->label,
                               human_time(longest_pause(nearest)));
    if (best && has_memory)
        g_string_append_printf(to, ", with %s", heap_flags(best));
    if (untested.count)
        g_string_append_printf(
            to, "; %s %s not tested%s", untested.names, untested.count > 1 ? "were" : "was",
            untested.rows < MIN(untested.count * judged.count, s->rows.count) ? " at some sizes"
                                                                              : "");
    table_finding(t, "%s.", to->str);
}

static bool went_wrong(const row *r) {
    return r->failure && outcome_is_fault(r->failure->outcome);
}

/* A note says which cannot run the program, and no size would help those. */
static bool gave_up(const row *r) {
    return r->failure && !went_wrong(r) && r->failure->outcome != OUTCOME_UNSUPPORTED;
}

/* The two gravest things that there are to say. */
static void add_bad_news(table *t, const heap_sweep *s) {
    static const struct {
        row_test *test;
        const char *words;
    } troubles[] = {{went_wrong, "crashed or went wrong"},
                    {row_is_overloaded, "could not keep up with the requests"},
                    {gave_up, "did not finish"},
                    {row_was_starved, "lacked cores for threads"},
                    {row_never_collected, "never collected"}};
    g_autofree string_list clauses = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(troubles) && clauses.count < 2; i++) {
        subjects who = find_subjects(&s->comparisons, troubles[i].test);
        const char *where = who.rows == who.count * who.heaps.count
                                ? at_heaps(s, who.heaps)
                                : format_string(" at some sizes%s", range_of(s, who.heaps));
        if (who.count)
            LIST_PUSH(clauses, format_string("%s %s%s", who.names, troubles[i].words, where));
    }
    const row *slowest = NULL;
    EACH_IN(r, s->rows)
        if (r->place == STANDING_BEHIND && r->over_best > (slowest ? slowest->over_best : 1))
            slowest = r;
    if (slowest && clauses.count < 2)
        LIST_PUSH(clauses, format_string("%s takes %s times as long as the best%s", slowest->label,
                                         quantity(UNIT_NUMBER, slowest->over_best),
                                         at_its_heap(slowest->in)));
    if (clauses.count)
        table_finding(t, "%s.", join_strings(&clauses, "; "));
}

/* The smallest heap in which some collector fits, or else the largest. */
static const comparison *tightest_fit(const heap_sweep *s) {
    EACH_IN(c, s->comparisons)
        if (c->has_verdict && count_rows(&c->rows, row_fits))
            return c;
    return s->comparisons.items[s->comparisons.count - 1];
}

void add_headlines(table *t, const heap_sweep *s) {
    table_finding(t, "%s%s.", who_is_fastest(s), uncertainty_of(&s->rows));
    add_mean_heaps(t, s->focus);
    if (tightest_fit(s)->has_verdict)
        add_verdict(t, s, tightest_fit(s));
    else
        add_range_of_waits(t, s->focus);
    add_bad_news(t, s);
}

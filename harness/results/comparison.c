/* Sorting runs into heap sweeps and contests, in the order in which they were asked for. */
#include "harness/results/comparison.h"

#include "harness/results/label.h"
#include "harness/results/variants.h"
#include "harness/results/verdict.h"

typedef struct {
    size_t command; /* commands are numbered as they first appear */
    const run_record *run;
    size_t i;
} ranked_run;

static int compare_integers(int64_t a, int64_t b) {
    return (a > b) - (a < b);
}

static int by_plan(const void *left, const void *right) {
    const ranked_run *a = left, *b = right;
    if (a->command != b->command)
        return a->command < b->command ? -1 : 1;
    int order = compare_integers(a->run->position, b->run->position);
    return order ? order : compare_integers((int64_t)a->i, (int64_t)b->i);
}

/* Runs are saved in their shuffled order; a reader expects the order of the command line. */
static ranked_run *in_plan_order(run_record **runs, size_t count) {
    ranked_run *ranked = must_alloc(count, sizeof *ranked);
    LIST(uint64_t) commands = {0};
    for (size_t i = 0; i < count; i++) {
        uint64_t hash = hash_string(0, runs[i]->command);
        size_t number = 0;
        while (number < commands.count && commands.items[number] != hash)
            number++;
        if (number == commands.count)
            LIST_PUSH(commands, hash);
        ranked[i] = (ranked_run){number, runs[i], i};
    }
    free(commands.items);
    qsort(ranked, count, sizeof *ranked, by_plan);
    return ranked;
}

static size_t machine_number(comparison *c, const machine_record *machine) {
    uint64_t key = host_key(machine);
    for (size_t i = 0; i < c->machines.count; i++)
        if (host_key(c->machines.items[i]) == key)
            return i + 1;
    LIST_PUSH(c->machines, machine);
    return c->machines.count;
}

static heap_sweep *sweep_of(comparison *c, const run_record *run) {
    run_record any_heap = *run;
    any_heap.heap_bytes = 0;
    any_heap.memory_bytes = MIN(run->memory_bytes, 0);
    uint64_t key = run_setting_key(&any_heap);
    for (size_t i = c->sweeps.count; i-- > 0;)
        if (c->sweeps.items[i].key == key)
            return &c->sweeps.items[i];
    LIST_PUSH(c->sweeps,
              (heap_sweep){.sample = run, .key = key, .machine = machine_number(c, &run->machine)});
    return &c->sweeps.items[c->sweeps.count - 1];
}

static contest *contest_of(heap_sweep *s, const run_record *run) {
    for (size_t i = s->contests.count; i-- > 0;)
        if (run_given_bytes(s->contests.items[i].sample) == run_given_bytes(run))
            return &s->contests.items[i];
    LIST_PUSH(s->contests, (contest){.sample = run});
    return &s->contests.items[s->contests.count - 1];
}

uint64_t conditions_key(const run_record *run) {
    g_autoptr(GString) conditions = g_string_new(NULL);
    text_add_conditions(conditions, &run->head);
    uint64_t key = hash_string(hash_string(0, conditions->str), run->ballast_hash);
    return key;
}

static int by_heap(const void *a, const void *b) {
    return compare_integers(run_given_bytes(((const contest *)a)->sample),
                            run_given_bytes(((const contest *)b)->sample));
}

static bool input_has_changed(const comparison *c, const run_record *run) {
    for (size_t i = 0; *run->input_hash && i < c->sweeps.count; i++) {
        const run_record *other = c->sweeps.items[i].sample;
        if (g_str_equal(other->workload, run->workload) &&
            !g_str_equal(other->input_hash, run->input_hash))
            return true;
    }
    return false;
}

static bool ballast_has_changed(const comparison *c, const run_record *run) {
    for (size_t i = 0; i < c->sweeps.count; i++) {
        const run_record *other = c->sweeps.items[i].sample;
        if (g_str_equal(other->ballast_file, run->ballast_file) &&
            !g_str_equal(other->ballast_hash, run->ballast_hash))
            return true;
    }
    return false;
}

static const char *sweep_title(const comparison *c, const heap_sweep *s) {
    g_autoptr(GString) title = g_string_new(NULL);
    g_string_append(title, s->sample->workload);
    text_add_conditions(title, &s->sample->head);
    if (input_has_changed(c, s->sample))
        g_string_append_printf(title, ", contents %.8s", s->sample->input_hash);
    if (ballast_has_changed(c, s->sample))
        g_string_append_printf(title, ", ballast contents %.8s", s->sample->ballast_hash);
    if (c->machines.count > 1)
        g_string_append_printf(title, ", machine %zu", s->machine);
    return g_intern_string(title->str);
}

static const char *heap_name(const run_record *run) {
    const char *size = quantity(UNIT_BYTES, (double)run_given_bytes(run));
    return run->heap_multiple > 0
               ? format_string("%s (%sx)", size, round_quantity(UNIT_NUMBER, true_multiple(run)))
               : g_intern_string(size);
}

const char *heap_heading(const contest *k) {
    if (!(k->sample->heap_multiple > 0))
        return quantity(UNIT_BYTES, (double)run_given_bytes(k->sample));
    return format_string("%sx", round_quantity(UNIT_NUMBER, true_multiple(k->sample)));
}

bool marked_no_requests(const record_list *records) {
    run_record **runs = (run_record **)records->items;
    size_t count = records->count;
    bool finished = false, marked = false;
    for (size_t i = 0; i < count; i++) {
        finished |= runs[i]->outcome == OUTCOME_OK;
        marked |= runs[i]->requests > 0;
    }
    return finished && !marked;
}

/* A rate that had no effect is no condition of the runs. */
static void forget_unused_rate(run_record **runs, size_t count) {
    if (marked_no_requests(&(record_list){(any_record **)runs, count, 0}))
        for (size_t i = 0; i < count; i++)
            runs[i]->request_rate = NAN;
}

comparison compare_runs(const record_list *records, const report_options *options) {
    g_autofree record_list own = records_of_type(records, &run_type);
    run_record **runs = (run_record **)own.items;
    size_t count = own.count;
    static const report_options as_recorded = {0};
    comparison c = {.baseline = options ? options->baseline : NULL};
    forget_unused_rate(runs, count);
    name_variants(&own);
    ranked_run *ranked = in_plan_order(runs, count);
    for (size_t i = 0; i < count; i++)
        contest_add(contest_of(sweep_of(&c, ranked[i].run), ranked[i].run), ranked[i].run);
    free(ranked);

    for (size_t i = 0; i < c.sweeps.count; i++) {
        heap_sweep *s = &c.sweeps.items[i];
        s->title = sweep_title(&c, s);
        qsort(s->contests.items, s->contests.count, sizeof *s->contests.items, by_heap);
        for (size_t h = 0; h < s->contests.count; h++) {
            contest *k = &s->contests.items[h];
            k->workload_title = s->title;
            k->heap_name = heap_name(k->sample);
            k->title = format_string("%s, %s %s%s", s->title, given_as(k->sample),
                                     *k->sample->grow ? "up to " : "", k->heap_name);
            contest_summarise(k, options ? options : &as_recorded);
            judge_contest(k);
            LIST_PUSH(c.contests, k);
        }
    }
    return c;
}

contest_list sweep_contests(const comparison *c, const heap_sweep *of) {
    size_t first = 0;
    while (c->contests.items[first] != of->contests.items)
        first++;
    return (contest_list){c->contests.items + first, of->contests.count, 0};
}

entry_list sweep_collectors(const heap_sweep *of) {
    entry_list found = {0};
    for (size_t h = 0; h < of->contests.count; h++)
        for (size_t i = 0; i < of->contests.items[h].entries.count; i++) {
            const entry *e = &of->contests.items[h].entries.items[i];
            size_t n = 0;
            while (n < found.count && !g_str_equal(found.items[n]->collector, e->collector))
                n++;
            if (n == found.count)
                LIST_PUSH(found, e);
        }
    return found;
}

const contest *sweep_focus(const heap_sweep *of) {
    const contest *focus = &of->contests.items[of->contests.count - 1];
    size_t most = 0;
    for (size_t h = 0; h < of->contests.count; h++) {
        const contest *k = &of->contests.items[h];
        size_t finished = 0;
        for (size_t i = 0; i < k->entries.count; i++)
            finished += entry_finished(&k->entries.items[i]) &&
                        !entry_never_collected(&k->entries.items[i]);
        if (finished > most) {
            most = finished;
            focus = k;
        }
    }
    return focus;
}

void comparison_free(comparison *c) {
    for (size_t i = 0; i < c->sweeps.count; i++) {
        heap_sweep *s = &c->sweeps.items[i];
        for (size_t h = 0; h < s->contests.count; h++)
            contest_free(&s->contests.items[h]);
        free(s->contests.items);
    }
    free(c->sweeps.items);
    free(c->machines.items);
    free(c->contests.items);
}

const contest *tightest_fit(const heap_sweep *of) {
    for (size_t h = 0; h < of->contests.count; h++) {
        const contest *k = &of->contests.items[h];
        for (size_t i = 0; k->has_verdict && i < k->entries.count; i++)
            if (entry_fits(&k->entries.items[i]))
                return k;
    }
    return &of->contests.items[of->contests.count - 1];
}

size_t count_disturbed_runs(const comparison *c, size_t *runs) {
    const double least_share = 0.1,
                 least_ns = 1e6; /* less is no more than one tick of the scheduler */
    size_t disturbed = 0;
    for (size_t n = 0; n < c->contests.count; n++)
        for (size_t i = 0; i < c->contests.items[n]->entries.count; i++) {
            const repeats *ok = &c->contests.items[n]->entries.items[i].ok;
            for (size_t r = 0; r < ok->count; r++, ++*runs) {
                double wall = known(ok->items[r]->total_ns),
                       away = wall - known(ok->items[r]->cpu_ns);
                disturbed += away > least_share * wall && away > least_ns;
            }
        }
    return disturbed;
}

/* Sorting runs into heap sweeps and comparisons, in the order in which they were asked for. */
#include "harness/results/comparison_set.h"

#include "harness/results/rates.h"

static const run_record *first_run(const record_group *group) {
    return AS_RECORD(run, group->records.items[0]);
}

static uint64_t command_key(const any_record *record) {
    return hash_string(0, record->command);
}

static uint64_t position_key(const any_record *record) {
    return (uint64_t)AS_RECORD(run, record)->position;
}

static uint64_t sweep_key(const any_record *record) {
    run_record any_heap = *AS_RECORD(run, record);
    any_heap.heap_bytes = 0;
    any_heap.memory_bytes = MIN(any_heap.memory_bytes, 0);
    return run_setting_key(&any_heap);
}

static uint64_t trial_key(const any_record *record) {
    return hash_string(0, AS_RECORD(trial, record)->run);
}

static uint64_t heap_key(const any_record *record) {
    return (uint64_t)run_given_bytes(AS_RECORD(run, record));
}

static int by_position(const void *a, const void *b) {
    return ORDER_OF(first_run(a)->position, first_run(b)->position);
}

static int by_heap(const void *a, const void *b) {
    return ORDER_OF(run_given_bytes(first_run(a)), run_given_bytes(first_run(b)));
}

/* Runs are saved in their shuffled order; a reader expects the order of the command line. */
static void put_in_plan_order(record_list *runs) {
    g_auto(record_groups) commands = group_by(runs, command_key);
    runs->count = 0;
    EACH(command, commands) {
        g_auto(record_groups) jobs = group_by(&command->records, position_key);
        qsort(jobs.items, jobs.count, sizeof *jobs.items, by_position);
        EACH(job, jobs)
            EACH_IN(run, job->records)
                LIST_PUSH(*runs, run);
    }
}

/* It says as much as tells this sweep from the others. */
static const char *sweep_title(const comparison_set *set, const heap_sweep *s) {
    const run_record *run = s->sample;
    bool input_changed = false, ballast_changed = false, unit_changed = false;
    EACH_IN(other, set->sweeps) {
        input_changed |= *run->input_hash && g_str_equal(other->sample->workload, run->workload) &&
                         !g_str_equal(other->sample->input_hash, run->input_hash);
        ballast_changed |= g_str_equal(other->sample->ballast_file, run->ballast_file) &&
                           !g_str_equal(other->sample->ballast_hash, run->ballast_hash);
        unit_changed |= other->machine == s->machine &&
                        g_str_equal(other->sample->workload, run->workload) &&
                        (other->sample->xmin.bytes != run->xmin.bytes ||
                         !g_str_equal(other->sample->xmin.collector, run->xmin.collector));
    }
    const char *title = format_string("%s%s", run->workload, conditions_of(&run->head));
    if (input_changed)
        title = format_string("%s, contents %.8s", title, run->input_hash);
    if (ballast_changed)
        title = format_string("%s, ballast contents %.8s", title, run->ballast_hash);
    asked_size size = asked_size_of(&run->head);
    if (unit_changed && *size.least_of)
        title = format_string("%s, %s at %s", title, unit_name(size), human_size(size.unit_bytes));
    return set->machines.count > 1 ? format_string("%s, machine %zu", title, s->machine) : title;
}

static bool shows_its_collector(const row *r) {
    return row_finished(r) && !row_never_collected(r);
}

static void fill_sweep(comparison_set *set, heap_sweep *s, const record_list *runs,
                       const report_options *options, GHashTable *trials) {
    s->title = sweep_title(set, s);
    settle_rate(runs);
    g_auto(record_groups) heaps = group_by(runs, heap_key);
    qsort(heaps.items, heaps.count, sizeof *heaps.items, by_heap);
    size_t most = 0;
    EACH(heap, heaps) {
        comparison *c = comparison_new(&heap->records, heaps.count > 1, options);
        c->sweep = s;
        c->title = format_string("%s, %s %s%s", s->title, given_as(c->sample),
                                 *c->sample->grow ? "up to " : "", c->heap_name);
        LIST_PUSH(s->comparisons, c);
        LIST_PUSH(set->comparisons, c);
        EACH_IN(r, c->rows) {
            LIST_PUSH(s->rows, r);
            LIST_PUSH(set->rows, r);
        }
        size_t finished = count_rows(&c->rows, shows_its_collector);
        if (finished > most || most == 0 || (finished == most && is_cramped(s->focus->size)))
            s->focus = c;
        most = MAX(most, finished);
    }
    estimate_times(&s->comparisons, s->focus);
    EACH_IN(r, s->rows)
        if (r->in->has_verdict)
            judge_row(r, trials);
}

bool marked_no_requests(const record_list *records) {
    g_autofree record_list runs = records_of_type(records, &run_type);
    bool finished = false, marked = false;
    EACH_IN(record, runs) {
        finished |= record->outcome == OUTCOME_OK;
        marked |= AS_RECORD(run, record)->requests > 0;
    }
    return finished && !marked;
}

comparison_set compare_runs(const record_list *records, const report_options *options) {
    report_options asked = options ? *options : (report_options){0};
    comparison_set set = {.baseline = asked.baseline, .command_line = asked.command_line};
    g_autofree record_list runs = records_of_type(records, &run_type);
    if (marked_no_requests(&runs)) /* a rate that had no effect is no condition of the runs */
        EACH_IN(record, runs)
            ((run_record *)record)->request_rate = NAN;
    name_variants(&runs);
    put_in_plan_order(&runs);

    g_auto(record_groups) workloads = group_by(&runs, sweep_key);
    g_autoptr(GHashTable) hosts = g_hash_table_new(NULL, NULL);
    EACH(workload, workloads) {
        heap_sweep *s = must_alloc(1, sizeof *s);
        s->sample = first_run(workload);
        s->machine = number_of(hosts, host_key(&s->sample->machine)) + 1;
        if (s->machine > set.machines.count)
            LIST_PUSH(set.machines, &s->sample->machine);
        LIST_PUSH(set.sweeps, s);
    }
    g_autofree record_list tried = records_of_type(records, &trial_type);
    g_auto(record_groups) by_run = group_by(&tried, trial_key);
    g_autoptr(GHashTable) trials = g_hash_table_new(g_str_hash, g_str_equal);
    EACH(group, by_run)
        g_hash_table_insert(trials, (char *)AS_RECORD(trial, group->records.items[0])->run,
                            &group->records);
    for (size_t i = 0; i < set.sweeps.count; i++)
        fill_sweep(&set, set.sweeps.items[i], &workloads.items[i].records, &asked, trials);
    set.suites = find_suites(&set);
    return set;
}

void comparison_set_free(comparison_set *set) {
    EACH(u, set->suites)
        suite_free(u);
    EACH_IN(c, set->comparisons)
        comparison_free(c);
    EACH_IN(s, set->sweeps) {
        free(s->comparisons.items);
        free(s->rows.items);
        free(s);
    }
    free(set->sweeps.items);
    free(set->comparisons.items);
    free(set->rows.items);
    free(set->suites.items);
    free(set->machines.items);
}

static bool pauses_are_at_hand(const run_record *run) {
    return run->pause_ns.count == 0 ||
           (*run->pauses_file && path_exists(path_join(run->folder, run->pauses_file)));
}

unread_pauses read_pauses(comparison_set *set) {
    unread_pauses unread = {0};
    problem why;
    EACH_IN(r, set->rows) {
        EACH_IN(run, r->ok)
            if (run != r->typical && pauses_are_cut_short(run) && unread.damaged++ == 0)
                bad_input(&unread.first_damage, "%s/%s is cut short", run->folder,
                          run->pauses_file);
        if (row_is_unmeasured(r))
            continue;
        if (r->typical && !pauses_are_at_hand(r->typical))
            unread.missing++;
        else if (r->typical && !read_pause_curves(r->typical, &r->curves, &why) &&
                 unread.damaged++ == 0)
            unread.first_damage = why;
    }
    return unread;
}

row_list collectors_in(const comparison_list *comparisons) {
    row_list found = {0};
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    EACH_IN(c, *comparisons)
        EACH_IN(r, c->rows)
            if (g_hash_table_add(seen, (char *)r->collector))
                LIST_PUSH(found, r);
    return found;
}

uint64_t conditions_key(const run_record *run) {
    return hash_string(hash_string(0, conditions_of(&run->head)), run->ballast_hash);
}

uint64_t heap_request_key(const comparison *c) {
    return asked_size_key(c->size);
}

const char *heap_request_name(const comparison *c) {
    return format_string("%s %s", c->size.what, asked_size_name(c->size));
}

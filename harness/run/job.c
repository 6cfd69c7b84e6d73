#include "harness/run/job.h"

#include "harness/results/groups.h"
#include "harness/run/catalogue.h"
#include "harness/store/rates.h"
#include "harness/store/store.h"

#define ADVICE "Use another --out; `gclab report` can show two folders side by side"

static struct {
    const char *folder;
    string_list files_read;
    record_list all;
    GHashTable *by_job; /* of record_list */
    size_t losses;
} results;

static record_list *list_of_job(const record_type *type, uint64_t key) {
    if (!results.by_job)
        results.by_job = g_hash_table_new(NULL, NULL);
    void *place = GSIZE_TO_POINTER(hash_string(key, type->name));
    if (!g_hash_table_contains(results.by_job, place))
        g_hash_table_insert(results.by_job, place, g_new0(record_list, 1));
    return g_hash_table_lookup(results.by_job, place);
}

static record_list *list_for(const any_record *record) {
    return list_of_job(record->type, record->type == &run_type ? run_job_key(AS_RECORD(run, record))
                                                               : strtoull(record->id, NULL, 16));
}

const record_list *records_of_job(const record_type *type, uint64_t key) {
    return list_of_job(type, key);
}

size_t count_records(const record_type *type) {
    g_autofree record_list found = records_of_type(&results.all, type);
    return found.count;
}

static bool check_build(const machine_record *saved, const char *folder, problem *why) {
    const machine_record *here = this_machine_record();
    if (!g_str_equal(saved->build, here->build) || !g_str_equal(saved->version, here->version) ||
        !g_str_equal(saved->compiler, here->compiler) || !g_str_equal(saved->flags, here->flags))
        return bad_input(why, "%s holds records from another build of gclab. " ADVICE, folder);
    EACH_MEMBER(name, hash, here->plugins)
        if (json_object_get(saved->plugins, name) &&
            !json_equal(json_object_get(saved->plugins, name), hash))
            return bad_input(why, "%s holds records from another build of %s. " ADVICE, folder,
                             name);
    return true;
}

bool open_results(const char *folder, const record_type *type, problem *why) {
    if (!folder || !add_once(&results.files_read, type->file))
        return true;
    results.folder = folder;
    const char *path = path_join(folder, type->file);
    size_t first = results.all.count;
    if (!results_folder_claim(folder, why) ||
        (is_regular_file(path) && !records_read_one(&results.all, path, why)))
        return false;
    for (size_t i = first; i < results.all.count; i++) {
        any_record *record = results.all.items[i];
        bool is_timed = type == &run_type || type == &minheap_type || type == &xmin_type;
        if (is_timed && !check_build(&record->machine, folder, why))
            return false;
        record_list *own = list_for(record);
        LIST_PUSH(*own, record);
    }
    records_mend(folder, type->file);
    remove_abandoned_files(path_join(folder, "pauses"));
    return true;
}

bool keep_record(any_record *record, problem *why) {
    LIST_PUSH(results.all, record);
    record->folder = results.folder ? results.folder : "";
    if (results.folder && !record_save(record, results.folder, why))
        return false;
    record_list *own = list_for(record);
    LIST_PUSH(*own, record);
    return true;
}

static void remove_from(record_list *records, const any_record *unwanted) {
    size_t kept = 0;
    EACH(record, *records)
        if (*record != unwanted)
            records->items[kept++] = *record;
    records->count = kept;
}

bool discard_runs(const record_list *runs, problem *why) {
    if (!runs_remove(results.folder, runs, why))
        return false;
    EACH_IN(run, *runs)
        remove_from(list_for(run), run);
    return true;
}

/* One that timed out or was starved is no answer, as that may not happen again. */
static any_record *look_up(const job *self) {
    const record_list *saved = list_of_job(self->type, self->key);
    any_record *last = self->key && saved->count ? saved->items[saved->count - 1] : NULL;
    bool lacked_cores = last && last->type == &trial_type && AS_RECORD(trial, last)->starved;
    return last && last->outcome != OUTCOME_TIMEOUT && !lacked_cores ? last : NULL;
}

bool run_job(job *self, problem *why) {
    tell_step(&self->plan);
    self->was_saved = (self->record = look_up(self));
    if (!self->was_saved && !self->measure(self, why)) {
        self->was_lost = why->lost_a_run;
        results.losses += self->was_lost;
        if (self->was_lost)
            tell_words(EVENT_WARNING, "%s under %s: %s", self->plan.workload->spec,
                       self->plan.collector->spec, why->message);
        g_clear_pointer(&self->record, record_free);
        return self->was_lost;
    }
    if (!self->record)
        return true;
    if (self->review)
        self->review(self);
    if (self->key)
        self->record->id = hash_digits(self->key);
    return self->was_saved || keep_record(self->record, why);
}

bool run_jobs(const char *unit, job_list *jobs, record_list *answers, problem *why) {
    bool going = true;
    TELL(EVENT_TASK, jobs->count, unit, .incidental = !answers);
    for (job *next = jobs->items; going && next && next < jobs->items + jobs->count; next++) {
        going = run_job(next, why);
        if (answers && next->record) {
            LIST_PUSH(*answers, next->record);
            TELL(EVENT_RECORD, .record = next->record);
        }
    }
    TELL(EVENT_TASK_END, 0);
    return going;
}

bool check_losses(problem *why) {
    return results.losses == 0 ||
           lost_run(why,
                    "%zu %s lost through no fault of a collector, and not recorded: "
                    "run the same command again",
                    results.losses, results.losses == 1 ? "run was" : "runs were");
}

static const char *or_empty(const char *string) {
    return string ? string : "";
}

void *planned_record(const record_type *type, const run_plan *plan) {
    any_record *record = record_create(type);
    record->workload = plan->workload->spec;
    record->workload_name = plan->workload->name;
    record->input_hash = plan->workload->input_hash;
    record->collector = plan->collector->spec;
    record->collector_name = plan->collector->plain->name;
    record->workload_summary = valid_utf8(or_empty(plan->workload->program->summary));
    record->collector_summary = valid_utf8(plan->collector->plain->summary);
    record->workload_plugin = or_empty(plan->workload->plugin.name);
    record->collector_plugin = or_empty(plan->collector->plugin.name);
    if (*record->collector_plugin)
        record->collector_defaults =
            default_spec(record->collector_name, plan->collector->plain->options);
    record->heap_bytes = (int64_t)plan->heap_bytes;
    record->trigger = plan->conditions.trigger;
    record->ballast_bytes = (int64_t)plan->conditions.ballast.bytes;
    record->ballast_file = valid_utf8(or_empty(plan->conditions.ballast.path));
    record->ballast_hash = or_empty(plan->conditions.ballast.hash);
    record->word_bytes = (int64_t)plan->conditions.word_bytes;
    record->command = or_empty(plan->conditions.command_line);
    describe_this_machine(&record->machine);
    return record;
}

run_record *planned_run(const run_plan *plan) {
    run_record *run = planned_record(&run_type, plan);
    run->tracing_only = plan->workload->program->only_traces;
    run->forced_collections = run->tracing_only ? (int64_t)plan->conditions.collections : ABSENT;
    run->cores = (int64_t)MIN(cores_for(plan), usable_cores());
    run->threads = (int64_t)threads_of(plan->workload);
    run->timing_dependent = depends_on_timing(plan);
    plugin_file plugin = plan->collector->plugin;
    run->fixed_layout = !layout_path(1) || (plugin.path && !plugin.has_layouts);
    run->grow = or_empty(plan->collector->grow);
    run->verify = plan->conditions.verify;
    run->stress = (int64_t)plan->conditions.stress;
    run->timeout_ns = plan->conditions.timeout_ns;
    const char *rates = plan->conditions.rates;
    if (rates && g_strcmp0(rates, own_rate_of(plan->workload)) != 0) {
        run->rates = rates;
        run->request_rate = highest_rate(rates);
    }
    return run;
}

uint64_t job_key(const run_plan *plan, uint64_t question) {
    g_autoptr(run_record) run = planned_run(plan);
    return hash_number(run_job_key(run), question);
}

void fill_record(any_record *record, const execution *ran) {
    problem why;
    if (ran->findings) {
        json_set(ran->findings, "result", ran->result);
        json_set(ran->findings, "observed_collection", ran->observed_collection);
    }
    bool is_sound = record_update(record, ran->findings, &why);
    record->outcome = is_sound ? ran->outcome : OUTCOME_WRONG;
    record->message = is_sound
                          ? ran->message
                          : format_string("the collector's counts make no sense: %s", why.message);
}

bool measure_by_probe(job *self, const char *probe, json_t *question, problem *why) {
    g_auto(execution) ran = {0};
    if (!run_probe(probe, &self->plan, question, &ran, why))
        return false;
    fill_record(self->record = planned_record(self->type, &self->plan), &ran);
    return true;
}

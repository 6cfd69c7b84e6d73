/* The runs that a verdict needs beside the timed ones, which may never have come to the worst. */
#include "harness/probes/probes.h"
#include "harness/run/survey.h"

typedef struct {
    const char *kind;
    const run_record *first; /* of the row's runs */
} trial_request;

typedef int64_t trial_times[RUNS_IN_A_TRIAL];

static int64_t median_time(trial_times times) {
    qsort(times, RUNS_IN_A_TRIAL, sizeof *times, compare_times);
    return times[RUNS_IN_A_TRIAL / 2];
}

/* The longest of a run's waits, or only the one at that place. 0 if there is none. */
static int64_t wait_in(const json_t *waits, int64_t place) {
    int64_t longest = 0;
    for (size_t i = 0; i < json_array_size(waits); i++) {
        const json_t *wait = json_array_get(waits, i);
        if (place == ABSENT || (int64_t)json_number_at(wait, 0) == place)
            longest = MAX(longest, (int64_t)json_number_at(wait, 1));
    }
    return longest;
}

static int64_t median_wait(const execution *runs, const char *name, int64_t place) {
    trial_times times;
    for (size_t i = 0; i < RUNS_IN_A_TRIAL; i++)
        times[i] = wait_in(json_object_get(runs[i].findings, name), place);
    return median_time(times);
}

/* Where the runs are alike, each wait has a median of its own, which an interruption drops out of.
 */
static int64_t longest_wait(const execution *runs, const char *name, bool are_alike) {
    int64_t longest = are_alike ? 0 : median_wait(runs, name, ABSENT);
    for (size_t r = 0; r < RUNS_IN_A_TRIAL; r++) {
        const json_t *waits = json_object_get(runs[r].findings, name);
        if (!waits)
            return ABSENT;
        for (size_t i = 0; are_alike && i < json_array_size(waits); i++)
            longest =
                MAX(longest,
                    median_wait(runs, name, (int64_t)json_number_at(json_array_get(waits, i), 0)));
    }
    return longest;
}

/* The longest pause may come with the most bytes or with the most objects. Each is an alarm just
 * before the allocation that completes it. */
static json_t *question_for(const char *kind, const survey *found) {
    if (g_str_equal(kind, TRIAL_OF_LATENCY))
        return json_pack("{s[I]}", "collect_at", (json_int_t)found->busiest_request_at);
    return json_pack(
        "{s[II] sb}", "collect_at", (json_int_t)MIN(found->peak_at, found->most_objects_at) - 1,
        (json_int_t)MAX(found->peak_at, found->most_objects_at) - 1, "times_calls", true);
}

static bool run_once(const job *self, int64_t round, execution *ran, int64_t *latency_ns,
                     problem *why) {
    trial_record *trial = (trial_record *)self->record;
    const survey *found = survey_peak_live(&self->plan, why);
    for (int attempts = ATTEMPTS_AT_A_RUN; found && attempts > 0; attempts--) {
        g_autoptr(run_record) run = planned_run(&self->plan);
        number_run(run, round, ABSENT);
        run->core = keep_to_cores((size_t)run->cores);
        json_t *question = question_for(trial->kind, found);
        execution_clear(ran);
        if (!time_by_probe("trial", &self->plan, question, run, ran, why))
            return false;
        check_agreement(&self->plan, run->result, run->observed_collection, &run->head);
        trial->outcome = run->outcome;
        trial->message = run->message;
        *latency_ns = run->latency_ns.max;
        if (!(trial->starved = was_starved(run, ran)))
            break;
    }
    return found;
}

static bool collect_whole_heap(job *self, problem *why) {
    trial_record *trial = (trial_record *)self->record;
    execution runs[RUNS_IN_A_TRIAL] = {0};
    trial_times latencies;
    bool going = true, is_sound = true;
    for (int64_t i = 0; is_sound && i < RUNS_IN_A_TRIAL; i++) {
        going = run_once(self, i + 1, &runs[i], &latencies[i], why);
        is_sound = going && trial->outcome == OUTCOME_OK && !trial->starved;
    }
    bool are_alike = !depends_on_timing(&self->plan),
         is_of_pauses = g_str_equal(trial->kind, TRIAL_OF_PAUSES);
    if (is_sound) {
        trial->whole_pause_ns = longest_wait(runs, "whole_pauses", are_alike);
        trial->stall_ns = is_of_pauses ? longest_wait(runs, "stalls", are_alike) : ABSENT;
        trial->latency_ns = is_of_pauses ? ABSENT : median_time(latencies);
    }
    for (size_t i = 0; i < RUNS_IN_A_TRIAL; i++)
        execution_clear(&runs[i]);
    return going;
}

static bool try_margin(job *self, problem *why) {
    g_autoptr(run_record) run = run_with_margin(self->plan, &(slow_run_cutoff){0}, why);
    if (run) {
        self->record->heap_bytes = run->heap_bytes;
        self->record->outcome = run->outcome;
        self->record->message = run->message;
    }
    return run;
}

static bool measure_trial(job *self, problem *why) {
    const trial_request *asked = self->context;
    trial_record *trial = planned_record(&trial_type, &self->plan);
    self->record = &trial->head;
    trial->kind = asked->kind;
    trial->run = asked->first->id;
    trial->slowdown = self->plan.conditions.slowdown;
    bool going = g_str_equal(asked->kind, TRIAL_OF_MARGIN) ? try_margin(self, why)
                                                           : collect_whole_heap(self, why);
    release_cores();
    return going;
}

/* NULL unless all finished. */
static const run_record *first_run(const planned_row *row) {
    const run_record *first = NULL;
    EACH_IN(run, row->runs) {
        if (run->outcome != OUTCOME_OK)
            return NULL;
        first = !first || (first->starved && !run->starved) ? run : first;
    }
    return first;
}

/* Runs that are saved under one limit on memory may be given one on pauses by a later report. */
static bool is_needed(const settings *chosen, const run_record *first, const char *kind) {
    if (g_str_equal(kind, TRIAL_OF_MARGIN))
        return chosen->limits_memory && first->timing_dependent;
    if (first->starved || first->tracing_only)
        return false;
    bool judges_latency = chosen->max_latency_ns && first->service_ns != ABSENT;
    bool may_be_judged = chosen->limits_memory && chosen->out && chosen->heaps.count == 1;
    return judges_latency ||
           (g_str_equal(kind, TRIAL_OF_PAUSES) && (chosen->max_pause_ns || may_be_judged));
}

bool run_trials(experiment *design, problem *why) {
    static const char *const kinds[] = {TRIAL_OF_MARGIN, TRIAL_OF_PAUSES, TRIAL_OF_LATENCY};
    g_autofree job_list jobs = {0};
    g_autofree trial_request *requests =
        must_alloc(design->rows.count * G_N_ELEMENTS(kinds), sizeof *requests);
    EACH(row, design->rows) {
        const run_record *first = first_run(row);
        for (size_t i = 0; first && i < G_N_ELEMENTS(kinds); i++) {
            if (!is_needed(design->chosen, first, kinds[i]))
                continue;
            run_plan plan = row->plan;
            plan.heap_bytes = (uint64_t)first->heap_bytes;
            plan.conditions.cuts_off = false;
            if (!plan.conditions.rates) /* no verdict goes by a lower one that gclab chose */
                plan.conditions.rates = format_string("%d", USUAL_REQUEST_RATE);
            trial_request *asked = &requests[jobs.count];
            *asked = (trial_request){kinds[i], first};
            LIST_PUSH(jobs,
                      (job){&trial_type, plan, hash_string(hash_string(0, first->id), kinds[i]),
                            measure_trial, .context = asked});
        }
    }
    bool going = !jobs.count || (open_results(design->chosen->out, &trial_type, why) &&
                                 run_jobs("trials for the verdict", &jobs, NULL, why));
    EACH(done, jobs)
        if (done->record)
            LIST_PUSH(design->answers, done->record);
    return going;
}

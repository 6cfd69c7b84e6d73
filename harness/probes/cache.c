/* A run's instructions, cache misses and cycles under callgrind, split between collector and
 * mutator. */
#include "harness/probes/probes.h"

#include "harness/run/survey.h"

/* Valgrind counts each byte of a `rep stosb` or `rep movsb` as an instruction, so glibc is told
 * never to use them. Binding early keeps the dynamic linker out of the counts. */
#define NEVER "0x7fffffffffff"

static const char launcher[] =
    "env GLIBC_TUNABLES=glibc.cpu.x86_rep_stosb_threshold=" NEVER
    ":glibc.cpu.x86_rep_movsb_threshold=" NEVER " LD_BIND_NOW=1 "
    "valgrind --command-line-only=yes --quiet --vgdb=no --main-stacksize=16777216 "
    "--tool=callgrind --cache-sim=yes --instr-atstart=no --collect-atstart=yes "
    "--separate-threads=yes --combine-dumps=yes --fair-sched=yes --separate-recs=1 "
    "--compress-strings=no --compress-pos=no";

typedef struct {
    const experiment *design;
    simulated_machine machine;
    const char *valgrind; /* its version */
    size_t reviewed;
} simulation;

bool can_simulate_caches(problem *why) {
    if (!program_is_installed("valgrind"))
        return bad_input(why, "cache needs valgrind, which is not on the PATH. Install it with "
                              "`sudo apt install valgrind`, or your system's equivalent");
    return !why_unsimulable() || bad_input(why, "%s", why_unsimulable());
}

static bool ask_version(simulation *self, problem *why) {
    program_call asked = {.arguments = (const char *const[]){"valgrind", "--command-line-only=yes",
                                                             "--version", NULL}};
    g_auto(program_result) said = {0};
    if (!run_program(&asked, &said, why))
        return false;
    if (interrupted())
        return interruption(why);
    const char *line = said.output->str;
    self->valgrind =
        text_before(g_str_has_prefix(line, "valgrind-") ? strchr(line, '-') + 1 : line, "\n");
    return said.status == 0 || failure(why, "valgrind --version ended with status %d:\n%s",
                                       said.status, said.errors->str);
}

/* Where a word stands for a smaller one, a cache of data is scaled to hold as many words. */
static const char *geometry_flag(const char *name, cache_geometry geometry, uint64_t scale) {
    return format_string("--%s=%" PRIu64 ",%" PRIu64 ",%" PRIu64, name, scale * geometry.bytes,
                         geometry.ways, scale * geometry.line);
}

/* The profile goes to a file in memory, which no kill can leave behind. */
static bool run_callgrind(const run_plan *plan, const simulated_machine *machine, execution *ran,
                          GString *profile, problem *why) {
    int profile_file = scratch_file_open(why), log_file = scratch_file_open(why);
    g_autofree string_list words = split_string(launcher, ' ');
    LIST_PUSH(words, geometry_flag("I1", machine->i1, 1));
    LIST_PUSH(words, geometry_flag("D1", machine->d1, host_bytes_per_byte(&plan->conditions)));
    LIST_PUSH(words, geometry_flag("LL", machine->ll, host_bytes_per_byte(&plan->conditions)));
    LIST_PUSH(words, format_string("--callgrind-out-file=/proc/self/fd/%d", profile_file));
    LIST_PUSH(words, format_string("--log-fd=%d", log_file));
    bool executed =
        profile_file >= 0 && log_file >= 0 &&
        run_probe_under(&words, "cache", plan, json_pack("{sb}", "counting", true), ran, why);
    g_autoptr(GString) log = g_string_new(NULL);
    scratch_file_take(log_file, log);
    scratch_file_take(profile_file, profile);
    if (ran->outcome == OUTCOME_TIMEOUT)
        ran->message = format_string(
            "it took more than %s under valgrind: raise --timeout, or shrink the workload",
            human_time((double)plan->conditions.timeout_ns));
    return executed && (!ran->exit_status || failure(why, "valgrind ended with status %d:\n%s",
                                                     ran->exit_status, log->str));
}

static cache_costs costs_of(const int64_t *events, const simulated_machine *machine) {
    cache_costs costs = {
        .instructions = events[INSTRUCTIONS],
        .data_accesses = events[READS] + events[WRITES],
        .d1_misses = events[D1_READ_MISSES] + events[D1_WRITE_MISSES],
        .ll_misses =
            events[LL_INSTRUCTION_MISSES] + events[LL_READ_MISSES] + events[LL_WRITE_MISSES],
    };
    costs.cycles = cycles_of(&costs, machine);
    return costs;
}

static bool simulate(job *one, problem *why) {
    const simulation *self = one->context;
    g_autoptr(GString) written = g_string_new(NULL), cachegrind = g_string_new(NULL);
    g_auto(execution) ran = {0};
    if (!run_callgrind(&one->plan, &self->machine, &ran, written, why))
        return false;
    cache_record *counts = planned_record(&cache_type, &one->plan);
    fill_record(one->record = &counts->head, &ran);
    if (counts->outcome != OUTCOME_OK)
        return true;

    callgrind_profile profile = {.cachegrind = cachegrind};
    if (!read_callgrind(written->str, PAUSE_FUNCTION, &profile, why))
        return false;
    for (size_t event = 0; event < CACHE_EVENT_COUNT; event++)
        profile.total[event] -= profile.within[event];
    counts->gc = costs_of(profile.within, &self->machine);
    counts->mutator = costs_of(profile.total, &self->machine);
    if (counts->gc.instructions < counts->pauses || counts->mutator.instructions <= 0)
        return failure(why, "callgrind could not tell the collector's costs from the mutator's");
    const char *out = self->design->chosen->out;
    if (out)
        counts->cachegrind_file =
            format_string("cachegrind.out.%s.%.8s", counts->collector_name, hash_digits(one->key));
    return !out || write_file(path_join(out, counts->cachegrind_file), cachegrind->str,
                              cachegrind->len, why);
}

/* A saved record too must take its place among this command's. */
static void review(job *one) {
    simulation *self = one->context;
    const run_plan *plan = &one->plan;
    cache_record *counts = (cache_record *)one->record;
    counts->i1 = geometry_text(self->machine.i1);
    counts->d1 = geometry_text(self->machine.d1);
    counts->ll = geometry_text(self->machine.ll);
    counts->simulated_machine = self->machine.name;
    counts->d1_miss_cycles = self->machine.d1_miss_cycles;
    counts->ll_miss_cycles = self->machine.ll_miss_cycles;
    counts->valgrind = self->valgrind;
    counts->baseline = self->design->baseline_name;
    counts->collector_position = plan->collector - self->design->collectors.items;
    EACH(row, self->design->rows) {
        if (row->plan.workload != plan->workload || row->plan.heap_bytes != plan->heap_bytes)
            continue;
        counts->heap_multiple = row->size.multiple;
        counts->xmin = row->size.least ? row->size.xmin : (xmin_summary){NAN, ABSENT, ""};
    }
    check_agreement(plan, counts->result, counts->observed_collection, &counts->head);

    if (self->reviewed++ < self->design->collectors.count && cores_needed(plan->collector) > 1)
        tell_words(EVENT_REMARK,
                   "%s: the counts are summed over its threads, and may vary from run to run",
                   counts->collector_name);
    if (counts->outcome == OUTCOME_OK && plan->collector->plain->collect && counts->pauses == 0)
        tell_words(
            EVENT_WARNING,
            "%s never collected on %s in %s, which says nothing about it: try a smaller --heap",
            counts->collector_name, counts->workload, human_size((double)counts->heap_bytes));
}

static bool read_geometry(const char *flag, const char *written, cache_geometry *geometry,
                          problem *why) {
    return !written || parse_geometry(written, geometry, why) ||
           bad_input(why, "%s %s: %s", flag, written, why->message);
}

bool check_simulable_threads(const experiment *design, problem *why) {
    EACH(workload, design->workloads)
        if (!check_one_thread(workload, "all but the first would count as the collector's", why))
            return false;
    return true;
}

bool count_cycles(experiment *design, problem *why) {
    const settings *chosen = design->chosen;
    simulation self = {.design = design};
    simulated_machine *machine = &self.machine;
    if (!check_simulable_threads(design, why) ||
        !find_simulated_machine(chosen->machine, machine, why) ||
        !read_geometry("--d1", chosen->d1, &machine->d1, why) ||
        !read_geometry("--ll", chosen->ll, &machine->ll, why) || !can_simulate_caches(why) ||
        !check_gate(design, why) || !ask_version(&self, why) ||
        !open_results(chosen->out, &cache_type, why) || !find_least_heaps(design, why) ||
        !lay_out_rows(design, why))
        return false;

    uint64_t question =
        hash_string(0, format_string("%s %s %s %s", self.valgrind, machine->name,
                                     geometry_text(machine->d1), geometry_text(machine->ll)));
    g_autofree job_list jobs = {0};
    EACH(row, design->rows) {
        if (!expect_surveyed_result(&row->plan, why))
            return false;
        LIST_PUSH(jobs, (job){&cache_type, row->plan, job_key(&row->plan, question), simulate,
                              review, .context = &self});
    }
    bool going = run_jobs("simulations", &jobs, &design->answers, why);
    size_t resumed = 0;
    EACH(one, jobs)
        resumed += one->was_saved;
    if (resumed > 0)
        tell_words(EVENT_REMARK, "resuming: %zu of %zu simulations were already in %s", resumed,
                   jobs.count, chosen->out);
    return going && check_losses(why);
}

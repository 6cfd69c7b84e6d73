#include "harness/cli/requests.h"

#include "harness/cli/flags.h"
#include "harness/measure/cache/cache.h"
#include "harness/measure/locality/paging.h"
#include "harness/measure/repetitions.h"
#include "harness/results/repeats.h"

experiment_request request_of(const settings *chosen) {
    experiment_request asked = {
        &chosen->arguments,   &chosen->collectors,
        chosen->baseline,     &chosen->heaps,
        chosen->conditions,   chosen->out,
        chosen->command_line, .counts_collections = chosen->given & FLAG_BIT(COLLECTIONS)};
    asked.growth_rules = chosen->growth_rules;
    asked.conditions.cuts_off = !names_a_collector(&chosen->collectors);
    return asked;
}

static doubt doubt_of(const repeats *runs, const repeats *reference) {
    if (!reference)
        return (doubt){runs->count, estimate_width(repeats_median(runs, MEASURE_TIME))};
    size_t pairs;
    estimate ratio = repeats_paired_ratio(runs, MEASURE_TIME, reference, MEASURE_TIME, &pairs);
    return (doubt){pairs, estimate_width(ratio)};
}

/* No interval is narrower than the precision, so that must be well inside a gate's margin. */
static double precision_of(const settings *chosen) {
    const double finest = 0.005;
    if (chosen->given & FLAG_BIT(PRECISION))
        return chosen->precision;
    if (chosen->given & FLAG_BIT(RUNS))
        return 0;
    return chosen->given & FLAG_BIT(FAIL_ABOVE)
               ? MIN(chosen->precision, MAX(chosen->fail_above / 2, finest))
               : chosen->precision;
}

timing_method method_of(const settings *chosen) {
    bool exact = chosen->given & FLAG_BIT(RUNS);
    return (timing_method){.runs = exact ? chosen->runs : 0,
                           .seed = chosen->seed,
                           .precision = precision_of(chosen),
                           .budget_ns = chosen->budget_ns,
                           .doubt_of = doubt_of,
                           .memory_bytes = chosen->memory_bytes,
                           .max_pause_ns = chosen->max_pause_ns,
                           .slowdown = chosen->slowdown,
                           .heap_map = chosen->heap_map};
}

bool choose_one_run(experiment *design, const settings *chosen, problem *why) {
    static const char *cheney = "cheney";
    static const string_list by_default = {&cheney, 1, 1};
    experiment_request asked = request_of(chosen);
    asked.collectors = chosen->collectors.count ? &chosen->collectors : &by_default;
    return experiment_choose_one(design, asked, why) &&
           (design->collectors.count == 1 ||
            bad_input(why, "run takes one collector; compare takes several"));
}

bool check_gate(const experiment *design, const settings *chosen, problem *why) {
    if (!(chosen->given & FLAG_BIT(FAIL_ABOVE)))
        return true;
    if (design->collectors.count < 2)
        return bad_input(why, "--fail-above needs a baseline and at least one other collector");
    return !(chosen->given & FLAG_BIT(RUNS)) || chosen->runs >= STATS_MIN_RUNS ||
           bad_input(why,
                     "--fail-above goes by a confidence interval, which takes --runs %d or more",
                     STATS_MIN_RUNS);
}

bool records_of_compare(const settings *chosen, run_list *runs, problem *why) {
    experiment design;
    bool done = experiment_choose(&design, request_of(chosen), why) &&
                check_gate(&design, chosen, why) &&
                time_experiment(&design, method_of(chosen), runs, why);
    experiment_free(&design);
    return done;
}

bool records_of_faults(const settings *chosen, record_list *found, record_list *steps,
                       problem *why) {
    if (chosen->page_words > MAX_PAGE_WORDS)
        return bad_input(why, "--page-words: a page has at most %d words", MAX_PAGE_WORDS);
    fault_question question = {chosen->page_words, chosen->at, chosen->frames.items,
                               chosen->frames.count};
    experiment design;
    bool done = experiment_choose_one(&design, request_of(chosen), why);
    if (done && !chosen->at)
        warn_of_collections(&design, "without --at, only its first collection is traced");
    done = done && count_faults(&design, &question, found, steps, why);
    experiment_free(&design);
    return done;
}

static bool read_geometry(const char *flag, const char *written, cache_geometry *geometry,
                          problem *why) {
    return !written || parse_geometry(written, geometry, why) ||
           bad_input(why, "%s %s: %s", flag, written, why->message);
}

bool records_of_cache(const settings *chosen, record_list *found, problem *why) {
    simulated_machine machine;
    experiment design = {0};
    bool done = find_simulated_machine(chosen->machine, &machine, why) &&
                read_geometry("--d1", chosen->d1, &machine.d1, why) &&
                read_geometry("--ll", chosen->ll, &machine.ll, why) && can_simulate_caches(why) &&
                experiment_choose(&design, request_of(chosen), why) &&
                check_gate(&design, chosen, why) && count_cycles(&design, &machine, found, why);
    experiment_free(&design);
    return done;
}

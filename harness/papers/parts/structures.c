#include "harness/papers/parts/structures.h"

structure tree_structure(int arity, int depth, const char *collectors) {
    structure tree = {.collectors = collectors};
    snprintf(tree.workload, sizeof tree.workload, "tree:arity=%d:depth=%d", arity, depth);
    for (int level = 0; level < depth; level++)
        tree.words = tree.words * arity + arity + (arity > 2);
    return tree;
}

structure list_structure(int cells, const char *collectors) {
    structure list = {.collectors = collectors, .words = 2L * cells};
    snprintf(list.workload, sizeof list.workload, "list:length=%d", cells);
    return list;
}

/* Each half holds the structure twice, so that every copy brings on one collection. */
static long heap_kib(structure of) {
    return 4 * of.words * 8 / 1024 + 1;
}

/* Building the structure and checking it bring on no collection. With few rounds they would make a
 * large structure look cheaper, for each word, than a small one. */
static long rounds_for(structure of, long words, long fewest) {
    return MAX(words / of.words, fewest);
}

/* Runs are short, so that a round of all the commands is over before the machine changes speed. */
static const char *timing_command(structure of) {
    return format_string("compare %s:rounds=%ld -c %s --heap %ldK", of.workload,
                         rounds_for(of, 1L << 21, 16), of.collectors, heap_kib(of));
}

void time_together(lab *self, const structure *structures, size_t count) {
    g_autofree string_list commands = {0};
    for (size_t i = 0; i < count; i++)
        LIST_PUSH(commands, timing_command(structures[i]));
    lab_interleave(self, &commands);
}

static series timed(lab *self, copying it) {
    return find_series(self, lab_time(self, "%s", timing_command(it.of)), NULL, it.collector, 0);
}

estimate relative_time(lab *self, copying of, copying base) {
    series ours = timed(self, of), theirs = timed(self, base);
    return scaled(interleaved_ratio(ours, theirs, MEASURE_TIME),
                  value_of(theirs, MEASURE_ALLOCATED_BYTES) /
                      value_of(ours, MEASURE_ALLOCATED_BYTES));
}

word_costs simulated_costs(lab *self, copying it) {
    long rounds =
        lab_is_quick(self) ? rounds_for(it.of, 1L << 16, 4) : rounds_for(it.of, 1L << 19, 16);
    const record_list *records =
        lab_trace(self, "cache %s:rounds=%ld -c %s --heap %ldK --machine sparcstation1",
                  it.of.workload, rounds, it.of.collectors, heap_kib(it.of));
    const any_record *record = find_record(self, records, it.collector);
    double collected = (double)it.of.words * measure_of(record, MEASURE_SIMULATED_GCS);
    double passed = (double)it.of.words * (double)(rounds + 2); /* with building and checking */
    return (word_costs){measure_of(record, MEASURE_GC_INSTRUCTIONS) / collected,
                        measure_of(record, MEASURE_MUTATOR_INSTRUCTIONS) / passed,
                        measure_of(record, MEASURE_GC_D1) / collected +
                            measure_of(record, MEASURE_MUTATOR_D1) / passed,
                        record ? known(AS_RECORD(cache, record)->d1_miss_cycles) : NAN};
}

/* That machine has one level of cache. */
static double cycles(word_costs costs, double dearer) {
    return costs.gc_instructions + costs.mutator_instructions +
           dearer * costs.miss_cycles * costs.misses;
}

double relative_cycles(lab *self, copying of, copying base, double dearer) {
    return cycles(simulated_costs(self, of), dearer) / cycles(simulated_costs(self, base), dearer);
}

void sweep_add(sweep *along, int x, structure of) {
    along->at[along->count] = x;
    along->structures[along->count++] = of;
}

static void add_points(lab *self, plot *figure, const sweep *along, size_t index, bool timed) {
    g_autofree string_list collectors = split_string(along->structures[index].collectors, ',');
    copying base = {along->structures[along->has_own_base ? index : 0], collectors.items[0]};
    plot_tick(figure, along->at[index], AS(COUNT, along->at[index]));
    for (size_t c = 0; c < collectors.count; c++) {
        copying it = {along->structures[index], collectors.items[c]};
        plot_collector(figure, it.collector);
        plot_estimate(figure, along->at[index],
                      timed ? relative_time(self, it, base)
                            : counted(relative_cycles(self, it, base, 1)));
    }
}

static void show_one(lab *self, const sweep *along, bool timed) {
    const char *name = format_string("%s%s", along->name, timed ? " timed" : "");
    const char *title = format_string("%s, on %s", along->title,
                                      timed ? "this processor" : "a simulated SPARCstation 1");
    const char *label =
        format_string("%s per word (%s = 1)", timed ? "Time" : "Cycles", along->unit);
    plot *figure = plot_new(PLOT_LINES, title, along->x, (plot_axis){label, UNIT_NUMBER, false});
    for (size_t i = 0; i < along->count; i++)
        add_points(self, figure, along, i, timed);
    if (along->mark)
        along->mark(self, figure);
    lab_figure(self, name, figure);
}

void show_sweep(lab *self, const sweep *along) {
    show_one(self, along, false);
    if (lab_is_quick(self))
        return;
    if (!along->has_own_base)
        time_together(self, along->structures, along->count);
    show_one(self, along, true);
}

cost_trial cost_trial_begin(lab *self) {
    cost_trial trial = {.lab = self, .grid = table_new()};
    table_text_column(trial.grid, "Claim");
    table_number_column(trial.grid, "Half the cost", UNIT_NUMBER);
    table_number_column(trial.grid, "The assumed cost", UNIT_NUMBER);
    table_number_column(trial.grid, "Twice the cost", UNIT_NUMBER);
    if (!lab_is_quick(self))
        table_number_column(trial.grid, "Timed on this processor", UNIT_NUMBER);
    return trial;
}

static double simulated(lab *self, cost_ratio ratio, const cost_ratio *over, int twelfths) {
    double dearer = (double)twelfths / ASSUMED_TWELFTHS;
    return relative_cycles(self, ratio.of, ratio.base, dearer) /
           (over ? relative_cycles(self, over->of, over->base, dearer) : 1);
}

static void explain(lab *self, copying it) {
    word_costs costs = simulated_costs(self, it);
    lab_explain(self,
                "On %s, a word costs %s instructions in %s, %s in the mutator, and %s misses.",
                it.of.workload, AS(NUMBER, costs.gc_instructions), it.collector,
                AS(NUMBER, costs.mutator_instructions), AS(NUMBER, costs.misses));
}

static void add_cell(table *grid, const claim *of, estimate measured, bool timed) {
    table_number_as(grid, measured.value, describe_estimate(of->unit, measured));
    if (judge_number(&of->rule, measured, timed) == VERDICT_DIFFERS)
        table_stress(grid);
}

void judge_cost(cost_trial *trial, cost_ratio ratio, const cost_ratio *over, const char *prefix,
                const char *last) {
    lab *self = trial->lab;
    bool differs =
        judge_count(self, simulated(self, ratio, over, ASSUMED_TWELFTHS), "%s/%s", prefix, last);
    const claim *of = lab_last_claim(self);
    if (!of)
        return;
    if (differs) {
        explain(self, ratio.of);
        explain(self, ratio.base);
    }
    table_text(trial->grid, "%s", of->id);
    for (int twelfths = LEAST_TWELFTHS; twelfths <= MOST_TWELFTHS; twelfths++) {
        estimate measured = counted(simulated(self, ratio, over, twelfths));
        verdict given = judge_number(&of->rule, measured, false);
        agreement_add(&trial->at[twelfths], of, given, measured);
        trial->changed |= differs != (given == VERDICT_DIFFERS);
        if (twelfths == LEAST_TWELFTHS || twelfths % ASSUMED_TWELFTHS == 0)
            add_cell(trial->grid, of, measured, false);
    }
    if (!lab_is_quick(self)) {
        estimate today = relative_time(self, ratio.of, ratio.base);
        add_cell(trial->grid, of,
                 over ? quotient(today, relative_time(self, over->of, over->base)) : today, true);
    }
    trial->miss_cycles = simulated_costs(self, ratio.of).miss_cycles;
}

static double cycles_at(const cost_trial *trial, int twelfths) {
    return trial->miss_cycles * twelfths / ASSUMED_TWELFTHS;
}

/* The nearest cost at which the study's verdict is another, or 0. */
static int turning_point(const cost_trial *trial) {
    study_verdict assumed = judge_study(trial->at[ASSUMED_TWELFTHS], false);
    int nearest = 0;
    for (int twelfths = LEAST_TWELFTHS; twelfths <= MOST_TWELFTHS; twelfths++)
        if (judge_study(trial->at[twelfths], false) != assumed &&
            (!nearest || abs(twelfths - ASSUMED_TWELFTHS) < abs(nearest - ASSUMED_TWELFTHS)))
            nearest = twelfths;
    return nearest;
}

void cost_trial_end(cost_trial *trial, const char *name) {
    if (table_row_count(trial->grid) == 0) {
        table_free(trial->grid);
        return;
    }
    int turn = turning_point(trial);
    const char *other = study_verdict_name(judge_study(trial->at[turn], false));
    if (turn) {
        lab_remark(
            trial->lab,
            "The verdict depends on the assumed cost of a miss: at %g cycles it would be \"%s\".",
            cycles_at(trial, turn), other);
        lab_headline(trial->lab, NULL, "With a miss of %g cycles, the verdict would be \"%s\".",
                     cycles_at(trial, turn), other);
    } else {
        lab_remark(
            trial->lab,
            "The verdict is the same for any cost of a miss from %g to %g cycles, %s claim judged.",
            cycles_at(trial, LEAST_TWELFTHS), cycles_at(trial, MOST_TWELFTHS),
            trial->changed ? "though not that of every" : "and so is that of every");
    }
    lab_detail(trial->lab, name,
               "The same claims with a miss costing half and twice as much. Bold differs. Only the "
               "assumed cost is judged.",
               trial->grid);
}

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

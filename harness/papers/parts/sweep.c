#include "harness/papers/parts/sweep.h"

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

/* The table and the plot of latency against the rate at which requests arrive. */
#include "harness/results/rates.h"
#include "harness/report/evaluation.h"

#define OVERLOADED "overloaded"

static bool is_overloaded_at(const row *r, double rate) {
    return row_at_rate(r, rate, MEASURE_LOAD).value > 1;
}

static void add_rate_row(table *t, const row *r, const rate_list *rates) {
    table_text(t, "%s", r->in->title);
    table_text(t, "%s", r->label);
    if (!row_has_time(r)) {
        table_span(t, "%s", r->typical ? excuse_for_no_time(r) : ending_label(&r->failure->head));
        return;
    }
    EACH(rate, *rates)
        if (is_overloaded_at(r, *rate)) {
            table_number_as(t, NAN, "full");
            table_term(t, "full", "The load is over 100%, so the queue grows without end");
        } else {
            table_number(t, row_at_rate(r, *rate, tail_latency(r->in)).value);
        }
}

table *rates_table(const comparison *c) {
    g_autofree rate_list rates = swept_rates(c);
    if (rates.count == 0)
        return NULL;
    table *t = table_new();
    table_csv_column(t, "workload");
    table_text_column(t, "collector");
    table_allow_bands(t);
    EACH(rate, rates)
        table_number_column(t, format_string("%s/s", arrival_rate(*rate)), UNIT_NS);
    table_group(t, "The %s at each rate: %s%s", measures[tail_latency(c)].name, c->title,
                at_slowdown(c));
    EACH_IN(r, c->rows)
        add_rate_row(t, r, &rates);
    note_latency(t, c);
    return t;
}

static plot *rates_plot(const comparison *c) {
    g_autofree rate_list rates = swept_rates(c);
    plot *figure = plot_about(PLOT_LINES, "Latency against rate",
                              format_string("%s%s", c->title, at_slowdown(c)),
                              (plot_axis){"requests a second", UNIT_NUMBER, true},
                              (plot_axis){measures[tail_latency(c)].name, UNIT_NS, true});
    EACH(rate, rates) {
        plot_tick(figure, *rate, arrival_rate(*rate));
        for (size_t i = 0; i < c->rows.count && i < MOST_SERIES; i++) {
            const row *r = c->rows.items[i];
            plot_collector(figure, r->label);
            if (!row_has_time(r)) {
                plot_failure(figure, *rate, failure_of(r));
                continue;
            }
            estimate latency = row_at_rate(r, *rate, tail_latency(c));
            if (is_overloaded_at(r, *rate))
                plot_failure(figure, *rate, OVERLOADED);
            else
                plot_interval(figure, *rate, latency.value, latency.low, latency.high);
        }
    }
    return figure;
}

void add_rate_sweep(page *p, const comparison *c) {
    table *t = rates_table(c);
    if (!t)
        return;
    page_table(p, format_string("latency by rate of %s", c->title), t);
    page_plot(p, NULL, rates_plot(c),
              "Worked out from the same runs at every rate. A whisker is the 95% confidence "
              "interval of the median over the runs.");
    if (has_own_rate(c->sample))
        page_feature(p);
}

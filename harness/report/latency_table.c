#include "harness/report/latency_table.h"

#include "harness/report/answer.h"
#include "harness/report/tables.h"

const char *arrival_rate(double rate) {
    return rate >= 100 ? quantity(UNIT_COUNT, round(rate)) : quantity(UNIT_NUMBER, rate);
}

static void add_contest(table *t, const contest *k) {
    table_group(t, "Latency: %s, at %s requests a second", k->title,
                arrival_rate(contest_request_rate(k)));
    for (size_t i = 0; i < k->entries.count; i++) {
        const entry *e = &k->entries.items[i];
        begin_entry_row(t, k, e);
        if (add_outcome_if_failed(t, e))
            continue;
        add_medians(t, e, TOPIC_REQUESTS);
        table_number(t, entry_median(e, MEASURE_REQUEST_RATE).value);
    }
    g_autoptr(GString) overloaded = g_string_new(NULL);
    if (text_add_collectors(overloaded, k, entry_is_overloaded))
        table_note(t, "%s, %s: too slow for this rate. %s", k->title, overloaded->str,
                   OVERLOAD_ADVICE);
}

table *latency_table(const contest_list *contests) {
    table *t = new_entry_table();
    add_topic_columns(t, TOPIC_REQUESTS);
    table_csv_column(t, measures[MEASURE_REQUEST_RATE].name);
    for (size_t n = 0; n < contests->count; n++)
        if (contest_request_rate(contests->items[n]) > 0)
            add_contest(t, contests->items[n]);
    return t;
}

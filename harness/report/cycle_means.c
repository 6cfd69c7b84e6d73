/* The table of geometric means of simulated cycles. */
#include "harness/results/cycle_means.h"
#include "harness/report/views.h"

table *cycle_means_table(const record_groups *groups, const char *baseline) {
    g_auto(cycle_suites) suites = find_cycle_suites(groups, baseline);
    if (suites.count == 0)
        return NULL;
    table *t = table_new();
    table_csv_column(t, "settings");
    table_text_column(t, "collector");
    table_number_column(t, "ratio", UNIT_NUMBER);
    EACH(u, suites) {
        table_group(t, "Geometric mean of cycles relative to %s, over %zu workloads, %s",
                    label_of(u->baseline), u->workloads.count, u->title);
        EACH(mean, u->means) {
            bool is_base = g_str_equal(mean->named->collector, u->baseline->collector);
            table_text(t, "%s", u->title);
            table_text(t, "%s", label_of(mean->named));
            table_number_as(t, mean->ratio,
                            isnan(mean->ratio)
                                ? "-"
                                : format_string("%s%.3f", is_base ? "base " : "", mean->ratio));
            if (isnan(mean->ratio))
                table_term(t, "-",
                           "It or the baseline did not finish every one of these workloads");
        }
    }
    return t;
}

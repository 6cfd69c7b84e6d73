/* The table of what 1xmin is for each workload. */
#include "harness/report/views.h"

table *least_heaps_table(const record_list *records) {
    g_auto(record_groups) groups = group_records(records, &xmin_type);
    g_autoptr(table) t = table_new();
    table_text_column(t, "workload");
    table_text_column(t, "baseline");
    table_number_column(t, "least heap", UNIT_BYTES);
    table_number_column(t, "least memory", UNIT_BYTES);
    table_text_column(t, "just below");
    table_term(t, "least heap",
               "1xmin for --heap: the least in which the baseline finishes, to 1%");
    table_term(t, "least memory",
               "1xmin for --memory: that heap, and what the run holds outside it");
    table_term(t, "just below", "What happened in the largest heap that was too small");
    EACH(group, groups)
        EACH_IN(record, group->records) {
            const minheap_record *least = AS_RECORD(minheap, record);
            if (least->outcome != OUTCOME_OK || least->unfinished)
                continue;
            table_text(t, "%s", group->title);
            table_text(t, "%s", collector_label(least->collector));
            table_number(t, known(least->min_heap_bytes));
            table_number(t, known(least->min_memory_bytes));
            table_text(t, "%s", least->cut_off ? "too slow" : "fails");
            if (least->cut_off)
                table_term(t, "too slow",
                           format_string("It took over %d times as long as in a roomy heap",
                                         SLOWEST_AT_XMIN));
        }
    return table_row_count(t) ? g_steal_pointer(&t) : NULL;
}

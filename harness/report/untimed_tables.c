#include "harness/report/untimed_tables.h"

#include "harness/report/tables.h"
#include "harness/report/unmoved.h"
#include "harness/results/label.h"
#include "harness/results/record_groups.h"

static void add_minimum(table *t, const minheap_record *m) {
    const char *shown = format_string("%s%s", m->unfinished ? "at most " : "",
                                      human_size(known(m->min_heap_bytes)));
    table_number_as(t, known(m->min_heap_bytes), shown);
    table_text(t, "%s", exact_size((uint64_t)m->min_heap_bytes));
}

bool add_untimed_row(table *t, const any_record *record, measure_topic topic) {
    const char *label = collector_label(record->collector);
    table_text(t, "%s", label);
    if (record->outcome != OUTCOME_OK) {
        bool explained = topic == TOPIC_MINHEAP && *record->message;
        table_span(t, "%s%s%s", ending_label(record), explained ? ": " : "",
                   explained ? record->message : "");
        return false;
    }
    for (measure what = 0; what < MEASURE_COUNT; what++) {
        if (topic == TOPIC_MINHEAP && what == MEASURE_MIN_HEAP)
            add_minimum(t, AS_RECORD(minheap, record));
        else if (is_column_of(what, topic))
            table_number(t, measure_of(record, what));
    }
    return true;
}

static void note_hole(table *t, const char *title, const minheap_record *m) {
    const char *label = collector_label(m->collector);
    table_note(t, "%s, %s: %s. %s%s.", title, label, *m->message ? m->message : "there is a hole",
               m->safe_heap_bytes > 0 ? "It finished in every size tried from "
                                      : "No larger size was tried",
               m->safe_heap_bytes > 0 ? exact_size((uint64_t)m->safe_heap_bytes) : "");
}

table *minheap_table(const record_list *minheaps) {
    table *t = table_new();
    table_csv_column(t, "workload");
    table_text_column(t, "collector");
    for (measure what = 0; what < MEASURE_COUNT; what++) {
        if (is_column_of(what, TOPIC_MINHEAP))
            add_measure_column(t, what, NULL);
        if (what == MEASURE_MIN_HEAP)
            table_number_column(t, "as --heap", UNIT_NUMBER);
    }
    bool unfinished = false, is_under_peak = false;
    record_groups groups = group_records(minheaps, &minheap_type);
    for (size_t g = 0; g < groups.count; g++) {
        const record_group *group = &groups.items[g];
        table_group(t, "%s", group->title);
        for (size_t i = 0; i < group->records.count; i++) {
            const minheap_record *m = AS_RECORD(minheap, group->records.items[i]);
            unfinished |= m->unfinished;
            is_under_peak |= measure_of(&m->head, MEASURE_MIN_MULTIPLE) < 1;
            table_text(t, "%s", group->title);
            if (add_untimed_row(t, &m->head, TOPIC_MINHEAP) && m->hole_bytes > 0)
                note_hole(t, group->title, m);
        }
    }
    record_groups_free(&groups);
    if (is_under_peak)
        table_note(t, "A heap can be under the peak where a weak hook frees some of what it "
                      "traces, as early reset does.");
    if (unfinished)
        table_note(t,
                   "at most: the search was stopped early, so the minimum may lie anywhere down to "
                   "the size that was too small, or lower for a collector that fragments. With "
                   "--out, the same command goes on from there.");
    return t;
}

/* Records in one folder may have been asked for different --frames. */
static json_t *frames_asked(const record_list *records) {
    json_t *frames = json_object();
    for (size_t i = 0; i < records->count; i++) {
        const json_t *extra = AS_RECORD(faults, records->items[i])->extra_faults;
        EACH_MEMBER(size, value, extra)
            json_set(frames, size, json_null());
    }
    return frames;
}

static void head_faults(table *t, const record_list *records) {
    const faults_record *first = AS_RECORD(faults, records->items[0]);
    const char *when = "";
    for (size_t i = 0; i < records->count; i++) {
        const char *moment = AS_RECORD(faults, records->items[i])->moment;
        if (g_str_equal(moment, "built") || g_str_equal(moment, "end"))
            when = g_str_equal(moment, "built") ? " just after building" : " at the end";
    }
    const char *page = quantity(UNIT_COUNT, known(first->page_words));
    g_autoptr(GString) subject = g_string_new(NULL);
    g_string_append(subject, first->workload);
    text_add_conditions(subject, &first->head);
    if (first->at > 0)
        table_group(t, "%s: collection %s, pages of %s words", subject->str, human_count(first->at),
                    page);
    else
        table_group(t, "%s: a collection%s, pages of %s words", subject->str, when, page);
}

static void add_faults_row(table *t, const faults_record *record, const json_t *frames) {
    if (!add_untimed_row(t, &record->head, TOPIC_FAULTS))
        return;
    EACH_MEMBER(size, value, frames)
        table_number(t, json_get_real(record->extra_faults, size));
    if (g_str_equal(record->kind, "partial"))
        table_note(t, "Under %s, that collection covered only part of the heap.",
                   record->collector_name);
}

table *faults_table(const record_list *records) {
    table *t = table_new();
    table_text_column(t, "collector");
    add_topic_columns(t, TOPIC_FAULTS);
    json_t *frames = frames_asked(records);
    EACH_MEMBER(size, value, frames) {
        const char *heading = format_string("faults at %s", size);
        table_number_column(t, heading, UNIT_COUNT);
    }
    head_faults(t, records);
    for (size_t i = 0; i < records->count; i++)
        add_faults_row(t, AS_RECORD(faults, records->items[i]), frames);
    if (measure_of(records->items[0], MEASURE_OBJECTS) == 0)
        table_note(t, "Nothing was live by then: --at N traces a collection during the run.");
    note_unmoved(t, records);
    if (json_object_size(frames))
        table_term(t, "faults", "Those beyond first touches, in that many frames");
    json_decref(frames);
    return t;
}

table *cache_table(const record_list *records) {
    table *t = table_new();
    table_text_column(t, "collector");
    add_topic_columns(t, TOPIC_CACHE);
    record_groups groups = group_records(records, &cache_type);
    for (size_t g = 0; g < groups.count; g++) {
        table_group(t, "%s", groups.items[g].title);
        for (size_t i = 0; i < groups.items[g].records.count; i++)
            add_untimed_row(t, groups.items[g].records.items[i], TOPIC_CACHE);
    }
    record_groups_free(&groups);
    table_note(t, "D1 and LL are the simulated caches, as size, ways and line.");
    return t;
}

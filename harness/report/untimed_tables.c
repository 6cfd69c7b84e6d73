/* The tables of `minheap`, `faults`, `cache` and `profile`. Each has the measures of one topic. */
#include "harness/report/views.h"

/* A minimum heap comes once more, as a user would type it. */
static void add_topic_columns(table *t, const char *first, measure_topic topic) {
    table_text_column(t, first);
    for (measure what = 0; what < MEASURE_COUNT; what++) {
        if (!is_column_of(what, topic))
            continue;
        table_number_column(t, measures[what].heading, measures[what].unit);
        table_term(t, measures[what].heading, measures[what].meaning);
        if (what == MEASURE_MIN_HEAP)
            table_number_column(t, "as --heap", UNIT_NUMBER);
    }
}

static void add_minimum(table *t, const minheap_record *m) {
    double bytes = known(m->min_heap_bytes);
    table_number_as(t, bytes,
                    format_string("%s%s", m->unfinished ? "at most " : "", human_size(bytes)));
    table_text(t, "%s", exact_size((uint64_t)m->min_heap_bytes));
}

/* False if an outcome has taken the place of the measures. */
static bool add_topic_row(table *t, const char *first, const any_record *record,
                          measure_topic topic) {
    bool is_ok = record->outcome == OUTCOME_OK,
         explained = topic == TOPIC_MINHEAP && *record->message;
    table_text(t, "%s", first);
    if (!is_ok)
        table_span(t, "%s%s%s", ending_label(record), explained ? ": " : "",
                   explained ? record->message : "");
    for (measure what = 0; is_ok && what < MEASURE_COUNT; what++)
        if (topic == TOPIC_MINHEAP && what == MEASURE_MIN_HEAP)
            add_minimum(t, AS_RECORD(minheap, record));
        else if (is_column_of(what, topic))
            table_number(t, measure_of(record, what));
    return is_ok;
}

static void note_observing_records(table *t, const record_group *group) {
    g_autofree string_list labels = {0};
    EACH_IN(record, group->records)
        if (record->type == &minheap_type ? AS_RECORD(minheap, record)->observed_collection
                                          : AS_RECORD(cache, record)->observed_collection)
            add_once(&labels, label_of(record));
    note_observers(t, group->title, &labels);
}

static void note_hole(table *t, const char *title, const minheap_record *m) {
    const char *safe = m->safe_heap_bytes > 0
                           ? format_string("It finished in every size tried from %s",
                                           exact_size((uint64_t)m->safe_heap_bytes))
                           : "No larger size was tried";
    table_note(t, "%s, %s: %s. %s.", title, label_of(&m->head),
               *m->message ? m->message : "there is a hole", safe);
}

table *minheap_table(const record_list *records) {
    table *t = table_new();
    table_csv_column(t, "workload");
    add_topic_columns(t, "collector", TOPIC_MINHEAP);
    bool unfinished = false, is_under_peak = false;
    g_auto(record_groups) groups = group_records(records, &minheap_type);
    EACH(group, groups) {
        table_group(t, "%s", group->title);
        EACH_IN(record, group->records) {
            const minheap_record *m = AS_RECORD(minheap, record);
            unfinished |= m->unfinished;
            is_under_peak |= measure_of(record, MEASURE_MIN_MULTIPLE) < 1;
            table_text(t, "%s", group->title);
            if (add_topic_row(t, label_of(&m->head), record, TOPIC_MINHEAP) && m->hole_bytes > 0)
                note_hole(t, group->title, m);
        }
        note_observing_records(t, group);
    }
    if (is_under_peak)
        table_note(
            t, "A heap can be under the peak where a weak hook frees some of what it "
               "traces, as early reset does, or where threads do not reach their peaks together.");
    if (unfinished)
        table_note(t, "at most: the search was stopped early, so the minimum may lie anywhere down "
                      "to the size that was too small, or lower for a collector that fragments. "
                      "With --out, the same command goes on from there.");
    return t;
}

static void head_faults(table *t, const record_list *records) {
    const faults_record *first = AS_RECORD(faults, records->items[0]);
    const char *which = "a collection";
    EACH_IN(record, *records)
        if (g_str_equal(AS_RECORD(faults, record)->moment, "built"))
            which = "a collection just after building";
        else if (g_str_equal(AS_RECORD(faults, record)->moment, "end"))
            which = "a collection at the end";
    if (first->dead_pairs > 0)
        which = format_string("%s, with %s dead pairs", which, human_count(first->dead_pairs));
    table_group(t, "%s%s: %s, pages of %s words", first->workload, conditions_of(&first->head),
                first->at > 0 ? format_string("collection %s", human_count(first->at)) : which,
                quantity(UNIT_COUNT, known(first->page_words)));
}

/* A collection that could have moved objects, and did not, looks cheaper than it is. */
static void note_unmoved(table *t, const record_list *records) {
    g_autofree string_list labels = {0};
    const char *advice = "";
    EACH_IN(record, *records) {
        const faults_record *own = AS_RECORD(faults, record);
        if (own->copied_bytes != 0 || own->objects <= 0)
            continue;
        LIST_PUSH(labels, label_of(&own->head));
        if (g_str_equal(own->moment, "built") && own->dead_pairs <= 0)
            advice =
                " A structure that has just been built holds no garbage, which flatters a "
                "compactor that skips a dense prefix. --at N traces a collection during the run.";
    }
    if (labels.count)
        table_note(t, "Nothing moved under %s, so these figures leave out the cost of moving.%s",
                   join_names(&labels), advice);
}

table *faults_table(const record_list *records) {
    g_autofree record_list faults = records_of_type(records, &faults_type);
    if (faults.count == 0)
        return NULL;
    table *t = table_new();
    add_topic_columns(t, "collector", TOPIC_FAULTS);
    g_autofree string_list frames = {0}; /* the records may have been asked for different ones */
    EACH_IN(record, faults)
        EACH_MEMBER(size, value, AS_RECORD(faults, record)->extra_faults)
            if (add_once(&frames, size))
                table_number_column(t, format_string("faults at %s", size), UNIT_COUNT);
    head_faults(t, &faults);
    EACH_IN(record, faults) {
        if (!add_topic_row(t, label_of(record), record, TOPIC_FAULTS))
            continue;
        EACH_IN(size, frames)
            table_number(t, json_get_real(AS_RECORD(faults, record)->extra_faults, size));
        if (g_str_equal(AS_RECORD(faults, record)->kind, "partial"))
            table_note(t, "Under %s, that collection covered only part of the heap.",
                       record->collector_name);
    }
    if (measure_of(faults.items[0], MEASURE_OBJECTS) == 0)
        table_note(t, "Nothing was live by then: --at N traces a collection during the run.");
    note_unmoved(t, &faults);
    if (frames.count)
        table_term(t, "faults", "Those beyond first touches, in that many frames");
    return t;
}

table *cache_table(const record_list *records) {
    table *t = table_new();
    add_topic_columns(t, "collector", TOPIC_CACHE);
    g_auto(record_groups) groups = group_records(records, &cache_type);
    EACH(group, groups) {
        table_group(t, "%s", group->title);
        EACH_IN(record, group->records)
            add_topic_row(t, label_of(record), record, TOPIC_CACHE);
    }
    table_note(t, "D1 and LL are the simulated caches, as size, ways and line.");
    return t;
}

const cache_record *cache_sample(const record_group *group) {
    EACH_IN(record, group->records)
        if (*AS_RECORD(cache, record)->simulated_machine)
            return AS_RECORD(cache, record);
    return AS_RECORD(cache, group->records.items[group->records.count - 1]);
}

static void note_formula(table *t, const cache_record *sample) {
    if (*sample->simulated_machine)
        table_note(t,
                   "On %s, cycles = instructions + %.0f \u00d7 D1 misses + %.0f \u00d7 LL misses.",
                   sample->simulated_machine, known(sample->d1_miss_cycles),
                   known(sample->ll_miss_cycles));
    else
        table_note(t, "Records from before cycles were counted have none.");
}

table *cycles_table(const record_groups *groups, const char *baseline) {
    table *t = table_new();
    table_csv_column(t, "workload");
    table_csv_column(t, "heap (bytes)");
    add_topic_columns(t, "collector", TOPIC_CYCLES);
    table_number_column(t, "ratio", UNIT_NUMBER);
    g_autofree string_list machines = {0};
    bool has_builds = false;
    EACH(group, *groups) {
        const any_record *base = cycles_baseline(&group->records, baseline);
        table_group(t, "%s", group->title);
        EACH_IN(record, group->records) {
            double ratio = cycles_ratio(record, base);
            const char *shown = format_string("%s%.3f", record == base ? "base " : "", ratio);
            table_text(t, "%s", group->title);
            table_number(t, known(record->heap_bytes));
            if (add_topic_row(t, label_of(record), record, TOPIC_CYCLES))
                table_number_as(t, ratio, isnan(ratio) ? "-" : shown);
            has_builds |= *record->variant != '\0';
        }
        note_observing_records(t, group);
        if (add_once(&machines, cache_sample(group)->simulated_machine))
            note_formula(t, cache_sample(group));
    }
    table_note(t, "ratio: cycles over the baseline's. A serial collector's counts are exact, and "
                  "need no interval. Those of one with threads, such as parallel or concurrent, "
                  "vary from run to run.");
    if (has_builds)
        add_builds_note(t);
    return t;
}

const profile_record *profile_of(const record_list *group) {
    return AS_RECORD(profile, group->items[group->count - 1]);
}

table *profile_table(const record_groups *groups, measure_topic topic) {
    table *t = table_new();
    add_topic_columns(t, "workload", topic);
    EACH(group, *groups) {
        add_topic_row(t, group->title, &profile_of(&group->records)->head, topic);
        if (topic == TOPIC_LIFETIMES && profile_of(&group->records)->observed_collection)
            table_note(t, "%s " OBSERVED_MEANING ", so it may allocate otherwise in other runs.",
                       group->title);
    }
    return t;
}

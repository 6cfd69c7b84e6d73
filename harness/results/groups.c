#include "harness/results/groups.h"

#include "harness/results/measures.h"

size_t number_of(GHashTable *seen, uint64_t key) {
    gpointer slot = GSIZE_TO_POINTER(key);
    if (!g_hash_table_contains(seen, slot))
        g_hash_table_insert(seen, slot, GSIZE_TO_POINTER(g_hash_table_size(seen)));
    return GPOINTER_TO_SIZE(g_hash_table_lookup(seen, slot));
}

record_groups group_by(const record_list *records, record_key *key_of) {
    record_groups groups = {0};
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    EACH_IN(record, *records) {
        size_t n = number_of(seen, key_of(record));
        if (n >= groups.count)
            LIST_PUSH(groups, (record_group){0});
        LIST_PUSH(groups.items[n].records, record);
    }
    return groups;
}

void record_groups_free(record_groups *groups) {
    EACH(group, *groups)
        free(group->records.items);
    free(groups->items);
}

const char *caches_of(const cache_record *cache) {
    const char *machine = cache->simulated_machine;
    bool is_named = *machine && !g_str_equal(machine, DEFAULT_SIMULATED_MACHINE);
    return format_string("D1 %s, LL %s%s%s", cache->d1, cache->ll, is_named ? ", " : "",
                         is_named ? machine : "");
}

static const char *title_of(const any_record *record) {
    const record_type *type = record->type;
    g_autoptr(GString) title = g_string_new(record->workload);
    if (type == &cache_type || type == &heap_map_type)
        g_string_append_printf(title, ", heap %s", quantity(UNIT_BYTES, known(record->heap_bytes)));
    if (type == &cache_type)
        g_string_append_printf(title, ", %s", caches_of(AS_RECORD(cache, record)));
    if (type == &faults_type)
        g_string_append_printf(title, ", pages of %s words",
                               quantity(UNIT_COUNT, known(AS_RECORD(faults, record)->page_words)));
    if (type == &faults_type && AS_RECORD(faults, record)->dead_pairs > 0)
        g_string_append(title, ", with dead pairs");
    int64_t collection = type == &faults_type     ? AS_RECORD(faults, record)->at
                         : type == &steps_type    ? AS_RECORD(steps, record)->at
                         : type == &heap_map_type ? AS_RECORD(heap_map, record)->collection
                                                  : 0;
    if (collection > 0)
        g_string_append_printf(title, ", collection %" PRId64, collection);
    return format_string("%s%s", title->str, conditions_of(record));
}

/* Titles round a heap's size, and do not show a file's contents. */
static uint64_t setting_key(const any_record *record) {
    uint64_t key = hash_string(hash_string(0, title_of(record)), record->input_hash);
    key = hash_string(key, record->ballast_hash);
    bool names_heap = record->type == &cache_type || record->type == &heap_map_type;
    return names_heap ? hash_number(key, (uint64_t)record->heap_bytes) : key;
}

static const char *unique_title(const any_record *record, GHashTable *taken) {
    const char *title = title_of(record);
    bool is_taken = g_hash_table_contains(taken, title);
    if (is_taken && *record->input_hash)
        title = format_string("%s, contents %.8s", title, record->input_hash);
    if (is_taken && *record->ballast_hash)
        title = format_string("%s, ballast contents %.8s", title, record->ballast_hash);
    if (is_taken && !*record->input_hash && record->heap_bytes != ABSENT)
        title = format_string("%s, %" PRId64 " bytes", title, record->heap_bytes);
    g_hash_table_add(taken, (char *)title);
    return title;
}

static uint64_t row_key(const any_record *record) {
    uint64_t key = hash_string(0, record->collector);
    bool is_search = record->type == &minheap_type || record->type == &xmin_type;
    return is_search ? hash_string(key, record->id) : key;
}

record_groups group_records(const record_list *records, const record_type *type) {
    g_autofree record_list own = records_of_type(records, type);
    name_variants(&own);
    record_groups groups = group_by(&own, setting_key);
    g_autoptr(GHashTable) titles = g_hash_table_new(g_str_hash, g_str_equal);
    EACH(group, groups) {
        group->title = unique_title(group->records.items[0], titles);
        EACH_IN(record, group->records)
            group->spans_folders |= !g_str_equal(record->folder, group->records.items[0]->folder);
        g_auto(record_groups) rows = group_by(&group->records, row_key);
        group->records.count = 0;
        EACH(row, rows)
            LIST_PUSH(group->records, row->records.items[row->records.count - 1]);
    }
    return groups;
}

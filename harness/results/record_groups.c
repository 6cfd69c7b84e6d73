#include "harness/results/record_groups.h"

#include "harness/results/label.h"
#include "harness/results/measures.h"
#include "harness/results/variants.h"

static const char *title_of(const any_record *record) {
    const record_type *type = record->type;
    g_autoptr(GString) title = g_string_new(NULL);
    g_string_append(title, record->workload);
    if (type == &cache_type || type == &heap_map_type)
        g_string_append_printf(title, ", heap %s", quantity(UNIT_BYTES, known(record->heap_bytes)));
    if (type == &cache_type)
        g_string_append_printf(title, ", D1 %s, LL %s", AS_RECORD(cache, record)->d1,
                               AS_RECORD(cache, record)->ll);
    const char *machine = type == &cache_type ? AS_RECORD(cache, record)->simulated_machine : "";
    if (*machine && !g_str_equal(machine, DEFAULT_SIMULATED_MACHINE))
        g_string_append_printf(title, ", %s", machine);
    if (type == &faults_type)
        g_string_append_printf(title, ", pages of %s words",
                               quantity(UNIT_COUNT, known(AS_RECORD(faults, record)->page_words)));
    int64_t collection = type == &faults_type     ? AS_RECORD(faults, record)->at
                         : type == &steps_type    ? AS_RECORD(steps, record)->at
                         : type == &heap_map_type ? AS_RECORD(heap_map, record)->collection
                                                  : 0;
    if (collection > 0)
        g_string_append_printf(title, ", collection %lld", (long long)collection);
    text_add_conditions(title, record);
    return g_intern_string(title->str);
}

static bool replaces(const any_record *record, const any_record *earlier) {
    return g_str_equal(record->collector, earlier->collector) &&
           (record->type != &minheap_type || g_str_equal(record->id, earlier->id));
}

/* Titles round a heap's size, and do not show a file's contents. */
static void add_group(record_groups *groups, const any_record *record, const char *title,
                      uint64_t key) {
    bool is_taken = false;
    for (size_t g = 0; g < groups->count; g++)
        is_taken |= g_str_equal(groups->items[g].title, title);
    g_autoptr(GString) unique = g_string_new(NULL);
    g_string_append(unique, title);
    if (is_taken && *record->input_hash)
        g_string_append_printf(unique, ", contents %.8s", record->input_hash);
    if (is_taken && *record->ballast_hash)
        g_string_append_printf(unique, ", ballast contents %.8s", record->ballast_hash);
    if (is_taken && !*record->input_hash && record->heap_bytes != ABSENT)
        g_string_append_printf(unique, ", %lld bytes", (long long)record->heap_bytes);
    LIST_PUSH(*groups, (record_group){.key = key, .title = g_intern_string(unique->str)});
}

static void add_record(record_groups *groups, any_record *record) {
    const char *title = title_of(record);
    uint64_t key = hash_string(hash_string(0, title), record->input_hash);
    key = hash_string(key, record->ballast_hash);
    if (record->type == &cache_type)
        key = hash_number(key, (uint64_t)record->heap_bytes);
    size_t g = 0;
    while (g < groups->count && groups->items[g].key != key)
        g++;
    if (g == groups->count)
        add_group(groups, record, title, key);
    record_list *group = &groups->items[g].records;
    if (group->count > 0 && !g_str_equal(group->items[0]->folder, record->folder))
        groups->items[g].spans_folders = true;
    size_t i = 0;
    while (i < group->count && !replaces(record, group->items[i]))
        i++;
    if (i == group->count)
        LIST_PUSH(*group, record);
    group->items[i] = record;
}

record_groups group_records(const record_list *records, const record_type *type) {
    name_variants(records);
    record_groups groups = {0};
    for (size_t i = 0; i < records->count; i++)
        if (records->items[i]->type == type)
            add_record(&groups, records->items[i]);
    return groups;
}

void record_groups_free(record_groups *groups) {
    for (size_t g = 0; g < groups->count; g++) {
        free(groups->items[g].records.items);
    }
    free(groups->items);
}

#include "harness/analysis/record_groups.h"

#include "harness/analysis/label.h"
#include "harness/analysis/measures.h"
#include "harness/analysis/variants.h"
#include "harness/base/hash.h"

static char *title_of(const any_record *record) {
    const record_type *type = record->type;
    text title = {0};
    text_add(&title, record->workload);
    if (type == &cache_type || type == &heap_map_type)
        text_addf(&title, ", heap %s", quantity(UNIT_BYTES, known(record->heap_bytes)).chars);
    if (type == &cache_type)
        text_addf(&title, ", D1 %s, LL %s", AS_RECORD(cache, record)->d1,
                  AS_RECORD(cache, record)->ll);
    const char *machine = type == &cache_type ? AS_RECORD(cache, record)->simulated_machine : "";
    if (*machine && !same_string(machine, DEFAULT_SIMULATED_MACHINE))
        text_addf(&title, ", %s", machine);
    if (type == &faults_type)
        text_addf(&title, ", pages of %s words",
                  quantity(UNIT_COUNT, known(AS_RECORD(faults, record)->page_words)).chars);
    int64_t collection = type == &faults_type     ? AS_RECORD(faults, record)->at
                         : type == &steps_type    ? AS_RECORD(steps, record)->at
                         : type == &heap_map_type ? AS_RECORD(heap_map, record)->collection
                                                  : 0;
    if (collection > 0)
        text_addf(&title, ", collection %lld", (long long)collection);
    text_add_conditions(&title, record);
    return text_take(&title);
}

static bool replaces(const any_record *record, const any_record *earlier) {
    return same_string(record->collector, earlier->collector) &&
           (record->type != &minheap_type || same_string(record->id, earlier->id));
}

/* Titles round a heap's size, and do not show a file's contents. */
static void add_group(record_groups *groups, const any_record *record, const char *title,
                      uint64_t key) {
    bool is_taken = false;
    for (size_t g = 0; g < groups->count; g++)
        is_taken |= same_string(groups->items[g].title, title);
    text unique = {0};
    text_add(&unique, title);
    if (is_taken && *record->input_hash)
        text_addf(&unique, ", contents %.8s", record->input_hash);
    if (is_taken && *record->ballast_hash)
        text_addf(&unique, ", ballast contents %.8s", record->ballast_hash);
    if (is_taken && !*record->input_hash && record->heap_bytes != ABSENT)
        text_addf(&unique, ", %lld bytes", (long long)record->heap_bytes);
    LIST_PUSH(*groups, (record_group){.key = key, .title = text_take(&unique)});
}

static void add_record(record_groups *groups, any_record *record) {
    char *title = title_of(record);
    uint64_t key = hash_string(hash_string(0, title), record->input_hash);
    key = hash_string(key, record->ballast_hash);
    if (record->type == &cache_type)
        key = hash_number(key, (uint64_t)record->heap_bytes);
    size_t g = 0;
    while (g < groups->count && groups->items[g].key != key)
        g++;
    if (g == groups->count)
        add_group(groups, record, title, key);
    free(title);
    record_list *group = &groups->items[g].records;
    if (group->count > 0 && !same_string(group->items[0]->folder, record->folder))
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
        free(groups->items[g].title);
        free(groups->items[g].records.items);
    }
    free(groups->items);
}

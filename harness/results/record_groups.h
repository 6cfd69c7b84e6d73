/* Untimed records, grouped by what was measured. */
#pragma once

#include "harness/store/record_types.h"

/* One workload and setting. It borrows the records. */
typedef struct {
    const char *title;
    uint64_t key;
    record_list records;
    bool spans_folders; /* counting the records that were replaced */
} record_group;

typedef LIST(record_group) record_groups;

/* Those of one type. It first gives different builds different names, as variants.h says. A record
 * then takes the place of its collector's earlier one, unless both are searches for a minimum heap,
 * under different time limits. */
record_groups group_records(const record_list *records, const record_type *type);
void record_groups_free(record_groups *groups);

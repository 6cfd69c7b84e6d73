/* The manual's lists of fields, from the table of measures. */
#include <string.h>

#include "harness/analysis/measures.h"
#include "packaging/describe.h"

static bool is_stored(const measure_row *row) {
    size_t length = strcspn(row->field, ".");
    for (const field *own = row->type->fields; own->name; own++)
        if (strlen(own->name) == length && starts_with(row->field, own->name))
            return true;
    return same_string(row->field, "heap_bytes");
}

bool list_measures(FILE *out, const char *marker) {
    static const char *const markers[] = {
        [TOPIC_TIME] = "time",           [TOPIC_PAUSES] = "pauses", [TOPIC_WORK] = "work",
        [TOPIC_MEMORY] = "memory",       [TOPIC_DETAIL] = "detail", [TOPIC_MINHEAP] = "minheap",
        [TOPIC_FAULTS] = "faults",       [TOPIC_CACHE] = "cache",   [TOPIC_CYCLES] = "cycles",
        [TOPIC_LIFETIMES] = "lifetimes", [TOPIC_SHAPE] = "shape",   [TOPIC_REQUESTS] = "requests"};
    char topic[16];
    if (sscanf(marker, "<!-- measures: %15s -->", topic) != 1)
        return false;
    fputs("| Field | Meaning |\n| --- | --- |\n", out);
    for (const measure_row *row = measures; row < measures + MEASURE_COUNT; row++) {
        if (!same_string(markers[row->topic], topic))
            continue;
        const char *dot = strchrnul(row->field, '.');
        fprintf(out, "| `%.*s%s%s`%s | %s |\n", (int)(dot - row->field), row->field,
                *dot ? "`.`" : "", *dot ? dot + 1 : "", is_stored(row) ? "" : " (derived)",
                row->meaning);
    }
    return true;
}

/* The manual's lists of fields, from measures.def and field_notes.def. */
#include <string.h>

#include "harness/results/measures.h"
#include "harness/store/record_types.h"
#include "packaging/describe.h"

static const struct {
    const record_type *type;
    const char *names, *meaning;
} notes[] = {
#define NOTE(type, names, meaning) {&type##_type, names, meaning},
#include "packaging/field_notes.def"
#undef NOTE
};

static bool is_stored(const measure_row *row) {
    size_t length = strcspn(row->field, ".");
    for (const field *own = row->type->fields; own->name; own++)
        if (strlen(own->name) == length && g_str_has_prefix(row->field, own->name))
            return true;
    return g_str_equal(row->field, "heap_bytes");
}

void list_measures(FILE *out, const char *topic) {
    static const struct {
        const char *name;
        measure_topic topic;
    } topics[] = {
        {"time", TOPIC_TIME},         {"pauses", TOPIC_PAUSES}, {"work", TOPIC_WORK},
        {"requests", TOPIC_REQUESTS}, {"memory", TOPIC_MEMORY}, {"minheap", TOPIC_MINHEAP},
        {"faults", TOPIC_FAULTS},     {"cache", TOPIC_CACHE},   {"cache", TOPIC_CYCLES},
        {"profile", TOPIC_LIFETIMES}, {"profile", TOPIC_SHAPE}};
    for (size_t i = 0; i < G_N_ELEMENTS(topics); i++) {
        for (const measure_row *row = measures; row < measures + MEASURE_COUNT; row++) {
            if (row->topic != topics[i].topic || !g_str_equal(topics[i].name, topic))
                continue;
            g_autoptr(GString) item = g_string_new(NULL);
            g_string_append_printf(item, "`%s`%s: %s.", row->field,
                                   is_stored(row) ? "" : " (derived)", row->meaning);
            put_item(out, 0, item);
        }
    }
}

void list_fields(FILE *out, const char *type) {
    for (size_t i = 0; i < G_N_ELEMENTS(notes); i++) {
        if (!g_str_equal(notes[i].type == &other_type ? "common" : notes[i].type->name, type))
            continue;
        any_record *record = record_create(notes[i].type);
        json_t *fields = record_to_json(record);
        g_autofree string_list names = split_string(notes[i].names, ' ');
        g_autoptr(GString) item = g_string_new(NULL);
        for (size_t n = 0; n < names.count; n++) {
            /* A removed field drops out of the page, and the tests then find the page stale. */
            if (json_object_get(fields, names.items[n]))
                g_string_append_printf(item, "%s`%s`", item->len ? ", " : "", names.items[n]);
        }
        g_string_append_printf(item, ": %s.", notes[i].meaning);
        put_item(out, 0, item);
        json_decref(fields);
        record_free(record);
    }
}

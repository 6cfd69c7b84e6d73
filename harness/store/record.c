#include "harness/store/record.h"

static const field settings_fields[] = {{FIELD(any_record, STRING, id)},
                                        {FIELD(any_record, STRING, workload), .required = true},
                                        {FIELD(any_record, STRING, workload_name)},
                                        {FIELD(any_record, STRING, collector), .required = true},
                                        {FIELD(any_record, STRING, collector_name)},
                                        {FIELD(any_record, STRING, workload_summary)},
                                        {FIELD(any_record, STRING, collector_summary)},
                                        {FIELD(any_record, STRING, collector_defaults)},
                                        {FIELD(any_record, STRING, input_hash)},
                                        {FIELD(any_record, STRING, workload_plugin)},
                                        {FIELD(any_record, STRING, collector_plugin)},
                                        {FIELD(any_record, COUNT, heap_bytes)},
                                        {FIELD(any_record, REAL, trigger)},
                                        {FIELD(any_record, COUNT, ballast_bytes)},
                                        {FIELD(any_record, STRING, ballast_file)},
                                        {FIELD(any_record, STRING, ballast_hash)},
                                        {FIELD(any_record, COUNT, word_bytes)},
                                        {FIELD(any_record, OUTCOME, outcome), .required = true},
                                        {FIELD(any_record, STRING, message)},
                                        {0}};

static const field provenance_fields[] = {
    {FIELD(any_record, STRING, command)}, {FIELD(any_record, GROUP(machine_record), machine)}, {0}};

const record_type other_type = {"other", NULL, sizeof(any_record), (const field[]){{0}},
                                NULL,    NULL};

json_t *record_new(const char *type) {
    json_t *record = json_object();
    json_set(record, "format", json_of_integer(RECORD_FORMAT));
    json_set(record, "record", type);
    return record;
}

void record_init(any_record *record, const record_type *type) {
    *record = (any_record){.type = type, .folder = "", .place = "", .variant = ""};
    fields_init(settings_fields, record);
    fields_init(type->fields, record);
    fields_init(provenance_fields, record);
    record->trigger = 1;
    record->ballast_bytes = 0;
    record->word_bytes = USUAL_WORD_BYTES;
    if (type->init)
        type->init(record);
}

void record_clear(any_record *record) {
    free(record->pause_lengths.items);
    fields_free(record->type->fields, record);
    fields_free(provenance_fields, record);
}

void *record_create(const record_type *type) {
    any_record *record = must_alloc(1, type->size);
    record_init(record, type);
    return record;
}

void record_free(any_record *record) {
    if (record)
        record_clear(record);
    free(record);
}

void records_free(record_list *records) {
    EACH(record, *records)
        record_free(*record);
    free(records->items);
    *records = (record_list){0};
}

record_list records_of_type(const record_list *records, const record_type *type) {
    record_list found = {0};
    EACH(record, *records)
        if ((*record)->type == type)
            LIST_PUSH(found, *record);
    return found;
}

json_t *record_to_json(const any_record *record) {
    json_t *object = record_new(record->type->name);
    fields_to_json(settings_fields, record, object);
    fields_to_json(record->type->fields, record, object);
    fields_to_json(provenance_fields, record, object);
    return object;
}

json_t *record_findings(const any_record *record) {
    any_record *blank = record_create(record->type);
    g_autoptr(json_t) unset = record_to_json(blank);
    json_t *findings = record_to_json(record);
    EACH_MEMBER(name, value, unset)
        if (json_equal(value, json_object_get(findings, name)))
            json_object_del(findings, name);
    record_free(blank);
    return findings;
}

void record_print(const any_record *record, FILE *stream) {
    g_autoptr(json_t) object = record_to_json(record);
    json_print_line(object, stream);
}

bool record_update(any_record *record, const json_t *object, problem *why) {
    return fields_from_json(record->type->fields, record, object, why);
}

bool record_read(any_record *record, const json_t *object, problem *why) {
    if (record->type == &other_type) { /* its fields may mean anything, so none is an error */
        fields_from_json(provenance_fields, record, object, why);
        return true;
    }
    return fields_from_json(settings_fields, record, object, why) &&
           record_update(record, object, why) &&
           fields_from_json(provenance_fields, record, object, why) &&
           (!record->type->check || record->type->check(record, why));
}

void *record_copy(const any_record *record) {
    any_record *copy = g_memdup2(record, record->type->size);
    copy->pause_lengths = (length_list){0};
    fields_share(copy->type->fields, copy);
    fields_share(provenance_fields, copy);
    return copy;
}

uint64_t plugins_key(const any_record *record) {
    const char *files[] = {record->workload_plugin, record->collector_plugin};
    uint64_t key = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
        if (*files[i])
            key = hash_string(key, json_get_string(record->machine.plugins, files[i]));
    return key;
}

const char *with_variant(const char *collector, const char *variant) {
    int name = (int)strcspn(collector, ":");
    return format_string("%.*s@%s%s", name, collector, variant, collector + name);
}

const char *without_variant(const char *collector, const char *variant) {
    const char *options = strchrnul(collector, ':');
    size_t name = (size_t)(options - collector), length = strlen(variant);
    bool has_it = name > length && collector[name - length - 1] == '@' &&
                  strncmp(options - length, variant, length) == 0;
    return format_string("%.*s%s", (int)(has_it ? name - length - 1 : name), collector, options);
}

const char *growth_label(const char *rule) {
    g_autofree char *label = g_strcanon(g_strdup(rule), LABEL_CHARACTERS, '-');
    return intern(label);
}

/* Labels: specs cut down to the options that a reader needs. */
#include "gclab/workload.h"
#include "harness/results/groups.h"

enum {
    FEWEST_SWEPT = 3 /* values of an option. Two are a collector and its variant */
};

const char *default_spec(const char *name, const gc_option *options) {
    char spec[4096];
    gc_args defaults = gc_default_args(options);
    gc_format_spec(name, options, &defaults, spec, sizeof spec);
    return valid_utf8(spec);
}

/* `setting` is KEY=VALUE. */
static bool has_setting(const char *spec, const char *setting) {
    size_t length = strlen(setting);
    for (const char *at = strchr(spec, ':'); at; at = strchr(at + 1, ':'))
        if (strncmp(at + 1, setting, length) == 0 && strchr(":", at[1 + length]))
            return true;
    return false;
}

const char *without_option(const char *spec, const char *key) {
    size_t length = strlen(key);
    for (const char *at = strchr(spec, ':'); at; at = strchr(at + 1, ':'))
        if (strncmp(at + 1, key, length) == 0 && at[1 + length] == '=')
            return format_string("%.*s%s", (int)(at - spec), spec, strchrnul(at + 1, ':'));
    return spec;
}

/* One distinct collector among the records. */
typedef struct {
    const record_list *records;
    const char *spec, *name;
    const char *defaults;  /* a plug-in's, or "" */
    const char *shortened; /* a built-in one's spec without its defaults, or NULL */
    const char *label;
} labelled;

typedef LIST(labelled) labelled_list;

static bool is_common(const labelled_list *all, const labelled *own, const char *setting) {
    size_t kin = 0, sharing = 0;
    EACH(other, *all)
        if (g_str_equal(other->name, own->name)) {
            kin++;
            sharing += has_setting(other->spec, setting);
        }
    return kin > 1 && sharing == kin;
}

static bool is_swept(const labelled_list *all, const labelled *own, const char *setting) {
    const char *key = text_before(setting, "="), *rest = without_option(own->spec, key);
    size_t values = 0;
    EACH(other, *all)
        if (values < FEWEST_SWEPT && g_str_equal(other->name, own->name))
            values += g_str_equal(without_option(other->spec, key), rest);
    return values >= FEWEST_SWEPT;
}

static const char *choose_label(const labelled_list *all, const labelled *own) {
    g_autofree string_list parts = split_string(own->spec, ':'), kept = {0};
    LIST_PUSH(kept, parts.items[0]);
    for (size_t i = 1; i < parts.count; i++) {
        const char *setting = parts.items[i];
        bool stands_out = *own->defaults   ? !has_setting(own->defaults, setting)
                          : own->shortened ? has_setting(own->shortened, setting)
                                           : !is_common(all, own, setting);
        if (stands_out || is_swept(all, own, setting))
            LIST_PUSH(kept, setting);
    }
    return join_strings(&kept, ":");
}

static uint64_t collector_key(const any_record *record) {
    return hash_string(0, record->collector);
}

/* As when a default has changed between two builds. A whole spec may then meet another's label. */
static bool spell_out_namesakes(const labelled_list *all) {
    g_autoptr(GHashTable) holders = g_hash_table_new(g_str_hash, g_str_equal);
    EACH(own, *all) {
        labelled *holder = g_hash_table_lookup(holders, own->label);
        if (holder) {
            holder->label = holder->spec;
            own->label = own->spec;
            return true;
        }
        g_hash_table_insert(holders, (char *)own->label, own);
    }
    return false;
}

void label_collectors(const record_list *records) {
    g_auto(record_groups) groups = group_by(records, collector_key);
    g_autofree labelled_list all = {0};
    EACH(group, groups) {
        const any_record *first = group->records.items[0];
        labelled own = {&group->records, first->collector, text_before(first->collector, "@:"),
                        .defaults = ""};
        EACH_IN(record, group->records)
            own.defaults = *own.defaults ? own.defaults : record->collector_defaults;
        own.shortened = *first->collector_plugin ? NULL : built_in_label(own.spec);
        LIST_PUSH(all, own);
    }
    EACH(own, all)
        own->label = choose_label(&all, own);
    while (spell_out_namesakes(&all))
        continue;
    EACH(own, all)
        EACH_IN(record, *own->records)
            record->label = own->label;
}

const char *label_of(const any_record *record) {
    return record->label ? record->label : collector_label(record->collector);
}

const char *workload_label(const any_record *record) {
    const char *label = record->workload;
    for (const gc_workload *const *own = gc_workloads; *own; own++) {
        if (!gc_spec_names(record->workload, (*own)->name))
            continue;
        g_autofree string_list defaults = split_string(default_spec("", (*own)->options), ':');
        EACH_IN(setting, defaults)
            if (*setting && has_setting(label, setting))
                label = without_option(label, text_before(setting, "="));
    }
    return label;
}

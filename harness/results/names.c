/* What a report calls collectors, their variants and the conditions of a run. */
#include "gclab/gclab.h"
#include "gclab/workload.h"
#include "harness/results/groups.h"
#include "harness/results/measures.h"

#define HUGE_PAGES_VARIANT "huge-pages"
#define SMALL_PAGES_VARIANT "small-pages"

static const gc_collector *built_in(const char *spec) {
    const gc_collector *const *collector = gc_all_collectors;
    while (*collector && !gc_spec_names(spec, (*collector)->name))
        collector++;
    return *collector;
}

bool is_built_in_with_threads(const char *collector) {
    return built_in(collector) && built_in(collector)->needs & GC_NEEDS_CORES;
}

const char *collector_summary(const any_record *record) {
    const gc_collector *own = *record->collector_plugin ? NULL : built_in(record->collector_name);
    return *record->collector_summary || !own ? record->collector_summary : own->summary;
}

const char *workload_summary(const any_record *record) {
    if (*record->workload_summary || *record->workload_plugin || *record->input_hash)
        return record->workload_summary;
    for (const gc_workload *const *own = gc_workloads; *own; own++)
        if (g_str_equal((*own)->name, record->workload_name))
            return (*own)->summary;
    return "";
}

const char *built_in_label(const char *collector) {
    const char *bare =
        format_string("%s%s", text_before(collector, "@:"), strchrnul(collector, ':'));
    const gc_collector *found = built_in(bare);
    gc_args args;
    gc_error unknown;
    if (!found || !gc_parse_args(found->options, bare, &args, &unknown))
        return NULL;
    const char *label = text_before(collector, ":");
    for (size_t i = 0; i < gc_option_count(found->options); i++) {
        const gc_option *option = &found->options[i];
        char value[256];
        gc_format_option(option, args.values[i], value, sizeof value);
        if (args.values[i] != option->fallback)
            label = format_string("%s:%s=%s", label, option->name, value);
    }
    return label;
}

const char *collector_label(const char *collector) {
    const char *label = built_in_label(collector);
    return label ? label : intern(collector);
}

const char *conditions_of(const any_record *record) {
    const run_record *run = record->type == &run_type ? AS_RECORD(run, record) : NULL;
    g_autoptr(GString) to = g_string_new(NULL);
    if (record->trigger < 1)
        g_string_append_printf(to, ", trigger %g%%", 100 * record->trigger);
    if (record->word_bytes != USUAL_WORD_BYTES)
        g_string_append_printf(to, ", words of %" PRId64 " bytes", record->word_bytes);
    if (*record->ballast_file)
        g_string_append_printf(to, ", ballast %s (%s)", record->ballast_file,
                               human_size((double)record->ballast_bytes));
    else if (record->ballast_bytes > 0)
        g_string_append_printf(to, ", ballast %s", exact_size((uint64_t)record->ballast_bytes));
    if (run && *run->grow)
        g_string_append(to, ", growing");
    if (run && has_own_rate(run) && strchr(run->rates, ','))
        g_string_append_printf(to, ", rates %s to %.0f", text_before(run->rates, ","),
                               run->request_rate);
    else if (run && has_own_rate(run))
        g_string_append_printf(to, ", rate %.0f", run->request_rate);
    if (run && run->verify)
        g_string_append(to, ", verified");
    if (run && run->forced_collections > 0)
        g_string_append_printf(to, ", %" PRId64 " collections", run->forced_collections);
    if (run && run->stress > 0)
        g_string_append_printf(to, ", stress %" PRId64, run->stress);
    return intern(to->str);
}

const char *given_as(const run_record *run) {
    return run->memory_bytes == ABSENT ? "heap" : "memory";
}

const char *ending_label(const any_record *record) {
    bool cut_off = (record->type == &run_type && AS_RECORD(run, record)->cut_off) ||
                   (record->type == &minheap_type && AS_RECORD(minheap, record)->cut_off);
    return cut_off ? "cut off" : outcome_name(record->outcome);
}

static void rename_as(any_record *record, const char *variant) {
    record->collector = with_variant(record->collector, variant);
    record->variant = variant;
}

/* Version 0.1 did not say which of its plug-ins gave the collector. */
static uint64_t plugins_behind(const any_record *record) {
    uint64_t key = plugins_key(record);
    if (key || built_in(record->collector_name))
        return key;
    EACH_MEMBER(file, value, record->machine.plugins)
        if (g_str_equal(file, "gclab-bdwgc.so") == g_str_equal(record->collector_name, "bdwgc"))
            key = hash_string(key, json_get_string(record->machine.plugins, file));
    return key;
}

/* The build of gclab, its environment, and any valgrind. */
static uint64_t tools_key(const any_record *record) {
    uint64_t key = build_key(&record->machine);
    return record->type == &cache_type ? hash_string(key, AS_RECORD(cache, record)->valgrind) : key;
}

static uint64_t whole_build_key(const any_record *record) {
    return hash_number(tools_key(record), plugins_behind(record));
}

static uint64_t collector_build_key(const any_record *record) {
    return hash_string(whole_build_key(record), record->collector);
}

/* One collector's records from one build. */
typedef struct {
    const record_list *records;
    const char *collector, *path;
    uint64_t tools;
    const char *name; /* after its folder; "" if that would not do in a spec */
    bool needs_name;
} build;

typedef LIST(build) build_list;

/* By the first folder in each path that they do not all share. */
static void name_after_folders(const build_list *builds) {
    const char *first = builds->items->path;
    size_t shared = strlen(first);
    EACH(own, *builds)
        while (shared > 0 && (first[shared - 1] != '/' || strncmp(first, own->path, shared) != 0))
            shared--;
    EACH(own, *builds) {
        const char *rest = own->path + shared, *name = text_before(rest + strspn(rest, "./"), "/");
        own->name = name[strspn(name, LABEL_CHARACTERS)] ? "" : name;
    }
}

static void name_builds(const record_list *records) {
    g_auto(record_groups) groups = group_by(records, collector_build_key);
    g_autofree build_list builds = {0};
    EACH(group, groups) {
        const any_record *first = group->records.items[0];
        LIST_PUSH(builds, (build){&group->records, first->collector, path_absolute(first->folder),
                                  .tools = tools_key(first)});
    }
    if (builds.count < 2)
        return;
    name_after_folders(&builds);
    bool by_hash = false;
    EACH(a, builds)
        EACH(b, builds) {
            bool differ =
                a->tools != b->tools || (a != b && g_str_equal(a->collector, b->collector));
            a->needs_name |= differ;
            by_hash |= !*a->name || (differ && g_str_equal(a->name, b->name));
        }
    EACH(own, builds) {
        if (by_hash)
            own->name = format_string("%08x", (unsigned)whole_build_key(own->records->items[0]));
        EACH_IN(record, *own->records)
            if (own->needs_name)
                rename_as(record, own->name);
    }
}

static void name_cores(const record_list *runs) {
    bool differ = false;
    EACH_IN(record, *runs)
        differ |= AS_RECORD(run, record)->cores != AS_RECORD(run, runs->items[0])->cores;
    EACH_IN(record, *runs) {
        int64_t cores = AS_RECORD(run, record)->cores;
        if (differ)
            rename_as(record,
                      cores == ABSENT ? "any-cores" : format_string("%" PRId64 "-core", cores));
    }
}

static void name_pages(const record_list *runs) {
    int64_t excess = 0; /* of those with huge pages */
    EACH_IN(record, *runs)
        if (record->outcome == OUTCOME_OK)
            excess += AS_RECORD(run, record)->huge_pages ? 1 : -1;
    EACH_IN(record, *runs)
        if (record->outcome == OUTCOME_OK && AS_RECORD(run, record)->huge_pages != (excess >= 0))
            rename_as(record, excess >= 0 ? SMALL_PAGES_VARIANT : HUGE_PAGES_VARIANT);
}

bool has_minority_page_size(const run_record *run) {
    return g_str_equal(run->variant, HUGE_PAGES_VARIANT) ||
           g_str_equal(run->variant, SMALL_PAGES_VARIANT);
}

/* It leaves `variant` alone, since a rule was asked for, and needs no caveat. */
static void name_growth(any_record *record, const char *grow) {
    const char *rule = growth_label(grow);
    if (g_str_equal(without_variant(record->collector, rule), record->collector))
        record->collector = with_variant(record->collector, rule);
}

/* What is shown together. Counts, unlike times, may be compared across hosts. */
static uint64_t workload_key(const any_record *record) {
    uint64_t host = record->type == &run_type ? host_key(&record->machine) : 0;
    return hash_string(hash_string(host, record->type->name), record->workload);
}

static uint64_t repeats_key(const any_record *record) {
    return run_row_key(AS_RECORD(run, record));
}

static void name_each_group(const record_list *records, record_key *key_of,
                            void (*name)(const record_list *group)) {
    g_auto(record_groups) groups = group_by(records, key_of);
    EACH(group, groups)
        name(&group->records);
}

void name_variants(const record_list *records) {
    g_autofree record_list unnamed = {0}, runs = records_of_type(records, &run_type);
    EACH_IN(record, *records)
        if (record->type != &other_type && !*record->variant)
            LIST_PUSH(unnamed, record);
    name_each_group(&unnamed, workload_key, name_builds);
    name_each_group(&runs, repeats_key, name_cores);
    name_each_group(&runs, repeats_key, name_pages);
    EACH_IN(record, runs)
        if (*AS_RECORD(run, record)->grow)
            name_growth(record, AS_RECORD(run, record)->grow);
    label_collectors(records);
}

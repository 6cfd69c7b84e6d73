#include "harness/results/label.h"

#include "gclab/gclab.h"
#include "harness/results/measures.h"
#include "harness/store/record_types.h"

static const char *without_defaults(const gc_collector *collector, const gc_args *args) {
    g_autoptr(GString) label = g_string_new(NULL);
    g_string_append(label, collector->name);
    for (size_t i = 0; i < gc_option_count(collector->options); i++) {
        const gc_option *option = &collector->options[i];
        char value[256];
        gc_format_option(option, args->values[i], value, sizeof value);
        if (args->values[i] != option->fallback)
            g_string_append_printf(label, ":%s=%s", option->name, value);
    }
    return g_intern_string(label->str);
}

static const char *short_spec(const char *collector) {
    gc_args args;
    gc_error unknown;
    for (const gc_collector *const *known = gc_all_collectors; *known; known++)
        if (gc_spec_names(collector, (*known)->name) &&
            gc_parse_args((*known)->options, collector, &args, &unknown))
            return without_defaults(*known, &args);
    return g_intern_string(collector);
}

bool is_built_in_with_threads(const char *collector) {
    for (const gc_collector *const *known = gc_all_collectors; *known; known++)
        if (gc_spec_names(collector, (*known)->name))
            return (*known)->needs & GC_NEEDS_CORES;
    return false;
}

const char *collector_label(const char *collector) {
    int name = (int)strcspn(collector, "@:"), labelled = (int)strcspn(collector, ":");
    const char *bare = format_string("%.*s%s", name, collector, collector + labelled);
    const char *brief = short_spec(bare);
    const char *label = format_string("%.*s%s", labelled, collector, strchrnul(brief, ':'));
    return label;
}

int baseline_match(const char *collector, const char *named) {
    const char *own = collector_label(collector), *wanted = collector_label(named);
    size_t name = strcspn(wanted, ":");
    int match = 0;
    if (strncmp(own, wanted, name) == 0 && strchr("@:", own[name])) {
        bool same_options = g_str_equal(strchrnul(own, ':'), wanted + name);
        if (same_options || !strchr(named, ':'))
            match = 1 + 2 * same_options + (own[name] != '@');
    }
    return match;
}

void text_add_conditions(GString *to, const any_record *record) {
    if (record->trigger < 1)
        g_string_append_printf(to, ", trigger %g%%", 100 * record->trigger);
    if (record->word_bytes != USUAL_WORD_BYTES)
        g_string_append_printf(to, ", words of %lld bytes", (long long)record->word_bytes);
    if (*record->ballast_file)
        g_string_append_printf(to, ", ballast %s (%s)", record->ballast_file,
                               human_size((double)record->ballast_bytes));
    else if (record->ballast_bytes > 0)
        g_string_append_printf(to, ", ballast %s", exact_size((uint64_t)record->ballast_bytes));
    if (record->type != &run_type)
        return;
    const run_record *run = AS_RECORD(run, record);
    if (*run->grow)
        g_string_append(to, ", growing");
    if (has_own_rate(run))
        g_string_append_printf(to, ", rate %.0f", run->request_rate);
    if (run->verify)
        g_string_append(to, ", verified");
    if (run->forced_collections > 0)
        g_string_append_printf(to, ", %lld collections", (long long)run->forced_collections);
    if (run->stress > 0)
        g_string_append_printf(to, ", stress %lld", (long long)run->stress);
}

const char *given_as(const run_record *run) {
    return run->memory_bytes == ABSENT ? "heap" : "memory";
}

double true_multiple(const run_record *run) {
    return run->peak_live_bytes > 0 ? measure_of(&run->head, MEASURE_TRUE_MULTIPLE)
                                    : run->heap_multiple;
}

const char *ending_label(const any_record *record) {
    bool cut_off = (record->type == &run_type && AS_RECORD(run, record)->cut_off) ||
                   (record->type == &minheap_type && AS_RECORD(minheap, record)->cut_off);
    return cut_off ? "cut off" : outcome_name(record->outcome);
}
